import Trsp.Proofs.Upper.Budget
import Trsp.Proofs.Upper.Core
import Trsp.Proofs.Upper.Named
/-! # GC and the repaired Hybrid are proportionally fair, and so in the core -/
namespace Trsp
open Lean.Grind Std Length Instance
variable {F P N : Type} [OrderedField F] {I : Instance F P N} {Y : List P} {β K lam : F}

/-- Suppose that of any quota within r of a stop, someone is within K·r of `Y`. The farthest member
can use that one's stop, so they do not both gain more than g(1/K). -/
theorem pf_of_answers (hI : I.Valid) (bound : AboveG K β)
    (answers : ∀ r, 0 ≤ r → ∀ c ∈ I.stops, ∀ E, I.Crowd E →
      (∀ e ∈ E, I.walk (I.place e) c ≤ of r) → ∃ e ∈ E, I.dist e Y ≤ of (K * r)) : I.PF β Y := by
  intro E crowd c hc
  refine Classical.byContradiction fun none => ?_
  have gain : ∀ e ∈ E, ¬I.dist e Y ≤ β * I.walk (I.place e) c := by simpa using none
  obtain ⟨r, within, far, hfar, farthest⟩ := exists_costliest (hI.crowd_ne_nil crowd) gain
  have hr := hI.walk.bound_nonneg (within far hfar)
  obtain ⟨e, he, served⟩ := answers r hr c hc E crowd within
  obtain ⟨x, hx, _⟩ := le_of_iff.1 (within e he)
  obtain h | h := bound.balance (x := x) hr
  · exact gain e he (hx ▸ le_of_mono served h)
  · exact gain far hfar
      (farthest ▸ le_of_mono (hI.by_way_of (within far hfar) (le_of_eq hx) served) h)

theorem Outcome.gc_pf (outcome : Outcome I .gc Y) (hI : I.Valid) (bound : AboveG 1 β) :
    I.PF β Y :=
  pf_of_answers hI bound fun r hr _ hc _ crowd near => by
    rw [Semiring.one_mul]
    exact outcome.gc_ball hI hr hc crowd near

theorem Outcome.repaired_pf {reading : Reading} (outcome : Outcome I (.repaired reading lam) Y)
    (hI : I.Valid) (nonneg : 0 ≤ lam) (hK : 1 ≤ K) (inverse : lam * K = 1)
    (bound : AboveG K β) : I.PF β Y := by
  refine pf_of_answers hI bound fun r hr c hc E crowd near => ?_
  have later := le_mul_of_one_le hK hr
  have ball : lam * (K * r) = r := by rw [← Semiring.mul_assoc, inverse, Semiring.one_mul]
  have hr' := le_trans hr later
  obtain ⟨e, he, served⟩ := outcome.answers_ball hI (Rule.repaired_grows nonneg) hr' hc crowd
    fun e he _ => (repaired_stop_le nonneg hr').2 (.inl (ball.symm ▸ near e he))
  refine ⟨e, he, ?_⟩
  obtain h | ⟨h, _⟩ | ⟨h, _⟩ := served.repaired hI nonneg hr'
  · exact le_of_mono h (by rwa [ball])
  · exact h
  · exact le_of_mono h <| (early_le_iff nonneg).2 <|
      le_mul_of_one_le (by clear ball inverse; grind) hr'

theorem Proof.prop2_upper (F : Type) [OrderedField F] : Statement.prop2_upper F :=
  ⟨fun _ _ _ hI free _ outcome _ hβ =>
    have bound := AboveG.of_silver hβ
    (outcome.gc_pf hI bound).core hI free (outcome.feasible hI).1 bound.one_le,
  fun _ _ _ hI _ _ outcome _ hβ => outcome.gc_pf hI (.of_silver hβ)⟩

theorem Proof.new_repaired_hybrid_core (F : Type) [OrderedField F] :
    Statement.new_repaired_hybrid_core F := by
  constructor <;> intro _ lam pos le _ _ I hI rides Y outcome β hβ <;>
    obtain ⟨K, hK, inverse⟩ := exists_reciprocal pos le <;>
    have bound := AboveG.of_g hβ pos le inverse <;>
    have pf := outcome.repaired_pf hI (le_of_lt pos) hK inverse bound
  · exact pf.core hI rides (outcome.feasible hI).1 bound.one_le
  · exact pf

end Trsp
