"""A dense simulation of four-bars, as an oracle for the closed-form analysis.

It knows only each dyad's geometric condition. It follows the curve of the body's poses in small
predictor-corrector steps, and reads circuits, dead centres and order from what it meets.
"""

import random
from collections import Counter
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product

import numpy as np
from scipy.spatial import KDTree

from algsynth.analysis.fourbar.assembly import nearest_pose
from algsynth.analysis.fourbar.proved import four_bar
from algsynth.analysis.fourbar.screen import DEFECTS, Candidates, screen
from algsynth.exact.real import Real
from algsynth.geometry.dyad import ExactPR, ExactRP, ExactRR
from algsynth.geometry.pose import Pose, from_tan_half

TYPES = list(product(("RR", "PR", "RP"), repeat=2))
ARM, STEP, STEPS = 3.0, 0.04, 2600  # a state is (x, y, ARM * angle)


def random_dyads(rng, types):
    """Whole-number dimensions, so that change points are common, in skew frames."""

    def frame():
        x, y, t = (Real(Fraction(rng.randint(-9, 9), 7)) for _ in range(3))
        return Pose(x, y, *from_tan_half(t))

    def parts(frame, pinned):
        gap = rng.randint(1 if all(pinned) else 0, 4)
        normals = [(1, 0), (1, 0) if any(pinned) else (rng.randint(-2, 2), rng.randint(1, 2))]
        for place, is_pin, (a, b) in zip((0, gap), pinned, normals, strict=True):
            x, y = frame.to_ground((Real(place), Real(0)))
            a, b = frame.cos * a - frame.sin * b, frame.sin * a + frame.cos * b
            yield (x, y) if is_pin else (a, b, -a * x - b * y)

    ground = parts(frame(), [kind[0] == "R" for kind in types])
    body = parts(frame(), [kind[1] == "R" for kind in types])
    return [
        ExactRR(fixed, moving, Real(rng.randint(1, 5) ** 2))
        if kind == "RR"
        else (ExactPR(moving, fixed) if kind == "PR" else ExactRP(fixed, moving))
        for kind, fixed, moving in zip(types, ground, body, strict=True)
    ]


def numbers(dyad):
    """In complex floats: the ground part, the body part (a line's is its normal), a constant."""

    def vector(values):
        return complex(float(values[0]), float(values[1]))

    if dyad.type == "RR":
        return vector(dyad.fixed), vector(dyad.moving), float(dyad.length_squared) ** 0.5
    normal, constant = vector(dyad.line), float(dyad.line[2]) / abs(vector(dyad.line))
    if dyad.type == "PR":
        return normal / abs(normal), vector(dyad.moving), constant
    return vector(dyad.fixed), normal / abs(normal), constant


def inner(u, v):
    return (u * np.conj(v)).real


def contact(kind, ground, body, constant, states):
    """The dyad's miss, the point at which it holds the body, and the direction of its force."""
    origin, turn = states[..., 0] + 1j * states[..., 1], np.exp(1j * states[..., 2] / ARM)
    return contact_at(kind, ground, body, constant, origin, turn)


def contact_at(kind, ground, body, constant, origin, turn):
    if kind == "RP":
        return inner(ground - origin, turn * body) + constant, ground, -turn * body
    pin = origin + turn * body
    if kind == "PR":
        return inner(pin, ground) + constant, pin, ground + 0 * pin
    length = abs(arm := pin - ground)
    return length - constant, pin, arm / length


def condition(kind, ground, body, constant, states):
    miss, point, force = contact(kind, ground, body, constant, states)
    moment = inner(1j * (point - states[..., 0] - 1j * states[..., 1]), force) / ARM
    return miss, np.stack([force.real, force.imag, moment], axis=-1)


