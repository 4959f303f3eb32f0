"""A four-bar as a table of dyads, for other programs to read."""

import csv
import io

from algsynth.reports.drawn import Drawn

DYAD_VECTORS = {"fixed": "xy", "moving": "xy", "moving_world": "xy", "line": "abc"}
"""The parts of a dyad, and the suffixes of their columns in a table."""


def write_csv(drawn: Drawn) -> str:
    """One row for each dyad, the driver first. The moving pivot is in both frames."""
    columns = [f"{name}_{part}" for name, parts in DYAD_VECTORS.items() for part in parts]
    text = io.StringIO()
    writer = csv.DictWriter(text, ["fourbar", "type", *columns, "length"], lineterminator="\n")
    writer.writeheader()
    for side in drawn.sides:
        data = side.dyad.to_dict()
        if "moving" in data:
            data["moving_world"] = [side.moving.real, side.moving.imag]
        cells = {
            f"{name}_{part}": value
            for name, parts in DYAD_VECTORS.items()
            for part, value in zip(parts, data.get(name, ()), strict=False)
        }
        writer.writerow({"fourbar": 1, "type": side.type, "length": data.get("length"), **cells})
    return text.getvalue()
