"""The geometry of a four-bar with one dyad driving. It runs on Reals and on NumPy arrays alike.

The driver's ground joint sets the input, and the input alone sets the *cosine*: that of the
transmission angle, times a constant (`Loop` has the one exception). The other dyad, the follower,
can be joined up while the cosine is within its bounds. Between them it can be joined in two ways,
told apart by the sign of `cross(*forces(pose))`; at a bound the two meet in a dead centre.
derivations/mobility.md derives every coefficient.
"""

from enum import Enum

from algsynth.aliases import Scalar
from algsynth.geometry.dyad import ExactDyad, ExactPR, ExactRP, ExactRR, joint, parts, reaction
from algsynth.geometry.plane import Vector, cross, height, minus, square
from algsynth.geometry.pose import Pose
from algsynth.kernels import mobility as kernels
from algsynth.kernels.rates import pose_rate

MAXIMUM, MINIMUM = 1, -1
_KERNELS = {
    ("RR", "RR"): kernels.rr_rr_loop,
    ("RR", "PR"): kernels.rr_pr_loop,
    ("RR", "RP"): kernels.rr_rp_loop,
    ("PR", "RR"): kernels.pr_rr_loop,
    ("PR", "PR"): kernels.pr_pr_loop,
    ("PR", "RP"): kernels.pr_rp_loop,
    ("RP", "RR"): kernels.rp_rr_loop,
    ("RP", "PR"): kernels.rp_pr_loop,
    ("RP", "RP"): kernels.rp_rp_loop,
}


class End(Enum):
    """What happens as the cosine nears its maximum or its minimum."""

    PASS = "the driver runs on, and the cosine turns back"
    DEAD = "the cosine reaches its bound: a dead centre, where the driver must turn back"
    CHANGE = "the cosine turns back just at its bound: a change point"
    OPEN = "a slider runs off to infinity"


def squared_lengths(first: ExactDyad, second: ExactDyad) -> dict[str, tuple[Scalar, bool]]:
    """Each link's squared length, and whether it joins two pins rather than a pin and a slide."""
    links = {
        name: (dyad.length_squared, True)
        for name, dyad in (("first", first), ("second", second))
        if isinstance(dyad, ExactRR)
    }
    for name, pivot in (("ground", "fixed"), ("coupler", "moving")):
        ends = (own.get(pivot) or own["line"] for own in map(parts, (first, second)))
        point, other = sorted(ends, key=len)
        if len(other) == 2:
            links[name] = square(minus(point, other)), True
        elif len(point) == 2:
            links[name] = height(other, point) ** 2 / square(other), False
    return links


class Loop:
    """The cosine is `mean + dot(reaction(driver), axis)` for a driver that turns.

    For one that slides to `t = place(pose)` it is `mean - (t - stationary)**2 / (2 * scale)`, or,
    when the follower slides too, `mean + rise * t`. The linkage assembles where
    `cosine**2 <= bound_squared`, and the cosine is then the dot product of the two `forces`. Only
    where a pin drives a swinging block is the condition `cosine <= 0`; that dot product is then
    the constant `-offset`.

    In the derivation the cosine is lambda, `bound_squared` is B, `amplitude_squared` is A**2,
    `scale` is r**2, `stationary` is t_0, `offset` is o and `rail_offset` is rho. What a type has
    no use for is zero.
    """

    axis: Vector
    amplitude_squared: Scalar
    """The square of the amplitude with which the cosine oscillates about `mean`."""

    def __init__(self, driver: ExactDyad, follower: ExactDyad) -> None:
        self.driver, self.follower = driver, follower
        self.types = driver.type, follower.type
        self.turns = not isinstance(driver, ExactPR)
        self.one_sided = isinstance(follower, ExactRP) and not isinstance(driver, ExactRP)
        self.has_extrema = self.types not in (("PR", "PR"), ("RP", "RP"))
        kernel = _KERNELS[self.types]
        squares, mean, axis, rise, distances = kernel(_dimensions(driver), _dimensions(follower))
        self.scale, self._follower_scale, bound_squared = squares
        zero = 0 * self.scale

        def number(value: Scalar) -> Scalar:
            return zero + value if isinstance(value, int) else value

        self.bound_squared, self.axis = number(bound_squared), tuple(map(number, axis))
        self.mean = number(mean[0]) / mean[1]
        self.rise = zero if isinstance(rise, int) else rise / self.scale
        self.stationary, self.offset, self.rail_offset = map(number, distances)
        self.amplitude_squared = kernels.squared_amplitude(self.scale, self.axis)

    def place(self, pose: Pose) -> Scalar:
        """The input: a turning driver's direction, or a slider's place times `sqrt(scale)`."""
        direction = reaction(self.driver, pose)
        return direction if self.turns else cross(joint(self.driver, pose), direction)

    def forces(self, pose: Pose) -> tuple[Vector, Vector]:
        return forces(self.driver, self.follower, pose)

    def slope(self, pose: Pose) -> Scalar:
        """A positive multiple of the cosine's derivative by the input."""
        if self.turns:
            return kernels.turning_slope(self.place(pose), self.axis)
        return self.stationary - self.place(pose) if self.has_extrema else self.rise

    def input_rate(self, pose: Pose) -> Scalar:
        """A positive multiple of the driver's speed at a pose that has a velocity."""
        now, then = self.place(pose), self.place(ahead(pose))
        return cross(now, then) if self.turns else then - now

    def transmission_at(self, cosine: Scalar) -> tuple[Scalar, Scalar]:
        """The squared cross product, and the dot product, of the `forces` at this cosine."""
        found: tuple[Scalar, Scalar] = (
            kernels.block_transmission(self._follower_scale, self.offset, cosine)
            if self.one_sided
            else kernels.transmission(self.bound_squared, cosine)
        )
        return found


def forces(driver: ExactDyad, follower: ExactDyad, pose: Pose) -> tuple[Vector, Vector]:
    """The directions in which the driver pushes and the follower resists.

    The angle between them is the transmission angle.
    """
    if isinstance(driver, ExactRP):
        push = reaction(driver, pose)
    else:
        push = minus(joint(follower, pose), joint(driver, pose))
    return push, reaction(follower, pose)


def ahead(pose: Pose) -> Pose:
    """The pose's matrix plus its rate: what is affine in a pose differs here by its own rate."""
    assert pose.velocity is not None
    rates = pose_rate(pose.cos, pose.sin, *pose.velocity)
    return Pose(*(value + rate for value, rate in zip(pose.terms, rates, strict=True)))


def _dimensions(dyad: ExactDyad) -> Vector:
    if isinstance(dyad, ExactRR):
        return *dyad.fixed, *dyad.moving, dyad.length_squared
    return *(dyad.moving if isinstance(dyad, ExactPR) else dyad.fixed), *dyad.line
