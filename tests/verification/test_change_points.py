"""What is said of a family's member that its digits do not tell from a change point.

Each task is met exactly by a linkage whose links are 0.0002 to one side of a change point. Printed
to three places, the same claim stands for members on both sides.
"""

import cmath
import math

import pytest
from scipy.spatial.transform import Rotation

import algsynth
from tests.kinds.spatial.test_generators import KNOWN, task_from

CLASSES = ("crank-rocker", "triple-rocker", "change-point")


def text(*numbers, places=3):
    return [f"{x:.{places}f}" for x in numbers]


def joints(degrees, coupler):
    """The links are 1, `coupler` and 3 on a ground of 5: a crank-rocker if `coupler` is above 3."""
    a = cmath.rect(1, math.radians(degrees))
    span = abs(5 - a)
    corner = math.acos((coupler**2 + span**2 - 9) / (2 * coupler * span))
    return a, a + cmath.rect(coupler, corner + cmath.phase(5 - a))


def function(coupler):
    pairs = [[x, math.degrees(cmath.phase(joints(x, coupler)[1] - 5))] for x in (30, 80)]
    claim = dict(zip(("input", "coupler", "output"), text(1, coupler, 3), strict=True))
    task = {"kind": "function", "ground": 5, "pairs": pairs}
    return algsynth.verify(task, [claim | {"grashof": name} for name in CLASSES]).claims


def spherical_function(coupler):
    sizes = KNOWN | {"coupler": 42 + coupler}  # 20 + 70 = 45 + 45
    claim = dict(zip(sizes, text(*sizes.values()), strict=True))
    claims = [claim | {"grashof": name} for name in CLASSES]
    return algsynth.verify(task_from(sizes, [10, 50]), claims).claims


def fourbars(task, dyads, classes=CLASSES):
    said = [{"dyads": [0, 1], "grashof": name} for name in classes]
    return algsynth.verify(task, {"dyads": dyads, "fourbars": said}).fourbars


def motion(coupler):
    places = [joints(x, coupler) for x in (30, 80)]
    poses = [[a.real, a.imag, math.degrees(cmath.phase(b - a))] for a, b in places]
    ends = ((0, 0), (5, coupler))
    return fourbars(
        {"poses": poses}, [{"fixed": text(f, 0), "moving": text(m, 0)} for f, m in ends]
    )


def slider(coupler):
    """A crank of 1, and a rail 2 from its pivot."""
    pins = [cmath.rect(1, angle) for angle in (0.5, 1.5)]
    poses = [[a.real, a.imag, math.degrees(math.asin((2 - a.imag) / coupler))] for a in pins]
    crank = {"fixed": text(0, 0), "moving": text(0, 0)}
    rail = {"moving": text(coupler, 0), "line": text(0, 1, -2)}
    return fourbars({"poses": poses}, [crank, rail], ("crank-slider", "rocker-slider", CLASSES[2]))


def spherical(coupler):
    """One orientation, at which the arcs are 20, 45 and 45 on a ground of 70."""
    sizes = KNOWN | {"coupler": 42 + coupler}
    ((given, output),) = task_from(sizes, [50])["pairs"]
    angles = ([0, 0, 0], [0, given, 20], [70, 0, 0], [70, output, 45])
    a0, a, b0, b = Rotation.from_euler("YZY", angles, degrees=True).apply([0, 0, 1])
    dyads = [{"fixed": text(*f), "moving": text(*m)} for f, m in ((a0, a), (b0, b))]
    return fourbars({"kind": "spherical", "poses": [{"quaternion": [1, 0, 0, 0]}]}, dyads)


@pytest.mark.parametrize("judged", [function, spherical_function, motion, slider, spherical])
def test_the_class_is_open_only_within_the_digits_of_a_change_point(judged):
    near = judged(3.0002)
    assert {each.verdict for each in near} <= {"correct", "duplicate"}
    assert sum("not judged" in " ".join(each.notes) for each in near) == 2
    assert [each.verdict for each in judged(3.9)] == ["correct", "wrong", "wrong"]
