import Trsp.Statements
import Trsp.Lemmas.Rationals
import Trsp.Proofs.Runs.Radii
/-!
# A counterexample in one ordered field is one in every larger field

The kernel can compute with rational numbers, and every ordered field contains them. An embedding
keeps an instance valid, a run whole, and a violation unfair. The larger field has more radii, but
a move first becomes due at a radius of the smaller one.
-/
namespace Trsp.Unfair
open Lean.Grind Std Length Runs

structure Embedding (K F : Type) [OrderedField K] [OrderedField F] where
  cast : K → F
  cast_add : ∀ x y, cast (x + y) = cast x + cast y
  cast_mul : ∀ x y, cast (x * y) = cast x * cast y
  cast_inv : ∀ x, cast x⁻¹ = (cast x)⁻¹
  cast_nat : ∀ n : Nat, cast n = n
  cast_le : ∀ x y, cast x ≤ cast y ↔ x ≤ y

variable {K F P N : Type} [OrderedField K] [OrderedField F]

open Field.NormNum in
attribute [local instance] Ring.intCast in
def rationals (F : Type) [OrderedField F] : Embedding Rat F where
  cast := ofRat
  cast_add := ofRat_add
  cast_mul := ofRat_mul
  cast_inv := ofRat_inv
  cast_nat n := (natCast_eq n).symm
  cast_le x y := by
    have sign (q : Rat) : (0 : F) ≤ ofRat q ↔ 0 ≤ q := by
      have den := Field.IsOrdered.le_mul_inv_iff_mul_le (0 : F) q.num
        (OrderedRing.pos_natCast_of_pos _ q.den_pos)
      rw [ofRat, Field.div_eq_mul_inv, den, Semiring.zero_mul, ← Rat.num_nonneg]
      have := OrderedRing.neg_intCast_of_neg (R := F) q.num
      exact ⟨by grind, OrderedRing.nonneg_intCast_of_nonneg _⟩
    have := sign (y - x)
    rwa [ofRat_sub, OrderedAdd.sub_nonneg_iff, ← Rat.le_iff_sub_nonneg] at this

namespace Embedding
variable (φ : Embedding K F)

def length : Length K → Length F
  | of x => of (φ.cast x)
  | inf => inf

def inst (I : Instance K P N) : Instance F P N :=
  { I with
    riders := fun i => φ.cast (I.riders i)
    walk := fun p q => φ.length (I.walk p q)
    ride := fun p q => φ.length (I.ride p q) }

def price : Price K → Price F
  | .near => .near
  | .cost => .cost
  | .times a p => .times (φ.cast a) (price p)
  | .over p a => .over (price p) (φ.cast a)
  | .add p q => .add (price p) (price q)
  | .min p q => .min (price p) (price q)
  | .max p q => .max (price p) (price q)

def rule (A : Rule K) : Rule F :=
  { A with
    tripLeaves := A.tripLeaves.map φ.price, endLeaves := A.endLeaves.map φ.price
    pair := A.pair.map φ.price, stop := A.stop.map φ.price }

def state (s : State K P N) : State F P N := { s with radius := φ.cast s.radius }

def fairness : Fairness K → Fairness F
  | .jr => .jr
  | .core α => .core (φ.cast α)
  | .pf => .pf
  | .doubleJr => .doubleJr

section Numbers
variable {x y : K} {a b : Length K}

theorem cast_ofNat (n : Nat) : φ.cast (OfNat.ofNat n) = OfNat.ofNat n := by
  rw [Semiring.ofNat_eq_natCast, Semiring.ofNat_eq_natCast, cast_nat]

theorem cast_div : φ.cast (x / y) = φ.cast x / φ.cast y := by
  simp only [Field.div_eq_mul_inv, cast_mul, cast_inv]

theorem cast_lt : φ.cast x < φ.cast y ↔ x < y := by have := φ.cast_le y x; grind

theorem length_le : φ.length a ≤ φ.length b ↔ a ≤ b := by
  cases a <;> cases b <;> simp [length, cast_le]

theorem length_le_of : φ.length a ≤ of (φ.cast x) ↔ a ≤ of x := φ.length_le (b := of x)

theorem length_add : φ.length (a + b) = φ.length a + φ.length b := by
  cases a <;> cases b <;> simp [length, cast_add]

theorem length_mul : φ.length (x * a) = φ.cast x * φ.length a := by
  cases a <;> simp [length, cast_mul]

