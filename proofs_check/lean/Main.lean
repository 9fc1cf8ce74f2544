import Trsp.Checker.Statements
import Trsp.Lemmas.Rationals
/-!
# The checkers as a program

Nothing is proved about this file. Each line of input is an instance and a list of questions, in
words with spaces between them. `[ x ]` is a list of any number of `x`, and numbers are `3` or `3/2`.

    line       k [ origin destination riders ] [ [ walk ] ] [ [ ride ] ] [ question ]
    question   free  |  trace algorithm [ radius move ] [ stop ]  |  ratio fairness [ stop ] length
    algorithm  gc  |  eca reading  |  hybrid reading λ  |  repaired reading λ
               |  rule reading (withdraws | retires) tripLeaves endLeaves pair stop
    reading    (joint | alone) (printed | recheck)
    move       trips [ trip ]  |  ends [ end ]  |  pair u v [ trip ]  |  stop c [ end ]
    fairness   jr  |  core α  |  pf

Each of a rule's four prices is `never` or a `price`. That of a trip has no `near`.

    price      near a  |  cost a  |  add price price  |  min price price  |  max price price

Here `a` is a positive multiple.

The answer is one line: `unreadable`, `invalid`, or `valid` and a `yes` or `no` for each question.
-/
open Trsp Checker

abbrev Parser := StateT (List String) Option

def word : Parser String := fun words => words.head?.map (·, words.tail)

/-- Whether this word is next. If so, it is read. -/
def skip (expected : String) : Parser Bool := fun words =>
  some (if words.head? = expected then (true, words.tail) else (false, words))

def either (yes no : String) : Parser Bool := do
  if ← skip yes then return true else guard (← skip no); return false

def list {X : Type} (item : Parser X) : Parser (List X) := do
  guard (← skip "[")
  let mut items := []
  while !(← skip "]") do items := (← item) :: items
  return items.reverse

def whole : Parser Nat := do (← word).toNat?

def number : Parser Rat := do
  match (← word).splitOn "/" with
  | [n] => return (← n.toInt?)
  | [n, d] => guard (d.toNat? != some 0); return mkRat (← n.toInt?) (← d.toNat?)
  | _ => failure

def length : Parser (Length Rat) := do if ← skip "inf" then return .inf else return .of (← number)

def table : Parser (Array (Array (Length Rat))) := do
  return ((← list (list length)).map (·.toArray)).toArray

def tables : Parser (Tables Rat) := do
  let trip := do return (← whole, ← whole, ← number)
  return ⟨← whole, (← list trip).toArray, ← table, ← table⟩

def multiple : Parser Rat := do let a ← number; guard (0 < a); return a

partial def price (ofEnd : Bool) : Parser (Price Rat) := do
  match ← word with
  | "near" => guard ofEnd; return .times (← multiple) .near
  | "cost" => return .times (← multiple) .cost
  | "add" => return .add (← price ofEnd) (← price ofEnd)
  | "min" => return .min (← price ofEnd) (← price ofEnd)
  | "max" => return .max (← price ofEnd) (← price ofEnd)
  | _ => failure

def rule (reading : Reading) : Parser (Rule Rat) := do
  let key ofEnd := do if ← skip "never" then return none else return some (← price ofEnd)
  let withdraws ← either "withdraws" "retires"
  return { reading, withdraws, tripLeaves := ← key false, endLeaves := ← key true,
           pair := ← key false, stop := ← key true }

def algorithm : Parser (Rule Rat) := do
  let reading := do return ⟨← either "joint" "alone", ← either "printed" "recheck"⟩
  match ← word with
  | "gc" => return .gc
  | "eca" => return .eca (← reading)
  | "hybrid" => return .hybrid (← reading) (← number)
  | "repaired" => return .repaired (← reading) (← number)
  | "rule" => rule (← reading)
  | _ => failure

def move : Parser (Rat × Move Nat Nat) := do
  let endpoint := do let e ← whole; return (e / 2, e % 2 == 1)
  let radius ← number
  match ← word with
  | "trips" => return (radius, .retireTrips (← list whole))
  | "ends" => return (radius, .retireEnds (← list endpoint))
  | "pair" => return (radius, .openPair (← whole) (← whole) (← list whole))
  | "stop" => return (radius, .openStop (← whole) (← list endpoint))
  | _ => failure

/-- The core's checker lists all sets of stops, so it is refused where they would fill memory. -/
def fairness (stops : Nat) : Parser (Fairness Rat) := do
  match ← word with
  | "jr" => return .jr
  | "core" => guard (stops ≤ 16); return .core (← number)
  | "pf" => return .pf
  | _ => failure

def question (I : Instance Rat Nat Nat) : Parser Bool := do
  match ← word with
  | "free" => return ridesAreFree I
  | "trace" => return acceptsTrace I (← algorithm) (← list move) (← list whole)
  | "ratio" => return acceptsRatio I (← fairness I.stops.length) (← list whole) (← length)
  | _ => failure

def answer : Parser String := do
  let t ← tables
  unless acceptsTables t do return "invalid"
  let answers ← list (question t.toInstance)
  guard (← get).isEmpty
  return " ".intercalate ("valid" :: answers.map (if · then "yes" else "no"))

def main : IO Unit := do
  let (input, output) := (← IO.getStdin, ← IO.getStdout)
  repeat
    let line ← input.getLine
    if line.isEmpty then break
    let words := ((line.split Char.isWhitespace).toList.map (·.toString)).filter (· ≠ "")
    output.putStrLn ((answer.run' words).getD "unreadable")
    output.flush
