"""Seeded tasks, mostly degenerate, and ways to doctor their saved results."""

import json
import math
import operator
import random
import re
from copy import deepcopy
from fractions import Fraction
from functools import reduce

import mpmath

import algsynth
from algsynth.exact.rounding import enclosure

_CONSTRAINTS = {
    "fixed_pivot_on_line": "line",
    "fixed_pivot_at": "point",
    "moving_pivot_on_line": "line",
    "moving_pivot_at": "point",
    "slider_direction": "direction",
    "moving_line_through": "point",
}
ORIENTATIONS = {
    "right angles": lambda rng: {"angle": rng.choice([0, 90, 180, 270])},
    "tan_half": lambda rng: {"tan_half": str(Fraction(rng.randint(-2, 2), rng.randint(1, 2)))},
    "textbook": lambda rng: {"angle": rng.choice([0, 30, 45, 60, 90, 120, 180, -30, -60])},
    "few decimals": lambda rng: {"angle": rng.choice([0, 12.79, -12.79, 25.58, 102.79])},
    "decimals": lambda rng: {"angle": rng.randint(-17999, 18000) / 100},
    "surds": lambda rng: rng.choice(
        [
            {"cos": "sqrt(3)/2", "sin": 0.5},
            {"angle": "pi/6"},
            {"cos": 0.707, "sin": -0.707},
            {"tan_half": "sqrt(2)-1"},
            {"angle": 0},
        ]
    ),
}


def saved(task, **options):
    return json.loads(json.dumps(algsynth.solve(task, **options).to_dict()))


def grid_task(seed):
    """Small integers make repeated poses, sliders, families and multiple roots common."""
    rng = random.Random(seed)
    orientation = list(ORIENTATIONS.values())[seed % len(ORIENTATIONS)]
    reach = rng.choice([1, 1, 2, 4])

    def integers(size):
        return [rng.randint(-reach, reach) for _ in range(size)]

    poses, constraints = [], []
    left = rng.choice([2, 3, 4, 4, 5, 5, 5, 5, 5, 6])
    while left > 0:
        last, choice = poses[-1] if poses else None, rng.random()
        if last and choice < 0.2:
            name = rng.choice(list(_CONSTRAINTS))
            values = integers(3 if _CONSTRAINTS[name] == "line" else 2)
            values[0] += _CONSTRAINTS[name] != "point" and not any(values[:2])
            constraints.append({"type": name, _CONSTRAINTS[name]: values})
            left -= name.endswith("_at")
        elif last and choice < 0.35 and "acceleration" not in last:
            last["acceleration" if "velocity" in last else "velocity"] = integers(3)
        else:
            poses.append(dict(zip("xy", integers(2), strict=True)) | orientation(rng))
        left -= 1
    return {"poses": poses, "constraints": constraints}


def slider_task(seed):
    """Five conditions that a slider, a swinging block or both meet, some with repeated poses."""
    rng = random.Random(seed)
    u, v, rail, slot = (Fraction(rng.randint(-9, 9), 4) for _ in range(4))
    turns = [Fraction(n, rng.choice([9, 9, 23])) for n in rng.sample(range(-20, 21), 5)]
    if rng.random() < 0.7:
        turns.sort(reverse=rng.random() < 0.5)
    poses, pivot, crank = [], complex(rng.uniform(-2, 2), rng.uniform(-2, 2)), rng.uniform(2, 6)
    for t in turns:
        cos, sin = (1 - t * t) / (1 + t * t), 2 * t / (1 + t * t)
        if seed % 3 == 1:  # the body line y = slot passes through the ground's origin
            x, y, along = sin * slot, -cos * slot, (cos, sin)
        else:  # the body point (u, v) is on the ground line y = rail
            x, y, along = sin * v - cos * u, rail - sin * u - cos * v, (1, 0)
        # Slide to where the body's origin is nearly on a circle, so that a crank is usable.
        gap = (pivot - complex(x, y)) / complex(*along)
        slide = Fraction(round(99 * (gap.real + abs(crank**2 - gap.imag**2) ** 0.5)), 99)
        if seed % 3 == 2 and sin:
            slide = (rail * cos + slot - v) / sin
        x, y, speed = x + slide * along[0], y + slide * along[1], rng.choice([-1, 1, 2])
        rates = (-y + cos * speed, x + sin * speed) if seed % 3 else (speed, sin * v - cos * u)
        poses.append({"x": str(x), "y": str(y), "tan_half": str(t)})
        if seed % 3 < 2 and seed % 4 == 0 and len(poses) == 2:
            sense = rng.choice([1, -1])
            poses[-1]["velocity"] = [str(sense * rate) for rate in (*rates, 1)]
    poses = poses[:4] if "velocity" in poses[1] else poses
    for _ in range(rng.choice([0, 0, 1, 2])):
        n, last = rng.randrange(len(poses)), len(poses)
        n, place = rng.choice([(n, n), (0, last), (n, rng.randint(0, last))])
        poses.insert(place, poses[n])
    return {"poses": poses}


