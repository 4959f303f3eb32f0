"""Proves a spherical function generator's result again."""

from math import comb

from algsynth.aliases import Json
from algsynth.checker.arithmetic.linear import null_space
from algsynth.checker.arithmetic.number import ONE, PI, ZERO, any_nonzero, cos_sin, dot
from algsynth.checker.arithmetic.roots import sqrt
from algsynth.checker.arithmetic.vectors import (
    Point,
    Vector,
    arc,
    direction,
    signed_direction,
    times,
    vector_product,
)
from algsynth.checker.findings import Audit, entry, indices, require
from algsynth.checker.function.linkages import family_dimension, members, require_dimension
from algsynth.checker.function.pairs import Pair, read_function
from algsynth.checker.ledger import unrecorded
from algsynth.checker.matching import Measures
from algsynth.checker.printed import may_vanish
from algsynth.checker.reader import Reader, Table
from algsynth.checker.reproof import Roots, judge_solutions, reprove
from algsynth.checker.spatial import dyads as geometry
from algsynth.checker.spatial.audit import read_chart
from algsynth.checker.spatial.poses import AXES, SpatialPose
from algsynth.checker.spherical.fourbars import screen_generator
from algsynth.errors import InputError, UndecidedError

_SIZES = dict.fromkeys(("input", "coupler", "output", "ground", "input_offset", "output_offset"), 1)
Axes = tuple[Vector, Vector, Point]
"""The two moving axes in their links' frames, and the ground's cosine and sine."""


def _spun(angle: Point, v: Vector) -> Vector:
    return [*times(angle, v[:2]), v[2]]


def _tilted(ground: Point, v: Vector) -> Vector:
    z, x, y = _spun(ground, [v[2], v[0], v[1]])
    return [x, y, z]


def _relative(pair: Pair, ground: Point) -> SpatialPose:
    back = pair[0][0], -pair[0][1]
    return SpatialPose([_spun(back, _tilted(ground, _spun(pair[1], v))) for v in AXES], [ZERO] * 3)


