import Trsp.Checker.Ratios
import Trsp.Checker.Tables
import Trsp.Checker.Traces
/-!
# What it means when the checkers accept

These statements hold whatever the checkers do inside, so a reader need not look there.
-/
namespace Trsp.Statement
open Checker
variable (F : Type) [OrderedField F]

/-- An accepted trace is a whole run of the rule, which returns just the claimed stops. -/
def traces_are_runs : Prop :=
  ∀ (P N : Type) [DecidableEq P] [DecidableEq N] (I : Instance F P N) A moves stops,
    acceptsTrace I A moves stops → ∃ Y, Run I A {} moves Y ∧ ∀ c, c ∈ Y ↔ c ∈ stops

/-- An accepted ratio is exact: Y is fair at β ≥ 1 just when β is at least that ratio. -/
def ratios_are_exact : Prop :=
  ∀ (P N : Type) [DecidableEq P] (I : Instance F P N), I.Valid →
    ∀ fairness Y ratio, acceptsRatio I fairness Y ratio →
      ∀ β, 1 ≤ β → (I.Satisfies fairness β Y ↔ ratio ≤ Length.of β)

/-- Accepted tables are a valid instance, and the test for null transit is right both ways. -/
def instances_are_valid : Prop :=
  ∀ t : Tables F, (acceptsTables t → t.toInstance.Valid) ∧
    (ridesAreFree t.toInstance ↔ t.toInstance.Has .free)

end Trsp.Statement
