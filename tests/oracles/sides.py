"""Seeded tasks for one crank in standard form, and their plain equations. It uses no algsynth."""

import ast
import math
import re
import subprocess
from fractions import Fraction

import mpmath
import numpy as np

CHOICES = {
    "rotation": 1,
    "crank_length": 1,
    "fixed_pivot_on_line": 1,
    "moving_pivot_on_line": 1,
    "fixed_pivot_at": 2,
    "moving_pivot_at": 2,
}


def _mix(random, poses, conditions):
    """Choices that bring the task to so many conditions, or as near as can be."""
    chosen = []
    for name in random.sample([*CHOICES, *["rotation"] * (poses - 2), "crank_length"], 6):
        repeated = name in chosen and name != "rotation"
        if not repeated and poses + sum(map(CHOICES.get, [*chosen, name])) <= conditions:
            chosen.append(name)
    return chosen


def _task(random, poses, names, number, angle):
    rotations, constraints = [0, *["free"] * (len(poses) - 1)], []
    for index in random.sample(range(1, len(poses)), names.count("rotation")):
        rotations[index] = angle()
    for name in names:
        if name == "crank_length":
            constraints.append({"type": name, "length": abs(number()) or 1})
        elif name.endswith("_at"):
            constraints.append({"type": name, "point": [number(), number()]})
        elif name != "rotation":
            constraints.append({"type": name, "line": [number() or 1, number(), number()]})
    own = {"constraints": constraints, "rotations": rotations, "dyad_type": "RR"}
    return {"angle_unit": "deg", "poses": poses, **own}


def general(random):
    """Decimals in general position, with five conditions or fewer."""

    def number():
        return round(random.uniform(-5, 5), 2)

    def angle():
        return round(random.uniform(-120, 120), 1)

    poses = [[number(), number(), angle()] for _ in range(random.choice([2, 3, 3, 4, 4, 5]))]
    return _task(
        random, poses, _mix(random, len(poses), random.choice([4, 5, 5, 5])), number, angle
    )


def singular(random):
    """Small integers and right angles, so that poses repeat, circles touch and rows depend."""

    def number():
        return random.randint(-2, 2)

    def angle():
        return 90 * random.randint(-1, 2)

    poses = [[number(), number(), angle()] for _ in range(random.choice([2, 3, 3, 4, 4, 5]))]
    names = _mix(random, len(poses), random.choice([4, 5, 5, 6]))
    return _task(random, poses, names, number, angle)


def special(random):
    """Decimals, with the slips of a designer: parallel poses, and a crank that turns with them."""
    task = general(random)
    poses, rotations = task["poses"], task["rotations"]
    if random.random() < 0.6:
        poses[-1][2] = random.choice(poses[:-1])[2]
    slip = random.choice(["body", "still", None])
    for index in range(1, len(poses)):
        if slip and rotations[index] != "free":
            rotations[index] = round(poses[index][2] - poses[0][2], 1) if slip == "body" else 0
    return task


def planted(random):
    """A task made from a crank, with its pivots (a, b, x, y). Its poses hold cosines."""
    a, b, x, y = (random.randint(-40, 40) / 10 for _ in range(4))
    length, count = random.randint(5, 40) / 10, random.choice([2, 3, 3, 4, 4, 5])
    cranks, bodies = (random.sample(range(-170, 170), count) for _ in range(2))
    poses = []
    for crank, body in zip(cranks, bodies, strict=True):
        c, s, u, v = (f"{f}({t}*pi/180)" for t in (body, crank) for f in ("cos", "sin"))
        across = f"{a} + {length}*{u} - ({x})*{c} + ({y})*{s}"
        poses.append([across, f"{b} + {length}*{v} - ({x})*{s} - ({y})*{c}", body])
    names = _mix(random, count, 5)
    turned = random.sample(range(1, count), names.count("rotation"))
    values = {
        "crank_length": {"length": length},
        "fixed_pivot_at": {"point": [a, b]},
        "moving_pivot_at": {"point": [x, y]},
        "fixed_pivot_on_line": {"line": [1, 2, round(-a - 2 * b, 1)]},
        "moving_pivot_on_line": {"line": [3, -1, round(y - 3 * x, 1)]},
    }
    task = {
        "angle_unit": "deg",
        "poses": poses,
        "constraints": [{"type": name} | values[name] for name in names if name != "rotation"],
        "rotations": [cranks[j] - cranks[0] if j in (0, *turned) else "free" for j in range(count)],
        "dyad_type": "RR",
    }
    return task, (a, b, x, y)


