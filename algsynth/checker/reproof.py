"""Proves again what the engine's certificate says of a polynomial system. It knows no kind.

A kind's checker states its equations, in the solver's unknowns and order, and then judges its list:

    x, y = variables(2)
    roots = reprove(audit, [x * x + y * y - 25, x * y - 12], 2)
    judge_solutions(audit, "solutions", roots.real, roots, read, faults, sketch)
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import TypeVar

from algsynth.aliases import Json
from algsynth.checker.arithmetic.elimination import Count, count_roots
from algsynth.checker.arithmetic.krawczyk import Bounds, Coordinates, Region, SquareSystem
from algsynth.checker.arithmetic.multivariate import Poly, bezout_bound
from algsynth.checker.arithmetic.number import ZERO, Number, any_nonzero, exact
from algsynth.checker.arithmetic.polynomial import Polynomial
from algsynth.checker.arithmetic.roots import real_roots
from algsynth.checker.arithmetic.vectors import differ
from algsynth.checker.budget import allowance
from algsynth.checker.findings import Audit, DisprovedError, Failure, entry, naming, require, sized
from algsynth.checker.ledger import unrecorded
from algsynth.checker.matching import Matching, conclude_list, read_entries, require_count
from algsynth.checker.shown import is_list, shown
from algsynth.errors import UndecidedError

T = TypeVar("T")
C = TypeVar("C")

_BY_BOXES = ("bezout", "assumption", "staircase")
_METHODS = (*_BY_BOXES, "eliminant", "substitution", "inconsistent", "real_points")
_SHORT_ELIMINANT = 8
_IRRATIONAL_SHARE = 8
_FRACTION = re.compile(r"-?[0-9]{1,100000}(/0*[1-9][0-9]{0,100000})?")


@dataclass
class Roots:
    real: list[Coordinates] = field(default_factory=list)
    """Distinct real roots, each proved."""
    doubt: UndecidedError | None = None
    """Why there may be more, unless it is proved that there are none."""
    are_all_claimed: bool = False
    """Whether the certificate claims no real root but these."""
    regular: list[Coordinates] = field(default_factory=list)
    """The real roots in the certificate's boxes, which are simple."""
    multiplicities: list[int] = field(default_factory=list)
    """For each of `real`. That of a root from an eliminant is only the certificate's word."""
    complex_count: int | None = None
    assumed: bool = False
    """Whether the want of doubt rests on a published count."""

    def may_lack(self, doubt: UndecidedError) -> None:
        """There may be solutions of which the certificate says nothing."""
        self.doubt, self.are_all_claimed = doubt, False


def reprove(
    audit: Audit,
    equations: Sequence[Poly],
    size: int,
    *,
    certificate: Json | None = None,
    key: str = "certificate",
    assumed: int | None = None,
) -> Roots:
    """Records a finding on `key`, by default for the result's own certificate.

    `assumed` is the published count on which a conditional result of this kind may rest.
    """
    job = _Reproof(audit, equations, size, key, assumed)
    audit.judge(key, job.run, certificate)
    return job.roots


