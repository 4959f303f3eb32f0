"""`solve` for six-bar tasks."""

from collections.abc import Iterator
from typing import Any

from algsynth.analysis.fourbar import per_radian
from algsynth.analysis.mechanism import Places, Slide, link_ratio, severity
from algsynth.errors import UndecidedError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.exact.rounding import rounded
from algsynth.kinds.sixbar.defects import drives
from algsynth.kinds.sixbar.following import Linkage
from algsynth.kinds.sixbar.parts import Joint, elbows, is_straight
from algsynth.kinds.sixbar.result import Family, Group, Names, Sixbar, SixbarResult, StepCount
from algsynth.kinds.sixbar.search import Assembly, Search
from algsynth.kinds.sixbar.task import SixbarTask
from algsynth.kinds.sixbar.topology import JOINTS, LINKS, Pair, attachments, joined_links, topology
from algsynth.progress import track

_SAMPLES_FOLLOWED = 3


def solve(
    task: SixbarTask, *, digits: int | None = None, budget: int = DEFAULT_BUDGET
) -> SixbarResult:
    try:
        with work_budget(budget):
            return _solve(task, digits)
    except UndecidedError as error:
        nothing: dict[str, Any] = {
            key: [] for key in ("mechanisms", "families", "groups", "steps", "notes")
        }
        return SixbarResult(status="undecided", reason=str(error), task=task, **nothing)


def _solve(task: SixbarTask, digits: int | None) -> SixbarResult:
    straight = [k for k, pose in enumerate(task.poses, 1) if is_straight(task, pose)]
    searches = {name: Search(task, sides) for name, sides in elbows(task).items()}
    mechanisms, families, groups = [], [], []
    jobs = [(elbow, pairs) for elbow in searches for pairs in attachments()]
    for elbow, (first, second) in track(jobs, "Adding dyads"):
        assemblies, rejected = searches[elbow].assemblies(first, second)
        isolated = [_sixbar(task, elbow, a, digits) for a in assemblies if not a.sampled]
        sampled = [a for a in assemblies if a.sampled]
        label = elbow, topology(first, second), (_names(first), _names(second))
        mechanisms += isolated
        groups.append(Group(*label, len(isolated), rejected))
        if sampled:
            chosen = sampled[:: -(-len(sampled) // _SAMPLES_FOLLOWED)]
            samples = (_sixbar(task, elbow, assembly, digits) for assembly in chosen)
            families.append(Family(*label, sorted(samples, key=Sixbar.rank)))
    undecided = [reason for search in searches.values() for reason in search.undecided]
    return SixbarResult(
        status="undecided" if undecided else "certified",
        reason=undecided[0] if undecided else None,
        task=task,
        count=None if undecided else len(mechanisms),
        mechanisms=sorted(mechanisms, key=Sixbar.rank),
        families=families,
        groups=groups,
        steps=[step for elbow, search in searches.items() for step in _steps(elbow, search)],
        notes=[f"At pose {k} the chain is exactly straight: both elbows agree." for k in straight],
        digits=digits,
    )


def _names(pair: Pair) -> Names:
    return LINKS[pair[0]], LINKS[pair[1]]


def _steps(elbow: str, search: Search) -> Iterator[StepCount]:
    origins = {
        dyad: {"links": _names(span), "dyad": index}
        for (span, after), step in search.steps.items()
        if step and after is None
        for index, dyad in enumerate(step.dyads)
    }
    for (span, after), step in sorted(search.steps.items(), key=lambda item: bool(item[0][1])):
        if step and (after is None or after in origins):
            count = len(step.dyads)
            families = [{"type": f.type, "dimension": f.dimension} for f in step.families]
            origin = origins[after] if after else None
            yield StepCount(
                elbow, _names(span), count + step.existing, step.existing, count, families, origin
            )


def _places(joint: Joint, digits: int | None) -> Places:
    if digits is None:
        return [(z.real, z.imag) for z in joint.rounded_path]
    return [(rounded(x, digits), rounded(y, digits)) for x, y in joint.path]


def _sixbar(task: SixbarTask, elbow: str, assembly: Assembly, digits: int | None) -> Sixbar:
    first, second = assembly.spans
    pairs = joined_links(first, second)
    named = list(zip(JOINTS, assembly.joints, pairs, strict=True))
    joints = {name: _places(joint, digits) for name, joint, _ in named if not joint.sliding}
    links = {
        link: [name for name, _, pair in named if index in pair and name in joints]
        for index, link in enumerate(LINKS)
    }
    linkage = Linkage(
        pairs,
        [joint.seen_from(task.chain.fixed) for joint in assembly.joints],
        [joint.sliding for joint in assembly.joints],
        list(zip(*(joint.travel for joint in assembly.joints), strict=True)),
        complex(*map(float, task.chain.fixed)),
        sum(map(float, task.chain.lengths)),
    )
    verdicts = drives(linkage, per_radian(task.angle_unit))
    return Sixbar(
        topology=topology(first, second),
        defect=min((drive.defect for drive in verdicts), key=severity),
        link_ratio=link_ratio(joints, links),
        joints=joints,
        links=links,
        slides={
            name: Slide(LINKS[max(pair)], LINKS[min(pair)], _places(joint, None))
            for name, joint, pair in named
            if joint.sliding
        },
        digits=digits,
        elbow=elbow,
        attachments=(_names(first), _names(second)),
        dyads=(assembly.added[0].type, assembly.added[1].type),
        drives=verdicts,
        linkage=linkage,
    )
