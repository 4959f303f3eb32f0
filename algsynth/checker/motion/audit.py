"""Judges a motion result: its dyads, count, families, rejected roots and certificate."""

from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from algsynth.aliases import Json
from algsynth.checker.arithmetic.number import dot
from algsynth.checker.findings import Audit, DisprovedError, Failure, entry, require
from algsynth.checker.fourbar.dyad import Dyad
from algsynth.checker.ledger import unrecorded
from algsynth.checker.matching import (
    Matching,
    Measures,
    judge_count,
    judge_list,
    multiplicity_faults,
    read_entries,
)
from algsynth.checker.motion.answer import TYPES, Answer, FalseRoot, Part
from algsynth.checker.motion.task import DIMENSIONS, Motion
from algsynth.checker.printed import may_vanish
from algsynth.checker.shown import shown
from algsynth.errors import UndecidedError


def side_of(motion: Motion, saved: Json) -> int | None:
    if not motion.sides:
        require("side" not in saved, "it has a side, but the task has none")
        return None
    side = entry(saved, "side", int)
    require(side in (0, 1), f"its side cannot be {shown(side)}")
    return side


def group_name(dyad_type: str, side: int | None) -> str:
    """The dyads of one type and side are found, and judged, together."""
    return dyad_type if side is None else f"side-{side + 1} {dyad_type}"


@dataclass(frozen=True)
class SavedDyad:
    motion: Motion
    digits: int | None
    type: str
    measures: Measures
    multiplicity: int
    side: int | None = None

    @staticmethod
    def read(motion: Motion, digits: int | None, saved: Json, *, bare: bool = False) -> "SavedDyad":
        """A `bare` one is a rejected root, which has no side, W or Z."""
        name, side = entry(saved, "type", str), None if bare else side_of(motion, saved)
        require(name in DIMENSIONS, f"no isolated dyad has the type {shown(name)}")
        for key in ("fixed", "moving", "line", "length"):
            require(key in DIMENSIONS[name] or key not in saved, f"no {name} dyad has '{key}'")
        vectors = name == "RR" and motion.is_standard_form and not bare
        measures = Measures.read(
            saved, DIMENSIONS[name] | ({"W": 2, "Z": 2} if vectors else {}), digits
        )
        own = motion if side is None else motion.sides[side]
        return SavedDyad(own, digits, name, measures, entry(saved, "multiplicity", int), side)

    @property
    def group(self) -> str:
        return group_name(self.type, self.side)

    def oriented(self, true: Dyad) -> Dyad:
        """With the normal of its line pointing as this one's does."""
        line = true.dimensions.get("line")
        if line and dot(self.measures.boxes["line"][:2], line[:2]).plain_sign() < 0:
            return replace(true, dimensions=true.dimensions | {"line": [-x for x in line]})
        return true

    def faults(self, true: Dyad) -> list[str]:
        exact = self.oriented(true).dimensions
        return multiplicity_faults(self.multiplicity, true.multiplicity, self.measures, exact)

    def screen_sample(self) -> None:
        require(self.multiplicity == 1, "the multiplicity of a sample is 1")
        self.screen()

    def screen(self) -> None:
        """Put the printed numbers, give or take their last digit, into the plain equations."""
        require(self.multiplicity > 0, "its multiplicity is not positive")
        for length in self.measures.boxes.get("length", ()):
            require(length.plain_sign() > 0, "its length is not positive")
        for condition, miss in self.motion.residuals(Dyad(self.type, self.measures.boxes)):
            require(may_vanish(miss, self.digits), f"it does not meet {condition}")


class SavedFalseRoot(NamedTuple):
    group: str
    dimension: int
    root: SavedDyad | None


def sketch(dyad: Dyad) -> str:
    """Enough to tell it from the others."""
    pivot = "fixed" if "fixed" in dyad.dimensions else "moving"
    place = ", ".join(x.rough() for x in dyad.dimensions[pivot])
    return f"{dyad.type} with its {pivot} pivot at ({place})"


