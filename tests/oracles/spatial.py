"""Seeded spherical and spatial tasks, and their dyads by plain geometry. It uses no solver code."""

import ast
import re
import subprocess
from fractions import Fraction

import numpy as np


def product(p, q):
    (a, *u), (b, *v) = p, q
    return [a * b - np.dot(u, v), *(a * np.array(v) + b * np.array(u) + cross(u, v))]


def cross(u, v):
    return np.array([u[i] * v[j] - u[j] * v[i] for i, j in ((1, 2), (2, 0), (0, 1))])


def fractions(values):
    return np.array([Fraction(str(value)) for value in values], object)


def turn(quaternion, vector):
    q = fractions(quaternion)
    return np.array(product(product(q, [0, *vector]), [q[0], *-q[1:]])[1:]) / q.dot(q)


def place(pose, point):
    return turn(pose["quaternion"], point) + fractions(pose.get("position", [0, 0, 0]))


def _whole(random, size, reach=9):
    while not any(found := [random.randint(-reach, reach) for _ in range(size)]):
        pass
    return fractions(found)


def written(values):
    return [int(x) if x == int(x) else str(x) for x in values]


def random_task(random, kind, count=None, places=1):
    """Quaternions with so many digits in each part, and positions with one decimal more."""
    poses, scale = [], 10 ** (places + 1)
    for _ in range(count or (5 if kind == "spherical" else 7)):
        poses.append({"quaternion": written(_whole(random, 4, 10**places - 1))})
        if kind == "spatial":
            poses[-1]["position"] = [
                random.randint(-2 * scale, 2 * scale) / scale for _ in range(3)
            ]
    return {"kind": kind, "poses": poses}


def planted(random, dyad_type, count=None):
    """A task that is made by moving a dyad, and that dyad's fixed and moving ends."""
    fixed, moving, poses = _whole(random, 3), _whole(random, 3), []
    first, leg, height = _whole(random, 4), _whole(random, 3), random.randint(-9, 9)
    for _ in range(count or (5 if dyad_type == "RR" else 7)):
        if dyad_type == "RR":
            about = ([Fraction(random.randint(-999, 999), 37), *axis] for axis in (fixed, moving))
            poses.append({"quaternion": written(product(product(next(about), first), next(about)))})
            continue
        q, anywhere = _whole(random, 4), _whole(random, 3)
        if dyad_type == "SS":
            position = fixed + turn(_whole(random, 4), leg) - turn(q, moving)
        elif dyad_type == "ES":
            position = height * fixed + cross(fixed, anywhere) / 10 - turn(q, moving)
        else:
            position = fixed - turn(q, height * moving + cross(moving, anywhere) / 10)
        poses.append({"quaternion": written(q), "position": written(position)})
    return {"kind": "spherical" if dyad_type == "RR" else "spatial", "poses": poses}, fixed, moving


def msolve_input(task):
    """Equal distances, or equal cosines with each axis on a plane that no whole numbers favour."""
    import sympy as sp

    on_sphere = task["kind"] == "spherical"
    ring, *unknowns = sp.ring("a,b,x,y" if on_sphere else "a,b,c,x,y,z", sp.QQ)
    half = len(unknowns) // 2
    fixed, moving = (
        [*v, 1 + 1009 * v[0] / 997 - 433 * v[1] / 991][:3]
        for v in (unknowns[:half], unknowns[half:])
    )
    values = []
    for pose in task["poses"]:
        columns = [turn(pose["quaternion"], axis) for axis in np.eye(3, dtype=int).tolist()]
        offset = fractions(pose.get("position", [0, 0, 0]))
        placed = [
            sum(
                (x * sp.QQ(*c[i].as_integer_ratio()) for x, c in zip(moving, columns, strict=True)),
                ring(sp.QQ(*offset[i].as_integer_ratio())),
            )
            for i in range(3)
        ]
        pairs = list(zip(placed, fixed, strict=True))
        values.append(sum(p * f if on_sphere else (p - f) ** 2 for p, f in pairs))
    lines = [
        str((v - values[0]).clear_denoms()[1]).replace("**", "^").replace(" ", "")
        for v in values[1:]
    ]
    return f"{','.join(map(str, unknowns))}\n0\n" + ",\n".join(lines)


def msolve_count(path):
    """The number of real roots of the system in a file; None if they are not finitely many."""
    text = subprocess.run(["msolve", "-f", path], capture_output=True, text=True, check=True).stdout
    answer = ast.literal_eval(
        re.sub(r"-?[0-9]+ */ *[0-9^]+|[0-9]{9,}", "0", text.strip().rstrip(":"))
    )
    return len(answer[1][1]) if answer[0] == 0 else 0 if answer[0] == -1 else None


def turn_transmission(fixed, other_fixed, own, other, steps=3601):
    """The least and greatest transmission angle, in degrees, as a spherical crank goes round.

    By the law of cosines in the triangle of the two moving axes and the follower's fixed one.
    """
    along, grid = fixed * (fixed @ own), np.linspace(0, 2 * np.pi, steps)
    radial, across = own - along, np.cross(fixed, own)
    tips = along + np.outer(np.cos(grid), radial) + np.outer(np.sin(grid), across)
    coupler, follower = np.arccos(own @ other), np.arccos(other_fixed @ other)
    cosines = tips @ other_fixed - np.cos(coupler) * np.cos(follower)
    angles = np.degrees(np.arccos(cosines / (np.sin(coupler) * np.sin(follower))))
    return angles.min(), angles.max()


def walked_defect(fixed, other_fixed, own, other, steps=7200):
    """The defect of a spherical four-bar, from a walk round its driver's turn in floats.

    `own` and `other` are the unit moving axes at each pose. None stands for no defect.
    """
    along = fixed * (fixed @ own[0])
    radial, across = own[0] - along, np.cross(fixed, own[0])
    inputs = np.arctan2(own @ across, own @ radial) % (2 * np.pi)
    inputs[0] = 0
    grid = np.arange(steps) * 2 * np.pi / steps
    tips = along + np.outer(np.cos(grid), radial) + np.outer(np.sin(grid), across)
    diagonal = np.arccos(np.clip(tips @ other_fixed, -1, 1))
    coupler, follower = np.arccos(own[0] @ other[0]), np.arccos(other_fixed @ other[0])
    closes = (diagonal > abs(coupler - follower)) & (
        diagonal < np.pi - abs(np.pi - coupler - follower)
    )
    one_way = (
        len(set(np.sign(np.einsum("ij,ij->i", np.cross(own, other), [other_fixed] * len(own)))))
        == 1
    )
    if closes.all():
        steps = np.diff(inputs[1:])
        return (
            "circuit"
            if not one_way
            else None
            if (steps > 0).all() or (steps < 0).all()
            else "order"
        )
    gaps = grid[~closes]
    if ((inputs > gaps.min()) & (inputs < gaps.max())).any():
        return "circuit"
    steps = np.diff(np.where(inputs > gaps.max(), inputs - 2 * np.pi, inputs))
    return "branch" if not one_way else None if (steps > 0).all() or (steps < 0).all() else "order"
