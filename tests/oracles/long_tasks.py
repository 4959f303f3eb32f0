"""Long tasks with a special structure, and general ones to compare them with."""

import math
import random
from collections.abc import Callable
from fractions import Fraction
from typing import Any

Task = dict[str, Any]
FIVE = (
    [0.889, 1.914, 44.09],
    [0.721, 2.263, 36.02],
    [0.178, 2.355, 30.6],
    [-0.538, 1.876, 31.6],
    [-0.577, 0.455, 54.55],
)


def _circle(k: int, count: int) -> tuple[Fraction, Fraction, Fraction]:
    t = Fraction(k, count)
    return t, (1 - t * t) / (1 + t * t), 2 * t / (1 + t * t)


def motions(count: int) -> dict[str, Task]:
    rng = random.Random(0)

    def noise() -> float:
        return round(rng.uniform(-3, 3), 4)

    def degrees(k: int) -> float:
        return round(170 * k / count, 6)

    def poses(pose: Callable[[int], Any], **more: Any) -> Task:
        return {"poses": [pose(k) for k in range(count)], **more}

    def rational(place: Callable[[Fraction, Fraction], tuple[Any, Any]]) -> Task:
        turns = (_circle(k, count) for k in range(count))
        rows = ((*place(c, s), t) for t, c, s in turns)
        return {"poses": [{"x": str(x), "y": str(y), "tan_half": str(t)} for x, y, t in rows]}

    def spelt(x: str, y: str, angle: Callable[[int], float] = degrees) -> Task:
        def pose(k: int) -> list[Any]:
            c, s = (f"{name}({degrees(k)}*pi/180)" for name in ("cos", "sin"))
            return [x.format(c=c, s=s), y.format(c=c, s=s), angle(k)]

        return poses(pose)

    def slider_crank(k: int) -> dict[str, str]:
        # With equal links the coupler turns back as far as the crank turns on.
        t, c, s = _circle(k, count)
        return {"x": str(2 * c), "y": str(2 * s), "tan_half": str(-t)}

    return {
        "general": poses(lambda _: [noise(), noise(), 20 * noise()]),
        # These two show what reading fractions and formulas costs by itself.
        "general, rational": rational(lambda c, s: (c + rng.randint(0, 9), s * rng.randint(0, 9))),
        "general, by formulas": poses(
            lambda k: [
                f"1 - 2*cos({k}*pi/180) + sin({k}*pi/170)",
                f"3 - 2*sin({k}*pi/160) - cos({k}*pi/150)",
                20 * noise(),
            ]
        ),
        "one pose": poses(lambda _: FIVE[0]),
        "two poses, in turn": poses(lambda k: FIVE[k % 2]),
        "two poses, with pauses": poses(lambda k: FIVE[2 * k // count]),
        "three poses, with pauses": poses(lambda k: FIVE[3 * k // count]),
        "four poses, in turn": poses(lambda k: FIVE[k % 4]),
        "four poses, with pauses": poses(lambda k: FIVE[4 * k // count]),
        "five poses, in turn": poses(lambda k: FIVE[k % 5]),
        "five poses, with pauses": poses(lambda k: FIVE[5 * k // count]),
        "a pause, then general": poses(lambda k: FIVE[0] if k < count - 9 else [noise(), k, k]),
        "rotation about the body's origin": poses(lambda k: [1.5, 2.5, degrees(k)]),
        "rotation in radians": poses(lambda k: [1.5, 2.5, k / 400], angle_unit="rad"),
        "rotation, rational": rational(lambda c, s: (1 - 2 * c + s, 3 - 2 * s - c)),
        "rotation, by formulas": spelt("1 - 2*{c} + {s}", "3 - 2*{s} - {c}"),
        "rotation, rounded": poses(
            lambda k: [
                *(round(f(math.radians(degrees(k))), 4) for f in (math.cos, math.sin)),
                degrees(k),
            ]
        ),
        "rotation, then one more pose": poses(lambda k: [1.5, 2.5 + (k == count - 1), degrees(k)]),
        "translation": poses(lambda _: [noise(), noise(), 12.5]),
        "translation in radians": poses(lambda _: [noise(), noise(), 0.3], angle_unit="rad"),
        "translation, straight": poses(lambda k: [k / 100, (3 * k + 100) / 100, 12.5]),
        "translation, circular": poses(lambda k: [*map(str, _circle(k, count)[1:]), 12.5]),
        "translation, circular by formulas": spelt("2*{c}", "2*{s}", lambda _: 12.5),
        "two orientations": poses(lambda k: [noise(), noise(), (12.5, 40)[k % 2]]),
        "one slider": poses(lambda k: [noise(), 2, degrees(k)]),
        "one crank, by formulas": spelt("2*{c}", "2*{s}", lambda _: 20 * noise()),
        "one swinging block": rational(lambda c, s: ((d := rng.randint(1, 99)) * c, d * s)),
        "Cardan, rational": rational(lambda c, s: (3 * c, 0)),
        "Cardan, by formulas": spelt("3*{c}", "0"),
        "isosceles slider-crank": poses(slider_crank),
    }


def functions(count: int) -> dict[str, Task]:
    rng = random.Random(0)
    both = {"free": ["input_offset", "output_offset"]}
    tables: dict[str, Callable[[float, int], Any]] = {
        "general": lambda x, _: [x, round(rng.uniform(0, 90), 3)],
        "equal angles": lambda x, _: [x, x],
        "a constant difference": lambda x, _: [x, round(x + 20, 6)],
        "opposite angles": lambda x, _: [x, -x],
        "a double angle": lambda x, _: [x, 2 * x],
        "an output at rest": lambda x, _: [x, 40],
        "three pairs, in turn": lambda _, k: [[30, 50], [61, 72], [95, 101]][k % 3],
    }
    found = {}
    for name, pair in tables.items():
        pairs = [pair(round(5 + 170 * k / count, 6), k) for k in range(count)]
        found[name] = {"kind": "function", "pairs": pairs}
        found[f"{name}, free offsets"] = found[name] | both
    return found
