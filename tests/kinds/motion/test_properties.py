import cmath
import math
import random
from fractions import Fraction

import pytest

import algsynth
from algsynth.geometry.dyad import round_dyad
from algsynth.kinds.motion.solution import solve_exactly
from tests.oracles.random_tasks import degree_task
from tests.support import dimensions, fraction, pose_placing, seeds, unit_vector


def planted(rng, dyad_type, count=5):
    """Poses that a random dyad meets, and its numbers in the order of `dimensions`."""
    pivot, other = ((fraction(rng), fraction(rng)) for _ in range(2))
    length = abs(fraction(rng)) + 1
    normal = unit_vector(fraction(rng, 1) * Fraction(9, 10))
    poses = []
    for turn, place in zip(
        rng.sample(range(-40, 40), count), rng.sample(range(-40, 40), count), strict=True
    ):
        tan_half, along = Fraction(turn, 17), Fraction(place, 13)
        if dyad_type == "RR":
            c, s = unit_vector(along)
            poses.append(
                pose_placing(other, (pivot[0] + length * c, pivot[1] + length * s), tan_half)
            )
        else:
            on_line = (other[0] - along * normal[1], other[1] + along * normal[0])
            body, ground = (pivot, on_line) if dyad_type == "PR" else (on_line, pivot)
            poses.append(pose_placing(body, ground, tan_half))
    line = (*normal, -normal[0] * other[0] - normal[1] * other[1])
    return poses, [float(v) for v in (*pivot, *((*other, length) if dyad_type == "RR" else line))]


def holds(result, dyad_type, numbers):
    wanted = dyad_type, pytest.approx(numbers, rel=1e-12, abs=1e-300)
    return wanted in [(dyad.type, dimensions(dyad)) for dyad in result.dyads]


@pytest.mark.parametrize("dyad_type", ["RR", "PR", "RP"])
@pytest.mark.parametrize("count", [5, 8])
@pytest.mark.parametrize("seed", seeds(15))
def test_a_planted_dyad_is_found(seed, count, dyad_type):
    poses, numbers = planted(random.Random(seed), dyad_type, count)
    assert holds(algsynth.solve({"poses": poses}), dyad_type, numbers)


@pytest.mark.parametrize(
    ("dyad_type", "count", "constraint"),
    [
        ("RR", 4, "fixed_pivot_on_line"),
        ("RR", 3, "fixed_pivot_at"),
        ("RP", 4, "fixed_pivot_on_line"),
        ("RP", 3, "fixed_pivot_on_line"),
        ("RP", 3, "fixed_pivot_at"),
        ("PR", 4, "moving_pivot_on_line"),
        ("PR", 3, "moving_pivot_on_line"),
        ("PR", 3, "moving_pivot_at"),
    ],
)
@pytest.mark.parametrize("seed", seeds(5))
def test_a_planted_dyad_is_found_where_it_is_placed(seed, dyad_type, count, constraint):
    poses, numbers = planted(random.Random(seed), dyad_type, count)
    x, y = (Fraction(str(value)) for value in numbers[:2])
    place = {"point": [x, y]} if constraint.endswith("at") else {"line": [3, -7, 7 * y - 3 * x]}
    result = algsynth.solve({"poses": poses, "constraints": [{"type": constraint, **place}]})
    assert holds(result, dyad_type, numbers)


def pivots(task):
    return [(complex(*d.fixed), complex(*d.moving), d.length) for d in algsynth.solve(task).dyads]


def transformed(task, change):
    """`change` maps a pose's origin (complex) and its angle in degrees."""
    changed = (change(complex(p["x"], p["y"]), p["angle"]) for p in task["poses"])
    return {"poses": [{"x": z.real, "y": z.imag, "angle": angle} for z, angle in changed]}


def assert_same(found, wanted):
    assert len(found) == len(wanted)
    for a, b in zip(found, wanted, strict=True):
        assert a == pytest.approx(b, rel=1e-7)


@pytest.mark.parametrize("seed", seeds(40))
def test_frames_scale_and_order_change_the_answer_only_as_they_must(seed):
    rng, task = random.Random(seed), degree_task(seed)
    before = pivots(task)
    shift, degrees = complex(fraction(rng), fraction(rng)), rng.uniform(-180, 180)
    turn = cmath.rect(1, math.radians(degrees))

    ground_moved = transformed(task, lambda z, a: (turn * z + shift, a + degrees))
    assert_same(pivots(ground_moved), [(turn * f + shift, m, r) for f, m, r in before])
    body_moved = transformed(
        task, lambda z, a: (z + cmath.rect(1, math.radians(a)) * shift, a + degrees)
    )
    assert_same(pivots(body_moved), [(f, (m - shift) / turn, r) for f, m, r in before])
    scale = 10.0 ** rng.randint(-30, 30)
    scaled = pivots(transformed(task, lambda z, a: (z * scale, a)))
    assert_same([[value / scale for value in dyad] for dyad in scaled], [list(d) for d in before])
    assert pivots({"poses": rng.sample(task["poses"], 5)}) == before


@pytest.mark.parametrize("seed", seeds(40))
def test_the_quick_proof_and_the_exact_solver_agree(seed):
    task = algsynth.Task.from_dict(degree_task(seed))
    exact = sorted(dimensions(round_dyad(dyad)) for dyad in solve_exactly(task).dyads)
    assert sorted(map(dimensions, algsynth.solve(task).dyads)) == exact
