"""The suite, for a Python function in this process."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass

from counterexamples.conformance.features import Numbers
from reference.instance import Instance
from trsp.algorithms import Algorithm, resolve
from trsp.conformance.suite import MAX_FAILURES, SHRINK_SECONDS, Report, run_suite
from trsp.conformance.tasks import AlgorithmTask, Mode, NoAnswerError, Question, Task


@dataclass(frozen=True)
class Function:
    """Answers by calling `reply`. An exception counts as a crash, and a hang is not noticed."""

    reply: Callable[[Question], object]

    def ask(self, task: Task, question: Question, /) -> object:
        try:
            return self.reply(question)
        except Exception as error:
            raise NoAnswerError("crash", f"it raised {type(error).__name__}: {error}") from error

    def reset(self) -> None:
        """A function cannot be started afresh."""


def check_function(
    function: Callable[[Instance], Iterable[str]],
    algorithm: Algorithm | str,
    *,
    mode: Mode = "valid",
    numbers: Numbers = "rational",
    without: Collection[str] = (),
    seed: int = 0,
    max_failures: int = MAX_FAILURES,
    shrink_seconds: float = SHRINK_SECONDS,
) -> Report:
    """Run the suite against a function from an instance to its stops."""

    def reply(question: Question) -> object:
        stops: object = function(question.instance)
        if isinstance(stops, Iterable) and not isinstance(stops, str):
            stops = list(stops)
        return {"stops": stops}

    return run_suite(
        AlgorithmTask(resolve(algorithm), mode),
        Function(reply),
        numbers=numbers,
        without=without,
        seed=seed,
        max_failures=max_failures,
        shrink_seconds=shrink_seconds,
    )
