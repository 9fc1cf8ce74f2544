"""The whole ledger, checked once, and the second solver's opinion of it."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from counterexamples.paper import footnote5
from proofs_check.guarantees import guarantees
from proofs_check.ledger import CLAIMS, verify
from proofs_check.pages import claims_page
from trsp.algorithms import NAMES, from_name
from trsp.files.queries import write_queries

pytestmark = pytest.mark.xdist_group("ledger")

DOCS = Path(__file__).parents[2] / "docs"


@pytest.fixture(scope="module")
def findings():
    return verify()


def test_every_check_gives_what_the_ledger_records(findings):
    assert [x.id for x in findings if not x.as_recorded] == []


def test_just_three_claims_of_the_paper_are_refuted_and_the_rest_hold(findings):
    paper = {x.id: x.status for x in findings if not x.id.startswith("new.")}
    assert {x for x in paper if paper[x] != "holds"} == {"thm4.upper", "lemma2", "cor1"}
    assert set(paper.values()) == {"holds", "refuted"}
    numbered = {"prop": 9, "thm": 5, "lemma": 2, "cor": 1, "remark": 2, "example": 1}
    expected = {f"{kind}{i + 1}" for kind, count in numbered.items() for i in range(count)}
    assert {x.split(".")[0] for x in paper} == expected | {"fn4", "fn5", "fn6"}


def test_only_one_step_is_in_prose(findings):
    steps = [(x.id, step.by) for x in findings for item in x.evidence for step in item.steps]
    assert [name for name, by in steps if by == "prose"] == ["prop1"]


def test_every_unsat_query_has_a_sat_twin(findings):
    for item in (item for x in findings for item in x.evidence):
        answers = "".join(query.expected[0] for query in item.queries)
        assert "uu" not in answers + "u"


def test_the_docs_table_is_the_ledger(findings):
    assert (DOCS / "claims.md").read_text(encoding="utf-8") == claims_page(findings)


def test_a_guarantee_cites_a_claim_that_holds():
    cited = {x.claim for name in NAMES for x in guarantees(from_name(name), footnote5())}
    assert len(cited) >= 7
    assert {CLAIMS[name].recorded for name in cited} == {"holds"}


def test_the_output_is_the_same_in_every_process(findings):
    names = ["thm4.tight", "new.hybrid-jr", "prop9"]
    command = [sys.executable, "-m", "trsp", "verify", "--json", *names]
    other = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONHASHSEED": "7"})
    texts = {x.id: [s.text for item in x.evidence for s in item.steps] for x in findings}
    for claim in json.loads(other.stdout)["claims"]:
        assert [s["text"] for item in claim["evidence"] for s in item["steps"]] == texts[
            claim["id"]
        ]


def test_cvc5_confirms_every_exported_query(findings, tmp_path):
    write_queries(findings, tmp_path)
    expected = {file.name: file.stem.rpartition("-")[2] for file in tmp_path.iterdir()}
    command = [sys.executable, Path(__file__).with_name("second_solver.py"), tmp_path]
    answers = subprocess.run(command, capture_output=True, check=True, timeout=240).stdout
    assert len(expected) > 250
    assert json.loads(answers) == expected
