"""Four-bars and their verdicts as text."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from algsynth.analysis.fourbar import UNDECIDED, Drive, FourBar
from algsynth.analysis.transmission import poor_remark
from algsynth.reports.dyad_text import dyad_table
from algsynth.reports.writers.terminal import number, paragraph, table
from algsynth.words import counted

if TYPE_CHECKING:
    from algsynth.kinds.motion.proposals import Proposal

_HEADER = ("dyads", "class", "ground", "coupler", "driver", "verdict", "input", "transmission")
_MEANINGS = {
    "circuit": "the linkage must be taken apart to reach the poses named",
    "branch": "this driver must cross a dead centre to reach the poses named",
    "order": "driving one way meets the poses named out of turn, or against their velocity",
}
_POSES_NAMED = 4


def usable_summary(fourbars: Sequence[FourBar]) -> list[str]:
    """Which four-bars work from which driver, the best transmission angle first."""
    if not fourbars:
        return ["The dyads share a pivot, so they make no four-bar."]
    usable = [fourbar for fourbar in fourbars if fourbar.usable]
    usable.sort(key=lambda fourbar: -fourbar.worst_transmission(fourbar.usable[0]))
    undecided = sum(drive.defect == UNDECIDED for f in fourbars for drive in f.drives)
    doubt = f" ({counted(undecided, 'verdict')} undecided)" if undecided else ""
    lines = [f"Usable four-bars: {len(usable) or 'none'} of {len(fourbars)}{doubt}."]
    for fourbar in usable:
        best = (drive for drive in fourbar.usable if drive.poor == fourbar.poor)
        drivers = " or ".join(str(drive.dyad + 1) for drive in best)
        worst = fourbar.worst_transmission(fourbar.usable[0])
        poor = ", which is poor" if fourbar.poor else ""
        lines.append(
            f"  Dyads {_pair(fourbar)}, driven by {drivers}: {_kind(fourbar)},"
            f" worst transmission angle {number(worst, 3)}{poor}."
        )
    return lines


def fourbar_lines(fourbars: Sequence[FourBar]) -> list[str]:
    """A table with a row for each driver, then what its words mean."""
    if not fourbars:
        return []
    rows = []
    for fourbar in fourbars:
        lengths = [fourbar.lengths.get(link) for link in ("ground", "coupler")]
        cells = [
            _pair(fourbar),
            _kind(fourbar),
            *("-" if x is None else number(x, 4) for x in lengths),
        ]
        for drive in fourbar.drives:
            rows.append([*cells, drive.dyad + 1, _verdict(drive), *_ranges(drive)])
            cells = [""] * len(cells)
    shown = len(_HEADER) if any(fourbar.usable for fourbar in fourbars) else -2
    return [*table(_HEADER[:shown], [row[:shown] for row in rows]), *_footnotes(fourbars)]


def _footnotes(fourbars: Sequence[FourBar]) -> Iterator[str]:
    defects = {drive.defect for fourbar in fourbars for drive in fourbar.drives}
    yield from (f"{name}: {meaning}." for name, meaning in _MEANINGS.items() if name in defects)
    for fourbar in fourbars:
        for drive in fourbar.drives:
            which = f"Dyads {_pair(fourbar)} driven by {drive.dyad + 1}"
            subject = f"Four-bar {_pair(fourbar)} driven by {drive.dyad + 1}"
            if drive.dead_centres:
                verb = "is" if len(drive.dead_centres) == 1 else "are"
                yield f"{which}: {_poses(drive.dead_centres)} {verb} exactly at a dead centre."
            if drive.poor:
                yield poor_remark(drive.transmission_angle, fourbar.angle_unit, subject)
            if drive.reason:
                yield from paragraph(f"{which}: {drive.reason}.", "  ")


def proposal_summary(proposals: Sequence["Proposal"], *, limited: bool) -> list[str]:
    within = " within the limits" if limited else ""
    if proposals:
        return [f"Proposed: {counted(len(proposals), 'defect-free four-bar')}{within}, best first."]
    return [f"Proposed: none. A search found no defect-free four-bar{within}."]


def proposal_lines(proposals: Sequence["Proposal"]) -> Iterator[str]:
    for index, proposal in enumerate(proposals, 1):
        fourbar, drive = proposal.fourbar, proposal.fourbar.drives[0]
        inputs, transmission = _ranges(drive)
        turning = ", which turns fully" if drive.full_turn else ""
        ratio = f", link ratio {number(fourbar.link_ratio, 3)}" if fourbar.link_ratio else ""
        if index > 1:
            yield ""
        yield f"Proposal {index}: {_kind(fourbar)}, driven by its dyad 1{turning}."
        yield f"Input {inputs}, transmission angle {transmission}{ratio}."
        if drive.poor:
            yield poor_remark(drive.transmission_angle, fourbar.angle_unit)
        yield from dyad_table(proposal.dyads)


def _pair(fourbar: FourBar) -> str:
    return "+".join(str(index + 1) for index in fourbar.dyads)


def _kind(fourbar: FourBar) -> str:
    name = fourbar.shape if fourbar.shape not in (None, UNDECIDED) else fourbar.grashof
    return f"{name}" if fourbar.type == "RRRR" else f"{fourbar.type} {name}"


def _verdict(drive: Drive) -> str:
    if drive.poses_at_fault:
        return f"{drive.defect}: {_poses(drive.poses_at_fault)}"
    return drive.defect or ("poor" if drive.poor else "usable")


def _poses(indices: Sequence[int]) -> str:
    if len(indices) > _POSES_NAMED:
        return f"{len(indices)} poses from {indices[0] + 1}"
    return f"pose{'s' * (len(indices) > 1)} {', '.join(str(index + 1) for index in indices)}"


def _ranges(drive: Drive) -> list[str]:
    """The input range and the transmission angles. A long crank's input needs more digits."""
    cells = []
    for ends, most in ((drive.input_range, 12), (drive.transmission_angle, 4)):
        texts = [[number(end, digits) for end in ends or ()] for digits in range(4, most + 1, 2)]
        cells.append(" to ".join(next((t for t in texts if len(set(t)) > 1), texts[0])))
    return cells
