import Trsp.Model
/-!
# The order on lengths, and when a cost or a distance is within a bound

`Length F` is a linear order, so core's `Std.le_refl`, `Std.le_trans` and `Std.le_total` apply.
-/
namespace Trsp
open Lean.Grind Std
variable {F : Type} [OrderedField F]

namespace Length
variable {a b c d : Length F} {x y r : F}

@[simp] theorem of_le_of : of x ≤ of y ↔ x ≤ y := Iff.rfl
@[simp] theorem le_inf : a ≤ inf := by cases a <;> exact trivial
@[simp] theorem not_inf_le_of : ¬inf ≤ of x := id
@[simp] theorem of_add_of : of x + of y = of (x + y) := rfl
@[simp] theorem inf_add : inf + a = inf := rfl
@[simp] theorem add_inf : a + inf = inf := by cases a <;> rfl
@[simp] theorem mul_of : x * of y = of (x * y) := rfl
@[simp] theorem mul_inf : x * (inf : Length F) = inf := rfl
@[simp] theorem least_nil : least ([] : List (Length F)) = inf := rfl
@[simp] theorem least_cons {l : List (Length F)} : least (a :: l) = a.min (least l) := rfl

instance : IsLinearOrder (Length F) where
  le_refl a := by cases a <;> simp
  le_trans a b c := by cases a <;> cases b <;> cases c <;> simp <;> grind
  le_antisymm a b := by cases a <;> cases b <;> simp <;> grind
  le_total a b := by cases a <;> cases b <;> simp <;> grind

instance decidableLE : DecidableLE (Length F)
  | of x, of y => inferInstanceAs (Decidable (x ≤ y))
  | inf, of _ => isFalse not_inf_le_of
  | _, inf => isTrue le_inf

instance decidableEq : DecidableEq (Length F) := fun a b =>
  decidable_of_iff (a ≤ b ∧ b ≤ a) ⟨fun h => le_antisymm h.1 h.2, fun h => by simp [h]⟩

theorem le_of_iff : a ≤ of r ↔ ∃ x, a = of x ∧ x ≤ r := by cases a <;> simp

theorem le_of_mono (h : a ≤ of x) (hxy : x ≤ y) : a ≤ of y := le_trans h (of_le_of.2 hxy)

/-- To compare two lengths, it is enough to compare their finite bounds. -/
theorem le_of_bounds (h : ∀ r, b ≤ of r → a ≤ of r) : a ≤ b := by
  cases b with
  | of r => exact h r (le_refl _)
  | inf => exact le_inf

protected theorem add_comm (a b : Length F) : a + b = b + a := by
  cases a <;> cases b <;> simp <;> grind

protected theorem add_assoc (a b c : Length F) : a + b + c = a + (b + c) := by
  cases a <;> cases b <;> cases c <;> simp <;> grind

@[simp] protected theorem add_zero : a + of (0 : F) = a := by cases a <;> simp <;> grind
@[simp] protected theorem zero_add : of (0 : F) + a = a := by cases a <;> simp <;> grind

