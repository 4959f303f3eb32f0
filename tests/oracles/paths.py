"""Five-point path tasks, seeded, and msolve's answer from plain geometric equations."""

import ast
import math
import re
import subprocess
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory

from flint import fmpq, fmpq_mpoly_ctx

from tests.support import fraction, unit_vector


def _point(rng, size=3, denominator=100):
    return [fraction(rng, size, denominator), fraction(rng, size, denominator)]


def _on_circle(rng, centre, radius, count):
    turns = (unit_vector(Fraction(t, 6)) for t in sorted(rng.sample(range(-12, 13), count)))
    return [[centre[0] + radius * c, centre[1] + radius * s] for c, s in turns]


def _on_line(rng, steps):
    start, along = _point(rng), [Fraction(rng.randint(1, 9), 10), fraction(rng, 1, 10)]
    return [[start[0] + step * along[0], start[1] + step * along[1]] for step in steps]


def _mirrored(rng):
    xs = [Fraction(x, 10) for x in rng.sample(range(1, 40), 3)]
    left = [[-x, fraction(rng, 3, 10) + 4] for x in xs[:2]]
    points = [*left, [0, fraction(rng, 3, 10) + 4], *([-x, y] for x, y in left[::-1])]
    return points, [[-xs[2], 0], [xs[2], 0]]


def planted(rng, count=5):
    """Points of a crank-rocker's curve, to 6 decimals, and its joints at the first."""
    ground, crank, coupler, rocker = (
        4,
        rng.uniform(1, 1.5),
        rng.uniform(3.5, 4.5),
        rng.uniform(3, 4),
    )
    shape, start = complex(rng.uniform(-0.5, 1.5), rng.uniform(0.3, 1)), rng.uniform(0, 6)
    points, joints, turns = [], [], []
    for index in range(count):
        turns.append(round(index * 300 / count + rng.uniform(0, 10)) if index else 0)
        a = crank * math.e ** (1j * (start + math.radians(turns[-1])))
        reach = abs(ground - a)
        along = (coupler**2 - rocker**2 + reach**2) / (2 * reach)
        b = a + (ground - a) / reach * complex(along, math.sqrt(coupler**2 - along**2))
        p = a + shape * (b - a)
        points.append([round(p.real, 6), round(p.imag, 6)])
        joints.append({"A0": 0j, "A": a, "B": b, "B0": complex(ground)})
    return points, turns, joints[0]


