"""A mechanism's links as shapes to cut from a sheet. Points are complex floats."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import NamedTuple

from algsynth.analysis.mechanism import Mechanism, Movement
from algsynth.errors import InputError
from algsynth.geometry.poses import Poses

_WIDTHS_IN_A_BAR, _HOLE_OVER_WIDTH = 8, 0.4
_ROUND_SIZES = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
_SAME = 1e-9
"""Points this near, in link widths, are one."""

Contour = list[tuple[complex, float]]
"""A closed curve, anticlockwise: each corner, and the angle of the arc that leads to the next."""


class Sizes(NamedTuple):
    width: float
    hole: float


@dataclass
class Part:
    """Its outline runs at `margin` round the convex hull of `core`."""

    name: str
    margin: float
    core: list[complex] = field(default_factory=list)
    holes: dict[str, complex] = field(default_factory=dict)
    slots: list[list[complex]] = field(default_factory=list)
    marks: dict[str, complex] = field(default_factory=dict)
    """Points at which there is no room for a hole."""

    def moved(self, by: Poses) -> Part:
        holes, marks = ({k: by(z) for k, z in named.items()} for named in (self.holes, self.marks))
        slots = [list(map(by, slot)) for slot in self.slots]
        return Part(self.name, self.margin, list(map(by, self.core)), holes, slots, marks)

    def outline(self) -> Contour:
        corners, margin = _hull(self.core, _SAME * self.margin), self.margin
        if not margin:
            return [(corner, 0.0) for corner in corners]
        if len(corners) == 1:
            return [(corners[0] + way * margin, math.pi) for way in (1, -1)]
        outward = [-1j * _unit(b - a) for a, b in _edges(corners)]
        contour = []
        for index, corner in enumerate(corners):
            before, after = outward[index - 1], outward[index]
            turn = abs(cmath.phase(after / before))
            contour += [(corner + margin * before, turn), (corner + margin * after, 0.0)]
        return contour

    @property
    def box(self) -> tuple[complex, complex]:
        low, high = bounds(self.core)
        return low - self.margin * (1 + 1j), high + self.margin * (1 + 1j)


def bounds(points: Iterable[complex]) -> tuple[complex, complex]:
    xs, ys = zip(*((z.real, z.imag) for z in points), strict=True)
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def _unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else 1


def _edges(corners: Sequence[complex]) -> Iterator[tuple[complex, complex]]:
    return zip(corners, [*corners[1:], corners[0]], strict=True)


def _hull(points: Sequence[complex], slack: float) -> list[complex]:
    """Andrew's monotone chain. Qhull refuses the commonest case, that of points in line."""
    distinct = [z for n, z in enumerate(points) if all(abs(z - w) > slack for w in points[:n])]
    # Along the longest chord, so that rounding cannot shuffle points that are in line.
    along = _longest_chord(distinct)
    ordered = sorted(distinct, key=lambda z: ((z / along).real, (z / along).imag))
    hull: list[complex] = []
    for run in (ordered, ordered[::-1]):
        chain: list[complex] = []
        for z in run:
            while chain[1:] and ((z - chain[-2]) / _unit(chain[-1] - chain[-2])).imag <= slack:
                chain.pop()
            chain.append(z)
        hull += chain[:-1]
    return hull or distinct


def _longest_chord(points: Iterable[complex]) -> complex:
    return _unit(max((b - a for a, b in combinations(points, 2)), key=abs, default=0))


def _round_down(size: float) -> float:
    power = math.floor(math.log10(size))
    sizes = (
        float(f"{step}e{exponent}") for step in _ROUND_SIZES for exponent in (power - 1, power)
    )
    return max(option for option in sizes if option <= size * (1 + _SAME))


def sizes_for(mechanism: Mechanism, width: float | None, hole: float | None) -> Sizes:
    """Those not given are round numbers in proportion to the longest link."""
    place = {name: joint.rounded_path[0] for name, joint in mechanism.joints.items()}
    spans = [
        (abs(place[a] - place[b]), link)
        for link, held in mechanism.held.items()
        for a, b in combinations((n for n in held if not mechanism.joints[n].is_tracer), 2)
    ]
    low, high = bounds(
        z for j in mechanism.joints.values() if not j.sliding for z in j.rounded_path
    )
    longest = max(spans, default=(0, ""))[0] or abs(high - low) or 1.0
    if not 1e-100 < longest < 1e100 or longest < _SAME * max(abs(low), abs(high)):
        raise InputError("the mechanism is too large, too small or too far off for a drawing")
    shortest, link = min((s for s in spans if s[0] > _SAME * longest), default=(math.inf, ""))
    if width is None:
        width = max(_round_down(longest / _WIDTHS_IN_A_BAR), 2 * (hole or 0))
    if hole is None:
        hole = _round_down(min(_HOLE_OVER_WIDTH * width, shortest / 2))
    if hole >= width:
        raise InputError(f"holes of diameter {hole:g} do not fit in links of width {width:g}")
    if hole >= shortest:
        raise InputError(
            f"holes of diameter {hole:g} would run together: the link {link} has two pins"
            f" {shortest:.4g} apart"
        )
    return Sizes(width, hole)


