"""The whole check of a motion result: the proof, then tests of what else it carries."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial

from algsynth.aliases import Json
from algsynth.checker.arithmetic.number import ONE, any_nonzero, dot, exact
from algsynth.checker.arithmetic.vectors import minus
from algsynth.checker.estimates import middle, read_floats, span
from algsynth.checker.findings import Audit, DisprovedError, entry, index_pair, naming, require
from algsynth.checker.ledger import unrecorded
from algsynth.checker.matching import Measures
from algsynth.checker.motion.audit import MotionAudit
from algsynth.checker.motion.curves import CURVES, screen_curve
from algsynth.checker.motion.fourbars import screen_fourbars, screen_proposals
from algsynth.checker.motion.polynomials import screen_minimal_polynomials, screen_polynomial
from algsynth.checker.motion.task import read_motion
from algsynth.checker.motion.tolerance import screen_tolerance
from algsynth.checker.printed import may_vanish, read_estimate, read_float
from algsynth.checker.shown import is_list, shown
from algsynth.errors import UndecidedError


def prove_motion(audit: Audit, digits: int | None) -> None:
    proof = MotionAudit(audit, audit.task(read_motion), digits)
    proof.run()
    tests: dict[str, Callable[[MotionAudit], str]] = {
        "families.samples": _samples,
        "dyads.minimal_polynomials": screen_minimal_polynomials,
        "dyads.nearest": _nearest,
        "fourbars": screen_fourbars,
        "proposals": screen_proposals,
        "poles": _poles,
        "polynomial": screen_polynomial,
        **{key: partial(screen_curve, key=key) for key in CURVES},
        "tolerance": screen_tolerance,
    }
    for key, test in tests.items():
        found = _at(unrecorded(audit.saved), *key.split("."))
        if any(value != [] for value in found) or (
            key == "fourbars" and len(proof.proved) > 1 and found
        ):
            audit.screen(key, test, proof)
        elif found:  # an empty list has nothing to report
            audit.attempt(test, proof)


def _at(saved: Json, key: str, inner: str | None = None) -> list[object]:
    """The value at a key, or those at `inner` in its entries."""
    if inner is None:
        return [saved[key]] if key in saved else []
    tables = saved[key] if is_list(saved.get(key)) else []
    return [table[inner] for table in tables if isinstance(table, Mapping) and inner in table]


def _samples(proof: MotionAudit) -> str:
    for family in entry(proof.audit.saved, "families", list):
        name = entry(unrecorded(family), "type", str)
        for n, saved in enumerate(entry(family, "samples", list) if "samples" in family else (), 1):
            with naming(f"sample {n} of the {shown(name)} family"):
                sample = proof.read(saved)
                require(sample.type == name, "it is of another type")
                require(sample.side == unrecorded(family).get("side"), "it is of another side")
                sample.screen_sample()
    return "each meets every condition as well as its digits allow"


def _nearest(proof: MotionAudit) -> str:
    if not proof.proved:
        raise UndecidedError
    for n in proof.proved:
        if "nearest" in (saved := proof.audit.saved["dyads"][n]):
            with naming(f"dyad {n + 1}"):
                proof.audit.screener()(_straightened, proof, saved)
    return "each has the crank's pivot, and misses the poses by its error"


def _straightened(proof: MotionAudit, dyad: Json) -> None:
    saved, crank = entry(dyad, "nearest", dict), proof.read(unrecorded(dyad))
    name = entry(saved, "type", str)
    require(name in ("PR", "RP") and crank.type == "RR", f"its type cannot be {shown(name)}")
    key = "moving" if name == "PR" else "fixed"
    pivot = read_floats(saved, key, 2)
    for said, box in zip(pivot, crank.measures.boxes[key], strict=True):
        require(may_vanish(read_estimate(said) - box, None), f"its {key} pivot is not the crank's")
    point, line = (
        [exact(Fraction(x)) for x in xs] for xs in (pivot, read_floats(saved, "line", 3))
    )
    unit = abs(span(dot(line[:2], line[:2]) - ONE)[0]) < 1e-12
    require(unit, "the normal of its line is not of unit length")
    poses = proof.motion.poses
    path = [(pose.to_ground if name == "PR" else pose.to_body)(point) for pose in poses]
    true = max(abs(middle(dot(line, [x.rates[0], y.rates[0], ONE]))) for x, y in path)
    # The solver finds it in floats.
    size = max(*map(abs, pivot), *(abs(middle(x)) for pose in poses for x in pose.place[:2]))
    error = read_float(entry(saved, "error", object))
    require(abs(error - true) <= 1e-12 * size + 1e-300, f"its error is {true:.6g}")


def _poles(proof: MotionAudit) -> str:
    poses = proof.motion.poses
    for n, saved in enumerate(entry(proof.audit.saved, "poles", list), 1):
        first, second = (poses[i] for i in index_pair(saved, "poses", len(poses)))
        x, y, cos, sin = minus(first.place, second.place)
        require(any_nonzero([cos, sin]), f"pole {n}: parallel poses have none")
        size = -(cos * cos + sin * sin)
        body = [(cos * x + sin * y) / size, (cos * y - sin * x) / size]
        true = {"body": body, "ground": [jet.rates[0] for jet in first.to_ground(body)]}
        measures = Measures.read(saved, {"ground": 2, "body": 2}, proof.digits, enclosed=False)
        for fault in measures.faults(true):
            raise DisprovedError(f"pole {n}: {fault}")
    return "each is the point that its two poses leave in place"
