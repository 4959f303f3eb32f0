"""Judges a path result: its linkages, their count, and what is said of each."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from algsynth.aliases import Json
from algsynth.checker.arithmetic.number import ONE, ZERO, Number, any_nonzero
from algsynth.checker.arithmetic.vectors import differ, first_copies, minus, times
from algsynth.checker.findings import Audit, entry, naming, require, require_said, sized
from algsynth.checker.fourbar.claims import grashof, screen_drive
from algsynth.checker.fourbar.drive import Drive
from algsynth.checker.fourbar.dyad import Dyad, Pose
from algsynth.checker.ledger import unrecorded
from algsynth.checker.matching import Measures
from algsynth.checker.motion.answer import Answer
from algsynth.checker.motion.task import Constraint, Motion
from algsynth.checker.path.bound import has_no_zero, root_bound
from algsynth.checker.path.geometry import (
    PathLinkage,
    PathTask,
    cognates,
    crank,
    over,
    read_path,
    square,
)
from algsynth.checker.printed import may_vanish, read_printed
from algsynth.checker.reproof import Roots, judge_solutions, reprove
from algsynth.errors import UndecidedError

_LINKS = (("A0", "A"), ("A", "B"), ("B0", "B"), ("A0", "B0"))
_JOINTS = ("A", "B", "A0", "B0", "P")
_DOUBTS = {
    "resultant": "it rests on an elimination that the checker does not repeat",
    "triples": "the certificate holds only the real ones of the triples",
}
_EXACT_BITS = 512


def prove_path(audit: Audit, digits: int | None) -> None:
    path = audit.task(read_path)
    linkages, roots = _timed(audit, path) if path.turns else _untimed(audit, path)
    saved = _Saved(path, digits)
    proved = judge_solutions(
        audit, "mechanisms", linkages, roots, saved.read, _faults, _sketch, saved.screen
    )
    if proved:
        audit.screen("drives", _screen_drives, audit, path, proved)
    if unrecorded(audit.saved).get("proposals") and "within" not in _limits(audit):
        audit.screen("proposals", saved.screen_proposals, audit)


def _limits(audit: Audit) -> Json:
    plain = unrecorded(audit.saved)
    limits = plain.get("limits")
    return {**plain["task"], **(limits if isinstance(limits, Mapping) else {})}


def _untimed(audit: Audit, path: PathTask) -> tuple[list[PathLinkage], Roots]:
    size, certificate = 8 - 2 * len(path.pivots), unrecorded(audit.saved).get("certificate")
    if len(path.points) != size + 1 or not isinstance(certificate, Mapping):
        return [], Roots(doubt=UndecidedError("the checker does not count these linkages"))
    boxes, method = {"boxes": audit.saved["certificate"].get("boxes")}, certificate.get("method")
    roots = reprove(audit, path.equations(), size, certificate=boxes)
    is_proved = audit.report.findings[-1].verdict == "proved"
    found: list[PathLinkage] = []
    for root in roots.real:
        own = audit.attempt(_linkages_of, path, path.numbers(root), found)
        is_proved &= not isinstance(own, Exception)
        found += [] if isinstance(own, Exception) else own
    doubt = _DOUBTS.get(str(method), "the checker does not repeat the argument for it")
    roots.doubt = UndecidedError(doubt)
    if method == "volume" and is_proved:
        audit.judge("certificate", _meets_bound, audit.saved["certificate"], path, roots)
    return found, roots


def _linkages_of(
    path: PathTask, numbers: list[Number], others: Sequence[PathLinkage]
) -> list[PathLinkage]:
    if not path.is_simple_at_first(numbers) or not _is_proper(first := path.linkage(numbers)):
        raise UndecidedError
    if path.pivots:
        return [first]
    pivots = [x for name in ("A0", "B0") for x in first.joints[name][0]]
    for other in others:
        for names in (("A0", "B0"), ("B0", "A0")):
            if not differ(pivots, [x for name in names for x in other.joints[name][0]]):
                raise UndecidedError
    return [first, *map(path.linkage, cognates(numbers)[1:])]


def _is_proper(linkage: PathLinkage) -> bool:
    at = {name: places[0] for name, places in linkage.joints.items()}
    return all(differ(at[p], at[q]) for p, q in _LINKS if p in at and q in at)


def _meets_bound(certificate: Json, path: PathTask, roots: Roots) -> str:
    require(entry(certificate, "method", str) and path.pivots, "its method needs given pivots")
    boxes, bound = unrecorded(certificate)["boxes"], root_bound()
    require(entry(certificate, "bound", int) == len(boxes) == bound, f"the bound is {bound}")
    radii = [[square(minus(point, pivot)) for point in path.points] for pivot in path.pivots]
    on_circle = not all(any_nonzero([r - each[0] for r in each[1:]]) for each in radii)
    if on_circle or not all(map(has_no_zero, boxes)):
        raise UndecidedError("the bound leaves out roots with a zero coordinate")
    roots.doubt = None
    return f"the volume of the equations' polytope, {bound}, allows no more"


def _timed(audit: Audit, path: PathTask) -> tuple[list[PathLinkage], Roots]:
    found: list[PathLinkage] = []
    outcome = audit.attempt(lambda: found.extend(_two_motions(path)))
    return found, Roots(doubt=outcome if isinstance(outcome, UndecidedError) else None)


def _two_motions(path: PathTask) -> Iterator[PathLinkage]:
    """The crank from the poses of a frame at P that turns with it; then the coupler's dyads."""
    placed = [[Constraint("fixed_pivot_at", [*pivot])] for pivot in path.pivots] or [[], []]
    timed = [Pose.at(*point, *turn) for point, turn in zip(path.points, path.turns, strict=True)]
    # A repeated stop sets no condition, which is far cheaper to prove here than of the coupler.
    distinct = sorted(set(first_copies([pose.place for pose in timed])))
    cranks = Answer(Motion([timed[n] for n in distinct], placed[0])).part("RR")
    for dyad in cranks.dyads:
        fixed, moving = dyad.dimensions["fixed"], dyad.dimensions["moving"]
        if not any_nonzero(moving):
            continue
        first, *later = (pose.arm(fixed, moving) for pose in timed)
        turns = [(ONE, ZERO), *(over(arm, first) for arm in later)]
        poses = [Pose.at(*point, *turn) for point, turn in zip(path.points, turns, strict=True)]
        own = crank(fixed, minus((ZERO, ZERO), first), poses[0])
        answer = Answer(Motion([poses[n] for n in distinct], placed[1]))
        parts = [answer.part(name) for name in ("RR", "PR", "RP")]
        others = [other for part in parts for other in part.dyads]
        if not path.pivots and not parts[0].dimension:
            others = _without(own, others)
        yield from filter(_is_proper, (PathLinkage(own, other, poses) for other in others))
    if cranks.dimension and len(path.points) > (2 if path.pivots else 4):
        raise UndecidedError("the cranks are a family, over which the checker does not count")


