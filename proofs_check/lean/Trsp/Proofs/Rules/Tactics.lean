import Lean.Elab.Tactic.Basic
import Lean.Meta.Tactic.Clear
import Trsp.Proofs.Rules.Facts
/-!
# The two steps of a generated proof

`fact` restates a fact about one given rule in plain inequalities, and `linear` closes a leaf of the
case tree. Both look only at what they are handed, so a step is as quick in a large proof as in a
small one. Neither cares how an inequality is arranged.
-/
namespace Trsp.Rules
open Lean Elab Tactic

theorem given {p q : Prop} (h : p) (follows : p → q) : q := follows h

/-- The product of two inequalities, for a bound that is not rational. -/
theorem scaled {F : Type} [OrderedField F] {a b x y : F} (h : a ≤ b) (h' : x ≤ y) :
    0 ≤ (b - a) * (y - x) :=
  Grind.OrderedRing.mul_nonneg (by grind only) (by grind only)

/-- Drops all that the goal does not mention. -/
elab "forget_context" : tactic => liftMetaTactic1 fun goal => do
  goal.tryClearMany (← getLCtx).getFVarIds

/-- Proves the goal from the listed inequalities. Products of variables count as new variables. -/
syntax "linear" "[" term,* "]" : tactic

macro_rules
  | `(tactic| linear []) => `(tactic| (forget_context; grind only))
  | `(tactic| linear [$h]) => `(tactic| (refine given $h ?_; linear []))
  | `(tactic| linear [$h, $rest,*]) => `(tactic| (refine given $h ?_; linear [$rest,*]))

/-- Proves the goal from one field of the facts about a rule, which has to be an `abbrev`. -/
macro "fact " h:term : tactic => `(tactic| (
  refine given $h ?_
  forget_context
  simp only [Gains, After, Left, PaidPair, Met, Price.eval, Offer.lead, Setting.cost, Setting.rideOf,
    Member.walk, View.near, View.Nonneg, Bool.forall_bool, Bool.not_false, Bool.not_true, cond_true,
    cond_false, Option.mem_def, Option.some.injEq, forall_eq', reduceCtorEq, ne_eq, not_false_eq_true,
    not_true_eq_false, false_implies, true_implies, implies_true, and_true, true_and, false_and,
    or_false, false_or, imp_self]
  all_goals grind (splits := 1000) only))

end Trsp.Rules
