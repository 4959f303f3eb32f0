"""The limits, as a report states them."""

import math
from collections.abc import Iterator, Sequence

from algsynth.analysis.transmission import per_radian
from algsynth.model.limits import Limits
from algsynth.reports.document import Point, Prose
from algsynth.words import counted


def kept_by(verdicts: Sequence[bool | None], noun: str) -> list[str]:
    """The note on a list of mechanisms that were judged against limits, if they were."""
    if all(verdict is None for verdict in verdicts):
        return []
    kept = sum(map(bool, verdicts))
    order = " They are listed first." * (0 < kept < len(verdicts))
    return [
        f"Free of defects and within the limits: {kept} of {counted(len(verdicts), noun)}.{order}"
    ]


def in_words(limits: Limits, angle_unit: str) -> Iterator[Prose]:
    """Each follows "four-bars with"."""
    if limits.linkage_type:
        yield f"the type {limits.linkage_type}"
    for pivot, box in (("fixed", limits.fixed_region), ("moving", limits.moving_region)):
        if box is not None:
            yield (
                f"{pivot} pivots in the box from ",
                Point(box[:2]),
                " to ",
                Point(box[2:]),
            )
    for link, least, most in limits.link_lengths:
        span = f"from {least:g} to {most:g}" if most < math.inf else f"at least {least:g}"
        yield f"{'every link' if link == 'all' else f'the {link} link'} {span} long"
    if limits.max_link_ratio is not None:
        yield f"a link ratio of at most {limits.max_link_ratio:g}"
    if limits.min_transmission_angle is not None:
        angle = limits.min_transmission_angle * per_radian(angle_unit)
        yield f"a transmission angle of at least {angle:g} {angle_unit}"
    if limits.full_turn:
        yield "a driver that turns fully"
