"""Tests of the exact polynomials of a rational task. They can only refute."""

import math
import re
from decimal import Decimal

from algsynth.checker.arithmetic.number import BASE_BITS, Number, exact
from algsynth.checker.arithmetic.polynomial import Polynomial
from algsynth.checker.findings import DisprovedError, entry, require, sized
from algsynth.checker.ledger import unrecorded
from algsynth.checker.motion.audit import MotionAudit
from algsynth.checker.motion.equations import PIVOTS, SCALE
from algsynth.checker.motion.task import DIMENSIONS
from algsynth.checker.shown import is_list, shown
from algsynth.errors import UndecidedError

_MOST_COEFFICIENTS = 20


def read_integers(saved: object) -> list[int]:
    fault = "expected a short list of integers in text"
    if not is_list(saved) or len(saved) > _MOST_COEFFICIENTS:
        raise DisprovedError(fault)
    texts = [c for c in saved if isinstance(c, str) and re.fullmatch("-?[0-9]+", c)]
    require(len(texts) == len(saved), fault)
    if any(len(text) > 100_000 for text in texts):
        raise UndecidedError
    integers = [int(Decimal(text)) for text in texts]
    require(math.gcd(*integers) == 1, "its integers are not coprime")
    return integers


def _has_root(saved: object, x: Number) -> bool:
    """To twice the coefficients' length, so that a change in any one digit shows."""
    whole = read_integers(saved)
    bits = 2 * BASE_BITS + 2 * max(c.bit_length() for c in whole)
    return not Polynomial(map(exact, reversed(whole)))(x).plain_sign(bits)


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
            if key == "length":
                given = [(table[key], values[0])] if unrecorded(table).get(key) is not None else []
            else:
                size = len(values)
                listed = sized(
                    entry(table, key, list), size, f"dyad {n + 1}: {key} has {size} numbers"
                )
                plain = unrecorded(listed)
                given = [(listed[i], x) for i, x in enumerate(values) if plain[i] is not None]
            for polynomial, x in given:
                fits = _has_root(polynomial, x) or (key == "line" and _has_root(polynomial, -x))
                require(fits, f"dyad {n + 1}: a number of {key} is no root of its polynomial")
    return "each vanishes at its number"
