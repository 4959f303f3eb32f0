"""Turns a design in floats into short decimals, and solves and judges that task exactly."""

from contextlib import suppress
from dataclasses import replace

from algsynth.analysis.fourbar.origin import held_origin
from algsynth.errors import UndecidedError
from algsynth.exact.context import work_budget
from algsynth.geometry.dyad import ExactDyad
from algsynth.geometry.pose import Point
from algsynth.geometry.poses import Poses
from algsynth.kinds.motion.cranks import isolated_cranks
from algsynth.kinds.motion.proposals import SHARE_OF_BUDGET, Placed, Proposal, judged
from algsynth.kinds.motion.rows import constraint_rows
from algsynth.kinds.motion.solution import solve_exactly
from algsynth.kinds.motion.task import MotionTask
from algsynth.kinds.motion.zones.search import Design, ZoneSearch, merit

# Steps of the decimals, as shares of a zone. The first that loses little of the merit is taken.
_SHARES = (1e-1, 1e-2, 1e-3, 1e-4, 1e-6)
_KEPT = 0.995


def proved(
    search: ZoneSearch, design: Design, hoped: float, digits: int | None, budget: int
) -> Proposal | None:
    found = None
    for share in _SHARES:
        if share > _SHARES[-1] and not search.survives(design, share, _KEPT * hoped):
            continue
        with suppress(UndecidedError):
            found = _at(search, design, share, digits, budget) or found
        if found and merit_of(search, found) >= _KEPT * hoped:
            break
    return found


def merit_of(search: ZoneSearch, proposal: Proposal) -> float:
    own = search.limits.qualities(proposal.fourbar, proposal.fourbar.drives[0])
    return float(merit(search.limits, own.transmission, own.link_ratio))


def _at(
    search: ZoneSearch, design: Design, share: float, digits: int | None, budget: int
) -> Proposal | None:
    zones, indices = search.zones, search.rounded or []
    poses = zones.rounded(search.table(design.shifts), share)
    reached = [index for index in range(len(poses)) if index not in indices]
    met = tuple(poses[index] for index in indices)
    pair: list[Placed] = []
    solved: dict[tuple[int, int], list[ExactDyad]] = {}
    with work_budget(max(1, budget // SHARE_OF_BUDGET)):
        for whole, dyad in zip(search.sides, design, strict=False):
            side = whole.only(indices)
            added = side.placement(dyad, Poses.of(met), share / 10)
            task = replace(side.task, poses=met, constraints=side.task.constraints + added)
            # Two sides that need no placement may have one task.
            if (key := (id(whole), len(pair) if added else 0)) not in solved:
                solved[key] = _dyads(task, side.type)
            if not (found := solved[key]):
                return None
            nearest = min(found, key=lambda own: side.distance(dyad, own))
            pair.append(Placed(nearest, side.number, added))
        origins: dict[int, Point | None] = {}
        for index in reached:
            if (row := zones.rows[index]) not in origins:
                origins[row] = held_origin([placed.dyad for placed in pair], poses[index])
            if (origin := origins[row]) is None:
                return None
            poses[index] = replace(poses[index], x=origin[0], y=origin[1])
            if not zones.holds(index, poses[index]):
                return None
    task = replace(zones.task, poses=tuple(poses))
    proposal = judged(task, pair[0], pair[1], search.limits, digits, budget)
    if proposal is None:
        return None
    written = [zones.written(pose, is_rounded=k in reached) for k, pose in enumerate(poses)]
    return replace(proposal, poses=written, reached=reached or None)


def _dyads(task: MotionTask, dyad_type: str) -> list[ExactDyad]:
    if dyad_type == "RR" and task.crank_length is None:
        return [*isolated_cranks(constraint_rows(task))]
    return [dyad for dyad in solve_exactly(task).dyads if dyad.type == dyad_type]
