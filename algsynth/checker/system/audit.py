"""Judges the result of a system: its solutions, their count, and what it says of them."""

from collections.abc import Mapping
from functools import partial

from algsynth.aliases import Json
from algsynth.checker.arithmetic.krawczyk import Coordinates
from algsynth.checker.arithmetic.number import ZERO, Number, cos_sin
from algsynth.checker.arithmetic.vectors import signed_direction
from algsynth.checker.findings import Audit, entry, require
from algsynth.checker.ledger import unrecorded
from algsynth.checker.matching import Measures
from algsynth.checker.printed import may_vanish
from algsynth.checker.reproof import Roots, judge_solutions, reprove
from algsynth.checker.system.equations import SavedSystem


def prove_system(audit: Audit, digits: int | None) -> None:
    system = audit.task(SavedSystem)
    roots = reprove(audit, system.equations, system.size)
    read, faults = partial(_read, system, digits), partial(_faults, system)
    sketch, screen = partial(_sketch, system), partial(_screen, system, digits)
    proved = judge_solutions(audit, "solutions", roots.real, roots, read, faults, sketch, screen)
    audit.screen("angles", _angles, audit.saved, system)
    if audit.saved["status"] != "partial":
        audit.screen("infinite", _finite, audit.saved, roots)
    if proved:
        audit.screen("multiplicities", _multiplicities, audit.saved, proved, roots)
    if "complex_count" in audit.saved and roots.complex_count is not None:
        audit.screen("complex_count", _complex_count, audit.saved, roots.complex_count)


def _read(system: SavedSystem, digits: int | None, saved: Json) -> Measures:
    is_table = isinstance(saved, Mapping) and set(saved) == set(system.unknowns)
    require(is_table, "it must give each unknown, and nothing else")
    return Measures.read(saved, dict.fromkeys(system.unknowns, 1), digits, enclosed=False)


def _value(system: SavedSystem, point: Coordinates, name: str, near: Number = ZERO) -> Number:
    """An angle that intervals cannot tell from a half turn takes the sign of `near`."""
    place = system.places[name]
    if name not in system.angles:
        return point[place]
    cos, sin = point[place : place + 2]
    return signed_direction(cos, sin, sin if sin.plain_sign() else near) / system.reader.unit


def _faults(system: SavedSystem, claim: Measures, point: Coordinates) -> list[str]:
    boxes = claim.boxes
    return claim.faults({n: [_value(system, point, n, boxes[n][0])] for n in system.unknowns})


def _sketch(system: SavedSystem, point: Coordinates) -> str:
    def rough(x: Number) -> str:
        return x.rough() if x.plain_sign() else "0"

    values = (f"{name} = {rough(_value(system, point, name))}" for name in system.unknowns[:4])
    return f"solution with {', '.join(values)}"


def _screen(system: SavedSystem, digits: int | None, claim: Measures) -> None:
    """Puts the printed numbers into the equations that have no divisor."""
    point: list[Number] = []
    for name, (box,) in claim.boxes.items():
        point += cos_sin(box * system.reader.unit) if name in system.angles else [box]
    for number, equation in enumerate(system.own, 1):
        if all(len(monomial) <= len(point) for monomial in equation.terms):
            require(may_vanish(equation(point), digits), f"it does not meet equation {number}")


def _angles(saved: Json, system: SavedSystem) -> str:
    require(list(entry(saved, "angles", list)) == system.angles, "they are not the task's")
    return "they are the unknowns within sines and cosines"


def _finite(saved: Json, roots: Roots) -> str:
    require(saved.get("infinite") is False, "a result with a count has finitely many solutions")
    if roots.doubt:
        raise roots.doubt
    require("dimension" not in saved, "the complex solutions are finitely many too")
    return "the solutions are finitely many"


def _multiplicities(saved: Json, proved: Mapping[int, Coordinates], roots: Roots) -> str:
    said = entry(saved, "multiplicities", list)
    require(len(said) == len(saved["solutions"]), "there must be one for each solution")
    for index, point in proved.items():
        true = roots.multiplicities[roots.real.index(point)]
        if unrecorded(said)[index] is not None:
            require(
                type(said[index]) is int and said[index] == true, f"entry {index + 1} is {true}"
            )
    return "they agree with the certificate"


def _complex_count(saved: Json, true: int) -> str:
    require(entry(saved, "complex_count", int) == true, f"it is {true}")
    return f"{true} distinct complex solutions"
