"""Running the command line on instances that a test describes, and reading the page it writes."""

import json
from html.parser import HTMLParser
from pathlib import Path

import pytest
from typer.testing import CliRunner

from trsp.cli import app

TOWN = Path(__file__).parents[2] / "examples/town.json"


class Page(HTMLParser):
    """The `source` of a page, its `elements` with their attributes, and its visible `text`."""

    def __init__(self, source):
        super().__init__()
        self.source, self.elements, self._parts = source, [], []
        self.feed(source)
        self.text = " ".join("".join(self._parts).split())

    def handle_starttag(self, tag, attrs):
        self.elements.append((tag, dict(attrs)))
        self._parts.append(" " * (tag in ("th", "td", "dt", "dd")))

    def handle_data(self, data):
        if self.lasttag != "style":
            self._parts.append(data)


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs a command on `in.json`: the example town, with some of its keys replaced."""
    monkeypatch.chdir(tmp_path)

    def run(command, *arguments, **changes):
        Path("in.json").write_text(json.dumps(json.loads(TOWN.read_text()) | changes))
        return CliRunner().invoke(app, [command, "in.json", *arguments], catch_exceptions=False)

    return run


@pytest.fixture
def report(cli):
    def run(*arguments, code=0, **changes):
        result = cli("report", "-o", "out.html", *arguments, **changes)
        assert result.exit_code == code, result.output
        return Page(Path("out.html").read_text(encoding="utf-8"))

    return run
