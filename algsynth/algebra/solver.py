"""The engine's one entry point: the real roots of a polynomial system, with a proof.

Floats find, balls prove, and a bound or an elimination shows that nothing is missing.

>>> from algsynth.algebra.multivariate import variables
>>> x, y = variables(2)
>>> solution = solve(System([x * x + y * y - 25, x * y - 12], ["x", "y"]))
>>> solution.status, solution.count, solution.certificate()["method"]
('certified', 4, 'bezout')
>>> solve(System([x * x + y * y - 25, 3 * x + 4 * y - 25], 2)).roots
(RealRoot(point=(Real(3), Real(4)), multiplicity=2),)
>>> family = solve(System([x * (x - 1), x * (y - 2)], 2))
>>> family.status, family.count, family.dimension, family.is_infinite, family.roots[0].point
('partial', None, 1, True, (Real(1), Real(2)))

Coordinates are `Real`s, so they give any number of digits:

>>> from algsynth.exact.rounding import json_number, rounded
>>> json_number(rounded(solve(System([x**3 - 2], 1)).roots[0].point[0], 30), 30)
'1.25992104989487316476721060728'
"""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from flint import arb, fmpq

from algsynth.algebra.bezout import Bezout, best_bound
from algsynth.algebra.fields import number_field
from algsynth.algebra.ideals import LARGE_FIELD, SMALL_FIELD, Ideal, eliminate
from algsynth.algebra.letters import leading_monomials
from algsynth.algebra.multivariate import Poly
from algsynth.algebra.pinning import Pins
from algsynth.algebra.regular import Guess, RegularRoots
from algsynth.algebra.result import RealRoot, SolutionSet, Status
from algsynth.algebra.system import System
from algsynth.algebra.varieties import isolated_points, real_points
from algsynth.aliases import Json
from algsynth.errors import InputError, UndecidedError
from algsynth.exact.context import Meter, over_budget, precision
from algsynth.exact.real import Real
from algsynth.exact.rounding import accurate_ball, dyadic
from algsynth.progress import track

MAX_UNKNOWNS = 16
MAX_EQUATIONS = 64
MAX_PATHS = 5000

Method = Literal["auto", "numeric", "exact"]

# The share of the budget for a first elimination, before the paths are tracked again.
_FIRST_SHARE = 20
_LETTERS_SHARE = 2
_PINS_SHARE = 4
# Beyond this many roots an eliminant is not worth its cost, if a bound does as well.
_SMALL_ELIMINANT = 16
_ORDER_BITS = 48
# Moves simple values off the boundaries at which the order's rounding jumps.
_SKEW = 0.7310585786300049


@dataclass(frozen=True)
class Assumption:
    """A caller's claim that `count` regular roots are all the roots, and where it comes from."""

    count: int
    source: str


def solve(
    system: System,
    *,
    guesses: Iterable[Guess] | None = None,
    assume: Assumption | None = None,
    method: Method = "auto",
    implied: Callable[[], Sequence[Poly]] | None = None,
) -> SolutionSet:
    """The distinct real roots. A system past the limits raises InputError.

    `guesses` are approximate complex roots of a square system, as from a parameter homotopy. They
    are tried first, and lift the limit on paths. If exactly `assume.count` roots are proved, the
    status is `conditional`.

    The method "numeric" counts by bounds alone. "exact" only eliminates, and then each coordinate
    is an algebraic number, so that any expression in them can be proved zero.

    `implied` gives polynomials of low degree that the caller has derived from the equations, and
    that are zero at every complex root. It is called only if the first elimination fails.
    """
    job = _Job(system, method, assume, has_guesses=guesses is not None)
    found = (
        job.by_guesses(guesses)
        or job.by_search(0)
        or job.by_brief_elimination()
        or job.by_more_search()
        or job.by_letters(implied)
        or job.by_full_elimination()
        or job.incomplete()
    )
    ordered = sorted(found.roots, key=lambda root: place(root.point))
    return replace(found, roots=tuple(ordered), regular=tuple(job.proved.roots))


