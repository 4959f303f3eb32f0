"""`verify` for spherical function generators."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from flint import arb, ctx, fmpq

from algsynth.analysis.drive import UNDECIDED
from algsynth.analysis.transmission import is_poor
from algsynth.data.angles import radians, read_angle
from algsynth.errors import InputError
from algsynth.exact.context import BASE_BITS, precision
from algsynth.exact.estimates import likely_sign, nearby, rough, rough_sqrt
from algsynth.exact.functions import PI, cos_sin
from algsynth.exact.linear import vector
from algsynth.exact.real import ZERO, Real
from algsynth.exact.rounding import dyadic
from algsynth.geometry.angle import NO_TURN, Angle, InputOutputPair
from algsynth.geometry.plane import turned
from algsynth.geometry.space import Vector, dot, scaled
from algsynth.kernels.spherical_function import link_heights
from algsynth.kinds.function.result import FunctionLinkage
from algsynth.kinds.function.solve import solve
from algsynth.kinds.function.spherical.assessment import record
from algsynth.kinds.function.spherical.generator import (
    ARCS,
    DIMENSIONS,
    POLE,
    SphericalGenerator,
    about,
)
from algsynth.kinds.function.spherical.synthesis import ground_of, solve_linear
from algsynth.kinds.function.target import precision_pairs
from algsynth.kinds.function.task import OFFSETS, FunctionTask
from algsynth.kinds.function.verify.claims import LinkageClaim, LinkageReader
from algsynth.kinds.function.verify.conditions import (
    Closure,
    loose_pairs,
    measure_loop,
    over_the_range,
)
from algsynth.model.printed import Printed, read_precision
from algsynth.verification.affine import Affine, direction
from algsynth.verification.fourbars import CLASS_IS_OPEN, NOT_EXACT, near_change_point
from algsynth.verification.judge import Finding, Judge, Parts
from algsynth.verification.precision import angle_rounding
from algsynth.verification.reader import shortened
from algsynth.verification.residuals import Allowance, Measured, Residual, arc_scale
from algsynth.verification.result import LinkageVerdict, Verdict, Violation
from algsynth.verification.search import Cut

Found = Finding[LinkageClaim, SphericalGenerator]


class ArcReader(LinkageReader):
    task: FunctionTask
    columns = replace(LinkageReader.columns, known=(*DIMENSIONS, "defect"), angles=DIMENSIONS)

    def claim(self, entry: object) -> LinkageClaim:
        task = self.task
        fields = self.fields(entry, (*self.columns.known, "name", "type", "grashof"))
        needed = (*ARCS[: 3 + (task.ground_arc is None)], *task.free)
        keys = [key for key in DIMENSIONS if key in needed or fields.table.get(key) is not None]
        angles = [
            fields.read(key, lambda v: read_angle(shortened(v), task.angle_unit)) for key in keys
        ]
        for key, angle in zip(keys, angles, strict=True):
            if abs(angle) > 10**9:
                raise InputError(f"{key}: it is beyond 1e9")
        numbers = [
            replace(n, value=radians(n.value, task.angle_unit) / task.unit)
            if n.value.rational is None
            else n
            for n in read_precision(angles)
        ]
        parts = {key: (number,) for key, number in zip(keys, numbers, strict=True)}
        return self.linkage(fields, "RRRR", parts)


class ArcJudge(Judge[LinkageClaim, SphericalGenerator]):
    reader = ArcReader
    dimensions, error_meaning = DIMENSIONS, "error in the output"
    task: FunctionTask

    def __init__(self, task: FunctionTask, tolerance: fmpq) -> None:
        super().__init__(task, tolerance)
        self.size, self.angles = nearby(1 / task.unit), DIMENSIONS
        self.pairs = precision_pairs(task)

    def solve(self, budget: int) -> None:
        self.solved = solve(self.task, budget=budget)
        self.families = [(family.type, family.dimension) for family in self.solved.families]
        self.undecided, self.is_partial = self.solved.reason, self.solved.status == "partial"
        self.listed = self.solved.linkages
        generators = (linkage.generator for linkage in self.solved.linkages)
        self.solutions = [exact for exact in generators if isinstance(exact, SphericalGenerator)]

    def as_claimed(self, claim: LinkageClaim, exact: SphericalGenerator) -> Parts:
        """Its dimensions, with each moving axis taken at the end that is nearer the claim's."""
        true, unit = exact.dimensions(self.solved.exact_pairs[0], self.task.free), self.task.unit
        said = {key: rough(number.value * unit) for key, number in claim.dimensions.items()}

        def turns(key: str, value: Real) -> float:
            return (said.get(key, 0) - rough(value)) / math.tau

        for side, key in zip(("input", "output"), OFFSETS, strict=True):
            arc, offset, coupler = true[side], true[key], true["coupler"]
            ways = (
                (arc, offset, coupler),
                (-arc, offset + PI, coupler),
                (PI - arc, offset + PI, PI - coupler),
                (arc - PI, offset, PI - coupler),
            )
            true[side], true[key], true["coupler"] = min(
                ways,
                key=lambda way: sum(
                    abs(math.remainder(turns(k, x), 1))
                    for k, x in zip((side, key), way, strict=False)
                ),
            )
        return {
            key: [(true[key] + 2 * PI * round(turns(key, true[key]))) / unit]
            for key in claim.dimensions
        }

    def digits(self, claim: LinkageClaim, true: Parts) -> None:
        """They are not counted for arcs."""

    def _loose(self, number: Printed | None) -> tuple[Affine, Affine]:
        if number is None:
            return direction(*cos_sin(ZERO), arb(0))
        return direction(
            *cos_sin(number.value * self.task.unit),
            angle_rounding("angle", number, self.task.angle_unit),
        )

    def misses(self, claim: LinkageClaim, allowance: Allowance) -> Measured:
        with precision(2 * BASE_BITS):
            closures = (closure for closure, _ in self._closures(claim))
            frame = self._frame(claim)
            error, faults = measure_loop(frame, closures, self.task, self.pairs, allowance)
        flat = [
            key
            for key in ARCS
            if key in claim.dimensions
            and not cos_sin(claim.dimensions[key].value * self.task.unit)[1]
        ]
        faults = [Violation("mechanism", f"its {key} has no arc") for key in flat] + faults
        return Measured(error, faults)

    def _frame(self, claim: LinkageClaim) -> Iterator[Residual]:
        """What the task fixes: each offset that is not free, and perhaps the ground."""
        task, said = self.task, claim.dimensions
        unit = task.unit.ball(ctx.prec)
        fixed = {key: ZERO for key in OFFSETS if key not in task.free}
        if task.ground_arc is not None:
            fixed["ground"] = radians(task.ground_arc, task.angle_unit) / task.unit
        for key in (key for key in fixed if key in said):
            gap = said[key].value - fixed[key]
            if key in OFFSETS:  # a half turn only takes the axis's other end
                gap -= PI / task.unit * round(rough(gap * task.unit / PI))
            message = f"its {key} is {{miss}} from the task's"
            miss = Affine.around(gap, said[key].rounding)
            yield Residual(key, None, message, miss, arb(1), 1 / unit)

    def _closures(self, claim: LinkageClaim) -> Iterator[tuple[Closure, arb | None]]:
        """Each with the least turn of the output, in radians, that closes the loop."""
        loose = {key: self._loose(claim.dimensions.get(key)) for key in DIMENSIONS}
        if given := ground_of(self.task):
            loose["ground"] = direction(*given, arb(0))
        unit, wanted, zero = self.task.unit.ball(ctx.prec), loose["coupler"][0], Affine(arb(0))

        def axis(side: str, angle: Vector) -> Vector:
            cos, sin = loose[side]
            return *(sin * x for x in turned(loose[f"{side}_offset"], *angle)), cos

        def cosine(driven: Vector, following: Vector) -> Affine:
            x, y, z = axis("output", following)
            z, x = turned((z, x), *loose["ground"])
            between: Affine = dot(axis("input", driven), (x, y, z))
            return between

        for driven, (cos, sin) in loose_pairs(self.pairs, self.task.angle_unit):
            # With the output turned on by t, the cosine is mean + along cos t + across sin t.
            here, mean = cosine(driven, (cos, sin)), cosine(driven, (zero, zero)).centre
            along, across = here.centre - mean, cosine(driven, (-sin, cos)).centre - mean
            swing, needed = rough_sqrt(along * along + across * across), wanted.centre - mean
            if abs(needed) > swing:
                turn = None
            elif swing > 0:
                peak = arb.atan2(across.mid(), along.mid())
                apart = (needed / swing).mid().max(arb(-1)).min(arb(1)).mid().acos()
                turn = peak - apart if peak > 0 else peak + apart
            else:  # the output can be anything here
                turn = arb(0)
            error = None if turn is None else abs(turn) / unit
            per_gap = arc_scale(here.centre, wanted.centre) * unit
            yield Closure(here - wanted, error, per_gap, swing / 2), turn

    def cuts(self, claim: LinkageClaim) -> Iterator[Cut[SphericalGenerator]]:
        if not self.families or self.misses(claim, Allowance()).violations:
            return
        given, said = ground_of(self.task), claim.dimensions

        def points(keys: Sequence[str], moves: Sequence[fmpq]) -> list[SphericalGenerator]:
            moved = {
                k: cos_sin((said[k].value + Real(m * said[k].unit)) * self.task.unit)
                for k, m in zip(keys, moves, strict=True)
            }
            ground, rows = given or moved["ground"], []
            heights = [
                link_heights(k)
                for k in map(vector, ([int(i == j) for j in range(5)] for i in range(5)))
            ]
            for end, side in enumerate(("input", "output")):
                if side in moved:
                    cos, sin = moved[side]
                    offset = said.get(f"{side}_offset")
                    if offset and math.cos(rough(offset.value * self.task.unit)) < 0:
                        sin = -sin  # a half turn puts the axis on the other side of the pole
                    rows.append(vector([-cos * ground[1], *(sin * h[end] for h in heights[1:])]))
            if not ground[1] > 0:
                return []
            return solve_linear(self.solved.exact_pairs, ground, rows).isolated

        first = () if given else ("ground",)
        for sides in ((), ("input",), ("output",), ("input", "output")):
            if len(keys := (*first, *sides)) == self.families[0][1]:
                yield Cut(len(keys), partial(points, keys))

    def listing(self, member: SphericalGenerator) -> FunctionLinkage:
        return record(member, self.solved.exact_pairs, self.task)

    def verdict(self, finding: Found) -> Verdict:
        plain, claim = super().verdict(finding), finding.claim
        if finding.exact is None:
            return LinkageVerdict.of(self._as_typed(plain, finding), UNDECIDED)
        true = self.listing(finding.exact)
        verdict = replace(
            LinkageVerdict.of(plain, true.defect),
            grashof=true.grashof,
            error=true.error if self.task.target else plain.error,
            transmission_angle=true.transmission_angle,
            poor=is_poor(true.transmission_angle, self.task.angle_unit),
        )
        if not (faults := claim.misstatements(true)):
            return verdict
        turn = math.tau / float(self.task.unit)
        if not finding.fits and near_change_point(self._arcs, claim, turn=turn):
            return replace(verdict, notes=[CLASS_IS_OPEN])
        return verdict.wrong(faults)

    def _arcs(self, claim: LinkageClaim) -> list[float]:
        if self.task.ground_arc is None or "ground" in claim.parts:
            return claim.lengths()
        ground = radians(self.task.ground_arc, self.task.angle_unit) / self.task.unit
        return [*claim.lengths(), rough(ground)]

    def _as_typed(self, verdict: Verdict, finding: Found) -> Verdict:
        """That of a claim that is not exact. For a function, with its error over the range."""
        if verdict.constraint == "mechanism":
            return verdict
        if finding.claim.has_statements and finding.verdict == "approximate":
            verdict = replace(verdict, notes=[*verdict.notes, NOT_EXACT])
        if not self.task.target or not (built := self._built(finding.claim)):
            return verdict
        verdict = replace(verdict, error=built.error)
        if self.leans_on_tolerance(finding) and (faults := over_the_range(built, self.tolerance)):
            return replace(verdict.wrong(faults), match=None)
        return verdict

    def _built(self, claim: LinkageClaim) -> FunctionLinkage | None:
        """The record of the linkage as typed, assembled at the first pair at which it can be."""
        task = self.task
        at = {key: cos_sin(x.value * task.unit) for key, x in claim.dimensions.items()}

        def axis(side: str) -> tuple[Real, ...]:
            """At the end that needs no half turn."""
            end = about(2, *at.get(f"{side}_offset", NO_TURN.terms), about(1, *at[side], POLE))
            return scaled(end, likely_sign(end[0]) or 1)

        typed = SphericalGenerator(axis("input"), axis("output"), ground_of(task) or at["ground"])
        with precision(2 * BASE_BITS):
            turns = [turn for _, turn in self._closures(claim)]
        for pair, turn in zip(self.pairs, turns, strict=True):
            if turn is not None:
                output = Angle.of(pair.output.value + Real(dyadic(turn.mid())))
                return record(typed, [InputOutputPair(pair.input, output)], task)
        return None
