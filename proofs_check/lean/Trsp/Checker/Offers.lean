import Trsp.Algorithms
import Trsp.Lemmas.Lengths
import Trsp.Lemmas.Weights
/-!
# A finite list that covers every move that could be due

While the open stops stay the same, a trip or an endpoint comes within reach of a move at a fixed
radius, its *price*. So a look at the prices rules out a move at infinitely many radii.
-/
namespace Trsp.Checker
open Lean.Grind Std Length
variable {F P N X : Type} [OrderedField F]

/-- A move that still lacks its members, which are trips or endpoints. -/
structure Offer (F P N X : Type) where
  move : List X → Move P N
  /-- The weight that the members must have. -/
  need : F
  prices : List (X × Length F)

namespace Offer
variable [DecidableEq X] (o : Offer F P N X) (weight : X → F) (active : List X)

def members (within : Length F → Bool) : List X :=
  (o.prices.filter fun (x, price) => within price && x ∈ active).map (·.1)

def isMet (within : Length F → Bool) : Bool :=
  let members := o.members active within
  !members.isEmpty && o.need ≤ (members.map weight).sum

/-- The offer is met by every test that lets the prices up to `r` through. -/
def MetAt (r : F) : Prop :=
  ∀ within : Length F → Bool, (∀ price, price ≤ of r → within price) → o.isMet weight active within

variable {o weight active}

theorem metAt {S : List X} {r : F} (positive : ∀ x ∈ active, 0 ≤ weight x) (some : S ≠ [])
    (enough : o.need ≤ 0 ∨ S.Nodup ∧ o.need ≤ (S.map weight).sum)
    (priced : ∀ x ∈ S, x ∈ active ∧ ∃ price, (x, price) ∈ o.prices ∧ price ≤ of r) :
    o.MetAt weight active r := by
  intro within lets
  have sub : S ⊆ o.members active within := fun x hx => by
    obtain ⟨ha, price, hp, hr⟩ := priced x hx
    exact List.mem_map.2 ⟨(x, price), by simp [hp, ha, lets price hr], rfl⟩
  have pos : ∀ x ∈ o.members active within, 0 ≤ weight x := by
    simp only [members]; grind
  simp only [isMet, Bool.and_eq_true, decide_eq_true_eq]
  refine ⟨by obtain ⟨x, hx⟩ := List.exists_mem_of_ne_nil _ some; have := sub hx; grind, ?_⟩
  rcases enough with h | ⟨nodup, h⟩
  · exact le_trans h (sum_nonneg pos)
  · exact le_trans h (sum_le_of_subset nodup sub pos)

end Offer

variable (I : Instance F P N) (A : Rule F) (Y : List P)

/-- A ride uses two stops at most, so the cost with each single stop is worked out just once. -/
theorem cost_pair {i : N} {u v : P} :
    (I.cost i [u, v]).min ((I.cost i (u :: Y)).min (I.cost i (v :: Y))) =
      I.cost i (u :: v :: Y) := by
  refine le_antisymm (le_of_bounds fun r h => ?_) ?_
  · simp only [Length.min_le_iff]
    rcases I.cost_le_iff.1 h with h | ⟨a, ha, b, hb, h⟩
    · exact .inl (le_trans I.cost_le_walk h)
    · have within (Z : List P) (hZ : a ∈ Z ∧ b ∈ Z) := le_trans (I.cost_le_via hZ.1 hZ.2) h
      refine Or.imp (within _) (.imp (within _) (within _)) ?_
      grind
  · simp only [Length.le_min_iff]
    refine ⟨?_, ?_, ?_⟩ <;> exact I.cost_anti (by grind)

variable [DecidableEq P]

def pairOffers (trips : List N) : List (Offer F P N N) :=
  let quota := I.quota
  let rows := I.stops.map fun c =>
    (c, trips.map fun i => (i, if A.reading.joint then I.cost i (c :: Y) else inf))
  rows.flatMap fun (u, withU) =>
    (rows.filter fun (v, _) => u ≠ v ∧ ¬(u ∈ Y ∧ v ∈ Y)).map fun (v, withV) =>
      ⟨.openPair u v, quota, withU.zipWith
        (fun (i, a) (_, b) => (i, tripPrice A.pair ((I.cost i [u, v]).min (a.min b)))) withV⟩

def tripOffers (trips : List N) : List (Offer F P N N) :=
  ⟨.retireTrips, 0, trips.map fun i => (i, tripPrice A.tripLeaves (I.cost i Y))⟩ ::
    if A.pair.isSome then pairOffers I A Y trips else []

def endOffers (E : List (Endpoint N)) : List (Offer F P N (Endpoint N)) :=
  let quota := I.quota
  let leaving := E.map fun e => (e, endPrice A.endLeaves (I.dist e Y) (I.cost e.1 Y))
  ⟨.retireEnds, 0, leaving⟩ :: (I.stops.filter (A.stop.isSome ∧ · ∉ Y)).map fun c =>
    ⟨.openStop c, quota, leaving.map fun (e, leaves) =>
      (e, (endPrice A.stop (I.dist e [c]) (I.cost e.1 (c :: Y))).min leaves)⟩

variable [DecidableEq N] (s : State F P N)

