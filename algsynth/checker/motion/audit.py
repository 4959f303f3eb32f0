"""Judges a motion result: its dyads, count, families, rejected roots and certificate."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from algsynth.checker.arithmetic import intervals
from algsynth.checker.arithmetic.number import dot
from algsynth.checker.findings import Audit, DisprovedError, entry, require
from algsynth.checker.ledger import unrecorded
from algsynth.checker.matching import (
    Matching,
    Measures,
    judge_count,
    judge_list,
    multiplicity_faults,
)
from algsynth.checker.motion.answer import TYPES, Answer, FalseRoot, Part
from algsynth.checker.motion.geometry import DIMENSIONS, Dyad, Motion
from algsynth.checker.printed import may_vanish
from algsynth.checker.shown import shown
from algsynth.errors import UndecidedError


@dataclass(frozen=True)
class SavedDyad:
    motion: Motion
    digits: int | None
    type: str
    measures: Measures
    multiplicity: int

    @staticmethod
    def read(motion: Motion, digits: int | None, saved: Any) -> "SavedDyad":
        name = entry(saved, "type", str)
        require(name in DIMENSIONS, f"no isolated dyad has the type {shown(name)}")
        for key in ("fixed", "moving", "line", "length"):
            require(key in DIMENSIONS[name] or key not in saved, f"no {name} dyad has '{key}'")
        measures = Measures.read(saved, DIMENSIONS[name], digits)
        return SavedDyad(motion, digits, name, measures, entry(saved, "multiplicity", int))

    def oriented(self, true: Dyad) -> Dyad:
        """With the normal of its line pointing as this one's does."""
        line = true.dimensions.get("line")
        if line and intervals.sign(dot(self.measures.boxes["line"][:2], line[:2]).interval()) < 0:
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
            require(intervals.sign(length.interval()) > 0, "its length is not positive")
        for condition, miss in self.motion.residuals(Dyad(self.type, self.measures.boxes)):
            require(may_vanish(miss, self.digits), f"it does not meet {condition}")


def sketch(dyad: Dyad) -> str:
    """Enough to tell it from the others."""
    pivot = "fixed" if "fixed" in dyad.dimensions else "moving"
    place = ", ".join(intervals.rough(x.interval(), 6) for x in dyad.dimensions[pivot])
    return f"{dyad.type} with its {pivot} pivot at ({place})"


class MotionAudit:
    """`proved` holds the exact dyad of each entry of `dyads` that is proved."""

    def __init__(self, audit: Audit, motion: Motion, digits: int | None) -> None:
        self.audit, self.motion, self.digits = audit, motion, digits
        self.answer = Answer(motion)
        self.read = partial(SavedDyad.read, motion, digits)
        self.proved: dict[int, Dyad] = {}
        self.parts: dict[str, Part] = {}
        self.open: dict[str, UndecidedError] = {}
        for name in TYPES:
            part = audit.attempt(self.answer.part, name)
            if isinstance(part, Part):
                self.parts[name] = part
            else:
                self.open[name] = UndecidedError(f"the {name} roots were not found again: {part}")

    def run(self) -> None:
        audit = self.audit
        solutions: dict[str, list[Dyad] | UndecidedError] = {
            name: self.open.get(name) or self.parts[name].dyads for name in DIMENSIONS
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
        if not finite or self.answer.rank != 5:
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

    def _families(self) -> None:
        named: list[str] = []

        def family(saved: Any) -> str:
            name, dimension = entry(saved, "type", str), entry(saved, "dimension", int)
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
        for name in TYPES:
            self.part(name)

    def part(self, name: str) -> Part:
        require(name in TYPES, f"{shown(name)} is no type of dyad")
        if name in self.open:
            raise self.open[name]
        return self.parts[name]

    def _rejected(self) -> None:
        entries = self.audit.listed("rejected")
        outcomes: dict[int, Any] = {}
        for n, saved in enumerate(entries):
            outcomes[n] = self.audit.attempt(self._read_rejected, saved)
        claims = {n: claim for n, claim in outcomes.items() if isinstance(claim, tuple)}
        plain, missing = unrecorded(entries), []
        for name, part in self.parts.items():
            own = {n: claim for n, claim in claims.items() if plain[n]["type"] == name}
            if list(own.values()) == [(0, None)] and self._rules_out_all(plain[min(own)]):
                outcomes[min(own)] = f"a constraint rules out every {name} root"
                continue
            matching = Matching(self.audit, own, part.rejected, self._false_root_faults)
            for n in own:
                found = matching.outcome(n, f"the equations have no such false {name} root")
                outcomes[n] = _told(name, found) if isinstance(found, FalseRoot) else found
            missing += [_told(name, root) for root in matching.missing]
        for n, outcome in outcomes.items():
            self.audit.conclude("rejected", n, outcome)

        def complete() -> str:
            require(not missing, f"the list lacks {' and '.join(missing)}")
            self._require_parts()
            return "there is no other" if entries else "there are none"

        self.audit.judge("rejected", complete)

    def _read_rejected(self, saved: Any) -> tuple[int, SavedDyad | None]:
        name, dimension = entry(saved, "type", str), entry(saved, "dimension", int)
        root = SavedDyad.read(self.motion, None, saved["root"]) if "root" in saved else None
        require(root is None or root.type == name, "its root is of another type")
        self.part(name)
        return dimension, root

    def _rules_out_all(self, saved: Any) -> bool:
        """What a solver says of a forbidden type whose roots it could not find."""
        reason = saved.get("reason")
        said = isinstance(reason, str) and reason.startswith(f"any {saved['type']} roots are false")
        return said and not self.motion.admits(saved["type"])

    def _false_root_faults(self, claim: tuple[int, SavedDyad | None], true: FalseRoot) -> list[str]:
        dimension, root = claim
        if dimension != true.dimension or (root is not None and true.root is None):
            raise DisprovedError
        if true.root is None:
            return []
        if root is None:
            raise UndecidedError("it gives no root to check")
        # The root of a type that a constraint rules out is listed once, whatever its multiplicity.
        once = root.multiplicity == 1 and not (root.type == "RR" and self.motion.admits("RR"))
        return root.faults(replace(true.root, multiplicity=1) if once else true.root)

    def _certificate(self) -> str:
        facts = {"equations": len(self.answer.rows), "rank": self.answer.rank}
        if "complex" in entry(self.audit.saved, "certificate", dict):
            self.part("RR")
            facts["complex"] = self.answer.cranks.complex
        return self.audit.certificate(facts)


def _told(name: str, false: FalseRoot) -> str:
    if false.dimension:
        return f"a set of false {name} roots, of dimension {false.dimension}"
    return f"the false root {name if false.root is None else sketch(false.root)}"
