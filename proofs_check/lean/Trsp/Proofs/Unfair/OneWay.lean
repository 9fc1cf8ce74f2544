import Trsp.Proofs.Unfair.Forcing
import Trsp.Proofs.Unfair.Lines
import Trsp.Proofs.Upper.Halves
/-!
# With one-way rides, ECA has no JR guarantee

Two trips to a hub buy a stop that no ride comes back to. One of them, and a trip from the hub,
would both gain without bound from a stop with rides both ways.
-/
namespace Trsp.Unfair.OneWay
open Lean.Grind Std Length
variable {F : Type} [OrderedField F]

/-- The sites `both`, `out` and `home` lie on one line, and `hub` is on an island of its own. -/
inductive Site where
  | both | out | home | hub
  deriving DecidableEq

theorem exists_site {p : Site → Prop} : (∃ x, p x) ↔ p .both ∨ p .out ∨ p .home ∨ p .hub :=
  ⟨fun ⟨x, h⟩ => by cases x <;> simp [h], by rintro (h | h | h | h) <;> exact ⟨_, h⟩⟩

def position : Site → F
  | .out => 1 | .home => 2 | _ => 0

def trip : Fin 3 → Site × Site
  | 0 => (.both, .hub) | 1 => (.home, .hub) | 2 => (.hub, .home)

def shuttle (F : Type) [OrderedField F] : Instance F Site (Fin 3) :=
  { onLines (fun x => decide (x = .hub)) position 3 [.both, .out, .hub] trip with
    ride := fun x y => if x = y ∨ y = .both ∨ y = .hub then of 0 else inf }

theorem valid : (shuttle F).Valid :=
  { onLines_valid (F := F) (line := fun x : Site => decide (x = .hub)) (position := position)
      (k := 2) (stops := [.both, .out, .hub]) (trip := trip) (riders := fun _ => 1) (by grind) with
    ride := by
      refine ⟨by simp [shuttle], fun p q => ?_, fun p q s => ?_⟩ <;> simp only [shuttle]
      · split <;> simp
      · repeat' split
        all_goals first | (simp; done) | grind }

theorem quota : (shuttle F).quota = 2 := by
  simp [Instance.quota, shuttle, onLines, List.finRange_succ]; grind

@[simp] theorem riders {i} : (shuttle F).riders i = 1 := rfl
@[simp] theorem trips {i} : i ∈ (shuttle F).trips := List.mem_finRange i
@[simp] theorem stops : (shuttle F).stops = [.both, .out, .hub] := rfl

theorem cost_le {Y : List Site} {r : F} :
    ((shuttle F).cost 0 Y ≤ of r ↔
      .hub ∈ Y ∧ (.both ∈ Y ∧ 0 ≤ r ∨ .out ∈ Y ∧ 1 ≤ r ∨ .home ∈ Y ∧ 2 ≤ r)) ∧
    ((shuttle F).cost 1 Y ≤ of r ↔
      .hub ∈ Y ∧ (.both ∈ Y ∧ 2 ≤ r ∨ .out ∈ Y ∧ 1 ≤ r ∨ .home ∈ Y ∧ 0 ≤ r)) ∧
    ((shuttle F).cost 2 Y ≤ of r ↔ .hub ∈ Y ∧ .both ∈ Y ∧ 2 ≤ r) := by
  have : gap (0 : F) 1 = 1 ∧ gap (0 : F) 2 = 2 ∧ gap (2 : F) 0 = 2 ∧ gap (2 : F) 1 = 1 := by
    unfold gap; grind
  simp only [Instance.cost_le_iff, exists_site]
  simp [Instance.via, shuttle, onLines, along, trip, position, this]
  grind

