"""Cheap tests of what a motion result carries besides its answer. They can only refute."""

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from algsynth.checker.arithmetic import intervals
from algsynth.checker.arithmetic.number import BASE_BITS, ONE, Number, any_nonzero, dot, exact
from algsynth.checker.arithmetic.polynomial import Polynomial
from algsynth.checker.findings import DisprovedError, entry, index_pair, naming, require
from algsynth.checker.matching import Measures
from algsynth.checker.motion.audit import MotionAudit, SavedDyad
from algsynth.checker.motion.equations import PIVOTS, SCALE
from algsynth.checker.motion.fourbars import screen_fourbars, screen_proposals
from algsynth.checker.printed import may_vanish
from algsynth.checker.reader import shown
from algsynth.errors import UndecidedError

_CURVES = {"centre_point_curve": "fixed", "circle_point_curve": "moving"}
_MONOMIALS = ["x^3", "x^2*y", "x*y^2", "y^3", "x^2", "x*y", "y^2", "x", "y", "1"]
_MOST_COEFFICIENTS = 20


def screen_extras(proof: MotionAudit) -> None:
    audit = proof.audit
    tests = {
        "fourbars": screen_fourbars,
        "proposals": screen_proposals,
        "poles": _poles,
        "polynomial": _polynomial,
    }
    if any(_nested(audit.saved, "families", "samples")):
        audit.screen("families.samples", _samples, proof)
    if any(_nested(audit.saved, "dyads", "minimal_polynomials")):
        audit.screen("dyads.minimal_polynomials", _minimal_polynomials, proof)
    for key in (key for key in tests if key in audit.saved):
        if audit.saved[key] != [] or (key == "fourbars" and len(proof.proved) > 1):
            audit.screen(key, tests[key], proof)
    for key in (key for key in _CURVES if key in audit.saved):
        audit.screen(key, _curve, proof, key)


def _nested(saved: Mapping[str, Any], key: str, inner: str) -> list[Any]:
    tables = saved[key] if isinstance(saved.get(key), list | tuple) else []
    return [table.get(inner) for table in tables if isinstance(table, Mapping)]


def _read_samples(proof: MotionAudit) -> Iterator[tuple[str, SavedDyad]]:
    for family in entry(proof.audit.saved, "families", list):
        name = entry(family, "type", str)
        for n, saved in enumerate(entry(family, "samples", list) if "samples" in family else (), 1):
            label = f"sample {n} of the {shown(name)} family"
            with naming(label):
                sample = proof.read(saved)
                require(sample.type == name, "it is of another type")
            yield label, sample


def _samples(proof: MotionAudit) -> str:
    for label, sample in _read_samples(proof):
        with naming(label):
            sample.screen()
    return "each meets every condition as well as its digits allow"


def _curve(proof: MotionAudit, key: str) -> str:
    saved = proof.audit.saved[key]
    require(list(entry(saved, "monomials", list)) == _MONOMIALS, "its monomials are not a cubic's")
    table = {
        "coefficients": entry(saved, "coefficients", list),
        "enclosures": {"coefficients": entry(saved, "enclosures", list)},
    }
    boxes = Measures.read(table, {"coefficients": 10}, proof.digits).boxes["coefficients"]
    if "exact" in saved:
        whole = _integers(saved["exact"])
        require(len(whole) == len(boxes) and any(whole), "exact needs ten integers, not all zero")
        largest = max(range(len(whole)), key=lambda n: abs(whole[n]))
        for box, c in zip(boxes, whole, strict=True):
            miss = box * exact(whole[largest]) - boxes[largest] * exact(c)
            require(may_vanish(miss, proof.digits), "exact is out of proportion to coefficients")
    cranks = [(label, sample) for label, sample in _read_samples(proof) if sample.type == "RR"]
    if not cranks:
        raise UndecidedError
    for label, sample in cranks:
        x, y = sample.measures.boxes[_CURVES[key]]
        terms = [x * x * x, x * x * y, x * y * y, y * y * y, x * x, x * y, y * y, x, y, ONE]
        require(may_vanish(dot(boxes, terms), proof.digits), f"it misses {label}")
    return f"it passes through the {_CURVES[key]} pivot of every RR sample"


def _poles(proof: MotionAudit) -> str:
    poses = proof.motion.poses
    for n, saved in enumerate(entry(proof.audit.saved, "poles", list), 1):
        first, second = (poses[i] for i in index_pair(saved, "poses", len(poses)))
        x, y, cos, sin = (a - b for a, b in zip(first.place, second.place, strict=True))
        require(any_nonzero([cos, sin]), f"pole {n}: parallel poses have none")
        size = -(cos * cos + sin * sin)
        body = [(cos * x + sin * y) / size, (cos * y - sin * x) / size]
        true = {"body": body, "ground": [jet.rates[0] for jet in first.to_ground(body)]}
        measures = Measures.read(saved, {"ground": 2, "body": 2}, proof.digits, enclosed=False)
        for fault in measures.faults(true):
            raise DisprovedError(f"pole {n}: {fault}")
    return "each is the point that its two poses leave in place"


def _integers(saved: Any) -> list[int]:
    fits = isinstance(saved, list | tuple) and len(saved) <= _MOST_COEFFICIENTS
    whole = fits and all(isinstance(c, str) and re.fullmatch("-?[0-9]+", c) for c in saved)
    require(whole, "expected a short list of integers in text")
    if any(len(c) > 100_000 for c in saved):
        raise UndecidedError
    return [int(Decimal(c)) for c in saved]


def _has_root(saved: Any, x: Number) -> bool:
    """To twice the coefficients' length, so that a change in any one digit shows."""
    whole = _integers(saved)
    require(any(whole), "a polynomial is zero")
    bits = 2 * BASE_BITS + 2 * max(c.bit_length() for c in whole)
    return not intervals.sign(Polynomial(map(exact, reversed(whole)))(x).interval(bits))


def _polynomial(proof: MotionAudit) -> str:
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


def _minimal_polynomials(proof: MotionAudit) -> str:
    for n, dyad in proof.proved.items():
        saved = proof.audit.saved["dyads"][n]
        for key, values in dyad.dimensions.items() if "minimal_polynomials" in saved else ():
            table = entry(saved, "minimal_polynomials", dict)
            polynomials = [table.get(key)] if key == "length" else entry(table, key, list)
            require(
                len(polynomials) == len(values), f"dyad {n + 1}: {key} has {len(values)} numbers"
            )
            for polynomial, x in zip(polynomials, values, strict=True):
                signs = (x, -x) if key == "line" else (x,)
                fits = polynomial is None or any(_has_root(polynomial, y) for y in signs)
                require(fits, f"dyad {n + 1}: a number of {key} is no root of its polynomial")
    return "each vanishes at its number"
