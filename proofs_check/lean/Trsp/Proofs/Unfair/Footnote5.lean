import Trsp.Proofs.Unfair.Forcing
import Trsp.Proofs.Unfair.Lines
import Trsp.Statements
/-!
# Footnote 5: GC has no bounded core ratio at α = 1

The footnote's line, times 4. GC opens 0 and 3, though 0, 2 and 4 would make both trips free.
-/
namespace Trsp.Unfair.Footnote5
open Lean.Grind Std Length
variable {F : Type} [OrderedField F]

def position : Fin 5 → F
  | 0 => 0 | 1 => 1 | 2 => 2 | 3 => 3 | 4 => 4

def place : Endpoint (Fin 2) → Fin 5
  | (_, false) => 0 | (0, true) => 2 | (1, true) => 4

def line (F : Type) [OrderedField F] :=
  onLines (F := F) (fun _ => ()) position 3 (List.finRange 5)
    fun i => (place (i, false), place (i, true))

theorem valid : (line F).Valid := onLines_valid (by grind)

theorem whole : (line F).Whole := fun _ _ => whole_numeral 1

theorem quota : (line F).quota = 4 / 3 := by
  simp [Instance.quota, line, onLines, List.finRange_succ]; grind

@[simp] theorem trip {i} : i ∈ (line F).trips := List.mem_finRange i
@[simp] theorem stop {c} : c ∈ (line F).stops := List.mem_finRange c
@[simp] theorem riders {i} : (line F).riders i = 1 := rfl

@[simp] theorem walk {e c} :
    (line F).walk ((line F).place e) c = of (gap (position (place e)) (position c)) := by
  obtain ⟨i, _ | _⟩ := e <;> rfl

theorem two_ends {E} (crowd : (line F).Crowd E) : ∃ e ∈ E, ∃ e' ∈ E, e' ≠ e := by
  have ⟨e, he⟩ := List.exists_mem_of_ne_nil _ (valid.crowd_ne_nil crowd)
  have ⟨e', he', _⟩ := crowd_escapes valid crowd e.2 [e.1] (fun _ _ => trip)
    (by simp [quota]; grind)
  exact ⟨e, he, e', he', by grind⟩

theorem ends_cases : ∀ e : Endpoint (Fin 2),
    e = (0, false) ∨ e = (1, false) ∨ e = (0, true) ∨ e = (1, true) := by
  simp only [Prod.forall]; decide

theorem stops_cases : ∀ c : Fin 5, c = 0 ∨ c = 1 ∨ c = 2 ∨ c = 3 ∨ c = 4 := by decide

variable {s : State F (Fin 5) (Fin 2)} {r : F} {m : Move (Fin 5) (Fin 2)}

def Halfway (s : State F (Fin 5) (Fin 2)) : Prop :=
  s.Y = [0] ∧ s.radius ≤ 1 ∧ ∀ e, e ∈ s.gone ↔ e.2 = false

def Done (s : State F (Fin 5) (Fin 2)) : Prop := s.Y = [3, 0] ∧ ∀ e, e ∈ s.gone

