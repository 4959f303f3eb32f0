"""The summary of `solve` on a motion task."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from algsynth.analysis.fourbar.proved import all_poor
from algsynth.analysis.transmission import poor_remark
from algsynth.exact.rounding import printed
from algsynth.kinds.motion.result import MotionResult
from algsynth.kinds.motion.zones.scope import has_zones
from algsynth.kinds.motion.zones.summary import advice, moved_poses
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

if TYPE_CHECKING:
    from algsynth.kinds.motion.burmester import Cubic

_SAMPLES_SHOWN = 6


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
    yield from sentences(all_poor([*result.fourbars, *(p.fourbar for p in result.proposals)]))
    # Proposals are the better four-bars, so they are named first.
    yield from _proposed(result) if result.proposals else ()
    paired = count > 1 and (not result.task.sides or result.dyads[0].side != result.dyads[-1].side)
    if paired and (not result.families or any(f.usable for f in result.fourbars)):
        yield from usable_fourbars(result.fourbars)
    yield from () if result.proposals else _proposed(result)
    yield from (*advice(result), *sentences(*result.notes))


def _proposed(result: MotionResult) -> Iterator[Block]:
    bounds = ["zones"] * has_zones(result.task, result.limits) + [
        "limits"
    ] * result.limits.restricts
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
        yield from (
            *vector_table(result.dyads, result.task.angle_unit),
            *dyad_remarks(result.dyads),
        )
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
        yield from (dyad_table(proposal.dyads), *moved_poses(result, proposal), Gap())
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
    yield from (Remark(f"{name}: ", Code(_equation(c))) for name, c in curves.items() if c)
    poles = [
        (f"P{pole.poses[0] + 1}{pole.poses[1] + 1}\N{NO-BREAK SPACE}", Point(pole.ground))
        for pole in result.poles
    ]
    if poles:
        yield Remark("Poles: ", joined(poles, "; "))


def _equation(curve: "Cubic") -> str:
    short = curve.exact and max(map(len, curve.exact)) <= 12
    values = curve.exact if curve.exact and short else [printed(c) for c in curve.coefficients]
    return _polynomial(values, curve.monomials)


def _polynomial(values: Sequence[str], monomials: Sequence[str]) -> str:
    terms = [
        value if monomial == "1" else re.sub(r"^(-?)1\*", r"\1", f"{value}*{monomial}")
        for value, monomial in zip(values, monomials, strict=True)
        if value != "0"
    ]
    return " + ".join(terms).replace("+ -", "- ") + " = 0"


def _in_powers(values: Sequence[str] | None, variable: str) -> str:
    if values is None:
        return "not found"
    powers = ["1", variable, *(f"{variable}^{k}" for k in range(2, len(values)))]
    return _polynomial(values, powers[: len(values)][::-1])


def _long_forms(result: MotionResult) -> Iterator[Block]:
    """What `digits` and `exact` ask for, as text that can be copied."""
    if result.polynomial:
        variable, values = result.polynomial["variable"], result.polynomial["coefficients"]
        yield Line("Exact polynomial in t = ", Code(variable), ": ", Code(_in_powers(values, "t")))
    for index, dyad in enumerate(result.dyads, 1):
        if result.digits:
            yield Paragraph(f"Dyad {index}, to {counted(result.digits, 'digit')}:")
            yield Items([(f"{name} = ", Code(str(x))) for name, x in _named(dyad.to_dict())])
        if dyad.minimal_polynomials:
            yield Paragraph(f"Dyad {index}, minimal polynomials:")
            polynomials = _named(dyad.minimal_polynomials)
            yield Items([(f"{name}: ", Code(_in_powers(c, "t"))) for name, c in polynomials])


def _named(values: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    """Each dimension's entry in a dyad's JSON."""
    for key, parts in (
        ("fixed", "xy"),
        ("moving", "xy"),
        ("line", "abc"),
        ("W", "xy"),
        ("Z", "xy"),
    ):
        if values.get(key):
            yield from ((f"{key} {p}", v) for p, v in zip(parts, values[key], strict=True))
    if "length" in values:
        yield "length", values["length"]
