"""Five points with both ground pivots: every four-bar, certified.

As a rule the homotopy finds as many roots as Kushnirenko's bound allows. Special points have fewer
or multiple roots, and then an exact eliminant says where any other real one can be.
"""

from functools import cache

from flint import fmpz_mpoly_ctx

from algsynth.algebra.pinning import Pins
from algsynth.algebra.polytope import normalised_volume
from algsynth.algebra.regular import RegularRoot, RegularRoots
from algsynth.errors import UndecidedError
from algsynth.exact.context import Meter
from algsynth.geometry.plane import minus, square
from algsynth.kernels.path import isotropic_slopes
from algsynth.kinds.path.curve import CurveSystem
from algsynth.kinds.path.eliminant import eliminate, field_of
from algsynth.kinds.path.solution import PathSolution
from algsynth.kinds.path.task import PathTask
from algsynth.kinds.path.tracking import TargetSystem, moved, start

_PINS_SHARE = 4
# For `moved`: the power, the tolerance, and whether in high precision.
_ATTEMPTS = ((1, 1e-2, False), (2, 1e-4, False), (3, 1e-3, True))


@cache
def root_bound() -> int:
    """The most roots that the equations can have in which no isotropic coordinate is zero."""
    *linkage, x, y = fmpz_mpoly_ctx.get(("z", 10), "lex").gens()
    monomials = isotropic_slopes(linkage, (x, y))[0].monoms()
    return normalised_volume(tuple(map(int, powers[:4])) for powers in monomials)


def solve_five(task: PathTask) -> PathSolution:
    if found := _about_a_pivot(task):
        return found
    system = CurveSystem(task)
    proved, target = RegularRoots(system), TargetSystem(system)
    why = "the elimination for special points needs rational or simple algebraic coordinates"
    for number, (power, tolerance, precise) in enumerate(_ATTEMPTS):
        # Each takes its own route, so that one bad route is not followed twice.
        source = start(4).turned(1j**number, 1)
        ends = moved(source, target.parameters, tolerance, power, precise=precise)
        proved.add(target.guesses(ends))
        if _meets_bound(system, proved):
            found = PathSolution({"method": "volume", "bound": root_bound()})
            return _with_roots(found, system, proved, proved.real)
        if field := field_of(system):
            try:
                found, real = eliminate(system, field, proved)
            except UndecidedError as error:
                why = str(error)
                break
            return _with_roots(found, system, proved, real)
    doubt = "but not that each is a linkage of its own"
    share = doubt if len(proved) == root_bound() else f"of at most {root_bound()}"
    reason = f"{len(proved)} complex roots are proved, {share}, and {why}"
    real = list(filter(system.is_plain, proved.real))
    return _with_roots(PathSolution({}, "partial", reason), system, proved, real)


def _meets_bound(system: CurveSystem, proved: RegularRoots) -> bool:
    return len(proved) == root_bound() and all(system.is_plain(root) for root in proved.roots)


def _with_roots(
    found: PathSolution, system: CurveSystem, proved: RegularRoots, real: list[RegularRoot]
) -> PathSolution:
    """Adds the boxes of all that are proved, and the linkages of those in `real`."""
    pins = Pins(system, Meter(_PINS_SHARE))
    found.add_boxes(proved.roots)
    found.linkages[:0] = [[system.assembled(system.linkage(pins.point(root)))] for root in real]
    return found


def _about_a_pivot(task: PathTask) -> PathSolution | None:
    """Points on a circle about one ground pivot, say A0, have two families and nothing else.

    Unless P is A, the triangle of A0, A and P is rigid but for a flip, so three of the points
    share a rigid coupler that turns about A0. Its point B is on a circle about A0 and on one about
    B0, at three places, so it is A0 itself.
    """
    for (own, other), pivot in zip((("A", "B"), ("B", "A")), task.pivots, strict=True):
        first, *later = (square(minus(point, pivot)) for point in task.points)
        if all(radius == first for radius in later):
            found = PathSolution({"method": "circle", "pivot": f"{own}0", "boxes": []})
            found.add_family(f"P on {own}", 2)
            found.add_family("kite", 2)
            found.notes.append(
                f"The points are on a circle about {own}0, so a crank alone meets them. The only"
                f" four-bars have P on the joint {own}, or are kites in which {other} rests on"
                f" {own}0."
            )
            return found
    return None
