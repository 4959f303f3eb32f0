"""A task's input-output polynomial, and a four-bar's class and coupler curves."""

from __future__ import annotations

from collections.abc import Collection, Iterator

import numpy as np
from flint import arb

from algsynth.analysis.fourbar.proved import four_bar
from algsynth.analysis.fourbar.two_dyads import two_dyads
from algsynth.analysis.multibar.vector_loops import Coordinate, Sum, Term
from algsynth.data.fields import read_text, unknown
from algsynth.errors import InputError
from algsynth.exact.context import BASE_BITS, precision
from algsynth.exact.real import ONE, ZERO
from algsynth.geometry.plane import minus
from algsynth.kinds.mechanism.elimination import (
    DrawnDyad,
    Elimination,
    Entry,
    TooLargeError,
    coupler_curve,
    input_output,
    separated,
)
from algsynth.kinds.mechanism.kinematics import Kinematics
from algsynth.kinds.mechanism.result import FourBarClass
from algsynth.kinds.mechanism.task import MechanismTask
from algsynth.model.curve import Curve

LETTERS = {"crank": "a", "coupler": "b", "rocker": "c", "ground": "d", "offset": "e"}
_TRACER = ("p", "q")


def read_symbols(task: MechanismTask, names: object) -> list[str]:
    if task.lengths is None:
        raise InputError("symbols: they stand for lengths, so give the linkage by its `lengths`")
    known = [*task.lengths.values, *["tracer"] * bool(task.lengths.tracer)]
    words = read_text(names).replace(",", " ").split()
    for word in words or [""]:
        if word not in (*known, "all"):
            raise unknown("length", word, (*known, "all")).within("symbols")
    return known if "all" in words else words


def _lengths(task: MechanismTask, symbols: Collection[str]) -> dict[str, Entry]:
    assert task.lengths is not None
    return {k: LETTERS[k] if k in symbols else x for k, x in task.lengths.values.items()}


def variable_names(task: MechanismTask) -> dict[Coordinate, str]:
    ends = {task.loops.input: "u", task.output_coordinate: "v"}
    others = [c for c in task.loops.coordinates if c not in ends]
    names = {c: f"t{n}" if others[1:] else "t" for n, c in enumerate(others, 1)}
    return {c: ends.get(c) or names[c] for c in task.loops.coordinates}


def relation(kinematics: Kinematics, symbols: Collection[str] = ()) -> Elimination | None:
    """None if there is no output, or the work is too much.

    Given by lengths, angles are from the x axis and a slider's place from the y axis. Otherwise
    all is measured from the drawing.
    """
    task, names = kinematics.task, variable_names(kinematics.task)
    if task.output_coordinate is None:
        return None
    try:
        if task.lengths:
            return input_output([_standard_loop(task, _lengths(task, symbols))], names)
        loops = [_with_unit_slides(task, loop, names) for loop in task.loops.loops]
        loops = separated(loops, (task.loops.input, task.output_coordinate))
        with precision(BASE_BITS):
            return input_output(loops, names, list(_points(kinematics, names)) if loops[1:] else ())
    except TooLargeError:
        return None


def _standard_loop(task: MechanismTask, lengths: dict[str, Entry]) -> Sum:
    def along(name: str, back: bool = False) -> tuple[Entry, Entry]:
        length = lengths[name]
        return (f"-{length}" if isinstance(length, str) else -length) if back else length, ZERO

    loop: Sum = {Term(Coordinate(name)): along(name) for name in ("crank", "coupler")}
    if task.sliders:
        travel = Term(None, Coordinate(task.sliders[0].slide, sliding=True))
        return loop | {Term(None): along("offset", True)[::-1], travel: (-ONE, ZERO)}
    return loop | {
        Term(Coordinate("rocker")): along("rocker", True),
        Term(None): along("ground", True),
    }


def _with_unit_slides(task: MechanismTask, loop: Sum, names: dict[Coordinate, str]) -> Sum:
    """Only for u and v: a square root in a travel that is eliminated would be work for nothing."""
    norms = {c: task.slide_scale(c) if c.sliding and names[c] in "uv" else ONE for c in names}
    return {
        term: tuple(x / norms[term.travel] for x in vector) if term.travel else vector
        for term, vector in loop.items()
    }


