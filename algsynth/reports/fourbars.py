"""Four-bars and their verdicts in words and tables."""

from collections.abc import Iterator, Sequence

from algsynth.analysis.drive import UNDECIDED
from algsynth.analysis.fourbar.proved import DyadDrive, FourBar
from algsynth.analysis.transmission import poor_remark
from algsynth.reports.blocks import cell, interval, sentences
from algsynth.reports.document import (
    Block,
    Items,
    Message,
    Number,
    Paragraph,
    Prose,
    Remark,
    Strong,
    Table,
)
from algsynth.words import counted

_HEADER = ("dyads", "class", "ground", "coupler", "driver", "verdict", "input", "transmission")
_MEANINGS = {
    "circuit": "the linkage must be taken apart to reach the poses named",
    "branch": "this driver must cross a dead centre to reach the poses named",
    "order": "driving one way meets the poses named out of turn, or against their velocity",
}
_POSES_NAMED = 4


def usable_fourbars(fourbars: Sequence[FourBar]) -> Iterator[Block]:
    """Which four-bars work from which driver, the best transmission angle first."""
    if not fourbars:
        yield Paragraph("The dyads share a pivot, so they make no four-bar.")
        return
    usable = [fourbar for fourbar in fourbars if fourbar.usable]
    usable.sort(key=lambda fourbar: -fourbar.worst_transmission(fourbar.usable[0]))
    undecided = sum(drive.defect == UNDECIDED for f in fourbars for drive in f.drives)
    doubt = f" ({counted(undecided, 'verdict')} undecided)" if undecided else ""
    yield Paragraph(f"Usable four-bars: {len(usable) or 'none'} of {len(fourbars)}{doubt}.")
    yield Items(list(map(_usable, usable)))


def _usable(fourbar: FourBar) -> Prose:
    best = (drive for drive in fourbar.usable if drive.poor == fourbar.poor)
    drivers = " or ".join(str(drive.dyad + 1) for drive in best)
    return (
        f"Dyads {pair(fourbar)}, driven by {drivers}: {class_of(fourbar)},",
        " worst transmission angle ",
        Number(fourbar.worst_transmission(fourbar.usable[0]), 3),
        ", which is poor." if fourbar.poor else ".",
    )


def verdicts(fourbars: Sequence[FourBar]) -> Iterator[Block]:
    """A table with a row for each driver, then what its words mean."""
    if not fourbars:
        return
    rows = []
    for fourbar in fourbars:
        lengths = (cell(fourbar.lengths.get(link), 4) for link in ("ground", "coupler"))
        cells: list[Prose] = [pair(fourbar), class_of(fourbar), *lengths]
        for drive in fourbar.drives:
            rows.append([*cells, drive.dyad + 1, verdict_of(drive), *ranges(drive)])
            cells = [""] * len(cells)
    shown, caption = len(_HEADER) - 2, "The verdict on each driver of each four-bar."
    if any(fourbar.usable for fourbar in fourbars):
        unit = "radians" if fourbars[0].angle_unit == "rad" else "degrees"
        shown += 2
        caption += (
            " A usable or poor one is proved free of defects. Ranges are over the travel from the"
            f" first pose to the last, with angles in {unit}."
        )
    yield Table(_HEADER[:shown], [row[:shown] for row in rows], caption)
    yield from _footnotes(fourbars)


def _footnotes(fourbars: Sequence[FourBar]) -> Iterator[Block]:
    defects = {drive.defect for fourbar in fourbars for drive in fourbar.drives}
    for name, meaning in _MEANINGS.items():
        if name in defects:
            yield Paragraph(Strong(f"{name}:"), f" {meaning}.")
    for fourbar in fourbars:
        for drive in fourbar.drives:
            which = f"{pair(fourbar)} driven by {drive.dyad + 1}"
            if drive.dead_centres:
                poses = poses_named(drive.dead_centres)
                verb = "is" if len(drive.dead_centres) == 1 else "are"
                yield Remark(f"Dyads {which}: {poses} {verb} exactly at a dead centre.")
            angles = drive.transmission_angle
            yield from sentences(poor_remark(angles, fourbar.angle_unit, f"Four-bar {which}"))
            if drive.reason:
                yield Remark(Message(f"Dyads {which}: {drive.reason}."))


def link_table(fourbars: Sequence[FourBar]) -> Table:
    links = ("ground", "first", "coupler", "second")
    rows = [
        [pair(f), *(cell(f.lengths.get(link)) for link in links), cell(f.link_ratio, 3)]
        for f in fourbars
    ]
    header = ["dyads", "ground", "first crank", "coupler", "second crank", "link ratio"]
    return Table(header, rows, "The links of each four-bar.")


def pair(fourbar: FourBar) -> str:
    return "+".join(str(index + 1) for index in fourbar.dyads)


def class_of(fourbar: FourBar) -> str:
    name = fourbar.shape if fourbar.shape not in (None, UNDECIDED) else fourbar.grashof
    return f"{name}" if fourbar.type == "RRRR" else f"{fourbar.type} {name}"


def verdict_of(drive: DyadDrive) -> Prose:
    if drive.poses_at_fault:
        return f"{drive.defect}: {poses_named(drive.poses_at_fault)}"
    return drive.defect or ("poor" if drive.poor else Strong("usable"))


def poses_named(indices: Sequence[int]) -> str:
    if len(indices) > _POSES_NAMED:
        return f"{len(indices)} poses from {indices[0] + 1}"
    return f"pose{'s' * (len(indices) > 1)} {', '.join(str(index + 1) for index in indices)}"


def ranges(drive: DyadDrive) -> list[Prose]:
    """The input range and the transmission angles. A long crank's input needs more digits."""
    both = ((drive.input_range, 12), (drive.transmission_angle, 4))
    return [interval(ends, most) if ends else "" for ends, most in both]
