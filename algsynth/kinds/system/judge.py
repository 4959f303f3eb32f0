"""`verify` for systems."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, islice, zip_longest
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq

from algsynth.algebra.multivariate import Poly
from algsynth.algebra.regular import prove_root
from algsynth.algebra.system import System
from algsynth.aliases import Json
from algsynth.exact.context import precision
from algsynth.exact.estimates import nearby
from algsynth.exact.functions import PI, cos_sin
from algsynth.exact.real import ZERO, Real
from algsynth.exact.rounding import Rounded, dyadic, json_number, rounded
from algsynth.kinds.system.claims import RootReader
from algsynth.kinds.system.formulation import evaluated
from algsynth.kinds.system.solve import solve
from algsynth.kinds.system.task import SystemTask
from algsynth.model.printed import Printed, values
from algsynth.verification.affine import Affine
from algsynth.verification.claims import Claim, Numbers
from algsynth.verification.judge import Finding, Judge, Parts
from algsynth.verification.precision import FLOOR, agreement, nearest_turn
from algsynth.verification.residuals import Allowance, Measured, Residual, measured
from algsynth.verification.result import Verdict, Violation

_BITS = 512
_NOISE = fmpq(1, 10**13)
"""A float solver prints about this part of its largest value in place of a zero."""
_MOST_SLICES = 40
_MOST_DIGITS = 30


class ExactRoot(NamedTuple):
    """`imag` is empty if it is real. A root that is not listed is known to over a hundred bits."""

    real: tuple[Real, ...]
    imag: tuple[Real, ...] = ()


@dataclass(frozen=True)
class ListedRoot:
    values: Mapping[str, Rounded]

    def to_dict(self) -> Json:
        return {name: json_number(value, None) for name, value in self.values.items()}


class RootJudge(Judge[Claim, ExactRoot]):
    reader = RootReader
    error_meaning = "difference between the two sides of an equation"
    task: SystemTask

    def __init__(self, task: SystemTask, tolerance: fmpq) -> None:
        super().__init__(task, tolerance)
        self.formulation, self.dimension = task.formulation, 0
        self.half_turn = Real(180) if task.angle_unit == "deg" else PI
        self.angles = task.angles

    def solve(self, budget: int) -> None:
        found = solve(self.task, budget=budget)
        self.adopt(found)
        self.solutions = list(map(ExactRoot, found.exact))
        self.listed = list(map(ListedRoot, found.solutions))
        self.dimension = found.dimension or 0
        self.families = [("real", self.dimension)] if found.infinite else []
        sizes = (self._largest(self._parts(root)) for root in self.solutions)
        self.size = min(fmpq(1), max(sizes, default=fmpq(0)) or fmpq(1))

    def _parts(self, root: ExactRoot) -> dict[str, tuple[Real, Real]]:
        parts = zip_longest(root.real, root.imag, fillvalue=ZERO)
        return dict(zip(self.task.unknowns, parts, strict=True))

    def _largest(self, parts: Parts) -> fmpq:
        lengths = (x for name, part in parts.items() if name not in self.angles for x in part)
        return max((abs(nearby(x)) for x in lengths), default=fmpq(0))

    def scale(self, claim: Claim, key: str) -> fmpq:
        if key in self.angles:
            return nearby(self.half_turn)
        return max(self.size, self._largest({n: values(p) for n, p in claim.parts.items()}))

    def prepared(self, claim: Claim) -> Claim:
        def held(name: str, part: Numbers) -> Numbers:
            own = (FLOOR * abs(nearby(x)) for x in values(part))
            floor = max(_NOISE * self.scale(claim, name), *own)
            return tuple(number.at_least(floor) for number in part)

        return claim.mapped(held)

    def as_claimed(self, claim: Claim, exact: ExactRoot) -> Parts | None:
        if exact.imag and not _imaginary(claim):
            return None
        found = {}
        for name, (real, imag) in self._parts(exact).items():
            said = claim.parts[name]
            if name in self.angles:
                real = nearest_turn(real, said[0].value, 2 * self.half_turn)
            found[name] = (real, imag)[: len(said)]
        return found

    @cached_property
    def _gradients(self) -> list[list[Poly]]:
        count = len(self.formulation.names)
        return [[f.derivative(i) for i in range(count)] for f in self.formulation.equations]

    def _lifted(self, claim: Claim, *, blurred: bool = False) -> list[acb]:
        """The variables at the claim; if `blurred`, wherever it may have been rounded from."""

        def ball(number: Printed) -> arb:
            return number.value.ball(ctx.prec) + arb(0, arb(number.rounding * int(blurred)).upper())

        def turn(angle: acb) -> tuple[acb, acb]:
            sin, cos = (angle * (PI / self.half_turn).ball(ctx.prec)).sin_cos()
            return cos, sin

        point = [acb(*map(ball, parts)) for parts in claim.parts.values()]
        return self.formulation.lifted(point, turn, _ball)

    def misses(self, claim: Claim, allowance: Allowance) -> Measured:
        with precision(_BITS):
            point, box = self._lifted(claim), self._lifted(claim, blurred=True)
            if not all(z.is_finite() for z in point):
                return Measured(None, [Violation("divisor", "a divisor is zero there")])
            sizes = [arb(self.scale(claim, name)) for name in claim.parts]
            reach = self.formulation.lifted(sizes, lambda _: (arb(1),) * 2, _ball)
            reach = [
                abs(z).max(abs(r) if r.is_finite() else 0)
                for z, r in zip(point, reach, strict=True)
            ]
            residuals = []
            for index, equation in enumerate(self.formulation.equations):
                slopes = (evaluated(slope, box, _ball) for slope in self._gradients[index])
                spans = (
                    abs(s) * (z - c).abs_upper() for s, z, c in zip(slopes, box, point, strict=True)
                )
                miss = Affine(abs(evaluated(equation, point, _ball)), rest=sum(spans, arb(0)))
                gauge = equation.degree * evaluated(equation, reach, lambda c: abs(_ball(c)))
                message = f"the sides of equation {index + 1} differ by {{miss}}"
                residuals.append(Residual("equation", index, message, miss, arb(1), gauge))
            return measured(residuals, allowance)

    def member(self, claim: Claim) -> ExactRoot | None:
        """A root that is not listed: one that is not real, or a point of an infinite set."""
        real, imag = [part[0].value for part in claim.parts.values()], _imaginary(claim)
        if not (imag or self.undecided) or self.measure(claim).violations:
            return None
        if self.undecided and not any(values(imag)) and self._is_exact(real):
            return ExactRoot(tuple(real))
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

    def _is_exact(self, real: Sequence[Real]) -> bool:
        def turn(angle: Real) -> tuple[Real, Real]:
            return cos_sin(angle * (PI / 180) if self.task.angle_unit == "deg" else angle)

        point = self.formulation.lifted(real, turn, lambda c: c)
        return not any(equation(point) for equation in self.formulation.equations)

    def _root(self, box: Sequence[arb | acb | fmpq], *, is_real: bool) -> ExactRoot:
        with precision(_BITS):
            numbers = []
            for name, place in self.formulation.places.items():
                z = acb(box[place])
                if name in self.angles:
                    turn = (z + acb(box[place + 1]) * acb(0, 1)).mid()
                    z = turn.log() * acb(0, -1) * (self.half_turn / PI).ball(_BITS)
                numbers.append(z.mid())
            real = tuple(Real(dyadic(z.real)) for z in numbers)
            return ExactRoot(real, () if is_real else tuple(Real(dyadic(z.imag)) for z in numbers))

    def digits(self, claim: Claim, true: Parts) -> int | None:
        most = min(max(part[0].digits for part in claim.parts.values()), _MOST_DIGITS)
        exact = [x for part in true.values() for x in part]
        return agreement(values(claim.numbers), exact, self.size, most) if most else None

    def listing(self, member: ExactRoot) -> ListedRoot | None:
        if member.imag:
            return None
        return ListedRoot(dict(zip(self.task.unknowns, map(rounded, member.real), strict=True)))

    def notes(self, finding: Finding[Claim, ExactRoot]) -> Iterator[str]:
        if _is_complex(finding) and finding.verdict == "approximate":
            yield "it meets the equations to its digits, but no simple root is proved there"

    def verdict(self, finding: Finding[Claim, ExactRoot]) -> Verdict:
        return replace(super().verdict(finding), type="complex" if _is_complex(finding) else "real")


def _imaginary(claim: Claim) -> list[Printed]:
    """Empty for a claim that was given as real."""
    return [number for part in claim.parts.values() for number in part[1:]]


def _is_complex(finding: Finding[Claim, ExactRoot]) -> bool:
    if finding.exact is not None:
        return bool(finding.exact.imag)
    beyond_digits = (abs(nearby(x.value)) > x.unit for x in _imaginary(finding.claim))
    return finding.nearest is None and any(beyond_digits)


def _ball(x: Real) -> arb:
    return x.ball(ctx.prec)
