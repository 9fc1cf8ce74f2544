import Trsp.Proofs.Rules.Groups
import Trsp.Proofs.Rules.Tactics
import Trsp.Proofs.Upper.Core
import Trsp.Proofs.Upper.Named
/-!
# GC's guarantees where riding costs at most s times walking

They beat the general transfer, which bounds the way from an open stop to the wanted one by a detour
through the trip's own end.
-/
namespace Trsp
open Lean.Grind Std Length Instance OrderedRing
variable {F P N : Type} [OrderedField F] {I : Instance F P N} {Y : List P} {s β r x : F}
variable {c : P} {e : Endpoint N}

/-- An endpoint that is x from `c` and r from an open stop can lend that stop to any other. -/
private theorem leads_of_served (hI : I.Valid) (near : I.walk (I.place e) c ≤ of x)
    (served : I.dist e Y ≤ of r) : Leads I s Y e c ((1 + s) * (r + x) - x) ∧
      ∀ {e' x'}, I.walk (I.place e') c ≤ of x' → Leads I s Y e' c (x' + (1 + s) * (r + x)) := by
  obtain ⟨y, hy, walk⟩ := I.dist_le_iff.1 served
  have link := hI.walk.trans (hI.walk_back walk) near
  exact ⟨⟨y, hy, _, _, walk, link, by grind only⟩,
    fun far => ⟨y, hy, _, _, hI.meet far link, link, by grind only⟩⟩

/-- β ≥ t+√(t²+1), as a condition on its quadratic. -/
private structure AboveRoot (t β : F) : Prop where
  pos : 0 < t
  one_le : 1 ≤ β
  le : t ≤ β
  root : 2 * t * β + 1 ≤ β * β

private theorem AboveRoot.of_atLeast {t b : F} (h : AtLeast t b 1 β) (ht : 1 ≤ t)
    (hb : b = t ^ 2 + 1) : AboveRoot t β := by
  obtain ⟨_, _⟩ := h
  constructor <;> grind

/-- The served member is x from the stop, and the farthest is r. Not both gain more than β. -/
private theorem AboveRoot.balance {t : F} (h : AboveRoot t β) (hr : 0 ≤ r) :
    t * (r + x) ≤ (β + 1) * x ∨ r + t * (r + x) ≤ β * r := by
  refine Classical.or_iff_not_imp_right.2 fun gains => ?_
  refine (Field.IsOrdered.mul_le_mul_iff_of_pos_left h.pos).1 ?_
  have := mul_le_mul_of_nonneg_right h.root hr
  have := mul_nonneg (a := β + 1 - t) (b := r + t * (r + x) - β * r)
    (by have := h.le; grind) (by grind)
  grind

private theorem gc_leads {E} (outcome : Outcome I .gc Y) (hI : I.Valid)
    (bound : AboveRoot (1 + s) β) (crowd : I.Crowd E) (hc : c ∈ I.stops) :
    ¬∀ e ∈ E, ∃ x, I.walk (I.place e) c ≤ of x ∧ ¬Leads I s Y e c (β * x) := by
  intro drawn
  have gain {e x} (he : e ∈ E) (hx : I.walk (I.place e) c = of x) : ¬Leads I s Y e c (β * x) :=
    have ⟨_, le, gain⟩ := drawn e he
    fun h => gain <| h.mono <|
      mul_le_mul_of_nonneg_left (of_le_of.1 (hx ▸ le)) (le_trans zero_le_one bound.one_le)
  obtain ⟨r, within, far, hfar, farthest⟩ := exists_finite_most (hI.crowd_ne_nil crowd)
    fun e he => (drawn e he).imp fun _ => And.left
  have hr := hI.walk.bound_nonneg (within far hfar)
  obtain ⟨e, he, served⟩ := outcome.gc_ball hI hr hc crowd within
  obtain ⟨x, hx, _⟩ := le_of_iff.1 (within e he)
  have ⟨own, lent⟩ := leads_of_served (s := s) hI (le_of_eq hx) served
  obtain h | h := bound.balance (x := x) hr
  · exact gain he hx (own.mono (by grind only))
  · exact gain hfar farthest ((lent (within far hfar)).mono h)

