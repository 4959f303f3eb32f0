"""Judges a function result: its linkages, count, families and certificate."""

from dataclasses import dataclass
from functools import partial

from algsynth.aliases import Json
from algsynth.checker.arithmetic.number import PI, ZERO, cos_sin, dot, exact
from algsynth.checker.arithmetic.vectors import Point, length, signed_direction
from algsynth.checker.findings import Audit, entry, naming, require
from algsynth.checker.function.generators import Generator, generators
from algsynth.checker.function.linkages import Solutions, judge_linkages, screen_members
from algsynth.checker.function.pairs import SIDES, FunctionTask, read_function
from algsynth.checker.function.quick_return import prove_quick_return
from algsynth.checker.function.spherical import SphericalGeneratorAudit
from algsynth.checker.function.verdicts import Verdicts, screen_link_ratio
from algsynth.checker.ledger import unrecorded
from algsynth.checker.matching import Measures, multiplicity_faults
from algsynth.checker.printed import may_vanish, read_estimate
from algsynth.errors import UndecidedError

_KEYS = {
    "RRRR": ("input", "coupler", "output", "ground", "input_offset", "output_offset"),
    "RRRP": ("input", "coupler", "eccentricity", "input_offset"),
}


def _type(task: FunctionTask) -> str:
    return "RRRP" if task.slider else "RRRR"


@dataclass(frozen=True)
class SavedLinkage:
    task: FunctionTask
    digits: int | None
    measures: Measures
    multiplicity: int

    @staticmethod
    def read(task: FunctionTask, digits: int | None, saved: Json) -> "SavedLinkage":
        require(entry(saved, "type", str) == _type(task), f"its type must be {_type(task)}")
        measures = Measures.read(saved, dict.fromkeys(_KEYS[_type(task)], 1), digits)
        return SavedLinkage(task, digits, measures, entry(saved, "multiplicity", int))

    @property
    def group(self) -> str:
        return _type(self.task)

    def faults(self, true: Generator) -> list[str]:
        task, boxes = self.task, self.measures.boxes
        found = {"coupler": length(true.coupler(task, task.pairs[0]))}
        found |= {"ground": task.ground, "eccentricity": true.output[1]}
        for side in (side for side in SIDES if side in boxes):
            pin, offset = true.pins[side], f"{side}_offset"
            found[side] = length(pin)
            found[offset] = signed_direction(*pin, boxes[offset][0]) / task.unit
        values = {key: [x] for key, x in found.items()}
        return multiplicity_faults(self.multiplicity, true.multiplicity, self.measures, values)

    def generator(self) -> Generator:
        """With the printed numbers, give or take their last digit."""
        task, size = self.task, {key: box for key, (box,) in self.measures.boxes.items()}

        def pin(side: str) -> Point:
            if side not in size:
                return ZERO, size["eccentricity"]
            offset = size[f"{side}_offset"] * task.unit
            within = (offset * offset - PI * PI).plain_sign() <= 0
            require(within, f"{side}_offset is beyond a half turn")
            cos, sin = cos_sin(offset)
            if side not in task.free:
                require(may_vanish(sin, self.digits), f"{side}_offset is not free")
                cos, sin = exact(cos.plain_sign()) or cos, ZERO
            return size[side] * cos, size[side] * sin

        return Generator(pin("input"), pin("output"))

    def screen(self) -> None:
        """Put the printed numbers into the loop equation."""
        task, size = self.task, {key: box for key, (box,) in self.measures.boxes.items()}
        require(self.multiplicity > 0, "its multiplicity is not positive")
        for key in (key for key in ("input", "coupler", "output") if key in size):
            require(size[key].plain_sign() > 0, f"its {key} is not positive")
        ground = size.get("ground", task.ground)
        require(may_vanish(ground - task.ground, self.digits), "its ground is not the task's")
        linkage = self.generator()
        for n, pair in enumerate(task.pairs, 1):
            span = linkage.coupler(task, pair)
            miss = dot(span, span) - size["coupler"] * size["coupler"]
            require(may_vanish(miss, self.digits), f"it does not meet pair {n}")


def prove_function(audit: Audit, digits: int | None) -> None:
    if unrecorded(audit.saved)["task"].get("linkage") == "spherical":
        SphericalGeneratorAudit(audit, digits).run()
    elif "time_ratio" in audit.saved["task"]:
        prove_quick_return(audit, digits)
    else:
        _prove_planar(audit, audit.task(read_function), digits)


def _prove_planar(audit: Audit, task: FunctionTask, digits: int | None) -> None:
    found = audit.attempt(generators, task)
    if not isinstance(found, Solutions):
        found = UndecidedError(f"the linkages were not found again: {found}")
    read = partial(SavedLinkage.read, task, digits)
    proved = judge_linkages(audit, _type(task), found, read, lambda true: length(true.input))
    if "certificate" in audit.saved:
        audit.judge("certificate", _certificate, audit, task)
    if proved:
        audit.screen("linkages.verdicts", _verdicts, audit, task, proved)

    def screen_member(saved: Json) -> None:
        member = read(saved)
        require(member.multiplicity == 1, "its multiplicity is 1")
        member.screen()
        screen_link_ratio(saved, digits)
        Verdicts(task, member.generator(), saved).screen(audit.screener(exact=False))

    passed = "each meets every pair as well as its digits allow, and its verdicts agree"
    screen_members(audit, ("families", "proposals"), screen_member, passed)
    if "precision_points" in audit.saved:
        audit.screen("precision_points", _points, audit.saved, task)


def _verdicts(audit: Audit, task: FunctionTask, proved: dict[int, Generator]) -> str:
    for n, linkage in proved.items():
        with naming(f"linkage {n + 1}"):
            Verdicts(task, linkage, audit.saved["linkages"][n]).screen(audit.screener())
    return "all that is examined of their classes, defects and errors agrees"


def _points(result: Json, task: FunctionTask) -> str:
    entries = entry(result, "precision_points", list)
    require(len(entries) == len(task.points), f"there are {len(task.points)}")
    for n, (saved, point) in enumerate(zip(entries, task.points, strict=True), 1):
        for key, x in zip(("x", *SIDES), point, strict=True):
            near = read_estimate(entry(saved, key, object), floor=1e-15)
            require(may_vanish(near - x, None), f"point {n}: its {key} is not the task's")
    return "each is the task's, to 13 digits"


def _certificate(audit: Audit, task: FunctionTask) -> str:
    unknowns, equations = 3 + len(task.free), len(task.distinct_pairs)
    return audit.certificate({"unknowns": unknowns, "equations": equations})
