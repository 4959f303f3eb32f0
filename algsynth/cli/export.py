"""`--export`: writes one four-bar of a result for another program."""

import argparse
import sys
from pathlib import Path
from typing import Any

from algsynth.analysis.transmission import per_radian, poor_remark
from algsynth.errors import InputError
from algsynth.formats.export import Drawn, Swing, place, write_csv
from algsynth.formats.output import is_standard_output, is_stream, write_file
from algsynth.geometry.dyad import round_dyad
from algsynth.reports.writers.terminal import printable

_SUFFIXES = {".json": "pylinkage", ".csv": "csv", ".txt": "pyslvs", ".pyslvs": "pyslvs"}
_FORMATS = ("pylinkage", "pyslvs", "csv")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("export a four-bar")
    group.add_argument(
        "--export", metavar="FILE", help=".json for pylinkage, .pyslvs or .txt for Pyslvs, or .csv"
    )
    group.add_argument("--export-format", choices=_FORMATS, help="whatever the file's name")
    group.add_argument(
        "--fourbar",
        type=int,
        metavar="N",
        help="the Nth four-bar, or proposal if there are any (default: the best)",
    )
    group.add_argument(
        "--driver", type=int, metavar="N", help="the dyad that drives it (default: the better)"
    )


def chosen_format(options: argparse.Namespace) -> str | None:
    """None if nothing is to be exported. Raises for flags that do not go together."""
    if options.export is None:
        if (options.export_format, options.fourbar, options.driver) != (None, None, None):
            raise InputError("--export-format, --fourbar and --driver need --export FILE")
        return None
    if getattr(options, "json", False) and is_standard_output(options.export):
        raise InputError("--export: name a file, since --json takes standard output")
    if is_standard_output(options.export) and not is_stream(options.export):
        raise InputError(f"{options.export}: standard output goes there too; name another file")
    file_format = options.export_format or _SUFFIXES.get(Path(options.export).suffix.lower())
    if file_format is None:
        raise InputError(
            f"{options.export}: the name must end in .json (pylinkage), .pyslvs or .txt (Pyslvs)"
            " or .csv; or give --export-format"
        )
    return str(file_format)


def export(result: Any, options: argparse.Namespace) -> None:
    """Write the file that `options` ask for, if any, and say so on standard error."""
    file_format = chosen_format(options)
    if file_format is None:
        return
    if result.kind != "motion":
        raise InputError("--export writes the four-bars of motion tasks")
    if result.status == "undecided":
        return

    from algsynth.formats import pylinkage, pyslvs

    name, fourbar, drive = _chosen(result, options, cranked=file_format != "csv")
    order = 1 if drive.dyad == fourbar.dyads[0] else -1
    dyads = [round_dyad(dyad) for dyad in fourbar.exact_dyads[::order]]
    drawn = Drawn(
        *place(dyads, result.task.poses[0]),
        title=result.task.title or "four-bar",
        turn=-1 if drive.input_range and drive.input_range[1] < drive.input_range[0] else 1,
        swing=_swing(drive, result.task.angle_unit),
    )
    is_project = Path(options.export).suffix.lower() == ".pyslvs"
    write = {
        "pylinkage": pylinkage.write_mechanism,
        "pyslvs": pyslvs.write_project if is_project else pyslvs.write_expression,
        "csv": write_csv,
    }
    write_file(options.export, write[file_format](drawn))
    defect = f"has the defect {drive.defect}" if drive.defect else "has no defect"
    said = f"Wrote {name} to {options.export}. Driven by dyad {drive.dyad + 1}, it {defect}."
    remark = poor_remark(drive.transmission_angle, fourbar.angle_unit)
    print(printable(f"{said} {remark}".rstrip()), file=sys.stderr)


def _chosen(result: Any, options: argparse.Namespace, *, cranked: bool) -> tuple[str, Any, Any]:
    """The name, four-bar and drive. With `cranked`, those that a crank can move come first."""
    proposed = [proposal.fourbar for proposal in getattr(result, "proposals", ())]
    noun, fourbars = ("proposal", proposed) if proposed else ("four-bar", result.fourbars)
    if not fourbars:
        raise InputError("--export: the task has no four-bar to write")
    if options.fourbar is not None and not 1 <= options.fourbar <= len(fourbars):
        raise InputError(f"--fourbar: choose a number from 1 to {len(fourbars)}")
    choices = [
        (number, fourbar, drive)
        for number, fourbar in enumerate(fourbars, 1)
        for drive in fourbar.drives
        if options.fourbar in (None, number) and options.driver in (None, drive.dyad + 1)
    ]
    if not choices:
        raise InputError(f"--driver: dyad {options.driver} is not part of the {noun}")

    def rank(choice: tuple[int, Any, Any]) -> tuple[Any, ...]:
        number, fourbar, drive = choice
        types = [dyad.type for dyad in fourbar.exact_dyads]
        unfit = cranked and ("RP" in types or types[fourbar.dyads.index(drive.dyad)] != "RR")
        listed = number if proposed else 0
        flaws = unfit, drive.defect is not None, bool(drive.poor)
        return *flaws, listed, -fourbar.worst_transmission(drive)

    number, fourbar, drive = min(choices, key=rank)
    return f"{noun} {number}", fourbar, drive


def _swing(drive: Any, angle_unit: str) -> Swing | None:
    if not drive.inputs or not drive.input_limits or None in drive.input_limits:
        return None
    needed = drive.inputs if drive.defect is None else drive.inputs[:1]
    low, high, least, greatest = (
        (angle - drive.inputs[0]) / per_radian(angle_unit)
        for angle in (*drive.input_limits, min(needed), max(needed))
    )
    return Swing((low, high), (least, greatest))
