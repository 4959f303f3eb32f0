import re
from dataclasses import replace

import pytest
import sympy as sp

from algsynth.kernels import mobility
from algsynth.symbolic import generate, matrices, topics
from algsynth.symbolic.expressions import entries, shaped
from algsynth.symbolic.planar import P, Q
from algsynth.symbolic.steps import (
    Degree,
    DerivationError,
    Identity,
    Kernel,
    Rank,
    Vanishes,
)
from tests.support import ROOT


def test_kernels_are_fresh():
    """If this fails, run `python -m algsynth.symbolic`."""
    committed = {p.name: p.read_text() for p in (ROOT / "algsynth/kernels").glob("[!_]*.py")}
    assert committed == generate.kernel_sources()


def test_every_kernel_is_used():
    package = ROOT / "algsynth"
    others = ("kernels", "symbolic", "checker")
    files = (p for p in package.rglob("*.py") if p.relative_to(package).parts[0] not in others)
    words = {word for p in files for word in re.findall(r"\w+", p.read_text(encoding="utf-8"))}
    names = {kernel.name for topic in topics.names() for kernel in topics.derive(topic).kernels}
    assert names - words == set()


x, y = sp.symbols("x y")


@pytest.mark.parametrize(
    "claim",
    [
        (x + 1) ** 2 - x**2 - 1,
        Rank([[1, 2], [2, 4]], 2),
        Degree((x + 1) ** 2 - x**2, [x], 2),
        Degree((x**3 - x) / (x - 1), [x], 3),
        Vanishes(x - y, [x], [2 * y]),
    ],
)
def test_a_false_identity_is_refused(claim):
    with pytest.raises(DerivationError, match="is not zero"):
        Identity(("false",), [claim])


def test_a_relation_may_not_make_a_denominator_zero():
    with pytest.raises(DerivationError, match="is not zero"):
        Identity(("false",), [(x * x - y * y) / (x - y)], [x - y])


@pytest.mark.parametrize("empty", [20 - 20, x * y - y * x, sp.zeros(2), [], Vanishes(0, [x], [1])])
def test_a_check_that_cannot_fail_is_refused_even_beside_a_real_one(empty):
    real = (x + 1) ** 2 - x**2 - 2 * x - 1
    Identity(("true",), [real])
    with pytest.raises(DerivationError, match="shows nothing"):
        Identity(("true",), [real, empty])


@pytest.mark.parametrize("formula", [x / 2, 1 / x, sp.sqrt(x), 0.5 * x, sp.cos(x)])
def test_a_kernel_may_only_add_and_multiply(formula):
    with pytest.raises(DerivationError, match="may use only"):
        Kernel("f", "", [x], formula, lambda found: found - formula)


@pytest.mark.parametrize(
    "claim",
    [
        lambda found: [],
        lambda found: found[0] - x,
        lambda found: found[0] + found[1] - x - x * x,
        lambda found: found[1] - x * found[0],
    ],
)
def test_a_claim_must_fix_every_result(claim):
    with pytest.raises(DerivationError, match="does not fix"):
        Kernel("f", "", [x], [x, x * x], claim)


@pytest.mark.parametrize("term", [P[0] * Q[0], P[0] * Q[1] - P[1] * Q[0]])
def test_a_term_added_to_a_quadric_is_refused(term):
    kernel = topics.derive("quartic").kernels[0]
    assert kernel.name == "first_quadric"
    with pytest.raises(DerivationError, match="does not meet"):
        replace(kernel, results=kernel.results + term)


@pytest.mark.parametrize("topic", [name for name in topics.names() if name != "series"])
def test_every_result_of_every_kernel_is_checked(topic):
    kernels = topics.derive(topic).kernels
    assert kernels
    for kernel in kernels:
        right, symbols = entries(kernel.results), kernel.symbols or [1]
        changes = [[-value for value in right]]
        for index, value in enumerate(right):
            term = symbols[0] * symbols[index % len(symbols)]
            changes.append([*right[:index], value + term, *right[index + 1 :]])
        for changed in changes:
            with pytest.raises(DerivationError, match="does not meet"):
                kernel.check(changed)
        with pytest.raises(DerivationError, match="does not meet"):
            replace(kernel, results=shaped(kernel.results, iter(changes[-1])))


def test_a_slip_in_writing_a_kernel_is_refused():
    """Both symbols are written as x1."""
    first, second = sp.symbols("x_1 x1")
    kernel = Kernel("f", "", [("p", (first, second))], first, lambda found: found - first)
    with pytest.raises(DerivationError, match="does not meet"):
        generate._function(kernel)


@pytest.mark.parametrize(
    ("axis", "sympys"), list(enumerate([sp.rot_ccw_axis1, sp.rot_ccw_axis2, sp.rot_ccw_axis3]))
)
def test_spatial_matrices_agree_with_sympys(axis, sympys):
    turn = matrices.spatial_rotation(axis, *matrices.from_tangent(sp.Rational(1, 2)))
    assert turn[:3, :3] == sympys(sp.atan2(4, 3))
    assert matrices.quaternion_rotation(2, *sp.eye(3)[:, axis]) == 5 * turn[:3, :3]
    moved, plane = matrices.about((1, 2, 3), turn), sp.Matrix([1, 1, 1, -6])
    assert matrices.inverse(moved) == moved.inv()
    assert moved * matrices.point(1, 2, 3) == matrices.point(1, 2, 3)
    assert (matrices.dual(moved) * plane).dot(moved * matrices.point(6, 0, 0)) == 0


def test_the_joint_kernels_give_a_slider_cranks_speed():
    """A crank of 3, upright and turning at 1, moves an in-line slider at -3. The rod is 5."""
    pins = [(0, 0), (0, 3), (4, 0)]
    twists = sp.Matrix([*map(mobility.pin_twist, pins), mobility.slide_twist((-1, 0))])
    (rates,) = twists.T.nullspace()
    assert list(rates / rates[0]) == [1, -1, 0, -3]
