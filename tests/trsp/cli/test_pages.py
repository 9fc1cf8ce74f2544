"""Every example in the README and under docs/ gives the output that it shows.

A `console` block holds `$ trsp ...` lines, each followed by all that it prints, and optionally
by `$ echo $?` and its exit code, which is otherwise 0. A `pycon` block is a doctest. In output,
`...` stands for any text. The blocks of a page run in order, in one folder.
A page joins by being listed in `PAGES`.
"""

import doctest
import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
TOP = ["README.md", "CONTRIBUTING.md"]
WITH_EXAMPLES = (
    "commands",
    "python",
    "research",
    "rules",
    "theorems",
    "search",
    "report",
    "internals",
)
PAGES = ["README.md", *(f"docs/{x}.md" for x in WITH_EXAMPLES)]
ALL_PAGES = [*TOP, *sorted(f"docs/{x.name}" for x in (ROOT / "docs").glob("*.md"))]

BLOCK = re.compile(r"^```(console|pycon)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)(?:\$ echo \$\?\n(\d+)\n)?", re.MULTILINE)


def check_console(block, cli):
    commands = COMMAND.findall(block)
    assert commands
    for line, shown, code in commands:
        program, *arguments = shlex.split(line)
        assert program == "trsp"
        result = cli("", *arguments)
        if not doctest.OutputChecker().check_output(shown, result.output, doctest.ELLIPSIS):
            assert result.output == shown, line
        assert result.exit_code == int(code or 0), line


def check_python(block, names, page):
    test = doctest.DocTestParser().get_doctest(block, names, page, page, 0)
    report = []
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
    failed, attempted = runner.run(test, out=report.append, clear_globs=False)
    assert attempted
    assert not failed, "".join(report)
    names.update(test.globs)


@pytest.mark.parametrize("page", PAGES)
def test_the_examples_of_a_page_give_what_it_shows(page, cli):
    blocks, names = BLOCK.findall((ROOT / page).read_text(encoding="utf-8")), {}
    assert blocks
    for language, block in blocks:
        if language == "console":
            check_console(block, cli)
        else:
            check_python(block, names, page)


@pytest.mark.parametrize("page", ALL_PAGES)
def test_the_links_of_a_page_lead_to_files_and_their_headings(page):
    text = (ROOT / page).read_text(encoding="utf-8")
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)", text):
        target = (ROOT / page).parent / name if name else ROOT / page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", x).lower().replace(" ", "-") for x in headings]
