import Trsp.Lemmas.Loops
import Trsp.Lemmas.Weights
/-! # What every run on an instance must do -/
namespace Trsp.Unfair
open Lean.Grind Std
variable {F P N : Type} [OrderedField F] {I : Instance F P N} {A : Rule F}
  {s : State F P N} {r r' : F} {m m' : Move P N}

theorem outcome_of_invariant (holds : State F P N → Prop) (start : holds {})
    (step : ∀ s r m, holds s → Next I A s r m → holds (after A s r m)) {Y : List P}
    (outcome : Outcome I A Y) : ∃ s, holds s ∧ s.Y = Y := by
  obtain ⟨_, run⟩ := outcome
  generalize ({} : State F P N) = s at start run
  induction run with
  | stop => exact ⟨_, start, rfl⟩
  | step next _ ih => exact ih (step _ _ _ start next)

theorem next_le (next : Next I A s r m) (later : s.radius ≤ r') (due : Due I A s r' m') :
    r ≤ r' := by
  have := next.2.2 r' m' later due
  grind

/-- A group is not confined to trips that weigh less than a quota. -/
theorem group_escapes (hI : I.Valid) {G : List N} (group : I.Group G I.quota) (S : List N)
    (trips : S ⊆ I.trips) (light : I.weight S < I.quota) : ∃ i ∈ G, i ∉ S :=
  Classical.byContradiction fun confined => by
    have := hI.weight_le group.1 (T := S) (fun i hi => by grind) trips
    have := group.2.2
    grind

/-- A crowd is not confined to one end of each of some trips, if they weigh less than a quota. -/
theorem crowd_escapes (hI : I.Valid) {E : List (Endpoint N)} (crowd : I.Crowd E) (side : Bool)
    (S : List N) (trips : S ⊆ I.trips) (light : I.weight S < I.quota) :
    ∃ e ∈ E, ¬(e.1 ∈ S ∧ e.2 = side) := Classical.byContradiction fun confined => by
  have := hI.endpoints_weight_le (E' := S.map (·, side)) crowd.1
    (fun e he => List.mem_map.2 ⟨e.1, by grind⟩) (by simpa using fun _ h => trips h)
  simp only [List.map_map, Function.comp_def, List.map_id'] at this
  have := crowd.2.2
  grind

end Trsp.Unfair
