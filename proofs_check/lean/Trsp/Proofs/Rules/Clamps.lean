import Trsp.Lemmas.Lengths
/-!
# Large numbers in place of infinite lengths

The facts are about numbers. A length enters them as its minimum with a number that is large enough.
-/
namespace Trsp.Rules
open Lean.Grind Std Length
variable {F X : Type} [OrderedField F] {a b : Length F} {M K y : F} {p q : F → Prop}

/-- All numbers that are large enough have the property. -/
def Eventually (p : F → Prop) : Prop := ∃ least, ∀ M, least ≤ M → p M

theorem eventually_ge (y : F) : Eventually (y ≤ ·) := ⟨y, fun _ => id⟩

namespace Eventually

theorem always (h : ∀ M, p M) : Eventually p := ⟨0, fun M _ => h M⟩

theorem mono (h : Eventually p) (imp : ∀ M, p M → q M) : Eventually q :=
  h.imp fun _ h M le => imp M (h M le)

theorem and (hp : Eventually p) (hq : Eventually q) : Eventually fun M => p M ∧ q M := by
  obtain ⟨x, hp⟩ := hp
  obtain ⟨y, hq⟩ := hq
  obtain h | h : x ≤ y ∨ y ≤ x := le_total
  · exact ⟨y, fun M le => ⟨hp M (le_trans h le), hq M le⟩⟩
  · exact ⟨x, fun M le => ⟨hp M le, hq M (le_trans h le)⟩⟩

theorem «exists» (h : Eventually p) : ∃ M, p M := h.imp fun M h => h M (le_refl M)

end Eventually

theorem exists_above (S : List X) (f : X → F) : ∃ M, 0 ≤ M ∧ ∀ x ∈ S, f x < M := by
  suffices h : Eventually fun M => ∀ x ∈ S, f x < M from ((eventually_ge 0).and h).exists
  induction S with
  | nil => exact .always fun _ => nofun
  | cons x S ih =>
    exact ((eventually_ge (f x + 1)).and ih).mono fun M ⟨first, rest⟩ =>
      List.forall_mem_cons.2 ⟨by grind only, rest⟩

def clamp (M : F) : Length F → F
  | of x => if x ≤ M then x else M
  | inf => M

theorem clamp_le : clamp M a ≤ M := by cases a <;> simp [clamp] <;> grind

theorem of_clamp_le : of (clamp M a) ≤ a := by cases a <;> simp [clamp] <;> grind

theorem clamp_le_of (h : a ≤ of y) : clamp M a ≤ y := of_le_of.1 (le_trans of_clamp_le h)

theorem le_clamp (hM : y ≤ M) (h : of y ≤ a) : y ≤ clamp M a := by
  cases a <;> simp_all [clamp] <;> grind

theorem clamp_mono (hM : M ≤ K) (h : a ≤ b) : clamp M a ≤ clamp K b :=
  le_clamp (le_trans clamp_le hM) (le_trans of_clamp_le h)

/-- A clamped length is the length itself, or else large. -/
theorem clamp_cases (M : F) (a : Length F) : a ≤ of (clamp M a) ∨ M ≤ clamp M a := by
  cases a <;> simp [clamp] <;> grind

/-- A bound on one length by another survives clamping. -/
theorem clamp_le_add {w t : F} (hM : 0 ≤ M) (hw : 0 ≤ w) (ht : 0 ≤ t)
    (h : ∀ y, b ≤ of y → a ≤ of (w + (1 + t) * y)) : clamp M a ≤ w + (1 + t) * clamp M b := by
  obtain exact | large := clamp_cases M b
  · exact clamp_le_of (h _ exact)
  · have := OrderedRing.mul_nonneg ht (le_trans hM large)
    have := clamp_le (M := M) (a := a)
    grind only

theorem clamp_le_walk {w : F} (hM : 0 ≤ M) (hw : 0 ≤ w) (h : ∀ y, b ≤ of y → a ≤ of (w + y)) :
    clamp M a ≤ w + clamp M b := by
  simpa only [Semiring.add_zero, Semiring.one_mul] using
    clamp_le_add hM hw (le_refl 0) (by simpa only [Semiring.add_zero, Semiring.one_mul] using h)

theorem lt_clamp (h : ¬a ≤ of y) (hM : y < M) : y < clamp M a := by
  cases a <;> simp_all [clamp] <;> grind

end Trsp.Rules