def _without(known: Dyad, dyads: list[Dyad]) -> list[Dyad]:
    """A known solution is the one root that intervals do not exclude."""

    def may_be(dyad: Dyad) -> bool:
        keys = ("fixed", "moving") if dyad.type == "RR" else ()
        gaps = [x for key in keys for x in minus(dyad.dimensions[key], known.dimensions[key])]
        return bool(gaps) and not any(x.plain_sign(_EXACT_BITS) for x in gaps)

    others = [dyad for dyad in dyads if not may_be(dyad)]
    if len(others) != len(dyads) - 1:
        raise UndecidedError("the crank could not be told from another dyad")
    return others


class _Saved:
    """Reads a saved linkage's joints. Each is keyed by its name and its point, from 1."""

    def __init__(self, path: PathTask, digits: int | None) -> None:
        self.path, self.digits = path, digits

    def read(self, saved: Json) -> Measures:
        joints, claims = entry(saved, "joints", dict), {}
        require(set(joints) <= set(_JOINTS), "it has an unknown joint")
        require({"A0", "A", "P"} < set(joints), "a joint is missing")
        for name in filter(joints.__contains__, _JOINTS):
            places = entry(joints, name, list)
            require(len(places) == len(self.path.points), f"{name} needs a place at each point")
            for n, place in enumerate(places, 1):
                numbers = sized(place, 2, f"{name} needs two coordinates")
                claims[f"{name} at point {n}"] = [[read_printed(x, self.digits)] for x in numbers]
        return Measures(claims)

    def screen(self, measures: Measures) -> None:
        """Within its digits, it must be one rigid linkage that meets the task."""
        boxes, path = measures.boxes, self.path

        def at(name: str, n: int) -> Sequence[Number]:
            return boxes[f"{name} at point {n + 1}"]

        def meets(misses: Sequence[Number], what: str) -> None:
            require(all(may_vanish(x, self.digits) for x in misses), what)

        names = [name for name in _JOINTS if f"{name} at point 1" in boxes]
        bars = [(p, q) for p, q in (*_LINKS, ("P", "A"), ("P", "B")) if {p, q} <= {*names}]
        for name, pivot in zip(("A0", "B0"), path.pivots, strict=False):
            require(name in names, f"it lacks the pivot {name}")
            meets(minus(at(name, 0), pivot), f"{name} is not the given pivot")
        for n, point in enumerate(path.points):
            meets(minus(at("P", n), point), f"P misses point {n + 1}")
            for name in {"A0", "B0"}.intersection(names):
                meets(minus(at(name, n), at(name, 0)), f"{name} moves")
            for p, q in bars:
                now, first = (square(minus(at(p, k), at(q, k))) for k in (n, 0))
                meets([now - first], f"{p}{q} changes its length at point {n + 1}")
            if path.turns:
                link, start = (minus(at("A", k), at("A0", k)) for k in (n, 0))
                miss = minus(times(path.turns[n], start), link)
                meets(miss, f"the crank misses its turn at point {n + 1}")

    def screen_proposals(self, audit: Audit) -> str:
        for n, saved in enumerate(entry(audit.saved, "proposals", list), 1):
            with naming(f"proposal {n}"):
                self.screen(self.read(saved))
        return "each is one linkage that meets the points, to its digits"