def flat_parts(mechanism: Mechanism, movement: Movement, sizes: Sizes) -> list[Part]:
    """As assembled at the reference position.

    A slide is a rectangular block in a slot of its guide, which is long enough for the movement.
    """
    parts = {link: Part(link, sizes.width / 2) for link in mechanism.links}
    for link, held in mechanism.held.items():
        for name in sorted(held, key=lambda name: mechanism.joints[name].is_tracer):
            joint = mechanism.joints[name]
            _drill(parts[link], name, joint.rounded_path[0], sizes.hole * joint.is_tracer, sizes)
    shoes = []
    for name, (guide, block) in mechanism.slides.items():
        along = mechanism.joints[name].rounded_path[0]
        anchor = next((p.core[0] for p in (parts[block], parts[guide]) if p.core), 0j)
        seen = movement.moved[guide].inverse()(movement.moved[block](anchor))
        travel = [0.0, *(x for x in ((seen - anchor) / along).real if math.isfinite(x))]
        spare = sizes.width / 4
        slot = _rectangle(anchor, along, min(travel) - spare, max(travel) + spare, sizes.width)
        parts[guide].slots.append(slot)
        parts[guide].core += slot
        shoe = Part(block, 0.0, _rectangle(anchor, along, 0, 0, sizes.width))
        slides = sum(block in ends for ends in mechanism.slides.values())
        if len(mechanism.held[block]) == slides == 1:
            shoe.holes = parts[block].holes
            parts[block] = shoe
        else:  # the link is more than a block, so it is screwed to one
            shoe.name = f"{block} shoe {name}"
            for number, at in enumerate((anchor, anchor + along * sizes.width * 0.6), 1):
                shoe.holes[f"{name}.{number}"] = at
                _drill(parts[block], f"{name}.{number}", at, 0, sizes)
            shoes.append(shoe)
    return [part for part in (*parts.values(), *shoes) if part.core]


def _drill(part: Part, name: str, at: complex, clearance: float, sizes: Sizes) -> None:
    nearest = min((abs(at - other) for other in part.holes.values()), default=math.inf)
    if nearest > _SAME * sizes.width:
        (part.holes if nearest > 1.25 * clearance else part.marks)[name] = at
        part.core.append(at)


def _rectangle(
    anchor: complex, along: complex, start: float, end: float, width: float
) -> list[complex]:
    """What a block, twice as long as wide, sweeps between two places on its line."""
    corners = ((start - width, -1), (end + width, -1), (end + width, 1), (start - width, 1))
    return [anchor + along * complex(x, side * width / 2) for x, side in corners]


def clashes(parts: Iterable[Part], sizes: Sizes) -> Iterator[str]:
    """A sentence for each hole that a slot cuts into."""
    for part in parts:
        for name, at in part.holes.items():
            for slot in part.slots:
                outside = max(-((at - a) / _unit(b - a)).imag for a, b in _edges(slot))
                if outside < sizes.hole / 2:
                    yield f"The slot in {part.name} runs into the hole {name}: move it sideways."


def laid_out(parts: Iterable[Part], corner: complex, breadth: float, gap: float) -> list[Part]:
    """Lying flat in rows that run right and down from `corner`, their boxes `gap` apart."""
    level = [part.moved(Poses(0, 1 / _lengthwise(part))) for part in parts]
    placed, x, top, bottom = [], 0.0, 0.0, 0.0
    for part in sorted(level, key=lambda part: (part.box[0] - part.box[1]).imag):
        low, high = part.box
        size = high - low
        if x and x + size.real > breadth:
            x, top = 0.0, bottom - gap
        placed.append(part.moved(Poses(corner + complex(x - low.real, top - high.imag), 1)))
        x, bottom = x + size.real + gap, min(bottom, top - size.imag)
    return placed


def _lengthwise(part: Part) -> complex:
    rectangle = part.slots[0] if part.slots else None if part.margin else part.core
    return _longest_chord(rectangle[:2] if rectangle else part.core)
