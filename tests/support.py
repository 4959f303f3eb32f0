"""Reference cases and small builders that many tests share."""

import json
import os
from fractions import Fraction
from functools import cache
from pathlib import Path

import algsynth
from algsynth import examples

ROOT = Path(__file__).parents[1]
PUBLISHED = json.loads((ROOT / "tests/data/published.json").read_text())
MADE_UP = json.loads((ROOT / "tests/data/motion.json").read_text())
CASES = PUBLISHED + MADE_UP


def case(name):
    (found,) = (c for c in CASES if name in c["name"])
    return found


@cache
def solved_example(name):
    """Shared between tests, which must not change it."""
    return algsynth.solve(examples.load(name))


def seeds(count):
    """ALGSYNTH_TEST_SCALE=100 runs every property test a hundred times as long."""
    return range(count * int(os.environ.get("ALGSYNTH_TEST_SCALE", "1")))


def fraction(rng, size=5, denominator=1000):
    return Fraction(rng.randint(-size * denominator, size * denominator), denominator)


def unit_vector(tan_half):
    t = Fraction(tan_half)
    return (1 - t * t) / (1 + t * t), 2 * t / (1 + t * t)


def pose_placing(body_point, ground_point, tan_half):
    """The rational pose with this rotation that puts a body point at a ground point."""
    c, s = unit_vector(tan_half)
    x, y = body_point
    return {
        "x": ground_point[0] - c * x + s * y,
        "y": ground_point[1] - s * x - c * y,
        "tan_half": tan_half,
    }


def dimensions(dyad):
    """A dyad's numbers in one list; `dyad` is a result's record or its JSON."""
    data = dyad if isinstance(dyad, dict) else dyad.to_dict()
    values = [v for key in ("fixed", "moving", "line") for v in data.get(key, ())]
    return [float(v) for v in values + ([data["length"]] if "length" in data else [])]