private theorem gc_core (outcome : Outcome I .gc Y) (hI : I.Valid) (within : I.RidesWithin s)
    (hs : 0 ≤ s) (bound : AboveRoot (1 + s) β) : I.Core 2 β Y := by
  intro T some _ hT S group
  refine Classical.byContradiction fun none => ?_
  let Drawn e c := ∃ x, I.walk (I.place e) c ≤ of x ∧ ¬Leads I s Y e c (β * x)
  obtain ⟨side, drawn⟩ := exists_sides (S := S) (p := fun i b => ∃ c ∈ T, Drawn (i, b) c) <| by
    intro i hi
    obtain ⟨u, hu, v, hv, _, x, t, y, board, ride, alight, _, gain⟩ :=
      hI.gainer_route bound.one_le fun content => none ⟨i, hi, content⟩
    by_cases first : Leads I s Y (i, false) u (β * x)
    · have := le_mul_of_one_le bound.one_le (hI.ride.bound_nonneg ride)
      exact ⟨true, v, hv, y, alight, fun last => gain <| le_of_mono
        (first.cost_le last ride hI within hs (outcome.feasible hI).1 (hT hu) (hT hv))
        (by grind only)⟩
    · exact ⟨false, u, hu, x, board, first⟩
  rw [I.two_shares] at group
  obtain ⟨c, hc, S', group, drawn⟩ := pigeonhole some group side drawn
  exact gc_leads outcome hI bound (group.crowd side) (hT hc) (List.forall_mem_map.2 drawn)

open Rules in
/-- The two leavers walk 2x to their stops, and the dearer of the two dearest walks r. -/
private theorem gc_noGroup (hs : 0 ≤ s) (bound : AboveRoot (2 * (1 + s)) β) :
    NoGroup .gc .any (some s) β := by
  rintro D ⟨h0, h1, H⟩ _ ⟨t0, d0, j0, ⟨n0, _, _⟩, _, _⟩ ⟨t1, d1, j1, ⟨_, n1, _⟩, _, _⟩ facts
  unfold Rule.gc at facts
  have first := facts.stop0 _ rfl
  have second := facts.stop1 _ rfl
  have gains {m} (h : Gains ⟨.any, some s, β, D⟩ ⟨h0, h1, H⟩ m) :
      (β - 1) * m.a0 < (1 + s) * (h0 + h1) ∧ (β - 1) * m.a1 < (1 + s) * (h0 + h1) := by
    have more {x : F} (h : 0 ≤ x) := scaled bound.one_le h
    fact [h, more h.1.1, more h.1.2.1, more h.1.2.2]
  obtain ⟨r, dear0, dear1, dear⟩ :
      ∃ r, d0.a0 ≤ r ∧ d1.a1 ≤ r ∧ (β - 1) * r < (1 + s) * (h0 + h1) :=
    le_total.elim (⟨_, ·, le_refl _, (gains second.dearest).2⟩)
      (⟨_, le_refl _, ·, (gains first.dearest).1⟩)
  have left0 : n0 ≤ r := by fact [first.ways, first.price, dear0]
  have left1 : n1 ≤ r := by fact [second.ways, second.price, dear1]
  have hub0 : h0 ≤ j0.a0 + r := by fact [first.near, left0]
  have hub1 : h1 ≤ j1.a1 + r := by fact [second.near, left1]
  have ht : 0 ≤ 1 + s := by linear [hs]
  have gain0 : (β + 1) * j0.a0 < (1 + s) * (2 * r + j0.a0 + j1.a1) := by
    fact [first.leads s rfl true false, scaled ht left0, scaled ht hub1,
      scaled bound.one_le first.leaver.1.2.1, scaled bound.one_le first.leaver.1.2.2]
  have gain1 : (β + 1) * j1.a1 < (1 + s) * (2 * r + j0.a0 + j1.a1) := by
    fact [second.leads s rfl false true, scaled ht left1, scaled ht hub0,
      scaled bound.one_le second.leaver.1.1, scaled bound.one_le second.leaver.1.2.2]
  linear [bound.balance (x := (j0.a0 + j1.a1) / 2) (le_trans first.dearest.1.1 dear0), gain0, gain1,
    dear, scaled ht hub0, scaled ht hub1]

theorem Proof.new_transit_gc (F : Type) [OrderedField F] : Statement.new_transit_gc F :=
  ⟨fun _ hs _ _ _ hI within _ outcome _ hβ =>
      have bound := AboveRoot.of_atLeast hβ (by grind) (by grind)
      (gc_noGroup hs bound).jr (by constructor <;> simp [Rule.gc, Price.Positive]) hI trivial
        (by simpa using ⟨hs, within⟩) outcome bound.one_le,
    fun _ hs _ _ _ hI within _ outcome _ hβ =>
      gc_core outcome hI within hs (.of_atLeast hβ (by grind) rfl)⟩

end Trsp
