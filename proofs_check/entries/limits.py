"""What no algorithm can achieve, beyond the paper's v1."""

from counterexamples import bounds, cycles, lower_bounds
from proofs_check.claims import Claim
from proofs_check.proofs import pairs, rival_lines, twins
from proofs_check.replays import no_fairer_placement
from proofs_check.shortages import short_copy

_SOURCE = "not in the paper"

CLAIMS = (
    Claim(
        "new.null-transit-lower-bound",
        _SOURCE,
        "Under null transit, some instance has no placement with a JR ratio below 1.566.",
        "holds",
        shown_by=[
            short_copy(
                "a cycle of stops and a hub",
                cycles.TWO_THIRDS.commute,
                115,
                bounds.NULL_TRANSIT_FLOOR,
            )
        ],
        general=False,
        note="The construction three-towns shows 3/2 in the same way, with 12 trips.",
    ),
    Claim(
        "new.transit-lower-bound",
        _SOURCE,
        "With transit costs, some instance has no placement with a JR ratio below 2.163.",
        "holds",
        shown_by=[
            short_copy("a cycle of stops", cycles.HALF.clustering, 129, bounds.TRANSIT_FLOOR)
        ],
        backed_by=[no_fairer_placement(lower_bounds.transit_lower_bound, 2)],
        needs=["new.pf-carries-over"],
        general=False,
        note="The construction transit-lower-bound shows 2 with three trips.",
    ),
    Claim(
        "new.pf-carries-over",
        _SOURCE,
        "With transit costs, every lower bound for proportionally fair clustering is one for JR.",
        "holds",
        shown_by=[twins.jr_gives_pf],
        note="The instances have infinite walks and rides, as that of Lemma 1 has infinite walks.",
    ),
    Claim(
        "new.pf-is-enough",
        _SOURCE,
        "If every clustering instance has a β-PF solution, then every instance has a β-JR "
        "placement, with any transit costs.",
        "holds",
        shown_by=[pairs.pairs_are_a_metric, pairs.pf_gives_jr],
        note="With new.pf-carries-over, the best possible ratios are the same. The datapoints are "
        "whole trips, so this does not conflict with Proposition 4.",
    ),
    Claim(
        "new.transit-core",
        _SOURCE,
        "With transit costs, for every α below 2 and every β, some instance has no placement in "
        "the (α, β)-core.",
        "holds",
        shown_by=[rival_lines.no_core],
        note="The instances have infinite walks and rides, and at least 6⁵ trips. α = 2 is open.",
    ),
)
