"""The summary of `analyse`."""

from collections.abc import Iterator

from algsynth.analysis.multibar.branch import CHANGE_POINT, DEAD_CENTRE, UNBOUNDED
from algsynth.analysis.transmission import poor_remark
from algsynth.exact.numbers import read_number
from algsynth.exact.rounding import printed
from algsynth.kinds.mechanism.polynomials import LETTERS
from algsynth.kinds.mechanism.result import Analysis, Series, Stop
from algsynth.model.curve import Curve
from algsynth.reports.blocks import cell, headline, interval, joined, sections, sentences
from algsynth.reports.document import (
    NONE,
    Block,
    Code,
    Gap,
    Items,
    Line,
    Number,
    Paragraph,
    Point,
    Prose,
    Table,
)
from algsynth.words import counted

_ROWS, _LISTED, _MOST_ASSEMBLIES, _LONGEST_EQUATION = 13, 40, 8, 300
_REASONS = {
    DEAD_CENTRE: "a dead centre, where it must turn back",
    CHANGE_POINT: "a change point, where branches cross and the way on is not determined",
    UNBOUNDED: "a slide runs off without bound",
}
_GUESSES = {
    CHANGE_POINT: "a change point, or a near miss that floats cannot tell from one",
    UNBOUNDED: "a slide has run far off, and was followed no further",
}


def summary(result: Analysis) -> list[Block]:
    contents = {
        "The motion": _motion(result),
        "The assemblies": _assemblies(result),
        "The equations": _equations(result),
    }
    return [*_headline(result), *sections(contents)]


def unit_of(result: Analysis, name: str) -> str:
    """That of a link's angle or a slide's travel, with a space before it."""
    coordinate, task = result.task.coordinate_of(name), result.task
    unit = task.length_unit if coordinate and coordinate.sliding else task.angle_unit
    return f" {unit}" if unit else ""


def _headline(result: Analysis) -> Iterator[Block]:
    task, unit = result.task, unit_of(result, result.task.driver)
    count = counted(len(result.configurations), "assembly", "assemblies")
    where = "as drawn" if result.at is None else f"at the input {result.at}"
    found = (
        f"{'at least' if result.assemblies is None else 'exactly'} {count} with the driver {where}"
    )
    if result.infinite_sets:
        found += (
            f", besides {counted(result.infinite_sets, 'family', 'families')} of infinitely many"
        )
    yield headline(result.status, found)
    kind = ""
    if fourbar := result.fourbar:
        shape = f" ({fourbar.shape})" if fourbar.shape else ""
        kind = f" It is a four-bar: {fourbar.type}, {fourbar.grashof}{shape}."
    yield Paragraph(f"It has {len(task.linkage.links)} links and one degree of freedom.{kind}")
    if result.period:
        repeats = f"the motion repeats every {printed(result.period)}{unit}"
        yield Paragraph(f"The driver, {task.driver}, turns fully, and {repeats}.")
    elif all(stop.proved and stop.input == 0 for stop in result.stops):
        yield Paragraph(
            "It is drawn at a singular position, from which its motion is not determined. Draw it"
            " elsewhere, and give joints that stay in line as one link."
        )
    else:
        yield Paragraph(f"The driver, {task.driver}, can move from the drawn position:")
        yield Items([_stop(stop, unit) for stop in result.stops], wrapped=True)
        if result.kinematics.branch.has_twin:
            yield Paragraph("It is drawn at a dead centre; one of the two ways out is followed.")
    if result.proved_steps:
        steps = counted(result.proved_steps, "step")
        yield Paragraph(f"The motion was followed in {steps}, each proved to stay on one branch.")
    yield from sentences(*result.notes)


def _stop(stop: Stop, unit: str) -> Prose:
    reason = (_REASONS if stop.proved else _GUESSES).get(stop.type, "nothing is proved past it")
    return "to " if stop.enclosure else "at least to ", Number(stop.input, 9), f"{unit}: {reason}."


def _motion(result: Analysis) -> Iterator[Block]:
    task, lines = result.task, list[Prose]()
    for name, swing in result.swings.items():
        ratio = (". Time ratio ", Number(swing.time_ratio)) if swing.time_ratio else ""
        slides = (coordinate := task.coordinate_of(name)) and coordinate.sliding
        what = f"{'Stroke' if slides else 'Swing'} of {name}: "
        span = interval(swing.range, 6)
        lines.append(
            (what, Number(swing.swing), f"{unit_of(result, name)}, from ", span, ratio, ".")
        )
    for joint, angles in result.transmission_ranges.items():
        poor = poor_remark(angles, task.angle_unit) if result.period else ""
        span = interval([round(angle, 5) for angle in angles])
        lines.append(
            (f"Transmission angle at {joint}: ", span, f" {task.angle_unit}. {poor}".rstrip())
        )
    if lines:
        yield from (Items(lines, wrapped=True), Gap())
    yield from _table(result)


