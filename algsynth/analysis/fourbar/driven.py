"""From signs and ranks to the verdict on a driver: circuit, branch and order defects.

It holds for any loop in which the cosine of the transmission angle depends on the input alone, in
the plane or on the sphere. A subclass supplies the geometry.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from math import inf
from typing import NamedTuple

from algsynth.analysis.fourbar.loop import End
from algsynth.analysis.fourbar.ordering import longest_rising, longest_round

BY_MARGIN = {1: End.PASS, 0: End.CHANGE, -1: End.DEAD}
"""By the sign of the cosine's bound less its extreme."""


class BranchSigns(NamedTuple):
    """The signs of the follower's assembly and of the cosine's slope; 0 stands for either."""

    assembly: int
    side: int


class DriverVerdict(NamedTuple):
    defect: str | None
    at_fault: list[int]
    branch: BranchSigns | None = None
    direction: int = 1


class Driven(ABC):
    poses: Sequence[object]

    @property
    @abstractmethod
    def ends(self) -> dict[int, End]:
        """What happens at the cosine's MAXIMUM and at its MINIMUM."""

    @property
    @abstractmethod
    def assemblies(self) -> list[int]:
        """For each pose, which way the follower is joined up: 0 at a dead centre."""

    @property
    @abstractmethod
    def sides(self) -> list[int]:
        """For each pose, the sign of the cosine's slope; 0 where that tells no branches apart."""

    @property
    @abstractmethod
    def at_change_point(self) -> dict[int, int | None]:
        """Poses at a change point, with the `assembly * side` of the branches that reach each."""

    @property
    @abstractmethod
    def full_turn(self) -> bool: ...

    @abstractmethod
    def _directions(self) -> tuple[int, int]:
        """The two senses of driving, the preferred one first."""

    @abstractmethod
    def _ranks(self, branch: BranchSigns) -> dict[int, int]:
        """The rank by input of each pose on the branch, but for those that cut a whole turn."""

    def _runs_back(self, index: int, direction: int, leaving: int) -> bool:
        """Whether the velocity at a pose opposes the travel."""
        return False

    def has(self, kind: End) -> bool:
        return kind in self.ends.values()

    def _off(self, branch: BranchSigns) -> list[int]:
        signs = enumerate(zip(self.assemblies, self.sides, strict=True))
        return [i for i, (a, s) in signs if a * branch.assembly < 0 or s * branch.side < 0]

    def _unreached(self, branch: BranchSigns) -> list[int]:
        changes = self.at_change_point.items()
        product = branch.assembly * branch.side
        return sorted(
            {*self._off(branch), *(i for i, p in changes if p is None or p * product < 0)}
        )

    def _choices(self, assemblies: bool, sides: bool) -> list[BranchSigns]:
        """Every combination of the signs that matter, with those of the earliest poses first."""

        def both(signs: list[int]) -> tuple[int, int]:
            first = next(filter(None, signs), 1)
            return first, -first

        return [
            BranchSigns(assembly, side)
            for assembly in (both(self.assemblies) if assemblies else (0,))
            for side in (both(self.sides) if sides else (0,))
        ]

    @cached_property
    def branches(self) -> list[BranchSigns]:
        return self._choices(True, not self.has(End.PASS))

    @cached_property
    def first_branch(self) -> BranchSigns:
        """The branch of the travel, or else one that holds the first pose."""
        return self.verdict.branch or min(self.branches, key=lambda b: 0 in self._unreached(b))

    @cached_property
    def verdict(self) -> DriverVerdict:
        return self._moving_verdict()

    def _moving_verdict(self) -> DriverVerdict:
        if not self.has(End.CHANGE):
            circuits = self._choices(not self.has(End.DEAD), not self.has(End.PASS))
            if apart := min(map(self._off, circuits), key=len):
                return DriverVerdict("circuit", apart)
        if apart := min(map(self._unreached, self.branches), key=len):
            return DriverVerdict("branch", apart)
        reaching = (branch for branch in self.branches if not self._unreached(branch))
        best = min(map(self._order_on, reaching), key=lambda verdict: len(verdict.at_fault))
        # Dead centres lie on several branches, so it may be the poses between them that stray.
        for branch in self.branches:
            if 0 < len(self._unreached(branch)) < len(best.at_fault):
                at_fault = min(best.at_fault, self._order_on(branch).at_fault, key=len)
                best = best._replace(at_fault=at_fault)
        return best if best.at_fault else best._replace(defect=None)

    def _order_on(self, branch: BranchSigns) -> DriverVerdict:
        """The fewest poses to leave out so that one direction on this branch meets the rest."""
        ranks = self._ranks(branch)
        poses, directions = range(len(self.poses)), self._directions()
        best: set[int] = set()
        chosen = directions[0]
        for direction in directions:
            if len(best) == len(poses):
                break
            if self.full_turn:
                met = [None if self._runs_back(i, direction, 0) else ranks[i] for i in poses]
                kept = longest_round([r and direction * r for r in met], len(best))
            else:
                kept = self._kept_on_stroke(branch, ranks, direction)
            if len(kept) > len(best):
                best, chosen = kept, direction
        return DriverVerdict("order", [i for i in poses if i not in best], branch, chosen)

    def _kept_on_stroke(
        self, branch: BranchSigns, ranks: dict[int, int], direction: int
    ) -> set[int]:
        """The most poses that are met in sequence between the two ends of a branch."""
        places: dict[int, tuple[float, ...]] = {i: (direction * r,) for i, r in ranks.items()}
        unreached = set(self._unreached(branch))
        for index, product in self.at_change_point.items():
            if index not in ranks and index not in unreached:
                only = direction * (product or 0) * branch.assembly
                places[index] = (only * inf,) if only else (-inf, inf)
        start = min((own[0] for own in places.values()), default=0)
        line: list[list[float]] = [[] for _ in self.poses]
        pauses: dict[tuple[float, ...], set[int]] = {}
        for index, own in sorted(places.items()):
            for place in own:
                # This matters only at a dead centre, which is at one end or the other.
                leaving = branch.assembly if place == start < inf else -branch.assembly
                if not self._runs_back(index, direction, leaving):
                    line[index].append(place)
            # A travel that stays at one dead centre leaves it by neither assembly.
            if not self.assemblies[index] and not self._runs_back(index, direction, 0):
                pauses.setdefault(own, set()).add(index)
        return max([longest_rising(line), *pauses.values()], key=len)
