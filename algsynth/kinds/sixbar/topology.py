"""The ways to add two binary links to a 3R chain so that a six-bar of one freedom results."""

from functools import cache
from itertools import combinations

LINKS = ("ground", "link1", "link2", "body", "added1", "added2")
GROUND, LINK1, LINK2, BODY, ADDED1, ADDED2 = range(len(LINKS))
JOINTS = "ABCDEFG"

Pair = tuple[int, int]
"""Two links, by their places in `LINKS`."""


def joined_links(first: Pair, second: Pair) -> list[Pair]:
    """The links that each of `JOINTS` joins, when the added links span these pairs."""
    chain = [(GROUND, LINK1), (LINK1, LINK2), (LINK2, BODY)]
    return [
        *chain,
        (first[0], ADDED1),
        (ADDED1, first[1]),
        (second[0], ADDED2),
        (ADDED2, second[1]),
    ]


@cache
def has_rigid_part(first: Pair, second: Pair) -> bool:
    """Whether Gruebler's count leaves some set of links without a freedom."""
    joints = joined_links(first, second)
    return any(
        3 * (size - 1) - 2 * sum(a in part and b in part for a, b in joints) < 1
        for size in range(2, len(LINKS))
        for part in combinations(range(len(LINKS)), size)
    )


@cache
def attachments() -> list[tuple[Pair, Pair]]:
    """Two dyads that both end on the chain are the same in either order, so one order is kept."""
    return [
        (first, second)
        for first in combinations(range(ADDED1), 2)
        for second in combinations(range(ADDED2), 2)
        if (ADDED1 in second or first <= second) and not has_rigid_part(first, second)
    ]


def topology(first: Pair, second: Pair) -> str:
    """Watt's chain has its two ternary links joined. The numeral says which link is the ground."""
    joints = [set(pair) for pair in joined_links(first, second)]
    ternary = {link for link in range(len(LINKS)) if sum(link in pair for pair in joints) == 3}
    if ternary in joints:
        return "Watt II" if GROUND in ternary else "Watt I"
    if GROUND in ternary:
        return "Stephenson III"
    return "Stephenson I" if all({GROUND, link} in joints for link in ternary) else "Stephenson II"
