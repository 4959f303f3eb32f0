"""Claims that several test modules make."""

import cmath
import math

from tests.support import case

ANKLE = case("6.1 (ankle)")
PARTS = ("fixed", "moving", "line")


def printed(dyad, decimals=4, keys=PARTS):
    """A dyad as a table would print it."""
    data = dyad if isinstance(dyad, dict) else dyad.to_dict()
    parts = {key: [f"{x:.{decimals}f}" for x in data[key]] for key in keys if key in data}
    return {"type": data["type"], **parts}


def verdicts(result):
    return [claim.verdict for claim in result.claims]


def slips(claim):
    return {slip.name for slip in claim.slips}


def on_ground(pose, point):
    turn = cmath.rect(1, math.radians(pose["angle"]))
    place = complex(pose["x"], pose["y"]) + turn * complex(*point)
    return [place.real, place.imag]


def radii(poses, dyad):
    return [math.dist(on_ground(pose, dyad["moving"]), dyad["fixed"]) for pose in poses]
