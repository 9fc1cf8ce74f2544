from fractions import Fraction

import pytest

from benchmarks.cycles import annealed, report


@pytest.mark.xdist_group("cycles")
@pytest.mark.parametrize(("share", "plain"), [(Fraction(1, 2), 2), (Fraction(2, 3), 1.5)])
def test_a_short_search_beats_the_plain_cycle_and_replays(share, plain, capsys):
    design = annealed(float(share), 7, 100, seed=0)
    assert design.ratio > plain + 0.01
    assert report(design, share)
    assert "Replayed the cycle" in capsys.readouterr().out
