"""Four-bars with known dimensions, and exact poses of them by elementary geometry."""

from dataclasses import replace
from fractions import Fraction

from algsynth.analysis.fourbar.proved import four_bar
from algsynth.exact.functions import sqrt
from algsynth.exact.real import Real
from algsynth.geometry.dyad import ExactRR
from algsynth.geometry.pose import Pose, from_tan_half


def reals(*values):
    return tuple(v if isinstance(v, Real) else Real(Fraction(v)) for v in values)


def pose(x, y, cos=1, sin=0):
    return Pose(*reals(x, y, cos, sin))


def turned(x, y, tan_half):
    return pose(x, y, *from_tan_half(*reals(tan_half)))


def moving(at, *velocity):
    return replace(at, velocity=reals(*velocity))


class FourR:
    """The crank turns about the origin and carries the body's origin. The coupler is along x."""

    def __init__(self, crank, coupler, follower, ground):
        self.lengths = a, b, c, d = reals(crank, coupler, follower, ground)
        self.dyads = (
            ExactRR(reals(0, 0), reals(0, 0), a * a),
            ExactRR(reals(d, 0), reals(b, 0), c * c),
        )

    def at(self, tan_half, elbow=1):
        """By the crank's half angle ("inf" for a half turn), and the side that the elbow is on."""
        a, b, c, d = self.lengths
        cos, sin = reals(-1, 0) if tan_half == "inf" else from_tan_half(*reals(tan_half))
        x, y = d - a * cos, -a * sin
        span = x * x + y * y
        along = (span + b * b - c * c) / (2 * span)
        across = elbow * sqrt(b * b / span - along * along)
        return pose(a * cos, a * sin, (along * x - across * y) / b, (along * y + across * x) / b)

    def through(self, *places):
        """A place is a Pose, a half angle, or a tuple of the arguments of `at`."""
        poses = [
            p if isinstance(p, Pose) else self.at(*p) if isinstance(p, tuple) else self.at(p)
            for p in places
        ]
        return four_bar(*self.dyads, poses)
