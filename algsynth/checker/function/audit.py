"""Judges a function result: its linkages, count, families and certificate."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from algsynth.checker.arithmetic import intervals
from algsynth.checker.arithmetic.number import PI, TWO, ZERO, Number, cos_sin, dot, exact
from algsynth.checker.findings import Audit, entry, naming, require
from algsynth.checker.fourbar.plane import length
from algsynth.checker.function.generators import Generator, Generators, generators
from algsynth.checker.function.pairs import SIDES, FunctionTask, read_function
from algsynth.checker.function.quick_return import prove_quick_return
from algsynth.checker.function.verdicts import Verdicts, screen_link_ratio
from algsynth.checker.ledger import unrecorded
from algsynth.checker.matching import Measures, judge_count, judge_list, multiplicity_faults
from algsynth.checker.printed import may_vanish, read_estimate
from algsynth.checker.reader import Point, Table
from algsynth.checker.spherical.function import GeneratorAudit
from algsynth.errors import UndecidedError

_KEYS = {
    "RRRR": ("input", "coupler", "output", "ground", "input_offset", "output_offset"),
    "RRRP": ("input", "coupler", "eccentricity", "input_offset"),
}


def _type(task: FunctionTask) -> str:
    return "RRRP" if task.slider else "RRRR"


def _direction(vector: Point, near: Number) -> Number:
    """Its angle in radians. Left of the y axis, it takes the sign of `near`: -180 is also 180."""
    x, y = vector
    if intervals.sign(x.interval()) >= 0:
        return TWO * Number("atan", y / (length(vector) + x))
    half_turn = -PI if intervals.sign(near.interval()) < 0 else PI
    return half_turn - TWO * Number("atan", y / (length(vector) - x))


@dataclass(frozen=True)
class SavedLinkage:
    task: FunctionTask
    digits: int | None
    measures: Measures
    multiplicity: int

    @staticmethod
    def read(task: FunctionTask, digits: int | None, saved: Any) -> "SavedLinkage":
        require(entry(saved, "type", str) == _type(task), f"its type must be {_type(task)}")
        measures = Measures.read(saved, dict.fromkeys(_KEYS[_type(task)], 1), digits)
        return SavedLinkage(task, digits, measures, entry(saved, "multiplicity", int))

    @property
    def type(self) -> str:
        return _type(self.task)

    def faults(self, true: Generator) -> list[str]:
        task, boxes = self.task, self.measures.boxes
        found = {"coupler": length(true.coupler(task, task.pairs[0]))}
        found |= {"ground": task.ground, "eccentricity": true.output[1]}
        for side in (side for side in SIDES if side in boxes):
            pin, offset = getattr(true, side), f"{side}_offset"
            found |= {side: length(pin), offset: _direction(pin, boxes[offset][0]) / task.unit}
        values = {key: [x] for key, x in found.items()}
        return multiplicity_faults(self.multiplicity, true.multiplicity, self.measures, values)

    def generator(self) -> Generator:
        """With the printed numbers, give or take their last digit."""
        task, size = self.task, {key: box for key, (box,) in self.measures.boxes.items()}

        def pin(side: str) -> Point:
            if side not in size:
                return ZERO, size["eccentricity"]
            offset = size[f"{side}_offset"] * task.unit
            within = intervals.sign((offset * offset - PI * PI).interval()) <= 0
            require(within, f"{side}_offset is beyond a half turn")
            cos, sin = cos_sin(offset)
            if side not in task.free:
                require(may_vanish(sin, self.digits), f"{side}_offset is not free")
                cos, sin = exact(intervals.sign(cos.interval())) or cos, ZERO
            return size[side] * cos, size[side] * sin

        return Generator(pin("input"), pin("output"))

    def screen(self) -> None:
        """Put the printed numbers into the loop equation."""
        task, size = self.task, {key: box for key, (box,) in self.measures.boxes.items()}
        require(self.multiplicity > 0, "its multiplicity is not positive")
        for key in (key for key in ("input", "coupler", "output") if key in size):
            require(intervals.sign(size[key].interval()) > 0, f"its {key} is not positive")
        ground = size.get("ground", task.ground)
        require(may_vanish(ground - task.ground, self.digits), "its ground is not the task's")
        linkage = self.generator()
        for n, pair in enumerate(task.pairs, 1):
            span = linkage.coupler(task, pair)
            miss = dot(span, span) - size["coupler"] * size["coupler"]
            require(may_vanish(miss, self.digits), f"it does not meet pair {n}")


def prove_function(audit: Audit, digits: int | None) -> None:
    if unrecorded(audit.saved)["task"].get("linkage") == "spherical":
        GeneratorAudit(audit, digits).run()
        return
    if "time_ratio" in audit.saved["task"]:
        prove_quick_return(audit, digits)
        return
    FunctionAudit(audit, Table(audit.saved, audit.saved).read("task", read_function), digits).run()


class FunctionAudit:
    def __init__(self, audit: Audit, task: FunctionTask, digits: int | None) -> None:
        self.audit, self.task = audit, task
        self.read = partial(SavedLinkage.read, task, digits)
        found = audit.attempt(generators, task)
        self.found = (
            found
            if isinstance(found, Generators)
            else UndecidedError(f"the linkages were not found again: {found}")
        )

    def run(self) -> None:
        audit, name = self.audit, _type(self.task)
        solutions = {name: self.found if isinstance(self.found, Exception) else self.found.linkages}
        entries = audit.listed("linkages")
        proved = judge_list(audit, "linkages", entries, self.read, solutions, self._sketch)
        audit.judge("count", judge_count, audit, len(entries), solutions)
        families = audit.listed("families")
        audit.judge("families", self._families, families)
        if "certificate" in audit.saved:
            audit.judge("certificate", self._certificate)
        if proved:
            audit.screen("linkages.verdicts", self._verdicts, entries, proved)
        if families:
            audit.screen("families.samples", self._samples, families)
        if audit.saved.get("proposals"):
            audit.screen("proposals", self._members, "proposal", audit.listed("proposals"))
        if "precision_points" in audit.saved:
            audit.screen("precision_points", self._points)

    def _sketch(self, true: Generator) -> str:
        size = intervals.rough(length(true.input).interval(), 6)
        return f"{_type(self.task)} with an input link of length {size}"

    def _families(self, entries: Any) -> str:
        require(len(entries) < 2, "their type is listed twice")
        claimed = 0
        for saved in entries:
            require(entry(saved, "type", str) == _type(self.task), "it is of another type")
            claimed = entry(saved, "dimension", int)
            require(claimed > 0, "its dimension is not positive")
        if isinstance(self.found, Exception):
            raise self.found
        true = self.found.dimension
        if claimed <= true and not self.found.settled:
            raise UndecidedError("the checker cannot tell them from sets with a link of no length")
        require(true or not claimed, "the linkages form no infinite set")
        require(claimed == true, f"the infinite set of solutions has dimension {true}")
        return f"infinitely many linkages, of dimension {true}" if true else "there are none"

    def _samples(self, families: Any) -> str:
        return self._members("sample", [x for f in families for x in entry(f, "samples", list)])

    def _members(self, noun: str, entries: Any) -> str:
        for n, saved in enumerate(entries, 1):
            with naming(f"{noun} {n}"):
                member = self.read(saved)
                require(member.multiplicity == 1, f"the multiplicity of a {noun} is 1")
                member.screen()
                screen_link_ratio(saved, member.digits)
                verdicts = Verdicts(self.task, member.generator(), saved)
                verdicts.screen(self.audit.screener(exact=False))
        return "each meets every pair as well as its digits allow, and its verdicts agree"

    def _verdicts(self, entries: Any, proved: dict[int, Generator]) -> str:
        for n, linkage in proved.items():
            with naming(f"linkage {n + 1}"):
                Verdicts(self.task, linkage, entries[n]).screen(self.audit.screener())
        return "all that is examined of their classes, defects and errors agrees"

    def _points(self) -> str:
        entries = entry(self.audit.saved, "precision_points", list)
        require(len(entries) == len(self.task.points), f"there are {len(self.task.points)}")
        for n, (saved, point) in enumerate(zip(entries, self.task.points, strict=True), 1):
            for key, x in zip(("x", *SIDES), point, strict=True):
                near = read_estimate(entry(saved, key, object), floor=1e-15)
                require(may_vanish(near - x, None), f"point {n}: its {key} is not the task's")
        return "each is the task's, to 13 digits"

    def _certificate(self) -> str:
        unknowns, equations = 3 + len(self.task.free), len(self.task.distinct_pairs)
        return self.audit.certificate({"unknowns": unknowns, "equations": equations})
