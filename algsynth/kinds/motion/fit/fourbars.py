"""The best four-bars that fitted dyads make, and the one to recommend."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from algsynth.analysis.fourbar.projection import independence
from algsynth.analysis.transmission import GOOD_CLEARANCE, is_poor
from algsynth.errors import UndecidedError
from algsynth.exact.numbers import read_number
from algsynth.geometry.dyad import Dyad, ExactDyad, ExactPR, ExactRP, ExactRR
from algsynth.geometry.pose import Point
from algsynth.kinds.motion.fit.bounds import FittedDyad
from algsynth.kinds.motion.fit.problem import FittedFourBar, MotionProblem, NotAssembledError
from algsynth.kinds.motion.fit.straight import is_as_good, resembled
from algsynth.model.limits import Limits
from algsynth.progress import track

_MOST_BY_ERROR, _MOST_USABLE = 3, 3
LEAST_INDEPENDENCE = 0.02
# A crank this many times longer than its pivot's travel turns by under 15 degrees.
LONG_IN_FOUR_BAR = 4


class DyadPair(NamedTuple):
    indices: tuple[int, int]
    error: float
    transmission: float
    """The better driver's worst angle by a quick look; 0 if both have defects."""
    driver: int


def pairs(
    problem: MotionProblem, dyads: Sequence[Dyad], among: Iterable[tuple[int, int]]
) -> list[DyadPair]:
    """Those that make a mechanism, least error first."""

    def looked_at() -> Iterator[DyadPair]:
        for first, second in among:
            pair = dyads[first], dyads[second]
            if (
                independence(pair, problem.motion[problem.outline], problem.size)
                > LEAST_INDEPENDENCE
            ):
                yield DyadPair((first, second), *problem.look(pair)[1:])

    return sorted(looked_at(), key=lambda pair: (pair.error, -pair.transmission))


def best_fourbars(
    problem: MotionProblem, dyads: Sequence[FittedDyad], refined: Sequence[tuple[int, int]]
) -> list[FittedFourBar]:
    """The most accurate few, the same of the usable, and the best that is good; least error first.

    A dyad that was refined in a pair goes only with its partner.
    """
    if problem.frame.pivots_only:
        return []
    single = [index for index, dyad in enumerate(dyads) if not dyad.refined]
    looked = pairs(problem, dyads, sorted({*combinations(single, 2), *refined}))
    straight = [{s.type for s in resembled(d, problem.motion, LONG_IN_FOUR_BAR)} for d in dyads]

    def gives_way(pair: DyadPair, other: DyadPair) -> bool:
        """Whether `other` has a slider in place of a long crank of `pair`, and does as well."""
        lost, gained = ({*a.indices} - {*b.indices} for a, b in ((pair, other), (other, pair)))
        return (
            len(lost) == 1
            and dyads[gained.pop()].type in straight[lost.pop()]
            and is_as_good(other.error, pair.error, problem.conditions)
            and _grade(other) >= _grade(pair)
        )

    ranked = [pair for pair in looked if not any(gives_way(pair, other) for other in looked)]
    wanted = [pair for pair in ranked if pair.transmission][:_MOST_USABLE]
    wanted += [pair for pair in ranked if pair.transmission >= GOOD_CLEARANCE][:1]
    found: list[FittedFourBar] = []
    for pair in track(ranked, "Judging four-bars"):
        if len(found) < _MOST_BY_ERROR or pair in wanted or pair.indices in refined:
            first, second = (_as_exact(dyads[index]) for index in pair.indices)
            with suppress(NotAssembledError, UndecidedError):
                found.append(_without_advice(problem.judged(first, second, pair.indices)))
    return [fourbar for fourbar in found if fourbar.exact_dyads]


def _grade(pair: DyadPair) -> int:
    return (pair.transmission > 0) + (pair.transmission >= GOOD_CLEARANCE)


def _without_advice(fourbar: FittedFourBar) -> FittedFourBar:
    """A fit has no budget to raise, and an undecided verdict's reason ends by suggesting that."""
    drives = [replace(d, reason=d.reason and d.reason.partition(";")[0]) for d in fourbar.drives]
    return replace(fourbar, drives=drives)


def is_good(fourbar: FittedFourBar, limits: Limits) -> bool:
    """It serves, and is not poor: over the whole turn, if the limits demand one."""
    if not fourbar.serves:
        return False
    angles = fourbar.judged_angles(fourbar.drive, whole_turn=limits.needs_full_turn)
    return not is_poor(angles, fourbar.angle_unit)


def recommended(problem: MotionProblem, fourbars: Sequence[FittedFourBar]) -> int | None:
    """The first that is good, unless it is far less accurate than the first that is usable."""

    def error(index: int) -> float:
        return problem.error(fourbars[index])

    usable = [index for index, fourbar in enumerate(fourbars) if fourbar.serves]
    good = (index for index in usable if is_good(fourbars[index], problem.task.limits))
    comparable = (index for index in good if problem.is_comparable(error(index), error(usable[0])))
    return next(comparable, usable[0] if usable else None)


def _as_exact(dyad: Dyad) -> ExactDyad:
    """With each dimension read as the decimal that is printed."""

    def point(values: Sequence[float] | None) -> Point:
        x, y = map(read_number, values or ())
        return x, y

    if dyad.line is None:
        return ExactRR(point(dyad.fixed), point(dyad.moving), read_number(dyad.length) ** 2)
    a, b, c = map(read_number, dyad.line)
    if dyad.type == "PR":
        return ExactPR(point(dyad.moving), (a, b, c))
    return ExactRP(point(dyad.fixed), (a, b, c))
