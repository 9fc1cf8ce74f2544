import Trsp.Algorithms
/-! # Induction over runs, and what any move does to the state -/
namespace Trsp
open Lean.Grind Std
variable {F P N : Type} [OrderedField F] {I : Instance F P N} {A : Rule F}
variable {s : State F P N} {r : F} {m : Move P N} {Y : List P} {moves : List (F × Move P N)}

@[simp] theorem mem_ends {S : List N} {e : Endpoint N} : e ∈ ends S ↔ e.1 ∈ S := by
  obtain ⟨i, b⟩ := e
  cases b <;> simp [ends]

@[simp] theorem after_radius : (after A s r m).radius = r := by unfold after; split <;> rfl
@[simp] theorem after_loop : (after A s r m).loop = m.loop := by unfold after; split <;> rfl

theorem after_stops : s.Y ⊆ (after A s r m).Y := by
  unfold after; split <;> simp +contextual [List.subset_def]

theorem after_retiring (retires : m.loop = 0) : (after A s r m).Y = s.Y := by
  unfold after; split <;> first | rfl | cases retires

theorem after_gone : s.gone ⊆ (after A s r m).gone := by unfold after; split <;> simp

theorem after_withdrawn : s.withdrawn ⊆ (after A s r m).withdrawn := by
  unfold after; split <;> simp

theorem ActiveTrip.before {i : N} (h : ActiveTrip I (after A s r m) i) : ActiveTrip I s i :=
  ⟨⟨h.1.1, mt (after_gone ·) h.1.2⟩, ⟨h.1.1, mt (after_gone ·) h.2.1.2⟩,
    mt (after_withdrawn ·) h.2.2⟩

/-- Follow a run for as long as its radii are `early`. What those moves preserve holds where the
run ends, or where its next move is not early. -/
theorem Run.follow (run : Run I A s moves Y) (early : F → Prop) {H : State F P N → Prop}
    (start : H s) (step : ∀ s r m, H s → Next I A s r m → early r → H (after A s r m)) :
    ∃ t rest, Run I A t rest Y ∧ H t ∧
      (Ended I A t ∧ t.Y = Y ∨ ∃ r m, Next I A t r m ∧ ¬early r) := by
  induction run with
  | stop ended => exact ⟨_, _, .stop ended, start, .inl ⟨ended, rfl⟩⟩
  | @step s r m _ _ next run ih =>
    by_cases h : early r
    · exact ih (step s r m start next h)
    · exact ⟨s, _, .step next run, start, .inr ⟨r, m, next, h⟩⟩

theorem Run.invariant (run : Run I A s moves Y) {H : State F P N → Prop} (start : H s)
    (step : ∀ s r m, H s → Next I A s r m → H (after A s r m)) : ∃ t, H t ∧ t.Y = Y := by
  obtain ⟨t, _, _, h, ⟨_, last⟩ | ⟨_, _, _, late⟩⟩ :=
    run.follow (fun _ => True) start fun s r m h next _ => step s r m h next
  · exact ⟨t, h, last⟩
  · exact (late trivial).elim

theorem Run.keeps_stops (run : Run I A s moves Y) : s.Y ⊆ Y := by
  obtain ⟨t, h, rfl⟩ := run.invariant (H := (s.Y ⊆ ·.Y)) (List.Subset.refl _)
    fun _ _ _ h _ => h.trans after_stops
  exact h

end Trsp
