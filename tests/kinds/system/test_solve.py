"""Systems of the user's own, from text and from SymPy."""

import json
import math
import pickle
from decimal import Decimal

import mpmath
import pytest
import sympy as sp

import algsynth
from algsynth import InputError, SystemTask
from algsynth.transforms import closure, dh_link, distance, inverse, point, rotation, translation
from tests.support import ROOT

REFERENCE = json.loads((ROOT / "tests/data/systems.json").read_text())
ROOT_2 = math.sqrt(2)


def solved(equations, unknowns="x", parameters=None, digits=None, **keys):
    task = SystemTask.of(equations, unknowns.split(), parameters, **keys)
    return algsynth.solve(task, digits=digits)


def assert_solutions(solutions, expected):
    found = [list(solution.values()) for solution in solutions]
    assert len(found) == len(expected)
    for values in expected:
        assert pytest.approx(list(values), rel=1e-11, abs=1e-300) in found


@pytest.mark.parametrize("case", REFERENCE, ids=lambda case: case["name"])
def test_reference_systems_through_the_command_line(case, cli, tmp_path):
    (tmp_path / "task.json").write_text(json.dumps(case["task"]))
    status, out, _ = cli("solve", tmp_path / "task.json", "--json")
    result = json.loads(out)
    assert (status, result["status"], result["count"]) == (
        0,
        "certified",
        case["expected"]["count"],
    )
    assert_solutions(result["solutions"], [s.values() for s in case["expected"]["solutions"]])
    (tmp_path / "result.json").write_text(out)
    assert cli("check", tmp_path / "result.json")[0] == 0


@pytest.mark.parametrize(
    ("equations", "unknowns", "expected"),
    [
        (["1 = 0"], "x", []),
        (["(x - 1)^5 * (x + 2)"], "x", [[1], [-2]]),
        (["(x - 1)^2 + 1e-80"], "x", []),
        (["x^2 + y^2"], "x y", [[0, 0]]),
        (["1e200*x^2 = 1e-200", "x*y = 1"], "x y", [[1e-200, 1e200], [-1e-200, -1e200]]),
        (["(x - pi)^2"], "x", [[math.pi]]),
        (["(x - sqrt(2))^2", "y == x"], "x y", [[ROOT_2, ROOT_2]]),
        (["(sqrt(2)^2 - 2)*x^2 + x = 1"], "x", [[1]]),
        (["-x^2 + 4", "x^2^2 = 16"], "x", [[2], [-2]]),
        (["x = 2e1*e1", "e1 = 1/2/2"], "x e1", [[5, 0.25]]),
        (["(x^2 - 1)/(x - 1) = 2"], "x", []),
        (["x*(x - 1) + 0/x"], "x", [[1]]),
        (["1/x + y^-1 = 1", "x = y"], "x y", [[2, 2]]),
        (["cos(a) = -1"], "a", [[180]]),
        (["sin(a)"], "a", [[0], [180]]),
        (["tan(a) = 1"], "a", [[45], [-135]]),
        (["tan(a)*cos(a) = 1"], "a", []),
        (["sin(3*a) = 1/2"], "a", [[10], [50], [130], [170], [-70], [-110]]),
        (["cos(a - b) = 1", "sin(b - pi/6) = 1"], "a b", [[120, 120]]),
    ],
)
def test_awkward_systems(equations, unknowns, expected):
    result = solved(equations, unknowns)
    assert (result.status, result.count) == ("certified", len(expected))
    assert_solutions(result.solutions, expected)
    assert algsynth.check(result).status != "wrong"


@pytest.mark.parametrize(
    ("equations", "unknowns"),
    [
        (["0 = 0"], "x"),
        (["x^2 = 1"], "x y"),
        (["x/x = 1"], "x"),
        (["sin(a)^2 + cos(a)^2 = 1"], "a"),
    ],
)
def test_an_infinite_set_has_no_count(equations, unknowns):
    result = solved(equations, unknowns)
    assert (result.status, result.infinite, result.exit_status) == ("partial", True, 3)
    assert "count" not in result.to_dict()


@pytest.mark.parametrize("sign", "+-")
def test_a_root_that_a_conjugate_system_shares_is_checked_once(sign):
    """With the other sign of the square root, x = sqrt(2) has another multiplicity."""
    result = solved([f"(x - 1)^2 * (x^2 - 2) * (x {sign} sqrt(2))"])
    assert result.multiplicities == ([2, 2, 1] if sign == "+" else [1, 2, 2])
    assert algsynth.check(result).status == "proved"


@pytest.mark.parametrize(("reach", "expected"), [(6, [[0, 0, 0]]), (7, [])])
def test_a_redundant_arm_at_and_past_its_reach(reach, expected):
    tip = "3*{0}(a) + 2*{0}(a + b) + {0}(a + b + c)".format
    result = solved([f"{tip('cos')} = {reach}", tip("sin")], "a b c")
    assert (result.status, result.count) == ("certified", len(expected))
    assert_solutions(result.solutions, expected)


