import pytest
from flint import acb, arb

from algsynth.algebra.krawczyk import enclose, tighten
from algsynth.algebra.multivariate import variables
from algsynth.algebra.system import System
from algsynth.exact.context import precision

x, y = variables(2)
CIRCLE_AND_LINE = System([x * x + y * y - 2, x - y], 2)


class CircleAt:
    """The unit circle, and the line x = a for every a in a ball."""

    def __init__(self, a):
        self.a = a

    def residual(self, point):
        x, y = point
        return [x * x + y * y - 1, x - self.a]

    def jacobian(self, box):
        return [[2 * box[0], 2 * box[1]], [1, 0]]


@pytest.fixture(autouse=True)
def _precise():
    with precision(200):
        yield


@pytest.mark.parametrize("kind", [arb, acb])
@pytest.mark.parametrize(
    ("middle", "root"), [(1.01, 1), (1.1, 1), (-0.9, -1), (1, 1), (0, None), (0.01, None)]
)
def test_only_a_box_with_one_root_passes(kind, middle, root):
    found = enclose(CIRCLE_AND_LINE, [kind(middle)] * 2)
    assert (found is None) == (root is None)
    if found:
        assert not any(z.contains(-root) for z in found.outer)
        narrow = tighten(CIRCLE_AND_LINE, found.inner)
        assert all(z.contains(root) and z.rad() < 1e-55 for z in narrow)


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
        enclose(CircleAt(acb(0, 1)), [arb(0.6), arb(0.8)])


def test_interval_coefficients_enclose_the_whole_branch():
    found = enclose(CircleAt(arb(0.6, 0.05)), [arb(0.6), arb(0.8)])
    assert (
        found.inner[1].lower()
        < (1 - 0.65**2) ** 0.5
        < (1 - 0.55**2) ** 0.5
        < found.inner[1].upper()
    )
    assert found.inner[1].rad() < 0.06
    # The two branches meet at a = 1.
    assert enclose(CircleAt(arb(0.95, 0.06)), [arb(0.95), arb(0.312)]) is None


def test_equations_of_the_callers_own():
    class Cosine:
        def residual(self, point):
            return [point[0].cos()]

        def jacobian(self, box):
            return [[-box[0].sin()]]

    assert enclose(Cosine(), [arb(1.57)]).inner[0].contains(arb.pi() / 2)
