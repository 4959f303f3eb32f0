"""Cheap tests of four-bars and proposals. Of one with a slide, only the links are examined."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import combinations
from typing import Any

from algsynth.checker.arithmetic import intervals
from algsynth.checker.arithmetic.number import ONE, Number, dot
from algsynth.checker.findings import entry, index_pair, naming, require
from algsynth.checker.fourbar.drives import Drive, screen_class
from algsynth.checker.motion.audit import MotionAudit
from algsynth.checker.motion.geometry import Dyad
from algsynth.checker.printed import may_vanish, read_estimate
from algsynth.errors import UndecidedError

_LINKS = {"ground": "fixed", "coupler": "moving"}


def screen_fourbars(proof: MotionAudit) -> str:
    audit, dyads = proof.audit, proof.proved
    if len(dyads) != len(entry(audit.saved, "dyads", list)):
        raise UndecidedError
    unlisted = set(combinations(range(len(dyads)), 2))
    for n, saved in enumerate(entry(audit.saved, "fourbars", list), 1):
        with naming(f"four-bar {n}"):
            first, second = sorted(_screen(proof, saved, dyads))
            require((first, second) in unlisted, "it is listed twice")
            unlisted.remove((first, second))
    for i, j in sorted(unlisted):
        squares = (square for _, square, pins in _links(dyads[i], dyads[j]) if pins)
        apart = all(intervals.sign(square.interval()) for square in squares)
        require(not apart, f"the list lacks that of dyads {i + 1} and {j + 1}")
    return "all that is examined of each agrees with its dyads"


def screen_proposals(proof: MotionAudit) -> str:
    for n, saved in enumerate(entry(proof.audit.saved, "proposals", list), 1):
        proof.audit.skip_others(saved, ("dyads", "fourbar"), "proposals.")
        with naming(f"proposal {n}"):
            dyads = list(map(proof.read, entry(saved, "dyads", list)))
            for dyad in dyads:
                dyad.screen()
            boxes = {
                index: Dyad(dyad.type, dyad.measures.boxes) for index, dyad in enumerate(dyads)
            }
            _screen(proof, entry(saved, "fourbar", dict), boxes)
    return "their dyads meet every condition, and what is examined of the rest agrees"


def _screen(proof: MotionAudit, saved: Any, dyads: Mapping[int, Dyad]) -> list[int]:
    pair = index_pair(saved, "dyads", len(dyads))
    first, second = (dyads[index] for index in pair)
    joints = first.type + second.type[::-1]
    require(entry(saved, "type", str) == joints, f"its type is {joints}")
    drivers = [entry(drive, "dyad", int) for drive in entry(saved, "drives", list)]
    require(drivers == pair, "its drives are not those of its dyads")
    if lengths := entry(saved, "lengths", dict):
        for name, square, _ in _links(first, second):
            length = read_estimate(entry(lengths, name, object))
            right = intervals.sign(length.interval()) >= 0 and may_vanish(
                length * length - square, None
            )
            require(right, f"the length of its {name} link is not right")
    examined = ["dyads", "type", "lengths"]
    if lengths and saved.get("link_ratio") is not None:
        _screen_ratio(saved["link_ratio"], list(_links(first, second)))
        examined.append("link_ratio")
    if joints == "RRRR":
        drives = Drive(proof.motion, first, second), Drive(proof.motion, second, first)
        with suppress(UndecidedError):
            screen_class(saved, *drives[0].lengths)
            examined.append("grashof")
        screened = 0
        for drive, said in zip(drives, saved["drives"], strict=True):
            with suppress(UndecidedError), naming(f"driven by dyad {said['dyad'] + 1}"):
                drive.screen(said)
                screened += 1
        examined += ["drives"] if screened == 2 else []
    proof.audit.skip_others(saved, examined, "fourbars.")
    return pair


def _screen_ratio(saved: Any, links: list[tuple[str, Number, bool]]) -> None:
    """No link is more than that many times one between two pins, and some link is just that."""
    ratio = read_estimate(saved)
    excesses = [
        intervals.sign((square - ratio * ratio * least).interval())
        for _, square, _ in links
        for _, least, pins in links
        if pins
    ]
    right = max(excesses, default=1) == 0 and intervals.sign(ratio.interval()) > 0
    require(right, "its link_ratio is not right")


def _links(*dyads: Dyad) -> Iterator[tuple[str, Number, bool]]:
    """Each link's name and squared length, and whether it joins two pins."""
    for name, dyad in zip(("first", "second"), dyads, strict=True):
        if length := dyad.dimensions.get("length"):
            yield name, dot(length, length), True
    for name, pivot in _LINKS.items():
        parts = (dyad.dimensions.get(pivot) or dyad.dimensions["line"] for dyad in dyads)
        point, other = sorted(parts, key=len)
        if len(other) == 2:
            gap = [a - b for a, b in zip(point, other, strict=True)]
            yield name, dot(gap, gap), True
        elif len(point) == 2:
            offset = dot(other, [*point, ONE])
            yield name, offset * offset, False
