import Trsp.Checker.Traces
import Trsp.Proofs.Unfair.Lines
import Trsp.Proofs.Unfair.Transfer
/-!
# Theorem 4, Lemma 2 and Corollary 1 are false of the printed Hybrid

Each counterexample lies on one line, and a point is named by its position. The kernel replays its
run, which is the same under all four readings, and compares the costs of the group that objects.
-/
namespace Trsp.Unfair
open Lean.Grind Std Checker
variable {F : Type} [OrderedField F]

/-- An instance on one line, with one rider on each trip. -/
abbrev onLine (k : Nat) (stops : List Int) (trips : List (Int × Int)) :=
  onLines (F := Rat) (fun _ => ()) Int.cast k stops trips.get

/-- What a guarantee for Hybrid, in any ordered field, says of a run on a line. -/
theorem fair_on_line {reading : Reading} {lam β : Rat} {notion : Fairness Rat} {bound : F → Prop}
    (h : Guarantees (.hybrid reading ((rationals F).cast lam)) .free
      ((rationals F).fairness notion) bound)
    (within : bound ((rationals F).cast β)) {k stops trip trips} (moves Y)
    (run : ∀ joint printed,
      isRun (onLine (k + 1) stops (trip :: trips)) (.hybrid ⟨joint, printed⟩ lam) moves Y) :
    (onLine (k + 1) stops (trip :: trips)).Satisfies notion β Y :=
  (rationals F).guarantees (A := .hybrid reading lam) h _ _ _
    (onLines_valid fun _ => by decide) onLines_free Y ⟨moves, isRun_sound (run _ _)⟩ β within

theorem cast_fraction (a b : Nat) :
    (rationals F).cast (OfNat.ofNat a / OfNat.ofNat b) = OfNat.ofNat a / OfNat.ofNat b := by
  rw [← (rationals F).cast_ofNat a, ← (rationals F).cast_ofNat b]
  exact (rationals F).cast_div

/-- `hybrid-small` at λ = 1/10, with its far destination put on the line. -/
abbrev hybridSmall := onLine 3 [0, 8] [(0, 9), (-1, 8), (0, -1000)]

/-- `lone-walker`. -/
abbrev loneWalker := onLine 1 [-1] [(0, 1)]

/-- `short-spokes` at λ = 1, times 30 and rounded. The two copies mirror each other. -/
abbrev shortSpokes := onLine 11 [0, 115, 155, -115, -155]
  [(84, 0), (125, 155), (240, 0), (-84, 0), (-125, -155), (-240, 0)]

end Trsp.Unfair

namespace Trsp.Proof
open Unfair Checker

/-- Two of three trips gain 9 from the two stops, though f(1/10) < 4. -/
theorem thm4_upper (F : Type) [OrderedField F] (reading : Reading) :
    ¬Statement.thm4_upper F reading := fun claim => by
  have lam : (rationals F).cast (1 / 10) = 1 / 10 := cast_fraction 1 10
  have β : (rationals F).cast 4 = 4 := (rationals F).cast_ofNat 4
  have fair : hybridSmall.Satisfies .jr 4 [0] :=
    fair_on_line (lam := 1 / 10) (notion := .jr)
      (claim _ (by rw [lam]; grind) (by rw [lam]; grind))
      (by rw [lam, β, f, AtLeast]; grind)
      [(0, .openStop 0 [(0, false), (2, false)]), (9, .retireTrips [1]),
        (90, .retireEnds [(0, true)]), (10000, .retireEnds [(2, true)])] _ (by decide +kernel)
  exact absurd (fair [0, 1] (by decide +kernel) 0 (by decide) 8 (by decide) (by decide))
    (by decide +kernel)

/-- The only trip walks, so nothing opens, and its two endpoints are infinitely far from a stop. -/
theorem lemma2 (F : Type) [OrderedField F] (reading : Reading) :
    ¬Statement.lemma2 F reading := fun claim => by
  have lam : (rationals F).cast 1 = 1 := (rationals F).cast_ofNat 1
  have β : (rationals F).cast 3 = 3 := (rationals F).cast_ofNat 3
  have fair : loneWalker.Satisfies .pf 3 [] :=
    fair_on_line (lam := 1) (notion := .pf) (claim _ (by grind) (by grind))
      (by rw [lam, β, g, AtLeast]; grind) [(1, .retireTrips [0])] _ (by decide +kernel)
  exact absurd (fair [(0, false), (0, true)] (by decide +kernel) (-1) (by decide))
    (by decide +kernel)

/-- All six trips gain more than 5/2 from the five stops, though g(1) = 1+√2. -/
theorem cor1 (F : Type) [OrderedField F] (reading : Reading) :
    ¬Statement.cor1 F reading := fun claim => by
  have lam : (rationals F).cast 1 = 1 := (rationals F).cast_ofNat 1
  have α : (rationals F).cast 2 = 2 := (rationals F).cast_ofNat 2
  have β : (rationals F).cast (5 / 2) = 5 / 2 := cast_fraction 5 2
  have fair : shortSpokes.Satisfies (.core 2) (5 / 2) [0] :=
    fair_on_line (F := F) (lam := 1) (notion := .core 2) (reading := reading) (bound := g 1)
      (by rw [Embedding.fairness, α, lam]; exact claim _ (by grind) (by grind))
      (by rw [β, g, AtLeast]; grind)
      [(0, .openStop 0 [(0, true), (2, true), (3, true), (5, true)]), (30, .retireTrips [1, 4]),
        (84, .retireEnds [(0, false), (3, false)]), (240, .retireEnds [(2, false), (5, false)])]
      _ (by decide +kernel)
  exact absurd (fair shortSpokes.stops (by decide) (by decide) (List.Subset.refl _)
    shortSpokes.trips (by decide +kernel)) (by decide +kernel)

end Trsp.Proof
