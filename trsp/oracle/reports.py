"""A report as text, as JSON and as JUnit XML."""

import json
import re
from xml.etree import ElementTree

from reference.metrics import Matrix
from reference.number_text import format_number
from trsp.oracle.cases.matrices import is_large
from trsp.oracle.judging import abridged
from trsp.oracle.protocol import AlgorithmTask, AuditTask, Task
from trsp.oracle.suite import Failed, Report
from trsp.render.captions import algorithm_name
from trsp.render.wording import plain
from trsp.values.algorithms import NAMES

_SHOWN = 3
_CONFIRMED = {"reference": "on the reference", "witness": "by a witness, replayed on the reference"}
_NOT_XML = re.compile("[^\t\n\x20-\x7e\xa0-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def settings(task: Task) -> dict[str, object]:
    """All that is needed to ask and to judge again."""
    if isinstance(task, AlgorithmTask):
        return {**task.header(), "mode": task.mode}
    return {**task.header(), "tolerance": str(task.tolerance)}


def _title(task: Task) -> str:
    (_, name), *options = settings(task).items()
    if isinstance(task, AlgorithmTask) and name not in NAMES:
        return f"{plain(algorithm_name(task.algorithm))}, mode {task.mode}"
    return f"{name} ({', '.join(f'{key} {value}' for key, value in options)})"


def report_text(report: Report) -> str:
    """The first few failures in full, and a summary."""
    parts = [failure_text(report.task, failed) for failed in report.failures[:_SHOWN]]
    if report.passed:
        cases = "its one case" if report.total == 1 else f"all {report.total} cases"
        return f"Passed: {_title(report.task)}, {cases}."
    wrong = len(report.failures) - report.undecided
    counts = f"{wrong} failed, {len(report.right)} passed"
    counts += f", {report.undecided} undecided" if report.undecided else ""
    counts += f", {len(report.skipped)} not run" if report.skipped else ""
    verdict = "Failed" if wrong else "Undecided"
    lines = [f"{verdict}: {_title(report.task)}. Of {report.total} cases, {counts}."]
    lines += [f"Every answer is right under another reading: {name}" for name in report.readings]
    if report.left_out_by:
        options = " or ".join(report.left_out_by)
        lines.append(f"If the program is not meant for such cases, leave them out with {options}")
    return "\n\n".join([*parts, "\n".join(lines)])


def failure_text(task: Task, failed: Failed) -> str:
    question, failure, instance = failed.question, failed.failure, failed.question.instance
    trips = (
        f"{t.origin}→{t.destination}" + (f" ×{t.riders}" if t.riders != 1 else "")
        for t in instance.trips
    )
    rows = [
        ("Case", question.reason),
        ("Came back", failure.got),
        ("Allowed", failure.allowed),
        ("Why", failure.explanation),
        *(("Right under", name) for name in failure.readings),
        *([("Note", failed.note)] if failed.note else []),
        *(_at_size(failed) if is_large(instance) else []),
        ("Budget", f"k = {instance.k}, so the quota is {instance.quota}"),
        ("Candidates", abridged(instance.stops)),
        *([("Audited", f"[{abridged(question.stops)}]")] if isinstance(task, AuditTask) else []),
        ("Trips", abridged(trips)),
    ]
    for name, metric in (("Walk", instance.walk), ("Transit", instance.transit)):
        wanted = name == "Walk" or not instance.null_transit
        if wanted and isinstance(metric, Matrix) and len(metric.labels) <= 10:
            rows += [("" if i else name, line) for i, line in enumerate(_table(metric))]
    heading = f"{question.id}: {failure.kind}" + (" (shrunk)" if failed.shrunk else "")
    lines = (f"  {name:<12}" + text.replace("\n", "\n" + " " * 14) for name, text in rows)
    return "\n".join([heading, *lines])


def _at_size(failed: Failed) -> list[tuple[str, str]]:
    instance, confirmed = failed.question.instance, failed.failure.confirmed
    rows = [("Size", f"{len(instance.trips):,} trips and {len(instance.stops):,} stops")]
    return rows + ([("Confirmed", _CONFIRMED[confirmed])] if confirmed else [])


def _table(matrix: Matrix) -> list[str]:
    rows = zip(matrix.labels, matrix.rows, strict=True)
    cells = [["", *matrix.labels], *([p, *map(format_number, row)] for p, row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  ".join(map(str.rjust, row, widths)) for row in cells]


def report_document(report: Report) -> dict[str, object]:
    return {
        "passed": report.passed,
        **settings(report.task),
        "cases": report.total,
        "right": len(report.right),
        "skipped": len(report.skipped),
        "undecided": report.undecided,
        "readings": list(report.readings),
        "left_out_by": list(report.left_out_by),
        "failures": [
            {
                "id": failed.question.id,
                "reason": failed.question.reason,
                **vars(failed.failure),
                "shrunk": failed.shrunk,
                "note": failed.note or None,
                **report.task.request(failed.question),
            }
            for failed in report.failures
        ],
    }


def junit_xml(report: Report) -> str:
    """One test case for each question. A character that XML cannot hold appears as its escape."""
    title = _title(report.task)
    counts = {"tests": report.total, "failures": len(report.failures), "errors": 0}
    attributes = {key: str(x) for key, x in (counts | {"skipped": len(report.skipped)}).items()}
    root = ElementTree.Element("testsuites", attributes)
    suite = ElementTree.SubElement(root, "testsuite", {"name": title, **attributes})

    def case(name: str) -> ElementTree.Element:
        return ElementTree.SubElement(suite, "testcase", classname="trsp.conform", name=name)

    for failed in report.failures:
        about = {"type": failed.failure.kind, "message": failed.failure.explanation}
        element = ElementTree.SubElement(case(failed.question.id), "failure", about)
        request = json.dumps(report.task.request(failed.question))
        element.text = f"{failure_text(report.task, failed)}\n\n{request}"
    for name in report.right:
        case(name)
    for name in report.skipped:
        ElementTree.SubElement(case(name), "skipped", message="not run after earlier failures")
    ElementTree.indent(root)
    text = _NOT_XML.sub(lambda x: ascii(x.group())[1:-1], ElementTree.tostring(root, "unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'
