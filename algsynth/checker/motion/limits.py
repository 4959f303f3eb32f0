"""Tests that a proposal keeps its limits, by figures of its four-bar that are tested elsewhere."""

import math
from collections.abc import Callable, Iterator, Mapping

from algsynth.aliases import Json
from algsynth.checker.arithmetic.number import Number
from algsynth.checker.estimates import middle, read_angles
from algsynth.checker.findings import DisprovedError, entry, naming, require, sized
from algsynth.checker.ledger import unrecorded
from algsynth.checker.printed import read_float
from algsynth.checker.reader import Reader

TURN_ANGLES = "turn_transmission_angle"
_SLACK = 1e-9
_LINKS = {"input": "first", "output": "second", "ground": "ground", "coupler": "coupler"}
_OFFSETS = {"ground": "PR", "coupler": "RP"}
_JOINTS = {
    "4R": ("RRRR",),
    "crank-rocker": ("RRRR",),
    "double-crank": ("RRRR",),
    "slider-crank": ("RRRP", "PRRR"),
    "inverted-slider-crank": ("RRPR", "RPRR"),
    "double-slider": ("PRRP", "RPPR", "PRPR", "RPRP"),
}


class KeptLimits:
    """Those of the task, overridden by the result's own."""

    def __init__(self, result: Json, digits: int | None) -> None:
        self.task = result["task"]
        self.own = entry(result, "limits", dict) if "limits" in result else {}
        self.reader = Reader(unrecorded(self.task).get("angle_unit", "deg"))
        self.pivot_slack = max(_SLACK, 10.0 ** (1 - (digits or 16)))

    def screen(self, proposal: Json) -> None:
        proposal = unrecorded(proposal)
        tests: dict[str, Callable[[object, Json], bool]] = {
            "max_link_ratio": self._ratio,
            "min_transmission_angle": self._transmission,
            "full_turn": lambda wanted, p: wanted is False or _turns_fully(p),
            "fixed_region": lambda box, p: self._inside(box, p, "fixed"),
            "moving_region": lambda box, p: self._inside(box, p, "moving"),
            "linkage_type": _is_of_type,
            "link_lengths": self._lengths,
        }
        for key, keeps in tests.items():
            given = self.own if key in self.own else self.task
            if key in given:
                with naming(key):
                    require(keeps(given[key], proposal), "it breaks this limit")

    def _number(self, value: object) -> float:
        return middle(self.reader.number(value))

    def _ratio(self, most: object, proposal: Json) -> bool:
        fourbar = proposal["fourbar"]
        if fourbar.get("link_ratio") is None:
            return all(dyad["type"] != "RR" for dyad in proposal["dyads"])
        return _ordered(read_float(fourbar["link_ratio"]), self._number(most))

    def _transmission(self, least: object, proposal: Json) -> bool:
        low, high = judged_angles(proposal, self.reader.unit)
        return min(low, math.pi - high) + _SLACK >= middle(self.reader.angle(least))

    def _inside(self, box: object, proposal: Json, pivot: str) -> bool:
        bounds = list(map(self._number, sized(box, 4, "it needs four numbers")))
        return all(
            _ordered(bounds[axis], x, self.pivot_slack)
            and _ordered(x, bounds[axis + 2], self.pivot_slack)
            for dyad in proposal["dyads"]
            for axis, x in enumerate(map(float, dyad.get(pivot, ())))
        )

    def _lengths(self, ranges: object, proposal: Json) -> bool:
        pinned = dict(_pinned_links(proposal))
        for link, bounds in (ranges if isinstance(ranges, Mapping) else {"all": ranges}).items():
            ends = sized(bounds, 2, "a range needs two bounds")
            least, most = (None if end is None else self._number(end) for end in ends)
            if link != "all" and link not in pinned:
                return False
            for length in pinned.values() if link == "all" else [pinned[link]]:
                if not (_ordered(least or 0, length) and _ordered(length, most or math.inf)):
                    return False
        return True


def judged_angles(proposal: Json, unit: Number) -> list[float]:
    """The least and the greatest transmission angle by which it is judged, in radians."""
    if TURN_ANGLES in proposal:
        return read_angles(proposal, TURN_ANGLES, 2, unit)
    return read_angles(proposal["fourbar"]["drives"][0], "transmission_angle", 2, unit)


def _ordered(low: float, high: float, slack: float = _SLACK) -> bool:
    return low <= high or math.isclose(low, high, rel_tol=slack)


def _turns_fully(proposal: Json) -> bool:
    return proposal["fourbar"]["drives"][0].get("full_turn") is True and TURN_ANGLES in proposal


def _is_of_type(wanted: object, proposal: Json) -> bool:
    if not isinstance(wanted, str) or wanted not in _JOINTS:
        raise DisprovedError("it is no type of linkage")
    fourbar = proposal["fourbar"]
    if wanted in ("crank-rocker", "double-crank"):
        classed = fourbar.get("grashof") in (wanted, "change-point", "undecided")
        return fourbar["type"] == "RRRR" and classed and _turns_fully(proposal)
    return fourbar["type"] in _JOINTS[wanted]


def _pinned_links(proposal: Json) -> Iterator[tuple[str, float]]:
    types = [dyad["type"] for dyad in proposal["dyads"]]
    lengths = entry(proposal["fourbar"], "lengths", dict)
    for link, key in _LINKS.items():
        if key in lengths and _OFFSETS.get(link) not in types:
            yield link, read_float(lengths[key])
