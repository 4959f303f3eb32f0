"""How results reach the checker, what it prints, and that it stands alone."""

import ast
import json
import subprocess
import sys
from contextvars import copy_context

import pytest

import algsynth
from algsynth import examples
from algsynth.checker import budget
from tests.checker.support import changed, saved
from tests.support import ROOT, case

WITHOUT_FLINT = """
import sys
sys.modules["flint"] = None
from algsynth.cli.main import main
status = main(["check", "-"])
solver = ("algsynth.exact.real", "algsynth.kernels", "algsynth.synthesis", "sympy", "numpy")
sys.exit(status or any(name in sys.modules for name in solver))
"""


@pytest.fixture(scope="module")
def result():
    return saved(examples.load("ankle-pivot-line"))


@pytest.fixture
def file(tmp_path):
    def write(content, encoding="utf-8"):
        path = tmp_path / "result.json"
        path.write_text(content if isinstance(content, str) else json.dumps(content), encoding)
        return path

    return write


def test_it_runs_from_standard_input_with_flint_blocked(result):
    command = [sys.executable, "-c", WITHOUT_FLINT]
    run = subprocess.run(command, input=json.dumps(result), capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (0, "")
    assert run.stdout.startswith("Proved")


def test_it_imports_only_errors_aliases_mpmath_and_the_standard_library():
    imported = set()
    for path in (ROOT / "algsynth/checker").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                imported |= {getattr(node, "module", None) or alias.name for alias in node.names}
    foreign = {name for name in imported if name.partition(".")[0] not in sys.stdlib_module_names}
    assert {n for n in foreign if not n.startswith("algsynth.checker")} == {
        "algsynth.aliases",
        "algsynth.errors",
        "mpmath",
    }


def test_a_path_a_dict_and_a_result_are_checked_alike(result, file):
    report = algsynth.check(result)
    assert report
    assert report == algsynth.check(file(result))
    assert report == algsynth.check(str(file(result, "utf-16")))
    assert report == algsynth.check(algsynth.solve(examples.load("ankle-pivot-line")))


def test_json_output_is_the_report(cli, result, file):
    status, out, _ = cli("check", file(result | {"count": 4}), "--json")
    report = json.loads(out)
    assert (status, report["status"]) == (1, "wrong")
    assert [f["key"] for f in report["findings"] if f["verdict"] == "wrong"] == ["count"]


def test_the_text_names_the_false_claim_and_the_scope(cli, result, file):
    status, out, _ = cli("check", file(changed(result, ("dyads", 1, "multiplicity"), 2)))
    assert status == 1
    assert "dyad 2 wrong its multiplicity is 1, not 2" in " ".join(out.split())
    assert "Not examined" in out


def test_an_undecided_result_exits_3(cli, result, file):
    head = {key: result[key] for key in ("format", "kind", "task")}
    status, out, _ = cli("check", file(head | {"status": "undecided", "reason": "too hard"}))
    assert status == 3
    assert "the solver reached no answer" in out


def test_no_count_is_said_to_be_proved_for_a_partial_result(cli, file):
    def first_line(*equations):
        result = algsynth.solve(algsynth.SystemTask.of(equations, ["x", "y"]))
        return result.status, cli("check", file(result.to_dict()))[1].splitlines()[0]

    status, line = first_line("x*(x - 1)", "x*(y - 2)")  # a line, and a point beside it
    assert status == "partial"
    assert "their count" not in line
    assert "The result has no count." in line
    status, line = first_line("x - 1", "y - 2")
    assert status == "certified"
    assert "their count" in line


def test_a_small_budget_gives_up_rather_than_guesses(cli, file, monkeypatch):
    monkeypatch.setattr(budget, "_STEPS_PER_UNIT", 100)
    path = file(saved(case("rail, decimal")["task"]))
    # With the budget spent, the checker climbs to its highest precision, which takes seconds.
    lowered = copy_context()
    lowered.run(budget.most_bits.set, 4096)
    status, out, _ = lowered.run(cli, "check", path, "--budget", 1)
    assert status == 3
    assert "--budget" in out
    assert cli("check", path, "--budget", 100_000)[0] == 0


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "not one JSON document"),
        ('kind = "motion"', "not one JSON document"),
        ("[" * 100_000, "not one JSON document"),
        ("[1e99999999999999999999]", "not one JSON document"),
        ("[]", "it is no result"),
        ('{"poses": []}', "it is no result"),
        ('{"count": 1, "count": 2}', "given twice"),
        ({"format": 2}, "reads format 1"),
        ({"status": "sure"}, "status: expected one of"),
        ({"kind": "function"}, "expected a function task"),
        ({"task": {"poses": [{"x": 1, "y": 1, "angle": 0, "spin": 1}]}}, "unknown key 'spin'"),
        ({"task": {"poses": [{"x": "1/0", "y": 1, "angle": 0}]}}, "task: poses, entry 1: x: "),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_is_no_result_is_bad_input(cli, result, file, content, message):
    path = file(content if isinstance(content, str) else result | content)
    status, out, err = cli("check", path)
    assert (status, out) == (2, "")
    assert str(path) in err
    assert message in err


def test_a_missing_file_and_a_bad_budget_are_bad_input(cli, tmp_path):
    assert cli("check", tmp_path / "absent.json")[0] == 2
    assert cli("check", tmp_path)[0] == 2
    assert "budget" in cli("check", "-", "--budget", 0)[2]


def test_closed_standard_input_is_bad_input(cli, monkeypatch):
    monkeypatch.setattr(sys, "stdin", None)
    assert cli("check", "-") == (2, "", "algsynth: standard input: it is closed\n")
