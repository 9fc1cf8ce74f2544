"""An audit whose ratio rises slowly looks around its latest witness first."""

from random import Random

import pytest

import trsp
from tests.trsp.engine.comparing import town
from trsp.engine.fast import audits

pytestmark = [pytest.mark.filterwarnings("error"), pytest.mark.xdist_group("compiled")]


@pytest.mark.parametrize("audit", [trsp.jr, trsp.pf])
def test_looking_around_a_witness_changes_no_verdict(monkeypatch, audit):
    drawn = (town(Random(seed), 150, 200, size=2000) for seed in range(25))
    cases = [(x, x.stops[: min(x.k, 3)]) for x in drawn]
    plain = [audit(*case, engine="fast") for case in cases]
    around, sizes = audits._around, []

    def counted(*arguments):
        sizes.append(len((found := around(*arguments)).stops))
        return found

    monkeypatch.setattr(audits, "NEARBY", 6)
    monkeypatch.setattr(audits, "_around", counted)
    assert [audit(*case, engine="fast") for case in cases] == plain
    assert 0 < max(sizes) <= 12
