"""Tests of the exact polynomials of a rational task. They can only refute."""

import math
import re
from decimal import Decimal
from typing import Any

from algsynth.checker.arithmetic import intervals
from algsynth.checker.arithmetic.number import BASE_BITS, Number, exact
from algsynth.checker.arithmetic.polynomial import Polynomial
from algsynth.checker.findings import entry, require
from algsynth.checker.ledger import unrecorded
from algsynth.checker.motion.audit import MotionAudit
from algsynth.checker.motion.equations import PIVOTS, SCALE
from algsynth.checker.motion.geometry import DIMENSIONS
from algsynth.checker.shown import is_list, shown
from algsynth.errors import UndecidedError

_MOST_COEFFICIENTS = 20


def read_integers(saved: Any) -> list[int]:
    fits = is_list(saved) and len(saved) <= _MOST_COEFFICIENTS
    whole = fits and all(isinstance(c, str) and re.fullmatch("-?[0-9]+", c) for c in saved)
    require(whole, "expected a short list of integers in text")
    if any(len(c) > 100_000 for c in saved):
        raise UndecidedError
    integers = [int(Decimal(c)) for c in saved]
    require(math.gcd(*integers) == 1, "its integers are not coprime")
    return integers


def _has_root(saved: Any, x: Number) -> bool:
    """To twice the coefficients' length, so that a change in any one digit shows."""
    whole = read_integers(saved)
    bits = 2 * BASE_BITS + 2 * max(c.bit_length() for c in whole)
    return not intervals.sign(Polynomial(map(exact, reversed(whole)))(x).interval(bits))


def screen_polynomial(proof: MotionAudit) -> str:
    saved = proof.audit.saved["polynomial"]
    columns = {
        f"{name}_{axis}": pair[n] for name, pair in PIVOTS.items() for n, axis in enumerate("xy")
    }
    variable = entry(saved, "variable", str)
    require(variable in columns, f"{shown(variable)} is no coordinate of a pivot")
    if not proof.answer.cranks.points:
        raise UndecidedError
    for point, _ in proof.answer.cranks.points:
        x = point[columns[variable]] / point[SCALE]
        require(_has_root(entry(saved, "coefficients", list), x), "it misses an RR root")
    return "it vanishes at every real RR root"


def screen_minimal_polynomials(proof: MotionAudit) -> str:
    for n, dyad in proof.proved.items():
        saved = proof.audit.saved["dyads"][n]
        for key in DIMENSIONS[dyad.type] if "minimal_polynomials" in saved else ():
            table, values = entry(saved, "minimal_polynomials", dict), dyad.dimensions[key]
            holder = table if key == "length" else entry(table, key, list)
            places: Any = [key] if key == "length" else range(len(holder))
            require(len(places) == len(values), f"dyad {n + 1}: {key} has {len(values)} numbers")
            for place, x in zip(places, values, strict=True):
                plain = unrecorded(holder)
                if (plain.get(key) if key == "length" else plain[place]) is not None:
                    signs = (x, -x) if key == "line" else (x,)
                    fits = any(_has_root(holder[place], y) for y in signs)
                    require(fits, f"dyad {n + 1}: a number of {key} is no root of its polynomial")
    return "each vanishes at its number"
