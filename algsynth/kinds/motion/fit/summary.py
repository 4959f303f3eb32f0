"""The result of `fit` on a motion task, as text."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from algsynth.reports.document import Block
from algsynth.analysis.fourbar import all_poor
from algsynth.analysis.transmission import poor_remark
from algsynth.kinds.motion.fit.bounds import rounded_up
from algsynth.kinds.motion.fit.course import FittedFourBar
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
        yield from (line for text in advice(result) for line in paragraph(text))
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
    yield from paragraph(refinement(result) or "")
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
    yield from paragraph(coverage(result) or "")


def _largest(errors: list[float]) -> str:
    return f"{number(max(errors), 3)} at pose {errors.index(max(errors)) + 1}"


def summary(result: MotionFit) -> "list[Block]":
    from algsynth.reports.document import Paragraph

    return [Paragraph(line) for line in render(result)]


def advice(result: MotionFit) -> list[str]:
    """`recommendation` in paragraphs."""
    chosen, accurate = result.recommended, result.best_usable
    if chosen is None or accurate is None:
        return ["No four-bar of these dyads was found to be free of defects."]
    title = "Best usable four-bar" if accurate is chosen else "Recommended four-bar"
    sentences = [all_poor(result.fourbars), _described(title, chosen)]
    if accurate is not chosen:
        sentences.append(_described("More accurate", accurate))
    elif chosen.poor:
        good = [fourbar for fourbar in result.fourbars if fourbar.usable and not fourbar.poor]
        sentences += [_described("Good, but far less accurate", other) for other in good[:1]]
    return list(filter(None, sentences))


def refinement(result: MotionFit) -> str | None:
    """Says which dyads were refined together, if any were."""
    pairs = " and ".join(f"{first + 1}+{second + 1}" for first, second in result.refined)
    if not pairs:
        return None
    return f"Dyads {pairs} were refined as whole four-bars, for the least error of the body."


def coverage(result: MotionFit) -> str | None:
    """Says so if the verdicts rest on only some of the poses."""
    fewest = min((len(fourbar.checked_poses) for fourbar in result.fourbars), default=None)
    if fewest in (None, len(result.task.poses)):
        return None
    return (
        f"The errors cover all {len(result.task.poses)} poses. Each verdict is proved at"
        f" {fewest} or more that outline the motion."
    )


def _described(title: str, fourbar: FittedFourBar) -> str:
    drive, unit = fourbar.usable[0], fourbar.angle_unit
    low, high = drive.transmission_angle or (0, 0)
    angles = f"Its transmission angle is {low:.3g} to {high:.3g} {unit}."
    return (
        f"{title}: dyads {fourbar.dyads[0] + 1}+{fourbar.dyads[1] + 1}, driven by"
        f" {drive.dyad + 1}. It misses the poses by up to {fourbar.position_error:.3g} in position"
        f" and {fourbar.angle_error:.3g} {unit} in angle. "
    ) + (poor_remark(drive.transmission_angle, unit) or angles)
