"""Claims about the problem itself: its hardness, its audits and its lower bounds."""

from counterexamples import bounds, paper
from proofs_check import adversaries, closed_forms, sampled
from proofs_check.claims import Claim
from proofs_check.proofs import audits, budget, line, reductions
from proofs_check.replays import no_fairer_placement

CLAIMS = (
    Claim(
        "prop1",
        "Proposition 1",
        "Finding the least total cost is NP-hard, even under null transit.",
        "holds",
        shown_by=[reductions.hub_is_metric, reductions.hub_keeps_costs],
        backed_by=[sampled.hub_keeps_cost, adversaries.printed_hub_is_no_metric],
        note="The printed reduction puts its new point at distance B from all others. That can "
        "break the triangle inequality, and lets a trip walk there for B. A distance above the "
        "diameter mends both.",
    ),
    Claim(
        "lemma1",
        "Lemma 1",
        "A β-JR placement for two copies of a clustering instance contains a 2β-PF one. If no "
        "datapoint is at a stop, it is (2β−ε)-PF for some ε > 0.",
        "holds",
        shown_by=[
            reductions.jr_gives_pf,
            reductions.one_copy_fits,
            reductions.eps_is_positive,
        ],
        backed_by=[sampled.copies_keep_fairness],
        note="Where some distances are infinite, ε is the least distance over the largest "
        "finite one.",
    ),
    Claim(
        "fn6",
        "Footnote 6",
        "By Lemma 1, some instance has no placement with exact JR.",
        "holds",
        shown_by=[adversaries.no_fair_clustering, reductions.eps_is_positive],
        needs=["lemma1"],
        general=False,
    ),
    Claim(
        "prop3",
        "Proposition 3",
        "On some instance, no placement has a JR ratio below (1+√3)/2.",
        "holds",
        shown_by=[no_fairer_placement(paper.table2, bounds.NULL_TRANSIT_LOWER)],
        backed_by=[closed_forms.null_transit_lower],
        general=False,
    ),
    Claim(
        "prop7",
        "Proposition 7",
        "Counting the trips that gain from each pair of stops decides JR and the core.",
        "holds",
        shown_by=[audits.counting_decides],
        backed_by=[sampled.pairs_decide],
    ),
    Claim(
        "prop8",
        "Proposition 8",
        "A placement is in the core just when CORETESTING has the optimum 0.",
        "holds",
        shown_by=[audits.program_decides],
        backed_by=[sampled.program_decides],
    ),
    Claim(
        "new.budget",
        "not stated in the paper",
        "GC, fractional GC, ECA, both Hybrids and the line algorithms open at most k stops.",
        "holds",
        shown_by=[budget.within_budget, line.within_budget],
        backed_by=[sampled.budget],
    ),
)