def five_points(shape, rng):
    pivots = [_point(rng, 5), _point(rng, 5)]
    points = [_point(rng) for _ in range(5)]
    if shape == "line":
        points = _on_line(rng, sorted(rng.sample(range(-9, 10), 5)))
    elif shape == "four on a line":
        points[1:] = _on_line(rng, range(4))
    elif shape == "line through a pivot":
        pivots[0], *points = _on_line(rng, [-4, 0, 1, 3, 4, 6])
    elif shape == "circle":
        points = _on_circle(rng, _point(rng), rng.randint(1, 4), 5)
    elif shape == "circle through the pivots":
        pivots[0], *points, pivots[1] = _on_circle(rng, _point(rng), 3, 7)
    elif shape == "four about a pivot":
        points[:4] = _on_circle(rng, pivots[0], 3, 4)
    elif shape == "three about a pivot":
        points[:3] = _on_circle(rng, pivots[0], 3, 3)
    elif shape == "point on a pivot":
        points[rng.randrange(5)] = pivots[1]
    elif shape.startswith("mirror"):
        points, pivots = _mirrored(rng)
        if shape == "mirror line":
            points = [[x, points[0][1]] for x, _ in points]
        elif shape == "mirror from the middle":
            points = points[2:] + points[:2]
    elif shape == "grid":
        cells = [[n // 4, n % 4] for n in rng.sample(range(16), 7)]
        points, pivots = cells[:5], cells[5:]
    elif shape == "nearly a line":
        points = [[x, y + fraction(rng, 1) / 1000] for x, y in _on_line(rng, range(5))]
    elif shape == "planted":
        points, pivots = planted(rng)[0], [[0, 0], [4, 0]]
    written = ([[str(x) for x in point] for point in part] for part in (points, pivots))
    return {"kind": "path", "points": next(written), "pivots": next(written)}


SHAPES = (
    *("general", "planted", "nearly a line", "line", "four on a line", "line through a pivot"),
    *("circle", "circle through the pivots", "three about a pivot", "four about a pivot"),
    *("point on a pivot", "mirror", "mirror from the middle", "mirror line", "grid"),
)


def msolve_input(task):
    """In the arms to A and B and the inverse of the first's square, with the turns eliminated."""
    names = ["ax", "ay", "bx", "by", "w"]
    ax, ay, bx, by, inverse = fmpq_mpoly_ctx.get(names, "degrevlex").gens()
    (first, *later), pivots = (
        [[fmpq(*Fraction(str(x)).as_integer_ratio()) for x in point] for point in task[key]]
        for key in ("points", "pivots")
    )

    def stretch(arm, pivot, point, c, s):
        (x, y), (u, v) = arm, pivot
        now = (point[0] + c * x - s * y - u) ** 2 + (point[1] + s * x + c * y - v) ** 2
        return now - (first[0] + x - u) ** 2 - (first[1] + y - v) ** 2

    sides = list(zip(((ax, ay), (bx, by)), pivots, strict=True))
    equations = [inverse * (ax * ax + ay * ay) - 1]
    for point in later:
        at = [[stretch(*side, point, *q) for q in ((1, 0), (0, 1), (-1, 0))] for side in sides]
        (a, b, c), (d, e, f) = ((p - r, 2 * q - p - r, p + r) for p, q, r in at)
        equations.append((b * f - c * e) ** 2 + (c * d - a * f) ** 2 - (a * e - b * d) ** 2)
    whole = (f * math.lcm(*(int(c.q) for c in f.coeffs())) for f in equations)
    return ",".join(names) + "\n0\n" + ",\n".join(map(str, whole))


def msolve_roots(text, timeout=12):
    """The arms of each real root, or None if the complex roots are infinitely many."""
    with TemporaryDirectory() as folder:
        (source := Path(folder, "in.ms")).write_text(text)
        command = ["msolve", "-f", source]
        out = subprocess.run(command, capture_output=True, text=True, timeout=timeout).stdout
    quotient = r"(-?\d+) / (\d+)(?:\^(\d+))?"
    plain = re.sub(quotient, lambda m: repr(int(m[1]) / int(m[2]) ** int(m[3] or 1)), out)
    answer = ast.literal_eval(plain.strip().rstrip(":"))
    if answer[0]:
        return None if answer[0] > 0 else []
    return [(complex(r[0][0], r[1][0]), complex(r[2][0], r[3][0])) for r in answer[1][1]]


def _places(task, key):
    return [complex(*(float(Fraction(str(x))) for x in point)) for point in task[key]]


def _is_four_bar(task, arm, ratio, first, second):
    """No link is without length, and each side can reach each point."""
    sides = zip((arm, arm * abs(ratio)), (first, second), _places(task, "pivots"), strict=True)
    return min(first, second, abs(ratio - 1), abs(ratio)) > 1e-9 and all(
        abs(own - link) - 1e-9 <= abs(point - pivot) <= own + link + 1e-9
        for own, link, pivot in sides
        for point in _places(task, "points")
    )


def invariants(task, a, b):
    """What is the same however the linkage is assembled: its coupler, and its other two links."""
    first, pivots = _places(task, "points")[0], _places(task, "pivots")
    return [abs(a), b / a, abs(first + a - pivots[0]), abs(first + b - pivots[1])]


def is_alike(one, other):
    return all(abs(x - y) < 1e-8 * (1 + abs(x)) for x, y in zip(one, other, strict=True))


def msolve_linkages(task):
    """The `invariants` of each distinct four-bar, or None."""
    roots, found = msolve_roots(msolve_input(task)), []
    for own in (invariants(task, *root) for root in roots or ()):
        if _is_four_bar(task, *own) and not any(is_alike(own, other) for other in found):
            found.append(own)
    return None if roots is None else found


def our_linkages(task, result):
    def arm(linkage, joint):
        return complex(*linkage.joints[joint][0]) - complex(*linkage.joints["P"][0])

    return [invariants(task, arm(each, "A"), arm(each, "B")) for each in result.mechanisms]
