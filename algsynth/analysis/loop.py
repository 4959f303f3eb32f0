"""The geometry of a four-bar with one dyad driving. It runs on Reals and on NumPy arrays alike.

The driver's ground joint sets the input, and the input alone sets one number, the *level*.
The other dyad, the follower, can be joined up while the level is within a band. Inside the band
it can be joined in two ways, told apart by the sign of `cross(*forces(pose))`; at the band's
edge the two meet in a dead centre. docs/fourbars.md has the argument.
"""

from enum import Enum
from typing import Any

from algsynth.kernels.design_equation import pr_coordinates, rp_coordinates, rr_coordinates
from algsynth.model.dyad import ExactDyad, ExactPR, ExactRP, ExactRR
from algsynth.model.pose import Pose

Vector = tuple[Any, ...]
TOP, BOTTOM = 1, -1


class End(Enum):
    """What happens as the level rises to its top, or falls to its bottom."""

    PASS = "the driver runs on, and the level turns back"
    DEAD = "the level leaves the band: a dead centre, where the driver must turn back"
    CHANGE = "the level turns back just at the band's edge: a change point"
    OPEN = "a slider runs off to infinity"


def dot(u: Vector, v: Vector) -> Any:
    return u[0] * v[0] + u[1] * v[1]


def cross(u: Vector, v: Vector) -> Any:
    return u[0] * v[1] - u[1] * v[0]


def minus(u: Vector, v: Vector) -> Vector:
    return u[0] - v[0], u[1] - v[1]


def square(u: Vector) -> Any:
    return dot(u, u)


def height(line: Vector, point: Vector) -> Any:
    """The point's distance from the line, signed, times the length of the line's normal."""
    return dot(line, point) + line[2]


def joint(dyad: ExactDyad, pose: Pose) -> Vector:
    """Where the dyad bears on the body, in the ground frame."""
    return dyad.fixed if isinstance(dyad, ExactRP) else pose.to_ground(dyad.moving)


def bearing(dyad: ExactDyad, pose: Pose) -> Vector:
    """The direction of the one force that the dyad can carry: along a crank, across a slide."""
    if isinstance(dyad, ExactRR):
        return minus(joint(dyad, pose), dyad.fixed)
    a, b, _ = dyad.line
    if isinstance(dyad, ExactPR):
        return a, b
    return pose.cos * a - pose.sin * b, pose.sin * a + pose.cos * b


def seen_from(pose: Pose, dyad: ExactDyad) -> ExactDyad:
    """The same dyad, with the body's frame at `pose` as the ground frame."""
    if isinstance(dyad, ExactRR):
        return ExactRR(pose.to_body(dyad.fixed), dyad.moving, dyad.length_squared)
    if isinstance(dyad, ExactRP):
        return ExactRP(pose.to_body(dyad.fixed), dyad.line)
    axis, line = (pose.cos, pose.sin), dyad.line
    return ExactPR(
        dyad.moving, (dot(axis, line), cross(axis, line), height(line, (pose.x, pose.y)))
    )


def coordinates(dyad: ExactDyad) -> Vector:
    """The dyad's coordinates P in the design equation."""
    if isinstance(dyad, ExactRR):
        *rest, constant = rr_coordinates(*dyad.fixed, *dyad.moving, 0)
        return *rest, constant + dyad.length_squared
    if isinstance(dyad, ExactPR):
        return tuple(pr_coordinates(*dyad.moving, *dyad.line))
    return tuple(rp_coordinates(*dyad.fixed, *dyad.line))


def squared_lengths(first: ExactDyad, second: ExactDyad) -> dict[str, tuple[Any, bool]]:
    """Each link's squared length, and whether it joins two pins rather than a pin and a slide."""
    links = {
        name: (dyad.length_squared, True)
        for name, dyad in (("first", first), ("second", second))
        if isinstance(dyad, ExactRR)
    }
    for name, pivot in (("ground", "fixed"), ("coupler", "moving")):
        parts = (
            getattr(dyad, pivot if hasattr(dyad, pivot) else "line") for dyad in (first, second)
        )
        point, other = sorted(parts, key=len)
        if len(other) == 2:
            links[name] = square(minus(point, other)), True
        elif len(point) == 2:
            links[name] = height(other, point) ** 2 / square(other), False
    return links