/-- The first move opens `out` and `hub`, and leaves less than a quota. -/
theorem never_both {reading Y} (outcome : Outcome (shuttle F) (.eca reading) Y) : .both ∉ Y := by
  obtain ⟨s, holds, rfl⟩ := outcome_of_invariant
    (fun s => s = {} ∨ .both ∉ s.Y ∧ ∀ i, i ≠ 2 → (i, false) ∈ s.gone) (.inl rfl) (by
      intro s r m holds next
      have due := next.2.1
      cases m with
      | retireEnds => exact nomatch due.1
      | openStop c E =>
        have ⟨e, he⟩ := List.exists_mem_of_ne_nil _ (valid.crowd_ne_nil due.2.2.1)
        exact nomatch (due.2.2.2 e he).2.1
      | retireTrips S =>
        obtain rfl | ⟨shut, gone⟩ := holds
        · have ⟨i, hi⟩ := List.exists_mem_of_ne_nil _ due.2.1
          have cheap := (due.2.2 i hi).2
          obtain rfl | rfl | rfl : i = 0 ∨ i = 1 ∨ i = 2 := by omega
          all_goals simp [cost_le] at cheap
        · exact .inr ⟨shut, fun i hi => List.mem_append_right _ (gone i hi)⟩
      | openPair u v S =>
        obtain ⟨-, hu, hv, -, -, group, each⟩ := due
        have other (j : Fin 3) : ∃ i ∈ S, i ≠ j := by
          simpa using group_escapes valid group [j] (fun _ _ => trips) (by simp [quota]; grind)
        obtain rfl | ⟨-, gone⟩ := holds
        case inr =>
          have ⟨i, hi, ne⟩ := other 2
          exact absurd (gone i ne) (each i hi).1.1.2
        have soon : r ≤ 1 := next_le (m' := .openPair .out .hub [0, 1]) next
          OrderedRing.zero_le_one (by
            simp [Due, Instance.Group, quota, ActiveTrip, ActiveEnd, cost_le]
            grind)
        have late : ¬2 ≤ r := by clear next each; grind
        have absent : 2 ∉ S := fun h => late (cost_le.2.2.1 (each 2 h).2).2.2
        have pays i (hi : i ≠ 2) : i ∈ S := by
          have ⟨j, hj, ne⟩ := other (1 - i)
          have : j ≠ 2 := fun h => absent (h ▸ hj)
          rwa [show i = j by omega]
        refine .inr ⟨?_, fun i hi => List.mem_append_left _ (mem_ends.2 (pays i hi))⟩
        have cheap := cost_le.2.1.1 (each 1 (pays 1 (by decide))).2
        cases u <;> cases v <;> simp [late, after] at hu hv cheap ⊢) outcome
  obtain rfl | ⟨shut, -⟩ := holds
  · nofun
  · exact shut

theorem unfair {Y} {β : F} (hβ : 0 ≤ β) (shut : .both ∉ Y) : ¬(shuttle F).JR β Y := fun fair => by
  obtain ⟨i, hi, content⟩ := fair [0, 2] (by simp [Instance.Group, quota]; grind)
    .both (by simp) .hub (by simp) nofun
  obtain rfl | rfl : i = 0 ∨ i = 2 := by simpa using hi
  · have := cost_le.1.1 <| le_trans content <|
      Length.mul_le_mul (b := of 0) hβ (by simp [cost_le])
    grind
  · exact shut (cost_le.2.2.1 <| le_trans content <|
      Length.mul_le_mul (b := of 2) hβ (by simp [cost_le])).2.1

end Trsp.Unfair.OneWay

open Trsp.Unfair Trsp.Unfair.OneWay in
theorem Trsp.Proof.new_one_way_eca (F : Type) [OrderedField F] : Statement.new_one_way_eca F :=
  ⟨fun _ _ _ _ hI _ _ outcome _ hβ => outcome.eca_doubleJr hI (.of_silver hβ),
    fun _ _ hβ _ => ⟨_, _, shuttle F, valid, fun _ _ => whole_numeral 1,
      fun _ outcome => unfair (by grind) (never_both outcome)⟩⟩
