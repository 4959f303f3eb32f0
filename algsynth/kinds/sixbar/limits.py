"""Which limits a six-bar can be held to, and whether it keeps them."""

from dataclasses import replace

from algsynth.analysis.fourbar.qualities import Qualities
from algsynth.analysis.mechanism import GROUND
from algsynth.analysis.record import bars
from algsynth.errors import InputError
from algsynth.kinds.sixbar.result import Sixbar
from algsynth.kinds.sixbar.task import SixbarTask
from algsynth.model.limits import Limits

_OF_FOUR_BARS = "it is judged only for four-bars"


def check_limits(limits: Limits) -> None:
    limits.refuse(
        proposals="every six-bar on the chain is listed",
        min_transmission_angle=f"a six-bar has no one such angle; {_OF_FOUR_BARS}",
        full_turn=f"a six-bar is followed only through its poses; {_OF_FOUR_BARS}",
        linkage_type="its types are those of four-bars",
    )
    if any(link != "all" for link, _, _ in limits.link_lengths):
        raise InputError("link_lengths: a six-bar takes one range, for all its links")


def judged(task: SixbarTask, sixbar: Sixbar) -> Sixbar:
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