def corrected(types, dyads, states, steps):
    """The states moved onto the curve, their raw tangents, and the last miss."""
    for _ in range(steps):
        (f, u), (g, v) = (condition(k, *d, states) for k, d in zip(types, dyads, strict=True))
        uv = (u * v).sum(-1)
        uu, vv = (u * u).sum(-1) + 1e-14, (v * v).sum(-1) + 1e-14
        p, q = (f * vv - g * uv) / (uu * vv - uv**2), (g * uu - f * uv) / (uu * vv - uv**2)
        states = states - p[..., None] * u - q[..., None] * v
    return states, np.cross(u, v), np.hypot(f, g)


def projected(types, dyads, states):
    """One step of `corrected`, without the arrays that `follow` would drop thousands of times."""
    x, y, arc = states
    origin, turn = x + 1j * y, np.exp(arc * (1j / ARM))
    parts = []
    for kind, dyad in zip(types, dyads, strict=True):
        miss, point, force = contact_at(kind, *dyad, origin, turn)
        parts += miss, force, (np.conj(point - origin) * force).imag / ARM
    f, u, p, g, v, q = parts
    # Each force is a unit vector.
    uu, vv, uv = p * p + (1 + 1e-14), q * q + (1 + 1e-14), inner(u, v) + p * q
    determinant = uu * vv - uv * uv
    a, b = (f * vv - g * uv) / determinant, (g * uu - f * uv) / determinant
    origin = origin - a * u - b * v
    return origin.real, origin.imag, arc - a * p - b * q


def follow(types, dyads, starts, ways):
    states, tangents, _ = corrected(types, dyads, starts, 2)
    shape = states.shape[:-1]
    dyads = [[np.broadcast_to(part, shape).ravel() for part in dyad] for dyad in dyads]
    states, heading = (a.reshape(-1, 3).T for a in (states, tangents * ways[..., None]))
    path = [states]
    for _ in range(STEPS):
        ahead = states + heading * (STEP / np.sqrt((heading * heading).sum(axis=0)))
        moved = np.array(projected(types, dyads, projected(types, dyads, ahead)))
        heading, states = moved - states, moved
        path.append(states)
    return np.array(path).transpose(2, 0, 1).reshape(*shape, -1, 3)


def embedded(states):
    angle = states[..., 2] / ARM
    return np.stack([*states.T[:2], ARM * np.cos(angle), ARM * np.sin(angle)], axis=-1)


def gaps(states, others):
    return KDTree(embedded(others)).query(embedded(states))[0]


@dataclass
class Trace:
    types: tuple
    dyads: list
    states: np.ndarray
    closed: bool

    @classmethod
    def joining(cls, types, dyads, forward, backward):
        points = embedded(forward)
        back = np.linalg.norm(points - points[0], axis=1) < 0.7 * STEP
        back[1:] &= np.diff(points, axis=0) @ (points[1] - points[0]) > 0.8 * STEP**2
        ends = np.flatnonzero(back[10:]) + 10
        states = forward[: ends[0]] if len(ends) else np.vstack([backward[:0:-1], forward])
        return cls(types, dyads, corrected(types, dyads, states, 3)[0], bool(len(ends)))

    def __post_init__(self):
        self.tangents = corrected(self.types, self.dyads, self.states, 1)[1]
        reversals = (self.tangents * np.roll(self.tangents, 1, axis=0)).sum(-1) < 0
        self.has_change_point = bool(reversals[0 if self.closed else 1 :].any())
        self.drives = [self._driven(driver) for driver in (0, 1)]

    def _driven(self, driver):
        """The input, how near the transmission angle is to 0 or 180, and the dead centres."""
        kind, dyad = self.types[driver], self.dyads[driver]

        def place(states):
            _, pin, force = contact(kind, *dyad, states)
            return inner(pin, -1j * force) if kind == "PR" else force

        now, then = place(self.states), place(self.states + 1e-4 * self.tangents)
        rates = then - now if kind == "PR" else np.angle(then / now)
        signs = np.where(abs(rates) < 1e-11, 0, np.sign(rates))
        events = signs * np.roll(signs, 1) <= 0
        events[0] |= not self.closed
        events |= np.median(abs(rates)) < 1e-9  # the body moves with this driver at rest
        _, pin, force = contact(kind, *dyad, self.states)
        _, point, resistance = contact(self.types[1 - driver], *self.dyads[1 - driver], self.states)
        free = 1j * (force if kind == "RP" else point - pin)
        transmission = np.arcsin(np.minimum(abs(inner(free, resistance)) / abs(free), 1))
        return now, transmission, events

    def verdict(self, driver, picks, senses):
        """The defect, and without one the steps of the travel."""
        events, count = self.drives[driver][2], len(self.states)
        if events.any():
            cut = np.flatnonzero(events)[0]
            if len(set(np.cumsum(np.roll(events, -cut))[(np.array(picks) - cut) % count])) > 1:
                return "branch", None
        for way in (1, -1):
            along = (way * (np.array(picks) - picks[0])) % count
            steps = (picks[0] + way * np.arange(along[-1] + 1)) % count
            crossed = events[steps[1:] if way == 1 else steps[:-1]].any()
            if (np.diff(along) > 0).all() and not crossed and -way not in senses:
                return None, steps
        return "order", None

    def clear_steps(self):
        """Steps near the middle of the trace, and not next to a dead centre."""
        near = [np.roll(events, k) for *_, events in self.drives for k in range(-3, 4)]
        clear = ~np.any([e for e in near if not e.all()], axis=0)
        return np.flatnonzero(clear & (np.hypot(*self.states.T[:2]) < 15)).tolist()


