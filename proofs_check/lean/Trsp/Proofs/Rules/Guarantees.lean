import Trsp.Proofs.Rules.Crowds
import Trsp.Proofs.Rules.Groups
import Trsp.Proofs.Upper.Core
/-! # A rule has a guarantee if the facts about it contradict each other -/
namespace Trsp
open Lean.Grind Std Length OrderedRing
variable {F P N : Type} [OrderedField F] {I : Instance F P N} {A : Rule F} {Y : List P}
  {rides : Rides} {bound p : F → Prop} {a b c s β β' : F}

theorem Instance.Satisfies.mono {fairness} (h : I.Satisfies fairness β Y) (hI : I.Valid)
    (le : β ≤ β') : I.Satisfies fairness β' Y := by
  have more {d e : Length F} (nonneg : of 0 ≤ e) (h : d ≤ β * e) : d ≤ β' * e := by
    cases e with
    | inf => exact le_inf
    | of x => exact le_of_mono h (mul_le_mul_of_nonneg_right le nonneg)
  cases fairness with
  | jr | doubleJr =>
    exact fun S group u hu v hv differ =>
      (h S group u hu v hv differ).imp fun _ => .imp_right (more hI.cost_nonneg)
  | core =>
    exact fun T some nodup hT S group =>
      (h T some nodup hT S group).imp fun _ => .imp_right (more hI.cost_nonneg)
  | pf => exact fun E crowd c hc => (h E crowd c hc).imp fun _ => .imp_right (more hI.dist_nonneg)

theorem AtLeast.mono (h : AtLeast a b c β) (pos : 0 < c) (le : β ≤ β') : AtLeast a b c β' := by
  obtain ⟨side, square⟩ := h
  have more := mul_le_mul_of_nonneg_left le (le_of_lt pos)
  have := mul_nonneg (a := c * β' - c * β) (b := c * β' + c * β - 2 * a) (by grind only)
    (by clear square; grind only)
  constructor <;> grind only

namespace Rules

/-- Every β within the bound is at least some ratio with the property `p`. -/
def Suffices (p bound : F → Prop) : Prop := ∀ β, bound β → ∃ b, 1 ≤ b ∧ b ≤ β ∧ p b

theorem Suffices.each (h : ∀ β, bound β → 1 ≤ β ∧ p β) : Suffices p bound :=
  fun β within => ⟨β, (h β within).1, le_refl _, (h β within).2⟩

theorem Suffices.rational (h : p b) (one_le : 1 ≤ b := by grind only) : Suffices p (b ≤ ·) :=
  fun _ le => ⟨b, one_le, le, h⟩

/-- The root need not be in the field, but only the β just above it matter. -/
theorem Suffices.root (low high : F) (h : ∀ β, low ≤ β → β ≤ high → b ≤ (c * β - a) ^ 2 → p β)
    (encloses : 0 < c ∧ 1 ≤ low ∧ ¬AtLeast a b c low ∧ AtLeast a b c high := by
      simp only [AtLeast]; grind only) : Suffices p (AtLeast a b c) := by
  obtain ⟨pos, one_le, below, above⟩ := encloses
  have near β (within : AtLeast a b c β) (le : β ≤ high) : 1 ≤ β ∧ p β :=
    have : low ≤ β := le_total.resolve_left (below <| within.mono pos ·)
    ⟨le_trans one_le this, h β this le within.2⟩
  intro β within
  obtain le | le : β ≤ high ∨ high ≤ β := le_total
  · exact ⟨β, (near β within le).1, le_refl _, (near β within le).2⟩
  · exact ⟨high, (near _ above (le_refl _)).1, le, (near _ above (le_refl _)).2⟩

/-- Shows that the multiples of a rule are positive. The rule has to be an `abbrev`. -/
macro "positive_rule" : tactic => `(tactic|
  constructor <;> simp only [Option.mem_def, Option.some.injEq, forall_eq', Price.Positive,
    reduceCtorEq, false_implies, implies_true, and_true] <;> grind only)

theorem jr (h : Suffices (NoGroup A rides none) bound) (hA : A.Positive := by positive_rule) :
    Guarantees A rides .jr bound := fun _ _ _ hI has _ outcome β within =>
  have ⟨_, one_le, le, absent⟩ := h β within
  Instance.Satisfies.mono (fairness := .jr) (absent.jr hA hI has nofun outcome one_le) hI le

theorem jr_within (h : Suffices (NoGroup A rides (some s)) bound)
    (hA : A.Positive := by positive_rule) (hs : 0 ≤ s := by grind only) :
    GuaranteesAt A rides s .jr bound := fun _ _ _ hI has cheap _ outcome β within =>
  have ⟨_, one_le, le, absent⟩ := h β within
  Instance.Satisfies.mono (fairness := .jr)
    (absent.jr hA hI has (by simpa using ⟨hs, cheap⟩) outcome one_le) hI le

theorem jr_free (h : Suffices (NoGroup A .free (some 0)) bound)
    (hA : A.Positive := by positive_rule) : Guarantees A .free .jr bound := fun P N I hI free =>
  jr_within h hA (le_refl _) P N I hI free fun u hu v hv => by
    rw [free u hu v hv]
    cases I.walk u v <;> simp [Semiring.zero_mul]

theorem pf (h : Suffices (NoCrowd A) bound) (hA : A.Positive := by positive_rule)
    (has : A.stop.isSome := by rfl) : Guarantees A rides .pf bound :=
  fun _ _ _ hI _ _ outcome β within =>
  have ⟨_, _, le, absent⟩ := h β within
  Instance.Satisfies.mono (fairness := .pf) (absent.pf hA has hI outcome) hI le

theorem core (h : Suffices (NoCrowd A) bound) (hA : A.Positive := by positive_rule)
    (has : A.stop.isSome := by rfl) : Guarantees A .free (.core 2) bound :=
  fun _ _ _ hI free _ outcome β within =>
  have ⟨_, one_le, le, absent⟩ := h β within
  Instance.Satisfies.mono (fairness := .core 2)
    ((absent.pf hA has hI outcome).core hI free (outcome.feasible hI).1 one_le) hI le

/-- PF does not look at rides. So a ratio b for PF gives (1+s)(1+b) − 1 for the core. -/
theorem core_within {larger : F → Prop} (h : Suffices (NoCrowd A) bound)
    (hA : A.Positive := by positive_rule) (has : A.stop.isSome := by rfl)
    (hs : 0 ≤ s := by grind only)
    (scaled : ∀ b, larger ((1 + s) * (1 + b) - 1) → bound b := by
      (try simp only [AtLeast]); grind only) : GuaranteesAt A rides s (.core 2) larger := by
  intro P N I hI _ cheap Y outcome β within
  obtain ⟨b, rfl⟩ : ∃ b, β = (1 + s) * (1 + b) - 1 :=
    ⟨(1 + β) / (1 + s) - 1, by have : 1 + s ≠ 0 := (by grind only); clear scaled within; grind only⟩
  have ⟨_, one_le, le, absent⟩ := h b (scaled b within)
  have fair := Instance.Satisfies.mono (fairness := .pf) (absent.pf hA has hI outcome) hI le
  have feasible := outcome.feasible hI
  have valid : I.withFreeRides.Valid :=
    { hI with ride := by constructor <;> simp [Instance.withFreeRides] }
  exact (Proof.new_transit_transfer F).2 2 s hs P N I hI cheap Y feasible b (le_trans one_le le)
    (Instance.PF.core (I := I.withFreeRides) fair valid (fun _ _ _ _ => rfl) feasible.1
      (le_trans one_le le))

end Rules
end Trsp
