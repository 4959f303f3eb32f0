import pytest
from flint import acb, arb

from algsynth.algebra.krawczyk import enclose, prove_unique, tighten
from algsynth.algebra.multivariate import variables
from algsynth.algebra.system import System
from algsynth.exact.context import precision

x, y, a = variables(3)
CIRCLE_AND_LINE = System([x * x + y * y - 2, x - y], 2)


@pytest.fixture(autouse=True)
def _precise():
    with precision(200):
        yield


@pytest.mark.parametrize("kind", [arb, lambda m, r: acb(arb(m, r), arb(0, r))])
@pytest.mark.parametrize(
    ("middle", "radius", "holds_one"),
    [(1.01, 0.1, True), (1.2, 0.1, False), (0.9, 2, False), (0, 0.1, False), (1, 0, False)],
)
def test_only_a_box_with_one_root_passes(kind, middle, radius, holds_one):
    found = prove_unique(CIRCLE_AND_LINE, [kind(middle, radius)] * 2)
    assert (found is not None) == holds_one
    if found:
        assert all(z.contains(1) and z.rad() < 1e-55 for z in tighten(CIRCLE_AND_LINE, found.inner))


@pytest.mark.parametrize("guess", [0, 1e-30, 1e-3, float("nan"), float("inf")])
def test_a_double_root_never_passes(guess):
    for kind in (arb, acb):
        assert enclose(System([x * x], 1), [kind(guess)]) is None


def test_a_real_box_proves_nothing_of_a_complex_root():
    system = System([x * x + 1], 1)
    assert enclose(system, [arb(0.001)]) is None
    assert enclose(system, [acb(0.001, 1)]).inner[0].contains(acb(0, 1))


def test_complex_parameters_are_refused_in_a_real_box():
    with pytest.raises(TypeError):
        enclose(System([x - y], 2).over([acb(0, 1)]), [arb(0)])


def test_interval_coefficients_enclose_the_whole_branch():
    family = System([x * x + y * y - 1, x - a], 3)
    found = enclose(family.over([arb(0.6, 0.05)]), [arb(0.6), arb(0.8)])
    assert (
        found.inner[1].lower()
        < (1 - 0.65**2) ** 0.5
        < (1 - 0.55**2) ** 0.5
        < found.inner[1].upper()
    )
    assert found.inner[1].rad() < 0.06
    # The two branches meet at a = 1.
    assert enclose(family.over([arb(0.95, 0.06)]), [arb(0.95), arb(0.312)]) is None


def test_equations_of_the_callers_own():
    class Cosine:
        def residual(self, point):
            return [point[0].cos()]

        def jacobian(self, box):
            return [[-box[0].sin()]]

    assert enclose(Cosine(), [arb(1.57)]).inner[0].contains(arb.pi() / 2)
