"""The verdict on a tolerance, as text."""

from collections.abc import Iterator
from decimal import ROUND_CEILING, Context

from algsynth.kinds.motion.tolerance.certify import Tolerance, Witness
from algsynth.reports.writers.terminal import number, paragraph, table
from algsynth.words import counted


def tolerance_lines(tolerance: Tolerance, angle_unit: str) -> Iterator[str]:
    unit = "" if "pi" in str(tolerance.angle) else f" {angle_unit}"
    box = f"Tolerance +-{tolerance.length} in x and y, +-{tolerance.angle}{unit} in angle"
    if tolerance.dyads is not None:
        yield from paragraph(
            f"{box}: proved, every such task has {counted(len(tolerance.dyads), 'dyad')}."
        )
        rows = [
            [i, _shift(d.fixed_shift), _shift(d.moving_shift)]
            for i, d in enumerate(tolerance.dyads, 1)
        ]
        if rows:
            yield from table(["#", "fixed pivot moves at most", "moving pivot moves at most"], rows)
    elif tolerance.witnesses:
        given, other = tolerance.witnesses
        yield from paragraph(
            f"{box}: the count changes. The task has {_count(given)}, but this one within the"
            f" tolerance has {_count(other)}:"
        )
        for index, pose in enumerate(other.task.to_dict()["poses"], 1):
            yield f"  pose {index}: " + ", ".join(f"{key} = {value}" for key, value in pose.items())
    else:
        yield from paragraph(f"{box}: could not tell; {tolerance.reason}.")


def _shift(bound: float | None) -> str:
    if bound is None:
        return "no bound (sliding, or nearly)"
    return number(float(Context(prec=3, rounding=ROUND_CEILING).create_decimal(bound)))


def _count(witness: Witness) -> str:
    return "infinitely many dyads" if witness.families else counted(witness.count, "dyad")
