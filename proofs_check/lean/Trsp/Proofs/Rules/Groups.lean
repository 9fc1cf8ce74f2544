import Trsp.Proofs.Rules.Members
import Trsp.Proofs.Rules.Timelines
import Trsp.Proofs.Upper.Budget
/-! # The main lemma for JR: a group that objects to an outcome gives the `JRFacts` -/
namespace Trsp.Rules
open Lean.Grind Std Length Instance
variable {F P N : Type} [OrderedField F] {I : Instance F P N} {A : Rule F} {X : Setting F}
  {Y : List P} {t : Bool → P} {S : List N} {side : N → Bool} {member : N → Member F}
  {W : F → List P} {M T L β : F} {p : Price F}

/-- The quota `S` objects to the outcome of a run, and M is above β times each member's cost. -/
structure Objection (I : Instance F P N) (A : Rule F) (X : Setting F) (t : Bool → P) (Y : List P)
    (W : F → List P) (S : List N) (side : N → Bool) (member : N → Member F) (M : F) : Prop where
  scene : Scene I X t Y M
  positive : A.Positive
  timeline : Timeline I A Y 0 W
  differ : t false ≠ t true
  group : I.Group S I.quota
  objects : ∀ i ∈ S, Objects I X t Y i (side i) (member i)
  large : ∀ i ∈ S, X.β * X.cost (member i) < M

/-- Unless it is at the last radius T, the offer shows the stops that are open by its radius. -/
def Timely (I : Instance F P N) (t : Bool → P) (W : F → List P) (T L : F) (o : Offer F) : Prop :=
  o.radius < T → 0 ≤ o.radius ∧ o.hub = hubView I t (W o.radius) L

/-- What stands for an offer that the rule lacks. -/
def Offer.missing (T : F) : Offer F := ⟨T, ⟨0, 0, 0⟩, ⟨0, 0, 0⟩, ⟨0, 0, 0⟩, ⟨0, 0, 0⟩, 0⟩

theorem Timely.missing : Timely I t W T L (.missing T) := (lt_irrefl · |>.elim)

namespace Objection
variable (h : Objection I A X t Y W S side member M)
include h

theorem gains {i} (hi : i ∈ S) : Gains X (hubView I t Y M) (member i) :=
  (h.objects i hi).gains h.scene (h.large i hi)

theorem pair_offer (large : M ≤ L) :
    ∃ o, Timely I t W T L o ∧ ∀ p ∈ A.pair, PairFacts A X (hubView I t Y M) p o := by
  cases pair : A.pair with
  | none => exact ⟨_, .missing, nofun⟩
  | some p =>
  have ⟨scene, hA, timeline, differ, group, objects, below⟩ := h
  have hI := scene.valid
  have hp := hA.pair p pair
  obtain ⟨d, hd, dearest⟩ := exists_dearest (hI.group_ne_nil group) fun i => of (X.cost (member i))
  have cheap i (hi : i ∈ S) := le_trans ((objects i hi).cost_pair scene) (dearest i hi)
  have nonneg := le_trans hI.cost_nonneg (cheap d hd)
  have hτ := of_le_of.1 (hp.value_of ▸ hp.value_nonneg nonneg nonneg)
  obtain ⟨s, stage, same⟩ := timeline.stage _ hτ
  obtain ⟨j, hj, ways⟩ := stage.answers_pair hI hA.grows (scene.wanted _) (scene.wanted _) differ
    group fun i hi => tripPrice_le hA.grows.pair (cheap i hi) (pair ▸ le_of_eq hp.value_of)
  refine ⟨⟨_, member d, member j, tripView I j (side j) s.Y L, hubView I t s.Y L, 0⟩,
    fun _ => ⟨hτ, by rw [same]⟩, ?_⟩
  rintro _ ⟨⟩
  refine ⟨(objects j hj).offerFacts scene (below j hj) (h.gains hd) stage.stays_open large hτ
    (le_refl _), hp.dear (le_refl _), ?_⟩
  obtain ⟨first, second⟩ | leaves | ⟨b, served⟩ := ways
  · have zero c := le_of_eq (hI.walk.self c)
    refine .inl ⟨clamp_le_of (nearest_le_iff.2 ⟨_, first, zero _⟩),
      clamp_le_of (nearest_le_iff.2 ⟨_, second, zero _⟩), fun aligned => clamp_le_of <|
        between_le_iff.2 <| .inr ⟨_, first, _, second, 0, X.rideOf (member j), 0, zero _, ?_,
          zero _, (by grind only : ∀ x : F, 0 + x + 0 ≤ x) _⟩⟩
    have ride := (objects j hj).ride
    generalize side j = b at ride
    cases b
    · exact ride
    · exact scene.symmetric aligned _ (scene.wanted _) _ (scene.wanted _) ▸ ride
  · exact .inr (.inl (.of_le hA.tripLeaves leaves of_clamp_le of_clamp_le))
  · have left := served.left (K := L) hA
    generalize side j = b'
    cases b <;> cases b' <;> first | exact .inr (.inr (.inl left)) | exact .inr (.inr (.inr left))

