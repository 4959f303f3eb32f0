"""What `solve` returns."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from flint import arb

from algsynth.algebra.regular import RegularRoot
from algsynth.aliases import Json
from algsynth.exact.context import FLOAT_BITS
from algsynth.exact.real import Real
from algsynth.exact.rounding import accurate_ball, ends

Status = Literal["certified", "conditional", "partial", "undecided"]

_SHORT_BITS = 1000


class RealRoot(NamedTuple):
    """`exact.rounding.rounded` and `enclosure` give its coordinates to any number of digits."""

    point: tuple[Real, ...]
    multiplicity: int | None

    def box(self, bits: int = FLOAT_BITS) -> list[arb]:
        """Enclosures with this many correct leading bits."""
        return [accurate_ball(x, bits) for x in self.point]


@dataclass(frozen=True)
class SolutionSet:
    status: Status
    roots: tuple[RealRoot, ...]
    """Distinct real roots, each proved and isolated, in order of their coordinates."""
    reason: str | None = None
    """Why there is no count."""
    dimension: int | None = None
    """Of the set of complex solutions: -1 if it is empty, and None if that is not known."""
    is_infinite: bool = False
    """Whether the real solutions are proved to be infinitely many."""
    complex_count: int | None = None
    """The number of distinct complex roots, real ones included, where it is known."""
    regular: tuple[RegularRoot, ...] = ()
    """The roots, real or not, that Krawczyk's test proved."""
    proof: Json = field(default_factory=dict, repr=False)

    @property
    def count(self) -> int | None:
        return len(self.roots) if self.status in ("certified", "conditional") else None

    @property
    def at_least(self) -> int:
        return len(self.roots)

    def certificate(self) -> Json:
        """Why nothing is missing, as JSON data; docs/engine.md lists the keys."""
        return {**self.proof, "boxes": [written_box(root) for root in self.regular]}


def written_box(root: RegularRoot) -> dict[str, list[list[str]]]:
    box = {"real": [_written_ends(z.real) for z in root.outer]}
    return box if root.is_real else box | {"imag": [_written_ends(z.imag) for z in root.outer]}


def _written_ends(ball: arb) -> list[str]:
    """Its `ends` as text. Python's integers are the quicker, unless they are very long."""
    middle, high, radius, low = map(int, ball.mid().man_exp() + ball.rad().man_exp())
    if not (radius and -_SHORT_BITS < low < min(0, high) and ball.bits() + high < _SHORT_BITS):
        return list(map(str, ends(ball)))
    # The radius is odd and the middle is now even, so the fractions are in lowest terms.
    middle, below = middle << high - low, str(1 << -low)
    return [f"{middle - radius}/{below}", f"{middle + radius}/{below}"]