def equations(task, pivots, number=float, turn=None):
    """What is zero at a crank (a, b, x, y), and its squared length. `turn` gives (cos, sin)."""
    a, b, x, y = pivots
    turn = turn or (lambda angle: (math.cos(math.radians(angle)), math.sin(math.radians(angle))))
    arms = []
    for d, e, angle in task["poses"]:
        c, s = turn(angle)
        arms.append((c * x - s * y + number(d) - a, s * x + c * y + number(e) - b))
    (u, v), found = arms[0], []
    square = u * u + v * v
    for (p, q), angle in zip(arms[1:], task["rotations"][1:], strict=True):
        if angle == "free":
            found.append(p * p + q * q - square)
        else:
            c, s = turn(angle)
            found += [p - (c * u - s * v), q - (s * u + c * v)]
    for constraint in task["constraints"]:
        p, q = (a, b) if constraint["type"].startswith("fixed") else (x, y)
        if "length" in constraint:
            found.append(square - number(constraint["length"]) ** 2)
        elif "point" in constraint:
            found += [p - number(constraint["point"][0]), q - number(constraint["point"][1])]
        else:
            k, m, n = map(number, constraint["line"])
            found.append(k * p + m * q + n)
    return found, square


def _misses(task, points):
    return np.stack(equations(task, points.T)[0], axis=1)


def _slopes(task, points):
    steps = (_misses(task, points + 1e-30j * step).imag * 1e30 for step in np.eye(4))
    return np.stack(list(steps), axis=2)


def by_newton(task, centre=0, reach=(1, 30), starts=100):
    """Cranks that Gauss-Newton steps reach from random starts: some, perhaps not all."""
    spread = np.geomspace(*reach, starts)[:, None]
    points = centre + np.random.default_rng(0).normal(size=(starts, 4)) * spread
    for _ in range(50):
        inverse = np.linalg.pinv(_slopes(task, points), rcond=1e-11)
        points -= (inverse @ _misses(task, points)[..., None])[..., 0]
    near = (abs(_misses(task, points)).max(axis=1) < 1e-12) & (abs(points).max(axis=1) < 1e3)
    return points[near & (equations(task, points.T)[1] > 1e-5)]


def by_msolve(task, program, folder):
    """Every real crank, or None if the complex ones are infinitely many or msolve fails.

    Cosines are rounded to 20 digits, so a singular task must have only right angles.
    """
    from flint import fmpq, fmpq_mpoly_ctx

    def number(value):
        return fmpq(*Fraction(str(value)).as_integer_ratio())

    def turn(angle):
        with mpmath.workdps(50):
            t = mpmath.tan(mpmath.mpf(str(angle)) * mpmath.pi / 360)
            t = fmpq(int(mpmath.nint(t * 10**20)), 10**20) if angle % 360 != 180 else None
        return (-1, 0) if t is None else ((1 - t * t) / (1 + t * t), 2 * t / (1 + t * t))

    *pivots, inverse = fmpq_mpoly_ctx.get(tuple("abxyu"), "lex").gens()
    found, square = equations(task, pivots, number, turn)
    if len(found) < 4 and task["poses"][0][2] % 90:  # a family, on which msolve is slow
        return None
    texts = [str(p).replace(" ", "") for p in (*found, inverse * square - 1) if p != 0]
    (folder / "in.ms").write_text("a,b,x,y,u\n0\n" + ",\n".join(texts) + "\n")
    try:
        command = [program, "-f", folder / "in.ms"]
        out = subprocess.run(command, capture_output=True, text=True, timeout=5, check=True)
    except subprocess.SubprocessError:
        return None

    def quotient(found):
        return repr(int(found[1]) / int(found[2]) ** int(found[3] or 1))

    text = re.sub(r"(-?\d+) ?/ ?(\d+)(?:\^(\d+))?", quotient, out.stdout.strip().rstrip(":"))
    dimension, *rest = ast.literal_eval(text)
    if dimension:
        return None if dimension > 0 else []
    return [[low for low, _ in root[:4]] for root in rest[0][1]]


def disagreement(task, result, known):
    """Why a solved task's result is wrong, or None. `known` are all its real cranks, or None."""

    def pivots(dyad):
        return np.array([*dyad.fixed, *dyad.moving], dtype=float)

    def is_listed(point, slack):
        return any(
            abs(pivots(d) - point).max() < slack * (1 + abs(pivots(d)).max()) for d in result.dyads
        )

    for dyad in (*result.dyads, *(d for family in result.families for d in family.samples)):
        found, square = equations(task, pivots(dyad))
        if max(map(abs, found)) > 1e-10 * (1 + abs(pivots(dyad)).max()) ** 2 or square < 1e-20:
            return "a dyad misses the task"
    if any(len({(d.fixed, d.moving) for d in f.samples}) < 2 for f in result.families):
        return "a family has no two samples"
    if known is not None:
        right = len(known) == result.count and all(is_listed(point, 1e-9) for point in known)
        return None if right and not result.families else f"the true count is {len(known)}"
    if not result.families and not all(is_listed(point, 1e-3) for point in by_newton(task)):
        return "a crank is missing"
    for dyad in result.dyads if result.families or len(equations(task, [0] * 4)[0]) < 4 else ():
        around = by_newton(task, pivots(dyad), (0.02, 0.05), 10)
        if any(5e-3 < abs(point - pivots(dyad)).max() < 0.1 for point in around):
            return "a listed crank is not isolated"
    for family in result.families:
        slopes = _slopes(task, np.array([pivots(dyad) for dyad in family.samples]))
        if 4 - np.linalg.matrix_rank(slopes, 1e-8).min() < family.dimension:
            return "a family is smaller than is said"
    return None
