import Trsp.Proofs.Rules.Values
import Trsp.Proofs.Runs.Radii
/-!
# The radius at which a crowd would pay for a stop

The price of a stop falls as other stops open. So the radius that matters is the first that covers
the price of its own time, and it is within the price of the time just before.
-/
namespace Trsp.Rules
open Lean.Grind Std Length
variable {F P N X : Type} [OrderedField F] {I : Instance F P N} {A : Rule F} {Y V : List P}
  {W : F → List P} {start r M T L τ K : F}

/-- In a run that returns `Y`, the stops `W r` are open by each radius r from `start` on. -/
structure Timeline (I : Instance F P N) (A : Rule F) (Y : List P) (start : F) (W : F → List P) :
    Prop where
  stage : ∀ r, start ≤ r → ∃ s, Stage I A Y r s ∧ s.Y = W r
  meets : ∀ (price : List P → Length F) y, price Y = of y → ∃ τ, start ≤ τ ∧ price (W τ) ≤ of τ ∧
    (τ = start ∨ ∃ Z, of τ ≤ price Z ∧ ∀ r < τ, W r ⊆ Z)

theorem exists_timeline {s : State F P N} {moves} (run : Run I A s moves Y) (hI : I.Valid)
    (hA : A.Grows) (within : Within I A s.radius s) :
    ∃ W, (∀ r, s.Y ⊆ W r) ∧ Timeline I A Y s.radius W := by
  induction run with
  | @stop s ended =>
    refine ⟨fun _ => s.Y, fun _ => List.Subset.refl _, fun r hr =>
      ⟨s, ⟨within.mono hA hr, ⟨_, .stop ended⟩, fun m => ended r m hr⟩, rfl⟩, fun price y hy => ?_⟩
    obtain h | h : y ≤ s.radius ∨ s.radius ≤ y := le_total
    · exact ⟨_, le_refl _, hy ▸ h, .inl rfl⟩
    · exact ⟨y, h, le_of_eq hy, .inr ⟨s.Y, le_of_eq hy.symm, fun _ _ => List.Subset.refl _⟩⟩
  | @step s t m _ Y next run ih =>
    rw [after_radius] at ih
    obtain ⟨W, more, later⟩ := ih ((within.mono hA next.1).step hI hA next (le_refl _))
    have more r : s.Y ⊆ W r := after_stops.trans (more r)
    have before {τ} (h : τ ≤ t) r (lt : r < τ) : (if t ≤ r then W r else s.Y) ⊆ s.Y := by
      rw [if_neg (by grind only)]; exact List.Subset.refl _
    refine ⟨fun r => if t ≤ r then W r else s.Y, fun r => by dsimp only; split <;> simp [more],
      fun r hr => ?_, fun price y hy => ?_⟩
    · by_cases h : t ≤ r
      · simpa only [if_pos h] using later.stage r h
      refine ⟨s, ⟨within.mono hA hr, ⟨_, .step next run⟩, fun m due => ?_⟩, (if_neg h).symm⟩
      exact (next.2.2 r m hr due).elim (h <| le_of_lt ·) (h <| le_of_eq ·.1)
    by_cases late : t = s.radius ∨ of t ≤ price s.Y
    · obtain ⟨τ, hτ, paid, dear⟩ := later.meets price y hy
      refine ⟨τ, le_trans next.1 hτ, by rwa [if_pos hτ], ?_⟩
      by_cases same : τ = t
      · exact late.imp same.trans fun h => ⟨s.Y, same ▸ h, before (le_of_eq same)⟩
      obtain ⟨Z, dear, all⟩ := dear.resolve_left same
      refine .inr ⟨Z, dear, fun r hr => ?_⟩
      split
      · exact all r hr
      · exact (more r).trans (all r hr)
    obtain ⟨x, hx, _⟩ := le_of_iff.1 (le_total.resolve_left (late <| .inr ·))
    rw [hx, of_le_of] at late
    have := next.1
    obtain h | h : x ≤ s.radius ∨ s.radius ≤ x := le_total
    · exact ⟨_, le_refl _, by rwa [if_neg (by grind only), hx], .inl rfl⟩
    · exact ⟨x, h, by rw [if_neg (late <| .inr ·), hx]; exact le_refl _,
        .inr ⟨s.Y, le_of_eq hx.symm, before ‹_›⟩⟩

theorem _root_.Trsp.Outcome.timeline (outcome : Outcome I A Y) (hI : I.Valid) (hA : A.Grows) :
    ∃ W, Timeline I A Y 0 W :=
  have ⟨_, run⟩ := outcome
  (exists_timeline run hI hA ⟨le_refl _, nofun, nofun, nofun⟩).imp fun _ => And.right

theorem Timeline.stays_open (h : Timeline I A Y start W) (hr : start ≤ r) : W r ⊆ Y :=
  have ⟨_, stage, same⟩ := h.stage r hr
  same ▸ stage.stays_open