class SphericalGeneratorAudit:
    def __init__(self, audit: Audit, digits: int | None) -> None:
        self.audit, self.digits = audit, digits
        saved = dict(audit.saved["task"])
        typed, _ = saved.pop("ground", None), saved.pop("linkage")
        if typed is None and "function" in saved:
            saved.setdefault("precision_points", 4)
        self.task = Table({"task": saved}).read("task", read_function)
        self.pairs, self.ground = self.task.distinct_pairs, None
        if typed is not None:
            angle = Reader(saved.get("angle_unit", "deg")).angle(typed)
            if not ZERO < angle < PI:
                raise InputError("task: ground: it is no arc")
            self.ground = cos_sin(angle)
        self.roots = Roots(doubt=UndecidedError("the linkages were not found again"))
        self.found: list[Axes] = []
        self.dimension = 0

    def run(self) -> None:
        audit = self.audit
        if not self.task.free:
            audit.judge("certificate", self._linear)
        elif self.ground and "chart" in entry(audit.saved, "certificate", dict):
            self._inverted(audit.saved["certificate"], self.ground)
        proved = judge_solutions(
            audit,
            "linkages",
            self.found,
            self.roots,
            self._read,
            self._faults,
            self._sketch,
            self._screen,
        )
        if not self.roots.doubt:
            audit.judge("families", self._families)
        if proved:
            audit.screen("linkages.verdicts", self._verdicts, proved)

    def _has_coupler(self, linkage: Axes) -> bool:
        own, other, ground = linkage
        return any_nonzero(vector_product(own, _relative(self.pairs[0], ground).turned(other)))

    def _linear(self) -> str:
        """The law of cosines, over the sines of the input's and the output's arcs, is linear in 1,
        the ground's cosine, the two cotangents times its sine, and a constant."""
        rows = [[ONE, c * k, c, -k, s * t] for (c, s), (k, t) in self.pairs]
        rows += [[ZERO, ONE, ZERO, ZERO, -self.ground[0]]] if self.ground else []
        basis = null_space(rows, range(5))
        origin, others = basis.pop(4, None), list(basis.values())
        varies = any_nonzero([v[1] for v in others])
        if origin and (varies or origin[1] * origin[1] < ONE):
            self.dimension = len(others)
            if not others:
                ground = self.ground or (origin[1], sqrt(ONE - origin[1] * origin[1]))
                linkage = [ground[1], ZERO, origin[3]], [ground[1], ZERO, origin[2]], ground
                self.found = [linkage] * self._has_coupler(linkage)
        self.roots.doubt = None
        require(
            entry(entry(self.audit.saved, "certificate", dict), "method", str) == "linear",
            "it is linear",
        )
        return self.audit.certificate(
            {"equations": len(self.pairs), "unknowns": 3 + (not self.ground)}
        )

    def _inverted(self, saved: Json, ground: Point) -> None:
        chart, poses = read_chart(saved, 3), [_relative(pair, ground) for pair in self.pairs]
        for side, name in zip(chart, ("input", "output"), strict=True):
            flat = len(side) == 2 and not any_nonzero([v[1] for v in side])
            require(
                len(side) == 3 if name in self.task.free else flat,
                "its chart is not that of its offsets",
            )
        size, used = sum(map(len, chart)) - 2, indices(saved, "pairs", len(poses))
        rows = geometry.rows([poses[n] for n in used], chart)
        self.roots = reprove(self.audit, geometry.equations(rows, chart), size)
        if len(unrecorded(saved)["boxes"]) != comb(size, len(chart[0]) - 1):
            self.roots.may_lack(UndecidedError("its chart may miss a root"))
        rest = [poses[used[0]], *(pose for n, pose in enumerate(poses) if n not in used)]

        def is_linkage(pair: geometry.Ends) -> bool:
            has_links = all(any_nonzero(end[:2]) for end in pair)
            meets = has_links and not any_nonzero(geometry.conditions(rest, pair))
            return meets and self._has_coupler((*pair, ground))

        for point in self.roots.real:
            pair = geometry.placed(point, chart)
            if isinstance(outcome := self.audit.attempt(is_linkage, pair), Exception):
                self.roots.may_lack(UndecidedError(outcome))
            elif outcome:
                self.found.append((*pair, ground))

    def _read(self, saved: Json) -> Measures:
        require(entry(saved, "type", str) == "RRRR", "its type must be RRRR")
        return Measures.read(saved, _SIZES, self.digits)

    def _printed(self, measures: Measures) -> Axes:
        turns = {key: cos_sin(box * self.task.unit) for key, (box,) in measures.boxes.items()}
        own, other = (
            _spun(turns[f"{s}_offset"], [turns[s][1], ZERO, turns[s][0]])
            for s in ("input", "output")
        )
        return own, other, turns["ground"]

    def _faults(self, measures: Measures, true: Axes) -> list[str]:
        """Each axis is taken at the end that the claim has, and each offset at its turn."""
        boxes, unit = measures.boxes, self.task.unit
        own, other = (
            axis if dot(axis, said).plain_sign() >= 0 else [-x for x in axis]
            for axis, said in zip(true[:2], self._printed(measures)[:2], strict=True)
        )
        found = {
            "input": arc(AXES[2], own),
            "output": arc(AXES[2], other),
            "ground": direction(*true[2]),
        }
        found["coupler"] = arc(own, _relative(self.pairs[0], true[2]).turned(other))
        for side, (x, y, _) in (("input", own), ("output", other)):
            key, is_free = f"{side}_offset", side in self.task.free
            found[key] = signed_direction(x, y, boxes[key][0]) if is_free else ZERO
        return measures.faults({key: [value / unit] for key, value in found.items()})

    def _sketch(self, true: Axes) -> str:
        size = arc(AXES[2], true[0]) / self.task.unit
        return f"four-bar with an input arc of {size.rough()}"

    def _screen(self, measures: Measures) -> None:
        own, other, ground = self._printed(measures)
        coupler = cos_sin(measures.boxes["coupler"][0] * self.task.unit)[0]
        misses = [dot(own, _relative(pair, ground).turned(other)) - coupler for pair in self.pairs]
        misses += [ground[0] - self.ground[0]] if self.ground else []
        misses += [
            measures.boxes[f"{s}_offset"][0] for s in ("input", "output") if s not in self.task.free
        ]
        require(all(may_vanish(miss, self.digits) for miss in misses), "it misses the task")

    def _families(self) -> str:
        claimed = family_dimension(entry(self.audit.saved, "families", list), "RRRR")
        found = require_dimension(claimed, self.dimension)
        for sample in members(self.audit.saved, "families"):
            self._screen(self._read(sample))
        return found

    def _verdicts(self, proved: dict[int, Axes]) -> str:
        for index in proved:
            saved = self.audit.saved["linkages"][index]
            own, other, ground = self._printed(self._read(saved))
            inputs, outputs = zip(
                *((_spun(a, own), _tilted(ground, _spun(b, other))) for a, b in self.pairs),
                strict=True,
            )
            screen_generator(
                self.audit.screener(exact=False),
                saved,
                (AXES[2], inputs),
                (_tilted(ground, AXES[2]), outputs),
            )
        return "their classes and defects agree"
