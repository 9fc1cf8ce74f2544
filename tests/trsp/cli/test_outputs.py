"""A command's files are written, whatever becomes of the program that reads what it prints."""

import errno
import itertools
import json
import os
import signal
import subprocess
import sys
from functools import partial

import pytest

import trsp

SEARCH = "search -a hybrid --property pf --trips 1 --stops 1 --k 1 --workers 1"


def unread(line, streams=("stdout",)):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "trsp", *line.split()]
    code = subprocess.run(command, **dict.fromkeys(streams, writer), check=False).returncode
    os.close(writer)
    return code


def test_a_search_keeps_its_certificate_when_nobody_reads(folder):
    assert unread(f"{SEARCH} -o found.json --latex found.tex --drawing found.svg") == 141
    assert trsp.check("found.json").valid
    assert "tabular" in (folder / "found.tex").read_text()
    assert "<svg" in (folder / "found.svg").read_text()


def test_a_drawing_whose_name_promises_another_format_is_said_to_be_svg(cli, folder):
    assert "found.png holds SVG" in cli(f"{SEARCH} --drawing found.png").stderr
    assert (folder / "found.png").read_text().startswith("<svg")
    assert "holds SVG" not in cli(f"{SEARCH} --drawing found.svg").stderr


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_search_shows_what_it_found_when_its_file_cannot_be_written(cli):
    result = cli(f"{SEARCH} -o /dev/full")
    assert result.exit_code == 2
    assert "Broken: here it has" in result.stdout
    assert "No space left" in result.stderr


def test_a_file_is_written_before_an_output_that_is_a_pipe(folder):
    assert unread("solve examples/town.json -a gc -o /dev/stdout --csv stops.csv") == 141
    assert "station" in (folder / "stops.csv").read_text()


def test_a_warning_that_nobody_reads_loses_no_file(folder, write_town):
    write_town(stops=["mill", "island"])
    assert unread("solve in.json -a gc -o plan.json", ("stdout", "stderr")) == 141
    assert json.loads((folder / "plan.json").read_text())["stops"] == ["mill"]


BOTH = "solve examples/town.json -a gc -o old.json --layers new"


def left_in(folder):
    return {x.name: x.read_text() for x in folder.iterdir() if x.name != "examples"}


@pytest.mark.parametrize("step", ["fsync", "replace"])
@pytest.mark.parametrize("turn", [1, 2, 3])
def test_when_one_output_fails_none_is_changed(cli, folder, monkeypatch, step, turn):
    (folder / "old.json").write_text("old")
    usual, turns = getattr(os, step), itertools.count(1)

    def failing(*arguments):
        if next(turns) == turn:
            raise OSError(errno.ENOSPC, "No space left")
        usual(*arguments)

    monkeypatch.setattr(os, step, failing)
    assert "No space left" in cli(BOTH).stderr
    assert left_in(folder) == {"old.json": "old"}


def test_a_signal_to_end_leaves_no_temporary_file(folder):
    (folder / "old.json").write_text("old")
    script = "import os, signal, trsp.cli\n"
    script += "os.fsync = lambda _: signal.raise_signal(signal.SIGTERM)\ntrsp.cli.main()"
    assert subprocess.run([sys.executable, "-c", script, *BOTH.split()]).returncode == 143
    assert left_in(folder) == {"old.json": "old"}


def test_ctrl_c_while_the_libraries_load_ends_the_command_with_one_line(folder):
    (folder / "typer.py").write_text("import signal\nsignal.raise_signal(signal.SIGINT)")
    # A shell starts its background jobs with Ctrl-C ignored, and their children inherit that.
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    command = [sys.executable, "-m", "trsp", "--help"]
    result = subprocess.run(command, capture_output=True, preexec_fn=listen)
    assert (result.returncode, result.stderr) == (130, b"error: interrupted\n")


def test_a_page_may_go_into_the_folder_that_layers_makes(cli, folder):
    assert cli("plan examples/town.json --layers new -o new/plan.html").exit_code == 0
    assert {"plan.html", "stops.csv"} <= left_in(folder / "new").keys()
    assert "the same file" in cli("solve examples/town.json -a gc --layers a -o a/stops.csv").stderr


@pytest.mark.parametrize("command", ["plan", "report"])
def test_a_page_is_not_written_under_the_name_of_a_table(cli, folder, command):
    assert "with --csv" in cli(f"{command} examples/town.json -o p.CSV").stderr
    assert left_in(folder) == {}
