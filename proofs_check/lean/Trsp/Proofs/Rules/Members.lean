import Trsp.Proofs.Rules.Clamps
import Trsp.Proofs.Rules.Facts
import Trsp.Proofs.Upper.Transit
/-! # The triangle inequality between the members of a group and its hub, whatever the rule -/
namespace Trsp.Rules
open Lean.Grind Std Length Instance
variable {F P N : Type} [OrderedField F] {I : Instance F P N} {X : Setting F} {Y V Z : List P}
  {t : Bool → P} {p q : P} {i : N} {b : Bool} {m : Member F} {s x y M K : F}

/-- d(p, V), for any point. -/
def nearest (I : Instance F P N) (p : P) (V : List P) : Length F := least (V.map (I.walk p))

/-- The cost of a trip between any two points. -/
def between (I : Instance F P N) (p q : P) (V : List P) : Length F :=
  cost { I with trips := [], origin := fun _ => p, destination := fun _ => q, riders := fun _ => 0 }
    () V

theorem nearest_le_iff : nearest I p V ≤ of y ↔ ∃ c ∈ V, I.walk p c ≤ of y := by
  simp only [nearest, least_le_of_iff, List.mem_map]
  grind

theorem between_le_iff : between I p q V ≤ of y ↔ I.Joins V p q y := cost_le_iff_joins

theorem nearest_anti (h : V ⊆ Y) : nearest I p Y ≤ nearest I p V :=
  le_of_bounds fun _ near => nearest_le_iff.2 <|
    (nearest_le_iff.1 near).imp fun _ => .imp_left (h ·)

theorem nearest_nonneg (hI : I.Valid) : of 0 ≤ nearest I p V :=
  le_least_iff.2 (List.forall_mem_map.2 fun _ _ => hI.walk.nonneg _ _)

theorem between_nonneg (hI : I.Valid) : of 0 ≤ between I p q V := le_of_bounds fun r h => by
  obtain walk | ⟨_, _, _, _, _, _, _, board, ride, alight, _⟩ := between_le_iff.1 h
  · exact hI.walk.bound_nonneg walk
  have := hI.walk.bound_nonneg board
  have := hI.ride.bound_nonneg ride
  have := hI.walk.bound_nonneg alight
  exact of_le_of.2 (by grind only)

theorem clamp_nearest (hI : I.Valid) (hK : 0 ≤ K) (walk : I.walk p q ≤ of x) :
    clamp K (nearest I p V) ≤ x + clamp K (nearest I q V) :=
  clamp_le_walk hK (hI.walk.bound_nonneg walk) fun _ near =>
    nearest_le_iff.2 <| (nearest_le_iff.1 near).imp fun _ => .imp_right (hI.walk.trans walk)

/-- The hub's view of the stops `V`, where the group wants `t false` and `t true`. -/
def hubView (I : Instance F P N) (t : Bool → P) (V : List P) (K : F) : View F :=
  ⟨clamp K (nearest I (t false) V), clamp K (nearest I (t true) V),
    clamp K (between I (t false) (t true) V)⟩

/-- The view of trip `i`, whose end `b` is at side 0. -/
def tripView (I : Instance F P N) (i : N) (b : Bool) (V : List P) (K : F) : View F :=
  ⟨clamp K (I.dist (i, b) V), clamp K (I.dist (i, !b) V), clamp K (I.cost i V)⟩

theorem hubView_near {e} : (hubView I t V K).near e = clamp K (nearest I (t e) V) := by
  cases e <;> rfl

theorem tripView_near {e} : (tripView I i b V K).near e = clamp K (I.dist (i, e ^^ b) V) := by
  cases e <;> cases b <;> rfl

theorem hubView_nonneg (hI : I.Valid) (hK : 0 ≤ K) : (hubView I t V K).Nonneg :=
  ⟨le_clamp hK (nearest_nonneg hI), le_clamp hK (nearest_nonneg hI),
    le_clamp hK (between_nonneg hI)⟩

theorem tripView_nonneg (hI : I.Valid) (hK : 0 ≤ K) : (tripView I i b V K).Nonneg :=
  ⟨le_clamp hK hI.dist_nonneg, le_clamp hK hI.dist_nonneg, le_clamp hK hI.cost_nonneg⟩

/-- The instance is as the setting assumes, and the wanted and the open stops are candidates. -/
structure Scene (I : Instance F P N) (X : Setting F) (t : Bool → P) (Y : List P) (M : F) :
    Prop where
  valid : I.Valid
  rides : I.Has X.rides
  share : ∀ s ∈ X.share, 0 ≤ s ∧ I.RidesWithin s
  wanted : ∀ e, t e ∈ I.stops
  opened : Y ⊆ I.stops
  nonneg : 0 ≤ M

theorem Scene.symmetric (h : Scene I X t Y M) (aligned : X.rides ≠ .any) : I.Has .symmetric := by
  have rides := h.rides
  generalize X.rides = kind at rides aligned
  cases kind
  · exact (aligned rfl).elim
  · exact rides
  · exact rides.symmetric_of_free

