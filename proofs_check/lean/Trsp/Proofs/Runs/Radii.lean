import Trsp.Lemmas.Lengths
import Trsp.Proofs.Runs.Induction
/-!
# Only finitely many radii matter

A loop's condition compares some of finitely many prices with the radius. So a move first becomes
due at one of finitely many radii, in a field that need not be complete.
-/
namespace Trsp.Runs
open Lean.Grind Std Length
variable {F P N : Type} [OrderedField F]

/-- The prices that the loops look at, while the stops `Y` are open. -/
def prices (I : Instance F P N) (A : Rule F) (Y : List P) : List (Length F) :=
  (I.trips.flatMap fun i => tripPrice A.tripLeaves (I.cost i Y) ::
    I.stops.flatMap fun u => I.stops.map fun v =>
      tripPrice A.pair (I.cost i (u :: v :: if A.reading.joint then Y else []))) ++
  (ends I.trips).flatMap fun e => endPrice A.endLeaves (I.dist e Y) (I.cost e.1 Y) ::
    I.stops.map fun c => endPrice A.stop (I.dist e [c]) (I.cost e.1 (c :: Y))

def finite : Length F → List F
  | of x => [x]
  | inf => []

/-- The present radius, and every radius at which a move may become due. -/
def radii (I : Instance F P N) (A : Rule F) (s : State F P N) : List F :=
  s.radius :: (prices I A s.Y).flatMap finite

variable {I : Instance F P N} {A : Rule F} {s : State F P N} {r r' : F} {m : Move P N}

theorem due_of_comparisons (h : ∀ d ∈ prices I A s.Y, d ≤ of r → d ≤ of r')
    (due : Due I A s r m) : Due I A s r' m := by
  simp only [prices, List.forall_mem_append, List.forall_mem_flatMap, List.forall_mem_cons,
    List.forall_mem_map, mem_ends] at h
  obtain ⟨trip, endpoint⟩ := h
  cases m with
  | retireTrips S =>
    refine ⟨due.1, due.2.1, fun i hi => ?_⟩
    have ⟨active, price⟩ := due.2.2 i hi
    exact ⟨active, (trip i active.1.1).1 price⟩
  | retireEnds E =>
    refine ⟨due.1, due.2.1, fun e he => ?_⟩
    have ⟨active, price⟩ := due.2.2 e he
    exact ⟨active, (endpoint e active.1).1 price⟩
  | openPair u v S =>
    obtain ⟨has, hu, hv, differ, new, group, each⟩ := due
    refine ⟨has, hu, hv, differ, new, group, fun i hi => ?_⟩
    have ⟨active, price⟩ := each i hi
    exact ⟨active, (trip i active.1.1).2 u hu v hv price⟩
  | openStop c E =>
    obtain ⟨hc, new, crowd, each⟩ := due
    refine ⟨hc, new, crowd, fun e he => ?_⟩
    have ⟨active, has, price⟩ := each e he
    exact ⟨active, has, price.imp ((endpoint e active.1).2 c hc) (endpoint e active.1).1⟩

/-- Of the members of a list that have a property, one is best in any total preorder. -/
theorem exists_best {X : Type} (le : X → X → Prop) (total : ∀ x y, le x y ∨ le y x)
    (trans : ∀ x y z, le x y → le y z → le x z) (p : X → Prop) (l : List X) (h : ∃ x ∈ l, p x) :
    ∃ x ∈ l, p x ∧ ∀ y ∈ l, p y → le x y := by
  induction l with
  | nil => simp at h
  | cons a l ih =>
    by_cases rest : ∃ x ∈ l, p x
    · have ⟨x, hx, px, best⟩ := ih rest
      by_cases better : p a ∧ le a x
      · exact ⟨a, by grind⟩
      · exact ⟨x, by grind⟩
    · exact ⟨a, by grind⟩

/-- A move that is due is already due at one of the `radii`. -/
theorem due_at_radii (hr : s.radius ≤ r) (due : Due I A s r m) :
    ∃ q ∈ radii I A s, s.radius ≤ q ∧ q ≤ r ∧ Due I A s q m := by
  have ⟨q, hq, le, last⟩ := exists_best (fun x y : F => y ≤ x) (by grind) (by grind) (· ≤ r)
    (radii I A s) ⟨_, List.mem_cons_self, hr⟩
  refine ⟨q, hq, last _ List.mem_cons_self hr, le,
    due_of_comparisons (fun d hd near => ?_) due⟩
  obtain ⟨x, rfl, hx⟩ := le_of_iff.1 near
  exact last x (.tail _ (List.mem_flatMap.2 ⟨_, hd, .head _⟩)) hx

end Trsp.Runs