def grid_function_task(seed):
    rng = random.Random(seed)
    slider = seed % 5 == 0
    free = (
        [] if slider else [name for name in ("input_offset", "output_offset") if rng.random() < 0.5]
    )
    task = {"kind": "function", "free": free}
    task |= {"linkage": "slider-crank"} if slider else {"ground": rng.choice([1, -2, "3/7"])}
    if seed % 7 == 0:
        formula = rng.choice(["x", "x^2", "log10(x)", "sin(x)", "1/x", "exp(-x)", "atan(x)"])
        ranges = {key: rng.sample(range(0, 181, 30), 2) for key in ("input_range", "output_range")}
        return task | ranges | {"function": formula, "x": [1, rng.choice([2, 3])]}

    def angle(key, tangent):
        if seed % 3 == 0:
            return {tangent: rng.choice([-2, -1, 0, "1/2", 1, 2, 3, "inf"])}
        return {key: 30 * rng.randint(-3, 6) if seed % 3 == 1 else rng.randint(-900, 1800) / 10}

    def pair():
        return angle("input", "u") | (
            {"output": rng.randint(-2, 2)} if slider else angle("output", "v")
        )

    return task | {
        "pairs": [pair() for _ in range(3 + len(free) + rng.choice([-2, -1, 0, 0, 0, 1]))]
    }


def leaves(value, path=()):
    """The path and value of every number, text, null, and empty list or table within."""
    if value and isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from leaves(value[key], (*path, key))
    else:
        yield path, value


def at(document, path):
    return reduce(operator.getitem, path, document)


def changed(document, path, value):
    copy = deepcopy(document)
    at(copy, path[:-1])[path[-1]] = value
    return copy


def is_listed(path, report):
    keys = [key for key in path if isinstance(key, str)]
    place = "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in path)[1:]
    return any(
        re.match(re.escape(part) + r"($|[.[])", spelling)
        for part in report.not_examined
        for spelling in (place, ".".join(keys))
    )


def with_another_digit(number, rng, place=None):
    """One digit changed, by default any. A float moves by more than its permitted last unit."""
    text = number if isinstance(number, str) else repr(float(number))
    places = [n for n, c in enumerate(text.partition("e")[0]) if c.isdigit()]
    for n in rng.sample(places, len(places)) if place is None else places[place::-1]:
        other = text[:n] + str((int(text[n]) + rng.choice([1, 9])) % 10) + text[n + 1 :]
        if isinstance(number, str):
            return other
        if abs(float(other) - number) > 1.5 * math.ulp(number):
            return float(other)
    raise AssertionError(number)


def matching_enclosure(number, digits):
    if not isinstance(number, str):
        return enclosure(number, None)
    with mpmath.workdps((digits or 17) + 20):
        return enclosure(mpmath.mpf(number), digits)


def doctored(result, rng):
    """Named copies of a certified result, each with one false claim."""
    key = "dyads" if result["kind"] == "motion" else "linkages"
    entries, count = result[key], result["count"]
    yield "count raised", result | {"count": count + 1}
    if entries:
        n = rng.randrange(count)
        others = entries[:n] + entries[n + 1 :]
        yield "entry dropped", result | {key: others}
        yield "entry and count dropped", result | {key: others, "count": count - 1}
        yield "entry repeated", result | {key: [*entries, entries[n]], "count": count + 1}
        yield (
            "multiplicity",
            changed(result, (key, n, "multiplicity"), entries[n]["multiplicity"] + 1),
        )
        wrong_type = {"RR": "PR", "PR": "RP", "RP": "PR", "RRRR": "RRRP", "RRRP": "RRRR"}
        yield "type", changed(result, (key, n, "type"), wrong_type[entries[n]["type"]])
        yield from _doctored_numbers(result, (key, n), result.get("digits"), rng)
    families = result["families"]
    if families:
        yield "families dropped", result | {"families": []}
        yield "family's dimension", changed(result, ("families", 0, "dimension"), 5)
    if key == "linkages":
        return
    for name in sorted({"RR", "PR", "RP", "PP"} - {family["type"] for family in families})[:1]:
        yield "family added", result | {"families": [*families, {"type": name, "dimension": 1}]}
    for sample in [sample for family in families for sample in family["samples"]][:1]:
        yield "sample listed", result | {key: [*entries, sample], "count": count + 1}
    yield "rank", changed(result, ("certificate", "rank"), result["certificate"]["rank"] - 1)
    if result["rejected"]:
        yield "rejected dropped", result | {"rejected": result["rejected"][1:]}
    for n in [n for n, false in enumerate(result["rejected"]) if "root" in false][:1]:
        yield from _doctored_numbers(result, ("rejected", n, "root"), None, rng)


def _doctored_numbers(result, where, digits, rng):
    bounds = at(result, (*where, "enclosures"))
    path = rng.choice([path[:-1] for path, _ in leaves(bounds)])
    place, enclosed = (*where, *path), (*where, "enclosures", *path)
    number, (low, high) = at(result, place), at(result, enclosed)
    for which in (None, -1):
        other = with_another_digit(number, rng, which)
        copy = changed(result, place, other)
        yield "digit", copy
        yield "digit and enclosure", changed(copy, enclosed, matching_enclosure(other, digits))
    wide = ["-1e99", "1e99"] if isinstance(number, str) else [-1e99, 1e99]
    yield "digit, enclosure widened", changed(copy, enclosed, wide)
    yield "enclosure widened", changed(result, enclosed, [low, wide[1]])
    low = with_another_digit(low, rng, 1) if isinstance(low, str) else math.nextafter(low, high)
    yield "enclosure's digit", changed(result, enclosed, [low, high])