/-- Trip `i` is the member `m`, and its end `b` is at side 0. It gains more than β, against `Y`. -/
structure Objects (I : Instance F P N) (X : Setting F) (t : Bool → P) (Y : List P) (i : N)
    (b : Bool) (m : Member F) : Prop where
  walk : ∀ e, I.walk (I.place (i, e ^^ b)) (t e) ≤ of (m.walk e)
  ride : I.ride (t b) (t !b) ≤ of (X.rideOf m)
  gain : ¬I.cost i Y ≤ of (X.β * X.cost m)

namespace Objects
variable (h : Objects I X t Y i b m) (scene : Scene I X t Y M)
include h

theorem first : I.walk (I.place (i, b)) (t false) ≤ of m.a0 := by
  simpa [Member.walk] using h.walk false

theorem second : I.walk (I.place (i, !b)) (t true) ≤ of m.a1 := by
  simpa [Member.walk] using h.walk true

include scene

theorem nonneg : 0 ≤ m.a0 ∧ 0 ≤ m.a1 ∧ 0 ≤ X.rideOf m :=
  ⟨scene.valid.walk.bound_nonneg h.first, scene.valid.walk.bound_nonneg h.second,
    scene.valid.ride.bound_nonneg h.ride⟩

theorem cost_pair : I.cost i [t false, t true] ≤ of (X.cost m) := by
  refine le_trans (I.cost_le_via (u := t b) (v := t !b) (by cases b <;> simp) (by cases b <;> simp))
    (via_le_iff.2 ⟨m.walk b, _, m.walk !b, ?_, h.ride, scene.valid.walk_back ?_, ?_⟩)
  · simpa [place] using h.walk b
  · simpa [place] using h.walk !b
  · cases b <;> simp only [Member.walk, Setting.cost] <;> grind only

/-- The member can walk to the hub's route, in whichever direction it goes. -/
theorem follows (aligned : X.rides ≠ .any) (hV : V ⊆ I.stops) (hZ : V ⊆ Z) (hK : 0 ≤ K) :
    clamp K (I.cost i Z) ≤ m.a0 + m.a1 + (hubView I t V K).cost := by
  have hI := scene.valid
  refine clamp_le_walk hK (by have := h.nonneg scene; grind only) fun y route => ?_
  refine le_trans (I.cost_anti hZ) (le_of_mono
    ((hI.cost_le_iff_from (scene.symmetric aligned) hV b).2
      ((between_le_iff.1 route).extend hI h.first (hI.walk_back h.second))) (by grind only))

/-- The hub can walk to the member's route. -/
theorem guides (aligned : X.rides ≠ .any) (hV : V ⊆ I.stops) (hK : 0 ≤ K) :
    (hubView I t V K).cost ≤ m.a0 + m.a1 + clamp K (I.cost i V) := by
  have hI := scene.valid
  refine clamp_le_walk hK (by have := h.nonneg scene; grind only) fun y route => ?_
  exact le_of_mono (between_le_iff.2 (((hI.cost_le_iff_from (scene.symmetric aligned) hV b).1
    route).extend hI (hI.walk_back h.first) h.second)) (by grind only)

