"""The summary of the verdict on a tolerance."""

from collections.abc import Iterator

from algsynth.exact.rounding import printed, rounded_up
from algsynth.kinds.motion.tolerance.certify import Tolerance, Witness
from algsynth.reports.blocks import sentences
from algsynth.reports.document import Block, Code, Items, Paragraph, Prose, Table
from algsynth.words import counted


def summary(tolerance: Tolerance, angle_unit: str) -> Iterator[Block]:
    unit = "" if "pi" in str(tolerance.angle) else f" {angle_unit}"
    box = f"Tolerance +-{tolerance.length} in x and y, +-{tolerance.angle}{unit} in angle"
    if tolerance.dyads is not None:
        yield Paragraph(
            f"{box}: proved, every such task has {counted(len(tolerance.dyads), 'dyad')}."
        )
        rows: list[list[Prose]] = [
            [i, _shift(d.fixed_shift), _shift(d.moving_shift)]
            for i, d in enumerate(tolerance.dyads, 1)
        ]
        if rows:
            yield Table(["#", "fixed pivot moves at most", "moving pivot moves at most"], rows)
    elif tolerance.witnesses:
        given, other = tolerance.witnesses
        yield Paragraph(
            f"{box}: the count changes. The task has {_count(given)}, but this one within the"
            f" tolerance has {_count(other)}:"
        )
        poses = other.task.to_dict()["poses"]
        typed = (", ".join(f"{key} = {value}" for key, value in pose.items()) for pose in poses)
        yield Items([(f"pose {index}: ", Code(text)) for index, text in enumerate(typed, 1)])
    else:
        yield from sentences(f"{box}: could not tell; {tolerance.reason}.")


def _shift(bound: float | None) -> str:
    return "no bound (sliding, or nearly)" if bound is None else printed(rounded_up(bound))


def _count(witness: Witness) -> str:
    return "infinitely many dyads" if witness.families else counted(witness.count, "dyad")
