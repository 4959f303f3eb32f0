"""The parts that the summaries of spherical and spatial results share."""

from collections.abc import Iterator, Sequence

from algsynth.exact.rounding import DIGITS, Rounded, printed
from algsynth.geometry.spatial.dyad import NAMES, SpatialDyad
from algsynth.model.spatial.result import DyadResult
from algsynth.reports.blocks import cell, headline, multiple_root
from algsynth.reports.document import (
    Block,
    Gap,
    Line,
    Paragraph,
    Point,
    Prose,
    Remark,
    Strong,
    Table,
)
from algsynth.words import counted


def dyad_table(dyads: Sequence[SpatialDyad], caption: str = "") -> Table:
    def end(dyad: SpatialDyad, point: Sequence[Rounded] | None) -> Prose:
        return Point(point, DIGITS) if point else Point(dyad.plane or (), 4, "[]")

    on_sphere = dyads[0].type == "RR"
    ends = ("fixed axis", "moving axis", "arc") if on_sphere else ("fixed", "moving", "length")
    rows: list[list[Prose]] = [
        [n, d.type, end(d, d.fixed), end(d, d.moving), cell(d.length, DIGITS)]
        for n, d in enumerate(dyads, 1)
    ]
    return Table(("#", "type", *ends), rows, caption)


def dyad_blocks(result: DyadResult) -> Iterator[Block]:
    dyads, rejected = result.dyads, result.rejected
    if dyads:
        caption = "The isolated dyads. Fixed is in the ground's frame, and moving in the body's."
        yield from (dyad_table(dyads, caption), Gap())
    if any(dyad.plane for dyad in dyads):
        kinds = "; ".join(
            f"{t} is a {NAMES[t]}" for t in ("ES", "SE") if any(d.type == t for d in dyads)
        )
        yield Remark(f"{kinds}. The plane [a, b, c, d] is a x + b y + c z + d = 0.")
    for number, dyad in enumerate(dyads, 1):
        yield from multiple_root(f"Dyad {number}", dyad.multiplicity or 1)
        if dyad.note:
            yield Remark(f"Dyad {number}: {dyad.note}.")
    if rejected:
        yield Remark(f"Rejected {counted(len(rejected), 'root')}: {rejected[0].reason}.")


def family_blocks(result: DyadResult) -> Iterator[Block]:
    for family in result.families:
        title = f"{family.type} ({NAMES[family.type]}) family of dimension {family.dimension}"
        yield Paragraph(Strong(title), ", for example:" if family.samples else ".")
        yield from (dyad_table(family.samples), Gap()) if family.samples else ()


def long_forms(result: DyadResult) -> Iterator[Block]:
    if not (digits := result.digits):
        return
    for number, dyad in enumerate(result.dyads, 1):
        yield Paragraph(Strong(f"Dyad {number}"), f", to {digits} digits:")
        for key, value in dyad.dimensions.items():
            labels = "abcd" if key == "plane" else "xyz"
            named = zip(labels, value, strict=True) if isinstance(value, tuple) else [("", value)]
            for label, x in named:
                yield Line(f"  {key} {label}".rstrip() + " = " + printed(x, digits))


def dyad_headline(result: DyadResult) -> Block:
    count, is_partial = len(result.dyads), result.status == "partial"
    bound = "at least" if is_partial else "exactly"
    if not result.families:
        return headline(result.status, f"{bound} {counted(count, 'real dyad')}")
    found = f"infinitely many dyads ({', '.join(family.type for family in result.families)})"
    if count:
        found += f", and {bound} {counted(count, 'isolated dyad')}"
    elif not is_partial:
        found += ", and none is isolated"
    return headline(result.status, found)
