"""The summary of `solve` on a motion task."""

import math
from collections.abc import Iterator, Sequence

from algsynth.aliases import Json
from algsynth.analysis.fourbar.proved import FourBar
from algsynth.analysis.transmission import all_poor_remark, is_poor, poor_remark
from algsynth.geometry.poses import Poses
from algsynth.kinds.motion.result import MotionResult
from algsynth.kinds.motion.task import MOST_ZONED_POSES
from algsynth.reports.blocks import headline, interval, joined, sections, sentences
from algsynth.reports.document import (
    Block,
    Code,
    Gap,
    Items,
    Line,
    Message,
    Number,
    Paragraph,
    Point,
    Remark,
    Strong,
)
from algsynth.reports.dyads import NAMES, dyad_remarks, dyad_table, inline, vector_table
from algsynth.reports.fourbars import class_of, ranges, usable_fourbars, verdicts
from algsynth.words import counted

_SAMPLES_SHOWN = 6
# The zone that is suggested: a share of the poses' travel, and an angle in either unit.
_SHARE_OF_TRAVEL, _ANGLES = 0.025, {"deg": "3", "rad": "0.05"}


def summary(result: MotionResult) -> list[Block]:
    contents = {
        "The dyads": _dyads(result),
        "The tolerance": _tolerance(result),
        "Four-bars": verdicts(result.fourbars),
        "Proposed four-bars": _proposals(result),
        "Families of dyads": _families(result),
        "Where the pivots can be": _curves(result),
        "The dyads in full": _long_forms(result),
    }
    return [*_headline(result), *sections(contents)]


def _headline(result: MotionResult) -> Iterator[Block]:
    count = len(result.dyads)
    found = f"exactly {counted(count, 'real dyad')}"
    if result.families:
        types = ", ".join(dict.fromkeys(family.type for family in result.families))
        found = f"infinitely many dyads ({types}), and {counted(count, 'isolated dyad')}"
    yield headline(result.status, found)
    yield from sentences(
        all_poor_remark(_judged_angles(result, result.fourbars), result.task.angle_unit)
    )
    # Proposals are the better four-bars, so they are named first.
    yield from _proposed(result) if result.proposals else ()
    paired = count > 1 and (not result.task.sides or result.dyads[0].side != result.dyads[-1].side)
    if paired and (not result.families or any(f.usable for f in result.fourbars)):
        yield from usable_fourbars(result.fourbars)
    yield from () if result.proposals else _proposed(result)
    yield from (*_zone_advice(result), *sentences(*result.notes))


def _judged_angles(result: MotionResult, fourbars: Sequence[FourBar]) -> list[list[float] | None]:
    """Of each usable drive of the proposals and these four-bars.

    A proposal that must turn fully has only its own driver, which is judged over the whole turn.
    """
    turns = [p.turn_transmission_angle for p in result.proposals if p.turn_transmission_angle]
    proposed = [] if turns else [proposal.fourbar for proposal in result.proposals]
    drives = (drive for fourbar in (*fourbars, *proposed) for drive in fourbar.usable)
    return [*turns, *(drive.transmission_angle for drive in drives)]


def _zone_advice(result: MotionResult) -> Iterator[Block]:
    """Why the zones gave nothing; or, if there are none and nothing is good, to try some."""
    task, limits = result.task, result.limits
    if result.has_zones:
        if result.proposes and not result.proposals:
            from algsynth.kinds.motion.zones.propose import obstacle

            yield from sentences(obstacle(task, limits))
        return
    offered = _judged_angles(result, [] if limits.restricts else result.fourbars)
    is_good = any(not is_poor(angles, task.angle_unit) for angles in offered)
    is_settled = bool(result.proposals and limits.min_transmission_angle)
    if is_good or is_settled or not limits.proposals or len(task.poses) > MOST_ZONED_POSES:
        return
    places = [Poses.of(pose).origin for pose in task.poses]
    xs, ys = [z.real for z in places], [z.imag for z in places]
    if 1e-90 < (travel := math.hypot(max(xs) - min(xs), max(ys) - min(ys))) < 1e90:
        zone = f"{float(f'{_SHARE_OF_TRAVEL * travel:.0e}'):g},{_ANGLES[task.angle_unit]}"
        yield Paragraph(f"If the poses may move a little, try --within {zone}.")


def _proposed(result: MotionResult) -> Iterator[Block]:
    bounds = ["zones"] * result.has_zones + ["limits"] * result.limits.restricts
    within = f" within the {' and '.join(bounds)}" if bounds else ""
    if result.proposals:
        proposed = counted(len(result.proposals), "defect-free four-bar")
        yield Paragraph(f"Proposed: {proposed}{within}, best first.")
    elif result.proposes:
        yield Paragraph(f"Proposed: none. A search found no defect-free four-bar{within}.")


