"""The report of a result of any kind: its summary, its task, its working and its figures."""

from collections.abc import Iterator

from algsynth.exact.rounding import DIGITS
from algsynth.model.result import Result
from algsynth.model.task import Task
from algsynth.model.typed import task_as_typed
from algsynth.reports.blocks import within_budget
from algsynth.reports.document import Block, Document, Figure, Heading, Paragraph, Slider, Strong
from algsynth.reports.reproduction import Call, cells
from algsynth.version import __version__

_MOST_SLIDERS = 12


def title(task: Task) -> str:
    return task.title if task.title and task.title.strip() else f"A {task.kind} task"


def report_document(result: Result, job: Call | None, *, sliders: bool) -> Document:
    """`job` is how the result was made, if that is known."""
    task = result.task
    blocks: list[Block] = [*map(Paragraph, task.reading), *within_budget(_summary(result))]
    blocks.append(Heading("The task"))
    if task.source:
        blocks.append(Paragraph(Strong("Source of the task:"), " ", task.source))
    blocks += [
        Paragraph(
            f"Written by algsynth {__version__}. The task's numbers mean exactly what was typed."
            f" Computed numbers are exact where that is short, and otherwise rounded, to {DIGITS}"
            " significant digits as a rule."
        ),
        *task_as_typed(task),
    ]
    if result.status != "undecided":
        blocks += result.working()
        blocks += [Heading("Figures"), figure(result), *(_sliders(result) if sliders else ())]
    return Document(title(task), [*blocks, *cells(task.to_dict(), result, job or result.job())])


def _summary(result: Result) -> Iterator[Block]:
    yield from result.summary()
    if result.status == "undecided":
        yield Paragraph("No count is claimed.")


def figure(result: Result) -> Figure:
    drawing = result.figure()
    if result.task.title:
        drawing.suptitle("")
    return Figure(drawing, "The task and its solutions.")


def _sliders(result: Result) -> Iterator[Block]:
    scenes = result.scenes()
    if scenes:
        cut = f" These are the best {_MOST_SLIDERS} of {len(scenes)}."
        yield Paragraph(
            "Drag a slider to move its mechanism. Press a button to go to the place that it names.",
            cut if len(scenes) > _MOST_SLIDERS else "",
        )
        yield Slider(scenes[:_MOST_SLIDERS])
