"""Seeded five-pose tasks for timing."""

import random
from fractions import Fraction
from math import atan, degrees
from typing import Any

import algsynth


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


def near_degenerate_task(seed: int) -> dict[str, Any]:
    """A rational task between 1e-6 and 1e-30 away from one where two dyads merge."""
    rng = random.Random(seed)
    while True:
        task = rational_task(rng.getrandbits(32))

        def count(x: Fraction, task: dict[str, Any] = task) -> int:
            task["poses"][0]["x"] = str(x)
            return len(algsynth.solve(task).dyads)

        low, high = Fraction(-5), Fraction(5)
        if count(low) != (last := count(high)):
            break
    for _ in range(rng.randint(24, 103)):
        middle = (low + high) / 2
        low, high = (low, middle) if count(middle) == last else (middle, high)
    count(rng.choice((low, high)))
    return task
