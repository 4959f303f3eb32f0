"""The sections on four-bars: their links, the verdict on each driver, and those proposed."""

from collections.abc import Iterator, Sequence

from algsynth.analysis.fourbar import UNDECIDED, FourBar, per_radian
from algsynth.analysis.transmission import poor_remark
from algsynth.kinds.motion.result import MotionResult
from algsynth.reports.blocks import (
    NONE,
    dyad_table,
    fourbar_class,
    fourbar_table,
    listed,
    poses_named,
    span,
)
from algsynth.reports.document import Block, Items, Paragraph, Prose, Strong, Table
from algsynth.reports.numbers import number, point
from algsynth.words import counted

_LINKS = {
    "ground": "ground",
    "first": "first crank",
    "coupler": "coupler",
    "second": "second crank",
}
_MEANINGS = {
    "circuit": "A circuit defect means that the linkage must be taken apart to reach the poses"
    " named.",
    "branch": "A branch defect means that this driver must cross a dead centre to reach the poses"
    " named.",
    "order": "An order defect means that driving one way meets the poses named out of turn, or"
    " against their velocity.",
}


def usable_fourbars(fourbars: Sequence[FourBar]) -> str:
    usable = sum(bool(fourbar.usable) for fourbar in fourbars)
    if len(fourbars) == 1 and usable:
        return "Their four-bar is proved free of defects."
    if len(fourbars) == 1 and all(drive.defect != UNDECIDED for drive in fourbars[0].drives):
        return "Their four-bar has a defect, whichever dyad drives."
    total, verb = counted(len(fourbars), "four-bar"), "are" if usable > 1 else "is"
    poor = sum(fourbar.poor for fourbar in fourbars)
    flagged = f" Of those, {poor} {'are' if poor > 1 else 'is'} poor." if 0 < poor < usable else ""
    return f"They make {total}, of which {usable or 'none'} {verb} proved free of defects.{flagged}"


def verdicts(fourbars: Sequence[FourBar]) -> Iterator[Block]:
    if not fourbars:
        return
    yield Paragraph(
        "Two dyads that share no pivot make a four-bar, and the ground joint of either can drive"
        " it. It reaches every pose, but perhaps not in one run. Each verdict below is proved from"
        " exact signs."
    )
    yield from verdict_tables(fourbars)


def verdict_tables(fourbars: Sequence[FourBar]) -> Iterator[Block]:
    """The links, the verdicts and what they mean, for exact and fitted four-bars alike."""
    rows = [[_pair(f), *(_length(f, link) for link in _LINKS), _ratio(f)] for f in fourbars]
    yield Table(["dyads", *_LINKS.values(), "link ratio"], rows, "The links of each four-bar.")
    unit = "radians" if fourbars[0].angle_unit == "rad" else "degrees"
    ranges = f" Ranges are over the travel from the first pose to the last, with angles in {unit}."
    is_usable = any(fourbar.usable for fourbar in fourbars)
    yield fourbar_table(fourbars, ("The verdict on each driver.", ranges if is_usable else ""))
    defects = {drive.defect for fourbar in fourbars for drive in fourbar.drives}
    meanings = [meaning for name, meaning in _MEANINGS.items() if name in defects]
    yield Items([*meanings, *_remarks(fourbars)])


def _length(fourbar: FourBar, link: str) -> Prose:
    return number(fourbar.lengths[link]) if link in fourbar.lengths else NONE


def _pair(fourbar: FourBar) -> Prose:
    return listed([index + 1 for index in fourbar.dyads])


def _ratio(fourbar: FourBar) -> Prose:
    return NONE if fourbar.link_ratio is None else number(fourbar.link_ratio, 3)


def _remarks(fourbars: Sequence[FourBar]) -> Iterator[Prose]:
    for fourbar in fourbars:
        for drive in fourbar.drives:
            which = ("Dyads ", _pair(fourbar), f", driven by {drive.dyad + 1}: ")
            if drive.dead_centres:
                verb = " are" if len(drive.dead_centres) > 1 else " is"
                yield which, poses_named(drive.dead_centres), verb, " exactly at a dead centre."
            if drive.poor:
                yield which, poor_remark(drive.transmission_angle, fourbar.angle_unit, "this drive")
            if drive.defect == UNDECIDED:
                yield which, f"{drive.reason}."


def proposals(result: MotionResult) -> Iterator[Block]:
    if not result.proposes:
        return
    limits = list(_limits(result))
    within = (" with ", listed(limits)) if limits else ""
    if not result.proposals:
        yield Paragraph(
            "A search found no four-bar",
            within,
            " that is free of defects. That is no proof that none exists.",
        )
        return
    yield Paragraph(
        "A search for four-bars",
        within,
        f" gave {counted(len(result.proposals), 'proposal')}, ranked by transmission angle and link"
        " ratio. Each meets the task exactly, and is proved free of defects when its first dyad"
        " drives. The search does not prove that none is better.",
    )
    for index, proposal in enumerate(result.proposals, 1):
        fourbar, drive = proposal.fourbar, proposal.fourbar.drives[0]
        caption = (
            Strong(f"Proposal {index}:"),
            f" {fourbar_class(fourbar)}, with input ",
            span(drive.input_range),
            ", transmission angle ",
            span(drive.transmission_angle),
            (" and link ratio ", _ratio(fourbar)) if fourbar.link_ratio else "",
            ". Its driver turns fully." if drive.full_turn else ".",
            f" {poor_remark(drive.transmission_angle, fourbar.angle_unit)}" if drive.poor else "",
        )
        yield dyad_table(proposal.dyads, caption)


def _limits(result: MotionResult) -> Iterator[Prose]:
    limits = result.limits
    for pivot, box in (("fixed", limits.fixed_region), ("moving", limits.moving_region)):
        if box is not None:
            yield f"{pivot} pivots in the box from ", point(box[:2]), " to ", point(box[2:])
    if limits.max_link_ratio is not None:
        yield f"a link ratio of at most {limits.max_link_ratio:g}"
    if limits.min_transmission_angle is not None:
        least = limits.min_transmission_angle * per_radian(result.task.angle_unit)
        yield f"a transmission angle of at least {least:g} {result.task.angle_unit}"
    if limits.full_turn:
        yield "a driver that turns fully"