theorem cost_le_leads {z z' : F} (e : Bool) (share : s ∈ X.share) (hV : V ⊆ I.stops)
    (one : Leads I s V (i, e ^^ b) (t e) z) (other : Leads I s V (i, !e ^^ b) (t !e) z') :
    I.cost i V ≤ of (z + z' + X.rideOf m) := by
  have ⟨hs, within⟩ := scene.share s share
  have join {z z'} (board : Leads I s V (i, false) (t b) z)
      (alight : Leads I s V (i, true) (t !b) z') :=
    board.cost_le alight h.ride scene.valid within hs hV (scene.wanted _) (scene.wanted _)
  cases e <;> cases b
  case false.false | true.true => exact le_of_mono (join one other) (by grind only)
  all_goals exact le_of_mono (join other one) (by grind only)

/-- To the open stop that is nearest to a wanted one, and from there by a ride. -/
theorem leads_hub {e} (near : nearest I (t e) V ≤ of y) :
    Leads I s V (i, e ^^ b) (t e) (m.walk e + (1 + s) * y) :=
  have ⟨c, hc, link⟩ := nearest_le_iff.1 near
  ⟨c, hc, _, _, scene.valid.walk.trans (h.walk e) link, scene.valid.walk_back link, by grind only⟩

/-- To the open stop that is nearest to the member's own end, and from there by a ride. -/
theorem leads_own {e} (near : I.dist (i, e ^^ b) V ≤ of y) :
    Leads I s V (i, e ^^ b) (t e) ((1 + s) * y + s * m.walk e) :=
  have ⟨c, hc, link⟩ := I.dist_le_iff.1 near
  ⟨c, hc, _, _, link, scene.valid.walk.trans (scene.valid.walk_back link) (h.walk e), by grind only⟩

/-- With the wanted stop of one side, the member needs a lead only at the other. -/
theorem with_stop (e : Bool) (share : s ∈ X.share) (hV : V ⊆ I.stops) (hZ : V ⊆ Z) (hK : 0 ≤ K) :
    clamp K (I.cost i (t e :: Z)) ≤ X.cost m + (1 + s) * (hubView I t V K).near !e := by
  rw [hubView_near]
  refine clamp_le_add hK (by have := h.nonneg scene; unfold Setting.cost; grind only)
    (scene.share s share).1 fun y near => le_trans (I.cost_anti (List.cons_subset_cons _ hZ)) ?_
  refine le_of_mono (h.cost_le_leads scene e share (List.cons_subset.2 ⟨scene.wanted e, hV⟩)
    ⟨t e, .head _, _, _, h.walk e, le_of_eq (scene.valid.walk.self _), le_refl _⟩
    (h.leads_hub scene (le_trans (nearest_anti (List.subset_cons_self ..)) near))) ?_
  cases e <;> simp only [Member.walk, Setting.cost] <;> grind only

variable (large : X.β * X.cost m < M)
include large

theorem leads (share : s ∈ X.share) (hV : V ⊆ Y) (hK : M ≤ K) {o : Offer F} (leaver : o.leaver = m)
    (left : o.left = tripView I i b V K) (own own' : Bool) :
    X.β * X.cost m < o.lead (hubView I t Y M) s own false + o.lead (hubView I t Y M) s own' true +
      X.rideOf m := by
  have hs := (scene.share s share).1
  have each own e : let u := o.lead (hubView I t Y M) s own e
      0 ≤ u ∧ (Leads I s Y (i, e ^^ b) (t e) u ∨ M ≤ u) := by
    have walk := scene.valid.walk.bound_nonneg (h.walk e)
    cases own <;> simp only [Offer.lead, leaver, left, hubView_near, tripView_near, cond]
    · have near := le_clamp scene.nonneg (nearest_nonneg (p := t e) (V := Y) scene.valid)
      have := OrderedRing.mul_nonneg hs near
      exact ⟨by grind only, (clamp_cases M _).imp (h.leads_hub scene) fun _ => by grind only⟩
    · have near := le_clamp (le_trans scene.nonneg hK)
        (scene.valid.dist_nonneg (e := (i, e ^^ b)) (Y := V))
      have := OrderedRing.mul_nonneg hs near
      have := OrderedRing.mul_nonneg hs walk
      exact ⟨by grind only, (clamp_cases K (I.dist (i, e ^^ b) V)).imp
        (fun near => h.leads_own scene (le_trans (I.dist_anti hV) near)) fun _ => by grind only⟩
  have ride := (h.nonneg scene).2.2
  obtain ⟨_, one | _⟩ := each own false <;> obtain ⟨_, other | _⟩ := each own' true
  · exact not_le.1 fun le =>
      h.gain (le_of_mono (h.cost_le_leads scene false share scene.opened one other) le)
  all_goals clear each; grind only

theorem gains : Gains X (hubView I t Y M) m := by
  refine ⟨h.nonneg scene, fun aligned => ?_, fun s share => ?_⟩
  · exact lt_of_lt_of_le (lt_clamp h.gain large)
      (h.follows scene aligned scene.opened (List.Subset.refl _) scene.nonneg)
  · have := h.leads scene large share (List.Subset.refl _) (le_refl M)
      (o := ⟨0, m, m, _, hubView I t Y M, 0⟩) rfl rfl false false
    simp only [Offer.lead, Member.walk, View.near, Setting.cost, cond] at this ⊢
    grind only

/-- The facts that every offer has, if this member is its leaver. -/
theorem offerFacts {d : Member F} {τ : F} (dearest : Gains X (hubView I t Y M) d) (hV : V ⊆ Y)
    (hK : M ≤ K) (hτ : 0 ≤ τ) (hx : 0 ≤ x) :
    OfferFacts X (hubView I t Y M) ⟨τ, d, m, tripView I i b V K, hubView I t V K, x⟩ :=
  have hI := scene.valid
  have nonneg := le_trans scene.nonneg hK
  { dearest
    leaver := h.gains scene large
    nonneg := ⟨hτ, hx, tripView_nonneg hI nonneg, hubView_nonneg hI nonneg⟩
    near e := by
      simp only [hubView_near, tripView_near]
      exact ⟨clamp_mono hK (nearest_anti hV), clamp_nearest hI nonneg (hI.walk_back (h.walk e))⟩
    cost aligned := ⟨clamp_mono hK (cost_anti _ hV),
      h.guides scene aligned (hV.trans scene.opened) nonneg⟩
    gain := lt_of_lt_of_le (lt_clamp h.gain large) (clamp_mono hK (I.cost_anti hV))
    leads _ share := h.leads scene large share hV hK rfl rfl }

end Objects
end Trsp.Rules
