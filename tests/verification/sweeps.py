"""Seeded tasks with rounded, perturbed and junk claims, and their misses by plain geometry.

`python -m tests.verification.sweeps N` prints the counts for N tasks of each sort.
"""

import cmath
import math
import random
import sys
from collections import Counter
from typing import NamedTuple

import algsynth

PASSING = ("correct", "duplicate", "approximate")
JUNK = ["0", "0.0", "1", "-1", "1.0", "2", "0.1", "0.5", "1e2", "0e5", "1e1", "0.00", "-3", "1e-3"]


class Outcome(NamedTuple):
    style: str
    verdict: str
    miss: float
    """As a part of the task's size; infinite for what is no mechanism."""
    task: dict
    claim: dict


def spellings(rng):
    """How each style of claim prints an exact number."""
    return {
        "1 digit": lambda x: f"{x:.0e}",
        "2 digits": lambda x: f"{x:.1e}",
        "3 digits": lambda x: f"{x:.2e}",
        "4 digits": lambda x: f"{x:.3e}",
        "whole": lambda x: f"{x:.0f}",
        "1 decimal": lambda x: f"{x:.1f}",
        "mixed": lambda x: rng.choice(["{:.0e}", "{:.0f}", "{:.1f}", "{:.8e}", "{:.8e}"]).format(x),
        "perturbed": lambda x: f"{x * rng.uniform(0.7, 1.3):.{rng.choice([0, 1, 2, 8])}e}",
        "some junk": lambda x: rng.choice([f"{x:.5e}", f"{x:.5e}", rng.choice(JUNK)]),
        "junk": lambda _: rng.choice(JUNK),
    }


def _judged(rng, task, solutions, miss):
    def spelt(value, spell):
        return [spell(x) for x in value] if isinstance(value, list) else spell(value)

    styled = [
        (style, {key: spelt(value, spell) for key, value in solution.items()})
        for solution in solutions
        for style, spell in spellings(rng).items()
    ]
    # A null line is bad input.
    styled = [(s, c) for s, c in styled if any(map(float, c.get("line", "11")[:2]))]
    found = algsynth.verify(task, [claim for _, claim in styled]).claims
    return [
        Outcome(style, verdict.verdict, miss(task, claim), task, claim)
        for (style, claim), verdict in zip(styled, found, strict=True)
    ]


def dyad_miss(task, claim):
    origins = [complex(float(pose["x"]), float(pose["y"])) for pose in task["poses"]]
    turns = [cmath.rect(1, math.radians(float(pose["angle"]))) for pose in task["poses"]]
    size = max(max(abs((p - q).real), abs((p - q).imag)) for p in origins for q in origins)
    fixed, moving = (complex(*map(float, claim.get(key, "00"))) for key in ("fixed", "moving"))
    if "moving" in claim:
        path = [o + t * moving for o, t in zip(origins, turns, strict=True)]
    else:
        path = [(fixed - o) / t for o, t in zip(origins, turns, strict=True)]
    if "line" in claim:
        a, b, c = map(float, claim["line"])
        return max(abs(a * p.real + b * p.imag + c) for p in path) / math.hypot(a, b) / size
    radii = [abs(point - fixed) for point in path]
    return (max(radii) - min(radii)) / 2 / size if radii[0] else math.inf


def _task_spelling(rng):
    return rng.choice(["{:.0e}", "{:.1e}", "{:.3e}", "{:.14e}", "{:.14e}"]).format


def motion(seed):
    """Three to five poses. Fewer than five have families, and sliders among them."""
    rng = random.Random(seed)
    scale, shown = rng.choice([1e-6, 0.01, 0.3, 1, 1, 5, 100, 1e7]), _task_spelling(rng)
    turn, count = rng.choice([5, 40, 40, 80]), rng.choice([3, 4, 4, 5, 5, 5])
    poses = [
        {key: shown(scale * rng.uniform(-1, 1)) for key in "xy"}
        | {"angle": shown(turn * rng.uniform(-1, 1))}
        for _ in range(count)
    ]
    task = {"poses": poses}
    result = algsynth.solve(task, proposals=0)
    dyads = [*result.dyads, *(rng.choice(f.samples) for f in result.families if f.samples)]
    parts = [
        {key: value for key, value in dyad.to_dict().items() if key in ("fixed", "moving", "line")}
        for dyad in dyads
    ]
    return _judged(rng, task, list(filter(None, parts)), dyad_miss)


