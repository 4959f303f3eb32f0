"""Dyads in words and tables."""

import math
from collections.abc import Iterator, Mapping, Sequence

from algsynth.analysis.transmission import per_radian
from algsynth.exact.functions import sqrt
from algsynth.exact.rounding import DIGITS, Rounded
from algsynth.geometry.dyad import Dyad, ExactDyad, ExactPR, ExactRP, unit_line
from algsynth.reports.blocks import joined, multiple_root
from algsynth.reports.document import NONE, Block, Gap, Number, Point, Prose, Remark, Table

NAMES = {"RR": "crank", "PR": "slider", "RP": "swinging block", "PP": "double slider"}
_HEADER = ("fixed pivot (ground)", "moving pivot (body)", "length or line [a, b, c]")
_NARROW_HEADER = ("fixed (ground)", "moving (body)", "length or line")


def dyad_table(
    dyads: Sequence[Dyad], caption: Prose = (), extra: Mapping[str, Sequence[Prose]] | None = None
) -> Table:
    """`extra` holds more columns, by their headers. The others then leave out a line's frame."""
    extra = extra or {}
    rows = [
        [index + 1, *_cells(dyad, framed=not extra), *(column[index] for column in extra.values())]
        for index, dyad in enumerate(dyads)
    ]
    if caption and any(dyad.line for dyad in dyads):
        caption = caption, " The line [a, b, c] is ax + by + c = 0."
    header = ["#", "type", *(_NARROW_HEADER if extra else _HEADER), *extra]
    if any(dyad.side is not None for dyad in dyads):
        header.insert(1, "side")
        for row, dyad in zip(rows, dyads, strict=True):
            row.insert(1, NONE if dyad.side is None else dyad.side + 1)
    return Table(header, rows, caption)


def vector_table(dyads: Sequence[Dyad], angle_unit: str) -> Iterator[Block]:
    """W and Z of the cranks that have them, as components and in polar form."""

    def both_ways(vector: Sequence[Rounded]) -> list[Prose]:
        x, y = map(float, vector)
        angle = math.atan2(y, x) * per_radian(angle_unit)
        polar = (Number(math.hypot(x, y), 4), " at ", Number(angle, 4)) if x or y else NONE
        return [Point(vector, 5), polar]

    rows = [
        [index, *both_ways(dyad.W), *both_ways(dyad.Z)]
        for index, dyad in enumerate(dyads, 1)
        if dyad.W and dyad.Z
    ]
    if rows:
        caption = (
            "The cranks in standard form, in the ground frame at the first pose. W runs from the"
            " fixed pivot to the moving one, and Z from there to the body's origin."
        )
        header = ["#", "W", f"length at {angle_unit}", "Z", f"length at {angle_unit}"]
        yield from (Table(header, rows, caption), Gap())


def line_frames(dyads: Sequence[Dyad]) -> Iterator[Block]:
    """What a table with extra columns leaves out."""
    if any(dyad.line for dyad in dyads):
        yield Remark(
            "A line [a, b, c] is in the ground for a PR dyad, and in the body for an RP dyad."
        )


def _cells(dyad: Dyad, *, framed: bool) -> list[Prose]:
    pivots, digits = [dyad.fixed, dyad.moving], DIGITS
    size: Prose = Number(dyad.length)
    if dyad.line is not None:
        frame = f" in the {'ground' if dyad.type == 'PR' else 'body'}"
        size = Point(dyad.line, brackets="[]"), frame * framed
    elif dyad.length:
        # Pivots far from the origin need more digits to show the crank between them.
        reach = max(abs(float(value / dyad.length)) for pivot in pivots for value in pivot or ())
        digits += int(math.log10(min(max(reach / 10, 1), 1e9)))
    return [dyad.type, *(Point(pivot, digits) if pivot else NONE for pivot in pivots), size]


def dyad_remarks(dyads: Sequence[Dyad]) -> Iterator[Block]:
    for index, dyad in enumerate(dyads, 1):
        yield from multiple_root(f"Dyad {index}", dyad.multiplicity)
        if dyad.note:
            yield Remark(f"Dyad {index} is {dyad.note}.")


def inline(dyad: Dyad) -> Prose:
    parts = (("fixed", dyad.fixed, "()"), ("moving", dyad.moving, "()"), ("line", dyad.line, "[]"))
    return joined((f"{name} ", Point(at, brackets=pair)) for name, at, pair in parts if at)


def unrounded(dyad: ExactDyad) -> Dyad:
    """With exact numbers in place of floats, for a page to set them exactly where that is short."""
    if isinstance(dyad, ExactPR):
        return Dyad("PR", moving=dyad.moving, line=unit_line(dyad.line))
    if isinstance(dyad, ExactRP):
        return Dyad("RP", fixed=dyad.fixed, line=unit_line(dyad.line))
    return Dyad("RR", dyad.fixed, dyad.moving, length=sqrt(dyad.length_squared))
