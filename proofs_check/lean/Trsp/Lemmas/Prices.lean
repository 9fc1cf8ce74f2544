import Trsp.Algorithms
import Trsp.Lemmas.Lengths
/-! # When a price is within a radius, and that prices fall with distances and costs -/
namespace Trsp
open Lean.Grind Std Length
variable {F P N : Type} [OrderedField F] {a r : F} {b c d near near' cost cost' : Length F}

namespace Length

protected theorem max_le_iff : b.max c ≤ d ↔ b ≤ d ∧ c ≤ d := by
  cases b <;> cases c <;> cases d <;> simp [max] <;> grind

protected theorem le_max_iff : d ≤ b.max c ↔ d ≤ b ∨ d ≤ c := by
  cases b <;> cases c <;> cases d <;> simp [max] <;> grind

theorem over_of_pos (pos : 0 < a) : d.over a = a⁻¹ * d := by
  cases d with
  | inf => rfl
  | of x => rw [over, if_neg (not_le.2 pos), Field.div_eq_mul_inv, CommSemiring.mul_comm]; rfl

theorem mul_le_of_iff (pos : 0 < a) : a * d ≤ of (a * r) ↔ d ≤ of r := by
  cases d <;> simp [Field.IsOrdered.mul_le_mul_iff_of_pos_left pos]

theorem over_le_of_pos (pos : 0 < a) : d.over a ≤ of r ↔ d ≤ of (a * r) := by
  rw [over_of_pos pos, ← mul_le_of_iff (d := d) (Field.IsOrdered.inv_pos_iff.2 pos),
    ← Semiring.mul_assoc, Field.inv_mul_cancel (Preorder.ne_of_gt pos), Semiring.one_mul]

theorem over_zero_le (zero : a ≤ 0) : d.over a ≤ of r ↔ d ≤ of 0 ∧ 0 ≤ r := by
  cases d with
  | inf => simp [over]
  | of x => by_cases h : x ≤ 0 <;> simp [over, zero, h]

theorem over_le_iff (ha : 0 ≤ a) (hr : 0 ≤ r) : d.over a ≤ of r ↔ d ≤ of (a * r) := by
  by_cases zero : a ≤ 0
  · rw [over_zero_le zero, le_antisymm zero ha, Semiring.zero_mul, and_iff_left hr]
  · exact over_le_of_pos (not_le.1 zero)

theorem le_of_over_le (ha : 0 ≤ a) (h : d.over a ≤ of r) : d ≤ of (a * r) := by
  by_cases zero : a ≤ 0
  · exact (over_le_iff ha ((over_zero_le zero).1 h).2).1 h
  · exact (over_le_of_pos (not_le.1 zero)).1 h

theorem over_le_over (h : b ≤ c) : b.over a ≤ c.over a := by
  refine le_of_bounds fun r => ?_
  by_cases zero : a ≤ 0
  · simpa only [over_zero_le zero] using And.imp_left (le_trans h)
  · simpa only [over_le_of_pos (not_le.1 zero)] using le_trans h

end Length

/-- No multiple is negative, so the price grows with `near` and `cost`. -/
def Price.Grows : Price F → Prop
  | .near | .cost => True
  | .times a p => 0 ≤ a ∧ p.Grows
  | .over p _ => p.Grows
  | .add p q | .min p q | .max p q => p.Grows ∧ q.Grows

/-- Each price that the rule has is `good`. -/
structure Rule.Each (A : Rule F) (good : Price F → Prop) : Prop where
  tripLeaves : ∀ p ∈ A.tripLeaves, good p
  endLeaves : ∀ p ∈ A.endLeaves, good p
  pair : ∀ p ∈ A.pair, good p
  stop : ∀ p ∈ A.stop, good p

abbrev Rule.Grows (A : Rule F) : Prop := A.Each Price.Grows

theorem Price.Grows.value_le {p : Price F} (grows : p.Grows) (h : near ≤ near')
    (h' : cost ≤ cost') : p.value near cost ≤ p.value near' cost' := by
  induction p with
  | near => exact h
  | cost => exact h'
  | times a p ih => exact Length.mul_le_mul grows.1 (ih grows.2)
  | over p a ih => exact over_le_over (ih grows)
  | add p q ihp ihq => exact Length.add_le_add (ihp grows.1) (ihq grows.2)
  | min p q ihp ihq =>
    exact Length.le_min_iff.2
      ⟨Length.min_le_iff.2 (.inl (ihp grows.1)), Length.min_le_iff.2 (.inr (ihq grows.2))⟩
  | max p q ihp ihq =>
    exact Length.max_le_iff.2
      ⟨Length.le_max_iff.2 (.inl (ihp grows.1)), Length.le_max_iff.2 (.inr (ihq grows.2))⟩

variable {p : Option (Price F)}

theorem isSome_of_le (h : endPrice p near cost ≤ of r) : p.isSome := by
  cases p with
  | none => exact h.elim
  | some => rfl

theorem endPrice_le (grows : ∀ q ∈ p, q.Grows) (h : near ≤ near') (h' : cost ≤ cost')
    (within : endPrice p near' cost' ≤ of r) : endPrice p near cost ≤ of r := by
  cases p with
  | none => exact within
  | some q => exact le_trans ((grows q rfl).value_le h h') within

theorem tripPrice_le (grows : ∀ q ∈ p, q.Grows) (h : cost ≤ cost')
    (within : tripPrice p cost' ≤ of r) : tripPrice p cost ≤ of r :=
  endPrice_le grows h h within

end Trsp