def _faults(measures: Measures, linkage: PathLinkage) -> list[str]:
    joints = linkage.joints
    true = {f"{name} at point {n}": p for name in joints for n, p in enumerate(joints[name], 1)}
    if true.keys() != measures.claims.keys():
        return ["it has other joints", "it is of another type"]
    # Most pairs of entry and solution differ at once, and the rest are many numbers.
    first = replace(
        measures, claims={k: c for k, c in measures.claims.items() if k == "A at point 1"}
    )
    if len(found := first.faults(true)) > 1:
        return found
    return measures.faults(true)


def _sketch(linkage: PathLinkage) -> str:
    x, y = (z.rough() for z in linkage.joints["A"][0])
    return f"linkage with A at ({x}, {y})"


def _screen_drives(audit: Audit, path: PathTask, proved: Mapping[int, PathLinkage]) -> str:
    screen = audit.screener()
    for n, linkage in proved.items():
        with naming(f"linkage {n + 1}"):
            saved = audit.saved["mechanisms"][n]
            poses = linkage.poses + linkage.poses[: path.closed]
            pair = linkage.first, linkage.second
            drives = {"A0": Drive(*pair, poses), "B0": Drive(*pair[::-1], poses)}
            listed = entry(saved, "drives", list)
            require([entry(d, "joint", str) for d in listed] == [*drives], "it needs both drives")
            driver = entry(saved, "driver", str)
            require(driver in [*drives][: 1 if path.turns else 2], "its driver cannot drive")
            own = unrecorded(listed)[driver == "B0"]
            require(entry(saved, "defect", object) == own.get("defect"), "its defect is another's")
            screen(lambda s, d: require_said(s, "grashof", grashof(*d.values())), saved, drives)
            for said, (joint, drive) in zip(listed, drives.items(), strict=True):
                with naming(f"driven at {joint}"):
                    if path.closed or linkage.second.type != "RR":
                        screen(lambda s, d: require_said(s, "defect", d.defect), said, drive)
                    else:
                        screen_drive(screen, said, drive, path.unit)
    return "all that is examined of each agrees with its linkage"