class Loop:
    """The level is `mean + dot(bearing(driver), axis)` for a driver that turns.

    For one that slides to `t = place(pose)` it is `mean - (t - fold)**2 / (2 * scale)`, or, when
    the follower slides too, `mean + rise * t`. The band is `level**2 <= band`, and the level is
    then the dot product of the two `forces`. Only where a pin drives a swinging block is the band
    `level <= 0`; that dot product is then the constant `-offset`.
    """

    axis: Vector
    swing: Any
    """The square of the amplitude with which the level swings about `mean`."""

    def __init__(self, driver: ExactDyad, follower: ExactDyad) -> None:
        self.driver, self.follower = driver, follower
        self.types = driver.type, follower.type
        self.turns = not isinstance(driver, ExactPR)
        self.one_sided = isinstance(follower, ExactRP) and not isinstance(driver, ExactRP)
        self.folds = self.types not in (("PR", "PR"), ("RP", "RP"))
        self.scale = _bearing_squared(driver)
        if isinstance(driver, ExactRP):
            self._by_block(driver, follower)
        else:
            self._by_pin(driver, follower)
        self.swing = self.scale * square(self.axis) if self.turns else 0 * self.scale

    def _by_block(self, driver: ExactRP, follower: ExactDyad) -> None:
        self.band = self.scale * _bearing_squared(follower)
        zero = 0 * self.scale
        if isinstance(follower, ExactRP):
            self.mean, self.axis = dot(driver.line, follower.line), (zero, zero)
            return
        self.offset = height(driver.line, follower.moving)
        if isinstance(follower, ExactRR):
            self.mean, self.axis = self.offset, minus(driver.fixed, follower.fixed)
        else:
            self.mean, self.axis = zero, follower.line[:2]
            self.rail_offset = -height(follower.line, driver.fixed)

    def _by_pin(self, driver: ExactRR | ExactPR, follower: ExactDyad) -> None:
        size = _bearing_squared(follower)
        if isinstance(follower, ExactRP):
            self.offset = height(follower.line, driver.moving)
            self.band, reach = 0 * size, self.offset * self.offset / size
        else:
            coupler = square(minus(follower.moving, driver.moving))
            self.band, reach = coupler * size, coupler + size
        if isinstance(follower, ExactPR):
            rail = follower.line
            if isinstance(driver, ExactRR):
                self.mean, self.axis = -height(rail, driver.fixed), (-rail[0], -rail[1])
            else:
                self.mean = driver.line[2] * dot(driver.line, rail) / self.scale - rail[2]
                self.rise = cross(driver.line, rail) / self.scale
        elif isinstance(driver, ExactRR):
            self.axis = minus(follower.fixed, driver.fixed)
            self.mean = (reach - self.scale - square(self.axis)) / 2
        else:
            self.fold = cross(follower.fixed, driver.line)
            self.mean = (reach - height(driver.line, follower.fixed) ** 2 / self.scale) / 2

    def place(self, pose: Pose) -> Any:
        """The input: a turning driver's direction, or a slider's place times `sqrt(scale)`."""
        direction = bearing(self.driver, pose)
        return direction if self.turns else cross(joint(self.driver, pose), direction)

    def forces(self, pose: Pose) -> tuple[Vector, Vector]:
        """The directions in which the driver pushes and the follower resists.

        The angle between them is the transmission angle.
        """
        if isinstance(self.driver, ExactRP):
            push = bearing(self.driver, pose)
        else:
            push = minus(joint(self.follower, pose), joint(self.driver, pose))
        return push, bearing(self.follower, pose)

    def slope(self, pose: Pose) -> Any:
        """A positive multiple of the level's derivative by the input."""
        if self.turns:
            return cross(self.place(pose), self.axis)
        return self.fold - self.place(pose) if self.folds else self.rise

    def input_rate(self, pose: Pose) -> Any:
        """A positive multiple of the driver's speed at a pose that has a velocity."""
        now, then = self.place(pose), self.place(ahead(pose))
        return cross(now, then) if self.turns else then - now

    def transmission_at(self, level: Any) -> tuple[Any, Any]:
        """The squared cross product, and the dot product, of the `forces` at this level."""
        if self.one_sided:
            return -2 * level * _bearing_squared(self.follower), -self.offset
        return self.band - level * level, level


def ahead(pose: Pose) -> Pose:
    """The pose's matrix plus its rate: what is affine in a pose differs here by its own rate."""
    assert pose.velocity is not None
    vx, vy, omega = pose.velocity
    return Pose(pose.x + vx, pose.y + vy, pose.cos - omega * pose.sin, pose.sin + omega * pose.cos)


def _bearing_squared(dyad: ExactDyad) -> Any:
    return dyad.length_squared if isinstance(dyad, ExactRR) else square(dyad.line)
