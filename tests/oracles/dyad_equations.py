"""Each dyad type's own geometric equations, as text for other solvers.

Nothing here comes from algsynth: that is what makes the comparison independent.
"""

from fractions import Fraction
from math import cos, radians
from typing import Any

# The pivot x, y or a, b, and for the sliding types a unit normal m, n.
VARIABLES = {"RR": ["a", "b", "x", "y"], "PR": ["x", "y", "m", "n"], "RP": ["a", "b", "m", "n"]}
Pair = tuple[str, str]


def _cosine(degrees: int) -> str:
    value = cos(radians(degrees))
    halves = {0: "0", 1: "1", 2: "w", 3: "w", 4: "2"}[round(4 * value * value)]
    return f"({'-' * (value < 0)}{halves}*(1/2))"


def constant(task: dict[str, Any]) -> str:
    """The equation of w, the square root that the task's angles need."""
    angles = [pose["angle"] for pose in task["poses"] if pose.get("angle", 0) % 90]
    return "w - 1" if not angles else "w^2 - 2" if angles[0] % 45 == 0 else "w^2 - 3"


def _rotation(pose: dict[str, Any]) -> Pair:
    if "angle" in pose:
        return _cosine(pose["angle"]), _cosine(pose["angle"] - 90)
    t = Fraction(pose["tan_half"])
    return f"({(1 - t * t) / (1 + t * t)})", f"({2 * t / (1 + t * t)})"


def _dot(p: Pair, q: Pair) -> str:
    return f"(({p[0]})*({q[0]}) + ({p[1]})*({q[1]}))"


def _minus(p: Pair, q: Pair) -> Pair:
    return f"{p[0]} - ({q[0]})", f"{p[1]} - ({q[1]})"


def _motion(pose: dict[str, Any], body: Pair, *, is_point: bool) -> list[Pair]:
    """A body point or vector on the ground, then as many time derivatives as the pose gives."""
    c, s = _rotation(pose)
    u, v = f"({c}*{body[0]} - {s}*{body[1]})", f"({s}*{body[0]} + {c}*{body[1]})"
    turning, shifts = [(u, v)], [(Fraction(str(pose["x"])), Fraction(str(pose["y"])))]
    if "velocity" in pose:
        *shift, rate = pose["velocity"]
        turning.append((f"-({rate})*{v}", f"({rate})*{u}"))
        shifts.append(tuple(shift))
    if "acceleration" in pose:
        *shift, gain = pose["acceleration"]
        turning.append((f"-({gain})*{v} - ({rate**2})*{u}", f"({gain})*{u} - ({rate**2})*{v}"))
        shifts.append(tuple(shift))
    if not is_point:
        return turning
    return [
        (f"{p} + ({dx})", f"{q} + ({dy})") for (p, q), (dx, dy) in zip(turning, shifts, strict=True)
    ]


def invariant(pose: dict[str, Any], dyad_type: str) -> list[str]:
    """What the dyad keeps constant, and its derivatives, by Leibniz's rule."""
    if dyad_type == "RP":
        first = _motion(pose, ("m", "n"), is_point=False)
        second = _motion(pose, ("0", "0"), is_point=True)
    else:
        second = _motion(pose, ("x", "y"), is_point=True)
        first = [("m", "n"), ("0", "0"), ("0", "0")]
    if dyad_type != "PR":
        second[0] = _minus(second[0], ("a", "b"))
    if dyad_type == "RR":
        first = second
    binomials = [[1], [1, 1], [1, 2, 1]][: len(second)]
    return [
        " + ".join(f"{k}*{_dot(first[i], second[order - i])}" for i, k in enumerate(weights))
        for order, weights in enumerate(binomials)
    ]


def equations(task: dict[str, Any], dyad_type: str) -> list[str] | None:
    """None if a constraint rules the type out."""
    (start, *rates), *others = (invariant(pose, dyad_type) for pose in task["poses"])
    found = rates + [e for value, *rates in others for e in (f"{value} - ({start})", *rates)]
    if dyad_type != "RR":
        found.append("m^2 + n^2 - 1")
    for constraint in task.get("constraints", ()):
        name = constraint["type"]
        pivot = ("a", "b") if name.startswith("fixed") else ("x", "y")
        if name == "slider_direction" and dyad_type == "PR":
            found.append(_dot(("m", "n"), constraint["direction"]))
        elif name == "moving_line_through" and dyad_type == "RP":
            found.append(f"{_dot(('m', 'n'), constraint['point'])} + {start}")
        elif "pivot" not in name or pivot[0] not in VARIABLES[dyad_type]:
            return None
        elif "line" in constraint:
            found.append(f"{_dot(pivot, constraint['line'])} + ({constraint['line'][2]})")
        else:
            found += _minus(pivot, constraint["point"])
    return found
