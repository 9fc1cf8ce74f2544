import Trsp.Proofs.Rules.Members
import Trsp.Proofs.Rules.Timelines
/-! # The main lemma for PF: a crowd that objects to an outcome gives the `PFFacts` -/
namespace Trsp.Rules
open Lean.Grind Std Length Instance
variable {F P N : Type} [OrderedField F] {I : Instance F P N} {A : Rule F} {Y : List P} {β : F}

theorem NoCrowd.pf (h : NoCrowd A β) (hA : A.Positive) (has : A.stop.isSome) (hI : I.Valid)
    (outcome : Outcome I A Y) : I.PF β Y := by
  intro E crowd c hc
  refine Classical.byContradiction fun none => ?_
  obtain ⟨a, objects⟩ := Classical.skolem.1 fun e =>
    show ∃ a, e ∈ E → I.walk (I.place e) c ≤ of a ∧ ¬I.dist e Y ≤ of (β * a) by
      cases walk : I.walk (I.place e) c with
      | of x => exact ⟨x, fun he => ⟨le_refl _, fun content => none ⟨e, he, by simpa [walk]⟩⟩⟩
      | inf => exact ⟨0, fun he => (none ⟨e, he, by simp [walk]⟩).elim⟩
  have walk e he := (objects e he).1
  obtain ⟨M, hM, large⟩ := exists_above E (β * a ·)
  have gain e he := lt_clamp (objects e he).2 (large e he)
  have gains e he := lt_of_lt_of_le (gain e he) (clamp_nearest hI hM (walk e he))
  obtain ⟨p, stop⟩ := Option.isSome_iff_exists.1 has
  obtain ⟨W, timeline⟩ := outcome.timeline hI hA.grows
  obtain ⟨d, hd, j, hj, Z, offer⟩ := timeline.stop_offer hI hA stop hc crowd walk M
  obtain ⟨T, offer⟩ := offer.exists
  obtain ⟨L, hL, τ, V, K, seen, -, price, ways⟩ := ((eventually_ge 0).and offer).exists
  have hK := le_trans hM seen.large
  exact h (clamp M (nearest I c Y)) τ (a d) (a j) (tripView I j.1 j.2 V K) (clamp K (nearest I c V))
    (clamp L (I.cost d.1 (c :: Z)))
    { nonneg := ⟨le_clamp hM (nearest_nonneg hI), seen.nonneg, hI.walk.bound_nonneg (walk d hd),
        hI.walk.bound_nonneg (walk j hj), tripView_nonneg hI hK, le_clamp hK (nearest_nonneg hI),
        le_clamp hL hI.cost_nonneg⟩
      gains := ⟨gains d hd, gains j hj,
        lt_of_lt_of_le (gain j hj) (clamp_mono seen.large (I.dist_anti seen.stays_open))⟩
      near := ⟨clamp_mono seen.large (nearest_anti seen.stays_open),
        clamp_nearest hI hK (hI.walk_back (walk j hj))⟩
      price := by simpa [stop] using price
      ways }

end Trsp.Rules
