"""The summary of `fit` on a path task."""

from collections.abc import Iterator

from algsynth.analysis.transmission import all_poor_remark, poor_remark
from algsynth.exact.rounding import printed, rounded_up
from algsynth.kinds.path.fit.result import PathFit
from algsynth.kinds.path.summary import linkages
from algsynth.reports.blocks import headline, listed, sections, sentences
from algsynth.reports.document import Block, Number, Paragraph, Prose, Strong


def summary(result: PathFit) -> list[Block]:
    best, task = result.mechanisms[0], result.task
    found = (
        f"a {best.topology} that comes within {printed(rounded_up(best.error), 3)} of the"
        f" {len(task.points)} points, in order{' and on time' * bool(task.rotations)}"
    )
    errors: list[Prose] = [Number(rounded_up(linkage.error), 3) for linkage in result.shown]
    return [
        headline(result.status, found),
        *sentences(
            "That bound is proved, and so is that it is free of defects when the crank at A0"
            " drives. A search chose it, so a closer one may exist.",
            *_advice(result),
        ),
        *_cognates(result),
        *sections({"The linkages": linkages(result.shown, errors)}),
        Paragraph(Strong("error:"), " a proved bound on the distance from P to each point."),
    ]


def _advice(result: PathFit) -> Iterator[str]:
    best, unit = result.mechanisms[0], result.task.angle_unit
    numbered = list(enumerate(result.mechanisms, 1))
    if not best.drive.poor:
        number, closest = min(numbered, key=lambda entry: entry[1].error)
        if closest.drive.poor:
            yield poor_remark(
                closest.drive.transmission_angle, unit, f"Linkage {number} is a little closer, but"
            )
    elif good := [number for number, linkage in numbered if not linkage.drive.poor]:
        yield poor_remark(best.drive.transmission_angle, unit)
        yield f"Linkage {good[0]} is good, but less accurate."
    else:
        yield all_poor_remark((m.drive.transmission_angle for _, m in numbered), unit, "linkage")


def _cognates(result: PathFit) -> Iterator[Block]:
    if not (numbers := range(len(result.mechanisms) + 1, len(result.shown) + 1)):
        return
    is_slider = result.mechanisms[0].topology != "four-bar"
    timing = "It does not keep" if is_slider else f"Only linkage {numbers[0]} keeps"
    yield Paragraph(
        "Linkages " if numbers[1:] else "Linkage ",
        listed(list(map(str, numbers))),
        " are its cognates, which trace" if numbers[1:] else " is its cognate, which traces",
        " the same curve",
        " from other pivots." if result.task.pivots else ".",
        f" {timing} the timing." * bool(result.task.rotations),
    )
