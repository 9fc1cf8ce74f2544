"""The forms that a claim can take. Its words, its checks and its guarantees all come from these."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from counterexamples.constructions.bounds import Root
from reference.algorithms.both_ways import BothWays
from reference.algorithms.bundle_eca import BundleECA
from reference.algorithms.eca import ECA
from reference.algorithms.fractional_gc import FractionalGC
from reference.algorithms.gc import GC
from reference.algorithms.hybrid import Hybrid
from reference.algorithms.line import Dictator, LineSweep
from reference.algorithms.repaired_hybrid import RepairedHybrid
from reference.algorithms.share_eca import ShareECA
from reference.audits import Audit
from reference.numbers import ONE, ZERO, Number

Kind: TypeAlias = type[
    GC | FractionalGC | ECA | Hybrid | Dictator | LineSweep | BundleECA | BothWays | ShareECA
]
"""An algorithm under every reading and tie-break. `Hybrid` does not stand for its repair."""

NAMES: dict[Kind, str] = {
    GC: "GC",
    FractionalGC: "fractional GC",
    ECA: "ECA",
    Hybrid: "λ-Hybrid",
    RepairedHybrid: "the repaired Hybrid",
    Dictator: "the ℓ-dictator partition",
    LineSweep: "the sweep of Bullinger et al.",
    BundleECA: "Bundle ECA",
    BothWays: "the algorithm both-ways",
    ShareECA: "ECA on shares",
}

Rides: TypeAlias = Literal["free", "symmetric", "any"]
"""Each includes those before it. Only `any` has one-way rides."""

Model: TypeAlias = Literal["paper", "as given", "prices", "riders"]
"""Each allows what those before it do, and adds: rides with no triangle inequality, stops with
prices, and riders with several trips."""

TWO = Fraction(2)


@dataclass(frozen=True)
class Span:
    """The λ from `low` to `high`, both included, except that 0 is only `with_zero`."""

    low: Fraction = ZERO
    high: Fraction = ONE
    with_zero: bool = False

    def __contains__(self, lam: Number) -> bool:
        return self.low <= lam <= self.high and (lam > 0 or self.with_zero)


@dataclass(frozen=True)
class Guarantees:
    """No outcome has a ratio above the largest of the `bound`.

    With `covered`, that is only for instances that have a stop at every datapoint. In the `model`
    with riders, the bound's variable is m, the most trips of one rider, and not λ.
    """

    algorithm: Kind
    audit: Audit
    bound: tuple[Root, ...]
    rides: Rides = "free"
    lam: Span | None = None
    alpha: Fraction = TWO
    covered: bool = False
    model: Model = "paper"


@dataclass(frozen=True)
class Misses:
    """With such rides, outcomes can have a ratio as near to the `bound` as one likes, or above.

    With no bound, they can have any ratio.
    """

    algorithm: Kind
    audit: Audit
    bound: tuple[Root, ...]
    lam: Span | None = None
    alpha: Fraction | Literal["below 2", "any"] = TWO
    rides: Literal["free", "any"] = "free"


@dataclass(frozen=True)
class GuaranteesWithin:
    """If no ride costs more than s times its walk, no outcome has a ratio above `ratio(s)`.

    Rides may be one-way. The variable of the `bound` is 1+s.
    """

    algorithm: Kind
    audit: Audit
    bound: Root
    alpha: Fraction = TWO

    def ratio(self, s: Fraction) -> Number:
        return self.bound(1 + s)


@dataclass(frozen=True)
class MissesWithin:
    """As `Misses`, at every s ≥ 0, with symmetric rides of at most s times their walks.

    The variable of the `bound` is 1+s.
    """

    algorithm: Kind
    audit: Audit
    bound: Root
    alpha: Fraction | Literal["below 2"] = TWO


@dataclass(frozen=True)
class GuaranteesTwoQuotas:
    """With any rides, no group of two quotas gains more than the `bound` from a pair of stops."""

    algorithm: Kind
    bound: Root
    model: Literal["paper", "as given"] = "paper"


@dataclass(frozen=True)
class SomePlacement:
    """Every instance with such rides has a placement with a ratio of at most the `bound`."""

    audit: Audit
    bound: Root
    rides: Rides


@dataclass(frozen=True)
class Floor:
    """Some instance has no placement with a ratio below `bound`, or `strictly`, up to it.

    With no bound, that is so for every ratio. With `clustering`, the instance may depend on a
    clustering algorithm, and only that algorithm's placement counts.
    """

    audit: Audit
    bound: Root | None
    rides: Rides = "free"
    alpha: Fraction | Literal["below 2"] = TWO
    strictly: bool = False
    clustering: bool = False


@dataclass(frozen=True)
class Implies:
    """Any placement's ratio under `given` is a bound for its ratio under `audit`."""

    given: Audit
    audit: Audit
    rides: Rides = "free"
    alpha: Fraction = TWO


@dataclass(frozen=True)
class Transfers:
    """If no ride costs more than s times its walk, a ratio under null transit gives `ratio`.

    That is so for any placement, with one-way rides too, and for the core at any α.
    """

    audit: Literal["jr", "core"]

    def ratio(self, beta: Any, s: Any) -> Any:
        """Exact, in the arithmetic of its arguments: numbers or text."""
        return (1 + s) * (1 + beta) - 1


@dataclass(frozen=True)
class InWords:
    """A claim of no such form. Only a reader can hold it against its statement in Lean."""

    text: str


_Bounds: TypeAlias = Guarantees | GuaranteesWithin | GuaranteesTwoQuotas | SomePlacement
_Limits: TypeAlias = Misses | MissesWithin | Floor
Form: TypeAlias = _Bounds | _Limits | Implies | Transfers | InWords


def require_sensible(form: Form) -> Form:
    """Raises `ValueError` unless the form has a range of λ just where it has a λ."""
    lam, bound = getattr(form, "lam", None), getattr(form, "bound", None) or ()
    if (lam is not None) != issubclass(getattr(form, "algorithm", object), Hybrid):
        raise ValueError("a claim has a range of λ just when its algorithm has a λ")
    if lam and not 0 <= lam.low < lam.high <= 1:
        raise ValueError("a range of λ must lie in [0, 1], and not be empty")
    by_rider = isinstance(form, Guarantees) and form.model == "riders"
    has_variable = lam or by_rider or isinstance(form, GuaranteesWithin | MissesWithin)
    roots = bound if isinstance(bound, tuple) else (bound,)
    for root in roots:
        if not (has_variable or root.constant):
            raise ValueError("the bound has a λ, and the claim has none")
        if lam and lam.low in lam and root.parts(lam.low)[2] == 0:
            raise ValueError("the bound is infinite at λ = 0, and says nothing there")
    if isinstance(form, Guarantees) and not bound:
        raise ValueError("a guarantee needs a bound")
    return form
