"""What every function result lists: isolated linkages, one family at most, and members of that."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Generic

from algsynth.aliases import Json
from algsynth.checker.arithmetic.number import Number
from algsynth.checker.findings import Audit, entry, naming, require
from algsynth.checker.matching import Claim, S, judge_count, judge_list
from algsynth.errors import UndecidedError

_LISTS = {
    "linkages": ("linkages.verdicts", "linkage"),
    "families": ("families.samples", "sample"),
    "proposals": ("proposals", "proposal"),
}
"""For each list, the key of the finding on its members, and what one is called."""


@dataclass
class Solutions(Generic[S]):
    """`dimension` is that of the largest family, or 0. Unless `settled`, it is an upper bound."""

    linkages: list[S] = field(default_factory=list)
    dimension: int = 0
    settled: bool = True


def judge_linkages(
    audit: Audit,
    joints: str,
    found: Solutions[S] | UndecidedError,
    read: Callable[[Json], Claim[S]],
    input_length: Callable[[S], Number],
) -> dict[int, S]:
    """Judges `linkages`, `count` and `families`. Returns the linkages proved, by index."""

    def sketch(true: S) -> str:
        return f"{joints} with an input link of length {input_length(true).rough()}"

    def family(entries: Sequence[Json]) -> str:
        claimed = family_dimension(entries, joints)
        if isinstance(found, UndecidedError):
            raise found
        if claimed <= found.dimension and not found.settled:
            raise UndecidedError("the checker cannot tell them from sets with a link of no length")
        return require_dimension(claimed, found.dimension)

    solutions = {joints: found if isinstance(found, UndecidedError) else found.linkages}
    entries = audit.listed("linkages")
    proved = judge_list(audit, "linkages", entries, read, solutions, sketch)
    audit.judge("count", judge_count, audit, len(entries), solutions)
    audit.judge("families", family, audit.listed("families"))
    return proved


def family_dimension(entries: Sequence[Json], joints: str) -> int:
    """That which the list of families claims, or 0."""
    require(len(entries) < 2, "their type is listed twice")
    if not entries:
        return 0
    require(entry(entries[0], "type", str) == joints, "it is of another type")
    claimed = entry(entries[0], "dimension", int)
    require(claimed > 0, "its dimension is not positive")
    return claimed


def require_dimension(claimed: int, true: int) -> str:
    require(true or not claimed, "the linkages form no infinite set")
    require(claimed == true, f"the infinite set of solutions has dimension {true}")
    return f"infinitely many linkages, of dimension {true}" if true else "there are none"


def members(saved: Json, key: str) -> Sequence[Json]:
    """The linkages in a list; for `families`, their samples."""
    entries = entry(saved, key, list)
    if key != "families":
        return entries
    return [sample for family in entries for sample in entry(family, "samples", list)]


def screen_members(
    audit: Audit, keys: Sequence[str], test: Callable[[Json], None], passed: str
) -> None:
    """Screens each linkage in these lists by its printed numbers. `passed` words the finding."""

    def screen(key: str, noun: str) -> str:
        for n, saved in enumerate(members(audit.saved, key), 1):
            with naming(f"{noun} {n}"):
                test(saved)
        return passed

    for key in keys:
        if audit.saved.get(key):
            finding, noun = _LISTS[key]
            audit.screen(finding, screen, key, noun)
