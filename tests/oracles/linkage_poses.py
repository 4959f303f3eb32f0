"""Poses of known four-bars, from plain geometry that shares nothing with the code under test."""

import mpmath
import numpy as np

TYPES = {
    "4R": ("RR", "RR"),
    "slider-crank": ("RR", "PR"),
    "swinging block": ("RR", "RP"),
    "slider and block": ("PR", "RP"),
}


def pair(z):
    return [z.real, z.imag]


def line(point, direction):
    normal = 1j * direction
    return [normal.real, normal.imag, -(normal.conjugate() * point).real]


def known_linkage(name, rng, count):
    """Origins, turns, and the two dyads. The body frame is off both pivots, at random."""
    tip = np.exp(2j * np.pi * np.arange(count) / count)
    centre = complex(rng.uniform(3, 4), rng.uniform(-1, 1))
    link = rng.uniform(3, 4)
    first = {"type": "RR", "fixed": 0j, "moving": 0j, "length": 1}
    if name == "4R":
        rocker, span = rng.uniform(2.5, 3), centre - tip
        cosine = (link**2 + abs(span) ** 2 - rocker**2) / (2 * link * abs(span))
        turns = span / abs(span) * np.exp(1j * np.arccos(cosine))
        second = {"type": "RR", "fixed": centre, "moving": link + 0j, "length": rocker}
    elif name == "slider-crank":
        turns = np.exp(1j * np.arcsin((centre.imag - tip.imag) / link))
        second = {"type": "PR", "moving": link + 0j, "line": (centre, 1)}
    else:
        offset = rng.uniform(0.5, 1)
        if name == "slider and block":
            tip = 1j * np.linspace(-3, 3, count)
            first = {"type": "PR", "moving": 0j, "line": (0j, 1j)}
        span = centre - tip
        turns = span / abs(span) * np.exp(-1j * np.arcsin(offset / abs(span)))
        second = {"type": "RP", "fixed": centre, "line": (1j * offset, 1)}

    origin = complex(*rng.uniform(-1.5, 1.5, 2))
    for dyad in (first, second):
        if "line" in dyad:
            point, direction = dyad["line"]
            dyad["line"] = line(point - origin * (dyad["type"] == "RP"), direction)
        for key, shift in (("fixed", 0), ("moving", origin)):
            if key in dyad:
                dyad[key] = pair(dyad[key] - shift)
    return tip + turns * origin, turns, [first, second]


PLANTED = ("RRRR", "RRRP", "RRPR", "PRRR", "RPRR", "PRPR", "PRRP", "RPPR")
SHAPES = ("open", "open", "pauses", "closed", "closed with pauses")


def _any_fourbar(name, rng):
    """A function from inputs to the body's poses and the sine of the transmission angle.

    The first joint of `name` drives, and the sine is NaN where the loop does not close.
    """
    crank, coupler, follower = rng.uniform(0.7, 4, 3)
    centre = rng.uniform(0.7, 4) * np.exp(1j * rng.uniform(0, 7))
    offset, elbow, slant = rng.uniform(-1.5, 1.5), rng.choice([-1, 1]), rng.uniform(0.6, 2.5)

    def place(inputs):
        if name[:2] == "RP":
            # The body's x axis slides through the ground's origin.
            turns = np.exp(1j * inputs)
            if name == "RPPR":
                across = turns * np.exp(1j * slant)
                slide = (centre / across).imag / (turns / across).imag
                return slide * turns, turns, np.full(len(inputs), np.sin(slant))
            seen = centre / turns - 1j * offset
            run = np.sqrt(follower**2 - seen.imag**2)
            return (seen.real + elbow * run) * turns, turns, run / follower
        tip = crank * np.exp(1j * inputs) if name[0] == "R" else 1.5 * inputs * np.exp(1j * slant)
        span = centre - tip
        if name[2:] == "RP":
            lift = np.arcsin(span.imag / coupler)
            return tip, np.exp(1j * lift), np.cos(lift)
        if name[2:] == "PR":
            tilt = np.arcsin(offset / abs(span))
            return tip, span / abs(span) * np.exp(-1j * tilt), np.cos(tilt)
        cosine = (coupler**2 + abs(span) ** 2 - follower**2) / (2 * coupler * abs(span))
        turns = span / abs(span) * np.exp(1j * elbow * np.arccos(cosine))
        return tip, turns, abs(span) * np.sqrt(1 - cosine**2) / follower

    return place


