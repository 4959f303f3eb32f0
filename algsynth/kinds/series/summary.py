"""The results of `solve` and `fit` on a series task, as text."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from algsynth.reports.document import Block
from algsynth.analysis.transmission import series_remarks
from algsynth.kinds.series.result import Series, SeriesResult, Stage, spelt
from algsynth.kinds.series.task import DRIVERS
from algsynth.reports.mechanism_text import LISTED, joint_lines, rest
from algsynth.reports.writers.terminal import number, paragraph, point, table
from algsynth.words import counted


def render(result: SeriesResult) -> list[str]:
    stages = ([stage.transmission_angle for stage in m.stages] for m in result.mechanisms)
    warning, remarks = series_remarks(stages, result.task.angle_unit)
    status, *more = headline(result)
    lines = [line for text in (status, warning, *more, *result.notes) for line in paragraph(text)]
    if result.status == "certified":
        lines += ["", *_assignments(result)]
    if result.mechanisms:
        best = result.mechanisms[0]
        sections = [
            [*_ranking(result), *filter(None, remarks[:LISTED])],
            ["Mechanism 1:", *joint_lines(best)],
            _stages(best),
            _schedule(result, best),
        ]
        lines += [line for section in sections for line in ("", *section)]
    return lines


def _assignments(result: SeriesResult) -> Iterator[str]:
    useful = [entry for entry in result.assignments if entry.count != 0] or result.assignments
    rows = [
        [spelt(entry.moves), *(stage.found for stage in entry.stages), entry.found]
        for entry in useful[:LISTED]
    ]
    yield from table(("moves", "first stage's dyads", "second stage's dyads", "mechanisms"), rows)
    if hidden := len(result.assignments) - len(rows):
        yield f"... and {counted(hidden, 'more assignment')}; --json has all."
    yield "Each digit of moves names the driver that takes the body to the next pose."


def _ranking(result: SeriesResult) -> Iterator[str]:
    header = ["#", "moves", "defect", "link ratio", "worst transmission"]
    fitted = result.status == "approximate"
    rows = []
    for index, m in enumerate(result.mechanisms[:LISTED], 1):
        angle = "-" if m.defect else number(m.worst_transmission, 3)
        errors = [number(value, 3) for value in (m.error, m.rms, m.angle_error) if fitted]
        rows.append(
            [index, spelt(m.moves), m.defect or "none", number(m.link_ratio, 3), angle, *errors]
        )
    yield from table(header + ["error", "rms", "angle error"] * fitted, rows)
    yield from rest(len(result.mechanisms))


def _stages(mechanism: Series) -> Iterator[str]:
    links = ("driver", "coupler", "follower", "base")

    def cells(stage: Stage) -> list[str]:
        angles = " to ".join(number(angle, 4) for angle in stage.transmission_angle or ())
        lengths = (number(stage.lengths[k], 5) if k in stage.lengths else "-" for k in links)
        return [f"{stage.type} {stage.grashof}", *lengths, stage.defect or "none", angles or "-"]

    named = list(zip(DRIVERS, mechanism.stages, strict=True))
    rows = [[name, *cells(stage)] for name, stage in named]
    yield from table(("stage", "class", *links, "defect", "transmission"), rows)
    for name, stage in named:
        if stage.deviation is not None:
            exact = ", ".join(str(index + 1) for index in stage.exact_poses or ())
            where = f"; exact at poses {exact}" if exact else ""
            yield f"The {name} stage's deviation index is {number(stage.deviation, 4)}{where}."


def _schedule(result: SeriesResult, mechanism: Series) -> Iterator[str]:
    yield "Drive schedule (the second input is measured in the intermediate frame):"
    tracked = [f"error at {point(at, 4)}" for at in result.track or ()][:3]
    rows = []
    for setting in mechanism.schedule:
        inputs = ("-" if value is None else number(value) for value in setting.inputs)
        errors = (mechanism.errors[setting.pose] if mechanism.errors else [])[: len(tracked)]
        rows.append(
            [setting.pose + 1, setting.driver or "-", *inputs, *(number(e, 3) for e in errors)]
        )
    yield from table(("pose", "moved by", "first input", "second input", *tracked), rows)


def summary(result: SeriesResult) -> "list[Block]":
    from algsynth.reports.document import Paragraph

    return [Paragraph(line) for line in render(result)]


_METHODS = {
    "refine": "refined on the true error",
    "chung": "by Chung's method",
    "evaluate": "as the task gives it",
}


def headline(result: SeriesResult) -> list[str]:
    """The answer in sentences. The first begins with the status and a colon."""
    listed, poses = len(result.mechanisms), len(result.task.poses)
    usable = sum(mechanism.defect is None for mechanism in result.mechanisms)
    verdicts = [f"Proved free of defects: {usable} of {listed}."] if listed else []
    if result.method and not listed:
        return ["Approximate: no mechanism was found."]
    if result.method:
        error = f"largest error {result.mechanisms[0].error:.3g} at the tracked points"
        return [f"Approximate: a mechanism {_METHODS[result.method]}, with {error}.", *verdicts]
    task = f"{'the pose' if poses == 1 else f'all {poses} poses'} with one driver at a time"
    if result.infinite:
        first = f"Certified: a stage has a family of dyads to choose from, to meet {task}."
        return [first, "The mechanisms listed are exact samples.", *verdicts]
    some = "1 mechanism meets" if listed == 1 else f"{listed} mechanisms meet"
    given = ", in the order given" if result.task.moves is not None else ""
    return [f"Certified: exactly {some} {task}{given}.", *verdicts]
