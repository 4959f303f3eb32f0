"""The cognates of a given four-bar, each as the document of a task."""

from collections.abc import Iterator

from algsynth.aliases import Json
from algsynth.analysis.fourbar.cognates import CouplerFourBar, cognates, coupler_ratio
from algsynth.analysis.fourbar.two_dyads import two_dyads
from algsynth.analysis.mechanism import GROUND
from algsynth.exact.limits import MAX_DIGITS
from algsynth.geometry.plane import turned
from algsynth.geometry.pose import Point
from algsynth.kinds.mechanism.saved import write_point
from algsynth.kinds.mechanism.task import MechanismTask

# With more, a fraction may have too many digits to be read back.
_MOST_BITS = 3 * MAX_DIGITS


def cognate_tasks(task: MechanismTask) -> Iterator[Json]:
    """Two for each coupler point of a 4R, and one for that of a slider-crank."""
    held = two_dyads(task.linkage)
    if held is None or (types := [dyad.type for dyad in held.dyads]).count("RR") == 0:
        return
    (a0, a), (b0, b) = held.joints[:: 1 if types[0] == "RR" else -1]
    for name in task.linkage.held[held.coupler]:
        if "RP" in types or name in (a, b) or task.joints[name] in (task.joints[a], task.joints[b]):
            continue
        rail = task.linkage.joints[b0].path[0]
        own = CouplerFourBar(
            task.joints[a0], task.joints[a], task.joints[b], rail, task.joints[name]
        )
        found = cognates(own)[: 1 if "PR" in types else 2]
        for number, cognate in enumerate(found, 1):
            along = turned(rail, *coupler_ratio(own.A, own.B, own.P)) if "PR" in types else None
            document = _cognate(task, f"Cognate {number} for {name}", cognate, along)
            # The link at the third focus turns as the one at the pivot that is left out.
            left_out = task.linkage.joined[(b0, a0)[number - 1]]
            yield document | {
                "driver": "rocker" if task.driver in left_out and not along else "crank"
            }


def _cognate(task: MechanismTask, title: str, linkage: CouplerFourBar, along: Point | None) -> Json:
    joints = {name: write_point(point, _MOST_BITS) for name, point in linkage._asdict().items()}
    links = {GROUND: ["A0", "B0"], "crank": ["A0", "A"], "coupler": ["A", "B", "P"]}
    data: Json = {"kind": task.kind, "title": title, "joints": joints, "links": links}
    if along:
        del joints["B0"], links[GROUND][1]
        data["sliders"] = [
            {"joint": "B", "on": GROUND, "direction": write_point(along, _MOST_BITS)}
        ]
    else:
        links["rocker"] = ["B0", "B"]
    unit = {"length_unit": task.length_unit} if task.length_unit else {}
    return data | unit
