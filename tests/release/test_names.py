"""Every released name imports by its released path, and takes the calls that it took."""

import pkgutil
from importlib import import_module

import pytest

import trsp
from tests.release import surface
from tests.release.running import RECORDS, python, recorded

MODULES = list(dict.fromkeys(module for _, module in recorded("modules")))


def names_in(module, releases=RECORDS):
    paths = (path.rpartition(".") for x in releases for path in RECORDS[x]["names"])
    return list(dict.fromkeys(name for parent, _, name in paths if parent == module))


@pytest.mark.parametrize(("release", "module"), recorded("modules"))
def test_a_module_offers_all_that_it_did(release, module):
    found, lost = import_module(module), []
    for name in names_in(module, [release]):
        old = RECORDS[release]["names"][f"{module}.{name}"]
        if not hasattr(found, name):
            lost.append(f"{name} is gone")
        elif "is" in old and getattr(found, name) is not surface.find(old["is"]):
            lost.append(f"{name} is no longer the class {old['is']}")
        else:
            lost += [f"{name}: {x}" for x in surface.losses(old, getattr(found, name))]
    assert lost == []


@pytest.mark.parametrize(
    "module", ["trsp", "trsp.testing", "counterexamples.jobs", "counterexamples.black_box"]
)
def test_a_star_import_gives_every_name_that_it_did(module):
    space = {}
    exec(f"from {module} import *", space)
    assert set(names_in(module)) - set(space) == set()


def statements(form, module):
    parent, _, last = module.rpartition(".")
    names = names_in(module)
    if form == "from a.b import c" and names:
        return f"from {module} import {', '.join(names)}"
    if form == "from a import b" and parent:
        return "; ".join([f"from {parent} import {last}", *(f"{last}.{x}" for x in names)])
    return "; ".join([f"import {module}", module, *(f"{module}.{x}" for x in names)])


@pytest.mark.parametrize(
    ("form", "first"),
    [
        ("import a.b", "proofs_check"),
        ("from a.b import c", "counterexamples"),
        ("from a import b", "reference"),
    ],
)
def test_every_path_imports_in_a_fresh_interpreter(form, first):
    # A path that is an alias can depend on what was imported before it, so the first one varies.
    modules = sorted(MODULES, key=lambda module: not module.startswith(first))
    result = python("-c", "\n".join(statements(form, module) for module in modules))
    assert result.returncode == 0, result.stderr


def test_no_submodule_hides_a_name_of_the_package():
    # Importing trsp/x.py binds `trsp.x`, over any function of that name.
    names = names_in("trsp")
    clashes = [x.name for x in pkgutil.iter_modules(trsp.__path__) if x.name in names]
    lines = ["import trsp, types", *(f"import trsp.{name}" for name in clashes)]
    lines += [f"print([x for x in {names} if isinstance(getattr(trsp, x), types.ModuleType)])"]
    result = python("-c", "\n".join(lines))
    assert result.stdout == "[]\n", result.stderr


def test_the_classes_inside_results_offer_all_that_they_did():
    classes = surface.unnamed_classes()
    lost = {
        (release, key): list(surface.losses(RECORDS[release]["unnamed"][key], classes[key]))
        for release, key in recorded("unnamed")
    }
    assert not any(lost.values()), lost


def released(a, b=1, *, c=2): ...


@pytest.mark.parametrize(
    ("later", "fits"),
    [
        (lambda a, b=1, d=0, *, e=0, c=2: None, True),
        (lambda a=0, b=1, c=2, **more: None, True),
        (lambda a, b=1: None, False),
        (lambda x, b=1, *, c=2: None, False),
        (lambda a, d=0, b=1, *, c=2: None, False),
        (lambda a, *, b=1, c=2: None, False),
        (lambda a, /, b=1, *, c=2: None, False),
        (lambda a, b=5, *, c=2: None, False),
        (lambda a, b, *, c=2: None, False),
        (lambda a, b=1, *, c=2, d: None, False),
    ],
)
def test_the_comparison_allows_additions_and_nothing_else(later, fits):
    assert (not list(surface.losses(surface.describe(released), later))) == fits
