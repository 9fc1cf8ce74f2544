import Trsp.Algorithms
/-!
# What holds when an offer falls due

A group that objects to an outcome wants two stops, at its side 0 and its side 1. It could have paid
for three *offers*: the pair, and each stop. For each offer there is a radius at which even the
*dearest* member would pay, and by then some member, the *leaver*, has left, or the pair is open.

These are the inequalities that follow. They are between finitely many numbers, and linear once β is
fixed. If they contradict each other, the rule has the ratio β on instances of every size.
-/
namespace Trsp
variable {F : Type} [OrderedField F]

/-- Every multiple and every divisor is positive. -/
def Price.Positive : Price F → Prop
  | .near | .cost => True
  | .times a p | .over p a => 0 < a ∧ p.Positive
  | .add p q | .min p q | .max p q => p.Positive ∧ q.Positive

/-- The value of a positive price at finite lengths. -/
def Price.eval (near cost : F) : Price F → F
  | .near => near
  | .cost => cost
  | .times a p => a * p.eval near cost
  | .over p a => p.eval near cost / a
  | .add p q => p.eval near cost + q.eval near cost
  | .min p q => if p.eval near cost ≤ q.eval near cost then p.eval near cost else q.eval near cost
  | .max p q => if p.eval near cost ≤ q.eval near cost then q.eval near cost else p.eval near cost

/-- A positive price with its sums multiplied out. With `least`, it is the least over the lists of
each list's greatest entry. Otherwise it is the greatest over the lists of each one's least. -/
def Price.spread (least : Bool) (near cost : F) : Price F → List (List F)
  | .near => [[near]]
  | .cost => [[cost]]
  | .times a p => (p.spread least near cost).map (·.map (a * ·))
  | .over p a => (p.spread least near cost).map (·.map (· / a))
  | .add p q => (p.spread least near cost).flatMap fun l => (q.spread least near cost).map fun l' =>
    l.flatMap fun x => l'.map (x + ·)
  | .min p q => join least (p.spread least near cost) (q.spread least near cost)
  | .max p q => join (!least) (p.spread least near cost) (q.spread least near cost)
