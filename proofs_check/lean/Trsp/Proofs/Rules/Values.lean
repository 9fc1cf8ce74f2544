import Trsp.Proofs.Rules.Clamps
import Trsp.Proofs.Rules.Facts
import Trsp.Proofs.Upper.Stages
/-! # Positive prices, at numbers in place of lengths -/
namespace Trsp
open Lean.Grind Std Length Rules OrderedRing
variable {F P N : Type} [OrderedField F] {p : Price F} {A : Rule F} {a n k τ K : F}
  {near cost : Length F}

abbrev Rule.Positive (A : Rule F) : Prop := A.Each Price.Positive

namespace Price.Positive

theorem grows (h : p.Positive) : p.Grows := by
  induction p <;> simp_all [Positive, Grows, le_of_lt]

theorem value_of (h : p.Positive) : p.value (of n) (of k) = of (p.eval n k) := by
  induction p with
  | over p a ih => simp [value, eval, ih h.2, Length.over, not_le.2 h.1]
  | _ => simp_all [Positive, value, eval, Length.min, Length.max]

theorem value_inf (h : p.Positive) : p.value inf inf = inf := by
  induction p <;> simp_all [Positive, value, Length.min, Length.max, Length.over]

/-- A trip's price is a multiple of its cost. -/
theorem eval_self (h : p.Positive) (hk : 0 ≤ k) : p.eval k k = p.eval 1 1 * k := by
  induction p with
  | near | cost => exact (Semiring.one_mul k).symm
  | times a p ih | over p a ih => simp only [eval, ih h.2]; grind only
  | add p q ihp ihq => simp only [eval, ihp h.1, ihq h.2]; grind only
  | min p q ihp ihq | max p q ihp ihq =>
    simp only [eval, ihp h.1, ihq h.2]
    generalize p.eval 1 1 = x, q.eval 1 1 = y
    have := fun le : x ≤ y => mul_le_mul_of_nonneg_right le hk
    have := fun le : y ≤ x => mul_le_mul_of_nonneg_right le hk
    clear ihp ihq
    grind only

theorem value_nonneg (h : p.Positive) (hn : of 0 ≤ near) (hk : of 0 ≤ cost) :
    of 0 ≤ p.value near cost := by
  simpa only [h.value_of, h.eval_self (le_refl 0), Semiring.mul_zero] using h.grows.value_le hn hk

/-- A price that is infinite at an infinite cost is large at a large one. -/
theorem eventually_inf (h : p.Positive) (le : of τ ≤ p.value (of n) inf) :
    Eventually fun M => τ ≤ p.eval n M := by
  have scale {a τ : F} {d : Length F} (pos : 0 < a) : of τ ≤ a * d ↔ of (τ / a) ≤ d := by
    cases d with
    | inf => simp
    | of x =>
      rw [mul_of, of_le_of, of_le_of, ← Field.IsOrdered.mul_le_mul_iff_of_pos_right (b := x) pos,
        Field.div_mul_cancel (Preorder.ne_of_gt pos), CommSemiring.mul_comm]
  induction p generalizing τ with
  | near => exact .always fun _ => le
  | cost => exact eventually_ge τ
  | times a p ih => exact (ih h.2 ((scale h.1).1 le)).mono fun _ => (scale (d := of _) h.1).2
  | over p a ih =>
    have pos := Field.IsOrdered.inv_pos_iff.2 h.1
    rw [value, over_of_pos h.1] at le
    refine (ih h.2 ((scale pos).1 le)).mono fun _ le => ?_
    rw [eval, Field.div_eq_mul_inv, CommSemiring.mul_comm]
    exact (scale (d := of _) pos).2 le
  | add p q ihp ihq =>
    obtain ⟨x, hp, hq⟩ : ∃ x, of x ≤ p.value (of n) inf ∧ of (τ - x) ≤ q.value (of n) inf := by
      rw [value] at le
      generalize p.value (of n) inf = b, q.value (of n) inf = c at le
      clear scale ihp ihq
      obtain x | _ := b <;> obtain y | _ := c
      · exact ⟨x, le_refl _, of_le_of.2 (by have : τ ≤ x + y := le; grind only)⟩
      · exact ⟨x, le_refl _, le_inf⟩
      · exact ⟨τ - y, le_inf, of_le_of.2 (by grind only)⟩
      · exact ⟨0, le_inf, le_inf⟩
    exact ((ihp h.1 hp).and (ihq h.2 hq)).mono fun _ _ => by simp only [eval]; grind only
  | min p q ihp ihq =>
    have ⟨hp, hq⟩ := Length.le_min_iff.1 le
    exact ((ihp h.1 hp).and (ihq h.2 hq)).mono fun _ _ => by simp only [eval]; grind only
  | max p q ihp ihq =>
    obtain hp | hq := Length.le_max_iff.1 le
    · exact (ihp h.1 hp).mono fun _ _ => by simp only [eval]; grind only
    · exact (ihq h.2 hq).mono fun _ _ => by simp only [eval]; grind only

theorem eventually (h : p.Positive) (le : of τ ≤ p.value (of n) cost) :
    Eventually fun M => τ ≤ p.eval n (clamp M cost) := by
  cases cost with
  | inf => exact h.eventually_inf le
  | of k => exact ⟨k, fun M large => by simpa [clamp, large, h.value_of] using le⟩

