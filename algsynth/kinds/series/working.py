"""The working of `solve` and `fit` on a series task."""

from collections.abc import Iterator

from algsynth.kinds.motion.solution import solve_exactly
from algsynth.kinds.motion.task import MotionTask
from algsynth.kinds.motion.worked_solve import worked_solve
from algsynth.kinds.series.result import Series, SeriesResult, spelt
from algsynth.kinds.series.task import DRIVERS
from algsynth.reports.blocks import MOST_ROWS, within_budget
from algsynth.reports.document import Block, Code, Equation, Heading, Paragraph, Table
from algsynth.reports.numbers import number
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
        yield from _count()
        if result.mechanisms:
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


def _count() -> Iterator[Block]:
    yield Paragraph(
        "Each stage is a motion task in exact numbers, and its count of dyads is proved as for any"
        " other. Any two of a stage's dyads that share no pivot make a four-bar, and any four-bar"
        " of the first stage goes with any of the second."
    )


def _working(mechanism: Series) -> Iterator[Block]:
    for name, stage in zip(DRIVERS, mechanism.stages, strict=True):
        yield Heading(f"The {name} stage of the best mechanism, in full")
        yield from worked_solve(solve_exactly(MotionTask(stage.fourbar.poses)), level=2)
