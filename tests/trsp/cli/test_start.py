"""A command loads only what it needs, and the package still has all its names."""

import subprocess
import sys


def printed(code):
    return subprocess.check_output([sys.executable, "-c", code], text=True).split()


def test_a_command_loads_no_other_command():
    code = "import sys, trsp.cli; trsp.cli.app(['solve', '-h'], standalone_mode=False)"
    loaded = set(printed(f"{code}; print(*sys.modules)"))
    assert "trsp.cli.solve" in loaded
    assert not loaded & {"trsp.cli.plan", "trsp.api.search", "trsp.oracle", "rich"}


def test_a_plan_without_a_page_loads_nothing_that_draws(tmp_path):
    (file := tmp_path / "graph.txt").write_text("3 2 1\n1 2 4\n2 3 5\n")
    code = f"import sys, trsp.cli; trsp.cli.app(['plan', {str(file)!r}], standalone_mode=False)"
    loaded = set(printed(f"{code}; print(*sys.modules)"))
    assert {"proved", "trsp.api.plan"} <= loaded
    assert not loaded & {"jinja2", "networkx", "matplotlib"}


def test_the_public_names_are_there_before_any_is_used():
    assert {"ECA", "solve"} <= set(printed("import trsp; print(*dir(trsp))"))
    code = "from trsp import *; print(solve.__name__, hasattr(Plan, '_repr_html_'))"
    assert printed(code) == ["solve", "True"]
