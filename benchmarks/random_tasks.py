"""Seeded five-pose tasks for timing."""

import random
from fractions import Fraction
from math import atan, degrees
from typing import Any


def _length(rng: random.Random) -> float:
    return rng.randint(-5000, 5000) / 1000


def rational_task(seed: int) -> dict[str, Any]:
    rng = random.Random(seed)
    halves = rng.sample(range(-20, 21), 5)
    return {
        "poses": [{"x": _length(rng), "y": _length(rng), "tan_half": f"{k}/23"} for k in halves]
    }


def degree_task(seed: int) -> dict[str, Any]:
    """The rational task with its angles rounded to hundredths of a degree."""
    poses = rational_task(seed)["poses"]
    for pose in poses:
        pose["angle"] = round(2 * degrees(atan(Fraction(pose.pop("tan_half")))), 2)
    return {"poses": poses}