class _Reproof:
    def __init__(
        self, audit: Audit, equations: Sequence[Poly], size: int, key: str, assumed: int | None
    ) -> None:
        self.audit, self.size, self.key, self.assumed = audit, size, key, assumed
        self.equations = [f for f in equations if f.terms]
        self.roots = Roots(doubt=UndecidedError("the certificate was not proved"))

    def run(self, saved: Json | None) -> str:
        saved = entry(self.audit.saved, "certificate", dict) if saved is None else saved
        boxes, roots = entry(saved, "boxes", list), self.roots
        method = entry(saved, "method", str) if "method" in saved else None
        require(method in (None, *_METHODS), f"its method cannot be {shown(method)}")
        status = self.audit.saved["status"]
        require(method != "assumption" or status != "certified", "it rests on an assumption")
        if len(self.equations) != self.size or method == "bezout":
            self.equations = [f.pruned for f in self.equations if f.pruned.terms]
        self._prove_boxes(boxes)
        roots.real, roots.are_all_claimed = list(roots.regular), method in _BY_BOXES
        roots.multiplicities = [1] * len(roots.real)
        found = f"{len(boxes)} regular roots in disjoint boxes, {len(roots.real)} of them real"
        if method in _BY_BOXES:
            require(entry(saved, "bound", int) == len(boxes), "its bound is not met")
        if method == "bezout":
            self._require_bezout(saved, len(boxes))
            roots.doubt, roots.complex_count = None, len(boxes)
            return f"{found}; the Bezout bound allows no more"
        if method == "assumption":
            entry(saved, "assumes", str)
            require(self.assumed is not None, "no published count holds for this task")
            require(self.assumed == len(boxes), f"the published count is {self.assumed}")
            roots.doubt, roots.assumed = None, True
            return f"{found}; the published count allows no more"
        known = Count(len(roots.real), len(boxes))
        # An eliminant gives exact coordinates, but a long one is slow.
        boxes_suffice = unrecorded(saved).get("bound") == len(boxes) > _SHORT_ELIMINANT
        if method == "eliminant" and not boxes_suffice:
            self._eliminated(saved)
            found = f"the eliminant gives {len(roots.real)} exact real roots"
        roots.are_all_claimed |= method in ("eliminant", "inconsistent")
        roots.doubt = UndecidedError("the certificate gives no count")
        return found + self._counted(known) if method else found

    def _counted(self, known: Count) -> str:
        """By an elimination of the checker's own."""
        # Zero tests of irrational coefficients cost far more than their share of the steps.
        is_rational = all(c.rational is not None for f in self.equations for c in f.terms.values())
        units = self.audit.budget if is_rational else max(1, self.audit.budget // _IRRATIONAL_SHARE)

        def counted() -> Count:
            with allowance(units):
                return count_roots(self.equations, self.size, known)

        roots, count = self.roots, self.audit.attempt(counted)
        if isinstance(count, Exception):
            roots.doubt = UndecidedError(f"the checker's elimination gave no count: {count}")
            return ""
        roots.complex_count = count.complex
        if count.real == len(roots.real):
            roots.doubt = None
            return "; a Groebner basis found anew allows no more"
        require(not roots.are_all_claimed, f"the system has {count.real} real roots")
        roots.doubt = UndecidedError(f"the certificate proves only {len(roots.real)} real roots")
        return ""

    def _prove_boxes(self, boxes: Sequence[Json]) -> None:
        if not boxes:
            return
        require(len(self.equations) == self.size, "only a square system has boxes")
        system = SquareSystem(self.equations)
        regions = [_region(box, self.size) for box in boxes]
        order = sorted(range(len(regions)), key=lambda n: regions[n].real[0])
        for place, n in enumerate(order):
            for other in order[place + 1 :]:
                if regions[other].real[0][0] > regions[n].real[0][1]:
                    break
                require(not regions[n].meets(regions[other]), f"boxes {n + 1} and {other + 1} meet")
        proved: set[Region] = set()
        for n, region in enumerate(regions, 1):
            # The coefficients are real, so the mirror image of a root is a root.
            if region.mirrored not in proved:
                root = self.audit.attempt(system.root_in, region)
                if isinstance(root, Exception):
                    raise UndecidedError(f"box {n}: {root}")
                if root is None:
                    raise DisprovedError(f"box {n} holds no root")
                proved.add(region)
                self.roots.regular += [root.point] if root.is_real else []

    def _require_bezout(self, saved: Json, count: int) -> None:
        groups = entry(saved, "groups", list)
        require(all(is_list(group) and len(group) for group in groups), "a group is no list")
        members = [index for group in groups for index in group]
        is_partition = all(type(n) is int for n in members) and sorted(members) == [
            *range(self.size)
        ]
        require(is_partition, "its groups must hold each unknown once")
        bound = bezout_bound(self.equations, groups)
        require(0 < count == bound, f"the Bezout bound is {bound}, and it has {count} boxes")
        degrees = [[f.degree(group) for group in groups] for f in self.equations]
        said = [list(row) if is_list(row) else row for row in entry(saved, "degrees", list)]
        require(len(said) == len(degrees) and all(map(degrees.__contains__, said)), "wrong degrees")

    def _eliminated(self, saved: Json) -> None:
        """The points at the eliminant's real roots. A conjugate system's are left out: they are no
        roots, or they are ours again, perhaps with another multiplicity."""
        numerators = [_polynomial(p) for p in entry(saved, "numerators", list)]
        denominator = _polynomial(entry(saved, "denominator", list))
        require(len(numerators) >= self.size, "it needs a numerator for each unknown")
        points: list[Coordinates] = []
        multiplicities: list[int] = []
        for factor in entry(saved, "factors", list):
            polynomial = _polynomial(entry(factor, "polynomial", list))
            require(polynomial.degree > 0, "a factor is constant")
            for t, _ in real_roots(polynomial):
                require(denominator(t), "its denominator is zero at a root")
                scale = denominator(t).inverse()
                if "generator" in saved and _is_conjugate(numerators[-1](t) * scale, saved):
                    continue
                point = tuple(p(t) * scale for p in numerators[: self.size])
                point = tuple(x if x.plain_sign() or x else ZERO for x in point)
                if any_nonzero([f(point) for f in self.equations]):
                    require("generator" in saved, "a root of its eliminant is no solution")
                    continue
                if not all(differ(point, other) for other in points):
                    require("generator" in saved, "its eliminant gives a solution twice")
                    continue
                points.append(point)
                multiplicities.append(entry(factor, "multiplicity", int))
        self.roots.real, self.roots.multiplicities = points, multiplicities


def _is_conjugate(generator: Number, saved: Json) -> bool:
    """Whether a value of the last unknown is plainly outside the generator's interval."""
    ends = entry(entry(unrecorded(saved), "generator", dict), "interval", list)
    low, high = (exact(_fraction(end)) for end in sized(ends, 2, "an interval has two ends"))
    return (generator - low).plain_sign() < 0 or (generator - high).plain_sign() > 0


def _fraction(text: object) -> Fraction:
    if not isinstance(text, str) or not _FRACTION.fullmatch(text):
        raise DisprovedError(f"{shown(text)} is no fraction")
    # Through Decimal, since int() refuses text of more than 4,300 digits.
    numerator, _, denominator = text.partition("/")
    return Fraction(int(Decimal(numerator)), int(Decimal(denominator or 1)))


def _polynomial(falling: object) -> Polynomial:
    if not is_list(falling):
        raise DisprovedError("a polynomial must be a list")
    return Polynomial([exact(_fraction(c)) for c in falling][::-1]).trimmed()


def _region(box: Json, size: int) -> Region:
    def spans(key: str) -> tuple[Bounds, ...]:
        listed = sized(entry(box, key, list), size, f"it needs {size} intervals")
        pairs = (sized(pair, 2, "an interval has two ends") for pair in listed)
        found = tuple((_fraction(low), _fraction(high)) for low, high in pairs)
        require(all(low < high for low, high in found), "an interval is empty")
        return found

    with naming("a box"):
        real = spans("real")
        return Region(real, spans("imag")) if "imag" in box else Region.of_reals(real)


def judge_solutions(
    audit: Audit,
    key: str,
    solutions: Sequence[T],
    roots: Roots,
    read: Callable[[Json], C],
    faults: Callable[[C, T], list[str]],
    sketch: Callable[[T], str],
    screen: Callable[[C], None] = lambda _: None,
) -> dict[int, T]:
    """Judges the list `key`, and `count` or `at_least`. Returns the solutions proved, by index.

    `solutions` are what the kind makes of `roots.real`, less those that it rejects. `read` opens
    an entry, as a rule with `Measures.read`, and `faults` compares that with a solution. `screen`
    may refute an entry of which the certificate holds no proof.
    """
    entries = audit.listed(key)
    claims, failures = read_entries(audit, entries, read)
    outcomes: dict[int, T | Failure] = {**failures}
    matching = Matching(audit, claims, solutions, faults)
    for n, claim in claims.items():
        outcomes[n] = matching.outcome(n, "it is none of the proved roots")
        is_open = roots.doubt and not roots.are_all_claimed and [] not in matching.outcomes[n]
        if isinstance(outcomes[n], DisprovedError) and is_open:
            refuted = audit.attempt(screen, claim)
            outcomes[n] = refuted or UndecidedError("the certificate holds no proof of it")
    is_partial = unrecorded(audit.saved)["status"] == "partial"
    proved = conclude_list(audit, key, outcomes, [] if is_partial else matching.missing, sketch)
    if is_partial:
        audit.judge("at_least", _at_least, audit.saved, len(entries), len(proved))
    else:
        audit.judge("count", _count, audit.saved, len(entries), len(solutions), roots)
    return proved


def _at_least(saved: Json, listed: int, proved: int) -> str:
    require("count" not in saved, "a partial result has no count")
    require(entry(saved, "at_least", int) == listed, f"the list has {listed}")
    if proved < listed:
        raise UndecidedError(f"only {proved} are proved")
    return f"{listed}, each proved"


def _count(saved: Json, listed: int, found: int, roots: Roots) -> str:
    if roots.doubt and roots.are_all_claimed:
        require(entry(saved, "count", int) <= found, f"its certificate gives {found}")
    require_count(saved, listed, found, roots.doubt)
    return f"{found}, and there is no other" + " if the published count holds" * roots.assumed
