"""What the report of a motion task says, against answers computed elsewhere."""

import math
import re

import pytest
import sympy as sp

import algsynth
from algsynth import examples
from algsynth.errors import UndecidedError
from algsynth.kinds.motion import worked_solve as solving
from algsynth.model.typed import task_as_typed
from algsynth.reports.document import Document, Equation, Table
from algsynth.reports.writers import markdown
from algsynth.reports.writers.formulas import spans
from tests.support import CASES, case

PIVOTS = {"a_1": ("fixed", 0), "a_2": ("fixed", 1), "x_1": ("moving", 0), "x_2": ("moving", 1)}


def body(task, **options):
    result = algsynth.solve(task, proposals=0, **options)
    return [*result.summary(), *result.working()]


def text(blocks):
    return markdown.write(Document("", blocks), None)


def table(blocks, column):
    found = [b for b in blocks if isinstance(b, Table) and column in map(str, b.header)]
    return found[0] if found else None


@pytest.mark.parametrize("reference", CASES, ids=lambda reference: reference["name"])
def test_the_printed_working_leads_to_the_reference_dyads(reference):
    blocks = body(reference["task"])
    assert "left out" not in text(blocks)
    cranks = [dyad for dyad in reference["expected"]["dyads"] if dyad["type"] == "RR"]
    roots = table(blocks, "isolating interval")
    for crank in cranks:
        values = {name: crank[pivot][axis] for name, (pivot, axis) in PIVOTS.items()}
        for shown in (block.expression for block in blocks if isinstance(block, Equation)):
            if shown.rhs == 0 and {s.name for s in shown.free_symbols} <= set(values):
                at = {symbol: values[symbol.name] for symbol in shown.free_symbols}
                terms = [float(term.subs(at)) for term in sp.Add.make_args(shown.lhs)]
                assert abs(sum(terms)) <= 1e-5 * sum(map(abs, terms)) + 1e-12
        if roots:
            value = values[roots.header[0].name]
            slack = 1e-14 * abs(value)
            assert any(row[1].inf - slack <= value <= row[1].sup + slack for row in roots.rows)
    if roots:
        named = [span for row in roots.rows for span in spans(row[4:]) if span.isdigit()]
        assert len(named) == len(set(named)) == len(cranks)


def test_the_matrix_and_its_null_space_are_those_of_the_poses():
    task = case("6.1 (ankle)")["task"]
    shown = [block.expression for block in body(task) if isinstance(block, Equation)]
    (matrix,) = (e.rhs for e in shown if str(e.lhs) == "M")
    (basis,) = (e.rhs.args[0] for e in shown if isinstance(e.rhs, sp.MatMul))
    for index, pose in enumerate(task["poses"]):
        angle = math.radians(pose["angle"])
        wanted = [pose["x"], pose["y"], math.sin(angle), math.cos(angle), 1]
        assert list(map(float, matrix[index, 3:])) == pytest.approx(wanted, abs=1e-6)
    sizes = matrix.applyfunc(abs) * basis.applyfunc(abs)
    assert all(abs(e) <= 1e-5 * size for e, size in zip(matrix * basis, sizes, strict=True))


@pytest.mark.parametrize(
    ("name", "phrases"),
    [
        ("6.1 (ankle)", ["is 5", "4 distinct real roots", "zout's theorem", "## Four-bars"]),
        ("6.2", ["## Rejected roots", "One RP root", "3 distinct real roots"]),
        ("five poses, 0 real", ["no real root", "none is real"]),
        ("a double root", ["multiplicity 2"]),
        ("seven poses", ["one candidate is tested exactly. The outcome is 1 dyad"]),
        ("pure translation", ["no crank", "PP (double slider) family"]),
    ],
)
def test_each_kind_of_answer_is_explained(name, phrases):
    page = text(body(case(name)["task"]))
    assert [phrase for phrase in phrases if phrase not in page] == []


def test_a_family_has_curves_and_proposals_within_the_limits():
    result = algsynth.solve(examples.load("ankle-four-poses"), proposals=1, max_link_ratio=9)
    page = text([*result.summary(), *result.working()])
    for phrase in ("centre-point curve", "The poles", "link ratio of at most 9", "Proposal 1"):
        assert phrase in page
    assert result.job() == ("solve", {"proposals": 1, "max_link_ratio": 9})


def test_long_forms_appear_only_when_asked_for():
    task = case("rational rotations")["task"]
    assert not re.search(r"\d{13}", text(body(task)))
    page = text(body(task, digits=40, exact=True))
    assert re.search(r"length = `2\.4148\d{35}`", page)
    assert "Dyad 1, minimal polynomials" in page


def test_many_poses_are_cut_short_and_said_to_be():
    poses = [{"x": k, "y": k * k % 17, "angle": 3 * k} for k in range(100)]
    task = algsynth.Task.from_dict({"poses": poses})
    page = text([*task_as_typed(task), *body(task)])
    assert "the first 60 of 100" in page and "of 100 rows" in page
    assert "only the zero vector" in page


def test_numbers_are_shown_as_typed():
    pose = {"x": "1.50", "y": "sqrt(3)/2", "angle": "pi/6", "velocity": ["1/4", 0, "2e3"]}
    page = text(list(task_as_typed(algsynth.Task.from_dict({"poses": [pose]}))))
    assert "`1.50` | `sqrt(3)/2` | `pi/6` | `[1/4, 0, 2e3]`" in page


def test_the_dyads_are_still_given_if_the_working_is_past_the_budget(monkeypatch):
    def give_up(polynomial):
        raise UndecidedError("the roots could not be separated")

    monkeypatch.setattr(solving, "real_roots", give_up)
    page = text(body(case("6.1 (ankle)")["task"]))
    assert "left out, since the roots could not be separated" in page
    assert "2.13665" in page
