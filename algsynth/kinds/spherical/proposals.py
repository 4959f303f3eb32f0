"""Defect-free four-bars from a family of dyads. Floats choose among exact members; signs prove."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, permutations
from typing import TYPE_CHECKING

from algsynth.analysis.drive import Drive
from algsynth.analysis.spherical import (
    CrankAxes,
    SphericalDrive,
    SphericalFourBar,
    arcs,
    link_ratio,
)
from algsynth.analysis.transmission import clearance, per_radian
from algsynth.data.record import Record
from algsynth.errors import UndecidedError
from algsynth.exact.estimates import rough
from algsynth.geometry.space import dot, turned
from algsynth.geometry.spatial.dyad import ExactSpatialDyad, SpatialDyad, unit
from algsynth.geometry.spatial.families import members
from algsynth.model.limits import Limits

if TYPE_CHECKING:
    from algsynth.kinds.spherical.result import SphericalResult

_CANDIDATES, _MOST_ROUNDS = 60, 200
_SAME_AXIS = math.cos(math.radians(3))
_SIMILAR_AXIS = math.cos(math.radians(12))
_USUAL_RATIO = 6


@dataclass(frozen=True)
class SphericalProposal(Record):
    """Two exact dyads of the task. The first drives, and is proved free of defects."""

    dyads: list[SpatialDyad]
    fourbar: SphericalFourBar
    score: float
    judged_angles: list[float] = field(repr=False)
    """The transmission angle's range over the travel, or over a full turn if one is demanded."""


def propose(result: "SphericalResult") -> list[SphericalProposal]:
    assert result.solution is not None
    task, copies = result.task, result.solution.equations.copies
    first = task.poses[0]
    dyads, cranks = _candidates(result)
    scores = {
        pair: score
        for pair in permutations(range(len(dyads)), 2)
        if (score := _score(cranks[pair[0]], cranks[pair[1]], copies, result.limits))
    }
    proposals: list[SphericalProposal] = []
    chosen: list[tuple[int, ...]] = []
    for pair in sorted(scores, key=scores.__getitem__, reverse=True):
        if len(proposals) == result.limits.proposals:
            break
        seen = (zip(pair, way, strict=True) for other in chosen for way in (other, other[::-1]))
        if any(all(_alike(cranks[m], cranks[n], _SIMILAR_AXIS) for m, n in way) for way in seen):
            continue
        fourbar = result.four_bar(dyads[pair[0]], dyads[pair[1]], (0, 1))
        if fourbar and _serves(fourbar.drives[0], result.limits):
            try:
                listed = [dyads[n].rounded(first, task.angle_unit, result.digits) for n in pair]
            except UndecidedError:  # a zero that is not proved has no digits
                continue
            drive = SphericalDrive(cranks[pair[0]], cranks[pair[1]], copies)
            judged = drive.transmission(whole_turn=result.limits.full_turn)
            angles = [angle * per_radian(task.angle_unit) for angle in judged]
            proposals.append(SphericalProposal(listed, fourbar, scores[pair], angles))
            chosen.append(pair)
    return proposals


def _serves(drive: Drive, limits: Limits) -> bool:
    """Floats cannot tell a crank from a change point, so a full turn is taken from the proof."""
    return drive.defect is None and bool(drive.full_turn or not limits.full_turn)


def _alike(first: CrankAxes, second: CrankAxes, cosine: float) -> bool:
    pairs = (first.fixed, second.fixed), (first.places[0], second.places[0])
    return all(abs(dot(a, b)) > cosine for a, b in pairs)


def _exact_members(result: "SphericalResult") -> Iterator[ExactSpatialDyad]:
    assert result.solution is not None
    equations = result.solution.equations
    yield from result.exact_dyads
    if len(equations.used) < equations.size:
        roots = members(equations, "RR", equations.essential, _MOST_ROUNDS)
        yield from map(equations.dyad, islice(roots, 3 * _CANDIDATES))


def _candidates(result: "SphericalResult") -> tuple[list[ExactSpatialDyad], list[CrankAxes]]:
    """Dyads that are well apart, each with its axes in floats."""
    rotations = [pose.rough()[0] for pose in result.task.poses]
    dyads: list[ExactSpatialDyad] = []
    cranks: list[CrankAxes] = []
    for dyad in _exact_members(result):
        fixed, moving = (tuple(map(rough, unit(v))) for v in (dyad.fixed, dyad.moving))
        crank = CrankAxes(fixed, [turned(rotation, moving) for rotation in rotations])
        if len(dyads) < len(result.dyads) or not any(_alike(crank, c, _SAME_AXIS) for c in cranks):
            dyads.append(dyad)
            cranks.append(crank)
        if len(dyads) == _CANDIDATES:
            break
    return dyads, cranks


def _score(driver: CrankAxes, follower: CrankAxes, copies: list[int], limits: Limits) -> float:
    """The sine of the worst transmission angle, marked down for unequal arcs; 0 if it fails."""
    ratio = link_ratio(arcs(driver, follower))
    if not ratio <= (limits.max_link_ratio or 1e6):
        return 0
    try:
        drive = SphericalDrive(driver, follower, copies)
        if limits.full_turn and not drive.full_turn:
            return 0
        if len(set(drive.assemblies)) > 1 or drive.verdict.defect:
            return 0
    except UndecidedError:
        return 0
    worst = clearance(drive.transmission(whole_turn=limits.full_turn), "rad")
    if worst < (limits.min_transmission_angle or 0):
        return 0
    return math.sin(worst) * min(1, _USUAL_RATIO / ratio)
