"""The result of `solve` on a motion task, as text."""

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from algsynth.reports.document import Block
from algsynth.analysis.fourbar import all_poor
from algsynth.geometry.dyad import Dyad
from algsynth.kinds.motion.burmester import Cubic
from algsynth.kinds.motion.fourbar_text import (
    fourbar_lines,
    proposal_lines,
    proposal_summary,
    usable_summary,
)
from algsynth.kinds.motion.result import MotionResult
from algsynth.reports.dyad_text import NAMES, dyad_table, inline
from algsynth.reports.writers.terminal import number, paragraph, point
from algsynth.words import counted

_SAMPLES_SHOWN = 6


def render(result: MotionResult) -> list[str]:
    sections = [
        _headline(result),
        dyad_table(result.dyads) if result.dyads else [],
        _remarks(result),
        _tolerance(result),
        fourbar_lines(result.fourbars),
        proposal_lines(result.proposals),
        _families(result),
        _curves(result),
        _long_forms(result),
    ]
    return [line for lines in map(list, sections) if lines for line in ("", *lines)][1:]


def _headline(result: MotionResult) -> Iterator[str]:
    count = len(result.dyads)
    if result.families:
        types = ", ".join(family.type for family in result.families)
        isolated = counted(count, "isolated dyad")
        yield f"Certified: infinitely many dyads ({types}), and {isolated}."
    else:
        yield f"Certified: exactly {counted(count, 'real dyad')}."
    yield from paragraph(all_poor([*result.fourbars, *(p.fourbar for p in result.proposals)]))
    if count > 1 and (not result.families or any(f.usable for f in result.fourbars)):
        yield from usable_summary(result.fourbars)
    if result.proposes:
        yield from proposal_summary(result.proposals, limited=result.limits.restricts)
    for note in result.notes:
        yield from paragraph(note)


def _remarks(result: MotionResult) -> Iterator[str]:
    for index, dyad in enumerate(result.dyads, 1):
        if dyad.multiplicity > 1:
            yield from paragraph(
                f"Dyad {index} is a root of multiplicity {dyad.multiplicity}: the least change"
                " in the task can split it or remove it.",
                "  ",
            )
        if dyad.note:
            yield from paragraph(f"Dyad {index} is {dyad.note}.", "  ")
    for false in result.rejected:
        what = f"a family of {false.type} roots" if false.dimension else f"one {false.type} root"
        where = f" ({inline(false.root)})" if false.root else ""
        yield from paragraph(f"Rejected {what}{where}: {false.reason}.", "  ")


def _tolerance(result: MotionResult) -> Iterator[str]:
    if result.tolerance:
        from algsynth.kinds.motion.tolerance.summary import tolerance_lines

        yield from tolerance_lines(result.tolerance, result.task.angle_unit)


def _families(result: MotionResult) -> Iterator[str]:
    for index, family in enumerate(result.families):
        if index:
            yield ""
        title = f"{family.type} ({NAMES[family.type]}) family of dimension {family.dimension}"
        total = len(family.samples)
        shown = family.samples[:: -(-total // _SAMPLES_SHOWN) or 1]
        if not shown:
            yield f"{title}."
            continue
        more = f" ({len(shown)} of {total}; --json has all)" if len(shown) < total else ""
        yield f"{title}, with certified samples{more}:"
        yield from dyad_table(shown)


def _curves(result: MotionResult) -> Iterator[str]:
    curves = {
        "Centre-point curve (ground)": result.centre_point_curve,
        "Circle-point curve (body)": result.circle_point_curve,
    }
    for name, curve in curves.items():
        if curve:
            yield from paragraph(f"{name}: {_equation(curve)}", "  ")
    if result.poles:
        poles = (f"P{p.poses[0] + 1}{p.poses[1] + 1} {point(p.ground)}" for p in result.poles)
        unbroken = "; ".join(pole.replace(" ", "~") for pole in poles)
        yield from (line.replace("~", " ") for line in paragraph(f"Poles: {unbroken}", "  "))


def _equation(curve: Cubic) -> str:
    short = curve.exact and max(map(len, curve.exact)) <= 12
    values = curve.exact if curve.exact and short else [number(c) for c in curve.coefficients]
    return _polynomial(values, curve.monomials)


def _polynomial(values: Sequence[str], monomials: Sequence[str]) -> str:
    terms = [
        value if monomial == "1" else re.sub(r"^(-?)1\*", r"\1", f"{value}*{monomial}")
        for value, monomial in zip(values, monomials, strict=True)
        if value != "0"
    ]
    return " + ".join(terms).replace("+ -", "- ") + " = 0"


def _in_powers(values: Sequence[str], variable: str) -> str:
    powers = ["1", variable, *(f"{variable}^{k}" for k in range(2, len(values)))]
    return _polynomial(values, powers[: len(values)][::-1])


def _long_forms(result: MotionResult) -> Iterator[str]:
    if result.polynomial:
        variable, values = result.polynomial["variable"], result.polynomial["coefficients"]
        yield f"Exact polynomial in t = {variable}: {_in_powers(values, 't')}"
    for index, dyad in enumerate(result.dyads, 1):
        if result.digits:
            yield f"Dyad {index}, to {counted(result.digits, 'digit')}:"
            yield from (f"  {name} = {value}" for name, value in _named(dyad, dyad.to_dict()))
        if dyad.minimal_polynomials:
            yield f"Dyad {index}, minimal polynomials:"
            for name, values in _named(dyad, dyad.minimal_polynomials):
                yield f"  {name}: {_in_powers(values, 't')}"


def _named(dyad: Dyad, values: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    for key, parts in (("fixed", "xy"), ("moving", "xy"), ("line", "abc")):
        if getattr(dyad, key):
            yield from ((f"{key} {p}", v) for p, v in zip(parts, values[key], strict=True))
    if dyad.length:
        yield "length", values["length"]


def summary(result: MotionResult) -> "list[Block]":
    from algsynth.reports.document import Paragraph

    return [Paragraph(line) for line in render(result)]
