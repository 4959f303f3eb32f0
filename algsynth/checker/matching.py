"""Pairs the entries of a saved list, one to one, with the solutions that the checker found."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

from algsynth.aliases import Json
from algsynth.checker.arithmetic.number import Box, Number, exact
from algsynth.checker.findings import WRONG, Audit, DisprovedError, Failure, entry, require, sized
from algsynth.checker.printed import Printed, read_enclosed, read_printed
from algsynth.checker.shown import shown
from algsynth.errors import UndecidedError

T = TypeVar("T")
C = TypeVar("C")
T_contra = TypeVar("T_contra", contravariant=True)


@dataclass(frozen=True)
class Measures:
    """An entry's printed numbers by key, each with all that is claimed of it."""

    claims: dict[str, list[list[Printed]]]

    @staticmethod
    def read(
        saved: Json, sizes: Mapping[str, int], digits: int | None, *, enclosed: bool = True
    ) -> "Measures":
        def values(table: Json, key: str) -> Sequence[object]:
            if sizes[key] == 1:
                return [entry(table, key, object)]
            return sized(entry(table, key, list), sizes[key], f"{key} needs {sizes[key]} numbers")

        def claims(key: str) -> list[list[Printed]]:
            if not enclosed:
                return [[read_printed(value, digits)] for value in values(saved, key)]
            bounds = values(entry(saved, "enclosures", dict), key)
            return [
                read_enclosed(*pair, digits)
                for pair in zip(values(saved, key), bounds, strict=True)
            ]

        return Measures({key: claims(key) for key in sizes})

    @property
    def boxes(self) -> dict[str, list[Number]]:
        return {key: list(map(_common, claims)) for key, claims in self.claims.items()}

    def faults(self, true: Mapping[str, Sequence[Number]]) -> list[str]:
        """How these numbers differ from the exact ones. Only if none does can it be undecided."""
        found, undecided = [], None
        for key, claims in self.claims.items():
            for each, x in zip(claims, true[key], strict=True):
                try:
                    if false := next((c for c in each if not c.holds_for(x)), None):
                        value = x.rough(min(len(false.text), 20), false.bits)
                        found.append(
                            f"{key}: {false.text} is not right; the exact value is {value}"
                        )
                except UndecidedError as failure:
                    undecided = failure
        if undecided and not found:
            raise undecided
        return found


def _common(claims: list[Printed]) -> Number:
    low, high = max(claim.low for claim in claims), min(claim.high for claim in claims)
    require(low <= high, f"{claims[0].text} is outside its enclosure")
    return Box(low, high) if low < high else exact(low)


class Matching(Generic[T]):
    """A largest matching. Two solutions can print alike, so the first that fits may not do."""

    def __init__(
        self,
        audit: Audit,
        claims: Mapping[int, C],
        solutions: Sequence[T],
        faults: Callable[[C, T], list[str]],
    ) -> None:
        self.solutions = solutions
        self.outcomes = {
            index: [audit.attempt(faults, claim, solution) for solution in solutions]
            for index, claim in claims.items()
        }
        self.owners: dict[int, int] = {}
        for doubtful in (False, True):
            for index in claims:
                if index not in self.owners.values():
                    self._place(index, set(), doubtful)

    def _place(self, index: int, tried: set[int], doubtful: bool) -> bool:
        for n, outcome in enumerate(self.outcomes[index]):
            fits = outcome == [] or (doubtful and isinstance(outcome, UndecidedError))
            if fits and n not in tried:
                tried.add(n)
                if n not in self.owners or self._place(self.owners[n], tried, doubtful):
                    self.owners[n] = index
                    return True
        return False

    def outcome(self, index: int, otherwise: str) -> T | Failure:
        """The entry's solution, or why it has none."""
        outcomes = self.outcomes[index]
        for n, owner in self.owners.items():
            if owner == index:
                return (
                    failure if isinstance(failure := outcomes[n], Exception) else self.solutions[n]
                )
        if [] in outcomes:
            return DisprovedError(f"it repeats entry {self.owners[outcomes.index([])] + 1}")
        near = [faults for faults in outcomes if isinstance(faults, list) and len(faults) == 1]
        return DisprovedError(near[0][0] if near else otherwise)

    @property
    def missing(self) -> list[T]:
        return [solution for n, solution in enumerate(self.solutions) if n not in self.owners]


