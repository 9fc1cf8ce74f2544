"""The claim that a counterexample has to break."""

import builtins
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from reference import audits
from reference.audits import NOTIONS, Audit, Notion
from reference.errors import InputError
from reference.instance import Instance
from reference.numbers import INF, Number
from reference.runs import Algorithm


@dataclass(frozen=True)
class Target:
    """The claim that one of the algorithms always has at most this ratio.

    With no algorithms, it is the claim that some placement always has.
    """

    algorithms: tuple[Algorithm[Any], ...]
    property: Audit
    ratio: Number
    alpha: Fraction = Fraction(2)

    def __post_init__(self) -> None:
        if self.property not in NOTIONS:
            raise InputError(f"the property must be jr, core or pf, not {self.property!r}")
        if not 1 <= self.ratio < INF:
            raise InputError(f"the ratio must be finite and at least 1, not {self.ratio}")
        audits.require_alpha(self.alpha)

    @builtins.property
    def notion(self) -> Notion:
        return NOTIONS[self.property]

    def sizes(self, stops: int, k: int) -> range:
        """How many stops a deviation can have and be of use."""
        return self.notion.sizes(stops, k, self.alpha)

    def quotas(self, size: int) -> Fraction:
        return self.notion.quotas(size, self.alpha)

    def affordable(self, size: int, k: int) -> bool:
        """Whether all members together could pay for so many stops. Trips weigh k/2 quotas."""
        return self.notion.by_endpoints or 2 * self.quotas(size) <= k

    def audit(self, instance: Instance, stops: tuple[str, ...]) -> audits.Verdict:
        return audits.verdict(self.property, instance, stops, self.alpha)
