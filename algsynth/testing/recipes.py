"""How each kind of task is drawn. A recipe returns the task and the solutions planted in it.

Planted tasks are written in fractions, so that their degeneracy is exact.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from random import Random

from algsynth.aliases import Json
from algsynth.testing.plane import (
    EAST,
    NORTH,
    ORIGIN,
    Placed,
    Point,
    line,
    numbers,
    points,
    rotation,
    rotations,
)

Drawn = tuple[Json, list[Json]]
RECIPES: dict[str, Callable[[Random], Drawn]] = {}


def recipe(draw: Callable[[Random], Drawn]) -> Callable[[Random], Drawn]:
    RECIPES[draw.__name__.replace("_", "-")] = draw
    return draw


@dataclass(frozen=True)
class Crank:
    fixed: Point
    moving: Point
    length: Fraction

    @staticmethod
    def drawn(rng: Random) -> "Crank":
        fixed, moving = points(rng, 2)
        return Crank(fixed, moving, 1 + abs(numbers(rng, 1)[0]))

    @property
    def pivots(self) -> dict[str, Point]:
        return {"fixed": self.fixed, "moving": self.moving}

    def pose(self, swing: Point, turn: Point) -> Placed:
        return Placed.taking(self.moving, self.fixed + swing * self.length, turn)

    def poses(self, rng: Random, count: int = 5, turns: Sequence[Point] = ()) -> list[Placed]:
        return list(map(self.pose, rotations(rng, count), turns or rotations(rng, count)))

    def typed(self) -> Json:
        pivots = {name: pivot.typed() for name, pivot in self.pivots.items()}
        return {"type": "RR", **pivots, "length": str(self.length)}


@dataclass(frozen=True)
class Slider:
    pivot: Point
    through: Point
    along: Point

    @staticmethod
    def drawn(rng: Random) -> "Slider":
        pivot, through = points(rng, 2)
        return Slider(pivot, through, rotations(rng, 1)[0])

    def poses(self, rng: Random, count: int = 5) -> list[Placed]:
        places = (self.through + self.along * step for step in numbers(rng, count))
        turns = rotations(rng, count)
        return [Placed.taking(self.pivot, *pair) for pair in zip(places, turns, strict=True)]

    def typed(self, kind: str = "PR") -> Json:
        pivot = "moving" if kind == "PR" else "fixed"
        return {"type": kind, pivot: self.pivot.typed(), "line": line(self.through, self.along)}


def _task(poses: Sequence[Placed], *constraints: Json) -> Json:
    return {"poses": [pose.typed() for pose in poses], "constraints": list(constraints)}


def _inverse(poses: Sequence[Placed]) -> list[Placed]:
    return [pose.inverse() for pose in poses]


def _on_crank(rng: Random, count: int = 5, turns: Sequence[Point] = ()) -> Drawn:
    planted = Crank.drawn(rng)
    return _task(planted.poses(rng, count, turns)), [planted.typed()]


@recipe
def generic(rng: Random) -> Drawn:
    """Five poses in decimals and degrees, with 0, 2 or 4 real dyads."""
    columns = (numbers(rng, 5, size, 1000) for size in (5, 5, 90))
    rows = ([f"{float(value):.3f}" for value in row] for row in zip(*columns, strict=True))
    return {"poses": [dict(zip(("x", "y", "angle"), row, strict=True)) for row in rows]}, []


@recipe
def crank(rng: Random) -> Drawn:
    return _on_crank(rng)


@recipe
def slider(rng: Random) -> Drawn:
    planted = Slider.drawn(rng)
    return _task(planted.poses(rng)), [planted.typed()]


@recipe
def swinging_block(rng: Random) -> Drawn:
    planted = Slider.drawn(rng)
    return _task(_inverse(planted.poses(rng))), [planted.typed("RP")]


@recipe
def near_slider(rng: Random) -> Drawn:
    """A crank up to a hundred million times as long as its pivot's travel."""
    length = Fraction(10) ** (3 + int(6 * rng.random()))
    (near, moving), (heading,) = points(rng, 2), rotations(rng, 1)
    planted = Crank(near - heading * length, moving, length)
    swings = (heading * rotation(step / length / 2) for step in numbers(rng, 5))
    return _task(list(map(planted.pose, swings, rotations(rng, 5)))), [planted.typed()]


