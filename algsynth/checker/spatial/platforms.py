"""Tests of what a spatial result says of its platforms."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations
from math import comb

from mpmath import libmp

from algsynth.checker.arithmetic import intervals
from algsynth.checker.arithmetic.linear import rank
from algsynth.checker.arithmetic.vectors import Vector, minus, vector_product
from algsynth.checker.findings import Audit, entry, indices, require
from algsynth.checker.ledger import unrecorded
from algsynth.checker.spatial.audit import DyadAudit
from algsynth.checker.spatial.dyads import SpatialDyad
from algsynth.checker.spatial.poses import SpatialPose
from algsynth.errors import UndecidedError

_LEGS = 5
_BITS = 96
# A sixth line that is unlike any task's: with it, five lines have one determinant.
_SIXTH = (7919, -6007, 5003, 4513, -3571, 2749)


def prove_spatial(audit: Audit, digits: int | None) -> None:
    proof = DyadAudit(audit, digits)
    proof.run()
    if "platforms" in unrecorded(audit.saved):
        audit.screen("platforms", _platforms, proof)


def _line(dyad: SpatialDyad, pose: SpatialPose) -> Vector:
    fixed, moving = (
        end[:3] if joint == "E" else [x / end[3] for x in end[:3]]
        for end, joint in zip(dyad.pair, dyad.type, strict=True)
    )
    place = fixed if dyad.type == "SE" else pose.to_ground(moving)
    along = (
        pose.turned(moving)
        if dyad.type == "SE"
        else fixed
        if dyad.type == "ES"
        else minus(place, fixed)
    )
    return [*along, *vector_product(place, along)]


def _integers(line: Vector) -> list[int]:
    """The line at some scale, with each entry within 2 of these, and the largest below 2^_BITS."""
    enclosed = [x.interval(4 * _BITS) for x in line]
    sizes = [
        intervals.magnitude(x)
        for x, number in zip(enclosed, line, strict=True)
        if number.rational != 0
    ]
    if None in sizes or not sizes:
        raise UndecidedError
    shift = _BITS - max(size or 0 for size in sizes)
    ends = [[int(libmp.to_int(libmp.mpf_shift(end, shift), "f")) for end in x] for x in enclosed]
    if any(high - low > 1 for low, high in ends):
        raise UndecidedError
    return [low for low, _ in ends]


def _doubtful(lines: list[list[int]]) -> Iterator[tuple[int, ...]]:
    """The sets whose determinant, in integers, is not beyond what the rounding could explain."""
    slack = 720 * max(map(abs, _SIXTH)) * _LEGS * 2 * (2**_BITS + 2) ** (_LEGS - 1)

    @cache
    def expansion(size: int) -> list[list[tuple[int, int]]]:
        places = {c: n for n, c in enumerate(combinations(range(6), size - 1))}
        return [
            [(c[i], places[c[:i] + c[i + 1 :]]) for i in range(size)]
            for c in combinations(range(6), size)
        ]

    def wedged(minors: list[int], size: int, line: list[int]) -> list[int]:
        found = []
        for terms in expansion(size):
            total = 0
            for column, rest in terms:
                total = line[column] * minors[rest] - total
            found.append(total)
        return found

    def grown(chosen: tuple[int, ...], minors: list[int]) -> Iterator[tuple[int, ...]]:
        if len(chosen) < _LEGS:
            for n in range(chosen[-1] + 1 if chosen else 0, len(lines)):
                yield from grown((*chosen, n), wedged(minors, len(chosen) + 2, lines[n]))
        elif abs(minors[0]) <= slack:
            yield chosen

    return grown((), list(_SIXTH))


def _platforms(proof: DyadAudit) -> str:
    saved, count = (
        entry(proof.audit.saved, "platforms", dict),
        len(unrecorded(proof.audit.saved)["dyads"]),
    )
    if len(proof.proved) < count:
        raise UndecidedError
    poses = proof.task.poses
    listed = {
        key: {tuple(indices(each, "dyads", count)): each for each in entry(saved, key, list)}
        for key in ("singular", "undecided", "best")
    }
    require(
        all(len(s) == _LEGS for sets in listed.values() for s in sets), "a platform has five dyads"
    )
    left_out = {*listed["singular"], *listed["undecided"]}
    require(entry(saved, "sets", int) == comb(count, _LEGS), f"there are {comb(count, _LEGS)} sets")
    regular = comb(count, _LEGS) - len(left_out)
    require(entry(saved, "regular", int) == regular, f"its lists leave {regular} sets")
    require(left_out.isdisjoint(listed["best"]), "one of its best is not regular")
    said = {dyads: indices(each, "poses", len(poses)) for dyads, each in listed["singular"].items()}
    require(all(said.values()), "a singular set names no pose")
    for index, pose in enumerate(poses if count >= _LEGS else ()):
        lines = [_line(proof.proved[n], pose) for n in range(count)]
        doubtful = set(_doubtful(list(map(_integers, lines)))) - left_out
        for dyads in doubtful.union(s for s, at in said.items() if index in at):
            is_singular = rank([lines[n] for n in dyads], range(6)) < _LEGS
            names = "+".join(str(n + 1) for n in dyads)
            require(
                is_singular == (dyads in said),
                f"{names} is {'' if is_singular else 'not '}singular at pose {index + 1}",
            )
    return f"{regular} sets of five are not singular at any pose"