@pytest.mark.parametrize(
    ("equation", "sentences"),
    [("x^3 = 1", ["It has 2 solutions with an imaginary part."]), ("(x - pi)^2", [])],
)
def test_solutions_that_are_not_real_are_counted_only_if_known(equation, sentences, cli, tmp_path):
    (tmp_path / "task.json").write_text(json.dumps(SystemTask.of([equation], ["x"]).to_dict()))
    lines = cli("solve", tmp_path / "task.json")[1].splitlines()
    assert [line for line in lines if "imaginary" in line] == sentences


def test_a_coefficient_that_may_be_zero_gives_no_count():
    result = solved(["(log(6) - log(2) - log(3))*x^2 + x = 1"])
    assert (result.status, result.at_least, result.solutions) == ("partial", 1, [{"x": 1.0}])


@pytest.mark.parametrize(
    ("argument", "value", "unit", "expected"),
    [
        ("a + p", 37, "deg", 53),
        ("a + p", "37 deg", "deg", 53),
        ("a - 2*(p + pi/12)", 15, "deg", 150),
        ("a + p*pi/180", 30, "deg", 60),
        ("a + p/(180/pi)", 30, "deg", 60),
        ("a + p", "pi/4", "deg", 45),
        ("a + p + 0.25", 0.5, "rad", math.pi / 2 - 0.75),
    ],
)
def test_the_unit_of_a_known_angle(argument, value, unit, expected):
    result = solved([f"cos({argument})"], "a", {"p": value}, angle_unit=unit)
    assert result.solutions[1]["a"] == pytest.approx(expected, rel=1e-14)
    assert algsynth.check(result).status == "proved"


def test_small_angles_with_no_unit_get_a_warning():
    assert "read as degrees" in SystemTask.of(["sin(a + p)"], ["a"], {"p": 0.5}).reading[0]
    assert not SystemTask.of(["sin(a) = p"], ["a"], {"p": 0.5}).reading


def test_digits_tell_a_cluster_apart_and_show_exact_zeros():
    cluster = solved(["(x - 1)*(x - 1 - 1e-60)"], digits=70).to_dict()["solutions"]
    with mpmath.workdps(80):
        gap = abs(mpmath.mpf(cluster[0]["x"]) - mpmath.mpf(cluster[1]["x"]))
    assert float(gap) == pytest.approx(1e-60, abs=1e-69)
    result = solved(["sin(a)", "x^2 = 3 + cos(a)"], "a x", digits=25)
    printed = [list(map(Decimal, s.values())) for s in result.to_dict()["solutions"]]
    assert printed[1::2] == [[0, 2], [180, Decimal("1.414213562373095048801689")]]
    assert algsynth.check(result).status == "proved"


@pytest.mark.parametrize(
    ("equations", "unknowns", "message"),
    [
        (["x", "2x = 1"], "x", "equation 2: .*operator"),
        (["x <= 1"], "x", "inequality"),
        (["x = y = 1"], "x y", "more than one equals"),
        (["x ="], "x", "empty side"),
        (["__import__('os')"], "x", "cannot read"),
        (["x = z"], "x", "unknown name 'z'"),
        (["pi = 3"], "pi", "has a meaning"),
        (["x"], "x x", "given twice"),
        ([], "x", "from 1 to 64"),
        ([True], "x", "write Eq"),
        (["x/0"], "x", "divides by zero"),
        (["sqrt(x) = 2"], "x", "no polynomial"),
        (["2^x = 2"], "x", "whole number"),
        (["a = sin(a)"], "a", "only inside"),
        (["sin(a/2)"], "a", "whole multiples"),
        (["sin(a*a)"], "a", "whole multiples"),
        (["sin(a + 30)"], "a", "unit is clear"),
        (["sin(a + 0.5*180/pi)"], "a", "meant in degrees"),
        (["sin(a - 1/pi*180)"], "a", "meant in degrees"),
        (["sin(a*pi/180)"], "a", "no conversion"),
        (["x^101"], "x", "limit"),
        (["x^80 - 1", "y^80 - 1"], "x y", "6400 paths"),
        (["(1e1000*x + 1)^90"], "x", "too large"),
        (["x*" * 3000 + "x"], "x", "too many factors"),
        ([" + ".join(f"sin({a})" for a in "abcdefghi")], " ".join("abcdefghi"), "more than 16"),
        ([sp.Symbol("x") - sp.I], "x", "real terms"),
        ([sp.Symbol("x + 1")], "x", "is no name"),
        ([sp.Symbol("x") - sp.Symbol("pi")], "x", "has a meaning"),
    ],
)
def test_bad_systems_are_refused(equations, unknowns, message):
    with pytest.raises(InputError, match=message):
        solved(equations, unknowns)


