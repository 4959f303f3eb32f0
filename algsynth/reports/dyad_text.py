"""Dyads as text."""

import math
from collections.abc import Sequence

from algsynth.geometry.dyad import Dyad
from algsynth.reports.writers.terminal import number, point, table

NAMES = {"RR": "crank", "PR": "slider", "RP": "swinging block", "PP": "double slider"}
HEADER = ("#", "type", "fixed pivot (ground)", "moving pivot (body)", "length or line [a, b, c]")


def dyad_cells(dyad: Dyad) -> list[str]:
    """The cells under `HEADER`, less the number."""
    pivots = [dyad.fixed, dyad.moving]
    digits = 6
    if dyad.length:
        # Pivots far from the origin need more digits to show the crank between them.
        reach = max(abs(value) for pivot in pivots for value in pivot or ())
        digits += int(math.log10(min(max(float(reach / dyad.length) / 10, 1), 1e9)))
    if dyad.line is None:
        size = number(dyad.length)
    else:
        size = f"[{point(dyad.line)[1:-1]}] in the {'ground' if dyad.type == 'PR' else 'body'}"
    return [dyad.type, *(point(pivot, digits) if pivot else "-" for pivot in pivots), size]


def dyad_table(dyads: Sequence[Dyad]) -> list[str]:
    return table(HEADER, [[i, *dyad_cells(dyad)] for i, dyad in enumerate(dyads, 1)])


def inline(dyad: Dyad) -> str:
    pivots = [f"{key} {point(at)}" for key in ("fixed", "moving") if (at := getattr(dyad, key))]
    return ", ".join(pivots + ([f"line [{point(dyad.line)[1:-1]}]"] if dyad.line else []))
