"""Putting the questions to anything that answers them, and shrinking those that it fails."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from time import monotonic
from typing import Protocol

from counterexamples.conformance.cases import cases
from counterexamples.conformance.features import Numbers, fits
from counterexamples.conformance.judging import Failure
from counterexamples.conformance.reducing import reduced
from reference.errors import InputError
from reference.instance import Instance
from trsp.conformance.tasks import AlgorithmTask, NoAnswerError, Question, Task

MAX_FAILURES = 3
SHRINK_SECONDS = 3.0


class Answerer(Protocol):
    def ask(self, task: Task, question: Question, /) -> object:
        """The reply as parsed JSON. Raises `NoAnswerError` if there is none."""

    def reset(self) -> None:
        """Forget all earlier questions, as far as that is possible."""


@dataclass(frozen=True)
class Failed:
    """A question that was answered wrongly, perhaps shrunk from the case that it is named after."""

    question: Question
    failure: Failure
    shrunk: bool = False
    note: str = ""


@dataclass(frozen=True)
class Report:
    """`readings` are the other readings under which every question was answered rightly."""

    task: Task
    right: tuple[str, ...]
    failures: tuple[Failed, ...]
    skipped: tuple[str, ...]
    readings: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        return not self.failures

    @property
    def total(self) -> int:
        return len(self.right) + len(self.failures) + len(self.skipped)


def run_suite(
    task: Task,
    answerer: Answerer,
    *,
    numbers: Numbers = "rational",
    without: Collection[str] = (),
    seed: int = 0,
    max_failures: int = MAX_FAILURES,
    shrink_seconds: float = SHRINK_SECONDS,
    progress: Callable[[str, int, int | None], None] = lambda *_: None,
) -> Report:
    """Ask until `max_failures` or a hang. Each failure may take `shrink_seconds` to shrink.

    While another reading accounts for every answer the suite goes on, to see if it does so to
    the end. Raises `InputError` if the selection leaves no case.
    """
    selected = cases(numbers=numbers, without=without, seed=seed)
    questions = [question for case in selected for question in task.questions(case)]
    if not questions:
        raise InputError("no case is left without these flags")
    right: list[tuple[Question, object]] = []
    failures: list[Failed] = []
    readings = list(task.readings()) if isinstance(task, AlgorithmTask) else []
    compared = 0
    for done, question in enumerate(questions):
        progress(question.id, done, len(questions))
        reply, failure = _put(task, answerer, question)
        if failure is None:
            right.append((question, reply))
        else:
            readings = [name for name in readings if name in failure.readings]
            failures.append(Failed(question, failure))
            if len(failures) <= max_failures:
                answerer.reset()
                if shrink_seconds > 0 and failure.kind != "hang":
                    failures[-1] = _shrunk(
                        task, answerer, failures[-1], numbers, without, shrink_seconds
                    )
                    answerer.reset()
        if failures and isinstance(task, AlgorithmTask):
            fresh, compared = right[compared:], len(right)
            readings = [r for r in readings if all(task.right_under(r, *x) for x in fresh)]
        if (failure and failure.kind == "hang") or (len(failures) >= max_failures and not readings):
            break
    skipped = tuple(question.id for question in questions[len(right) + len(failures) :])
    ids = tuple(question.id for question, _ in right)
    return Report(task, ids, tuple(failures), skipped, tuple(readings) if failures else ())


def run_again(task: Task, answerer: Answerer, questions: Sequence[Question]) -> Report:
    """Ask just these questions, each afresh, and shrink nothing."""
    right, failures = [], []
    for question in questions:
        if failure := _put(task, answerer, question)[1]:
            failures.append(Failed(question, failure))
        else:
            right.append(question.id)
        answerer.reset()
        if failure and failure.kind == "hang":
            break
    skipped = tuple(question.id for question in questions[len(right) + len(failures) :])
    return Report(task, tuple(right), tuple(failures), skipped)


def _put(task: Task, answerer: Answerer, question: Question) -> tuple[object, Failure | None]:
    try:
        reply = answerer.ask(task, question)
        return reply, task.judge(question, reply)
    except NoAnswerError as error:
        key = "stops" if isinstance(task, AlgorithmTask) else "ratio"
        allowed = f"one line with a JSON object that has the key {key!r}"
        return None, Failure(error.kind, "no usable reply", allowed, f"{error}")


def _shrunk(
    task: Task,
    answerer: Answerer,
    failed: Failed,
    numbers: Numbers,
    without: Collection[str],
    seconds: float,
) -> Failed:
    def fails_alike(question: Question) -> Failure | None:
        failure = _put(task, answerer, question)[1]
        return failure if failure and failure.kind == failed.failure.kind else None

    def about(instance: Instance) -> Question:
        stops = tuple(stop for stop in failed.question.stops if stop in instance.stops)
        return replace(failed.question, instance=instance, stops=stops)

    def holds(instance: Instance) -> bool:
        question = about(instance)
        if len(question.stops) > instance.k or not fits(instance, numbers, without):
            return False
        failure = fails_alike(question)
        # A smaller case that another reading excuses would hide a fault that none does.
        return failure is not None and bool(failure.readings) == bool(failed.failure.readings)

    if not fails_alike(failed.question):
        note = "Asked afresh, it did not fail alike: it is random, or keeps state between requests."
        return replace(failed, note=note)
    deadline = monotonic() + seconds
    smallest = reduced(failed.question.instance, holds, lambda: monotonic() > deadline)
    if smallest is failed.question.instance:
        return failed
    answerer.reset()
    failure = fails_alike(about(smallest))
    return Failed(about(smallest), failure, shrunk=True) if failure else failed
