"""Tests of a motion result's four-bars and proposals. They can only refute."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import combinations

from algsynth.aliases import Json
from algsynth.checker.arithmetic import intervals
from algsynth.checker.arithmetic.number import ONE, Number, dot
from algsynth.checker.arithmetic.vectors import TURN, minus
from algsynth.checker.estimates import ANGLE_SLACK, read_angles, require_sharp, require_within, span
from algsynth.checker.findings import Screen, entry, index_pair, naming, require, require_said
from algsynth.checker.fourbar.claims import grashof, screen_drive, shape
from algsynth.checker.fourbar.drive import Drive
from algsynth.checker.fourbar.dyad import Dyad
from algsynth.checker.ledger import unrecorded
from algsynth.checker.motion import zones
from algsynth.checker.motion.answer import Answer
from algsynth.checker.motion.audit import MotionAudit, SavedDyad
from algsynth.checker.motion.limits import TURN_ANGLES, KeptLimits, judged_angles
from algsynth.checker.motion.task import Motion, read_constraints
from algsynth.checker.printed import may_vanish, read_estimate, read_float
from algsynth.errors import UndecidedError

_ONE_SIDE = "its dyads are of one side"
_LINKS = {"ground": "fixed", "coupler": "moving"}
Link = tuple[str, Number, bool]
"""Its name, its squared length, and whether it joins two pins."""


def screen_fourbars(proof: MotionAudit) -> str:
    audit, dyads = proof.audit, proof.proved
    listed = entry(unrecorded(audit.saved), "dyads", list)
    if len(dyads) != len(listed):
        raise UndecidedError
    dyads = {n: proof.read(listed[n]).oriented(dyad) for n, dyad in dyads.items()}
    sides = [proof.read(saved).side for saved in listed]
    pairs = combinations(range(len(dyads)), 2)
    unlisted = {(i, j) for i, j in pairs if sides[i] is None or sides[i] != sides[j]}
    for n, saved in enumerate(entry(audit.saved, "fourbars", list), 1):
        with naming(f"four-bar {n}"):
            first, second = sorted(_screen(audit.screener(), proof.motion, saved, dyads))
            require(not proof.motion.sides or sides[first] != sides[second], _ONE_SIDE)
            require((first, second) in unlisted, "it is listed twice")
            unlisted.remove((first, second))
    for i, j in sorted(unlisted):
        squares = (square for _, square, pins in _links(dyads[i], dyads[j]) if pins)
        apart = all(square.plain_sign() for square in squares)
        require(not apart, f"the list lacks that of dyads {i + 1} and {j + 1}")
    return "all that is examined of each agrees with its dyads"


def screen_proposals(proof: MotionAudit) -> str:
    limits = KeptLimits(proof.audit.saved, proof.digits)
    for n, saved in enumerate(entry(proof.audit.saved, "proposals", list), 1):
        with naming(f"proposal {n}"):
            _screen_proposal(proof, saved)
            limits.screen(saved)
    return "their dyads meet every condition, and what is examined of the rest agrees"


def _screen_proposal(proof: MotionAudit, saved: Json) -> None:
    listed = entry(saved, "dyads", list)
    motion, reached = zones.moved(proof.audit.saved, proof.motion, saved)
    given = zones.without(motion, reached) if reached else motion
    claims = [SavedDyad.read(given, proof.digits, dyad) for dyad in listed]
    placements = entry(saved, "constraints", list) if "constraints" in saved else [[], []]
    require(len(claims) == len(placements) == 2, "it needs two dyads, each with its constraints")
    require(not proof.motion.sides or claims[0].side != claims[1].side, _ONE_SIDE)
    found = [
        _exact(proof, *pair, is_moved="poses" in saved)
        for pair in zip(claims, placements, strict=True)
    ]
    dyads = {
        n: claim.oriented(true) if true else Dyad(claim.type, claim.measures.boxes)
        for n, (claim, true) in enumerate(zip(claims, found, strict=True))
    }
    if reached:
        if not all(found):
            raise UndecidedError
        motion = zones.completed(motion, reached, list(dyads.values()))
    screen, fourbar = proof.audit.screener(exact=all(found)), entry(saved, "fourbar", dict)
    require(_screen(screen, motion, fourbar, dyads) == [0, 1], "its first dyad must drive")
    defect = entry(unrecorded(fourbar)["drives"][0], "defect", object)
    require(defect is None, "its first drive is not free of defects")
    if TURN_ANGLES in saved:
        screen(_turn_angles, saved, Drive(dyads[0], dyads[1], motion.poses), motion.unit)
    if "score" in saved:
        screen(_score, saved, proof.motion.unit)


def _exact(
    proof: MotionAudit, claim: SavedDyad, placement: object, *, is_moved: bool
) -> Dyad | None:
    """The dyad that the constraints single out, or None for a sample of a family."""
    added = read_constraints(placement)
    motion = replace(claim.motion, constraints=[*claim.motion.constraints, *added])
    replace(claim, motion=motion).screen()
    with suppress(UndecidedError):
        part = Answer(motion).part(claim.type) if added or is_moved else proof.part(claim.group)
        if fits := [true for true in part.dyads if not claim.faults(true)]:
            return fits[0] if len(fits) == 1 else None  # with few digits, two can print alike
        require(part.dimension and not added, "one of its dyads is not the one that is singled out")
        claim.screen_sample()
    return None


def _turn_angles(saved: Json, drive: Drive, unit: Number) -> None:
    require(drive.full_turn, f"it has a {TURN_ANGLES}, but its driver does not turn fully")
    said = read_angles(saved, TURN_ANGLES, 2, unit)
    require_within(
        said, drive.transmission([ONE, ONE + TURN]), ANGLE_SLACK, f"its {TURN_ANGLES} is"
    )


def _score(saved: Json, unit: Number) -> None:
    fourbar = unrecorded(saved)["fourbar"]
    angles = judged_angles(unrecorded(saved), unit)
    ratio = 1.0 if fourbar.get("link_ratio") is None else read_float(fourbar["link_ratio"])
    true = min(math.sin(angle % math.tau) for angle in angles) / max(ratio, 1) ** 0.25
    require(abs(read_float(saved["score"]) - true) < 1e-12, f"its score is {true:.6g}")


def _screen(screen: Screen, motion: Motion, saved: Json, dyads: Mapping[int, Dyad]) -> list[int]:
    pair = index_pair(saved, "dyads", len(dyads))
    first, second = (dyads[index] for index in pair)
    joints = first.type + second.type[::-1]
    require(entry(saved, "type", str) == joints, f"its type is {joints}")
    listed = entry(saved, "drives", list)
    drivers = [entry(drive, "dyad", int) for drive in listed]
    require(drivers == pair, "its drives are not those of its dyads")
    links = list(_links(first, second))
    classed = unrecorded(saved).get("grashof")
    if classed != "undecided":
        mechanism = "it is no mechanism, as its dyads share a pivot"
        screen(lambda: require(all(square for _, square, pins in links if pins), mechanism))
    if not all(square.plain_sign(2048) for _, square, pins in links if pins):
        return pair
    if classed != "undecided" or unrecorded(saved).get("lengths"):
        for name, square, _ in links:
            screen(_length, entry(saved, "lengths", dict), name, square, links)
        screen(_ratio, saved, links)
    drives = Drive(first, second, motion.poses), Drive(second, first, motion.poses)
    screen(lambda: require_said(saved, "grashof", grashof(*drives)))
    if "shape" in saved or classed == "change-point":
        screen(lambda: require_said(saved, "shape", shape(drives[0]), optional=True))
    for index, drive, said in zip(pair, drives, listed, strict=True):
        with naming(f"driven by dyad {index + 1}"):
            screen_drive(screen, said, drive, motion.unit)
    return pair


def _length(lengths: Json, name: str, square: Number, links: list[Link]) -> None:
    said = read_estimate(entry(lengths, name, object))
    right = said.plain_sign() >= 0 and may_vanish(said * said - square, None)
    require(right, f"the length of its {name} link is not right")
    total = sum((other for _, other, _ in links), said * said)
    require_sharp([span(square * Number("inverse", total))], 1e-12)


def _ratio(saved: Json, links: list[Link]) -> None:
    """No link is more than that many times one between two pins, and some link is just that."""
    squares = [square / least for _, square, _ in links for _, least, pins in links if pins]
    if entry(saved, "link_ratio", object) is None:
        vast = any((intervals.magnitude(square.interval()) or 0) > 2000 for square in squares)
        require(vast or not squares, "its link_ratio is missing")
        return
    said = read_estimate(saved["link_ratio"])
    excess = max(((x - said * said).plain_sign() for x in squares), default=1)
    require(not excess and said.plain_sign() > 0, "its link_ratio is not right")
    require_sharp([span(square / (said * said)) for square in squares], 1e-12)


def _links(*dyads: Dyad) -> Iterator[Link]:
    for name, dyad in zip(("first", "second"), dyads, strict=True):
        if length := dyad.dimensions.get("length"):
            yield name, dot(length, length), True
    for name, pivot in _LINKS.items():
        parts = (dyad.dimensions.get(pivot) or dyad.dimensions["line"] for dyad in dyads)
        point, other = sorted(parts, key=len)
        if len(other) == 2:
            gap = minus(point, other)
            yield name, dot(gap, gap), True
        elif len(point) == 2:
            offset = dot(other, [*point, ONE])
            yield name, offset * offset, False
