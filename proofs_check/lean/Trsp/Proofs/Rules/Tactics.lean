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

/-- Adds n times an inequality to a strict one. A leaf with many inequalities is quick only as one
such sum, since eliminating their variables can take exponential time. -/
theorem plus {F : Type} [OrderedField F] {a b x y : F} (n : Nat) (h : x ≤ y) (sum : a < b) :
    (n : F) * x + a < (n : F) * y + b := by
  have := Grind.OrderedRing.mul_le_mul_of_nonneg_left h (Grind.OrderedRing.natCast_nonneg (a := n))
  grind only

/-- Drops all that the goal does not mention. -/
elab "forget_context" : tactic => liftMetaTactic1 fun goal => do
  goal.tryClearMany (← getLCtx).getFVarIds

/-- Leaves a goal that has the listed facts as its premises, and no other hypothesis. -/
syntax "only_from" "[" term,* "]" : tactic

macro_rules
  | `(tactic| only_from []) => `(tactic| forget_context)
  | `(tactic| only_from [$h]) => `(tactic| (refine given $h ?_; only_from []))
  | `(tactic| only_from [$h, $rest,*]) => `(tactic| (refine given $h ?_; only_from [$rest,*]))

/-- Proves the goal from the listed inequalities. Products of variables count as new variables. -/
macro "linear" "[" hs:term,* "]" : tactic => `(tactic| (only_from [$hs,*]; grind only))

/-- Proves a disjunction by one of its cases if it can, as a search of them all is exponential. -/
syntax "one_case" : tactic

macro_rules
  | `(tactic| one_case) => `(tactic| first
    | (apply Or.inl; grind -verbose only) | (apply Or.inr; one_case) | grind only)

/-- Proves the goal from some fields of the facts about a rule, which has to be an `abbrev`. -/
macro "fact" "[" hs:term,* "]" : tactic => `(tactic| (
  only_from [$hs,*]
  try simp only [Gains, After, Left, Met, Dear, Sooner, Price.eval, Price.spread, Price.spread.join,
    Offer.lead, Setting.cost, Setting.rideOf, Member.walk, View.near, View.Nonneg,
    List.map_cons, List.map_nil, List.flatMap_cons, List.flatMap_nil, List.cons_append,
    List.nil_append, List.mem_cons, List.not_mem_nil, exists_eq_or_imp, exists_eq_left,
    forall_eq_or_imp, forall_eq, forall_eq', Option.mem_def, Option.some.injEq, reduceCtorEq,
    Bool.forall_bool, Bool.not_false, Bool.not_true, cond_true, cond_false, ne_eq,
    not_false_eq_true, not_true_eq_false, false_implies, true_implies, implies_true, and_true,
    true_and, false_and, or_false, false_or]
  try simp only [or_imp, and_imp]
  repeat' with_reducible first | intro _ | apply And.intro
  all_goals one_case))

end Trsp.Rules