theorem length_min : φ.length (a.min b) = (φ.length a).min (φ.length b) := by
  cases a <;> cases b <;> simp [length, Length.min, cast_le, apply_ite φ.cast]

theorem length_least {l : List (Length K)} : φ.length (least l) = least (l.map φ.length) := by
  induction l with
  | nil => rfl
  | cons a l ih => simp [length_min, ih]

theorem length_zero : φ.length (of 0) = of 0 := congrArg of (φ.cast_ofNat 0)

theorem length_max : φ.length (a.max b) = (φ.length a).max (φ.length b) := by
  cases a <;> cases b <;> simp [length, Length.max, cast_le, apply_ite φ.cast]

theorem length_over : φ.length (a.over x) = (φ.length a).over (φ.cast x) := by
  have sign y : φ.cast y ≤ 0 ↔ y ≤ 0 := φ.cast_ofNat 0 ▸ φ.cast_le y 0
  cases a with
  | inf => rfl
  | of y =>
    by_cases hx : x ≤ 0 <;> by_cases hy : y ≤ 0 <;>
      simp [Length.over, length, sign, hx, hy, cast_div, φ.cast_ofNat 0]

theorem price_value {p : Price K} :
    (φ.price p).value (φ.length a) (φ.length b) = φ.length (p.value a b) := by
  induction p <;>
    simp only [price, Price.value, length_mul, length_over, length_add, length_min, length_max, *]

theorem price_endPrice {p : Option (Price K)} :
    endPrice (p.map φ.price) (φ.length a) (φ.length b) = φ.length (endPrice p a b) := by
  cases p with
  | none => rfl
  | some => exact φ.price_value

end Numbers

section Instances
variable {I : Instance K P N} {Y : List P} {S : List N}

theorem inst_trips : (φ.inst I).trips = I.trips := rfl
theorem inst_stops : (φ.inst I).stops = I.stops := rfl

theorem inst_dist {e} : (φ.inst I).dist e Y = φ.length (I.dist e Y) := by
  simp only [Instance.dist, length_least, List.map_map]; rfl

theorem inst_cost {i} : (φ.inst I).cost i Y = φ.length (I.cost i Y) := by
  simp only [Instance.cost, length_min, length_least, List.map_flatMap, List.map_map,
    Function.comp_def, length_add, inst]

theorem inst_weight : (φ.inst I).weight S = φ.cast (I.weight S) := by
  induction S with
  | nil => exact (φ.cast_ofNat 0).symm
  | cons i S ih => exact (congrArg (_ + ·) ih).trans (φ.cast_add ..).symm

theorem inst_quota : (φ.inst I).quota = φ.cast I.quota := by
  simp only [Instance.quota, inst_weight, cast_div, cast_mul, φ.cast_ofNat 2, cast_nat]; rfl

theorem inst_group {w} : (φ.inst I).Group S (φ.cast w) ↔ I.Group S w := by
  simp only [Instance.Group, inst_weight, cast_le, inst_trips]

theorem inst_crowd {E} : (φ.inst I).Crowd E ↔ I.Crowd E := by
  simp only [Instance.Crowd, inst_weight, inst_quota, cast_le, inst_trips]

theorem isDistance {d : P → P → Length K} (h : IsDistance d) :
    IsDistance fun p q => φ.length (d p q) where
  self p := by rw [h.self, length_zero]
  nonneg p q := φ.length_zero ▸ φ.length_le.2 (h.nonneg p q)
  triangle p q s := φ.length_add ▸ φ.length_le.2 (h.triangle p q s)

theorem valid (h : I.Valid) : (φ.inst I).Valid where
  some_trip := h.some_trip
  trips_differ := h.trips_differ
  riders_pos i hi := φ.cast_ofNat 0 ▸ φ.cast_lt.2 (h.riders_pos i hi)
  k_pos := h.k_pos
  walk := φ.isDistance h.walk
  walk_symm p q := congrArg φ.length (h.walk_symm p q)
  ride := φ.isDistance h.ride

theorem has : {rides : Rides} → I.Has rides → (φ.inst I).Has rides
  | .any, _ => trivial
  | .symmetric, h => fun u hu v hv => congrArg φ.length (h u hu v hv)
  | .free, h => fun u hu v hv => (congrArg φ.length (h u hu v hv)).trans φ.length_zero

