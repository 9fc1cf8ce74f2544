import Trsp.Lemmas.Prices
/-! # The loops of the named algorithms, in the paper's words -/
namespace Trsp
open Lean.Grind Std Length
variable {F P N : Type} [OrderedField F] {I : Instance F P N} {s : State F P N} {reading : Reading}
  {lam r : F} {c u v : P} {e : Endpoint N} {Y : List P} {S : List N} {E : List (Endpoint N)}

theorem Rule.gc_grows : (Rule.gc : Rule F).Grows := by
  constructor <;> simp [Rule.gc, Price.Grows]

theorem Rule.eca_grows : (Rule.eca reading : Rule F).Grows := by
  constructor <;> simp [Rule.eca, Price.Grows]

theorem Rule.hybrid_grows : (Rule.hybrid reading lam).Grows := by
  constructor <;> simp [Rule.hybrid, Price.Grows]

theorem Rule.repaired_grows (nonneg : 0 ≤ lam) : (Rule.repaired reading lam).Grows := by
  constructor <;> simp [Rule.repaired, Rule.hybrid, Price.Grows]
  grind

@[simp] theorem tripPrice_cost {d : Length F} : tripPrice (some .cost) d = d := rfl
omit [OrderedField F] in
@[simp] theorem Rule.eca_pair : (Rule.eca reading : Rule F).pair = some .cost := rfl
omit [OrderedField F] in
@[simp] theorem Rule.eca_tripLeaves : (Rule.eca reading : Rule F).tripLeaves = some .cost := rfl
omit [OrderedField F] in
@[simp] theorem Rule.hybrid_pair : (Rule.hybrid reading lam).pair = some .cost := rfl

theorem Instance.dist_cons_le {d : Length F} :
    I.dist e (c :: Y) ≤ d ↔ I.dist e [c] ≤ d ∨ I.dist e Y ≤ d := by
  rw [I.dist_singleton]
  exact Length.min_le_iff

theorem reaches_gc : Reaches I .gc s r c e ↔ I.dist e [c] ≤ of r ∨ I.dist e s.Y ≤ of r :=
  and_iff_right rfl

theorem Reaches.hybrid (h : Reaches I (.hybrid reading lam) s r c e) (nonneg : 0 ≤ lam) :
    I.dist e (c :: s.Y) ≤ of (lam * r) :=
  I.dist_cons_le.2 (h.2.imp (le_of_over_le nonneg) (le_of_over_le nonneg))

/-- An endpoint that is near an open stop retires before GC opens another. -/
theorem Next.gc_ball (next : Next I .gc s r (.openStop c E)) (he : e ∈ E) :
    I.dist e [c] ≤ of r := by
  have ⟨active, reaches⟩ := next.2.1.2.2.2 e he
  refine (reaches_gc.1 reaches).resolve_right fun near => ?_
  have first := next.2.2 r (.retireEnds [e]) next.1
    ⟨rfl, nofun, List.forall_mem_singleton.2 ⟨active, near⟩⟩
  exact absurd (first.resolve_left lt_irrefl).2 (by simp [turn, Rule.gc, Move.loop])

/-- The repaired Hybrid's price for a stop. -/
theorem repaired_stop_le {near cost : Length F} (nonneg : 0 ≤ lam) (hr : 0 ≤ r) :
    endPrice (Rule.repaired reading lam).stop near cost ≤ of r ↔
      near ≤ of (lam * r) ∨ near ≤ of (r / (3 / 2 + lam)) ∧ cost ≤ of (3 / 2 * r) := by
  have pos : 0 < 3 / 2 + lam := by grind
  rw [← mul_le_of_iff (r := r / _) pos, CommSemiring.mul_comm _ (r / _),
    Field.div_mul_cancel (Preorder.ne_of_gt pos), ← over_le_iff nonneg hr,
    ← over_le_of_pos (a := 3 / 2) (by grind), ← Length.max_le_iff]
  exact Length.min_le_iff

end Trsp