theorem stop_offer (e : Bool) : Eventually fun T => Eventually fun L => ∃ o, Timely I t W T L o ∧
    ∀ p ∈ A.stop, StopFacts A X (hubView I t Y M) p e o ∧
      ∀ earlier, Timely I t W T L earlier → After X e o earlier := by
  cases stop : A.stop with
  | none => exact .always fun _ => .always fun _ => ⟨_, .missing, nofun⟩
  | some p =>
  have ⟨scene, hA, timeline, _, group, objects, below⟩ := h
  obtain ⟨_, dearest, _, leaver, Z, offer⟩ := timeline.stop_offer
    (a := fun x => (member x.1).walk e) scene.valid hA stop (scene.wanted e)
    (group.crowd (e ^^ side ·)) (List.forall_mem_map.2 fun i hi => (objects i hi).walk e) M
  obtain ⟨d, hd, rfl⟩ := List.mem_map.1 dearest
  obtain ⟨j, hj, rfl⟩ := List.mem_map.1 leaver
  refine offer.mono fun T offer => ((eventually_ge 0).and offer).mono ?_
  rintro L ⟨hL, τ, V, K, seen, before, price, ways⟩
  refine ⟨⟨τ, member d, member j, tripView I j (side j) V K, hubView I t V K,
    clamp L (I.cost d (t e :: Z))⟩, fun lt => ⟨seen.nonneg, by simp only [seen.due lt]⟩, ?_⟩
  rintro _ ⟨⟩
  refine ⟨⟨(objects j hj).offerFacts scene (below j hj) (h.gains hd) seen.stays_open seen.large
    seen.nonneg (le_clamp hL scene.valid.cost_nonneg), price, ?_⟩, fun o timely lt => ?_⟩
  · simp only [tripView_near, Bool.not_xor]
    exact ways
  obtain ⟨nonneg, hub⟩ := timely (lt_of_lt_of_le lt seen.le)
  have stops := (timeline.stays_open nonneg).trans scene.opened
  have more := before _ nonneg lt
  rw [hub]
  exact ⟨fun aligned =>
      (objects d hd).follows scene aligned stops (List.subset_cons_of_subset _ more) hL,
    fun s share => (objects d hd).with_stop scene e share stops more hL⟩

theorem facts (ride : 0 ≤ X.ride) : ∃ o o0 o1, JRFacts A X (hubView I t Y M) o o0 o1 := by
  obtain ⟨T, first, second⟩ := ((h.stop_offer false).and (h.stop_offer true)).exists
  obtain ⟨L, large, ⟨o0, timely0, stop0⟩, o1, timely1, stop1⟩ :=
    ((eventually_ge M).and (first.and second)).exists
  obtain ⟨o, timely, pair⟩ := h.pair_offer (T := T) large
  refine ⟨o, o0, o1, ⟨ride, hubView_nonneg h.scene.valid h.scene.nonneg⟩, pair,
    (stop0 · · |>.1), (stop1 · · |>.1), fun has => ?_⟩
  obtain ⟨p, stop⟩ := Option.isSome_iff_exists.1 has
  exact ⟨(stop0 p stop).2 _ timely, (stop0 p stop).2 _ timely1, (stop1 p stop).2 _ timely,
    (stop1 p stop).2 _ timely0⟩

end Objection

