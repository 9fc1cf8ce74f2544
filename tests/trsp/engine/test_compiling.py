"""A loop gets its arguments as they are, and runs whatever has become of the cache."""

import ast
import re
import subprocess
import sys
import time
import weakref
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

import trsp
from trsp.engine import clock, limit
from trsp.engine.fast import machine_code
from trsp.engine.fast.compiling import compiled, in_place, prepared
from trsp.engine.fast.scaled import scale

NUMBERS = {"None", "bool", "float", "int", "tuple", "Saving", "Best"}


class Mixed(NamedTuple):
    table: np.ndarray
    flags: tuple
    factor: float


def double(x):
    return 2 * x


def pick(mixed, row, column):
    return mixed.table[row, column], mixed.flags[0], mixed.flags[1], mixed.factor * row


def count_zeros(size):
    return len(np.zeros(size))


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(folder := tmp_path / "cache"))
    return folder


def test_a_second_start_loads_what_the_first_compiled(cache, monkeypatch):
    assert compiled(double)(2) == 4
    monkeypatch.delattr(machine_code, "translated")
    assert compiled(double)(3) == 6


def test_only_a_cached_loop_that_makes_arrays_loads_numba(cache):
    code = f"""
import runpy, sys
from trsp.engine.fast.compiling import compiled, in_place
loops = runpy.run_path({__file__!r})
print(in_place(loops["double"])(2), "numba" in sys.modules)
print(compiled(loops["count_zeros"])(3), "numba" in sys.modules)
"""
    said = [subprocess.check_output([sys.executable, "-c", code], text=True) for _ in range(2)]
    assert [x.split() for x in said] == [["4", "True", "3", "True"], ["4", "False", "3", "True"]]


def test_a_changed_source_is_compiled_again(cache, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    for factor in (2, 30):
        (tmp_path / "scaling.py").write_text(f"def scaled(x): return {factor} * x")
        machine_code._sources.cache_clear()
        assert in_place(import_module("scaling").scaled)(2) == 2 * factor
        del sys.modules["scaling"]


def test_a_loop_runs_where_no_folder_is_writable(cache):
    cache.write_text("a file is in the way")
    assert compiled(double)(2) == 4


def test_a_read_only_install_keeps_its_code_with_the_user(tmp_path, monkeypatch):
    (tmp_path / "__pycache__").write_text("a file is in the way")
    monkeypatch.setattr(machine_code, "_HERE", tmp_path)
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert compiled(double)(2) == 4
    assert len(list(tmp_path.glob("trsp/double.*"))) == 1


@pytest.mark.parametrize(
    "damage", [lambda x: b"", lambda x: x[:20], lambda x: x[:200] + b"\x01" * 9 + x[209:]]
)
def test_a_loop_runs_when_the_cache_is_damaged(cache, damage):
    compiled(double)(2)
    (file,) = cache.iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert compiled(double)(2) == 4


def test_a_loop_takes_any_order_of_array_and_any_kind_of_number():
    loop, table = in_place(pick), np.arange(-24, 0).reshape(4, 6)
    for own in (table, table.T, table[::-1, ::2], table.astype(np.int16), table / 4):
        found = loop(Mixed(own, (False, np.True_), 0.25), 2, np.int32(-2))
        assert found == (own[2, -2], False, True, 0.5)


def test_a_prepared_call_keeps_its_arrays_and_sees_them_change():
    table = np.zeros((2, 2), np.int64)
    call, alive = prepared(in_place(pick), Mixed(table, (True, 7), 0.5), 1, 0), weakref.ref(table)
    del table
    for value in (3, 4):
        alive()[1, 0] = value
        assert call() == (value, True, 7, 0.5)


def test_a_number_past_64_bits_is_refused_and_not_cut():
    assert in_place(double)(-(2**62)) == -(2**63)
    with pytest.raises(OverflowError):
        in_place(double)(2**64 + 1)


@pytest.mark.parametrize(("size", "error"), [(2**59, MemoryError), (-1, ValueError)])
def test_an_error_in_a_loop_is_raised(size, error):
    with pytest.raises(error):
        compiled(count_zeros)(size)


def test_no_loop_returns_an_array():
    returned = [
        ast.unparse(node.returns)
        for path in Path(trsp.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.FunctionDef)
        and {"compiled", "in_place"} & set(map(ast.unparse, node.decorator_list))
    ]
    assert len(returned) > 15
    assert set(re.findall(r"\w+", " ".join(returned))) <= NUMBERS


def test_a_time_limit_that_strikes_inside_a_loop_is_an_ordinary_error(monkeypatch):
    monkeypatch.setattr(limit, "GRACE", 0)
    monkeypatch.setattr(clock, "monotonic", time.monotonic)
    at = {str(i): [i, i * i % 97] for i in range(400)}
    trips = [trsp.Trip(str(i), str(399 - i)) for i in range(400)]
    scaled = scale(trsp.Instance(9, at, trips, trsp.Points(at, "manhattan"), trsp.Scale("1/6")))

    def endless():
        while True:
            scaled.costs(range(400))

    for _ in range(20):
        with pytest.raises(limit.LateError):
            limit.Limit(0.01, clock.now()).run("pricing", endless)


def test_a_core_audit_is_decided_with_the_compiler_off(monkeypatch):
    code = """if True:
        import trsp
        from trsp.engine.optimisers.core import audit
        audit.TURN = audit.GUESSES = 1
        points = {f"p{i}": [i * i % 17, i] for i in range(12)}
        trips = [trsp.Trip(f"p{i}", f"p{i + 6}") for i in range(6)]
        instance = trsp.Instance(6, list(points), trips, trsp.Points(points, "manhattan"))
        for engine in ("fast", "reference"):
            print(trsp.core(instance, ["p0", "p1"], alpha=1, engine=engine).ratio)
    """
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    fast, exact = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert fast == exact != "1"
