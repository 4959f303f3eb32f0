"""The most poses that a driver meets in sequence, given where each lies along its path.

Equal places are one pose, which the driver may pause at. Of equally good choices, an early one is
made.
"""

from bisect import bisect_right
from collections.abc import Iterable, Sequence


def _run_lengths(values: Iterable[float]) -> list[int]:
    """For each value, the length of the longest subsequence that ends there and never falls."""
    tails: list[float] = []
    lengths = []
    for value in values:
        length = bisect_right(tails, value)
        if length == len(tails):
            tails.append(value)
        else:
            tails[length] = value
        lengths.append(length + 1)
    return lengths


def longest_rising(places: Sequence[Iterable[float]]) -> set[int]:
    """The most poses whose places never fall. A pose may have several to choose from, or none."""
    # In falling order, so that no pose is met at two of its places.
    stops = [(i, p) for i, own in enumerate(places) for p in sorted(set(own), reverse=True)]
    lengths = _run_lengths(-place for _, place in reversed(stops))[::-1]
    kept: set[int] = set()
    wanted, last = max(lengths, default=0), None
    for (index, place), length in zip(stops, lengths, strict=True):
        if length == wanted and (last is None or place >= last):
            kept.add(index)
            wanted, last = wanted - 1, place
    return kept


def longest_round(ranks: Sequence[int | None], to_beat: int = 0) -> set[int]:
    """The same round a circle, within one turn that may end where it began. None is never met.

    The answer is empty unless it has more poses than `to_beat`.
    """
    met = [rank for rank in ranks if rank is not None]
    turn = max(met, default=0) - min(met, default=0) + 1
    best, tried = None, set()
    for start, origin in enumerate(met):
        if len(met) - start <= to_beat:
            break
        if origin not in tried:
            tried.add(origin)
            onward: list[int] = []
            for rank in met[start:]:
                onward += (turn, 0) if rank == origin else ((rank - origin) % turn,)
            if (length := max(_run_lengths(onward))) > to_beat:
                best, to_beat = origin, length
    if best is None:
        return set()
    return longest_rising(
        [() if r is None else (0, turn) if r == best else ((r - best) % turn,) for r in ranks]
    )