def planted(name, shape, count, rng):
    """Poses of a random four-bar that runs through them without a defect, and how near its
    transmission angle comes to a dead centre, which is at least five degrees."""
    closed = shape.startswith("closed")
    shares = np.linspace(0, 1, count)
    if "pauses" in shape:
        stops = max(7, count // 2)
        repeats = 1 + rng.multinomial(max(count - stops, 2), rng.dirichlet(np.full(stops, 0.05)))
        shares = np.repeat(np.linspace(0, 1, stops), repeats)
    while True:
        place, start = _any_fourbar(name, rng), rng.uniform(-np.pi, np.pi)
        travel = rng.choice([-1, 1]) * (2 * np.pi if closed else rng.uniform(0.7, 4.5))
        with np.errstate(invalid="ignore"):
            least = place(start + travel * np.linspace(0, 1, 2000))[2].min()
        if least > np.sin(np.radians(5)):
            origins, turns, _ = place(start + travel * shares)
            return origins + turns * complex(*rng.uniform(-2, 2, 2)), turns, np.arcsin(least)


def noisy(origins, turns, rng, size):
    x, y, angle = rng.uniform(-size, size, (3, len(origins)))
    return origins + x + 1j * y, turns * np.exp(1j * angle / 3)


def wandering(rng, count):
    """A smooth motion that no four-bar makes."""
    powers = np.linspace(-1, 1, count)[:, None] ** np.arange(4)
    x, y, angle = (powers @ rng.normal(size=(4, 3))).T
    return 2 * (x + 1j * y), np.exp(0.5j * angle)


def as_task(origins, turns, **more):
    poses = [
        {"x": float(d.real), "y": float(d.imag), "angle": float(np.angle(u))}
        for d, u in zip(origins, turns, strict=True)
    ]
    return {"angle_unit": "rad", "poses": poses, **more}


def misses(dyad, origins, turns, signed=False):
    """The distance of a dyad, given as JSON, from each pose."""
    if dyad["type"] == "RP":
        path = (complex(*dyad["fixed"]) - origins) / turns
    else:
        path = origins + turns * complex(*dyad["moving"])
    if dyad["type"] == "RR":
        distances = abs(path - complex(*dyad["fixed"])) - dyad["length"]
    else:
        a, b, c = dyad["line"]
        distances = a * path.real + b * path.imag + c
    return distances if signed else abs(distances)


def bounds_hold(dyad, task):
    """By 60 digits on the decimals of a task from `as_task`: the bounds are true, and tight."""
    with mpmath.workdps(60):
        data = {
            key: [mpmath.mpf(repr(v)) for v in np.atleast_1d(getattr(dyad, key)).tolist()]
            for key in ("fixed", "moving", "line", "length")
            if getattr(dyad, key) is not None
        }
        found = []
        for pose in task["poses"]:
            x, y, angle = (mpmath.mpf(repr(pose[key])) for key in ("x", "y", "angle"))
            origin, turn = mpmath.mpc(x, y), mpmath.expj(angle)
            if dyad.type == "RP":
                at = (mpmath.mpc(*data["fixed"]) - origin) / turn
            else:
                at = origin + turn * mpmath.mpc(*data["moving"])
            if dyad.type == "RR":
                found.append(abs(abs(at - mpmath.mpc(*data["fixed"])) - data["length"][0]))
            else:
                a, b, c = data["line"]
                found.append(abs(a * at.real + b * at.imag + c) / mpmath.hypot(a, b))
        slack = 1e-14 * (max(abs(v) for values in data.values() for v in values) + abs(at))
        rms = mpmath.norm(found) / mpmath.sqrt(len(found))
        return 0 <= dyad.error - max(found) < slack and 0 <= dyad.rms - rms < slack


def moved(origins, turns, rng, reach=10):
    """The same motion in other frames and another unit; and the ratio of the units."""
    ground, body = reach * rng.normal(size=2) + reach * 1j * rng.normal(size=2)
    ground_turn, body_turn = np.exp(1j * rng.uniform(0, 7, 2))
    scale = 10 ** rng.uniform(-3, 3)
    origins = scale * (ground + ground_turn * (origins + turns * body))
    return origins, ground_turn * turns * body_turn, scale