theorem first_move (next : Next (line F) .gc {} r m) : Halfway (after .gc {} r m) := by
  have soon : r ≤ 0 := next_le (m' := .openStop 0 [(0, false), (1, false)]) next (le_refl _) (by
    simp [Due, Instance.Crowd, quota, ActiveEnd, reaches_gc, place, gap]; grind)
  have due := next.2.1
  cases m with
  | retireTrips | openPair => exact nomatch due.1
  | retireEnds E =>
    have ⟨e, he⟩ := List.exists_mem_of_ne_nil _ due.2.1
    exact (due.2.2 e he).2.elim
  | openStop c E =>
    have here e (he : e ∈ E) : place e = c := by
      have near := le_of_mono (next.gc_ball he) soon
      simp only [Instance.dist_singleton, walk, of_le_of] at near
      generalize place e = p at near
      have same : position (F := F) p = position c := by unfold gap at near; grind
      clear near next due soon he
      obtain rfl | rfl | rfl | rfl | rfl := stops_cases p <;>
        obtain rfl | rfl | rfl | rfl | rfl := stops_cases c <;>
        first | rfl | (simp only [position] at same; grind)
    have ⟨e, he, e', he', differ⟩ := two_ends due.2.2.1
    have origins : ∀ e e' x, e' ≠ e → place e' = place e →
        place e = 0 ∧ (x.2 = false ↔ x = e ∨ x = e') ∧ (place x = 0 → x.2 = false) := by
      simp only [Prod.forall]; decide
    have origins x := origins e e' x differ ((here e' he').trans (here e he).symm)
    obtain rfl : 0 = c := (origins e).1.symm.trans (here e he)
    refine ⟨rfl, show r ≤ 1 by grind, fun x => ?_⟩
    simp only [after, List.append_nil]
    exact ⟨fun hx => (origins x).2.2 (here x hx),
      fun h => ((origins x).2.1.1 h).elim (· ▸ he) (· ▸ he')⟩

theorem second_move (h : Halfway s) (next : Next (line F) .gc s r m) : Done (after .gc s r m) := by
  obtain ⟨opened, early, gone⟩ := h
  have soon : r ≤ 1 := next_le (m' := .openStop 3 [(0, true), (1, true)]) next early (by
    simp [Due, Instance.Crowd, quota, ActiveEnd, reaches_gc, place, position, gap, opened, gone]
    grind)
  have active {e} (h : ActiveEnd (line F) s e) : e = (0, true) ∨ e = (1, true) := by
    have := mt (gone e).2 h.2
    obtain rfl | rfl | h := ends_cases e <;> first | exact h | exact absurd rfl this
  have due := next.2.1
  cases m with
  | retireTrips | openPair => exact nomatch due.1
  | retireEnds E =>
    have ⟨e, he⟩ := List.exists_mem_of_ne_nil _ due.2.1
    have near : (line F).dist e s.Y ≤ .of 1 := le_of_mono (due.2.2 e he).2 soon
    obtain rfl | rfl := active (due.2.2 e he).1 <;>
      simp only [opened, Instance.dist_singleton, walk, of_le_of, place, position, gap] at near <;>
      grind
  | openStop c E =>
    have ⟨e, he, e', he', differ⟩ := two_ends due.2.2.1
    have ⟨short, long⟩ : (0, true) ∈ E ∧ (1, true) ∈ E := by
      have := active (due.2.2.2 e he).1
      have := active (due.2.2.2 e' he').1
      grind
    obtain rfl : c = 3 := by
      have short := le_of_mono (next.gc_ball short) soon
      have long := le_of_mono (next.gc_ball long) soon
      obtain rfl | rfl | rfl | rfl | rfl := stops_cases c <;>
        simp only [Instance.dist_singleton, walk, of_le_of, place, position, gap] at short long <;>
        first | rfl | grind
    refine ⟨congrArg _ opened, fun x => ?_⟩
    obtain rfl | rfl | rfl | rfl := ends_cases x <;> simp [after, gone, short, long]

theorem opens {Y} (outcome : Outcome (line F) .gc Y) : Y ⊆ [3, 0] := by
  obtain ⟨s, holds, rfl⟩ := outcome_of_invariant (fun s => s = {} ∨ Halfway s ∨ Done s) (.inl rfl)
    (by
      rintro s r m (rfl | halfway | ⟨-, gone⟩) next
      · exact .inr (.inl (first_move next))
      · exact .inr (.inr (second_move halfway next))
      have due := next.2.1
      cases m with
      | retireTrips | openPair => exact nomatch due.1
      | retireEnds E =>
        have ⟨e, he⟩ := List.exists_mem_of_ne_nil _ due.2.1
        exact absurd (gone e) (due.2.2 e he).1.2
      | openStop c E =>
        have ⟨e, he, _⟩ := two_ends due.2.2.1
        exact absurd (gone e) (due.2.2.2 e he).1.2) outcome
  obtain rfl | ⟨h, -⟩ | ⟨h, -⟩ := holds <;> simp [*]

theorem free (i : Fin 2) : (line F).cost i [0, 2, 4] ≤ of 0 := by
  refine (Instance.cost_le_iff _).2 (.inr ⟨0, by simp, place (i, true), by revert i; decide, ?_⟩)
  simp [Instance.via, line, onLines, along, gap, place]
  grind

theorem not_free (i : Fin 2) : ¬(line F).cost i [3, 0] ≤ of 0 := by
  obtain rfl | rfl : i = 0 ∨ i = 1 := by omega
  all_goals
    simp only [Instance.cost_le_iff, Instance.via, line, onLines, along, if_true, of_add_of,
      of_le_of, List.mem_cons, List.not_mem_nil, or_false, exists_eq_or_imp, exists_eq_left, place,
      position, gap]
    grind

end Trsp.Unfair.Footnote5

open Trsp.Unfair Trsp.Unfair.Footnote5 in
theorem Trsp.Proof.fn5 (F : Type) [OrderedField F] : Statement.fn5 F := by
  refine fun β hβ _ => ⟨_, _, line F, valid, whole, onLines_free, fun Y outcome fair => ?_⟩
  have ⟨i, _, content⟩ := fair [0, 2, 4] nofun (by decide) (fun _ _ => stop) [0, 1]
    ⟨by decide, fun _ _ => trip, by simp [line, onLines, List.finRange_succ]; grind⟩
  refine not_free (F := F) i (Std.le_trans ((line F).cost_anti (opens outcome)) ?_)
  exact Length.le_of_mono (Std.le_trans content (Length.mul_le_mul (by grind) (free i))) (by grind)