def outputs(linkage, angle, ground):
    """Both assemblies at an input in degrees, by the law of cosines; none if it cannot be built."""
    at = {"input_offset": 0, "output_offset": 0} | {key: float(x) for key, x in linkage.items()}
    pin = cmath.rect(at["input"], math.radians(angle + at["input_offset"]))
    if "output" not in at:
        square = at["coupler"] ** 2 - (at["eccentricity"] - pin.imag) ** 2
        return [pin.real + side * math.sqrt(square) for side in (1, -1) if square >= 0]
    diagonal, rocker = pin - ground, at["output"]
    cosine = (rocker**2 + abs(diagonal) ** 2 - at["coupler"] ** 2) / (2 * rocker * abs(diagonal))
    return [
        math.degrees(cmath.phase(diagonal) + side * math.acos(cosine)) - at["output_offset"]
        for side in (1, -1)
        if abs(cosine) <= 1
    ]


def linkage_miss(task, claim):
    if float(claim["coupler"]) <= 0 or not float(claim["input"]) * float(claim.get("output", 1)):
        return math.inf

    def apart(a, b):
        return (a - b + 180) % 360 - 180 if "output" in claim else a - b

    pairs = [(float(pair["input"]), float(pair["output"])) for pair in task["pairs"]]
    moves = [apart(wanted, pairs[0][1]) for _, wanted in pairs]
    swing = max(moves) - min(moves)
    if "output" in claim:
        swing = sorted([swing, 2 * swing, math.degrees(0.5)])[1]
        swing = min(swing, math.degrees(2))
    errors = (
        [abs(apart(got, wanted)) for got in outputs(claim, angle, task.get("ground"))]
        for angle, wanted in pairs
    )
    return max(min(both, default=math.inf) for both in errors) / swing


def function(seed):
    """A crank-rocker or a crank-slider, sampled at as many pairs as it can meet, or one fewer."""
    rng = random.Random(seed)
    scale = rng.choice([1e-5, 0.02, 1, 1, 1, 30, 1e6])
    planted = {"input": scale * rng.uniform(0.3, 0.5), "coupler": scale * rng.uniform(1, 1.3)}
    task = {"kind": "function"}
    if seed % 2:
        task |= {"linkage": "slider-crank"}
        planted["eccentricity"] = scale * rng.uniform(-0.4, 0.4)
    else:
        task |= {"ground": scale, "free": ["input_offset", "output_offset"][: rng.randrange(3)]}
        planted |= {"output": scale * rng.uniform(0.85, 1.1)}
        planted |= {key: rng.uniform(-30, 30) for key in task["free"]}
    count = len(planted) - (rng.random() < 0.25)
    inputs = [30 + (k + rng.uniform(0, 0.3)) * 160 // count for k in range(count)]
    shown = rng.choice(["{:.1e}", "{:.3e}", "{:.14e}"]).format
    task["pairs"] = [{"input": a, "output": shown(outputs(planted, a, scale)[0])} for a in inputs]
    if len({pair["output"] for pair in task["pairs"]}) < max(2, count - 2):
        # Rounding has left a dwell, which has no swing or a family that is slow to search.
        return []
    result = algsynth.solve(task)
    solutions = []
    for linkage in (*result.linkages, *(k for f in result.families for k in f.samples[:1])):
        data = linkage.to_dict()
        for side in ("input", "output"):
            if f"{side}_offset" not in planted and data.get(f"{side}_offset"):
                data[side] *= -1
        solutions.append({key: data[key] for key in planted})
    return _judged(rng, task, solutions, linkage_miss)


if __name__ == "__main__":
    for sweep in (motion, function):
        outcomes = [found for seed in range(int(sys.argv[1])) for found in sweep(seed)]
        print(f"{sweep.__name__}: {len(outcomes)} claims")
        for style in spellings(None):
            chosen = [found for found in outcomes if found.style == style]
            passed = [found.miss for found in chosen if found.verdict in PASSING]
            counts = dict(Counter(found.verdict for found in chosen).most_common())
            over = sum(miss > 0.05 for miss in passed)
            print(f"  {style}: {counts}; {over} pass over 5%, worst {max(passed, default=0):.3g}")
