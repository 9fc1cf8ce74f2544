import Trsp.Proofs.Upper.Budget
import Trsp.Proofs.Upper.Core
import Trsp.Proofs.Upper.Named
import Trsp.Proofs.Upper.Transit
/-!
# GC's guarantees where riding costs at most s times walking

They beat the general transfer, which bounds the way from an open stop to the wanted one by a detour
through the trip's own end.
-/
namespace Trsp
open Lean.Grind Std Length Instance OrderedRing
variable {F P N : Type} [OrderedField F] {I : Instance F P N} {Y : List P} {s β r x : F}
variable {c u v : P} {e : Endpoint N}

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

/-- Trip `i` gains by the pair {u, v}, where it pays x + t + y ≤ r. Its end `b` walks x to `u`, its
other end walks y to `v`, and it rides for t in its own direction. -/
private structure Objects (I : Instance F P N) (s β : F) (Y : List P) (u v : P) (r : F) (i : N)
    (b : Bool) (x t y : F) : Prop where
  first : I.walk (I.place (i, b)) u ≤ of x
  second : I.walk (I.place (i, !b)) v ≤ of y
  nonneg : 0 ≤ x ∧ 0 ≤ t ∧ 0 ≤ y
  sum : x + t + y ≤ r
  gain : ¬I.cost i Y ≤ of (β * (x + t + y))
  cost : ∀ {z z'}, Leads I s Y (i, b) u z → Leads I s Y (i, !b) v z' → I.cost i Y ≤ of (z + t + z')

private theorem exists_objects {i} (hI : I.Valid) (within : I.RidesWithin s) (hs : 0 ≤ s)
    (hY : Y ⊆ I.stops) (hu : u ∈ I.stops) (hv : v ∈ I.stops) (hβ : 1 ≤ β)
    (gain : ¬I.cost i Y ≤ β * I.cost i [u, v]) (cheap : I.cost i [u, v] ≤ of r) :
    ∃ b x t y, Objects I s β Y u v r i b x t y := by
  obtain ⟨p, hp, q, hq, ne, x, t, y, board, ride, alight, paid, dear⟩ := hI.gainer_route hβ gain
  have sum := of_le_of.1 (le_trans paid cheap)
  have hx := hI.walk.bound_nonneg board
  have ht := hI.ride.bound_nonneg ride
  have hy := hI.walk.bound_nonneg alight
  have flip (a b : F) : a + t + b = b + t + a := by grind only
  obtain ⟨rfl, rfl⟩ | ⟨rfl, rfl⟩ := pair_cases hp hq ne
  · exact ⟨false, x, t, y, board, alight, ⟨hx, ht, hy⟩, sum, dear,
      fun h h' => h.cost_le h' ride hI within hs hY hu hv⟩
  · exact ⟨true, y, t, x, alight, board, ⟨hy, ht, hx⟩, flip .. ▸ sum, flip .. ▸ dear,
      fun h h' => flip .. ▸ h'.cost_le h ride hI within hs hY hv hu⟩

private theorem gc_jr (outcome : Outcome I .gc Y) (hI : I.Valid) (within : I.RidesWithin s)
    (hs : 0 ≤ s) (bound : AboveRoot (2 * (1 + s)) β) : I.JR β Y := by
  intro S group u hu v hv _
  refine Classical.byContradiction fun none => ?_
  have gain : ∀ i ∈ S, ¬I.cost i Y ≤ β * I.cost i [u, v] := by simpa using none
  obtain ⟨r, cheap, i, hi, most⟩ := exists_costliest (hI.group_ne_nil group) gain
  have hr : 0 ≤ r := of_le_of.1 (most ▸ hI.cost_nonneg)
  obtain ⟨side, objects⟩ := exists_sides fun i hi =>
    exists_objects hI within hs (outcome.feasible hI).1 hu hv bound.one_le (gain i hi) (cheap i hi)
  have near i (hi : i ∈ S) :
      I.walk (I.place (i, side i)) u ≤ of r ∧ I.walk (I.place (i, !side i)) v ≤ of r := by
    obtain ⟨_, _, _, first, second, _, _, -⟩ := objects i hi
    exact ⟨le_of_mono first (by grind only), le_of_mono second (by grind only)⟩
  obtain ⟨_, he, one⟩ := outcome.gc_ball hI hr hu (group.crowd side)
    (List.forall_mem_map.2 fun i hi => (near i hi).1)
  obtain ⟨j, hj, rfl⟩ := List.mem_map.1 he
  obtain ⟨_, he, other⟩ := outcome.gc_ball hI hr hv (group.crowd (!side ·))
    (List.forall_mem_map.2 fun i hi => (near i hi).2)
  obtain ⟨m, hm, rfl⟩ := List.mem_map.1 he
  obtain ⟨xi, ti, yi, oi⟩ := objects i hi
  obtain ⟨xj, tj, yj, oj⟩ := objects j hj
  obtain ⟨xm, tm, ym, om⟩ := objects m hm
  have ⟨ownU, lentU⟩ := leads_of_served (s := s) hI oj.first one
  have ⟨ownV, lentV⟩ := leads_of_served (s := s) hI om.second other
  have hi := mt (le_of_mono (oi.cost (lentU oi.first) (lentV oi.second))) (most ▸ gain i hi)
  have hj := mt (le_of_mono (oj.cost ownU (lentV oj.second))) oj.gain
  have hm := mt (le_of_mono (om.cost (lentU om.first) ownV)) om.gain
  have := oi.sum
  have := le_mul_of_one_le bound.one_le oj.nonneg.2.1
  have := le_mul_of_one_le bound.one_le oj.nonneg.2.2
  have := le_mul_of_one_le bound.one_le om.nonneg.1
  have := le_mul_of_one_le bound.one_le om.nonneg.2.1
  obtain ⟨x, mean⟩ : ∃ x, ym = 2 * x - xj := ⟨(xj + ym) / 2, by grind only⟩
  have := bound.balance (x := x) hr
  subst mean
  clear none gain cheap objects near
  grind only

theorem Proof.new_transit_gc (F : Type) [OrderedField F] : Statement.new_transit_gc F :=
  ⟨fun _ hs _ _ _ hI within _ outcome _ hβ =>
      gc_jr outcome hI within hs (.of_atLeast hβ (by grind) (by grind)),
    fun _ hs _ _ _ hI within _ outcome _ hβ =>
      gc_core outcome hI within hs (.of_atLeast hβ (by grind) rfl)⟩

end Trsp
