"""`--export`: writes one four-bar of a result for another program."""

import argparse
import sys
from pathlib import Path

from algsynth.errors import InputError
from algsynth.formats.output import is_standard_output, is_stream, write_file
from algsynth.model.result import Result
from algsynth.words import printable

_SUFFIXES = {".json": "pylinkage", ".csv": "csv", ".txt": "pyslvs", ".pyslvs": "pyslvs"}
_FORMATS = ("pylinkage", "pyslvs", "csv")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(json=False)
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
    if options.json and is_standard_output(options.export):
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


def export(result: Result, options: argparse.Namespace) -> None:
    """Write the file that `options` ask for, if any, and say so on standard error."""
    file_format = chosen_format(options)
    if file_format is None or result.status == "undecided":
        return

    from algsynth.formats import pylinkage, pyslvs
    from algsynth.formats.export import write_csv
    from algsynth.reports.drawn import Choice

    chosen = result.export(Choice(options.fourbar, options.driver, cranked=file_format != "csv"))
    is_project = Path(options.export).suffix.lower() == ".pyslvs"
    write = {
        "pylinkage": pylinkage.write_mechanism,
        "pyslvs": pyslvs.write_project if is_project else pyslvs.write_expression,
        "csv": write_csv,
    }
    write_file(options.export, write[file_format](chosen.drawn))
    print(printable(f"Wrote {chosen.name} to {options.export}. {chosen.verdict}"), file=sys.stderr)
