"""The proof of a spherical or spatial result: its roots, their types, and that none is missing."""

from collections.abc import Callable
from math import comb
from typing import NamedTuple

from algsynth.aliases import Json
from algsynth.checker.arithmetic.linear import independent, rank
from algsynth.checker.arithmetic.number import any_nonzero
from algsynth.checker.arithmetic.vectors import differ, standard_basis
from algsynth.checker.findings import Audit, DisprovedError, entry, indices, naming, require
from algsynth.checker.ledger import unrecorded
from algsynth.checker.matching import Measures
from algsynth.checker.printed import may_vanish
from algsynth.checker.reader import Reader, read_list
from algsynth.checker.reproof import Roots, judge_solutions, reprove
from algsynth.checker.shown import is_list, shown
from algsynth.checker.spatial import dyads as geometry
from algsynth.checker.spatial.dyads import SIZES, Chart, Ends, SpatialDyad
from algsynth.checker.spatial.poses import SpatialPose, read_task
from algsynth.errors import UndecidedError


class SavedSpatialDyad(NamedTuple):
    type: str
    measures: Measures
    multiplicity: int | None


def read_chart(saved: Json, width: int) -> Chart:
    sides = entry(saved, "chart", list)
    require(
        len(sides) == 2 and all(is_list(side) and len(side) for side in sides),
        "a chart has two sides",
    )
    number = Reader("rad").number
    with naming("its chart cannot be read"):
        chart = [[read_list("a vector", v, number, width) for v in side] for side in sides]
    require(all(rank(s, range(width)) == len(s) for s in chart), "its chart is flat")
    return chart


