"""The assemblies of a given linkage at one input, as its result lists them."""

import math

import numpy as np

from algsynth.analysis.multibar.modes import Modes, modes
from algsynth.analysis.multibar.vector_loops import Coordinate, Values, value
from algsynth.analysis.transmission import per_radian
from algsynth.exact.functions import cos_sin
from algsynth.exact.real import Real
from algsynth.exact.rounding import Rounded, enclosure, json_number, rounded
from algsynth.kinds.mechanism.kinematics import Kinematics
from algsynth.kinds.mechanism.result import AssurGroup, Configuration
from algsynth.kinds.mechanism.task import MechanismTask


def assemblies_at(task: MechanismTask, given: Real) -> Modes:
    """`given` is in radians, or a length."""
    driver = task.loops.input
    if not driver.sliding:
        return modes(task.loops, cos_sin(given))
    return modes(task.loops, given / task.slide_scale(driver))


def configurations(
    kinematics: Kinematics, found: Modes, given: Real, digits: int | None
) -> list[Configuration]:
    """Those that were found at the input `given`, with the one on the followed branch first."""
    task, loops = kinematics.task, kinematics.loops
    followed = kinematics.branch.positions(np.array([float(given)])).points[0]

    def places(values: Values) -> dict[str, list[Rounded]]:
        points = task.loops.points
        return {n: [rounded(x, digits) for x in value(points[n], values)] for n in task.joints}

    def amounts(values: Values) -> dict[Coordinate, float]:
        return {
            c: float(x * task.slide_scale(c)) if c.sliding else math.atan2(float(x[1]), float(x[0]))
            for c, x in values.items()
        }

    def distance(values: Values) -> float:
        moved = amounts(values)
        own = np.array([moved[c] for c in loops.index]) / loops.units
        return float(np.abs(loops.apart(own, followed) / loops.scales).max())

    nearest = min(found.found, key=distance, default=None)
    if nearest and not distance(nearest) < 1e-5:
        nearest = None
    listed = []
    for values in sorted(found.found, key=lambda values: values is not nearest):
        joints, moved = places(values), amounts(values)
        turns = {link: moved[c] if c else 0.0 for link, c in task.loops.turns.items()}
        listed.append(
            Configuration(
                {name: [json_number(x, digits) for x in point] for name, point in joints.items()},
                {name: [enclosure(x, digits) for x in point] for name, point in joints.items()},
                {link: turn * per_radian(task.angle_unit) for link, turn in turns.items()},
                {c.name: travel for c, travel in moved.items() if c.sliding},
                values is nearest,
            )
        )
    return listed


def assur_groups(task: MechanismTask, found: Modes) -> list[AssurGroup]:
    return [
        AssurGroup(
            group.links,
            [len(closings.found) for closings in step],
            ", ".join(dict.fromkeys(closings.method for closings in step)) or "none",
        )
        for group, step in zip(task.loops.groups, found.steps, strict=True)
    ]
