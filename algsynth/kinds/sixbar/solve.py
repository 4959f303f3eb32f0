"""`solve` for six-bar tasks."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Unpack

from algsynth.analysis.drive import severity
from algsynth.analysis.fourbar.qualities import Qualities
from algsynth.analysis.mechanism import GROUND
from algsynth.analysis.multibar.verdicts import estimated_drives, proved_drives
from algsynth.analysis.record import bars, geometry
from algsynth.analysis.transmission import per_radian
from algsynth.errors import UndecidedError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.kinds.sixbar.chain import elbows, is_straight
from algsynth.kinds.sixbar.result import (
    FirstDyad,
    GroupCount,
    Names,
    Sixbar,
    SixbarFamily,
    SixbarResult,
    StepCount,
)
from algsynth.kinds.sixbar.search import Assembly, ChainSearch
from algsynth.kinds.sixbar.task import SixbarTask
from algsynth.kinds.sixbar.topology import LINKS, Pair, attachments, topology
from algsynth.model.limit_words import kept_by
from algsynth.model.options import LimitOptions
from algsynth.model.roots import FamilySize
from algsynth.progress import track

_SAMPLES_FOLLOWED = 3


def solve(
    task: SixbarTask,
    *,
    digits: int | None = None,
    budget: int = DEFAULT_BUDGET,
    **options: Unpack[LimitOptions],
) -> SixbarResult:
    task = task.limited(options)
    try:
        with work_budget(budget):
            return _solve(task, digits)
    except UndecidedError as error:
        return SixbarResult(status="undecided", reason=str(error), task=task)


def _solve(task: SixbarTask, digits: int | None) -> SixbarResult:
    straight = [k for k, pose in enumerate(task.poses, 1) if is_straight(task, pose)]
    searches = {name: ChainSearch(task, sides) for name, sides in elbows(task).items()}
    mechanisms, families, groups = [], [], []
    jobs = [(elbow, pairs) for elbow in searches for pairs in attachments()]
    for elbow, (first, second) in track(jobs, "Adding dyads"):
        assemblies, rejected = searches[elbow].assemblies(first, second)
        isolated = [_sixbar(task, elbow, a, digits) for a in assemblies if not a.sampled]
        sampled = [a for a in assemblies if a.sampled]
        label = elbow, topology(first, second), (_names(first), _names(second))
        mechanisms += isolated
        groups.append(GroupCount(*label, len(isolated), rejected))
        if sampled:
            chosen = sampled[:: -(-len(sampled) // _SAMPLES_FOLLOWED)]
            samples = (_sixbar(task, elbow, assembly, digits) for assembly in chosen)
            sources = (link.family for a in sampled for link in a.added if link.family)
            source = max(sources, key=lambda family: family.dimension)
            ranked = sorted(samples, key=Sixbar.rank)
            families.append(SixbarFamily(source.type, source.dimension, ranked, *label))
    undecided = [reason for search in searches.values() for reason in search.undecided]
    shown = mechanisms or [sample for family in families for sample in family.samples]
    notes = [f"At pose {k} the chain is exactly straight: both elbows agree." for k in straight]
    samples = (sample for family in families for sample in family.samples)
    method, *others = {sixbar.defect_method for sixbar in (*mechanisms, *samples)} or {"proved"}
    return SixbarResult(
        defect_method="mixed" if others else method,
        status="undecided" if undecided else "certified",
        reason=undecided[0] if undecided else None,
        task=task,
        count=None if undecided else len(mechanisms),
        mechanisms=sorted(mechanisms, key=Sixbar.rank),
        families=families,
        groups=groups,
        steps=[step for elbow, search in searches.items() for step in _steps(elbow, search)],
        notes=notes + kept_by([sixbar.within_limits for sixbar in shown], "six-bar"),
        digits=digits,
    )


def _names(pair: Pair) -> Names:
    return LINKS[pair[0]], LINKS[pair[1]]


def _steps(elbow: str, search: ChainSearch) -> Iterator[StepCount]:
    origins = {
        dyad: FirstDyad(links=_names(span), dyad=index)
        for (span, after), step in search.steps.items()
        if step and after is None
        for index, dyad in enumerate(step.dyads)
    }
    for (span, after), step in sorted(search.steps.items(), key=lambda item: bool(item[0][1])):
        if step and (after is None or after in origins):
            count = len(step.dyads)
            families = [FamilySize(type=f.type, dimension=f.dimension) for f in step.families]
            origin = origins[after] if after else None
            yield StepCount(
                elbow, _names(span), count + step.existing, step.existing, count, families, origin
            )


def _sixbar(task: SixbarTask, elbow: str, assembly: Assembly, digits: int | None) -> Sixbar:
    first, second = assembly.spans
    radian = per_radian(task.angle_unit)
    proved = proved_drives(assembly.mechanism, radian)
    verdicts = proved or estimated_drives(assembly.mechanism, radian)
    best = min(verdicts, key=lambda drive: severity(drive.defect))
    sixbar = Sixbar(
        **geometry(replace(assembly.mechanism, drivers=(best.joint,), drives=verdicts), digits),
        topology=topology(first, second),
        defect=best.defect,
        elbow=elbow,
        attachments=(_names(first), _names(second)),
        dyads=(assembly.added[0].type, assembly.added[1].type),
        drives=verdicts,
        defect_method="proved" if proved else "numerical",
    )
    return _judged(task, sixbar)


def _judged(task: SixbarTask, sixbar: Sixbar) -> Sixbar:
    """With `within_limits`, if the task has any."""
    if not task.limits.restricts:
        return sixbar
    joints, lengths = sixbar.mechanism.joints, bars(sixbar.joints, sixbar.links.values())
    fixed, moving = (
        [joints[name].path[0] for name in sixbar.links[link]] for link in (GROUND, "body")
    )
    qualities = Qualities(
        ("RR", "RR"),
        {"shortest": min(lengths), "longest": max(lengths)} if lengths else {},
        sixbar.link_ratio,
        transmission=0,
        full_turn=False,
        fixed=fixed,
        moving=list(map(task.poses[0].to_body, moving)),
    )
    return replace(sixbar, within_limits=not sixbar.defect and task.limits.admits(qualities))