@recipe
def far_from_origin(rng: Random) -> Drawn:
    near = Crank.drawn(rng)
    planted = Crank(near.fixed + points(rng, 1)[0] * 10**5, near.moving, near.length)
    return _task(planted.poses(rng)), [planted.typed()]


@recipe
def tiny_rotations(rng: Random) -> Drawn:
    return _on_crank(rng, turns=[rotation(step / 10**5) for step in numbers(rng, 5)])


@recipe
def half_turn(rng: Random) -> Drawn:
    """The tangent of half of one rotation is infinite."""
    return _on_crank(rng, turns=[EAST, EAST * -1, *rotations(rng, 3)])


@recipe
def three_parallel(rng: Random) -> Drawn:
    turns = rotations(rng, 3)
    return _on_crank(rng, turns=[turns[i] for i in (0, 1, 0, 2, 0)])


@recipe
def two_orientations(rng: Random) -> Drawn:
    """The algebra has a PP root that no mechanism realises."""
    turns = rotations(rng, 2)
    return _on_crank(rng, turns=[turns[i % 2] for i in range(5)])


@recipe
def shared_pole(rng: Random) -> Drawn:
    """Three poses turn about one point."""
    planted, swings = Crank.drawn(rng), rotations(rng, 3)
    poses = map(planted.pose, [swings[i] for i in (0, 0, 0, 1, 2)], rotations(rng, 5))
    return _task(list(poses)), [planted.typed()]


@recipe
def mirror_symmetric(rng: Random) -> Drawn:
    """Solutions come in mirrored pairs, which share a projection."""
    drawn = Crank.drawn(rng)
    planted = Crank(EAST * drawn.fixed.x, EAST * drawn.moving.x, drawn.length)
    half = planted.poses(rng, 2)
    mirrored = [Placed(pose.origin.conjugate(), pose.turn.conjugate()) for pose in half[::-1]]
    return _task([*half, planted.pose(EAST, EAST), *mirrored]), [planted.typed()]


@recipe
def over_determined(rng: Random) -> Drawn:
    return _on_crank(rng, 8)


@recipe
def four_poses(rng: Random) -> Drawn:
    return _on_crank(rng, 4)


@recipe
def three_poses(rng: Random) -> Drawn:
    return _on_crank(rng, 3)


@recipe
def repeated_pose(rng: Random) -> Drawn:
    task, planted = _on_crank(rng, 4)
    return {"poses": [*task["poses"], task["poses"][1]]}, planted


@recipe
def pure_rotation(rng: Random) -> Drawn:
    planted, (start,) = Crank.drawn(rng), rotations(rng, 1)
    poses = [planted.pose(start * turn, turn) for turn in rotations(rng, 5)]
    return _task(poses), [planted.typed()]


@recipe
def circular_translation(rng: Random) -> Drawn:
    return _on_crank(rng, turns=rotations(rng, 1) * 5)


@recipe
def straight_translation(rng: Random) -> Drawn:
    planted, (turn,) = Slider.drawn(rng), rotations(rng, 1)
    poses = [Placed.taking(planted.pivot, p(planted.pivot), turn) for p in planted.poses(rng)]
    return _task(poses), [planted.typed()]


def _trammel(rng: Random) -> tuple[list[Placed], Crank, Slider]:
    """A circle rolls inside one twice its size, and each of its points runs on a diameter."""
    centre = Crank.drawn(rng)
    poses = [centre.pose(swing, swing.conjugate()) for swing in rotations(rng, 5)]
    return poses, centre, Slider(centre.moving + EAST * centre.length, centre.fixed, EAST)


@recipe
def trammel(rng: Random) -> Drawn:
    poses, centre, rim = _trammel(rng)
    return _task(poses), [centre.typed(), rim.typed()]