/-- A trip that gains from the wanted stops is a member. If their ride is finite, it is `X.ride`. -/
theorem exists_member {i : N} (hI : I.Valid) (rides : I.Has X.rides) (wanted : ∀ e, t e ∈ I.stops)
    (hβ : 1 ≤ X.β) (common : ∀ x, I.ride (t false) (t true) = of x → X.ride = x)
    (gain : ¬I.cost i Y ≤ X.β * I.cost i [t false, t true]) : ∃ b m, Objects I X t Y i b m := by
  obtain ⟨p, hp, q, hq, ne, x, z, y, board, ride, alight, _, gain⟩ := hI.gainer_route hβ gain
  have objects b (m : Member F) (walk : ∀ e, I.walk (I.place (i, e ^^ b)) (t e) ≤ of (m.walk e))
      (ride : I.ride (t b) (t !b) ≤ of m.ride) (sum : m.a0 + m.a1 + m.ride = x + z + y) :
      ∃ b m, Objects I X t Y i b m := by
    have ⟨ride, le⟩ : I.ride (t b) (t !b) ≤ of (X.rideOf m) ∧ X.rideOf m ≤ m.ride := by
      unfold Setting.rideOf
      generalize X.rides = kind at rides
      cases kind
      · exact ⟨ride, le_refl _⟩
      · obtain ⟨w, same, le⟩ := le_of_iff.1 ride
        rw [common w (by cases b; exact same; exact (rides _ (wanted _) _ (wanted _)).trans same)]
        exact ⟨le_of_eq same, le⟩
      · exact ⟨le_of_eq (rides _ (wanted _) _ (wanted _)), hI.ride.bound_nonneg ride⟩
    exact ⟨b, m, walk, ride, fun h => gain <| le_of_mono h <| OrderedRing.mul_le_mul_of_nonneg_left
      (by unfold Setting.cost; grind only) (le_trans OrderedRing.zero_le_one hβ)⟩
  obtain ⟨rfl, rfl⟩ | ⟨rfl, rfl⟩ := pair_cases hp hq ne
  · exact objects false ⟨x, y, z⟩ (Bool.rec board alight) ride (by grind only)
  · exact objects true ⟨y, x, z⟩ (Bool.rec alight board) ride (by grind only)

theorem NoGroup.jr {rides : Rides} {share : Option F} (h : NoGroup A rides share β)
    (hA : A.Positive) (hI : I.Valid) (has : I.Has rides)
    (within : ∀ s ∈ share, 0 ≤ s ∧ I.RidesWithin s) (outcome : Outcome I A Y) (hβ : 1 ≤ β) :
    I.JR β Y := by
  intro S group u hu v hv differ
  refine Classical.byContradiction fun none => ?_
  obtain ⟨D, nonneg, common⟩ : ∃ D, 0 ≤ D ∧ ∀ x, I.ride u v = of x → D = x := by
    cases ride : I.ride u v with
    | of x => exact ⟨x, hI.ride.bound_nonneg (le_of_eq ride), fun _ => of.inj⟩
    | inf => exact ⟨0, le_refl _, nofun⟩
  let X : Setting F := ⟨rides, share, β, D⟩
  have wanted : ∀ e, (bif e then v else u) ∈ I.stops := Bool.rec hu hv
  obtain ⟨side, members⟩ := exists_sides fun i hi =>
    exists_member (X := X) hI has wanted hβ common fun content => none ⟨i, hi, content⟩
  obtain ⟨member, objects⟩ := Classical.skolem.1 fun i =>
    show ∃ m, i ∈ S → Objects I X _ Y i (side i) m from
      Classical.byCases (fun hi => (members i hi).imp fun _ h _ => h)
        fun out => ⟨⟨0, 0, 0⟩, (absurd · out)⟩
  obtain ⟨M, hM, large⟩ := exists_above S fun i => β * X.cost (member i)
  obtain ⟨W, timeline⟩ := outcome.timeline hI hA.grows
  obtain ⟨_, _, _, facts⟩ := Objection.facts (X := X)
    ⟨⟨hI, has, within, wanted, (outcome.feasible hI).1, hM⟩, hA, timeline, differ, group, objects,
      large⟩ nonneg
  exact h _ _ _ _ _ facts

end Trsp.Rules
