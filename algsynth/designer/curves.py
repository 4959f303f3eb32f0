"""The Burmester curves as lines to draw, and the constraint that a click on one stands for."""

from dataclasses import replace
from decimal import Decimal

import numpy as np
from contourpy import contour_generator
from numpy.polynomial import Polynomial

from algsynth.aliases import Json
from algsynth.data.fields import Fields
from algsynth.designer.drawing import listed
from algsynth.designer.tasks import requested
from algsynth.errors import InputError
from algsynth.geometry.poses import Poses
from algsynth.kinds.motion.figure import cubic_grid, cubic_table
from algsynth.kinds.motion.result import MotionResult
from algsynth.kinds.motion.solve import solve
from algsynth.kinds.motion.task import MotionTask
from algsynth.model.curve import Curve
from algsynth.numeric.arrays import Array
from algsynth.reports.figures.canvas import Window, pose_array

_GRID = 200
_NORMALS = ((1, 0), (0, 1), (1, 1), (1, -1), (2, 1), (1, 2), (2, -1), (1, -2))
# How far a picked pivot may be from the click, in the page's steps, which are a pixel or more.
_NEAR = 4


def _cubics(result: MotionResult) -> dict[str, tuple[Curve, Array]]:
    """Each pivot's curve, with the pose of its frame. They stay after both sides are picked."""
    task = result.task
    if task.sides and len(task.poses) <= 4 and not result.centre_point_curve:
        result = solve(replace(task, sides=()))
    if not (result.centre_point_curve and result.circle_point_curve):
        return {}
    return {
        "fixed": (result.centre_point_curve, np.zeros(3)),
        "moving": (result.circle_point_curve, pose_array(task.poses)[0]),
    }


def _floats(request: Json, key: str, count: int) -> list[float]:
    values = [float(x) for x in Fields({key: request.get(key)}, (key,)).numbers(key, count)]
    if not all(abs(value) < 1e100 for value in values):
        raise InputError(f"{key}: its numbers must be within 1e100 of zero")
    return values


def drawn(result: MotionResult, request: Json) -> Json:
    """Within the request's `view`: the centre of a square, and half its side."""
    if "view" not in request or not (cubics := _cubics(result)):
        return {}
    *centre, half = _floats(request, "view", 3)
    window, lines = Window(np.array(centre), abs(half)), {}
    for pivot, (cubic, frame) in cubics.items():
        with np.errstate(all="ignore"):
            found = contour_generator(*cubic_grid(cubic, frame, window, _GRID)).lines(0)
        lines[pivot] = [listed(np.asarray(line)) for line in found]
    return {"curves": lines}


def pick(request: Json) -> Json:
    """A line for a pivot to lie on, in short decimals, that crosses its curve at the click.

    No short decimal lies on a cubic, as a rule, but the crossing is exact. Where a line can miss
    the rest of the curve, that one is taken, so that the side has just the dyad that was meant.
    """
    task = MotionTask.expect(requested(request))
    cubics = _cubics(solve(replace(task, sides=())))
    if not cubics:
        raise InputError("the task has no Burmester curves")
    pivot = Fields({"pivot": request.get("pivot")}, ("pivot",)).choice("pivot", tuple(cubics))
    (cubic, frame), (x, y, step) = cubics[pivot], _floats(request, "at", 3)
    click = complex(Poses.from_table(frame).inverse()(complex(x, y)))
    unit = Decimal(1).scaleb(Decimal(repr(abs(step) or 1.0)).adjusted())
    table, choices = cubic_table(cubic), []
    for order, (a, b) in enumerate(_NORMALS):
        offset = round((a * click.real + b * click.imag) / float(unit)) * unit
        normal = complex(a, b) / abs(complex(a, b))
        foot = click + normal * (float(offset) / abs(complex(a, b)) - (click / normal).real)
        if distances := _crossings(table, foot, 1j * normal):
            miss = distances[0] / float(unit)
            choices.append(((max(miss, _NEAR), len(distances), order), [a, b, f"{0 - offset:f}"]))
    if not choices:
        raise InputError("the curve has no dyad there")
    return {"constraint": {"type": f"{pivot}_pivot_on_line", "line": min(choices)[1]}}


def _crossings(table: Array, start: complex, direction: complex) -> list[float]:
    """How far from `start` a line meets a cubic, the nearest first."""
    x, y = Polynomial([start.real, direction.real]), Polynomial([start.imag, direction.imag])
    along = sum((c * x**i * y**j for (i, j), c in np.ndenumerate(table) if c), Polynomial([0]))
    return sorted(abs(float(root.real)) for root in along.trim().roots() if not root.imag)