theorem exists_dearest {S : List X} (some : S ≠ []) (price : X → Length F) :
    ∃ d ∈ S, ∀ x ∈ S, price x ≤ price d := by
  have ⟨x, hx⟩ := List.exists_mem_of_ne_nil _ some
  simpa using Runs.exists_best (fun x y => price y ≤ price x) (fun _ _ => le_total)
    (fun _ _ _ h h' => le_trans h' h) (fun _ => True) S ⟨x, hx, trivial⟩

/-- An offer at the radius τ is seen with the stops `V`, and its lengths are clamped at K. One that
never falls due is put at the last radius T, and is seen with the outcome, clamped at M. Its price
can reach T only at a still larger cost, so all the others are clamped at a larger L. -/
structure Seen (Y : List P) (W : F → List P) (M T L τ : F) (V : List P) (K : F) : Prop where
  nonneg : 0 ≤ τ
  le : τ ≤ T
  stays_open : V ⊆ Y
  large : M ≤ K
  due : τ < T → V = W τ ∧ K = L

/-- The offer of the stop `c` to a crowd whose members walk at most `a` to it. -/
theorem Timeline.stop_offer {p : Price F} {c : P} {E : List (Endpoint N)} {a : Endpoint N → F}
    (h : Timeline I A Y 0 W) (hI : I.Valid) (hA : A.Positive) (stop : A.stop = some p)
    (hc : c ∈ I.stops) (crowd : I.Crowd E) (near : ∀ e ∈ E, I.walk (I.place e) c ≤ of (a e))
    (M : F) : ∃ d ∈ E, ∃ j ∈ E, ∃ Z, Eventually fun T => Eventually fun L => ∃ τ V K,
      Seen Y W M T L τ V K ∧ (∀ r, 0 ≤ r → r < τ → W r ⊆ Z) ∧
      Dear τ (a d) (clamp L (I.cost d.1 (c :: Z))) p ∧
      Left A τ (clamp K (I.dist j V)) (clamp K (I.dist (j.1, !j.2) V))
        (clamp K (I.cost j.1 V)) := by
  have hp := hA.stop p stop
  let price Z e := p.value (of (a e)) (I.cost e.1 (c :: Z))
  obtain ⟨d, dearest⟩ :=
    Classical.skolem.1 fun Z => exists_dearest (hI.crowd_ne_nil crowd) (price Z)
  cases last : price Y (d Y) with
  | inf =>
    refine ⟨_, (dearest Y).1, _, (dearest Y).1, Y, ((eventually_ge 0).and (eventually_ge
      (p.eval (clamp M (I.dist (d Y) Y)) (clamp M (I.cost (d Y).1 Y))))).mono fun T hT => ?_⟩
    refine (hp.eventually (τ := T) (le_trans le_inf (le_of_eq last.symm))).mono fun L dear =>
      ⟨T, Y, M, ⟨hT.1, le_refl _, List.Subset.refl _, le_refl _, (lt_irrefl · |>.elim)⟩,
        fun r hr _ => h.stays_open hr, hp.dear dear, .inr (.inr (.inl (stop ▸ hp.met hT.2)))⟩
  | of y =>
    obtain ⟨τ, hτ, paid, dear⟩ := h.meets (fun Z => price Z (d Z)) y last
    obtain ⟨Z, dear, all⟩ : ∃ Z, of τ ≤ price Z (d Z) ∧ ∀ r, 0 ≤ r → r < τ → W r ⊆ Z := by
      obtain rfl | ⟨Z, dear, all⟩ := dear
      · exact ⟨Y, hp.value_nonneg (hI.walk.bound_nonneg (near _ (dearest Y).1)) hI.cost_nonneg,
          fun r hr _ => h.stays_open hr⟩
      · exact ⟨Z, dear, fun r _ => all r⟩
    obtain ⟨s, stage, same⟩ := h.stage τ hτ
    obtain ⟨j, hj, served⟩ := stage.answers_stop hI hA.grows hc crowd fun e he =>
      ⟨stop ▸ rfl, .inl <| stop ▸ same ▸
        le_trans (hp.grows.value_le (I.dist_singleton ▸ near e he) (le_refl _))
          (le_trans ((dearest _).2 e he) paid)⟩
    exact ⟨_, (dearest Z).1, j, hj, Z, (eventually_ge τ).mono fun T hT =>
      ((eventually_ge M).and (hp.eventually dear)).mono fun L ⟨large, dear⟩ =>
        ⟨τ, W τ, L, ⟨hτ, hT, h.stays_open hτ, large, fun _ => ⟨rfl, rfl⟩⟩, all, hp.dear dear,
          (same ▸ served).left hA⟩⟩

end Trsp.Rules