where join (outer : Bool) (ls ls' : List (List F)) : List (List F) :=
  bif outer then ls ++ ls' else ls.flatMap fun l => ls'.map (l ++ ·)

namespace Rules

/-- The rule has this price, and it is at most τ. -/
def Met (τ near cost : F) : Option (Price F) → Prop
  | some p => ∃ l ∈ p.spread true near cost, ∀ x ∈ l, x ≤ τ
  | none => False

/-- The price is at least τ. -/
def Dear (τ near cost : F) (p : Price F) : Prop := ∃ l ∈ p.spread false near cost, ∀ x ∈ l, τ ≤ x

/-- At equal costs, a trip leaves no later than it pays for a pair. -/
def Sooner : (tripLeaves pair : Option (Price F)) → Prop
  | some p, some q => p.eval 1 1 ≤ q.eval 1 1
  | _, _ => False

/-- The ways in which an end has left by τ. It is `near` an open stop, and its other end `far`.
If a walker would have left first, then a trip that has paid for a pair rides. -/
def Left (A : Rule F) (τ near far cost : F) : Prop :=
  Met τ cost cost A.pair ∧ (Sooner A.tripLeaves A.pair → Met τ (near + far) (near + far) A.pair) ∨
    A.withdraws = false ∧ Met τ cost cost A.tripLeaves ∨
    Met τ near cost A.stop ∨ Met τ near cost A.endLeaves

/-- A member's walks to the two wanted stops, and its ride between them. -/
structure Member (F : Type) where
  (a0 a1 ride : F)

/-- With some stops open: how far from them the two ends of a trip are, and what it costs. -/
structure View (F : Type) where
  (n0 n1 cost : F)

def Member.walk (m : Member F) (side : Bool) : F := bif side then m.a1 else m.a0
def View.near (v : View F) (side : Bool) : F := bif side then v.n1 else v.n0
def View.Nonneg (v : View F) : Prop := 0 ≤ v.n0 ∧ 0 ≤ v.n1 ∧ 0 ≤ v.cost

/-- What is assumed of the rides, the ratio that the group beats, and the ride that it wants. -/
structure Setting (F : Type) where
  rides : Rides
  /-- Riding costs at most this share of walking. -/
  share : Option F
  β : F
  ride : F

/-- Unless rides may be one-way, all members have the same. -/
def Setting.rideOf (X : Setting F) (m : Member F) : F :=
  match X.rides with
  | .any => m.ride
  | .symmetric => X.ride
  | .free => 0

def Setting.cost (X : Setting F) (m : Member F) : F := m.a0 + m.a1 + X.rideOf m

/-- An offer at its radius. A *hub* is a trip from the one wanted stop to the other. -/
structure Offer (F : Type) where
  radius : F
  (dearest leaver : Member F)
  /-- The leaver's view and the hub's, at the radius. -/
  (left hub : View F)
  /-- For a stop: the dearest's cost with that stop, just before the radius. -/
  x : F

variable (A : Rule F) (X : Setting F) (final : View F)

/-- A member gains more than β, though it could walk to the hub's route or to its nearest stops.
`final` is the hub's view when the run is over. -/
def Gains (m : Member F) : Prop :=
  (0 ≤ m.a0 ∧ 0 ≤ m.a1 ∧ 0 ≤ X.rideOf m) ∧
    (X.rides ≠ .any → X.β * X.cost m < m.a0 + m.a1 + final.cost) ∧
    ∀ s ∈ X.share, X.β * X.cost m < X.cost m + (1 + s) * (final.n0 + final.n1)

/-- What the leaver pays to get to a wanted stop, by the open stop nearest to itself or to that. -/
def Offer.lead (o : Offer F) (s : F) (own side : Bool) : F :=
  bif own then (1 + s) * o.left.near side + s * o.leaver.walk side
  else o.leaver.walk side + (1 + s) * final.near side

structure OfferFacts (o : Offer F) : Prop where
  dearest : Gains X final o.dearest
  leaver : Gains X final o.leaver
  nonneg : 0 ≤ o.radius ∧ 0 ≤ o.x ∧ o.left.Nonneg ∧ o.hub.Nonneg
  /-- Stops stay open, and the hub can walk to the leaver's. -/
  near : ∀ side, final.near side ≤ o.hub.near side ∧
    o.hub.near side ≤ o.leaver.walk side + o.left.near side
  cost : X.rides ≠ .any →
    final.cost ≤ o.hub.cost ∧ o.hub.cost ≤ o.leaver.a0 + o.leaver.a1 + o.left.cost
  gain : X.β * X.cost o.leaver < o.left.cost
  leads : ∀ s ∈ X.share, ∀ own own', X.β * X.cost o.leaver <
    o.lead final s own false + o.lead final s own' true + X.rideOf o.leaver

structure PairFacts (p : Price F) (o : Offer F) : Prop extends OfferFacts X final o where
  price : Dear o.radius (X.cost o.dearest) (X.cost o.dearest) p
  ways : o.hub.n0 ≤ 0 ∧ o.hub.n1 ≤ 0 ∧ (X.rides ≠ .any → o.hub.cost ≤ X.rideOf o.leaver) ∨
    Met o.radius o.left.cost o.left.cost A.tripLeaves ∨
    Left A o.radius o.left.n0 o.left.n1 o.left.cost ∨
    Left A o.radius o.left.n1 o.left.n0 o.left.cost

/-- The stops that were open for an earlier offer lower the dearest's cost with this one. -/
def After (side : Bool) (o earlier : Offer F) : Prop :=
  earlier.radius < o.radius →
    (X.rides ≠ .any → o.x ≤ o.dearest.a0 + o.dearest.a1 + earlier.hub.cost) ∧
    ∀ s ∈ X.share, o.x ≤ X.cost o.dearest + (1 + s) * earlier.hub.near !side

/-- If the stop is open, then its own price is met, so that is no further way. -/
structure StopFacts (p : Price F) (side : Bool) (o : Offer F) : Prop
    extends OfferFacts X final o where
  price : Dear o.radius (o.dearest.walk side) o.x p
  ways : Left A o.radius (o.left.near side) (o.left.near !side) o.left.cost

/-- What follows if an outcome is not β-JR. Nothing is said of an offer that the rule lacks. -/
structure JRFacts (o o0 o1 : Offer F) : Prop where
  nonneg : 0 ≤ X.ride ∧ final.Nonneg
  pair : ∀ p ∈ A.pair, PairFacts A X final p o
  stop0 : ∀ p ∈ A.stop, StopFacts A X final p false o0
  stop1 : ∀ p ∈ A.stop, StopFacts A X final p true o1
  after : A.stop.isSome →
    After X false o0 o ∧ After X false o0 o1 ∧ After X true o1 o ∧ After X true o1 o0

/-- What follows if an outcome is not β-PF. The dearest end walks `d` to the wanted stop, and the
leaver `j`. That stop is `g` from an open one at the radius τ, and `h` when the run is over. -/
structure PFFacts (β h τ d j : F) (left : View F) (g x : F) : Prop where
  nonneg : 0 ≤ h ∧ 0 ≤ τ ∧ 0 ≤ d ∧ 0 ≤ j ∧ left.Nonneg ∧ 0 ≤ g ∧ 0 ≤ x
  gains : β * d < d + h ∧ β * j < j + h ∧ β * j < left.n0
  near : h ≤ g ∧ g ≤ j + left.n0
  price : ∀ p ∈ A.stop, Dear τ d x p
  ways : Left A τ left.n0 left.n1 left.cost

/-- The facts on JR contradict each other at β. -/
def NoGroup (rides : Rides) (share : Option F) (β : F) : Prop :=
  ∀ ride final o o0 o1, ¬JRFacts A ⟨rides, share, β, ride⟩ final o o0 o1

/-- The facts on PF contradict each other at β. -/
def NoCrowd (β : F) : Prop := ∀ h τ d j left g x, ¬PFFacts A β h τ d j left g x

end Rules
end Trsp