def _points(kinematics: Kinematics, names: dict[Coordinate, str]) -> Iterator[dict[str, arb]]:
    """The drawn position, and two more that are proved to be on its branch."""
    yield dict.fromkeys(names.values(), arb(0))
    (low, high), units = kinematics.span, kinematics.loops.units
    found = kinematics.branch.positions(low + (high - low) * np.array([0.2137, 0.7311]))
    for point, errors in zip(found.points * units, found.errors * units, strict=True):
        if np.isfinite(errors).all():
            balls = zip(names.items(), map(arb, point.tolist(), errors.tolist()), strict=True)
            yield {name: _variable(kinematics.task, c, name, x) for (c, name), x in balls}


def _variable(task: MechanismTask, coordinate: Coordinate, name: str, amount: arb) -> arb:
    if not coordinate.sliding:
        return (amount / 2).tan()
    return amount if name in "uv" else amount / task.slide_scale(coordinate).ball()


def four_bar_class(task: MechanismTask, budget: int) -> FourBarClass | None:
    held = two_dyads(task.linkage)
    found = held and four_bar(*held.dyads, task.linkage.links[held.coupler], budget=budget)
    return FourBarClass(found.type, found.grashof, found.shape) if found else None


def tracer_curves(task: MechanismTask, symbols: Collection[str] = ()) -> dict[str, Elimination]:
    """Those of a four-bar's tracer points on its coupler, or on a link that turns on the ground."""
    mechanism, held = task.linkage, two_dyads(task.linkage)
    if held is None:
        return {}
    if task.lengths:
        return {"P": _standard_curve(task, symbols)} if task.lengths.tracer else {}
    sides = []
    for dyad, names in zip(held.dyads, held.joints, strict=True):
        base, end = (mechanism.joints[name].path[0] for name in names)
        if dyad.type == "RR":
            sides.append(DrawnDyad("RR", base, end, minus(end, base)))
        else:
            along, pin = (base, end) if dyad.type == "PR" else (end, base)
            sides.append(DrawnDyad(dyad.type, pin, pin, (-along[1], along[0])))
    found = {}
    for name, point in task.joints.items():
        link, *others = mechanism.joined[name]
        if not others and link == held.coupler:
            found[name] = coupler_curve(sides, point)
        elif not others and link in held.sides:
            pivot = task.joints.get(held.joints[held.sides.index(link)][0])
            if pivot:
                found[name] = coupler_curve(
                    [DrawnDyad("RR", pivot, point, minus(point, pivot))], point
                )
    return found


def _standard_curve(task: MechanismTask, symbols: Collection[str]) -> Elimination:
    assert task.lengths is not None and task.lengths.tracer is not None
    lengths, origin = _lengths(task, symbols), (ZERO, ZERO)
    crank, end = (
        DrawnDyad("RR", origin, origin, (lengths["crank"], ZERO)),
        (lengths["coupler"], ZERO),
    )
    if task.sliders:
        other = DrawnDyad("PR", (ZERO, lengths["offset"]), end, (ZERO, ONE))
    else:
        other = DrawnDyad("RR", (lengths["ground"], ZERO), end, (lengths["rocker"], ZERO))
    return coupler_curve([crank, other], _TRACER if "tracer" in symbols else task.lengths.tracer)


def as_curve(found: Elimination, names: str, digits: int | None) -> Curve | None:
    """In x and y, with every monomial up to its degree; in u and v, with those that it has."""
    terms = {powers: c for powers, c in found.ring.terms(found.result, names).items() if c}
    if names == "xy":
        degrees = range(max(map(sum, terms), default=0) + 1)
        terms = {(n - k, k): ZERO for n in degrees for k in range(n + 1)} | terms
    order = sorted(terms, key=lambda powers: (sum(powers), powers), reverse=True)
    return Curve.of({powers: terms[powers] for powers in order}, names, digits)


def in_symbols(kinematics: Kinematics, symbols: Collection[str]) -> dict[str, str]:
    """The input-output polynomial and the tracer's curve, with these lengths as letters."""
    general = {"input_output": relation(kinematics, symbols)}
    general |= tracer_curves(kinematics.task, symbols)
    return {name: _as_text(found) for name, found in general.items() if found}


def _as_text(found: Elimination) -> str:
    """As Python and SymPy read it."""
    text = str(found.result).replace("^", "**")
    for name, number in reversed(found.ring.numbers.items()):
        text = text.replace(name, f"({number.text or repr(float(number))})")
    return text
