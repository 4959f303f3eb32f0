"""A driver's defect, in the plane or on the sphere, from its signs and places at the poses."""

from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property, cmp_to_key
from itertools import product

from algsynth.checker.arithmetic.number import Number
from algsynth.checker.arithmetic.vectors import first_copies
from algsynth.errors import UndecidedError

_MOST_RANKS_COMPARED = 2_000_000


class Traversal(ABC):
    """How one driver meets the poses. Whatever rests on an unproved sign raises UndecidedError."""

    def __init__(self, numbers: Sequence[Sequence[Number]]) -> None:
        """`numbers` are exact, and are equal only for equal poses."""
        self._numbers = numbers

    @property
    @abstractmethod
    def full_turn(self) -> bool: ...

    @property
    @abstractmethod
    def has_dead_centre(self) -> bool:
        """If so, the two assemblies are one circuit."""

    @property
    def has_change_point(self) -> bool:
        """If so, there is only one circuit."""
        return False

    @property
    @abstractmethod
    def assemblies(self) -> list[int]:
        """For each pose, which way the follower is joined up; 0 at a dead centre."""

    @property
    @abstractmethod
    def sides(self) -> list[int]:
        """For each pose, the driver's side of its line of symmetry. Zeros if it can cross it."""

    @property
    @abstractmethod
    def places(self) -> dict[int, Number]:
        """Of each different pose, so that they rise along the branch that holds them all."""

    @cached_property
    def copies(self) -> list[int]:
        """For each pose, the first that equals it."""
        return first_copies(self._numbers)

    @cached_property
    def ranks(self) -> list[int]:
        def compare(m: int, n: int) -> int:
            if found := (self.places[m] - self.places[n]).sign():
                return found
            raise UndecidedError

        ranks = {n: rank for rank, n in enumerate(sorted(self.places, key=cmp_to_key(compare)))}
        return [ranks[n] for n in self.copies]

    @property
    def velocities(self) -> list[int]:
        """For each pose, the sign of the driver's given speed; 0 where none is given."""
        return [0] * len(self.ranks)

    def apart(self, defect: str) -> list[list[int]]:
        """The poses that are off each of the fullest circuits, or branches."""
        signs = list(enumerate(zip(self.assemblies, self.sides, strict=True)))
        if defect == "circuit" and self.has_change_point:
            return [[]]
        joined = defect == "circuit" and self.has_dead_centre
        found = [
            [n for n, (a, s) in signs if a * assembly < 0 or s * side < 0]
            for assembly, side in product((0,) if joined else (1, -1), (1, -1))
        ]
        return [poses for poses in found if len(poses) == min(map(len, found))]

    @cached_property
    def defect(self) -> str | None:
        for name in ("circuit", "branch"):
            if self.apart(name)[0]:
                return name
        return None if self.senses() else "order"

    def senses(self, without: Collection[int] = ()) -> list[int]:
        """The directions of driving that meet all the other poses in sequence."""
        return [s for s in (1, -1) if self._most_met(s, without) == len(self.ranks) - len(without)]

    def fewer_would_do(self, dropped: int) -> bool:
        """To drop fewer is to keep one of the first `dropped` poses."""
        return any(self._most_met(s, (), dropped) > len(self.ranks) - dropped for s in (1, -1))

    def _most_met(self, sense: int, without: Collection[int] = (), starts: int = 1) -> int:
        """Poses met in sequence. A full turn starts at one of the first `starts`."""
        ranks = [
            sense * rank
            for n, (rank, velocity) in enumerate(zip(self.ranks, self.velocities, strict=True))
            if n not in without and velocity != -sense
        ]
        if not self.full_turn:
            return _most_along(ranks)
        if starts > 1 and starts * len(ranks) > _MOST_RANKS_COMPARED:
            raise UndecidedError
        return max(_most_round(ranks[n:], len(self.places)) for n in range(starts))


def _most_along(ranks: Iterable[int]) -> int:
    """The length of a longest subsequence that never falls. Equal ranks are a pause."""
    tails: list[int] = []
    for rank in ranks:
        place = bisect_right(tails, rank)
        tails[place : place + 1] = [rank]
    return len(tails)


def _most_round(ranks: Sequence[int], period: int) -> int:
    """The same within one turn from the first, whose rank may come again at the turn's end."""
    turned = ((rank - ranks[0]) % period for rank in ranks)
    # Of two falling ranks only one can be taken.
    return _most_along(each for rank in turned for each in ([rank] if rank else [period, 0]))