def multiplicity_faults(
    claimed: int, true: int, measures: Measures, values: Mapping[str, Sequence[Number]]
) -> list[str]:
    """The faults of a solution's numbers, and of its multiplicity."""
    if claimed == true:
        return measures.faults(values)
    fault = f"its multiplicity is {true}, not {shown(claimed)}"
    try:
        return [fault, *measures.faults(values)]
    except UndecidedError:
        return [fault]


def read_entries(
    audit: Audit, entries: Sequence[Json], read: Callable[[Json], C]
) -> tuple[dict[int, C], dict[int, Failure]]:
    """By index: the claims, and why the other entries make none."""
    claims: dict[int, C] = {}
    failures: dict[int, Failure] = {}
    for n, saved in enumerate(entries):
        if isinstance(outcome := audit.attempt(read, saved), UndecidedError | DisprovedError):
            failures[n] = outcome
        else:
            claims[n] = outcome
    return claims, failures


def conclude_list(
    audit: Audit,
    key: str,
    outcomes: Mapping[int, T | Failure],
    missing: Sequence[T],
    sketch: Callable[[T], str],
) -> dict[int, T]:
    """Record each entry's outcome, and what the list lacks. Returns those proved, by index."""
    proved: dict[int, T] = {}
    for n in sorted(outcomes):
        if isinstance(outcome := outcomes[n], UndecidedError | DisprovedError):
            audit.conclude(key, n, outcome)
        else:
            proved[n] = outcome
            audit.conclude(key, n, sketch(outcome))
    for solution in missing:
        audit.record(key, None, WRONG, f"the list lacks the {sketch(solution)}")
    return proved


def require_count(saved: Json, listed: int, found: int, doubt: UndecidedError | None) -> None:
    """`doubt` says why there may be more solutions than were `found`."""
    count = entry(saved, "count", int)
    require(count == listed, f"it is {shown(count)}, but the list has {listed}")
    if doubt:
        require(count >= found, f"it is {count}, but there are at least {found}")
        raise doubt
    require(count == found, f"it is {count}, but the true count is {found}")


class Claim(Protocol[T_contra]):
    """A saved dyad or linkage. It is compared with the solutions of its `group` alone."""

    @property
    def group(self) -> str: ...

    def faults(self, true: T_contra) -> list[str]: ...

    def screen(self) -> None: ...


class Solution(Protocol):
    @property
    def multiplicity(self) -> int: ...


S = TypeVar("S", bound=Solution)


def judge_list(
    audit: Audit,
    key: str,
    entries: Sequence[Json],
    read: Callable[[Json], Claim[S]],
    solutions: Mapping[str, Sequence[S] | UndecidedError],
    sketch: Callable[[S], str],
) -> dict[int, S]:
    """Judge each entry against the solutions of its group. Returns those proved, by index."""
    claims, failures = read_entries(audit, entries, read)
    outcomes: dict[int, S | Failure] = {**failures}
    missing: list[S] = []
    for name, found in solutions.items():
        own = {n: claim for n, claim in claims.items() if claim.group == name}
        if isinstance(found, UndecidedError):
            for n, claim in own.items():
                refuted = audit.attempt(claim.screen)
                outcomes[n] = refuted or found
            continue
        matching = Matching(audit, own, found, lambda claim, true: claim.faults(true))
        outcomes |= {n: matching.outcome(n, f"it is no isolated {name} solution") for n in own}
        missing += matching.missing

    def described(true: S) -> str:
        return sketch(true) + f", multiplicity {true.multiplicity}" * (true.multiplicity > 1)

    return conclude_list(audit, key, outcomes, missing, described)


def judge_count(
    audit: Audit, listed: int, solutions: Mapping[str, Sequence[Solution] | UndecidedError]
) -> str:
    found = sum(len(each) for each in solutions.values() if not isinstance(each, UndecidedError))
    doubt = next((each for each in solutions.values() if isinstance(each, UndecidedError)), None)
    require_count(audit.saved, listed, found, doubt)
    return f"{found}, and no other real solution is isolated"
