"""Nine points, Alt's problem: every four-bar, if the published count of cognate triples holds.

One path is followed for each triple. Each end is proved to be a regular root and a proper
four-bar, and triples are told apart by enclosures of the sum of their three foci.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from flint import acb

from algsynth.algebra.krawczyk import disjoint
from algsynth.algebra.regular import RegularRoot, prove_root
from algsynth.exact.context import BASE_BITS, DEFAULT_BUDGET, precision
from algsynth.kinds.path.curve import CurveSystem
from algsynth.kinds.path.solution import PathSolution
from algsynth.kinds.path.task import PathTask
from algsynth.kinds.path.tracking import (
    StartSystem,
    TargetSystem,
    cartesian,
    cognate_roots,
    focal_sum,
    moved,
    start,
    triple,
)
from algsynth.numeric.arrays import Array
from algsynth.progress import track

TRIPLES = 1442
ASSUMPTION = (
    f"the count of {TRIPLES:,} cognate triples that Wampler, Morgan and Sommese (1992) found"
    " numerically"
)


class _Attempt(NamedTuple):
    cognate: int
    tolerance: float
    precise: bool = False


# Along one route each path has its own end, so only those that failed are followed again.
_ATTEMPTS = (
    _Attempt(0, 1e-3),
    _Attempt(1, 1e-4),
    _Attempt(2, 1e-4),
    _Attempt(0, 1e-4, precise=True),
    _Attempt(1, 1e-5, precise=True),
    _Attempt(2, 1e-5, precise=True),
)
_ROUTES = ((1, 1), (0.6 + 0.8j, -0.28 + 0.96j))
_POWER, _BLOCK, _PRECISE_BLOCK = 3, 256, 8
_SAME = 1e-8


class Triples:
    """Proved roots, no two of which are cognates or the same linkage."""

    def __init__(self, task: PathTask) -> None:
        self.system = CurveSystem(task)
        self.target = TargetSystem(self.system)
        self.roots: list[RegularRoot] = []
        self._sums: list[tuple[acb, acb]] = []
        self._rough = np.empty((0, 2), complex)

    def place(self, end: Array) -> int | None:
        """The index of the triple at a path's end, which is added if it is new and proved."""
        if not np.isfinite(end).all():
            return None
        with np.errstate(all="ignore"):
            key = np.array(focal_sum(cartesian(end)))
            near = abs(self._rough - key).max(axis=1) < _SAME * (1 + abs(key).max())
        if near.any():
            return int(near.argmax())
        root = prove_root(self.system, self.target.guess(end))
        if root is None or not self.system.is_plain(root):
            return None
        index = self._keep(root)
        if not root.is_real:
            self._keep(root.conjugate())
        return index

    def _keep(self, root: RegularRoot) -> int:
        with precision(BASE_BITS):
            key = focal_sum(self.system.enclosure(root))
        meets = key[0].overlaps
        for index, other in enumerate(self._sums):
            if meets(other[0]) and not disjoint(key, other):
                return index
        self.roots.append(root)
        self._sums.append(key)
        self._rough = np.vstack([self._rough, list(map(self.target.scaled, key))])
        return len(self.roots) - 1

    def follow(self, source: StartSystem, paths: Sequence[int], most_precise: int) -> None:
        """Follows these of the source's roots, and then again those that fail or meet."""
        choices, ends = cognate_roots(source.roots, source.parameters), dict.fromkeys(paths, -1)
        for number, attempt in enumerate(_ATTEMPTS):
            shared = Counter(ends.values())
            left = [path for path, end in ends.items() if end < 0 or shared[end] > 1]
            if len(self.roots) >= TRIPLES or (attempt.precise and len(left) > most_precise):
                return
            label = f"Following {len(left):,} paths{' again' * bool(number)}"
            found = self._ends(
                StartSystem(source.parameters, choices[attempt.cognate][left]), attempt
            )
            before = len(self.roots)
            for done, (end, path) in enumerate(
                zip(track(found, label, len(left)), left, strict=True)
            ):
                if (index := self.place(end)) is not None:
                    ends[path] = index
                # Paths to singular ends are slow, and no precision helps them.
                if attempt.precise and done + 1 == _PRECISE_BLOCK and len(self.roots) == before:
                    return

    def _ends(self, source: StartSystem, attempt: _Attempt) -> Iterator[Array]:
        size = _PRECISE_BLOCK if attempt.precise else _BLOCK
        for first in range(0, len(source.roots), size):
            if len(self.roots) >= TRIPLES:
                yield from np.full_like(source.roots[first:], np.nan)
                return
            some = StartSystem(source.parameters, source.roots[first : first + size])
            goal = self.target.parameters
            yield from moved(some, goal, attempt.tolerance, _POWER, precise=attempt.precise)


def solve_nine(task: PathTask, budget: int = DEFAULT_BUDGET) -> PathSolution:
    """`budget` is also the most paths that are followed in high precision at one attempt."""
    triples, source = Triples(task), start(8)
    for route in _ROUTES:
        triples.follow(source.turned(*route), range(len(source.roots)), budget)
        # Special points lack many triples, which no other route would bring.
        if not 0 < TRIPLES - len(triples.roots) <= _PRECISE_BLOCK:
            break
    return listed(triples)


def listed(triples: Triples) -> PathSolution:
    """A triple with one real linkage has three, since Roberts's construction is real."""
    system, count = triples.system, len(triples.roots)
    real = [root for root in triples.roots if root.is_real]
    found = PathSolution({})
    found.add_boxes(real)
    found.certificate["triples"] = count
    if count == TRIPLES:
        found.status = "conditional"
        found.certificate |= {"method": "triples", "bound": TRIPLES, "assumes": ASSUMPTION}
    else:
        found.status = "partial"
        found.reason = (
            f"{count:,} of the {TRIPLES:,} complex cognate triples of general points are proved;"
            " special points, such as symmetric ones, have fewer"
        )
    for number, root in enumerate(real):
        for linkage in triple(root.point()):
            found.triples[len(found.linkages)] = number
            found.linkages.append([system.assembled(linkage)])
    return found
