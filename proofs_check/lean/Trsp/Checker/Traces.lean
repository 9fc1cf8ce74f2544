import Trsp.Checker.Offers
import Trsp.Proofs.Runs.Induction
/-!
# Whether a list of moves is a whole run

The checker is as strict as the reference, and so stricter than `Run`. A move lists all who are
active and within the radius, in the order of the trips. Trips retire before endpoints do.
-/
namespace Trsp.Checker
open Lean.Grind Std Length
variable {F P N X : Type} [OrderedField F] [DecidableEq P] [DecidableEq N] [DecidableEq X]
variable (I : Instance F P N) (A : Rule F) (s : State F P N)

def sameMove : Move P N → Move P N → Bool
  | .retireTrips S, .retireTrips S' => S = S'
  | .retireEnds E, .retireEnds E' => E = E'
  | .openPair u v S, .openPair u' v' S' => u = u' ∧ v = v' ∧ S = S'
  | .openStop c E, .openStop c' E' => c = c' ∧ E = E'
  | _, _ => false

scoped instance (r : F) (e : Endpoint N) : Decidable (Leaves I A s r e) :=
  inferInstanceAs (Decidable (_ ≤ _))

scoped instance (r : F) (c : P) (e : Endpoint N) : Decidable (Reaches I A s r c e) :=
  inferInstanceAs (Decidable (_ ∧ _))

scoped instance (S : List N) (w : F) : Decidable (I.Group S w) :=
  inferInstanceAs (Decidable (_ ∧ (∀ i ∈ S, i ∈ I.trips) ∧ _))

scoped instance (E : List (Endpoint N)) : Decidable (I.Crowd E) :=
  inferInstanceAs (Decidable (_ ∧ _))

scoped instance (r : F) : (m : Move P N) → Decidable (Due I A s r m)
  | .retireTrips _ | .retireEnds _ | .openPair .. | .openStop .. =>
    inferInstanceAs (Decidable (_ ∧ _))

/-- The offers stay the same until a stop opens. -/
structure Offers (F P N : Type) where
  trips : List (Offer F P N N)
  ends : List (Offer F P N (Endpoint N))

def offersAt : Offers F P N :=
  ⟨tripOffers I A s.Y (activeTrips I s), endOffers I A s.Y (activeEnds I s)⟩

/-- No offer is met by the prices that `within` lets through for its kind of move. -/
def noneMet (offers : Offers F P N) (within : Move P N → Length F → Bool) : Bool :=
  let trips := activeTrips I s
  let ends := activeEnds I s
  offers.trips.all (fun o => !o.isMet I.riders trips (within (o.move []))) &&
    offers.ends.all (fun o => !o.isMet (I.riders ·.1) ends (within (o.move [])))

/-- Whether a rival move at this price would come before `m` at the radius `r`. -/
def sooner (r : F) (m rival : Move P N) (price : Length F) : Bool :=
  if turn A s r rival < turn A s r m ∨ (rival, m) matches (.retireTrips _, .retireEnds _) then
    price ≤ of r
  else ¬of r ≤ price ∧ ¬r ≤ s.radius

def takesAll (offers : List (Offer F P N X)) (active : List X) (r : F) (m : Move P N) : Bool :=
  offers.any fun o => (o.move []).loop = m.loop && sameMove m (o.move (o.members active (· ≤ of r)))

def isNext (offers : Offers F P N) (r : F) (m : Move P N) : Bool :=
  s.radius ≤ r && Due I A s r m && noneMet I s offers (sooner A s r m) &&
    (takesAll offers.trips (activeTrips I s) r m || takesAll offers.ends (activeEnds I s) r m)

/-- The stops at the end, if the moves are a whole run from this state. -/
def replayFrom (s : State F P N) (offers : Offers F P N) : List (F × Move P N) → Option (List P)
  | [] => if noneMet I s offers fun _ price => ¬inf ≤ price then some s.Y else none
  | (r, m) :: rest =>
    if isNext I A s offers r m then
      let next := after A s r m
      replayFrom next (if m.loop = 0 then offers else offersAt I A next) rest
    else none

def replay (moves : List (F × Move P N)) : Option (List P) :=
  if Weighted I then replayFrom I A {} (offersAt I A {}) moves else none

/-- `Y` is as the model has it: the latest opening first, and both stops of every pair. -/
def isRun (moves : List (F × Move P N)) (Y : List P) : Bool := replay I A moves = some Y

def stopsOf : Move P N → List P
  | .openPair u v _ => [u, v]
  | .openStop c _ => [c]
  | _ => []

/-- `stops` is as the reference has it: each stop once, in the order of opening. -/
def acceptsTrace (moves : List (F × Move P N)) (stops : List P) : Bool :=
  stops = (moves.flatMap (stopsOf ·.2)).eraseDups &&
    (replay I A moves).any fun Y => (∀ c ∈ Y, c ∈ stops) ∧ ∀ c ∈ stops, c ∈ Y

