"""The shape of the package: its imports, and the examples in its docstrings."""

import ast
import doctest
import re
from importlib import import_module

import pytest
from scipy.sparse import lil_array
from scipy.sparse.csgraph import connected_components

import algsynth
from algsynth.model.kind import KINDS
from tests.support import ROOT

SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for top in ("algsynth", "tests", "benchmarks")
    for path in sorted((ROOT / top).rglob("*.py"))
}


IMPORT = re.compile(r"^ *((?:from [\w.]+ )?import (?:\([^)]*\)|[\w., ]+$))", re.MULTILINE)


def imported_by(path):
    """Every import counts, also inside a function or for types alone."""
    for node in ast.parse("\n".join(IMPORT.findall(path.read_text(encoding="utf-8")))).body:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            for alias in node.names:
                whole = f"{node.module}.{alias.name}"
                yield whole if whole in SOURCES else node.module


@pytest.fixture(scope="module")
def imports():
    return {name: set(imported_by(path)) & SOURCES.keys() for name, path in SOURCES.items()}


def package_of(module):
    parts = module.split(".")
    return ".".join(parts[: 3 if parts[1:2] == ["kinds"] else 2])


def test_no_import_cycle_spans_two_packages(imports):
    assert "algsynth.model.jupyter" in imports["algsynth.model.task"]  # one inside a method
    index = {name: number for number, name in enumerate(imports)}
    graph = lil_array((len(index), len(index)))
    for name, others in imports.items():
        for other in others:
            graph[index[name], index[other]] = 1
    packages = {}
    for name, label in zip(index, connected_components(graph, connection="strong")[1], strict=True):
        packages.setdefault(label, set()).add(package_of(name))
    assert [cycle for cycle in packages.values() if len(cycle) > 1] == []


def test_benchmarks_use_the_tests_and_not_the_other_way(imports):
    users = (name for name, used in imports.items() if any("benchmarks." in m for m in used))
    assert [name for name in users if not name.startswith("benchmarks.")] == []


WITH_EXAMPLES = [
    name
    for name, path in SOURCES.items()
    if name.startswith("algsynth") and ">>> " in path.read_text(encoding="utf-8")
]


@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_docstring_examples_run(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = doctest.testmod(import_module(module))
    assert (outcome.failed, outcome.attempted > 0) == (0, True)


def concrete_results(base=algsynth.Result):
    for subclass in base.__subclasses__():
        if subclass.__module__.startswith("algsynth.kinds."):
            yield subclass
        yield from concrete_results(subclass)


def test_every_result_has_the_modules_that_present_it():
    for name in SOURCES:
        if name.startswith("algsynth.kinds.") and name.endswith(".result"):
            import_module(name)
    presented = [c for c in concrete_results() if not issubclass(c, algsynth.Verification)]
    assert len(presented) >= len(KINDS)
    for result in presented:
        package = result.__module__.rpartition(".")[0]
        for module, function in (("summary",) * 2, ("working",) * 2, ("figure", "draw")):
            assert callable(getattr(import_module(f"{package}.{module}"), function))