class DyadAudit:
    """`no_isolated` may prove, by a method of the kind's own, that no dyad is isolated."""

    def __init__(self, audit: Audit, digits: int | None) -> None:
        self.audit, self.digits = audit, digits
        self.task = audit.task(read_task)
        self.width = 3 if self.task.on_sphere else 4
        self.roots = Roots(doubt=UndecidedError("the certificate holds no proof of the count"))
        self.found: list[SpatialDyad] = []
        self.is_infinite = False
        self.proved: dict[int, SpatialDyad] = {}

    def run(self, no_isolated: Callable[["DyadAudit"], str] | None = None) -> None:
        audit = self.audit
        certificate = entry(audit.saved, "certificate", dict)
        method = unrecorded(certificate).get("method")
        if "chart" in certificate:
            self._reprove(certificate, "certificate")
        elif method == "cells":
            self._cells(certificate)
        elif method is not None:
            audit.judge("certificate", self._none_isolated, certificate, no_isolated)
        listed = [dyad for dyad in self.found if dyad.type != "EE"]
        self.proved = judge_solutions(
            audit,
            "dyads",
            listed,
            self.roots,
            self.read,
            self._faults,
            SpatialDyad.sketch,
            self.screen,
        )
        for key, test in (("families", self._families), ("rejected", self._rejected)):
            if unrecorded(audit.saved).get(key):
                audit.screen(key, test)
            elif not self.roots.doubt:
                failure = audit.attempt(test)
                if isinstance(failure, DisprovedError):
                    audit.conclude(key, None, failure)

    def _cells(self, saved: Json) -> None:
        """The first few vectors of one basis span each side, in every way that can hold a dyad."""
        entry(saved, "method", str)
        cells = entry(saved, "cells", list)
        charts = [unrecorded(entry(cell, "chart", list)) for cell in cells]
        require(
            charts and len(read_chart(cells[0], self.width)[0]) == self.width, "no cell is open"
        )
        basis, sizes = charts[0][0], range(self.width, 0, -1)
        wanted = [[basis[:m], basis[:n]] for m in sizes for n in sizes]
        if not self.task.on_sphere:
            require(all(v[-1] == "0" for v in basis[:-1]), "its lower cells are not at infinity")
            wanted = [chart for chart in wanted if self.width in map(len, chart)]
        require(charts == wanted, "its cells do not cover the two spaces")
        self.roots.doubt = None
        for index, cell in enumerate(cells):
            doubt = self._reprove(cell, f"certificate.cells[{index}]").doubt
            self.roots.doubt = self.roots.doubt or doubt

    def _reprove(self, saved: Json, key: str) -> Roots:
        chart, poses = read_chart(saved, self.width), self.task.poses
        size = sum(map(len, chart)) - 2
        is_cell, is_open = key != "certificate", size == 2 * self.width - 2
        if not is_cell:
            # Only a regular root of a square system in an open chart is known to be isolated.
            poses = [poses[index] for index in indices(saved, "poses", len(poses))]
            require(is_open, "its chart is not open")
            require(len(poses) == size + 1, f"it needs {size + 1} poses")
            require(unrecorded(saved).get("method") in (None, "bezout"), "it must rest on boxes")
        rows = geometry.rows(poses, chart)
        if is_cell and len(few := independent(rows, size + 1)) <= size:
            rows = few
        if size:
            roots = reprove(
                self.audit, geometry.equations(rows, chart), size, certificate=saved, key=key
            )
        else:
            roots = Roots(real=[] if rows else [()])
        if not is_cell:
            self.roots = roots
            if len(unrecorded(saved)["boxes"]) != comb(size, size // 2):
                roots.may_lack(roots.doubt or UndecidedError("its chart may miss a root"))
        pairs = [geometry.placed(point, chart) for point in roots.real]
        for point, pair in zip(roots.real, pairs, strict=True):
            is_regular = is_open and any(point is other for other in roots.regular)
            others = [other for other in pairs if other is not pair]
            outcome = self.audit.attempt(self._settled, poses, pair, others, is_regular)
            if isinstance(outcome, Exception):
                self.roots.may_lack(UndecidedError(outcome))
            elif outcome:
                self.found.append(outcome)
        return roots

    def _settled(
        self, used: list[SpatialPose], pair: Ends, others: list[Ends], is_regular: bool
    ) -> SpatialDyad | None:
        """The dyad, if the root meets every pose, with its type proved."""
        first = used[0]
        rest = [pose for pose in self.task.poses if all(pose is not own for own in used)]
        rest = [pose for pose in rest if all(differ(pose.numbers, own.numbers) for own in used)]
        if any(map(geometry.plain, geometry.conditions([first, *rest], pair))):
            return None
        if rest:
            basis = standard_basis(self.width)
            found = geometry.rows([*used, *rest], [basis, basis])
            rest = rest if len(independent(found, len(used))) == len(used) else []
        if is_regular and (rest or not all(geometry.plain(x) for end in pair for x in end)):
            # A root that is none of the others is this one.
            own = geometry.in_own_chart(used, pair)
            if (
                own
                and not geometry.plainly_differ(own, pair)
                and all(geometry.plainly_differ(own, o) for o in others)
            ):
                pair = own
        if any_nonzero(geometry.conditions([first, *rest], pair)):
            return None
        dyad = SpatialDyad(self.task, pair, is_regular)
        return dyad if dyad.type else None

    def _none_isolated(self, saved: Json, own: Callable[["DyadAudit"], str] | None) -> str:
        method, basis = entry(saved, "method", str), standard_basis(self.width)
        found = len(independent(geometry.rows(self.task.poses, [basis, basis]), 2 * self.width - 2))
        require(entry(saved, "rank", int) == found, f"its rank is {found}")
        require(not entry(saved, "boxes", list), "it can have no boxes")
        if method == "kernel":
            require(geometry.has_kernel(self.task), "no end meets the poses with every other end")
            reason = "one end is free to slide"
        elif method == "rank":
            require(found < self.width, "its rank is too high for that")
            reason = "every moving end has a partner"
        elif own and method == "cone" and found == 3:
            reason = own(self)
        else:
            raise DisprovedError(f"its method cannot be {shown(method)}")
        self.roots.doubt, self.is_infinite = None, True
        return f"no dyad is isolated: {reason}"

    def read(self, saved: Json) -> SavedSpatialDyad:
        dyad_type = entry(saved, "type", str)
        require(
            dyad_type in SIZES and (dyad_type == "RR") == self.task.on_sphere,
            f"its type cannot be {shown(dyad_type)}",
        )
        multiplicity = (
            entry(saved, "multiplicity", int)
            if unrecorded(saved).get("multiplicity") == 1
            or (self._is_all_regular() and "multiplicity" in saved)
            else None
        )
        return SavedSpatialDyad(
            dyad_type, Measures.read(saved, SIZES[dyad_type], self.digits), multiplicity
        )

    def _is_all_regular(self) -> bool:
        return all(dyad.is_regular for dyad in self.found)

    def _faults(self, claim: SavedSpatialDyad, true: SpatialDyad) -> list[str]:
        if claim.type != true.type:
            return [f"it is of type {true.type}", "and so its numbers are not those of that type"]
        faults = claim.measures.faults(true.dimensions(true.signs_of(claim.measures.boxes)))
        if true.is_regular and claim.multiplicity not in (None, 1):
            return ["its multiplicity is 1", *faults]
        if not faults and claim.multiplicity == 1 and not true.is_simple():
            return ["it is a multiple root"]
        return faults

    def screen(self, claim: SavedSpatialDyad) -> None:
        """Its printed numbers must be able to meet the poses, and to agree with one another."""
        boxes = claim.measures.boxes
        pair = geometry.as_pair(claim.type, boxes)
        misses = geometry.conditions(self.task.poses, pair)
        require(all(may_vanish(miss, self.digits) for miss in misses), "it misses a pose")
        require(all(any(map(geometry.plain, end)) for end in pair), "an end has no direction")
        true = SpatialDyad(self.task, pair, False).dimensions()
        gaps = (a - b for key in boxes for a, b in zip(boxes[key], true[key], strict=True))
        require(all(may_vanish(gap, self.digits) for gap in gaps), "its numbers do not agree")

    def screen_sample(self, claim: SavedSpatialDyad) -> None:
        require(claim.multiplicity in (None, 1), "the multiplicity of a sample is 1")
        self.screen(claim)

    def _families(self) -> str:
        families = entry(self.audit.saved, "families", list)
        if not self.roots.doubt:
            require(
                bool(len(families)) == self.is_infinite,
                f"there are {'' if self.is_infinite else 'not '}infinitely many dyads",
            )
        for family in families:
            for sample in entry(family, "samples", list):
                claim = self.read(sample)
                require(claim.type == entry(family, "type", str), "a sample is of another type")
                self.screen_sample(claim)
        return "each sample meets the poses"

    def _rejected(self) -> str:
        listed = entry(self.audit.saved, "rejected", list)
        true = [dyad for dyad in self.found if dyad.type == "EE"]
        require(self.roots.doubt or len(listed) == len(true), f"{len(true)} roots have no centre")
        for root in listed:
            claim = self.read(entry(root, "root", dict))
            require(
                claim.type == entry(root, "type", str) == "EE",
                "only a root with no centre is rejected",
            )
            require(self.roots.doubt or claim.multiplicity in (None, 1), "its multiplicity is 1")
            self.screen(claim)
        return "each has both centres at infinity"
