"""Which poses are out of order, given their ranks along the driver's path."""

from bisect import bisect_left
from collections.abc import Sequence

_STARTS_TRIED = 8


def longest_rising(ranks: Sequence[float | None]) -> set[int]:
    """The places of a longest strictly rising subsequence, an early one. None is never in it."""
    heads: list[float] = []
    lengths = [0] * len(ranks)
    for place, rank in reversed(list(enumerate(ranks))):
        if rank is not None:
            length = bisect_left(heads, -rank)
            heads[length : length + 1] = [-rank]
            lengths[place] = length + 1
    kept: set[int] = set()
    last = None
    for place, rank in enumerate(ranks):
        wanted = rank is not None and lengths[place] == len(heads) - len(kept)
        if wanted and rank is not None and (last is None or rank > last):
            kept.add(place)
            last = rank
    return kept


def longest_round(ranks: Sequence[float | None]) -> set[int]:
    """The same round a circle of `len(ranks)` ranks, within one turn."""
    count = len(ranks)
    best: set[int] = set()
    for start, origin in enumerate(ranks[:_STARTS_TRIED]):
        if origin is not None and len(best) < count:
            turned = [*ranks[start:], *ranks[:start]]
            kept = longest_rising([None if r is None else (r - origin) % count for r in turned])
            best = max(best, {(place + start) % count for place in kept}, key=len)
    return best
