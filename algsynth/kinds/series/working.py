"""The reports of `solve` and `fit` on a series task."""

from collections.abc import Iterator
from typing import Any

from algsynth.analysis.transmission import series_remarks
from algsynth.kinds.motion.solution import solve_exactly
from algsynth.kinds.motion.task import MotionTask
from algsynth.kinds.motion.worked_solve import worked_solve
from algsynth.kinds.series.result import Series, SeriesResult, spelt
from algsynth.kinds.series.summary import headline
from algsynth.kinds.series.task import DRIVERS
from algsynth.reports.blocks import MOST_ROWS, NONE, listed, marked, within_budget
from algsynth.reports.document import (
    Block,
    Code,
    Equation,
    Heading,
    Paragraph,
    Prose,
    Strong,
    Table,
)
from algsynth.reports.mechanism_tables import LISTED, first_of, joint_tables
from algsynth.reports.numbers import number, point
from algsynth.symbolic.topics.series import FIRST_MOVES, PRODUCT, SECOND_MOVES

_METHODS = {
    "refine": "Assignments were compared by how nearly each stage has two cranks. From the most"
    " promising, the eight pivots and the drivers' stops were moved to lessen first the squares"
    " and then the largest of the errors at the tracked points, within the limits on link ratio"
    " and transmission angle. The first pose is met exactly. A better mechanism may exist.",
    "chung": "Four poses of each stage are met exactly, by cranks whose moving pivots are taken"
    " along their circle-point curve. Pairs with a defect, or beyond the limits on link ratio and"
    " transmission angle, are discarded. Of the rest, the pair is kept that has the least"
    " deviation index: the largest relative change in a crank's length that the stage's other"
    " poses ask for.",
    "evaluate": "The pivots are those of the task's design, as typed.",
}


def _poor(result: SeriesResult) -> tuple[str, list[str]]:
    stages = ([stage.transmission_angle for stage in m.stages] for m in result.mechanisms)
    return series_remarks(stages, result.task.angle_unit)


def summary(result: SeriesResult) -> Prose:
    status, first = headline(result)[0].split(":", 1)
    sentences = (_poor(result)[0], *headline(result)[1:], *result.notes)
    rest = [(" ", marked(text)) for text in sentences if text]
    return Strong(f"{status}:"), first, rest


def answer(result: SeriesResult) -> Iterator[Block]:
    if result.mechanisms:
        best = result.mechanisms[0]
        yield _ranking(result)
        yield from (Paragraph(remark) for remark in _poor(result)[1][:LISTED] if remark)
        yield from joint_tables(best)
        yield _stages(best)
        yield _schedule(result, best)


def working(result: SeriesResult) -> Iterator[Block]:
    yield Heading("The decomposition")
    yield from _decomposition(result)
    if result.method:
        yield Heading("The method")
        yield Paragraph(
            _METHODS[result.method],
            " Each move ends at an exact pose of the assembled mechanism, near its target. The"
            " errors are measured there, and the defect verdicts are proved for those poses.",
        )
    else:
        yield Heading("The count")
        yield from _count(result)
    if result.mechanisms:
        yield Heading("The mechanisms")
        yield from answer(result)
        if not result.method:
            yield from within_budget(_working(result.mechanisms[0]))


def _decomposition(result: SeriesResult) -> Iterator[Block]:
    yield Paragraph(
        "The first four-bar carries an intermediate frame, in which the second carries the body."
        " So the matrix of each pose is the product of the frame's and the body's in it (see ",
        Code("algsynth derive series"),
        ").",
    )
    yield Equation(PRODUCT)
    yield Paragraph(
        "One driver is held while the other moves. A move by the first driver, or by the second,"
        " therefore gives that driver's factor from the other's at the pose before:"
    )
    yield from map(Equation, (FIRST_MOVES, SECOND_MOVES))
    if not result.mechanisms:
        return
    assignment = result.assignment(result.mechanisms[0])
    yield Paragraph(
        "The best mechanism's moves are ",
        Code(spelt(assignment.moves)),
        ", where each digit names the driver that takes the body to the next pose.",
    )
    frames = ("on the ground", "in the intermediate frame")
    for name, frame, stage in zip(DRIVERS, frames, assignment.stages, strict=True):
        pairs = zip(stage.poses, stage.displacements, strict=True)
        rows = [[pose + 1, *map(number, row)] for pose, row in pairs][:MOST_ROWS]
        caption = f"The displacements that the poses ask of the {name} stage, {frame}."
        yield Table(["pose", "x", "y", "angle"], rows, caption)


