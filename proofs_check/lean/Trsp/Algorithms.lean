import Trsp.Model
/-!
# Rules, among them Algorithms 1 to 3 of the paper, and their runs

A rule gives *prices*: the radius at which a trip or an endpoint would make a move. A run raises the
radius r from 0, and makes a move whenever the condition of one of its loops is met. It is any
sequence of such moves, so a theorem on all runs covers every tie-break.
-/
namespace Trsp
open Length (of inf)
variable {F P N : Type} [OrderedField F]

def Length.max : Length F → Length F → Length F
  | of x, of y => of (if x ≤ y then y else x)
  | _, _ => inf

/-- `d / a`, for a ≥ 0: the least radius r with d ≤ a·r. So 0/0 is 0, and any other x/0 infinite. -/
def Length.over (a : F) : Length F → Length F
  | of x => if a ≤ 0 then (if x ≤ 0 then of 0 else inf) else of (x / a)
  | inf => inf

/-- A radius, in terms of an endpoint's walk to a stop and of its trip's cost. -/
inductive Price (F : Type) where
  | near | cost
  | times (a : F) (p : Price F)
  | over (p : Price F) (a : F)
  | add (p q : Price F) | min (p q : Price F) | max (p q : Price F)

def Price.value (near cost : Length F) : Price F → Length F
  | .near => near
  | .cost => cost
  | .times a p => a * p.value near cost
  | .over p a => (p.value near cost).over a
  | .add p q => p.value near cost + q.value near cost
  | .min p q => (p.value near cost).min (q.value near cost)
  | .max p q => (p.value near cost).max (q.value near cost)

/-- The price of an endpoint. No radius meets a price that is missing. -/
def endPrice : Option (Price F) → (near cost : Length F) → Length F
  | some p, near, cost => p.value near cost
  | none, _, _ => inf

/-- The price of a trip, which depends on its cost alone. -/
def tripPrice (p : Option (Price F)) (cost : Length F) : Length F := endPrice p cost cost

/-- The choices that the paper's text leaves open. -/
structure Reading where
  /-- A pair T is priced at c(Y ∪ T), as in the pseudocode, or else at c(T), as in the prose. -/
  joint : Bool
  /-- At one radius, a loop is not gone back to before the later loops are through, as printed.
  Otherwise, every move is followed by a new look at the first loop. -/
  printed : Bool

/-- A missing price is a move that never happens. -/
structure Rule (F : Type) where
  reading : Reading
  /-- A trip leaves unpaid. -/
  tripLeaves : Option (Price F) := none
  /-- A trip that so leaves only stops paying for pairs, and its endpoints stay active. -/
  withdraws : Bool := false
  /-- An endpoint leaves unpaid. -/
  endLeaves : Option (Price F) := none
  /-- A trip pays for a pair. -/
  pair : Option (Price F) := none
  /-- An endpoint pays for one stop. -/
  stop : Option (Price F) := none

/-- Algorithm 1, Greedy Capture. -/
def Rule.gc : Rule F where
  reading := { joint := true, printed := false }
  endLeaves := some .near -- line 6
  stop := some .near -- line 8

/-- Algorithm 2, the Expanding Cost Algorithm. -/
def Rule.eca (reading : Reading) : Rule F where
  reading
  tripLeaves := some .cost -- line 4
  pair := some .cost -- line 6

/-- Algorithm 3, λ-Hybrid. Its distance radius is λ·r. -/
def Rule.hybrid (reading : Reading) (lam : F) : Rule F where
  reading
  tripLeaves := some .cost -- line 5
  endLeaves := some (.over .near lam) -- line 5
  pair := some .cost -- line 7
  stop := some (.over .near lam) -- line 10

/-- The repaired Hybrid. Its trips only withdraw, and an endpoint also pays early for a stop: if it
is within r/(3/2+λ) of it, and its trip would cost at most 3r/2. -/
def Rule.repaired (reading : Reading) (lam : F) : Rule F :=
  { Rule.hybrid reading lam with
    withdraws := true
    stop :=
      some (.min (.over .near lam) (.max (.times (3 / 2 + lam) .near) (.over .cost (3 / 2)))) }

/-- What one turn of a loop does. `S` and `E` are those who leave. -/
inductive Move (P N : Type) where
  | retireTrips (S : List N)
  | retireEnds (E : List (Endpoint N))
  | openPair (u v : P) (S : List N)
  | openStop (c : P) (E : List (Endpoint N))

/-- The defaults are the state at the start. -/
structure State (F P N : Type) [OrderedField F] where
  Y : List P := []
  /-- The endpoints that have left. -/
  gone : List (Endpoint N) := []
  /-- The trips that have withdrawn, and may no longer pay for a pair. -/
  withdrawn : List N := []
  radius : F := 0
  /-- The loop of the latest move. -/
  loop : Nat := 0

