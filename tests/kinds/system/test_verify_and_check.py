"""Claimed roots and saved results of systems.

The ellipse and parabola meet where x = -1 + sqrt(5) or -1 - sqrt(5), and 2 Y^2 = x.
"""

import json
import subprocess
import sys

import pytest

import algsynth
from algsynth import InputError, SystemTask, examples

CONICS = SystemTask.of(["x^2 + 4*Y^2 = 4", "2*Y^2 = x"], ["x", "Y"])


def verdicts(result):
    return [claim.verdict for claim in result.claims]


def phc_list(*roots, ending="real regular"):
    entries = [
        f"solution {n} :\nt :  1.00000000000000E+00   0.00000000000000E+00\nm : 1\n"
        "the solution for t :\n"
        + "".join(f" {name} : {z.real: .14E}  {z.imag: .14E}\n" for name, z in root.items())
        + f"== err :  1.309E-16 = rco :  1.998E-01 = res :  4.441E-16 = {ending} ==\n"
        for n, root in enumerate(roots, 1)
    ]
    return f"THE SOLUTIONS :\n{len(roots)} 2\n{'=' * 60}\n" + "".join(entries)


def test_a_table_with_complex_roots(tmp_path):
    rows = ["1.23607,0.786151", "1.236,0.79", "-3.23607,1.27202i", "1.2,-0.5", "-3.2361,1+1.272j"]
    (tmp_path / "roots.csv").write_text("\n".join(["x,Y", *rows]))
    result = algsynth.verify(CONICS, tmp_path / "roots.csv")
    assert verdicts(result) == ["correct", "duplicate", "correct", "wrong", "wrong"]
    assert [claim.type for claim in result.claims[:3]] == ["real", "real", "complex"]
    assert [root.to_dict()["Y"] for root in result.missed] == [pytest.approx(-0.78615137775742)]
    (tmp_path / "parts.csv").write_text("Re(x),Im(x),Y_re,Y_imag\n-3.23607,0,0,-1.27202\n")
    assert verdicts(algsynth.verify(CONICS, tmp_path / "parts.csv")) == ["correct"]


def test_the_last_list_of_phcpack_is_judged(tmp_path):
    x, far = 5**0.5 - 1, -(5**0.5) - 1
    roots = [{"Y": s * complex(v / 2) ** 0.5, "x": v + 1e-40j} for v in (x, far) for s in (1, -1)]
    path = tmp_path / "output"
    path.write_text("2\n x^2 + 4*Y^2 - 4;\n" + phc_list({"x": 1, "Y": 1}) + phc_list(*roots[1:]))
    result = algsynth.verify(CONICS, path)
    assert (verdicts(result), len(result.missed)) == (["correct"] * 3, 1)
    path.write_text(phc_list({"x": 1e9, "Y": 1}, ending="at infinity"))
    assert not algsynth.verify(CONICS, path).claims
    path.write_text(phc_list(*roots).rpartition("solution 4")[0])
    with pytest.raises(InputError, match="announces 4 solutions, and holds 3"):
        algsynth.verify(CONICS, path)


def test_a_float_solvers_double_root_is_approximate():
    task = SystemTask.of(["x^2 + y^2 = 25", "3*x + 4*y = 25"], ["x", "y"])
    result = algsynth.verify(task, [[3.00000004001 + 2e-8j, 3.99999996999 - 1.5e-8j]])
    assert (verdicts(result), result.complete) == (["approximate"], True)


def test_angles_are_judged_modulo_a_turn():
    task = SystemTask.of(["2*sin(a) = -1"], ["a"])
    result = algsynth.verify(task, [{"a": 330}, {"a": "7*pi/6"}, {"a": 30}])
    assert (verdicts(result), result.complete) == (["correct", "correct", "wrong"], True)


def test_a_pole_is_no_root():
    result = algsynth.verify(SystemTask.of(["(x^2 - 1)/(x - 1) = 2"], ["x"]), [{"x": 1}])
    assert (verdicts(result), result.claims[0].constraint) == (["wrong"], "divisor")


def test_points_of_an_infinite_set():
    circle = SystemTask.of(["x^2 + y^2 = 25"], ["x", "y"])
    result = algsynth.verify(circle, [[3, 4], [3.5355, -3.5355], [1.5, 1.5]])
    assert verdicts(result) == ["correct", "correct", "wrong"]
    assert (result.status, result.complete) == ("partial", None)


def test_a_result_verifies_itself():
    task = examples.load("platform")
    result = algsynth.verify(task, algsynth.solve(task, digits=30))
    assert (verdicts(result), result.complete) == (["correct"] * 4, True)


@pytest.fixture(scope="module")
def platform():
    return json.dumps(algsynth.solve(examples.load("platform")).to_dict())


def lose_a_solution(saved):
    saved["solutions"].pop()
    saved["multiplicities"].pop()
    saved["count"] -= 1


def deny_every_root(saved):
    saved |= {"solutions": [], "multiplicities": [], "count": 0, "complex_count": 0}
    saved["certificate"] = {"method": "inconsistent", "boxes": []}


def hide_the_real_boxes(saved):
    boxes = [box for box in saved["certificate"]["boxes"] if "imag" in box]
    deny_every_root(saved)
    saved["certificate"] = {"method": "staircase", "boxes": boxes, "bound": len(boxes)}


@pytest.mark.parametrize(
    "doctor",
    [
        lose_a_solution,
        deny_every_root,
        hide_the_real_boxes,
        lambda saved: saved["solutions"][0].update(phi=-saved["solutions"][0]["phi"]),
        lambda saved: saved["task"]["parameters"].update(third="6.000000001"),
        lambda saved: saved["task"].update(angle_unit="rad"),
        lambda saved: saved.update(multiplicities=[1, 2, 1, 1]),
        lambda saved: saved.update(complex_count=8),
        lambda saved: saved.update(status="partial", at_least=4),
    ],
)
def test_a_doctored_result_is_refuted(platform, doctor):
    saved = json.loads(platform)
    doctor(saved)
    assert algsynth.check(saved).status == "wrong"


def test_the_check_loads_no_solver(platform):
    program = (
        "import sys, algsynth; assert algsynth.check('-').status == 'proved';"
        "assert not {'flint', 'numpy', 'sympy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], input=platform, text=True, check=True)


def test_a_small_budget_refutes_nothing():
    task = SystemTask.of(["sin(2*b) = 1", "2*tan(a - b)/tan(b) = 2*sin(a) - 1"], ["a", "b"])
    assert algsynth.check(algsynth.solve(task), budget=1).status == "undecided"