def test_a_platform_from_matrices_agrees_with_the_reference():
    x, y, phi = sp.symbols("x y phi")
    body = translation(x, y) * rotation(phi)
    legs = [((3, -5), (-6, -7), 12), ((1, 6), (-5, 8), 10), ((2, 8), (-4, -2), 6)]
    equations = [distance(body * point(*top), point(*foot), size) for top, foot, size in legs]
    task = SystemTask.of(equations, [x, y, phi])
    result = algsynth.solve(task)
    poses = REFERENCE[0]["expected"]["solutions"]
    expected = [(p["x"], p["y"], math.degrees(math.atan2(p["s"], p["c"]))) for p in poses]
    assert result.status == "certified"
    assert_solutions(result.solutions, expected)
    assert algsynth.Task.from_dict(json.loads(json.dumps(result.to_dict()))) == task
    assert algsynth.solve(pickle.loads(pickle.dumps(task))).solutions == result.solutions


def test_an_arm_agrees_with_the_law_of_cosines():
    angles = sp.symbols("q1:4")
    arm = dh_link(angles[0], 2, 1, 90) * dh_link(angles[1], 0, 3, 0) * dh_link(angles[2], 0, 2, 0)
    result = algsynth.solve(SystemTask.of(arm * point(0, 0, 0) - point(2, 1.5, 3), angles))
    expected = []
    for side in (1, -1):
        out, up = side * math.hypot(2, 1.5) - 1, 3 - 2
        for bend in (1, -1):
            elbow = bend * math.acos((out**2 + up**2 - 3**2 - 2**2) / (2 * 3 * 2))
            shoulder = math.atan2(up, out) - math.atan2(
                2 * math.sin(elbow), 3 + 2 * math.cos(elbow)
            )
            turns = math.atan2(side * 1.5, side * 2), math.remainder(shoulder, math.tau), elbow
            expected.append(map(math.degrees, turns))
    assert result.status == "certified"
    assert_solutions(result.solutions, expected)


def test_an_arm_with_general_twists_is_certified():
    angles = sp.symbols("q1:4")
    links = [(2, 1, 37), (0.5, 3, 52), (1, 2, 0)]
    first, second, third = (dh_link(q, *link) for q, link in zip(angles, links, strict=True))
    task = SystemTask.of(first * second * third * point(0, 0, 0) - point(2, 1.5, 3), angles)
    result = algsynth.solve(task)
    # Pieper's quartic allows no more than four.
    assert (result.status, result.count, result.complex_count) == ("certified", 4, 4)
    for solution in result.solutions:
        x = y = z = 0
        for turn, (rise, reach, twist) in zip([*solution.values()][::-1], links[::-1], strict=True):
            across = complex(y, z) * 1j ** (twist / 90)
            flat = complex(x + reach, across.real) * 1j ** (turn / 90)
            x, y, z = flat.real, flat.imag, across.imag + rise
        assert (x, y, z) == pytest.approx((2, 1.5, 3))


def test_a_loop_closes_into_a_right_triangle():
    a, b, c = sp.symbols("a b c")
    sides = [rotation(turn) * translation(size, 0) for turn, size in ((a, 3), (b, 4), (c, 5))]
    result = algsynth.solve(SystemTask.of(closure(*sides), [a, b, c]))
    turns = [180 - math.degrees(math.atan2(4, 3)), 90, 180 - math.degrees(math.atan2(3, 4))]
    assert_solutions(result.solutions, [turns, [-turn for turn in turns]])


def test_builders_keep_numbers_exact():
    assert translation(0.1, "1/3")[:2, 2] == sp.Matrix([sp.Rational(1, 10), sp.Rational(1, 3)])
    assert rotation(90, "x") * point(0, 1, 0) == point(0, 0, 1)
    assert rotation(90, "y") * point(0, 0, 1) == point(1, 0, 0)
    assert rotation(sp.pi / 2) == rotation(90)
    link = dh_link(30, 1, 2, 90)
    assert (link * inverse(link)).expand() == sp.eye(4)
    x = sp.Symbol("x")
    assert "look computed" in SystemTask.of(x - math.sqrt(2), [x]).reading[0]
    assert SystemTask.of(sp.Eq(x**2, 0.1), [x]).equations == ("x^2 = 0.1",)


def test_batch_tallies_a_partial_result(cli, tmp_path):
    tasks = [{"kind": "system", "unknowns": ["x"], "equations": [e]} for e in ("x = 1", "0")]
    (tmp_path / "tasks.jsonl").write_text("\n".join(map(json.dumps, tasks)))
    arguments = tmp_path / "tasks.jsonl", "-o", tmp_path / "out.jsonl", "--workers", 1, "--json"
    status, out, _ = cli("batch", *arguments)
    assert (status, json.loads(out)) == (3, {"tasks": 2, "certified": 1, "partial": 1})


def test_the_report_derives_and_proves():
    page = algsynth.report(solved(["tan(a) = 2"], "a"), format="tex")
    for words in ("reciprocal of a divisor", "Krawczyk", "No root is missing", "63.4349"):
        assert words in page
