"""How many poses a driver can meet in sequence, given their ranks along its way."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence


def most_along(ranks: Iterable[int]) -> int:
    """The length of a longest subsequence that never falls. Equal ranks are a pause."""
    tails: list[int] = []
    for rank in ranks:
        place = bisect_right(tails, rank)
        tails[place : place + 1] = [rank]
    return len(tails)


def most_round(ranks: Sequence[int], period: int) -> int:
    """The same within one turn from the first, whose rank may come again at the turn's end."""
    turned = ((rank - ranks[0]) % period for rank in ranks)
    # Of two falling ranks only one can be taken.
    return most_along(each for rank in turned for each in ([rank] if rank else [period, 0]))
