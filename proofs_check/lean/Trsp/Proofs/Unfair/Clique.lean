import Trsp.Proofs.Lower.Islands
import Trsp.Proofs.Unfair.Forcing
import Trsp.Statements
/-!
# Proposition 5: ECA has no bounded core ratio at any α

There is a stop on each of 2z islands, and a trip from each even island to each odd one. A pair of
stops serves one trip, which is half a quota, so ECA opens nothing. All 2z stops serve all z² trips.
-/
namespace Trsp.Unfair.Clique
open Lean.Grind Std Length Lower
variable {F : Type} [OrderedField F] {z : Nat} {i : Nat × Nat} {Y : List Nat} {r : F}

def clique (F : Type) [OrderedField F] (z : Nat) : Instance F Nat (Nat × Nat) where
  trips := pairs (List.range z) fun _ => List.range z
  origin i := 2 * i.1
  destination i := 2 * i.2 + 1
  riders _ := 1
  stops := List.range (2 * z)
  k := z * z
  walk := islands id fun _ _ => 0
  ride _ _ := of 0

theorem valid (pos : 0 < z) : (clique F z).Valid where
  some_trip := List.ne_nil_of_mem (a := (0, 0)) (by simpa [clique])
  trips_differ := nodup_pairs List.nodup_range fun _ => List.nodup_range
  riders_pos _ _ := OrderedRing.zero_lt_one
  k_pos := Nat.mul_pos pos pos
  walk := zero_islands_isDistance
  walk_symm := islands_symm fun _ _ => rfl
  ride := by constructor <;> simp [clique]

theorem whole : (clique F z).Whole := fun _ _ => ⟨1, Semiring.natCast_one.symm⟩

theorem total : (clique F z).weight (clique F z).trips = ((clique F z).k : F) := by
  simpa [Instance.weight, clique, Semiring.natCast_one, List.map_const',
    length_pairs (inner := fun _ => List.range z) (c := z)]
    using sum_natCast (F := F) (fun _ => 1) (clique F z).trips

theorem share (pos : 0 < z) (x : F) :
    x * (clique F z).weight (clique F z).trips / ((clique F z).k : F) = x := by
  rw [total, Field.div_eq_mul_inv, Semiring.mul_assoc,
    Field.mul_inv_cancel (Preorder.ne_of_gt (valid pos).cast_k_pos), Semiring.mul_one]

theorem cost_le : (clique F z).cost i Y ≤ of r ↔ 2 * i.1 ∈ Y ∧ 2 * i.2 + 1 ∈ Y ∧ 0 ≤ r := by
  have apart : 2 * i.1 ≠ 2 * i.2 + 1 := by omega
  have via u v : (clique F z).via i u v ≤ of r ↔ 2 * i.1 = u ∧ v = 2 * i.2 + 1 ∧ 0 ≤ r := by
    by_cases hu : 2 * i.1 = u <;> by_cases hv : v = 2 * i.2 + 1 <;>
      simp [Instance.via, clique, islands, hu, hv]
  simp only [Instance.cost_le_iff, via]
  simp only [clique, islands, id, apart, if_false, not_inf_le_of, false_or]
  exact ⟨fun ⟨_, hu, _, hv, eu, ev, h⟩ => ⟨eu ▸ hu, ev ▸ hv, h⟩,
    fun ⟨hu, hv, h⟩ => ⟨_, hu, _, hv, rfl, rfl, h⟩⟩

theorem opens_nothing (pos : 0 < z) {reading} (outcome : Outcome (clique F z) (.eca reading) Y) :
    Y = [] := by
  obtain ⟨s, empty, rfl⟩ := outcome_of_invariant (·.Y = []) rfl (by
    rintro s r m empty ⟨-, due, -⟩
    cases m with
    | retireTrips | retireEnds => exact empty
    | openStop c E =>
      have ⟨e, he⟩ := List.exists_mem_of_ne_nil _ ((valid pos).crowd_ne_nil due.2.2.1)
      exact nomatch (due.2.2.2 e he).2.1
    | openPair u v S =>
      obtain ⟨-, -, -, -, -, group, each⟩ := due
      have ⟨i, hi⟩ := List.exists_mem_of_ne_nil _ ((valid pos).group_ne_nil group)
      have ⟨j, hj, other⟩ := group_escapes (valid pos) group [i] (by simpa using group.2.1 hi)
        (by rw [Instance.quota, share pos]; show (1 + 0 : F) < 2; clear each group; grind)
      have first := (each i hi).2
      have second := (each j hj).2
      simp only [Rule.eca_pair, tripPrice_cost, cost_le, empty, ite_self, List.mem_cons,
        List.not_mem_nil, or_false] at first second
      exact absurd (List.mem_singleton.2 (Prod.ext (by omega) (by omega))) other) outcome
  exact empty

end Trsp.Unfair.Clique

open Lean.Grind Trsp.Unfair Trsp.Unfair.Clique in
theorem Trsp.Proof.prop5 (F : Type) [OrderedField F] : Statement.prop5 F := by
  intro α ⟨m, bounded⟩ reading β hβ _
  have ⟨z, pos, large⟩ : ∃ z, 0 < z ∧ m * (2 * z) ≤ z * z :=
    ⟨2 * m + 1, by omega, by rw [← Nat.mul_assoc]; exact Nat.mul_le_mul_right _ (by omega)⟩
  refine ⟨_, _, clique F z, valid pos, whole, fun _ _ _ _ => rfl, fun Y outcome fair => ?_⟩
  obtain rfl := opens_nothing pos outcome
  have ⟨i, hi, content⟩ := fair (List.range (2 * z)) (by simp; omega) List.nodup_range
    (List.Subset.refl _) _ ⟨(valid (F := F) pos).trips_differ, List.Subset.refl _, by
      rw [share pos, total, List.length_range]
      refine Std.le_trans (OrderedRing.mul_le_mul_of_nonneg_right bounded
        OrderedRing.natCast_nonneg) ?_
      rw [← Semiring.natCast_mul]
      exact OrderedRing.natCast_le_natCast_of_le _ _ large⟩
  have free : (clique F z).cost i (List.range (2 * z)) ≤ .of 0 := by
    simp only [clique, Lower.mem_pairs, List.mem_range] at hi
    exact cost_le.2 ⟨List.mem_range.2 (by omega), List.mem_range.2 (by omega), Std.le_refl _⟩
  exact nomatch (cost_le.1 (Std.le_trans content
    (Length.mul_le_mul (Std.le_trans (Std.le_of_lt OrderedRing.zero_lt_one) hβ) free))).1