class _Job:
    """Each `by_` method is one way to the answer, and gives None if it does not settle it."""

    def __init__(
        self, system: System, method: Method, assume: Assumption | None, *, has_guesses: bool
    ) -> None:
        if method not in ("auto", "numeric", "exact"):
            raise ValueError(f"there is no method {method!r}")
        _require(system.size, MAX_UNKNOWNS, "unknowns")
        _require(len(system.equations), MAX_EQUATIONS, "equations")
        self.system, self.method, self.assume = system, method, assume
        self.is_numeric = system.is_square and method != "exact"
        self.proved = RegularRoots(system)
        if system.is_square and not (has_guesses and self.is_numeric):
            _require(self.bezout.count, MAX_PATHS, "paths to follow, by its Bezout bound")

    @cached_property
    def bezout(self) -> Bezout:
        return best_bound(self.system)

    def by_guesses(self, guesses: Iterable[Guess] | None) -> SolutionSet | None:
        if self.is_numeric and guesses is not None:
            self.proved.add(guesses)
        return self._by_assumption()

    def by_search(self, attempt: int) -> SolutionSet | None:
        # A bound of zero is met by no roots, but does not exclude a curve.
        if not self.is_numeric or not (bound := self.bezout).count:
            return None
        if len(self.proved) < bound.count <= MAX_PATHS:
            from algsynth.algebra.search import find_roots

            self.proved.add(find_roots(self.system, bound, attempt))
        if len(self.proved) == bound.count:
            return self._bound_met("certified", bound.proof())
        return self._by_assumption()

    def by_more_search(self) -> SolutionSet | None:
        """The slowest search is worth making only if paths are known to have been lost."""
        before = len(self.proved)
        return self.by_search(1) or (self.by_search(2) if len(self.proved) > before else None)

    def _by_assumption(self) -> SolutionSet | None:
        if not (self.assume and 0 < len(self.proved) == self.assume.count):
            return None
        proof = {"method": "assumption", "assumes": self.assume.source}
        return self._bound_met("conditional", proof)

    def _bound_met(self, status: Status, proof: Json) -> SolutionSet:
        count = len(self.proved)
        proof = proof | {"bound": count}
        return SolutionSet(status, self._regular, dimension=0, complex_count=count, proof=proof)

    def by_brief_elimination(self) -> SolutionSet | None:
        return self._by_elimination(Meter(_FIRST_SHARE), SMALL_FIELD)

    def by_letters(self, implied: Callable[[], Sequence[Poly]] | None) -> SolutionSet | None:
        """Without a short cut to low degrees, the polynomials in the letters grow too large."""
        if self.method != "auto" or not implied or self.system.is_rational or not self.proved:
            return None
        with suppress(UndecidedError, InputError, ZeroDivisionError):
            if more := implied():
                wider = System([*self.system.equations, *more], self.system.size)
                if leads := leading_monomials(wider, len(self.proved), Meter(_LETTERS_SHARE)):
                    proof = {"method": "staircase", "leading_monomials": list(map(list, leads))}
                    return self._bound_met("certified", proof)
        return None

    def by_full_elimination(self) -> SolutionSet | None:
        """A number field is slow when it is large, but copes better with deep cancellations."""
        if self.method == "numeric":
            return None
        limits = [SMALL_FIELD]
        with suppress(UndecidedError):
            numbers = (c for f in self.system.equations for c in f.coefficients)
            field = number_field(numbers, LARGE_FIELD, Meter(_FIRST_SHARE))
            if field and field.modulus.degree() > SMALL_FIELD:
                limits.append(LARGE_FIELD)
        shown = track(limits, "Eliminating", len(limits))
        return next(filter(None, (self._by_elimination(Meter(), limit) for limit in shown)), None)

    def _by_elimination(self, meter: Meter, field_degree: int) -> SolutionSet | None:
        if self.method != "numeric":
            with suppress(UndecidedError, InputError):  # the limits of Poly bind inner steps too
                equations, size = self.system.equations, self.system.size
                return self._from_ideal(eliminate(equations, size, meter, field_degree))
        return None

    def _from_ideal(self, ideal: Ideal) -> SolutionSet:
        if ideal.dimension > 0:
            return self._with_curves(ideal, Meter())
        bound = ideal.bound()
        is_cheap = self.system.is_rational and bound <= _SMALL_ELIMINANT
        if 0 < bound == len(self.proved) and not is_cheap:
            return self._bound_met("certified", {"method": "staircase", **ideal.evidence()})
        roots, facts = ideal.solve()
        return SolutionSet(
            "certified",
            tuple(roots),
            dimension=ideal.dimension if "complex_count" in facts or roots else None,
            complex_count=facts.pop("complex_count", None),
            proof=facts | ideal.evidence() | {"bound": bound},
        )

    def _with_curves(self, ideal: Ideal, meter: Meter) -> SolutionSet:
        reason = f"the complex solutions form a set of dimension {ideal.dimension}"
        proof = {"method": "real_points", **ideal.evidence()}
        isolated, is_infinite = [], False
        try:
            pieces = ideal.pieces()
            isolated = isolated_points(pieces)
            points = real_points(pieces, meter)
            if points is not None:
                every = tuple(RealRoot(point, None) for point in points)
                return SolutionSet("certified", every, dimension=ideal.dimension, proof=proof)
            reason, is_infinite = f"{reason}, and infinitely many of them are real", True
        except (UndecidedError, InputError):
            reason = f"{reason}, and it is not decided how many of them are real"
        roots = list(self._regular)
        for point in isolated:
            with suppress(UndecidedError):
                if not any(root.is_at(point) for root in self.proved.real):
                    roots.append(RealRoot(point, None))
        return SolutionSet(
            "partial",
            tuple(roots),
            reason=reason,
            dimension=ideal.dimension,
            is_infinite=is_infinite,
        )

    def incomplete(self) -> SolutionSet:
        reason = "only elimination can settle it, and that was not asked for"
        if self.method != "numeric":
            reason = str(over_budget("exact elimination did not finish"))
        if self.is_numeric and self.bezout.count:
            found = (
                f"of at most {self.bezout.count} complex roots, the proof has {len(self.proved)}"
            )
            reason = f"{found}; {reason}"
        status: Status = "partial" if len(self.proved) else "undecided"
        return SolutionSet(status, self._regular, reason=reason)

    @property
    def _regular(self) -> tuple[RealRoot, ...]:
        pins = Pins(self.system, Meter(_PINS_SHARE))
        return tuple(RealRoot(pins.point(root), 1) for root in self.proved.real)


def place(point: Iterable[Real]) -> list[fmpq]:
    """A sort key. Coordinates that agree to about 14 digits count as equal."""
    key = []
    for x in point:
        try:
            ball = accurate_ball(x)
        except UndecidedError:
            ball = arb(0)
        with precision(_ORDER_BITS):
            key.append(dyadic((ball * _SKEW).mid()))
    return key


def _require(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"the system has {count} {what}; the limit is {limit}")
