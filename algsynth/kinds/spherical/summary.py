"""The summary of `solve` on a spherical task."""

from collections.abc import Iterator

from algsynth.analysis.transmission import all_poor_remark, poor_remark
from algsynth.exact.rounding import printed
from algsynth.kinds.spherical.result import SphericalResult
from algsynth.model.spatial.summary import (
    dyad_blocks,
    dyad_headline,
    dyad_table,
    family_blocks,
    long_forms,
)
from algsynth.reports.blocks import interval, sections, sentences
from algsynth.reports.document import Block, Code, Gap, Paragraph, Remark, Strong
from algsynth.reports.fourbars import class_of, ranges, usable_fourbars, verdicts
from algsynth.words import counted


def summary(result: SphericalResult) -> Iterator[Block]:
    yield dyad_headline(result)
    angles = [drive.transmission_angle for fourbar in result.fourbars for drive in fourbar.usable]
    angles += [proposal.judged_angles for proposal in result.proposals]
    yield from sentences(all_poor_remark(angles, result.task.angle_unit))
    if len(result.dyads) > 1:
        yield from usable_fourbars(result.fourbars)
    within = " within the limits" * result.limits.restricts
    if result.proposals:
        proposed = counted(len(result.proposals), "defect-free four-bar")
        yield Paragraph(f"Proposed: {proposed}{within}, best first.")
    elif result.proposes:
        yield Paragraph(f"Proposed: none. A search found no defect-free four-bar{within}.")
    yield from sentences(*result.notes)
    yield from sections(
        {
            "The dyads": dyad_blocks(result),
            "Four-bars": verdicts(result.fourbars),
            "Proposed four-bars": _proposals(result),
            "Families of dyads": family_blocks(result),
            "Where the axes can be": _cones(result),
            "The dyads in full": long_forms(result),
        }
    )


def _proposals(result: SphericalResult) -> Iterator[Block]:
    for number, proposal in enumerate(result.proposals, 1):
        fourbar, drive = proposal.fourbar, proposal.fourbar.drives[0]
        inputs, transmission = ranges(drive)
        turning = ", which turns fully" * bool(drive.full_turn)
        yield Paragraph(
            Strong(f"Proposal {number}:"), f" {class_of(fourbar)}, driven by its dyad 1{turning}."
        )
        yield Paragraph("Input ", inputs, ", transmission angle ", transmission, ".")
        if result.limits.full_turn:
            whole = interval(proposal.judged_angles, 4)
            yield Paragraph("Over a whole turn the transmission angle is ", whole, ".")
        yield from sentences(poor_remark(proposal.judged_angles, fourbar.angle_unit))
        yield from (dyad_table(proposal.dyads), Gap())


def _cones(result: SphericalResult) -> Iterator[Block]:
    cones = {
        "Fixed axes, in the ground": result.fixed_cone,
        "Moving axes, in the body": result.moving_cone,
    }
    for name, cone in cones.items():
        if cone:
            pairs = zip(cone.coefficients, cone.monomials, strict=True)
            terms = " + ".join(f"{printed(c)}*{monomial}" for c, monomial in pairs if float(c))
            yield Remark(Strong(f"{name}:"), " ", Code(f"{terms.replace('+ -', '- ')} = 0"))