def _count(result: SeriesResult) -> Iterator[Block]:
    yield Paragraph(
        "Each stage is a motion task in exact numbers, and its count of dyads is proved as for any"
        " other. Any two of a stage's dyads that share no pivot make a four-bar, and any four-bar"
        " of the first stage goes with any of the second."
    )
    ordered = sorted(result.assignments, key=lambda entry: entry.count == 0)
    rows = [
        [Code(spelt(entry.moves)), *(stage.found for stage in entry.stages), entry.found]
        for entry in ordered[:LISTED]
    ]
    header = ["moves", "first stage's dyads", "second stage's dyads", "mechanisms"]
    yield Table(header, rows, f"The assignments{first_of(len(ordered))}")


def _ranking(result: SeriesResult) -> Table:
    rows = [
        [
            index,
            Code(spelt(m.moves)) if len(m.moves) <= 20 else NONE,
            m.defect or "none",
            number(m.link_ratio, 3),
            NONE if m.defect else number(m.worst_transmission, 3),
            *(number(value, 3) for value in (m.error, m.rms) if result.method),
        ]
        for index, m in enumerate(result.mechanisms[:LISTED], 1)
    ]
    header = ["#", "moves", "defect", "link ratio", "worst transmission"]
    caption = f"The mechanisms, best first{first_of(len(result.mechanisms))}"
    return Table(header + ["error", "rms"] * bool(result.method), rows, caption)


def _stages(mechanism: Series) -> Table:
    stages = mechanism.stages

    def optional(values: list[Any]) -> list[Prose]:
        return [NONE if value is None else number(value) for value in values]

    rows: list[list[Prose]] = [["class", *(f"{s.type} {s.grashof}" for s in stages)]]
    for link in ("driver", "coupler", "follower", "base"):
        rows.append([f"length of the {link}", *optional([s.lengths.get(link) for s in stages])])
    angles = ((s.transmission_angle or []) for s in stages)
    spans = ((number(a[0], 4), " to ", number(a[1], 4)) if a else NONE for a in angles)
    rows += [["transmission angle", *spans], ["defect", *(s.defect or "none" for s in stages)]]
    if stages[0].deviation is not None:
        rows.append(["deviation index", *optional([s.deviation for s in stages])])
    if stages[0].exact_poses:
        rows.append(
            ["exact poses", *(listed([k + 1 for k in s.exact_poses or ()]) for s in stages)]
        )
    return Table(["", *(f"{name} stage" for name in DRIVERS)], rows, "Its two four-bars.")


def _schedule(result: SeriesResult, mechanism: Series) -> Table:
    tracked = [("error at ", point(at, 4)) for at in (result.track or [])[:2]]
    errors = mechanism.errors or [[]] * len(mechanism.schedule)
    rows = [
        [
            setting.pose + 1,
            setting.driver or NONE,
            *(NONE if value is None else number(value) for value in setting.inputs),
            *(number(error, 3) for error in errors[setting.pose][:2]),
        ]
        for setting in mechanism.schedule
    ]
    caption = "Its drive schedule. The second input is measured in the intermediate frame."
    return Table(["pose", "moved by", "first input", "second input", *tracked], rows, caption)


def _working(mechanism: Series) -> Iterator[Block]:
    for name, stage in zip(DRIVERS, mechanism.stages, strict=True):
        yield Heading(f"The {name} stage of the best mechanism, in full")
        yield from worked_solve(solve_exactly(MotionTask(stage.fourbar.poses)), level=2)
