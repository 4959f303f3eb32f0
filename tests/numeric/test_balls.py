"""Float balls must hold what Arb computes from the ends and middles of their operands."""

import math
import operator
from itertools import product

import numpy as np
import pytest
from flint import arb, fmpq

from algsynth.exact.context import precision
from algsynth.numeric.balls import Balls, cos_sin
from tests.support import seeds

EDGES = [0, 5e-324, 1.5e-323, 2.0**-1022, 1e-300, 2.0**-537, 1e-154, 2.0**-53, 1 / 3, 1, 1 + 2**-52]
EDGES += [2 - 2**-52, 3, 2.0**53, 1.3e154, 1e300, 8.98e307, 1.7976931348623157e308]


@pytest.fixture(autouse=True)
def exactly():
    """At this precision a sum or product of ends of balls is exact."""
    with np.errstate(all="ignore"), precision(4500):
        yield


def awkward(rng, count=400):
    wide = np.ldexp(rng.uniform(1, 2, count), rng.integers(-1074, 1023, count))
    sizes = [rng.choice(EDGES, count), wide, rng.uniform(0, 2, count)]
    mid = np.choose(rng.integers(0, 3, count), sizes)
    shares = rng.choice([0, 0, 2.0**-60, 2.0**-53, 1e-9, 0.5, 1 - 2.0**-53, 1, 7], count)
    rad = np.where(rng.random(count) < 0.15, rng.choice(EDGES, count), mid * shares)
    return Balls(mid * rng.choice([-1, 1], count), np.minimum(rad, 1e308))


def points(balls, index):
    mid, rad = arb(balls.mid[index]), arb(balls.rad[index])
    return mid - rad, mid, mid + rad


def assert_holds(balls, exact_values):
    """A ball may be lost, but then it proves nothing, and most must not be."""
    kept = np.isfinite(balls.rad)
    assert kept.mean() > 0.3
    assert not (balls.positive() | balls.negative() | balls.nonzero())[~kept].any()
    for index in np.flatnonzero(kept):
        for exact in exact_values(index):
            assert abs(exact - arb(balls.mid[index])) <= arb(balls.rad[index])
            assert abs(exact) <= arb(balls.bound()[index])


@pytest.mark.parametrize("seed", seeds(3))
@pytest.mark.parametrize("apply", [operator.add, operator.sub, operator.mul, operator.truediv])
def test_arithmetic(apply, seed):
    rng = np.random.default_rng(seed)
    a, b = awkward(rng), awkward(rng)
    assert_holds(apply(a, b), lambda i: [apply(*p) for p in product(points(a, i), points(b, i))])


@pytest.mark.parametrize(
    "apply",
    [
        lambda x: 27 * x,
        lambda x: x * -1,
        lambda x: 2 * x,
        lambda x: 3 - x,
        lambda x: x + 1,
        lambda x: x / -3,
        lambda x: x * x - x,
    ],
)
def test_integers_and_chains(apply):
    a = awkward(np.random.default_rng(1))
    assert_holds(apply(a), lambda i: map(apply, points(a, i)))


def test_square_roots_and_exact_factors():
    rng = np.random.default_rng(2)
    a, factor = awkward(rng), awkward(rng).mid
    positive = Balls(a.size, a.rad)
    assert_holds(positive.sqrt(), lambda i: [x.sqrt() for x in points(positive, i)])
    assert not np.isfinite((-positive).sqrt().rad).any()
    assert_holds(a.scaled(factor), lambda i: [x * arb(factor[i]) for x in points(a, i)])


def test_a_ball_around_a_float_holds_its_shortest_decimal():
    values = awkward(np.random.default_rng(3)).mid
    assert_holds(Balls.around(values), lambda i: [arb(repr(values[i].item()))])


def test_a_lost_ball_stays_lost():
    huge, one = Balls.exact(np.array([1e308])), Balls.exact(np.array([1.0]))
    unknown = Balls.around(np.array([np.nan])), Balls.around(np.array([np.inf]))
    for lost in (huge * 2, huge + huge, one / (one - one), *unknown):
        for later in (one / lost, lost - lost, lost * (one - one), lost.sqrt(), -lost):
            assert not np.isfinite(later.rad[0])
        assert not np.isfinite(cos_sin(lost, True)[0].rad[0])


@pytest.mark.parametrize("other", [0.1, np.array([0.1]), 2**53 + 1])
def test_a_float_is_not_taken_to_be_exact(other):
    one = Balls.exact(np.array([1.0]))
    for apply in (operator.add, operator.sub, operator.mul, operator.truediv):
        for operands in ((one, other), (other, one)):
            with pytest.raises(TypeError):
                apply(*operands)


@pytest.mark.parametrize("degrees", [True, False])
def test_cosines_and_sines(degrees):
    rng = np.random.default_rng(4)
    eighth = 45 if degrees else math.pi / 4
    joins = eighth * np.r_[-17:18, 10**6 + 1, 2**33 + 1]
    ordinary = eighth * rng.uniform(-9, 9, 500), eighth * rng.uniform(0.95, 1, 500)
    near = [np.nextafter(joins, side) for side in (-np.inf, np.inf)]
    angles = np.concatenate([joins, *near, *ordinary, awkward(rng, 100).mid, 10.0 ** np.r_[3:20]])
    for balls in (Balls.exact(angles), Balls(angles, np.full_like(angles, 1e-5))):
        cos, sin = cos_sin(balls, degrees)
        with precision(300):
            unit = arb.pi() * fmpq(1, 180) if degrees else 1
            assert_holds(cos, lambda i, b=balls, u=unit: [(x * u).cos() for x in points(b, i)][::2])
            assert_holds(sin, lambda i, b=balls, u=unit: [(x * u).sin() for x in points(b, i)][::2])
    assert cos_sin(Balls.around(ordinary[0]), degrees)[0].rad.max() < 4e-15