/-- The offers were made for the present stops, and for all who are still active. -/
def Current (offers : Offers F P N) : Prop :=
  ∃ S E, offers = ⟨tripOffers I A s.Y S, endOffers I A s.Y E⟩ ∧
    (∀ i, ActiveTrip I s i → i ∈ S) ∧ ∀ e, ActiveEnd I s e → e ∈ E

theorem current_offersAt : Current I A s (offersAt I A s) :=
  ⟨_, _, rfl, fun _ => mem_activeTrips.2, fun _ => mem_activeEnds.2⟩

variable {I A s} {offers : Offers F P N} {r : F} {m : Move P N}

omit [DecidableEq N] in
theorem Current.retire (current : Current I A s offers) (retires : m.loop = 0) :
    Current I A (after A s r m) offers := by
  obtain ⟨S, E, rfl, hS, hE⟩ := current
  exact ⟨S, E, by rw [after_retiring retires], fun i h => hS i h.before,
    fun e h => hE e ⟨h.1, mt (after_gone ·) h.2⟩⟩

theorem not_due (weighted : Weighted I) (current : Current I A s offers)
    {within : Move P N → Length F → Bool} (quiet : noneMet I s offers within)
    (lets : ∀ rival price, rival.loop = m.loop → price ≤ of r → within rival price) :
    ¬Due I A s r m := by
  obtain ⟨S, E, rfl, hS, hE⟩ := current
  simp only [noneMet, Bool.and_eq_true, List.all_eq_true, Bool.not_eq_true'] at quiet
  intro due
  rcases offers_cover weighted hS hE due with ⟨o, ho, loop, met⟩ | ⟨o, ho, loop, met⟩
  · exact Bool.false_ne_true (quiet.1 o ho ▸ met _ fun price => lets _ price loop)
  · exact Bool.false_ne_true (quiet.2 o ho ▸ met _ fun price => lets _ price loop)

theorem isNext_sound (weighted : Weighted I) (current : Current I A s offers)
    (h : isNext I A s offers r m) : Next I A s r m := by
  simp only [isNext, Bool.and_eq_true, decide_eq_true_eq] at h
  obtain ⟨⟨⟨later, due⟩, quiet⟩, -⟩ := h
  refine ⟨later, due, fun r' m' later' due' => Classical.byContradiction fun first => ?_⟩
  refine not_due weighted current quiet (fun rival price loop hp => ?_) due'
  obtain ⟨x, rfl, hx⟩ := le_of_iff.1 hp
  have : turn A s r rival = turn A s r m' := by simp only [turn, loop]
  have : r' ≤ r ∧ (turn A s r m ≤ turn A s r m' → r' < r) := by grind
  simp only [sooner, of_le_of]
  grind

theorem replayFrom_sound (weighted : Weighted I) {moves : List (F × Move P N)} {Y : List P}
    (current : Current I A s offers) (h : replayFrom I A s offers moves = some Y) :
    Run I A s moves Y := by
  induction moves generalizing s offers with
  | nil =>
    obtain ⟨quiet, same⟩ := Option.ite_none_right_eq_some.1 h
    exact Option.some.inj same ▸ .stop fun r m later =>
      not_due weighted current quiet fun _ price _ hp =>
        decide_eq_true fun h => not_inf_le_of (le_trans h hp)
  | cons move rest ih =>
    obtain ⟨r, m⟩ := move
    obtain ⟨accepted, h⟩ := Option.ite_none_right_eq_some.1 h
    have next := isNext_sound weighted current accepted
    refine .step next (ih ?_ h)
    split
    · exact current.retire ‹_›
    · exact current_offersAt ..

variable {moves : List (F × Move P N)} {Y : List P}

theorem replay_sound (h : replay I A moves = some Y) : Run I A {} moves Y :=
  have ⟨weighted, h⟩ := Option.ite_none_right_eq_some.1 h
  replayFrom_sound weighted (current_offersAt ..) h

theorem isRun_sound (h : isRun I A moves Y) : Run I A {} moves Y :=
  replay_sound (of_decide_eq_true h)

theorem acceptsTrace_sound {stops : List P} (h : acceptsTrace I A moves stops) :
    ∃ Y, Run I A {} moves Y ∧ ∀ c, c ∈ Y ↔ c ∈ stops := by
  simp only [acceptsTrace, Bool.and_eq_true, Option.any_eq_true, decide_eq_true_eq] at h
  obtain ⟨-, Y, run, sub, sup⟩ := h
  exact ⟨Y, replay_sound run, fun c => ⟨sub c, sup c⟩⟩

end Trsp.Checker