def traces(types, linkages, rng):
    """Two traces of each linkage from random starts, or none if it would not assemble."""
    floats = [[numbers(dyad) for dyad in pair] for pair in linkages]
    columns = [[np.array([f[d][k] for f in floats])[:, None] for k in range(3)] for d in (0, 1)]
    columns = [[g, b, c.real] for g, b, c in columns]
    guesses = np.random.default_rng(rng.getrandbits(32)).uniform(-9, 9, (len(floats), 16, 3))
    starts, tangents, misses = corrected(types, columns, guesses, 40)
    good = (misses < 1e-10) & (np.linalg.norm(tangents, axis=-1) > 0.05)
    good &= np.hypot(starts[..., 0], starts[..., 1]) < 12
    chosen = np.argsort(~good, axis=1, kind="stable")[:, [0, 0, 1, 1]]
    starts = np.take_along_axis(starts, chosen[..., None], axis=1)
    paths = follow(types, columns, starts, np.array([1.0, -1, 1, -1]))
    for dyads, path, found in zip(floats, paths, good.sum(axis=1), strict=True):
        yield [Trace.joining(types, dyads, *path[k : k + 2]) for k in (0, 2) if found > 1]


def planted(rng, trace):
    """Steps of the trace, in order or not, and the sense of a velocity at each, or 0."""
    clear = trace.clear_steps()
    reach = max(8, int(len(clear) * rng.choice([0.05, 0.2, 0.5, 1])))
    start, way = rng.randrange(len(clear)), rng.choice([1, -1])
    offsets = sorted(rng.sample(range(0, reach, 2), rng.randint(3, 4)))
    picks = [clear[(start + way * k) % len(clear)] for k in offsets]
    if rng.random() < 0.25:
        rng.shuffle(picks)
    return picks, [rng.choice([0] * 8 + [way] * 3 + [-way]) for _ in picks]


def exact_pose(dyads, trace, step, sense):
    x, y, turn = trace.states[step]
    rough = [Real(Fraction(value)) for value in (x, y, np.tan(turn / ARM / 2))]
    pose = nearest_pose(*dyads, Pose(*rough[:2], *from_tan_half(rough[2])), ARM)
    assert abs(float(pose.x) - x) + abs(float(pose.y) - y) < 1e-6
    if not sense:
        return pose
    onward = embedded(trace.states[[(step + 1) % len(trace.states), step]])
    tangent = trace.tangents[step] / (1, 1, ARM)
    ahead = embedded(trace.states[[step]] + 1e-3 * trace.tangents[step])[0] - onward[1]
    sense *= np.sign(ahead @ (onward[0] - onward[1]))
    return replace(pose, velocity=tuple(Real(Fraction(sense * v)) for v in tangent))


