"""The judge of claimed quick-return linkages. It measures them by their own dead positions."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Self

from flint import arb, ctx, fmpq

from algsynth.analysis.input_output import Generator, SliderCrankGenerator
from algsynth.exact.context import precision
from algsynth.exact.estimates import finite, nearby
from algsynth.exact.real import Real
from algsynth.kinds.function.assessment import Assessor
from algsynth.kinds.function.quick_return.equations import Layout, layouts
from algsynth.kinds.function.result import FunctionLinkage
from algsynth.kinds.function.task import FunctionTask
from algsynth.kinds.function.verify import dimensions
from algsynth.kinds.function.verify.claims import LinkageClaim
from algsynth.kinds.function.verify.conditions import NO_LENGTH
from algsynth.kinds.function.verify.judge import LinkageJudge
from algsynth.model.printed import values
from algsynth.verification.affine import Affine, rounded_from
from algsynth.verification.precision import exactly, working_bits
from algsynth.verification.residuals import Allowance, Measured, Residual, violations
from algsynth.verification.result import Slip, Violation
from algsynth.verification.search import Cut


def _strokes(at: Mapping[str, arb]) -> tuple[arb, arb]:
    """The swing in radians or the stroke, and the time ratio."""
    reaches = at["coupler"] + at["input"], at["coupler"] - at["input"]
    if "ground" in at:
        rocker, ground = at["output"], at["ground"]
        places = [((rocker**2 + ground**2 - r**2) / (2 * rocker * ground)).acos() for r in reaches]
        angles = [((r**2 + ground**2 - rocker**2) / (2 * r * ground)).acos() for r in reaches]
    else:
        height = at["eccentricity"]
        places = [(r**2 - height * height).sqrt() for r in reaches]
        angles = [(height / r).asin() for r in reaches]
    advance = abs(angles[1] - angles[0])
    return places[0] - places[1], (arb.pi() + advance) / (arb.pi() - advance)


def _turns_fully(generator: Generator) -> bool:
    """With no change point, and an output that goes to and fro."""
    if isinstance(generator, SliderCrankGenerator):
        return generator.coupler - generator.input.length > abs(generator.eccentricity)
    a, c, b, d = generator.lengths
    return abs(d - c) < b - a and b + a < c + d


class QuickReturnJudge(LinkageJudge):
    def __init__(self, task: FunctionTask, tolerance: fmpq) -> None:
        super().__init__(task, tolerance)
        assert task.quick_return is not None
        self.request = task.quick_return

    def prepared(self, claim: LinkageClaim) -> LinkageClaim:
        """Lengths have no direction here, and the offsets mean nothing."""
        claim = claim.without_offsets()
        given = claim.dimensions
        lengths = {
            key: number.times(-1) if key != "eccentricity" and number.value < 0 else number
            for key, number in given.items()
        }
        wanted = self.request.lengths.get("eccentricity", Real(1))
        if "eccentricity" in given and given["eccentricity"].value * wanted < 0:
            lengths["eccentricity"] = given["eccentricity"].times(-1)  # its mirror image
        elif "eccentricity" in self.request.lengths:
            lengths.setdefault("eccentricity", exactly(wanted))
        return super().prepared(claim.with_dimensions(lengths))

    def misses(self, claim: LinkageClaim, allowance: Allowance) -> Measured:
        generator = dimensions.as_typed(claim, self.task)
        if generator is None:
            return Measured(None, [NO_LENGTH])
        if not _turns_fully(generator):
            kind = "slider-crank" if self.task.slider else "crank-rocker"
            text = f"it is no {kind} whose input turns fully, clear of any change point"
            return Measured(None, [Violation("grashof", text)])
        with precision(working_bits(values(claim.numbers))):
            travel, ratio, *lengths = self._residuals(claim)
            found = violations([travel, ratio], allowance)
            found += violations(lengths, allowance.times(0))
            return Measured(finite(abs(travel.value.centre)), found)

    def _residuals(self, claim: LinkageClaim) -> Iterator[Residual]:
        request, task = self.request, self.task
        at = dict(zip(claim.dimensions, rounded_from(claim.dimensions.values()), strict=True))
        typed = _strokes({key: x.centre for key, x in at.items()})
        loose = _strokes({key: x.centre + arb(0, x.spread.upper()) for key, x in at.items()})
        wanted = {request.travel_key: request.travel, "time_ratio": request.slow_over_quick}
        units = task.output_unit.ball(ctx.prec), arb(1)
        for (key, exact), value, ball, unit in zip(
            wanted.items(), typed, loose, units, strict=True
        ):
            target = exact.ball(ctx.prec)
            spread = abs(ball - value).upper() / unit if ball.is_finite() else target
            text = (
                f"its {key.replace('_', ' ')} is {float(value / unit):.6g}, which is {{miss}} off"
            )
            yield Residual(
                key, None, text, Affine(value / unit - target, None, spread), arb(1), target
            )
        for key, length in request.lengths.items():
            text = f"its {key} differs from the task's by {{miss}}"
            yield Residual(key, None, text, at[key] - Affine.around(length), arb(1), arb(self.size))

    def cuts(self, claim: LinkageClaim) -> Iterable[Cut[Generator]]:
        crank, coupler = claim.dimensions["input"], claim.dimensions["coupler"]
        typed = dimensions.as_typed(claim, self.task)
        if not self.families or typed is None or not crank.value < coupler.value:
            return ()
        start = nearby(coupler.value / crank.value)
        unit = (coupler.unit + start * crank.unit) / nearby(crank.value)

        def points(layout: Layout, steps: Sequence[fmpq]) -> list[Generator]:
            proportion = start + steps[0] * unit
            return [found] if proportion > 1 and (found := layout.member(Real(proportion))) else []

        families = (layout for layout in layouts(self.task) if layout.is_family)
        return (Cut(1, partial(points, layout)) for layout in families)

    def corrections(self, claim: LinkageClaim) -> Iterator[tuple[Slip, Self, LinkageClaim]]:
        return iter(())

    def _record(self, generator: Generator, *, is_exact: bool) -> FunctionLinkage | None:
        if not _turns_fully(generator):
            return None
        return Assessor(self.task, self.solved.budget).over_a_turn(generator)
