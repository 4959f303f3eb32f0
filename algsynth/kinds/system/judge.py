"""`verify` for systems."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, islice
from typing import Any, ClassVar, NamedTuple

from flint import acb, arb, ctx, fmpq

from algsynth.algebra.regular import prove_root
from algsynth.algebra.system import System
from algsynth.exact.context import precision
from algsynth.exact.estimates import finite, nearby, rough
from algsynth.exact.functions import PI, cos_sin
from algsynth.exact.real import ZERO, Real
from algsynth.exact.rounding import dyadic, json_number, rounded
from algsynth.kinds.system.claims import RootClaim, RootReader
from algsynth.kinds.system.formulation import evaluated
from algsynth.kinds.system.solve import solve
from algsynth.kinds.system.task import SystemTask
from algsynth.model.printed import Printed, values
from algsynth.verification.affine import Affine
from algsynth.verification.judge import Description, Finding, Judge, Measured
from algsynth.verification.precision import CEILING, FLOOR, Gap, agreement
from algsynth.verification.residuals import Allowance, Residual, largest, violations
from algsynth.verification.result import Verification, Violation

_BITS = 512
_NOISE = fmpq(1, 10**13)
"""A float solver prints about this part of its largest value in place of a zero."""
_MOST_SLICES = 40


class Root(NamedTuple):
    """`imag` is empty if it is real. A root that is not listed is known to over a hundred bits."""

    real: tuple[Real, ...]
    imag: tuple[Real, ...] = ()


@dataclass(frozen=True)
class Listed:
    values: dict[str, Any]

    def to_dict(self) -> dict[str, Any]:
        return {name: json_number(value, None) for name, value in self.values.items()}


@dataclass(frozen=True, kw_only=True, repr=False)
class SystemVerification(Verification):
    error_meaning: ClassVar[str] = "difference between the two sides of an equation"


class RootJudge(Judge[RootClaim, Root]):
    reader, result = RootReader, SystemVerification
    task: SystemTask

    def __init__(self, task: SystemTask, tolerance: fmpq) -> None:
        super().__init__(task, tolerance)
        self.formulation, self.dimension = task.formulation, 0
        self.half_turn = Real(180) if task.angle_unit == "deg" else PI
        self.is_angle = [name in task.angles for name in task.unknowns]
        self.least_size = fmpq(1)

    def solve(self, budget: int) -> None:
        found = solve(self.task, budget=budget)
        self.adopt(found)
        self.solutions, self.listed = (
            list(map(Root, found.exact)),
            list(map(Listed, found.solutions)),
        )
        self.dimension = found.dimension or 0
        self.families = [("real", self.dimension)] if found.infinite else []
        sizes = [self._largest(root.real) for root in self.solutions]
        self.least_size = min(fmpq(1), max(sizes, default=fmpq(0)) or fmpq(1))

    def _largest(self, numbers: Sequence[Real]) -> fmpq:
        pairs = zip(numbers, self.is_angle, strict=False)
        return max((abs(nearby(x)) for x, is_angle in pairs if not is_angle), default=fmpq(0))

    def _sizes(self, claim: RootClaim) -> list[fmpq]:
        """What each unknown's errors are measured against."""
        size = max(self.least_size, *(self._largest(values(p)) for p in (claim.real, claim.imag)))
        return [nearby(self.half_turn) if is_angle else size for is_angle in self.is_angle]

    def prepared(self, claim: RootClaim) -> RootClaim:
        floors = [
            max(_NOISE * size, *(FLOOR * abs(nearby(part.value)) for part in parts))
            for parts, size in zip(claim.printed().values(), self._sizes(claim), strict=True)
        ]
        real, imag = (tuple(map(Printed.at_least, p, floors)) for p in (claim.real, claim.imag))
        return replace(claim, real=real, imag=imag)

    def sharpened(self, claim: RootClaim) -> RootClaim:
        limits = [CEILING * size for size in self._sizes(claim)]
        real, imag = (tuple(map(Printed.at_most, p, limits)) for p in (claim.real, claim.imag))
        return replace(claim, real=real, imag=imag)

    def _nearest_turns(self, claim: RootClaim, exact: Root) -> list[Real]:
        """The root's real parts, with each angle in the claim's own turn."""
        turn = 2 * self.half_turn
        return [
            x + turn * Real((nearby((typed - x) / turn) + fmpq(1, 2)).floor()) if is_angle else x
            for typed, x, is_angle in zip(
                values(claim.real), exact.real, self.is_angle, strict=True
            )
        ]

    def gaps(self, claim: RootClaim, exact: Root) -> Iterator[Gap] | None:
        if exact.imag and not claim.imag:
            return None
        numbers = [*self._nearest_turns(claim, exact), *(exact.imag or [ZERO] * len(claim.imag))]
        pairs = zip((*claim.real, *claim.imag), numbers, strict=True)
        return (Gap(typed.value - x, Real(typed.unit)) for typed, x in pairs)

    def separation(self, claim: RootClaim, exact: Root) -> tuple[float, ...]:
        pairs = zip(self.gaps(claim, exact) or (), self._sizes(claim) * 2, strict=False)
        return (max(abs(rough(gap.difference / Real(size))) for gap, size in pairs),)

    def _lifted(self, claim: RootClaim, *, blurred: bool = False) -> list[acb]:
        """The variables at the claim; if `blurred`, wherever it may have been rounded from."""

        def ball(number: Printed) -> arb:
            return number.value.ball(ctx.prec) + arb(0, arb(number.rounding * int(blurred)).upper())

        def turn(angle: acb) -> tuple[acb, acb]:
            sin, cos = (angle * (PI / self.half_turn).ball(ctx.prec)).sin_cos()
            return cos, sin

        point = [acb(*map(ball, parts)) for parts in claim.printed().values()]
        return self.formulation.lifted(point, turn, _ball)

    def misses(self, claim: RootClaim, allowance: Allowance) -> Measured:
        with precision(_BITS):
            point, box = self._lifted(claim), self._lifted(claim, blurred=True)
            if not all(z.is_finite() for z in point):
                return Measured(None, [Violation("divisor", "a divisor is zero there")])
            sizes = iter(self._sizes(claim))
            reach = self.formulation.lifted([arb(s) for s in sizes], lambda _: (arb(1),) * 2, _ball)
            reach = [
                abs(z).max(abs(r) if r.is_finite() else 0)
                for z, r in zip(point, reach, strict=True)
            ]
            residuals = []
            for index, equation in enumerate(self.formulation.equations):
                slopes = (evaluated(equation.derivative(i), box, _ball) for i in range(len(box)))
                spans = (
                    abs(s) * (z - c).abs_upper() for s, z, c in zip(slopes, box, point, strict=True)
                )
                miss = Affine(abs(evaluated(equation, point, _ball)), rest=sum(spans, arb(0)))
                gauge = equation.degree * evaluated(equation, reach, lambda c: abs(_ball(c)))
                message = f"the sides of equation {index + 1} differ by {{miss}}"
                residuals.append(Residual("equation", index, message, miss, arb(1), gauge))
            error = finite(largest(residual.value.centre for residual in residuals))
            return Measured(error, violations(residuals, allowance))

    def member(self, claim: RootClaim) -> Root | None:
        """A root that is not listed: one that is not real, or a point of an infinite set."""
        if not (claim.imag or self.undecided) or self.measure(claim).violations:
            return None
        if self.undecided and not any(values(claim.imag)) and self._is_exact(claim):
            return Root(values(claim.real))
        system = self.formulation.system
        with precision(_BITS):
            point = [z.mid() for z in self._lifted(claim)]
        counts = range(self.dimension + 1)
        choices = (c for count in counts for c in combinations(range(system.size), count))
        for fixed in islice(choices, _MOST_SLICES):
            pinned = {index: dyadic(point[index].real) for index in fixed}
            rest = [z for index, z in enumerate(point) if index not in pinned]
            smaller = System([f.substitute(pinned) for f in system.equations], len(rest) or 1)
            if rest and smaller.is_square and (proved := prove_root(smaller, rest)):
                free = iter(proved.box(_BITS))
                box = [pinned[i] if i in pinned else next(free) for i in range(system.size)]
                root = self._root(box, is_real=proved.is_real)
                if self.covers(claim, root):
                    return root
        return None

    def _is_exact(self, claim: RootClaim) -> bool:
        def turn(angle: Real) -> tuple[Real, Real]:
            return cos_sin(angle * (PI / 180) if self.task.angle_unit == "deg" else angle)

        point = self.formulation.lifted(values(claim.real), turn, lambda c: c)
        return not any(equation(point) for equation in self.formulation.equations)

    def _root(self, box: Sequence[Any], *, is_real: bool) -> Root:
        with precision(_BITS):
            numbers = []
            for place, is_angle in zip(
                self.formulation.places.values(), self.is_angle, strict=True
            ):
                z = acb(box[place])
                if is_angle:
                    turn = (z + acb(box[place + 1]) * acb(0, 1)).mid()
                    z = turn.log() * acb(0, -1) * (self.half_turn / PI).ball(_BITS)
                numbers.append(z.mid())
            real = tuple(Real(dyadic(z.real)) for z in numbers)
            return Root(real, () if is_real else tuple(Real(dyadic(z.imag)) for z in numbers))

    def described(self, finding: Finding[RootClaim, Root]) -> Description:
        claim, exact, index = finding.claim, finding.exact, self.compared_with(finding)
        if exact is None:
            is_complex = index is None and any(abs(nearby(x.value)) > x.unit for x in claim.imag)
        else:
            is_complex = bool(exact.imag)
        known = exact or (None if index is None else self.solutions[index])
        digits, notes, member = None, [], None
        if known is not None:
            most = max(number.digits for number in claim.real) or None
            true = [*self._nearest_turns(claim, known), *(known.imag or [ZERO] * len(claim.imag))]
            typed = values((*claim.real, *claim.imag))
            digits = most and agreement(typed, true, self.least_size, min(most, 30))
        if is_complex and finding.verdict == "approximate":
            notes.append("it meets the equations to its digits, but no simple root is proved there")
        if exact is not None and finding.match is None and not is_complex:
            member = Listed(dict(zip(self.task.unknowns, map(rounded, exact.real), strict=True)))
        return Description("complex" if is_complex else "real", claim.name, member, digits, notes)


def _ball(x: Real) -> arb:
    return x.ball(ctx.prec)