def _dyads(result: MotionResult) -> Iterator[Block]:
    if result.dyads:
        caption = "The isolated dyads." if result.families else "Every real dyad."
        yield from (dyad_table(result.dyads, caption), Gap())
        yield from vector_table(result.dyads, result.task.angle_unit)
        yield from dyad_remarks(result.dyads)
    # Whoever works in the standard form has met no false sliders.
    for false in (r for r in result.rejected if r.type == "RR" or not result.task.is_standard_form):
        what = f"a family of {false.type} roots" if false.dimension else f"one {false.type} root"
        where = (" (", inline(false.root), ")") if false.root else ""
        yield Remark(f"Rejected {what}{_of_side(false.side)}", where, Message(f": {false.reason}."))


def _of_side(side: int | None) -> str:
    return "" if side is None else f" of side {side + 1}"


def _tolerance(result: MotionResult) -> Iterator[Block]:
    if result.tolerance:
        from algsynth.kinds.motion.tolerance.summary import summary

        yield from summary(result.tolerance, result.task.angle_unit)


def _proposals(result: MotionResult) -> Iterator[Block]:
    for index, proposal in enumerate(result.proposals, 1):
        fourbar, drive = proposal.fourbar, proposal.fourbar.drives[0]
        inputs, transmission = ranges(drive)
        turning = ", which turns fully" if drive.full_turn else ""
        ratio = (", link ratio ", Number(fourbar.link_ratio, 3)) if fourbar.link_ratio else ""
        name = Strong(f"Proposal {index}:")
        yield Paragraph(name, f" {class_of(fourbar)}, driven by its dyad 1{turning}.")
        yield Paragraph("Input ", inputs, ", transmission angle ", transmission, ratio, ".")
        if whole := drive.full_turn and fourbar.turn_transmission(drive):
            yield Paragraph("Over a whole turn the transmission angle is ", interval(whole, 4), ".")
        yield from sentences(poor_remark(proposal.judged_angles, fourbar.angle_unit))
        yield dyad_table(proposal.dyads)
        if proposal.poses:
            from algsynth.kinds.motion.zones.summary import moved_poses

            yield from moved_poses(result, proposal)
        yield Gap()
        yield from vector_table(proposal.dyads, result.task.angle_unit)


def _families(result: MotionResult) -> Iterator[Block]:
    for family in result.families:
        title = f"{family.type} ({NAMES[family.type]}) family of dimension {family.dimension}"
        title += "" if family.side is None else f" on side {family.side + 1}"
        total = len(family.samples)
        if shown := family.samples[:: -(-total // _SAMPLES_SHOWN) or 1]:
            more = f" ({len(shown)} of {total}; --json has all)" if len(shown) < total else ""
            yield from sentences(f"{title}, with certified samples{more}:")
            yield dyad_table(shown)
        else:
            yield Paragraph(f"{title}.")
        yield Gap()


def _curves(result: MotionResult) -> Iterator[Block]:
    curves = {
        "Centre-point curve (ground)": result.centre_point_curve,
        "Circle-point curve (body)": result.circle_point_curve,
    }
    yield from (Remark(f"{name}: ", Code(c.equation())) for name, c in curves.items() if c)
    poles = [
        (f"P{pole.poses[0] + 1}{pole.poses[1] + 1}\N{NO-BREAK SPACE}", Point(pole.ground))
        for pole in result.poles
    ]
    if poles:
        yield Remark("Poles: ", joined(poles, "; "))


def _in_t(coefficients: Sequence[str] | None) -> str:
    """They run from the highest power down."""
    from algsynth.model.curve import equation, monomial

    if coefficients is None:
        return "not found"
    return equation(coefficients, [monomial("t", [k]) for k in reversed(range(len(coefficients)))])


def _long_forms(result: MotionResult) -> Iterator[Block]:
    """What `digits` and `exact` ask for, as text that can be copied."""
    if result.polynomial:
        variable, values = result.polynomial["variable"], result.polynomial["coefficients"]
        yield Line("Exact polynomial in t = ", Code(variable), ": ", Code(_in_t(values)))
    for index, dyad in enumerate(result.dyads, 1):
        if result.digits:
            yield Paragraph(f"Dyad {index}, to {counted(result.digits, 'digit')}:")
            numbers = _named(dyad.to_dict()).items()
            yield Items([(f"{name} = ", Code(str(x))) for name, x in numbers])
        if dyad.minimal_polynomials:
            yield Paragraph(f"Dyad {index}, minimal polynomials:")
            polynomials = _named(dyad.minimal_polynomials).items()
            yield Items([(f"{name}: ", Code(_in_t(c))) for name, c in polynomials])


def _named(values: Json) -> Json:
    """Each dimension's entry in a dyad's JSON, as under "fixed x"."""
    axes = {"fixed": "xy", "moving": "xy", "line": "abc", "W": "xy", "Z": "xy"}
    named = {
        f"{key} {axis}": value
        for key, names in axes.items()
        if values.get(key)
        for axis, value in zip(names, values[key], strict=True)
    }
    return named | ({"length": values["length"]} if "length" in values else {})
