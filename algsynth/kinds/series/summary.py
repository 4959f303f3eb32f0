"""The summary of `solve` or `fit` on a series task."""

from collections.abc import Iterator

from algsynth.analysis.transmission import series_remarks
from algsynth.kinds.series.result import Series, SeriesResult, Stage, spelt
from algsynth.kinds.series.task import DRIVERS
from algsynth.reports.blocks import cell, headline, interval, sentences
from algsynth.reports.document import (
    NONE,
    Block,
    Code,
    Gap,
    Heading,
    Number,
    Paragraph,
    Point,
    Prose,
    Strong,
    Table,
)
from algsynth.reports.mechanisms import LISTED, joint_table, rest
from algsynth.words import counted

_METHODS = {
    "refine": "refined on the true error",
    "chung": "by Chung's method",
    "evaluate": "as the task gives it",
}


def summary(result: SeriesResult) -> list[Block]:
    mechanisms = result.mechanisms
    stages = ([stage.transmission_angle for stage in m.stages] for m in mechanisms)
    warning, remarks = series_remarks(stages, result.task.angle_unit)
    usable = sum(mechanism.defect is None for mechanism in mechanisms)
    blocks: list[Block] = [
        headline(result.status, _found(result)),
        *sentences(
            warning,
            "The mechanisms listed are exact samples." if result.infinite else "",
            f"Proved free of defects: {usable} of {len(mechanisms)}." if mechanisms else "",
            *result.notes,
        ),
    ]
    if not result.method:
        blocks += [Heading("The assignments"), *_assignments(result)]
    if mechanisms:
        best = mechanisms[0]
        blocks += [Heading("The mechanisms"), *_ranking(result), *sentences(*remarks[:LISTED])]
        blocks += [Gap(), Paragraph(Strong("Mechanism 1:")), joint_table(best)]
        blocks += [Gap(), *_stages(best), Gap(), *_schedule(result, best)]
    return blocks


def _found(result: SeriesResult) -> str:
    count, poses = len(result.mechanisms), len(result.task.poses)
    if result.method and not count:
        return "no mechanism was found"
    if result.method:
        error = f"largest error {result.mechanisms[0].error:.3g} at the tracked points"
        return f"a mechanism {_METHODS[result.method]}, with {error}"
    task = f"{'the pose' if poses == 1 else f'all {poses} poses'} with one driver at a time"
    if result.infinite:
        return f"a stage has a family of dyads to choose from, to meet {task}"
    given = ", in the order given" if result.task.moves is not None else ""
    return f"exactly {counted(count, 'mechanism meets', 'mechanisms meet')} {task}{given}"


def _assignments(result: SeriesResult) -> Iterator[Block]:
    useful = [entry for entry in result.assignments if entry.count != 0] or result.assignments
    rows: list[list[Prose]] = [
        [Code(spelt(entry.moves)), *(stage.found for stage in entry.stages), entry.found]
        for entry in useful[:LISTED]
    ]
    yield Table(("moves", "first stage's dyads", "second stage's dyads", "mechanisms"), rows)
    if hidden := len(result.assignments) - len(rows):
        yield from sentences(f"... and {counted(hidden, 'more assignment')}; --json has all.")
    yield Paragraph("Each digit of moves names the driver that takes the body to the next pose.")


def _ranking(result: SeriesResult) -> Iterator[Block]:
    header = ["#", "moves", "defect", "link ratio", "worst transmission"]
    fitted = bool(result.method)
    rows: list[list[Prose]] = [
        [
            index,
            Code(spelt(m.moves)),
            m.defect or "none",
            Number(m.link_ratio, 3),
            NONE if m.defect else Number(m.worst_transmission, 3),
            *(cell(value, 3) for value in (m.error, m.rms, m.angle_error) if fitted),
        ]
        for index, m in enumerate(result.mechanisms[:LISTED], 1)
    ]
    header += ["error", "rms", "angle error"] * fitted
    yield Table(header, rows, "The mechanisms, best first.")
    yield from rest(len(result.mechanisms))


def _stages(mechanism: Series) -> Iterator[Block]:
    links = ("driver", "coupler", "follower", "base")

    def cells(stage: Stage) -> list[Prose]:
        lengths = (cell(stage.lengths.get(link), 5) for link in links)
        angles = interval(stage.transmission_angle)
        return [f"{stage.type} {stage.grashof}", *lengths, stage.defect or "none", angles]

    named = list(zip(DRIVERS, mechanism.stages, strict=True))
    rows = [[name, *cells(stage)] for name, stage in named]
    yield Table(("stage", "class", *links, "defect", "transmission"), rows, "Its two four-bars.")
    for name, stage in named:
        if stage.deviation is not None:
            exact = ", ".join(str(index + 1) for index in stage.exact_poses or ())
            where = f"; exact at poses {exact}." if exact else "."
            yield Paragraph(
                f"The {name} stage's deviation index is ", Number(stage.deviation, 4), where
            )


def _schedule(result: SeriesResult, mechanism: Series) -> Iterator[Block]:
    yield Paragraph("Drive schedule (the second input is measured in the intermediate frame):")
    tracked = [("error at ", Point(at, 4)) for at in result.track or ()][:3]
    rows: list[list[Prose]] = []
    for setting in mechanism.schedule:
        errors = (mechanism.errors[setting.pose] if mechanism.errors else [])[: len(tracked)]
        numbers = [*map(cell, setting.inputs), *(Number(error, 3) for error in errors)]
        rows.append([setting.pose + 1, setting.driver or NONE, *numbers])
    yield Table(("pose", "moved by", "first input", "second input", *tracked), rows)