def candidates(dyad):
    parts = {key: getattr(dyad, key, None) for key in ("fixed", "moving", "line")}
    return Candidates(dyad.type, **{k: v and [float(x) for x in v] for k, v in parts.items()})


def states_of(positions):
    return positions.body * (1, 1, ARM)


def compare(rng, dyads, trace, other):
    """Plant poses, and assert that every analysis agrees with the simulation."""
    picks, senses = planted(rng, trace)
    poses = [exact_pose(dyads, trace, *at) for at in zip(picks, senses, strict=True)]
    elsewhere = gaps(other.states[other.clear_steps()], trace.states).max() > 3 * STEP
    strayed = elsewhere and rng.random() < 0.4
    if strayed:
        stray = rng.randrange(1, len(poses))
        poses[stray] = exact_pose(dyads, other, rng.choice(other.clear_steps()), 0)
    fourbar = four_bar(*dyads, poses, angle_unit="rad")
    assert (fourbar.grashof == "change-point") == trace.has_change_point
    rows = [[float(value) for value in (pose.x, pose.y, pose.angle)] for pose in poses]
    velocities = [pose.velocity and list(map(float, pose.velocity)) for pose in poses]
    for driver, drive in enumerate(fourbar.drives):
        inputs, transmission, events = trace.drives[driver]
        defect, steps = trace.verdict(driver, picks, senses)
        if strayed:
            defect = "branch" if trace.has_change_point else "circuit"
            assert trace.has_change_point or drive.poses_at_fault == [stray]
        assert drive.defect == defect
        assert drive.full_turn == (not events.any())
        seen = screen(*map(candidates, dyads[:: 1 - 2 * driver]), rows, velocities)
        assert (DEFECTS[seen.defect], seen.full_turn) == (defect, drive.full_turn)
        linkage = fourbar.linkage(driver)
        if defect is None:
            sliding = dyads[driver].type == "PR"
            travel = inputs[steps] if sliding else np.unwrap(np.angle(inputs[steps]))
            moved = drive.input_range[1] - drive.input_range[0]
            assert abs(abs(moved) - abs(travel[-1] - travel[0])) < 1e-5
            assert sliding or moved * (travel[-1] - travel[0]) > 0
            worst = fourbar.worst_transmission(drive)
            assert -1e-5 < transmission[steps].min() - worst < 2e-3
            assert abs(seen.transmission - worst) < 1e-6
            assert gaps(states_of(linkage.travel(30)), trace.states[steps]).max() < STEP
            again = states_of(linkage.at(drive.inputs))
            assert gaps(again, trace.states[picks]).max() < 1e-5
        if not events.all():
            circuit = states_of(linkage.circuit(600))
            near = np.hypot(*circuit.T[:2]) < 20
            assert gaps(circuit[near], trace.states).max() < STEP
            assert not trace.closed or gaps(trace.states, circuit).max() < 1
        yield fourbar.type, fourbar.grashof, defect


def agreements(types, count, seed):
    """How many verdicts of each (type, class, defect) agreed. Any that does not, raises."""
    rng = random.Random(f"{types} {seed}")
    linkages = [random_dyads(rng, types) for _ in range(count)]
    tally = Counter()
    with np.errstate(all="ignore"):
        for index, pair in enumerate(traces(types, linkages, rng)):
            if pair and all(len(trace.clear_steps()) > 20 for trace in pair):
                try:
                    tally.update(compare(rng, linkages[index], *pair))
                except AssertionError as error:
                    error.add_note(f"{types}, seed {seed}, linkage {index}: {linkages[index]}")
                    raise
    return tally
