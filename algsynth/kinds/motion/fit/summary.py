"""The result of `fit` on a motion task, as text."""

from collections.abc import Iterator

from algsynth.kinds.motion.fit.bounds import rounded_up
from algsynth.kinds.motion.fit.result import METHODS, MotionFit
from algsynth.kinds.motion.fourbar_text import fourbar_lines
from algsynth.reports.dyad_text import HEADER, dyad_cells
from algsynth.reports.writers.terminal import number, paragraph, table
from algsynth.words import counted

_HEADER = (*HEADER[:2], "fixed (ground)", "moving (body)", "length or line")


def render(result: MotionFit) -> list[str]:
    sections = [_headline(result), _dyads(result), _method(result), _fourbars(result)]
    return [line for lines in map(list, sections) if lines for line in ("", *lines)][1:]


def _headline(result: MotionFit) -> Iterator[str]:
    found = f"{counted(len(result.dyads), 'dyad')} for {counted(len(result.task.poses), 'pose')}"
    yield from paragraph(f"Approximate: {found}, by {METHODS[result.method]}.")
    if result.exact_poses:
        poses = ", ".join(str(index + 1) for index in result.exact_poses)
        yield from paragraph(f"Poses met exactly, but for rounding: {poses}.")
    if result.fourbars:
        yield from (line for text in result.advice for line in paragraph(text))
    for note in result.notes:
        yield from paragraph(note)


def _dyads(result: MotionFit) -> Iterator[str]:
    if not result.dyads:
        return
    bounds = ["error", "rms", *(["rate_error"] if result.time_steps else [])]
    header = [*_HEADER, *(name.replace("_", " ") for name in bounds)]
    rows = []
    for index, dyad in enumerate(result.dyads, 1):
        *cells, size = dyad_cells(dyad)
        errors = [rounded_up(getattr(dyad, name)) for name in bounds]
        gamma = [] if dyad.gamma is None else [number(dyad.gamma, 5)]
        rows.append([index, *cells, size.partition(" in the ")[0], *errors, *gamma])
    yield from table([*header, "gamma"][: len(rows[0])], rows)
    yield "error: a proved bound on the pivot's distance from its circle or line, at any pose."
    if any(dyad.line for dyad in result.dyads):
        yield "A line [a, b, c] is in the ground for a PR dyad, and in the body for an RP dyad."
    yield from paragraph(result.refinement or "")
    for index, dyad in enumerate(result.dyads, 1):
        if dyad.note:
            yield from paragraph(f"Dyad {index} is {dyad.note}.", "  ")


def _method(result: MotionFit) -> Iterator[str]:
    if pencil := result.pencil:
        yield f"Singular values, with characteristic length {number(pencil.characteristic_length)}:"
        yield "  " + "  ".join(number(value, 5) for value in pencil.singular_values)


def _fourbars(result: MotionFit) -> Iterator[str]:
    if not result.fourbars:
        return
    rows = [
        [
            "+".join(str(index + 1) for index in fourbar.dyads),
            _largest(fourbar.position_errors),
            _largest(fourbar.angle_errors),
        ]
        for fourbar in result.fourbars
    ]
    yield "Four-bars, assembled as near to each pose as they go:"
    yield from table(["dyads", "position error", f"angle error ({result.task.angle_unit})"], rows)
    yield ""
    yield from fourbar_lines(result.fourbars)
    if result.coverage:
        yield from paragraph(result.coverage)


def _largest(errors: list[float]) -> str:
    return f"{number(max(errors), 3)} at pose {errors.index(max(errors)) + 1}"
