"""Seeded motion tasks on small integer grids with few angles, so that coincidences abound."""

import random
from typing import Any

# Each set needs at most one square root, which keeps the work of an exact peer small.
ANGLE_SETS = (
    [0, 90],
    [0, 180],
    [0, 90, 180, 270],
    [0, 90, 180, 270],
    [0, 90, 180, "1/2", "-1/2", "2"],
    [0, "1/2", "1/3", "-1/3", "2/3"],
    [0, 60, 120, 180, 240, 300],
    [0, 30, 90, -30],
    [0, 45, 90, 135],
)
_CONSTRAINTS = (
    *[("fixed_pivot_on_line", "line", 1), ("moving_pivot_on_line", "line", 1)] * 3,
    ("fixed_pivot_at", "point", 2),
    ("moving_pivot_at", "point", 2),
    ("slider_direction", "direction", 1),
    ("moving_line_through", "point", 1),
)


def grid_task(seed: int, angle_sets: Any = ANGLE_SETS) -> dict[str, Any]:
    """An angle given as text is the tangent of the half angle; a number is in degrees."""
    rng = random.Random(seed)
    size = rng.choice([1, 1, 1, 2, 2, 3, 50])
    angles = rng.choice(angle_sets)

    def numbers(count: int) -> list[int]:
        return [rng.randint(-size, size) for _ in range(count)]

    wanted = rng.choice([3, 4, 4, 4, 5, 5, 5, 5, 5, 5, 5, 6])
    constraints: list[dict[str, Any]] = []
    for _ in range(rng.choice([0, 0, 0, 1, 1, 2])):
        name, key, equations = rng.choice(_CONSTRAINTS)
        values = numbers(3 if key == "line" else 2)
        if key == "point" or any(values[:2]):
            constraints.append({"type": name, key: values})
            wanted -= equations
    rates = rng.choice([0, 0, 0, 0.4])
    poses: list[dict[str, Any]] = []
    while wanted > 0 or not poses:
        angle = rng.choice(angles)
        x, y = numbers(2)
        pose = {"x": x, "y": y, "tan_half" if isinstance(angle, str) else "angle": angle}
        wanted -= 1
        for key in ("velocity", "acceleration"):
            if wanted <= 0 or rng.random() >= rates:
                break
            pose[key] = numbers(3)
            wanted -= 1
        poses.append(pose)
    return {"poses": poses, "constraints": constraints}