class MotionAudit:
    """`proved` holds the exact dyad of each entry of `dyads` that is proved."""

    def __init__(self, audit: Audit, motion: Motion, digits: int | None) -> None:
        self.audit, self.motion, self.digits = audit, motion, digits
        self.answer = Answer(motion)
        """That of the task without its sides."""
        self.answers: dict[int | None, Answer] = dict(enumerate(map(Answer, motion.sides)))
        if not motion.sides:
            self.answers[None] = self.answer
        self.read = partial(SavedDyad.read, motion, digits)
        self.proved: dict[int, Dyad] = {}
        self.parts: dict[str, Part] = {}
        self.open: dict[str, UndecidedError] = {}
        self.groups = {group_name(t, side): (t, side) for side in self.answers for t in TYPES}
        for name, (dyad_type, side) in self.groups.items():
            part = audit.attempt(self.answers[side].part, dyad_type)
            if isinstance(part, Part):
                self.parts[name] = part
            else:
                self.open[name] = UndecidedError(f"the {name} roots were not found again: {part}")

    def run(self) -> None:
        audit = self.audit
        solutions: dict[str, list[Dyad] | UndecidedError] = {
            name: self.open.get(name) or self.parts[name].dyads
            for name, (dyad_type, _) in self.groups.items()
            if dyad_type in DIMENSIONS
        }
        entries = audit.listed("dyads")
        self.proved = judge_list(audit, "dyads", entries, self.read, solutions, sketch)
        audit.judge(
            "count", lambda: judge_count(audit, len(entries), solutions) + self._four_roots()
        )
        self._families()
        self._rejected()
        if "certificate" in audit.saved:
            audit.judge("certificate", self._certificate)

    def _four_roots(self) -> str:
        finite = not any(
            p.dimension or any(r.dimension for r in p.rejected) for p in self.parts.values()
        )
        if not finite or self.motion.is_standard_form or self.answer.rank != 5:
            return ""
        cranks = self.answer.cranks
        true = sum(dyad.multiplicity for dyad in self.parts["RR"].dyads)
        real = sum(multiplicity for _, multiplicity in cranks.points)
        shares = {
            "real RR": true,
            "rejected RR": real - true,
            "complex": cranks.complex,
            "at infinity (PR, RP, PP or complex)": 4 - real - cranks.complex,
        }
        return "; the 4 roots are " + ", ".join(f"{n} {what}" for what, n in shares.items() if n)

    def _group(self, saved: Json) -> str:
        name = entry(saved, "type", str)
        require(name in TYPES, f"{shown(name)} is no type of dyad")
        return group_name(name, side_of(self.motion, saved))

    def _families(self) -> None:
        named: list[str] = []

        def family(saved: Json) -> str:
            name, dimension = self._group(saved), entry(saved, "dimension", int)
            require(name not in named, "its type is listed twice")
            named.append(name)
            true = self.part(name).dimension
            require(true, f"the {name} dyads form no infinite set")
            require(dimension == true, f"the dimension of the {name} family is {true}")
            return f"infinitely many {name} dyads, of dimension {true}"

        for n, saved in enumerate(self.audit.listed("families")):
            self.audit.conclude("families", n, self.audit.attempt(family, saved))

        def complete() -> str:
            for name, part in self.parts.items():
                require(name in named or not part.dimension, f"the list lacks the {name} family")
            self._require_parts()
            return "there is no other" if named else "there are none"

        self.audit.judge("families", complete)

    def _require_parts(self) -> None:
        for name in self.groups:
            self.part(name)

    def part(self, name: str) -> Part:
        if name in self.open:
            raise self.open[name]
        return self.parts[name]

    def _rejected(self) -> None:
        entries = self.audit.listed("rejected")
        claims, failures = read_entries(self.audit, entries, self._read_rejected)
        outcomes: dict[int, str | Failure] = {**failures}
        missing = []
        for name, part in self.parts.items():
            own = {n: claim for n, claim in claims.items() if claim.group == name}
            is_bare = list(own.values()) == [SavedFalseRoot(name, 0, None)]
            if is_bare and self._rules_out_all(unrecorded(entries)[min(own)]):
                outcomes[min(own)] = f"a constraint rules out every {name} root"
                continue
            matching = Matching(self.audit, own, part.rejected, self._false_root_faults)
            for n in own:
                found = matching.outcome(n, f"the equations have no such false {name} root")
                outcomes[n] = _told(name, found) if isinstance(found, FalseRoot) else found
            missing += [_told(name, root) for root in matching.missing]
        for n in sorted(outcomes):
            self.audit.conclude("rejected", n, outcomes[n])

        def complete() -> str:
            require(not missing, f"the list lacks {' and '.join(missing)}")
            self._require_parts()
            return "there is no other" if entries else "there are none"

        self.audit.judge("rejected", complete)

    def _read_rejected(self, saved: Json) -> SavedFalseRoot:
        name, dimension = entry(saved, "type", str), entry(saved, "dimension", int)
        self.part(group := self._group(saved))
        motion = self.answers[side_of(self.motion, saved)].motion
        root = SavedDyad.read(motion, None, saved["root"], bare=True) if "root" in saved else None
        require(root is None or root.type == name, "its root is of another type")
        return SavedFalseRoot(group, dimension, root)

    def _rules_out_all(self, saved: Json) -> bool:
        """What a solver says of a forbidden type whose roots it could not find."""
        reason = saved.get("reason")
        said = isinstance(reason, str) and reason.startswith(f"any {saved['type']} roots are false")
        return said and not self.motion.admits(saved["type"])

    def _false_root_faults(self, claim: SavedFalseRoot, true: FalseRoot) -> list[str]:
        _, dimension, root = claim
        if dimension != true.dimension or (root is not None and true.root is None):
            raise DisprovedError
        if true.root is None:
            return []
        if root is None:
            raise UndecidedError("it gives no root to check")
        # The root of a type that a constraint rules out is listed once, whatever its multiplicity.
        once = root.multiplicity == 1 and not (root.type == "RR" and root.motion.admits("RR"))
        return root.faults(replace(true.root, multiplicity=1) if once else true.root)

    def _certificate(self) -> str:
        answers = self.answers.values()
        facts = {
            "equations": sum(len(answer.rows) + len(answer.motion.lengths) for answer in answers),
            "rank": sum(answer.rank for answer in answers),
        }
        if "complex" in entry(self.audit.saved, "certificate", dict):
            require(not self.motion.is_standard_form, "it can have no count of complex roots")
            self.part("RR")
            facts["complex"] = self.answer.cranks.complex
        return self.audit.certificate(facts)


def _told(name: str, false: FalseRoot) -> str:
    if false.dimension:
        return f"a set of false {name} roots, of dimension {false.dimension}"
    return f"the false root {name if false.root is None else sketch(false.root)}"
