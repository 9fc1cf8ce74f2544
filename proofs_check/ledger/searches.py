"""What `trsp verify --search` adds. It takes minutes, and finding nothing proves nothing."""

from fractions import Fraction
from time import monotonic
from typing import Literal

from counterexamples.certificates.target import Target
from counterexamples.constructions.bounds import f, g
from counterexamples.search.question import Space
from proofs_check.evidence import Check, Evidence, Step
from proofs_check.replays.instances import Algorithm, label, shown
from reference.algorithms.eca import ECA
from reference.algorithms.gc import GC
from reference.algorithms.hybrid import Hybrid
from reference.audits import Audit
from reference.number_text import NumberLike, number

SECONDS = 900


def bounded(
    algorithm: Algorithm | None,
    notion: Audit,
    ratio: NumberLike,
    size: tuple[int, int, int | None],
    expected: Literal["found", "none"],
    *,
    transit: bool = False,
) -> Check:
    """Search so many trips, stops and k, against the algorithm or else every placement."""

    def check() -> Evidence:
        from counterexamples.jobs import Runner
        from counterexamples.search.driver import Search
        from counterexamples.search.sizes import Sizes

        target = Target((algorithm,) if algorithm else (), notion, number(ratio))
        with Runner() as runner:
            search = Search(
                target, Space(transit=transit), Sizes(*size), runner, monotonic() + SECONDS
            )
            answer = search.above(target.ratio)
        trips, stops, k = size
        summary = (
            f"{label(algorithm) if algorithm else 'every placement'}, {notion} above "
            f"{shown(target.ratio)}, with {trips} trips, {stops} stops, "
            f"{f'k = {k}' if k else 'any k'}, "
            f"{'any' if transit else 'null'} transit and finite distances"
        )
        outcome = f"{answer.result}: {answer.ruled_out} of {answer.cases} cases are ruled out"
        step = Step(outcome, "z3", answer.result == expected)
        if answer.certificate:
            step = Step("found, and replayed", "reference", expected == "found")
        return Evidence("bounded-search", summary, (step,))

    return check


SEARCHES: dict[str, list[Check]] = {
    "prop2.upper": [bounded(GC(), "pf", "2.415", (3, 4, None), "none")],
    "prop2.tight": [bounded(GC(), "pf", "2.41", (3, 3, 2), "found")],
    "thm2.upper": [bounded(GC(), "jr", "4.237", (3, 4, None), "none")],
    "thm2.tight": [bounded(GC(), "jr", "4.2", (7, 4, 4), "found")],
    "prop3": [bounded(None, "jr", "1.36", (3, 6, 3), "found")],
    "thm3.upper": [bounded(ECA(), "jr", "2.415", (3, 4, None), "none", transit=True)],
    "thm3.tight": [bounded(ECA(), "jr", "2.41", (4, 4, 3), "found")],
    "thm4.upper": [bounded(Hybrid("1/10"), "jr", f(Fraction(1, 10)), (3, 2, 3), "found")],
    "lemma2": [bounded(Hybrid(), "pf", g(Fraction(1, 2)), (1, 1, 1), "found")],
    "new.transit-lower-bound": [bounded(None, "jr", "1.99", (3, 6, 3), "found", transit=True)],
    "new.hybrid-jr": [bounded(Hybrid(), "jr", "3.638", (3, 4, None), "none")],
}
