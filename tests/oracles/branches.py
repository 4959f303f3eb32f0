"""Seeded linkages of pins, and a simulation of them at 60 digits.

It shares no method with the package: the unknowns are the joints' coordinates, the equations say
that distances stay as drawn, and the input moves in steps that barely change the determinant.
"""

import cmath
import math
from fractions import Fraction
from itertools import combinations

from flint import arb, arb_mat, fmpq

from algsynth.exact.context import precision

BITS = 200


def meet(p, r, q, s, side):
    """Where circles about p and q meet, to the left (1) or right of the line between them."""
    d = abs(q - p)
    along = (r * r - s * s + d * d) / (2 * d)
    return p + (q - p) / d * complex(along, side * math.sqrt(r * r - along * along))


def _task(joints, links):
    drawn = {name: [round(z.real, 13), round(z.imag, 13)] for name, z in joints.items()}
    return {"kind": "mechanism", "joints": drawn, "links": links, "driver": "crank"}


def dyad_chain(rng, dyads, gap=None):
    """A crank and so many dyads, each hung on a point of the last. With a `gap`, the last dyad
    comes that near to stretching out, or fails by that much to pass if it is negative."""

    def spot(size):
        return complex(rng.uniform(-size, size), rng.uniform(-size, size))

    arm = cmath.rect(1, rng.uniform(0, math.tau))
    joints, links = {"O": 0j, "A": arm}, {"ground": ["O"], "crank": ["O", "A"]}
    path, tip = (lambda turn: arm * cmath.rect(1, turn)), "A"
    for k in range(dyads):
        pivot = path(0) + cmath.rect(rng.uniform(4, 6), rng.uniform(0, math.tau))
        far = _greatest(lambda turn, path=path, pivot=pivot: abs(path(turn) - pivot))
        is_last = k == dyads - 1
        span = far + (gap if is_last and gap is not None else rng.uniform(0.5, 1.5))
        span -= (
            rng.uniform(0, 0.9) * (span - abs(path(0) - pivot)) * (is_last and gap is None) * 1.1
        )
        first = span * rng.uniform(0.45, 0.55)
        side, shape = rng.choice((1, -1)), 0.3 + spot(0.25)

        def elbow(turn, a=(path, first, pivot, span - first, side)):
            return meet(a[0](turn), *a[1:])

        def point(turn, path=path, elbow=elbow, shape=shape):
            return path(turn) + shape * (elbow(turn) - path(turn))

        joints |= {f"G{k}": pivot, f"E{k}": elbow(0), f"P{k}": point(0)}
        links["ground"].append(f"G{k}")
        links |= {f"coupler{k}": [tip, f"E{k}", f"P{k}"], f"rocker{k}": [f"G{k}", f"E{k}"]}
        path, tip = point, f"P{k}"
    return _task(joints, links)


def _greatest(function):
    middle = max((k * math.tau / 200 for k in range(200)), key=function)
    for k in range(1, 40):
        middle = max((middle + way * 0.04 / 1.6**k for way in (-1, 0, 1)), key=function)
    return function(middle)


TRIAD = {"ground": "O G H", "crank": "O A", "a": "A B", "b": "G C", "c": "H D", "plate": "B C D"}
BUTTERFLY = {
    "ground": "O G H",
    "crank": "O A",
    "b": "G B",
    "fork": "H C D",
    "c": "C E",
    "d": "D F",
    "left": "A E J",
    "right": "B F J",
}


def scattered(rng, topology):
    links = {link: held.split() for link, held in topology.items()}
    names = sorted({name for held in links.values() for name in held})
    places = (complex(rng.randint(-500, 500), rng.randint(-500, 500)) / 100 for _ in names)
    return _task(dict(zip(names, places, strict=True)), links)


def _ball(number):
    exact = Fraction(str(number))
    return arb(fmpq(exact.numerator, exact.denominator)).mid()


class Simulation:
    """Of a task whose `crank` is a bar that starts at the ground."""

    def __init__(self, task):
        with precision(BITS):
            self.drawn = {n: [_ball(x), _ball(y)] for n, (x, y) in task["joints"].items()}
        links = dict(task["links"])
        (self.pivot, self.pin), ground = links.pop("crank"), links.pop("ground")
        self.free = [name for name in self.drawn if name not in (*ground, self.pin)]
        self.bars = [bar for held in links.values() for bar in combinations(held, 2)]

    def _corrected(self, turn, guess):
        """Newton's method: the joints and the determinant, or None if it is slow to converge."""
        (x, y), (px, py) = self.drawn[self.pivot], self.drawn[self.pin]
        sin, cos = turn.sin_cos()
        pin = [x + cos * (px - x) - sin * (py - y), y + sin * (px - x) + cos * (py - y)]
        places, last = guess | {self.pin: pin}, arb(1)
        for _ in range(9):
            matrix, gaps = arb_mat(len(self.bars), len(self.bars)), []
            for row, (p, q) in enumerate(self.bars):
                now, then = (
                    [a - b for a, b in zip(t[p], t[q], strict=True)] for t in (places, self.drawn)
                )
                gaps.append([(sum(a * a for a in now) - sum(a * a for a in then)).mid() / 2])
                for name, way in ((p, 1), (q, -1)):
                    for axis in range(2) if name in self.free else ():
                        matrix[row, 2 * self.free.index(name) + axis] = (way * now[axis]).mid()
            step = matrix.solve(arb_mat(gaps), algorithm="approx").entries()
            for k, name in enumerate(self.free):
                places[name] = [(places[name][i] - step[2 * k + i]).mid() for i in range(2)]
            size = max(abs(x).mid() for x in step)
            if size < 1e-25:
                return places, matrix.det().mid()
            if not size < last / 2:
                return None
            last = size
        return None

    def along(self, turns):
        """The joints at each turn in radians, which lead away from 0, and the turn reached."""
        found = []
        with precision(BITS):
            turn, step = arb(0), arb(0.02)
            places, determinant = self._corrected(turn, self.drawn)
            for target in map(arb, turns):
                while turn != target and step > 1e-14:
                    left = target - turn
                    trial = target if abs(left) < step else (turn + step * left.sgn()).mid()
                    reached = self._corrected(trial, places)
                    if reached and 0.7 < reached[1] / determinant < 1.4:
                        turn, (places, determinant) = trial, reached
                        step = min(step * 1.25, arb(0.05)).mid()
                    else:
                        step /= 2
                if turn == target:
                    found.append({n: complex(*map(float, p)) for n, p in places.items()})
        return found, float(turn)


def disagreement(task, result):
    """The largest gap between an analysis and the simulation, in a joint's place or in a limit."""
    simulation, worst = Simulation(task), 0.0
    for way, limit in zip((-1, 1), result.input_limits or (None, None), strict=True):
        rows = [i for i, x in enumerate(result.inputs) if way * x > 0 and x != limit][::way]
        turns = [math.radians(result.inputs[i]) for i in rows]
        beyond = [] if limit is None else [math.radians(limit) + way * 1e-3]
        found, reached = simulation.along(turns + beyond)
        if len(found) != len(rows):
            return math.inf
        gaps = [
            abs(complex(*result.joints[n][i]) - z)
            for i, places in zip(rows, found, strict=True)
            for n, z in places.items()
        ]
        worst = max(worst, *gaps, 0 if limit is None else abs(reached - math.radians(limit)))
    return worst