@recipe
def inverted_trammel(rng: Random) -> Drawn:
    poses, centre, rim = _trammel(rng)
    inverted = Crank(centre.moving, centre.fixed, centre.length)
    return _task(_inverse(poses)), [inverted.typed(), rim.typed("RP")]


def _with_rates(rng: Random, rates: Sequence[int]) -> Drawn:
    """Poses on a crank; `rates` says how many derivatives each has."""
    planted, poses = Crank.drawn(rng), []
    for pose, order in zip(planted.poses(rng, len(rates)), rates, strict=True):
        arm, reach = pose(planted.moving) - planted.fixed, pose.turn * planted.moving
        swing, spin, swing_rate, spin_rate = numbers(rng, 4, 2)
        velocity = NORTH * (arm * swing - reach * spin)
        acceleration = arm * Point(-(swing**2), swing_rate) - reach * Point(-(spin**2), spin_rate)
        given = {
            "velocity": [*velocity.typed(), str(spin)],
            "acceleration": [*acceleration.typed(), str(spin_rate)],
        }
        poses.append(pose.typed() | dict(list(given.items())[:order]))
    return {"poses": poses}, [planted.typed()]


@recipe
def velocities(rng: Random) -> Drawn:
    return _with_rates(rng, (1, 0, 1))


@recipe
def acceleration(rng: Random) -> Drawn:
    return _with_rates(rng, (0, 2, 0))


@recipe
def pivot_on_line(rng: Random) -> Drawn:
    """The algebra has a false fourth root."""
    planted, name = Crank.drawn(rng), "fixed" if rng.random() < 0.5 else "moving"
    rail = line(planted.pivots[name], rotations(rng, 1)[0])
    constraint = {"type": f"{name}_pivot_on_line", "line": rail}
    return _task(planted.poses(rng, 4), constraint), [planted.typed()]


@recipe
def given_pivot(rng: Random) -> Drawn:
    """The two conics share a whole false line."""
    planted, name = Crank.drawn(rng), "fixed" if rng.random() < 0.5 else "moving"
    constraint = {"type": f"{name}_pivot_at", "point": planted.pivots[name].typed()}
    return _task(planted.poses(rng, 3), constraint), [planted.typed()]


@recipe
def slider_direction(rng: Random) -> Drawn:
    planted = Slider.drawn(rng)
    constraint = {"type": "slider_direction", "direction": planted.along.typed()}
    return _task(planted.poses(rng, 3), constraint), [planted.typed()]


@recipe
def line_through_point(rng: Random) -> Drawn:
    planted = Slider.drawn(rng)
    constraint = {"type": "moving_line_through", "point": planted.through.typed()}
    return _task(_inverse(planted.poses(rng, 3)), constraint), [planted.typed("RP")]


def _at_tangent(rng: Random, tilt: Fraction) -> Drawn:
    """Four poses, and the fixed pivot on the tangent to the centre-point curve, a little tilted."""
    planted = Crank.drawn(rng)
    poses = planted.poses(rng, 4)
    # To first order each radius changes by u . (R dm - da), where u is along the crank. The
    # combination of the differences that is free of dm gives the curve's normal.
    arms = [pose(planted.moving) - planted.fixed for pose in poses]
    on_body = [arm / pose.turn for arm, pose in zip(arms, poses, strict=True)]
    steps = [arm - on_body[0] for arm in on_body[1:]]
    normal = ORIGIN
    for k in range(3):
        normal += (arms[k + 1] - arms[0]) * (NORTH * steps[k - 2]).dot(steps[k - 1])
    along = NORTH * normal * rotation(tilt) * (1 / (abs(normal.x) + abs(normal.y)))
    constraint = {"type": "fixed_pivot_on_line", "line": line(planted.fixed, along)}
    return _task(poses, constraint), [planted.typed()]


@recipe
def double_root(rng: Random) -> Drawn:
    return _at_tangent(rng, Fraction(0))


@recipe
def near_double_root(rng: Random) -> Drawn:
    """Two solutions agree to about seven digits."""
    return _at_tangent(rng, Fraction(1, 10**7))
