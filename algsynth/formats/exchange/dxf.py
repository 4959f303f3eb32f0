"""A mechanism as a DXF drawing: its assembly, its links as flat parts, and its traced curves."""

from __future__ import annotations

import io
import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from algsynth.analysis.mechanism import GROUND, Mechanism, Movement
from algsynth.formats.exchange.flat_parts import (
    Contour,
    Part,
    Sizes,
    bounds,
    clashes,
    flat_parts,
    laid_out,
    sizes_for,
)
from algsynth.formats.notation.units import standard_unit
from algsynth.geometry.plane import as_pair
from algsynth.words import printable

if TYPE_CHECKING:
    from ezdxf.layouts.layout import Modelspace

LAYERS = {
    "ASSEMBLY_GROUND": 8,
    "ASSEMBLY_LINKS": 150,
    "CURVES": 3,
    "POSITIONS": 6,
    "PART_OUTLINES": 1,
    "PART_HOLES": 30,
    "PART_MARKS": 4,
    "LABELS": 7,
}
"""With their colours, by AutoCAD's index."""
_INSUNITS = {"in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6, "um": 13, "dm": 14}


def write_dxf(
    mechanism: Mechanism,
    length_unit: str | None = None,
    *,
    link_width: float | None = None,
    hole_diameter: float | None = None,
) -> tuple[str, list[str]]:
    """The file's text, and sentences on what its user should know."""
    from ezdxf import filemanagement, zoom

    sizes = sizes_for(mechanism, link_width, hole_diameter)
    movement = _whole_movement(mechanism)
    parts = flat_parts(mechanism, movement, sizes)
    curves = list(_curves(mechanism, movement))
    unit = standard_unit(length_unit or "")

    document = filemanagement.new("R2010", units=_INSUNITS.get(unit, 0))
    for name, colour in LAYERS.items():
        document.layers.add(name, color=colour)
    sheet = _Sheet(document.modelspace(), sizes)
    _draw_assembly(sheet, mechanism, parts, curves)
    low, high = bounds(z for points in (*(p.box for p in parts), *curves) for z in points)
    gap = 1.5 * sizes.width
    placed = laid_out(parts, low - 2j * gap, 1.5 * abs(high - low), gap)
    for part in placed:
        _draw_part(sheet, part)
    low, high = bounds([low, high, *(corner for part in placed for corner in part.box)])
    low, high = low - gap * (1 + 1j), high + gap * (1 + 1j)
    zoom.window(sheet.space, as_pair(low), as_pair(high))
    sheet.space.reset_extents((*as_pair(low), 0), (*as_pair(high), 0))

    text = io.StringIO()
    document.write(text)
    named = f" {unit}" if unit in _INSUNITS else ""
    remarks = [f"Links are {sizes.width:g}{named} wide, with holes of {sizes.hole:g}{named}."]
    if not named:
        remarks.append(f"It has no unit: the task's length_unit may be {', '.join(_INSUNITS)}.")
    return text.getvalue(), [*remarks, *clashes(parts, sizes)]


def _whole_movement(mechanism: Mechanism) -> Movement:
    """A driver that turns fully will be turned fully, whatever part of that the task uses."""
    turns = any(drive.full_turn and drive.joint in mechanism.drivers for drive in mechanism.drives)
    if turns and mechanism.mobility == 1:
        return replace(mechanism, drives=(), closed_form=None).movement()
    return mechanism.movement()


def _curves(mechanism: Mechanism, movement: Movement) -> Iterator[list[complex]]:
    """Those of the tracer points; or, without any, of the pins that move."""
    points = {name: joint for name, joint in mechanism.joints.items() if not joint.sliding}
    for name in [name for name, joint in points.items() if joint.is_tracer] or points:
        links = mechanism.joined[name]
        if GROUND not in links:
            path = movement.moved[links[0]](points[name].rounded_path[0])
            finite = [complex(z) for z in path if math.isfinite(abs(z))]
            yield from [finite] if finite[1:] else []


def _draw_assembly(
    sheet: _Sheet, mechanism: Mechanism, parts: list[Part], curves: list[list[complex]]
) -> None:
    for part in parts:
        layer = "ASSEMBLY_GROUND" if part.name == GROUND else "ASSEMBLY_LINKS"
        sheet.shape(part, layer, layer)
    for curve in curves:
        sheet.space.add_lwpolyline(map(as_pair, curve), "xy", dxfattribs={"layer": "CURVES"})
    for name, joint in mechanism.joints.items():
        if not joint.sliding:
            sheet.label(name, joint.rounded_path[0] + sheet.sizes.width * (0.5 + 0.5j))
        for place in joint.rounded_path if joint.is_tracer else ():
            sheet.cross(place, "POSITIONS")


def _draw_part(sheet: _Sheet, part: Part) -> None:
    sheet.shape(part, "PART_OUTLINES", "PART_HOLES")
    for place in part.marks.values():
        sheet.cross(place, "PART_MARKS")
    sheet.label(part.name, part.box[0] - 0.6j * sheet.sizes.width)
    for name, place in (part.holes | part.marks).items():
        sheet.label(name, place + sheet.sizes.hole * (0.5 + 0.3j), 0.2)


class _Sheet:
    def __init__(self, space: Modelspace, sizes: Sizes) -> None:
        self.space, self.sizes = space, sizes

    def shape(self, part: Part, outline_layer: str, hole_layer: str) -> None:
        self._contour(part.outline(), outline_layer)
        for slot in part.slots:
            self._contour([(corner, 0.0) for corner in slot], hole_layer)
        for centre in part.holes.values():
            self.space.add_circle(as_pair(centre), self.sizes.hole / 2, {"layer": hole_layer})

    def _contour(self, contour: Contour, layer: str) -> None:
        corners: Iterable[tuple[float, ...]] = ((*as_pair(z), math.tan(a / 4)) for z, a in contour)
        self.space.add_lwpolyline(corners, "xyb", close=True, dxfattribs={"layer": layer})

    def cross(self, centre: complex, layer: str) -> None:
        for arm in (self.sizes.hole / 2, self.sizes.hole * 0.5j):
            self.space.add_line(as_pair(centre - arm), as_pair(centre + arm), {"layer": layer})

    def label(self, text: str, at: complex, height: float = 0.4) -> None:
        # DXF gives a meaning to ^, to %% and to \U+.
        plain = printable(text).replace("^", "^ ").replace("%", "%%%").replace("\\", "/")
        style = {"layer": "LABELS", "insert": as_pair(at)}
        self.space.add_text(plain, height=height * self.sizes.width, dxfattribs=style)