/-- The loops in their printed order. The two kinds of retirement share one, in any order. -/
def Move.loop : Move P N → Nat
  | retireTrips _ | retireEnds _ => 0
  | openPair .. => 1
  | openStop .. => 2

def ends (S : List N) : List (Endpoint N) := S.flatMap fun i => [(i, false), (i, true)]

variable (I : Instance F P N) (A : Rule F) (s : State F P N)

def ActiveEnd (e : Endpoint N) : Prop := e.1 ∈ I.trips ∧ e ∉ s.gone

def ActiveTrip (i : N) : Prop :=
  ActiveEnd I s (i, false) ∧ ActiveEnd I s (i, true) ∧ i ∉ s.withdrawn

/-- The endpoint `e` would leave unpaid at the radius r. -/
def Leaves (r : F) (e : Endpoint N) : Prop :=
  endPrice A.endLeaves (I.dist e s.Y) (I.cost e.1 s.Y) ≤ of r

/-- The endpoint `e` counts towards opening `c` at the radius r. One that would leave counts towards
any stop, as in Algorithm 3's d(e, Y ∪ {c}). Unless the loops are as printed, it has left before. -/
def Reaches (r : F) (c : P) (e : Endpoint N) : Prop :=
  A.stop.isSome ∧
    (endPrice A.stop (I.dist e [c]) (I.cost e.1 (c :: s.Y)) ≤ of r ∨ Leaves I A s r e)

/-- The condition of a move's loop at the radius r. -/
def Due (r : F) : Move P N → Prop
  | .retireTrips S =>
    A.tripLeaves.isSome ∧ S ≠ [] ∧
      ∀ i ∈ S, ActiveTrip I s i ∧ tripPrice A.tripLeaves (I.cost i s.Y) ≤ of r
  | .retireEnds E => A.endLeaves.isSome ∧ E ≠ [] ∧ ∀ e ∈ E, ActiveEnd I s e ∧ Leaves I A s r e
  | .openPair u v S =>
    A.pair.isSome ∧ u ∈ I.stops ∧ v ∈ I.stops ∧ u ≠ v ∧ ¬(u ∈ s.Y ∧ v ∈ s.Y) ∧ I.Group S I.quota ∧
      ∀ i ∈ S, ActiveTrip I s i ∧
        tripPrice A.pair (I.cost i (u :: v :: if A.reading.joint then s.Y else [])) ≤ of r
  -- Whoever is in GC's ball but not in `E` retires next, at the same radius.
  | .openStop c E =>
    c ∈ I.stops ∧ c ∉ s.Y ∧ I.Crowd E ∧ ∀ e ∈ E, ActiveEnd I s e ∧ Reaches I A s r c e

/-- The state after a move. `Y` may list a stop twice, and is within the budget even so. -/
def after (r : F) (m : Move P N) : State F P N :=
  let s := { s with radius := r, loop := m.loop }
  match m, A.withdraws with
  | .retireTrips S, true => { s with withdrawn := S ++ s.withdrawn }
  | .retireTrips S, false => { s with gone := ends S ++ s.gone }
  | .retireEnds E, _ => { s with gone := E ++ s.gone }
  | .openPair u v S, _ => { s with Y := u :: v :: s.Y, gone := ends S ++ s.gone }
  | .openStop c E, _ => { s with Y := c :: s.Y, gone := E ++ s.gone }

/-- Of the moves at one radius, a lower turn goes first. -/
def turn (r : F) (m : Move P N) : Nat :=
  if A.reading.printed ∧ r ≤ s.radius ∧ m.loop < s.loop then m.loop + 3 else m.loop

/-- A move is due at a radius not below the present one, and no other such move comes sooner. -/
def Next (r : F) (m : Move P N) : Prop :=
  s.radius ≤ r ∧ Due I A s r m ∧
    ∀ r' m', s.radius ≤ r' → Due I A s r' m' → r < r' ∨ r = r' ∧ turn A s r m ≤ turn A s r' m'

/-- No move will ever be due. -/
def Ended : Prop := ∀ r m, s.radius ≤ r → ¬Due I A s r m

/-- `Run I A s moves Y`: from `s`, these moves at their radii are a whole run, which returns Y. -/
inductive Run (I : Instance F P N) (A : Rule F) :
    State F P N → List (F × Move P N) → List P → Prop where
  | stop {s : State F P N} : Ended I A s → Run I A s [] s.Y
  | step {s : State F P N} {r m rest Y} :
    Next I A s r m → Run I A (after A s r m) rest Y → Run I A s ((r, m) :: rest) Y

/-- Some whole run from the start returns Y. -/
def Outcome (Y : List P) : Prop := ∃ moves, Run I A {} moves Y

end Trsp
