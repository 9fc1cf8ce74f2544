import os
import sys

import pytest

from proofs_check.evidence import CITABLE, Evidence, Step
from proofs_check.ledger import running
from proofs_check.smt.theorems.budget import within_budget

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="checks are forked on Linux only")


@pytest.fixture
def results(monkeypatch):
    monkeypatch.setattr(running, "usable_cores", lambda: 2)
    return running.Results(lambda *_: None)


def telling_its_process(*rests_on):
    return lambda: Evidence("proof", str(os.getpid()), (Step("", "z3"),), rests_on=rests_on)


def test_checks_and_what_they_rest_on_run_in_other_processes(results):
    CITABLE.add(lemma := telling_its_process())
    theorem = telling_its_process(lemma)
    results.prepare([theorem])
    assert results(theorem).rests_on == (lemma,)
    assert str(os.getpid()) not in (results(theorem).summary, results(lemma).summary)


def test_a_check_that_rests_on_an_unlisted_one_is_run_here(results):
    lemma = telling_its_process()
    results.prepare([theorem := telling_its_process(lemma)])
    assert results(theorem).rests_on == (lemma,)
    assert results(theorem).summary == str(os.getpid())


def test_theorems_and_the_worlds_that_they_rest_on_are_citable():
    assert {within_budget, *within_budget().rests_on} <= set(CITABLE)


def test_a_check_whose_worker_dies_is_run_here(results):
    here = os.getpid()

    def check():
        return telling_its_process()() if os.getpid() == here else os._exit(1)

    results.prepare([check])
    assert results(check).summary == str(here)
