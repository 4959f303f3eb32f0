"""The summary of `fit` on a motion task."""

from collections.abc import Iterator

from algsynth.analysis.transmission import all_poor_remark, poor_remark
from algsynth.exact.rounding import printed, rounded_up
from algsynth.kinds.motion.fit.fourbars import is_good
from algsynth.kinds.motion.fit.options import METHODS
from algsynth.kinds.motion.fit.problem import FittedFourBar
from algsynth.kinds.motion.fit.result import MotionFit
from algsynth.reports.blocks import cell, headline, sections, sentences
from algsynth.reports.document import Block, Gap, Items, Number, Paragraph, Prose, Strong, Table
from algsynth.reports.dyads import dyad_remarks, dyad_table, line_frames
from algsynth.reports.fourbars import pair, verdicts
from algsynth.words import counted


def summary(result: MotionFit) -> list[Block]:
    found = f"{counted(len(result.dyads), 'dyad')} for {counted(len(result.task.poses), 'pose')}"
    exact = ", ".join(str(index + 1) for index in result.exact_poses or ())
    return [
        headline(result.status, f"{found}, by {METHODS[result.method]}"),
        *sentences(exact and f"Poses met exactly, but for rounding: {exact}."),
        *sentences(
            *(advice(result) if result.fourbars or result.task.limits.restricts else ()),
            *result.notes,
        ),
        *sections({"The dyads": _dyads(result), "Four-bars": _fourbars(result)}),
    ]


def _dyads(result: MotionFit) -> Iterator[Block]:
    if dyads := result.dyads:
        bounds = {"error": [d.error for d in dyads], "rms": [d.rms for d in dyads]}
        if result.time_steps:
            bounds["rate error"] = [d.rate_error or 0.0 for d in dyads]
        columns: dict[str, list[Prose]] = {
            name: [Number(rounded_up(x), 3) for x in values] for name, values in bounds.items()
        }
        if dyads[0].gamma is not None:
            columns["gamma"] = [cell(dyad.gamma, 5) for dyad in dyads]
        yield dyad_table(dyads, "The dyads, best first.", columns)
        meaning = "a proved bound on the pivot's distance from its circle or line, at any pose"
        yield Paragraph(Strong("error:"), f" {meaning}.")
        yield from (*line_frames(dyads), *sentences(_refinement(result)), *dyad_remarks(dyads))
    if pencil := result.pencil:
        yield Gap()
        length = Number(pencil.characteristic_length)
        yield Paragraph("Singular values, with characteristic length ", length, ":")
        yield Items(["  ".join(printed(value, 5) for value in pencil.singular_values)])


def _fourbars(result: MotionFit) -> Iterator[Block]:
    if not result.fourbars:
        return
    rows = [[pair(f), *map(_largest, (f.position_errors, f.angle_errors))] for f in result.fourbars]
    yield Paragraph("Four-bars, assembled as near to each pose as they go:")
    header = ["dyads", "position error", f"angle error ({result.task.angle_unit})"]
    yield Table(header, rows, "The largest errors, at the body's origin.")
    yield from (Gap(), *verdicts(result.fourbars), *sentences(_coverage(result)))


def _largest(errors: list[float]) -> Prose:
    return Number(max(errors), 3), f" at pose {errors.index(max(errors)) + 1}"


def advice(result: MotionFit) -> list[str]:
    """`recommendation` in paragraphs."""
    chosen, accurate = result.recommended, result.best_usable
    limits = result.task.limits
    within, whole_turn = " within the limits" * limits.restricts, limits.needs_full_turn
    if chosen is None or accurate is None:
        none = f"No four-bar of these dyads was found to be free of defects{within}."
        drives = (drive for fourbar in result.fourbars[:1] for drive in fourbar.drives)
        overrun = any(drive.full_turn and drive.defect == "order" for drive in drives)
        return [none, *["If the poses run on into a second cycle, fit one cycle."] * overrun]
    title = "Best usable four-bar" if accurate is chosen else "Recommended four-bar"
    angles = (f.judged_angles(d, whole_turn=whole_turn) for f in result.fourbars for d in f.usable)
    said = [
        all_poor_remark(angles, result.task.angle_unit),
        _described(title + within, chosen, whole_turn),
    ]
    if accurate is not chosen:
        said.append(_described("More accurate", accurate, whole_turn))
    elif not is_good(chosen, limits):
        good = [fourbar for fourbar in result.fourbars if is_good(fourbar, limits)]
        said += [_described("Good, but far less accurate", other, whole_turn) for other in good[:1]]
    return list(filter(None, said))


def _refinement(result: MotionFit) -> str | None:
    """Says which dyads were refined together, if any were."""
    pairs = " and ".join(f"{first + 1}+{second + 1}" for first, second in result.refined)
    if not pairs:
        return None
    return f"Dyads {pairs} were refined as whole four-bars, for the least error of the body."


def _coverage(result: MotionFit) -> str | None:
    """Says so if the verdicts rest on only some of the poses."""
    fewest = min((len(fourbar.checked_poses) for fourbar in result.fourbars), default=None)
    if fewest in (None, len(result.task.poses)):
        return None
    return (
        f"The errors cover all {len(result.task.poses)} poses. Each verdict is proved at"
        f" {fewest} or more that outline the motion."
    )


def _described(title: str, fourbar: FittedFourBar, whole_turn: bool) -> str:
    drive, unit = fourbar.usable[0], fourbar.angle_unit
    low, high = angles = fourbar.judged_angles(drive, whole_turn=whole_turn) or (0, 0)
    subject = "Over a whole turn it" if whole_turn else "It"
    good = f"{subject}s transmission angle is {low:.3g} to {high:.3g} {unit}."
    return (
        f"{title}: dyads {pair(fourbar)}, driven by"
        f" {drive.dyad + 1}. It misses the poses by up to {fourbar.position_error:.3g} in position"
        f" and {fourbar.angle_error:.3g} {unit} in angle. "
    ) + (poor_remark(angles, unit, subject) or good)
