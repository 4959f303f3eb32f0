"""An analysis as a table, with a row for each input."""

import csv
import io
from collections.abc import Iterator

from algsynth.kinds.mechanism.result import Analysis, Series


def columns(result: Analysis) -> Iterator[tuple[str, Series]]:
    yield "input", list(result.inputs)
    for prefix, table in (
        ("", result.joints),
        ("v", result.velocities),
        ("a", result.accelerations),
    ):
        for name, vectors in table.items():
            for index, axis in enumerate("xy"):
                yield f"{name}_{prefix}{axis}", [v[index] if v else None for v in vectors]
    tables = {
        "angle": result.angles,
        "omega": result.angular_velocities,
        "alpha": result.angular_accelerations,
        "travel": result.travels,
        "speed": result.sliding_velocities,
        "acceleration": result.sliding_accelerations,
        "transmission": result.transmission_angles,
    }
    for suffix, scalars in tables.items():
        yield from ((f"{name}_{suffix}", series) for name, series in scalars.items())
    whole = {
        "mechanical_advantage": result.mechanical_advantage,
        "driving_torque": result.driving_torque,
        "radius": result.radius,
    }
    yield from ((key, series) for key, series in whole.items() if series is not None)


def csv_text(result: Analysis) -> str:
    """A cell is empty where there is no value."""
    names, series = zip(*columns(result), strict=True)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    # A spreadsheet would run a name that starts as a formula does.
    writer.writerow("'" * name.lstrip().startswith(("=", "+", "-", "@")) + name for name in names)
    writer.writerows(zip(*series, strict=True))
    return text.getvalue()
