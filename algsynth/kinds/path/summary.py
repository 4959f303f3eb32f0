"""The summary of `solve` on a path task."""

from collections.abc import Iterator, Sequence

from algsynth.analysis.drive import Drive
from algsynth.analysis.transmission import all_poor_remark
from algsynth.kinds.path.linkage import PathLinkage
from algsynth.kinds.path.result import PathResult
from algsynth.reports.blocks import cell, headline, joined, sections, sentences
from algsynth.reports.document import (
    NONE,
    Block,
    Gap,
    Items,
    Message,
    Number,
    Paragraph,
    Point,
    Prose,
    Strong,
    Table,
)
from algsynth.reports.mechanisms import LISTED, joint_table, rest
from algsynth.words import counted

_MEANINGS = {
    "circuit": "the linkage must be taken apart to reach some point",
    "branch": "this driver must cross a dead centre to reach some point",
    "order": "driving one way meets the points out of turn",
}


def summary(result: PathResult) -> list[Block]:
    contents = {"The linkages": linkages(result.shown), "Rejected roots": _rejected(result)}
    return [*_headline(result), *sections(contents)]


def _headline(result: PathResult) -> Iterator[Block]:
    count, task = len(result.mechanisms), result.task
    through = f" through the {len(task.points)} points"
    kinds = ", ".join(f"{f.type} (dimension {f.dimension})" for f in result.families)
    if result.at_least == 0 and not kinds and not result.certificate:
        found = counted(len(result.proposals), "linkage")
        yield headline(result.status, f"a search found {found} for the {len(task.points)} points")
    elif kinds and not count:
        yield headline(result.status, f"infinitely many linkages{through}: {kinds}")
    else:
        more = f", and infinitely many more: {kinds}" if kinds else ""
        # Those of a partial result may be samples of a family.
        noun = "isolated linkage" if kinds and result.count is not None else "linkage"
        yield from result.headline(noun, None, through + more)
    usable = [linkage for linkage in result.shown if linkage.defect is None]
    if count:
        free = sum(linkage.defect is None for linkage in result.mechanisms)
        kept = sum(bool(m.within_limits) for m in result.mechanisms if m.defect is None)
        limited = f", of which within the limits: {kept or 'none'}"
        yield Paragraph(
            f"Proved free of defects: {free or 'none'}",
            limited if free and result.limits.restricts else "",
            ".",
        )
    if result.proposals:
        yield Paragraph(
            f"{counted(len(result.proposals), 'proposal')}, exact and proved free of defects."
            " A search chose them, so better ones may exist."
        )
    angles = [linkage.drive.transmission_angle for linkage in usable]
    yield from sentences(all_poor_remark(angles, task.angle_unit), *result.notes)
    if task.rotations and any(_is_better_at_b0(linkage) for linkage in result.shown[:LISTED]):
        yield from sentences("Only A0 keeps the timing, so a better drive at B0 does not count.")
    if not usable:
        yield from sentences("`algsynth fit` looks for a linkage that works and comes close.")


def _is_better_at_b0(linkage: PathLinkage) -> bool:
    first, second = ((drive.defect is not None, bool(drive.poor)) for drive in linkage.drives)
    return second < first


def linkages(shown: Sequence[PathLinkage], errors: Sequence[Prose] = ()) -> Iterator[Block]:
    """A table of the best, then the very best in full."""
    if not shown:
        return
    listed = shown[:LISTED]
    header = ["#", "class", "A0A", "AB", "B0B", "A0B0", "A0 drives", "B0 drives", "transmission"]
    header[1:1] = ["error"] * bool(errors)
    rows: list[list[Prose]] = [
        [
            index,
            *errors[index - 1 : index],
            linkage.grashof if linkage.topology == "four-bar" else linkage.topology,
            *(cell(linkage.lengths.get(k), 4) for k in ("first", "coupler", "second", "ground")),
            *map(_verdict, linkage.drives),
            NONE if linkage.defect else Number(linkage.worst_transmission, 3),
            *["kept" if linkage.within_limits else "missed"] * (linkage.within_limits is not None),
        ]
        for index, linkage in enumerate(listed, 1)
    ]
    caption = "The linkages, best first. The transmission angle is the worst over the travel."
    yield Table([*header, "limits"][: len(rows[0])], rows, caption)
    yield from rest(len(shown))
    defects = {drive.defect for linkage in listed for drive in linkage.drives}
    for name, meaning in _MEANINGS.items():
        if name in defects:
            yield Paragraph(Strong(f"{name}:"), f" {meaning}.")
    yield from (Gap(), Paragraph(Strong("Linkage 1:")), joint_table(shown[0], "point"))
    if (drive := shown[0].drive).inputs:
        travel = joined(Number(value, 5) for value in drive.inputs[:LISTED])
        more = ", ..." if drive.inputs[LISTED:] else "."
        yield Paragraph(f"Input at {drive.joint}, at each point: ", travel, more)


def _verdict(drive: Drive) -> Prose:
    return drive.defect or ("poor" if drive.poor else Strong("usable"))


def _rejected(result: PathResult) -> Iterator[Block]:
    entries: list[Prose] = [
        (
            joined((f"{name} at ", Point(at)) for name, at in (false.root or {}).items())
            or ("A set of roots" if false.dimension else "A root"),
            Message(f": {false.reason}."),
        )
        for false in result.rejected
    ]
    if entries:
        yield Items(entries, wrapped=True)
