import json
from functools import cache

import numpy as np

import algsynth
from tests.support import ROOT

CASES = json.loads((ROOT / "tests/data/spatial.json").read_text())
AXES = [
    [0.2, -0.4, 1],
    [-0.2, 0.9, 1],
    [-0.6, 0.8, 1],
    [-0.6, 0.2, 1],
    [-0.5, -0.1, 1],
    [-0.5, -1, 1],
    [0.5, -0.7, 1],
]
ANGLES = [0, 12.5, 33, 47.1, 71, 90, 115.3]
FIVE, SIX_REAL, SEVEN = (CASES[index]["task"] for index in (1, 3, 5))
POSITIONS = [pose["position"] for pose in SEVEN["poses"]]


@cache
def solved(index):
    return algsynth.solve(CASES[index]["task"])


def task_of(poses, positions=None):
    if positions is None:
        return {"kind": "spherical", "poses": list(poses)}
    return {
        "kind": "spatial",
        "poses": [pose | {"position": at} for pose, at in zip(poses, positions, strict=False)],
    }


def turns(axes, angles=ANGLES):
    return [{"axis": axis, "angle": angle} for axis, angle in zip(axes, angles, strict=False)]


def saved(result):
    return json.loads(json.dumps(result.to_dict(), allow_nan=False))


def rotations(task):
    """By SciPy, for poses that are quaternions or turns about an axis."""
    from scipy.spatial.transform import Rotation

    def one(pose):
        if "quaternion" in pose:
            return Rotation.from_quat(np.roll(np.array(pose["quaternion"], float), -1))
        return Rotation.from_rotvec(np.radians(pose["angle"]) * unit(pose["axis"]))

    return np.array([one(pose).as_matrix() for pose in task["poses"]])


def unit(vector):
    return np.array(vector, float) / np.linalg.norm(np.array(vector, float))


def parallel(first, second):
    return np.allclose(np.cross(unit(first), unit(second)), 0, atol=1e-10)


def meets(task, dyad):
    """Whether a listed dyad keeps its arc, its length or its plane at every pose."""
    turned = rotations(task)
    if dyad.type == "RR":
        return np.allclose(turned @ dyad.moving @ dyad.fixed, np.cos(np.radians(dyad.length)))
    offsets = np.array([pose["position"] for pose in task["poses"]], float)
    if dyad.type == "SE":
        path = np.einsum("nji,nj->ni", turned, dyad.fixed - offsets)
    else:
        path = turned @ dyad.moving + offsets
    if dyad.plane:
        return np.allclose(path @ dyad.plane[:3], -dyad.plane[3])
    return np.allclose(np.linalg.norm(path - dyad.fixed, axis=1), dyad.length)