def _table(result: Analysis) -> Iterator[Block]:
    task, count = result.task, len(result.inputs)
    columns: dict[str, Series] = {}
    if (name := result.output) and (coordinate := task.coordinate_of(name)):
        tables = (result.angles, result.angular_velocities, result.angular_accelerations)
        if coordinate.sliding:
            tables = (result.travels, result.sliding_velocities, result.sliding_accelerations)
        own = (table[coordinate.name if coordinate.sliding else name] for table in tables)
        first = f"{name} {'travel' if coordinate.sliding else 'angle'}"
        columns |= zip((first, "velocity", "acceleration"), own, strict=True)
        columns["advantage"] = result.mechanical_advantage or []
    if result.driving_torque:
        columns["force" if task.loops.input.sliding else "torque"] = result.driving_torque
    traced = [name for name in task.joints if task.linkage.joints[name].is_tracer][:1]
    stride = 1 if count <= (_LISTED if task.inputs else _ROWS) else -(-(count - 1) // (_ROWS - 1))
    shown = sorted({*range(0, count, stride), count - 1})
    tidy = [_without_noise([series[i] for i in shown]) for series in columns.values()]
    reach = max(
        (abs(x) for name in traced for p in result.joints[name] for x in p or ()), default=0
    )
    rows: list[list[Prose]] = []
    for row, i in enumerate(shown):
        places = (result.joints[name][i] for name in traced)
        points = [Point(_without_noise(list(p), reach), 5) if p else NONE for p in places]
        rows.append([printed(result.inputs[i]), *(cell(own[row], 5) for own in tidy), *points])
    speed = "one unit of length" if task.loops.input.sliding else "one radian"
    yield Table(("input", *columns, *traced), rows, "The motion.")
    remarks = [
        f"Rates are for a driver that moves {speed} in a unit of time; turning is in radians."
    ]
    reached = next(iter(result.angles.values()))
    if lost := sum(angle is None for angle in reached):
        is_barred = all(stop.type == DEAD_CENTRE for stop in result.stops)
        verb = "cannot get to" if is_barred else "was not followed to"
        remarks.append(f"The driver {verb} {counted(lost, 'input')} of those asked for.")
    if stride > 1:
        remarks.append(f"These are {len(shown)} of {count} inputs.")
    yield from sentences(" ".join([*remarks, "`--csv` and `--json` give every joint and link."]))


def _without_noise(values: Series, size: float = 0) -> Series:
    """What is zero but for rounding, beside the other values or `size`, is shown as zero."""
    floor = 1e-13 * max([size, *(abs(x) for x in values if x)])
    return [x and (x if abs(x) > floor else 0.0) for x in values]


def _assemblies(result: Analysis) -> Iterator[Block]:
    shown, ground = result.configurations[:_MOST_ASSEMBLIES], result.task.links["ground"]
    names = [name for name in result.task.joints if name not in ground]
    if not shown or not names:
        return
    digits = result.digits or 5
    labels = [f"{n} (followed)" if own.drawn else str(n) for n, own in enumerate(shown, 1)]
    cells = [[Point(own.joints[name], digits) for name in names] for own in shown]
    if len(names) <= len(shown) or len(names) <= 3:
        yield Table(("#", *names), [[n, *row] for n, row in zip(labels, cells, strict=True)])
    else:
        for start in range(0, len(shown), 4):
            part = slice(start, start + 4)
            rows = [[name, *row] for name, *row in zip(names, *cells[part], strict=True)]
            yield from [Gap()] * bool(start)
            yield Table(("joint", *labels[part]), rows)
    if rest := len(result.configurations) - len(shown):
        yield from sentences(f"`--json` has the other {rest}.")


def meaning(result: Analysis) -> str:
    """What u and v stand for."""
    task = result.task

    def of(name: str) -> str:
        coordinate = task.coordinate_of(name)
        if coordinate and coordinate.sliding:
            return f"the {'x' if task.lengths else 'travel'} of {name}"
        return f"the tangent of half the {'angle' if task.lengths else 'turn'} of {name}"

    return f"u is {of(task.driver)}, and v is {of(result.output or '')}"


def _equation(curve: Curve) -> Iterator[Block]:
    if len(text := curve.equation()) < _LONGEST_EQUATION + len(" = 0"):
        yield Paragraph(Code(text), "" if curve.short_exact else " (rounded)")
    else:
        terms = sum(printed(c) != "0" for c in curve.coefficients)
        yield from sentences(f"It has {terms} terms; `--json` and `report` give them.")


def _equations(result: Analysis) -> Iterator[Block]:
    if result.input_output:
        yield Paragraph(f"The input-output polynomial, where {meaning(result)}:")
        yield from _equation(result.input_output)
    for name, curve in result.curves.items():
        yield Paragraph(f"The curve of {name} has degree {sum(curve.powers('xy')[0])}.")
        yield from _equation(curve)
    if result.symbolic and result.task.lengths:
        letters = ", ".join(f"{LETTERS[name]} the {name}" for name in result.task.lengths.values)
        tracer = ", and (p, q) the tracer" if result.task.lengths.tracer else ""
        yield Paragraph(f"In symbols, with {letters}{tracer}:")
        for name, text in result.symbolic.items():
            short = len(text) < 4 * _LONGEST_EQUATION
            yield Line(f"{name}: ", Code(text) if short else "see --json")
    for cognate in result.cognates:
        joints = cognate["joints"].items()
        places = ((f"{n} ", Point([_number(x) for x in p], 5)) for n, p in joints if n != "P")
        yield Paragraph(f"{cognate['title']}: ", joined(places), ".")


def _number(written: float | str) -> float:
    return float(read_number(written))