theorem satisfies {notion : Fairness K} {β : K} :
    (φ.inst I).Satisfies (φ.fairness notion) (φ.cast β) Y ↔ I.Satisfies notion β Y := by
  have k : ((φ.inst I).k : F) = φ.cast I.k := (φ.cast_nat _).symm
  cases notion <;>
    simp only [fairness, Instance.Satisfies, Instance.JR, Instance.Core, Instance.PF, inst_quota,
      Instance.DoubleJR, ← φ.cast_ofNat 2, inst_weight, k, ← φ.cast_nat (List.length _), ← cast_mul,
      ← cast_div, inst_group, inst_crowd, inst_cost, inst_dist, ← length_mul, length_le, inst_stops,
      inst_trips]

end Instances

section Runs
variable {I : Instance K P N} {A : Rule K} {s : State K P N} {r : K} {m : Move P N}

theorem due : Due (φ.inst I) (φ.rule A) (φ.state s) (φ.cast r) m ↔ Due I A s r m := by
  cases m <;> simp only [Due, Reaches, Leaves, tripPrice, rule, Option.isSome_map, inst_cost,
    inst_dist, price_endPrice, inst_quota, inst_group, inst_crowd, length_le_of] <;> rfl

theorem radii_eq : radii (φ.inst I) (φ.rule A) (φ.state s) = (radii I A s).map φ.cast := by
  have finite d : finite (φ.length d) = (finite d).map φ.cast := by cases d <;> rfl
  have prices : prices (φ.inst I) (φ.rule A) s.Y = (prices I A s.Y).map φ.length := by
    simp only [prices, tripPrice, rule, inst_cost, inst_dist, price_endPrice, inst_trips,
      inst_stops, List.map_append, List.map_flatMap, List.map_cons, List.map_map]
    rfl
  simp only [radii, state, prices, List.map_cons, List.flatMap_map, finite, List.map_flatMap]

theorem due_below {r : F} (hr : φ.cast s.radius ≤ r)
    (h : Due (φ.inst I) (φ.rule A) (φ.state s) r m) :
    ∃ q, s.radius ≤ q ∧ φ.cast q ≤ r ∧ Due I A s q m := by
  obtain ⟨_, listed, later, le, due⟩ := due_at_radii hr h
  obtain ⟨q, -, rfl⟩ := List.mem_map.1 (φ.radii_eq ▸ listed)
  exact ⟨q, (φ.cast_le ..).1 later, le, φ.due.1 due⟩

theorem next (h : Next I A s r m) :
    Next (φ.inst I) (φ.rule A) (φ.state s) (φ.cast r) m := by
  refine ⟨(φ.cast_le ..).2 h.1, φ.due.2 h.2.1, fun r' m' later due => ?_⟩
  have ⟨q, later, le, due⟩ := φ.due_below later due
  have turn (m : Move P N) : turn (φ.rule A) (φ.state s) (φ.cast r) m = turn A s r m := by
    simp only [turn, state, cast_le]; rfl
  obtain lt | ⟨rfl, first⟩ := h.2.2 q m' later due
  · exact .inl (by have := φ.cast_lt.2 lt; grind)
  · by_cases same : φ.cast r = r'
    · exact .inr ⟨same, by rwa [← same, turn, turn]⟩
    · exact .inl (by grind)

theorem run {moves Y} (h : Run I A s moves Y) :
    Run (φ.inst I) (φ.rule A) (φ.state s) (moves.map fun (r, m) => (φ.cast r, m)) Y := by
  induction h with
  | @stop s ended =>
    refine .stop (s := φ.state s) fun r m later due => ?_
    have ⟨q, later, _, due⟩ := φ.due_below later due
    exact ended q m later due
  | @step s r m _ _ next _ ih =>
    have : after (φ.rule A) (φ.state s) (φ.cast r) m = φ.state (after A s r m) := by
      obtain ⟨_, _, _ | _⟩ := A <;> cases m <;> rfl
    exact .step (φ.next next) (this ▸ ih)

theorem outcome {Y} : Outcome I A Y → Outcome (φ.inst I) (φ.rule A) Y
  | ⟨_, h⟩ => ⟨_, by simpa only [state, φ.cast_ofNat 0] using φ.run h⟩

end Runs

/-- A guarantee in the larger field is one in the smaller. -/
theorem guarantees {A : Rule K} {rides notion} {bound : F → Prop}
    (h : Guarantees (φ.rule A) rides (φ.fairness notion) bound) :
    Guarantees A rides notion fun β => bound (φ.cast β) :=
  fun P N I valid has Y outcome _ within => φ.satisfies.1 <|
    h P N (φ.inst I) (φ.valid valid) (φ.has has) Y (φ.outcome outcome) _ within

end Embedding
end Trsp.Unfair
