"""`verify` for spherical function generators."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from flint import arb, ctx, fmpq

from algsynth.data.angles import radians, read_angle
from algsynth.errors import InputError
from algsynth.exact.context import BASE_BITS, precision
from algsynth.exact.estimates import finite, nearby, rough
from algsynth.exact.functions import PI, cos_sin
from algsynth.exact.linear import vector
from algsynth.exact.real import ZERO, Real
from algsynth.geometry.angle import InputOutputPair
from algsynth.geometry.spatial import Vector, dot
from algsynth.kernels.spherical_function import link_heights
from algsynth.kinds.function.spherical import result as results
from algsynth.kinds.function.spherical.generator import SphericalGenerator
from algsynth.kinds.function.spherical.synthesis import ground_of, solve_linear
from algsynth.kinds.function.spherical.task import SphericalFunctionTask
from algsynth.kinds.function.task import OFFSETS
from algsynth.kinds.function.verify.claims import LinkageClaim, LinkageReader
from algsynth.model.printed import Printed, read_precision
from algsynth.verification import precision as held
from algsynth.verification.affine import Affine, direction, turn
from algsynth.verification.fourbars import false_class, false_defect, read_class, read_defect
from algsynth.verification.judge import Description, Finding, Judge, Measured
from algsynth.verification.reader import read_name, shortened
from algsynth.verification.residuals import Allowance, Residual, largest, violations
from algsynth.verification.result import Verdict, Verification, Violation
from algsynth.verification.search import Cut, find_within

Found = Finding[LinkageClaim, SphericalGenerator]


@dataclass(frozen=True, kw_only=True, repr=False)
class ArcVerification(Verification):
    dimensions = results.DIMENSIONS
    error_meaning = "miss of the coupler's arc"


class ArcReader(LinkageReader):
    task: SphericalFunctionTask
    columns = replace(
        LinkageReader.columns, known=(*results.DIMENSIONS, "defect"), angles=results.DIMENSIONS
    )

    def claim(self, entry: object) -> LinkageClaim:
        task, fields = (
            self.task,
            self.fields(entry, (*self.columns.known, "name", "type", "grashof")),
        )
        needed = (*results.ARCS[: 3 + (task.ground_arc is None)], *task.free)
        keys = [
            key for key in results.DIMENSIONS if key in needed or fields.table.get(key) is not None
        ]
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
        return LinkageClaim(
            dict(zip(keys, numbers, strict=True)),
            read_defect(fields),
            fields.optional("name", read_name),
            read_class(fields),
        )


class ArcJudge(Judge[LinkageClaim, SphericalGenerator]):
    reader, result = ArcReader, ArcVerification
    task: SphericalFunctionTask

    def solve(self, budget: int) -> None:
        self.solved = results.solve(self.task, budget=budget)
        self.adopt(self.solved)
        self.solutions, self.listed = [x.exact for x in self.solved.linkages], self.solved.linkages
        self.families = [(family.type, family.dimension) for family in self.solved.families]

    @property
    def _radian(self) -> fmpq:
        return nearby(1 / self.task.unit)

    def prepared(self, claim: LinkageClaim) -> LinkageClaim:
        return replace(
            claim,
            dimensions={k: held.floored([n], self._radian)[0] for k, n in claim.dimensions.items()},
        )

    def sharpened(self, claim: LinkageClaim) -> LinkageClaim:
        return replace(
            claim,
            dimensions={
                k: n.at_most(held.CEILING * self._radian) for k, n in claim.dimensions.items()
            },
        )

    def _as_claimed(self, claim: LinkageClaim, exact: SphericalGenerator) -> dict[str, Real]:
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
            key: (true[key] + 2 * PI * round(turns(key, true[key]))) / unit
            for key in claim.dimensions
        }

    def gaps(self, claim: LinkageClaim, exact: SphericalGenerator) -> Iterator[held.Gap]:
        return (
            held.gap(claim.dimensions[key], x) for key, x in self._as_claimed(claim, exact).items()
        )

    def separation(self, claim: LinkageClaim, exact: SphericalGenerator) -> tuple[float, ...]:
        return (
            max(abs(rough(gap.difference * self.task.unit)) for gap in self.gaps(claim, exact)),
        )

    def _loose(self, number: Printed | None) -> tuple[Affine, Affine]:
        if number is None:
            return direction(*cos_sin(ZERO), arb(0))
        return direction(
            *cos_sin(number.value * self.task.unit),
            held.angle_rounding("angle", number, self.task.angle_unit),
        )

    def misses(self, claim: LinkageClaim, allowance: Allowance) -> Measured:
        with precision(2 * BASE_BITS):
            found = list(self._residuals(claim))
            sizes = [abs(r.value.centre) / r.scale for r in found if r.scale > 0]
            faults = violations(found, allowance)
        flat = [
            key
            for key in results.ARCS
            if key in claim.dimensions
            and not cos_sin(claim.dimensions[key].value * self.task.unit)[1]
        ]
        faults = [Violation("mechanism", f"its {key} has no arc") for key in flat] + faults
        return Measured(finite(largest(sizes)) if sizes else None, faults)

    def _residuals(self, claim: LinkageClaim) -> Iterator[Residual]:
        task, said = self.task, claim.dimensions
        loose = {key: self._loose(said.get(key)) for key in results.DIMENSIONS}
        unit, given = task.unit.ball(ctx.prec), ground_of(task)
        if given:
            loose["ground"] = direction(*given, arb(0))
        fixed = {key: ZERO for key in OFFSETS if key not in task.free}
        if task.ground_arc is not None:
            fixed["ground"] = radians(task.ground_arc, task.angle_unit) / task.unit
        for key in fixed.keys() & said.keys():
            gap = said[key].value - fixed[key]
            if key in OFFSETS:  # a half turn only takes the axis's other end
                gap -= PI / task.unit * round(rough(gap * task.unit / PI))
            yield Residual(
                key,
                None,
                f"its {key} is {{miss}} from the task's",
                Affine.around(gap, said[key].rounding),
                arb(1),
                1 / unit,
            )

        def axis(side: str, angle: tuple[Affine, Affine]) -> Vector:
            cos, sin = loose[side]
            return *(sin * x for x in turn(angle, loose[f"{side}_offset"])), cos

        for index, (driven, following) in enumerate(map(self._angles, self.solved.exact_pairs)):
            x, y, z = axis("output", following)
            z, x = turn(loose["ground"], (z, x))
            cosine = dot(axis("input", driven), (x, y, z))
            arcs = [
                value.centre.mid().max(arb(-1)).min(arb(1)).mid().acos()
                for value in (cosine, loose["coupler"][0])
            ]
            scale = ((arcs[0] + arcs[1]) / 2).sin() * ((arcs[0] - arcs[1]) / 2).sinc() * unit
            message = f"at pair {index + 1} its coupler is {{miss}} {task.angle_unit} out"
            yield Residual("pair", index, message, cosine - loose["coupler"][0], scale, 1 / unit)

    def _angles(self, pair: InputOutputPair) -> list[tuple[Affine, Affine]]:
        typed = {key: value for key, value in pair.typed.items() if value is not None}
        printed = dict(zip(typed, held.task_precision(typed.values()), strict=True))
        plays = (
            sum(
                (
                    held.angle_rounding(k, printed[k], self.task.angle_unit)
                    for k in keys
                    if k in printed
                ),
                arb(0),
            )
            for keys in (("input", "u"), ("output", "v"))
        )
        return [
            direction(pair.terms[n], pair.terms[n + 1], play)
            for n, play in zip((0, 2), plays, strict=True)
        ]

    def member(self, claim: LinkageClaim) -> SphericalGenerator | None:
        if not self.families or self.misses(claim, Allowance()).violations:
            return None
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
                    rows.append(vector([-cos * ground[1], *(sin * h[end] for h in heights[1:])]))
            return (
                solve_linear(self.solved.exact_pairs, ground, rows).linkages
                if ground[1] > 0
                else []
            )

        first = () if given else ("ground",)
        pins = [(*first, *sides) for sides in ((), ("input",), ("output",), ("input", "output"))]
        cuts = (
            Cut(len(keys), partial(points, keys))
            for keys in pins
            if len(keys) == self.families[0][1]
        )
        return find_within(cuts, lambda exact: list(self.gaps(claim, exact)))

    def described(self, finding: Found) -> Description:
        member = None
        if finding.exact is not None and finding.match is None:
            member = results.record(finding.exact, self.task, self.solved.exact_pairs)
        return Description("RRRR", finding.claim.name, member)

    def verdict(self, finding: Found) -> Verdict:
        verdict, claim = super().verdict(finding), finding.claim
        if finding.exact is None:
            return verdict
        true = results.record(finding.exact, self.task, self.solved.exact_pairs)
        faults = [false_class(claim.grashof, true.grashof, isolated=finding.match is not None)]
        if claim.defect != true.defect and "undecided" not in (claim.defect, true.defect):
            faults.append(false_defect(claim.defect, true.defect))
        if notes := list(filter(None, faults)):
            return replace(verdict, verdict="wrong", notes=notes)
        return replace(
            verdict, notes=[f"the linkage has the defect {true.defect}"] if true.defect else []
        )