/-- Some list of the spread price has all its entries on one side of the price. -/
theorem spread (h : p.Positive) (least : Bool) :
    ∃ l ∈ p.spread least n k, ∀ x ∈ l, bif least then x ≤ p.eval n k else p.eval n k ≤ x := by
  induction p with
  | near | cost => simp [Price.spread, eval]
  | times a p ih =>
    obtain ⟨l, hl, all⟩ := ih h.2
    refine ⟨_, List.mem_map_of_mem hl, List.forall_mem_map.2 fun x hx => ?_⟩
    cases least <;> exact mul_le_mul_of_nonneg_left (all x hx) (le_of_lt h.1)
  | over p a ih =>
    obtain ⟨l, hl, all⟩ := ih h.2
    refine ⟨_, List.mem_map_of_mem hl, List.forall_mem_map.2 fun x hx => ?_⟩
    simp only [eval, Field.div_eq_mul_inv]
    cases least <;>
      exact mul_le_mul_of_nonneg_right (all x hx) (le_of_lt (Field.IsOrdered.inv_pos_iff.2 h.1))
  | add p q ihp ihq =>
    obtain ⟨⟨l, hl, all⟩, l', hl', all'⟩ := And.intro (ihp h.1) (ihq h.2)
    refine ⟨_, List.mem_flatMap.2 ⟨l, hl, List.mem_map_of_mem hl'⟩,
      List.forall_mem_flatMap.2 fun x hx => List.forall_mem_map.2 fun y hy => ?_⟩
    cases least <;> exact OrderedAdd.add_le_add (all x hx) (all' y hy)
  | min p q ihp ihq | max p q ihp ihq =>
    obtain ⟨⟨l, hl, all⟩, l', hl', all'⟩ := And.intro (ihp h.1) (ihq h.2)
    clear ihp ihq
    cases least <;> simp only [Price.spread, spread.join, eval, cond, Bool.not] at all all' ⊢ <;>
      first
      | exact ⟨_, List.mem_flatMap.2 ⟨l, hl, List.mem_map_of_mem hl'⟩, by grind⟩
      | split <;> first
        | exact ⟨l, List.mem_append_left _ hl, all⟩
        | exact ⟨l', List.mem_append_right _ hl', all'⟩

theorem met (h : p.Positive) (le : p.eval n k ≤ τ) : Met τ n k (some p) :=
  (h.spread true).imp fun _ => .imp_right fun all x hx => le_trans (all x hx) le

theorem dear (h : p.Positive) (le : τ ≤ p.eval n k) : Dear τ n k p :=
  (h.spread false).imp fun _ => .imp_right fun all x hx => le_trans le (all x hx)

end Price.Positive

theorem Rule.Positive.grows (h : A.Positive) : A.Grows :=
  ⟨(h.tripLeaves · · |>.grows), (h.endLeaves · · |>.grows), (h.pair · · |>.grows),
    (h.stop · · |>.grows)⟩

theorem Rules.Met.of_le {p : Option (Price F)} (positive : ∀ q ∈ p, q.Positive)
    (h : endPrice p near cost ≤ of τ) (hn : of n ≤ near) (hk : of k ≤ cost) : Met τ n k p := by
  have h := endPrice_le (positive · · |>.grows) hn hk h
  cases p with
  | none => exact h
  | some q => exact (positive q rfl).met (of_le_of.1 ((positive q rfl).value_of ▸ h))

theorem Rules.Sooner.leavesFirst (h : Sooner A.tripLeaves A.pair) (hA : A.Positive) :
    A.LeavesFirst := by
  obtain ⟨_, _ | q, _, _, _ | p, _⟩ := A <;> try exact h.elim
  have hp := hA.pair p rfl
  have hq := hA.tripLeaves q rfl
  intro cost nonneg
  cases cost with
  | inf => simp [tripPrice, endPrice, hp.value_inf]
  | of k =>
    simp only [tripPrice, endPrice, hp.value_of, hq.value_of, hp.eval_self nonneg,
      hq.eval_self nonneg]
    exact mul_le_mul_of_nonneg_right h nonneg

theorem Served.left {I : Instance F P N} {V : List P} {e : Endpoint N} (h : Served I A τ V e)
    (hA : A.Positive) :
    Left A τ (clamp K (I.dist e V)) (clamp K (I.dist (e.1, !e.2) V)) (clamp K (I.cost e.1 V)) := by
  cases h with
  | pair paid rides =>
    have walks := Length.add_le_add (of_clamp_le (M := K) (a := I.dist e V))
      (of_clamp_le (M := K) (a := I.dist (e.1, !e.2) V))
    exact .inl ⟨.of_le hA.pair paid of_clamp_le of_clamp_le,
      fun sooner => .of_le hA.pair (rides (sooner.leavesFirst hA)) walks walks⟩
  | tripLeaves whole h => exact .inr (.inl ⟨whole, .of_le hA.tripLeaves h of_clamp_le of_clamp_le⟩)
  | stop h => exact .inr (.inr (.inl (.of_le hA.stop h of_clamp_le of_clamp_le)))
  | endLeaves h => exact .inr (.inr (.inr (.of_le hA.endLeaves h of_clamp_le of_clamp_le)))

end Trsp