scoped instance (e : Endpoint N) : Decidable (ActiveEnd I s e) :=
  inferInstanceAs (Decidable (_ ∧ _))

scoped instance (i : N) : Decidable (ActiveTrip I s i) := inferInstanceAs (Decidable (_ ∧ _))

def activeTrips : List N := I.trips.filter (ActiveTrip I s ·)

def activeEnds : List (Endpoint N) := (ends I.trips).filter (ActiveEnd I s ·)

variable {I A s}

omit [DecidableEq P] in
theorem mem_activeTrips {i : N} : i ∈ activeTrips I s ↔ ActiveTrip I s i := by
  simpa [activeTrips] using fun h : ActiveTrip I s i => h.1.1

omit [DecidableEq P] in
theorem mem_activeEnds {e : Endpoint N} : e ∈ activeEnds I s ↔ ActiveEnd I s e := by
  simp only [activeEnds, List.mem_filter, decide_eq_true_eq, and_iff_right_iff_imp]
  exact fun h => List.mem_flatMap.2 ⟨e.1, h.1, by rcases e with ⟨_, _ | _⟩ <;> simp⟩

/-- What the proofs need of the weights. Every valid instance has it. -/
abbrev Weighted (I : Instance F P N) : Prop := ¬I.quota ≤ 0 ∧ ∀ i ∈ I.trips, 0 ≤ I.riders i

/-- Every move that is due has an offer that is met, even if some who were priced have left. -/
theorem offers_cover (weighted : Weighted I) {S : List N} {E : List (Endpoint N)}
    (hS : ∀ i, ActiveTrip I s i → i ∈ S) (hE : ∀ e, ActiveEnd I s e → e ∈ E)
    {r : F} {m : Move P N} (due : Due I A s r m) :
    (∃ o ∈ tripOffers I A s.Y S,
      (o.move []).loop = m.loop ∧ o.MetAt I.riders (activeTrips I s) r) ∨
    (∃ o ∈ endOffers I A s.Y E,
      (o.move []).loop = m.loop ∧ o.MetAt (I.riders ·.1) (activeEnds I s) r) := by
  have trips_pos : ∀ i ∈ activeTrips I s, 0 ≤ I.riders i :=
    fun i hi => weighted.2 i (mem_activeTrips.1 hi).1.1
  have ends_pos : ∀ e ∈ activeEnds I s, 0 ≤ I.riders e.1 :=
    fun e he => weighted.2 _ (mem_activeEnds.1 he).1
  cases m with
  | retireTrips T =>
    obtain ⟨-, some, all⟩ := due
    exact .inl ⟨_, .head _, rfl, Offer.metAt trips_pos some (.inl (le_refl _)) fun i hi =>
      ⟨mem_activeTrips.2 (all i hi).1, _, List.mem_map_of_mem (hS i (all i hi).1), (all i hi).2⟩⟩
  | retireEnds D =>
    obtain ⟨-, some, all⟩ := due
    exact .inr ⟨_, .head _, rfl, Offer.metAt ends_pos some (.inl (le_refl _)) fun e he =>
      ⟨mem_activeEnds.2 (all e he).1, _, List.mem_map_of_mem (hE e (all e he).1), (all e he).2⟩⟩
  | openPair u v T =>
    obtain ⟨has, hu, hv, differ, new, ⟨nodup, -, enough⟩, all⟩ := due
    rw [tripOffers, if_pos has, pairOffers]
    refine .inl ⟨_, .tail _ (List.mem_flatMap.2 ⟨_, List.mem_map_of_mem hu, List.mem_map_of_mem
      (List.mem_filter.2 ⟨List.mem_map_of_mem hv, decide_eq_true ⟨differ, new⟩⟩)⟩), rfl,
      Offer.metAt trips_pos (fun h => weighted.1 (by rwa [h] at enough)) (.inr ⟨nodup, enough⟩)
        fun i hi => ⟨mem_activeTrips.2 (all i hi).1, ?_⟩⟩
    simp only [List.zipWith_map, List.zipWith_self]
    refine ⟨_, List.mem_map_of_mem (hS i (all i hi).1), ?_⟩
    have cheap := (all i hi).2
    cases joint : A.reading.joint <;> rw [joint] at cheap
    · simpa using cheap
    · simpa only [if_true, cost_pair] using cheap
  | openStop c D =>
    obtain ⟨hc, new, ⟨nodup, -, enough⟩, all⟩ := due
    have some : D ≠ [] := fun h => weighted.1 (by rwa [h] at enough)
    have ⟨e, he⟩ := List.exists_mem_of_ne_nil _ some
    exact .inr ⟨_, .tail _ (List.mem_map_of_mem
      (List.mem_filter.2 ⟨hc, decide_eq_true ⟨(all e he).2.1, new⟩⟩)), rfl,
      Offer.metAt ends_pos some (.inr ⟨nodup, I.weight_map_fst ▸ enough⟩) fun e he =>
        ⟨mem_activeEnds.2 (all e he).1, _,
          List.mem_map_of_mem (List.mem_map_of_mem (hE e (all e he).1)),
          Length.min_le_iff.2 (all e he).2.2⟩⟩

end Trsp.Checker
