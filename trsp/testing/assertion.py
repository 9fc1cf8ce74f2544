"""The conformance suite as one assertion."""

from collections.abc import Callable, Collection, Iterable

from counterexamples.conformance.features import Numbers
from counterexamples.conformance.matrices import tabulated
from reference.errors import InputError
from reference.instance import Instance
from trsp.algorithms import Algorithm, resolve
from trsp.conformance.in_process import Function, check_function
from trsp.conformance.reports import failure_text, report_text
from trsp.conformance.suite import run_again
from trsp.conformance.tasks import AlgorithmTask, Mode, Question


def assert_conforms(
    function: Callable[[Instance], Iterable[str]],
    algorithm: Algorithm | str,
    *,
    instance: Instance | None = None,
    mode: Mode = "valid",
    numbers: Numbers = "rational",
    without: Collection[str] = (),
    seed: int = 0,
) -> None:
    """Assert that `function`, from an instance to the names of stops, implements `algorithm`.

    It is called on the cases of `trsp conform` that `numbers`, `without` and `seed` select, or
    else on `instance` alone. `walk` and `transit` reach it as a `Matrix` each. The mode `valid`
    accepts any tie-break, `strict` only the reference's in opening order, and `guarantees` any
    placement within the budget and the proved ratios.

    Raises `AssertionError` with the first failure explained, and shrunk unless `instance` was
    given. Raises `InputError` for a bad argument.

    >>> import trsp
    >>> assert_conforms(lambda x: trsp.solve(x, "gc").stops, "gc", mode="strict")
    """
    __tracebackhide__ = True
    if not callable(function):
        raise InputError(f"expected a function from an instance to stops, not {function!r}")
    if instance is None:
        report = check_function(
            function,
            algorithm,
            mode=mode,
            numbers=numbers,
            without=without,
            seed=seed,
            max_failures=1,
        )
        if not report.passed:
            raise AssertionError(report_text(report))
        return
    if not isinstance(instance, Instance):
        raise InputError(f"instance must be an Instance, not {type(instance).__name__}")
    if (numbers, seed) != ("rational", 0) or without:
        raise InputError("numbers, without and seed select cases, so they do not go with instance")

    def reply(question: Question) -> object:
        stops: object = function(question.instance)
        if isinstance(stops, Iterable) and not isinstance(stops, str):
            stops = list(stops)
        return {"stops": stops}

    task = AlgorithmTask(resolve(algorithm), mode)
    question = Question("instance", "The instance that was given.", tabulated(instance))
    for failed in run_again(task, Function(reply), [question]).failures:
        raise AssertionError(failure_text(task, failed))
