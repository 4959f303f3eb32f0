"""Pairs claims with exact solutions, one to one."""

from collections.abc import Sequence


def match(candidates: Sequence[Sequence[int]]) -> dict[int, int]:
    """A largest matching of claims to solutions, by augmenting paths.

    `candidates[claim]` lists the solutions that it fits, the best first. An earlier claim may
    be moved to another solution that it fits, but never loses its place to a later one.
    """
    holders: dict[int, int] = {}

    def place(claim: int, tried: set[int]) -> bool:
        for solution in sorted(candidates[claim], key=lambda s: s in holders):
            if solution not in tried:
                tried.add(solution)
                if solution not in holders or place(holders[solution], tried):
                    holders[solution] = claim
                    return True
        return False

    for claim in range(len(candidates)):
        place(claim, set())
    return {claim: solution for solution, claim in holders.items()}