protected theorem add_le_add (h : a ≤ b) (h' : c ≤ d) : a + c ≤ b + d := by
  cases a <;> cases b <;> cases c <;> cases d <;> simp_all <;> grind

theorem add_le_of_iff : a + b ≤ of r ↔ ∃ x y, a = of x ∧ b = of y ∧ x + y ≤ r := by
  cases a <;> cases b <;> simp

theorem mul_le_mul (hx : 0 ≤ x) (h : a ≤ b) : x * a ≤ x * b := by
  cases a <;> cases b <;> simp_all
  exact OrderedRing.mul_le_mul_of_nonneg_left h hx

@[simp] theorem min_inf : a.min inf = a := by cases a <;> rfl

theorem min_eq_or (a b : Length F) : a.min b = a ∨ a.min b = b := by
  cases a <;> cases b <;> simp [min] <;> grind

protected theorem min_le_iff : a.min b ≤ c ↔ a ≤ c ∨ b ≤ c := by
  cases a <;> cases b <;> cases c <;> simp [min] <;> grind

protected theorem le_min_iff : c ≤ a.min b ↔ c ≤ a ∧ c ≤ b := by
  cases a <;> cases b <;> cases c <;> simp [min] <;> grind

theorem le_least_iff {l : List (Length F)} : c ≤ least l ↔ ∀ a ∈ l, c ≤ a := by
  induction l <;> simp [Length.le_min_iff, *]

theorem least_le {l : List (Length F)} (h : a ∈ l) : least l ≤ a :=
  le_least_iff.1 (le_refl _) a h

theorem least_le_of_iff {l : List (Length F)} : least l ≤ of r ↔ ∃ a ∈ l, a ≤ of r := by
  induction l <;> simp [Length.min_le_iff, *]

end Length
open Length

theorem IsDistance.trans {P : Type} {d : P → P → Length F} (hd : IsDistance d) {p q s : P} {x y : F}
    (h : d p q ≤ of x) (h' : d q s ≤ of y) : d p s ≤ of (x + y) :=
  le_trans (hd.triangle p q s) (Length.add_le_add h h')

theorem IsDistance.bound_nonneg {P : Type} {d : P → P → Length F} (hd : IsDistance d) {p q : P}
    {x : F} (h : d p q ≤ of x) : 0 ≤ x :=
  of_le_of.1 (le_trans (hd.nonneg p q) h)

namespace Instance
variable {P N : Type} (I : Instance F P N) {Y Z : List P} {e : Endpoint N} {i : N} {r : F}

/-- The length of the way of trip `i` that rides from `u` to `v`. -/
def via (i : N) (u v : P) : Length F :=
  I.walk (I.origin i) u + I.ride u v + I.walk v (I.destination i)

@[simp] theorem dist_singleton {c : P} : I.dist e [c] = I.walk (I.place e) c := by
  simp only [dist, List.map, least_cons, least_nil, min_inf]

theorem dist_le_iff : I.dist e Y ≤ of r ↔ ∃ c ∈ Y, I.walk (I.place e) c ≤ of r := by
  simp only [dist, least_le_of_iff, List.mem_map]
  grind

theorem le_dist_iff {a : Length F} : a ≤ I.dist e Y ↔ ∀ c ∈ Y, a ≤ I.walk (I.place e) c := by
  simp [dist, le_least_iff]

theorem cost_le_iff : I.cost i Y ≤ of r ↔
    I.walk (I.origin i) (I.destination i) ≤ of r ∨ ∃ u ∈ Y, ∃ v ∈ Y, I.via i u v ≤ of r := by
  simp only [cost, Length.min_le_iff, least_le_of_iff, List.mem_flatMap, List.mem_map]
  exact or_congr_right ⟨fun ⟨_, ⟨u, hu, v, hv, e⟩, h⟩ => ⟨u, hu, v, hv, by rwa [← e] at h⟩,
    fun ⟨u, hu, v, hv, h⟩ => ⟨_, ⟨u, hu, v, hv, rfl⟩, h⟩⟩

theorem le_cost_iff {a : Length F} : a ≤ I.cost i Y ↔
    a ≤ I.walk (I.origin i) (I.destination i) ∧ ∀ u ∈ Y, ∀ v ∈ Y, a ≤ I.via i u v := by
  simp only [cost, Length.le_min_iff, le_least_iff, List.mem_flatMap, List.mem_map]
  exact and_congr_right fun _ => ⟨fun h u hu v hv => h _ ⟨u, hu, v, hv, rfl⟩,
    fun h _ ⟨u, hu, v, hv, e⟩ => e ▸ h u hu v hv⟩

theorem cost_le_walk : I.cost i Y ≤ I.walk (I.origin i) (I.destination i) :=
  (I.le_cost_iff.1 (le_refl _)).1

theorem cost_le_via {u v : P} (hu : u ∈ Y) (hv : v ∈ Y) : I.cost i Y ≤ I.via i u v :=
  (I.le_cost_iff.1 (le_refl _)).2 u hu v hv

theorem dist_le_walk {c : P} (hc : c ∈ Y) : I.dist e Y ≤ I.walk (I.place e) c :=
  I.le_dist_iff.1 (le_refl _) c hc

theorem cost_anti (h : Y ⊆ Z) : I.cost i Z ≤ I.cost i Y :=
  I.le_cost_iff.2 ⟨I.cost_le_walk, fun _ hu _ hv => I.cost_le_via (h hu) (h hv)⟩

theorem dist_anti (h : Y ⊆ Z) : I.dist e Z ≤ I.dist e Y :=
  I.le_dist_iff.2 fun _ hc => I.dist_le_walk (h hc)

variable {I}

theorem Valid.dist_nonneg (hI : I.Valid) : of 0 ≤ I.dist e Y :=
  I.le_dist_iff.2 fun _ _ => hI.walk.nonneg _ _

theorem Valid.cost_nonneg (hI : I.Valid) : of 0 ≤ I.cost i Y := by
  refine I.le_cost_iff.2 ⟨hI.walk.nonneg _ _, fun u _ v _ => le_trans ?_
    (Length.add_le_add (Length.add_le_add (hI.walk.nonneg _ u) (hI.ride.nonneg u v))
      (hI.walk.nonneg v _))⟩
  simp only [Length.add_zero, le_refl]

end Instance
end Trsp
