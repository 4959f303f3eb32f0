"""`--export`: writes one mechanism of a result for another program."""

import argparse
import sys

from algsynth.errors import InputError
from algsynth.formats.output import EXPORT_FORMATS, is_standard_output, is_stream
from algsynth.model.result import Result
from algsynth.words import printable

_DETAILS = ("export_format", "fourbar", "driver", "link_width", "hole_diameter")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(json=False)
    group = parser.add_argument_group("export a mechanism")
    group.add_argument(
        "--export",
        metavar="FILE",
        help=".dxf; or, for a four-bar, .json for pylinkage, .pyslvs or .txt for Pyslvs, or .csv",
    )
    group.add_argument("--export-format", choices=EXPORT_FORMATS, help="whatever the file's name")
    group.add_argument(
        "--fourbar",
        "--mechanism",
        type=int,
        metavar="N",
        help="the Nth mechanism, or proposal if there are any (default: the best)",
    )
    group.add_argument(
        "--driver", type=int, metavar="N", help="the dyad that drives it (default: the better)"
    )
    group.add_argument(
        "--link-width", metavar="W", help="in a DXF file (default: an eighth of the longest link)"
    )
    group.add_argument(
        "--hole-diameter", metavar="D", help="in a DXF file (default: 0.4 of the link width)"
    )


def chosen_format(options: argparse.Namespace) -> str | None:
    """None if nothing is to be exported. Raises for flags that do not go together."""
    if options.export is None:
        if any(getattr(options, key) is not None for key in _DETAILS):
            raise InputError(
                "--link-width, --hole-diameter, --export-format, --fourbar and --driver need"
                " --export FILE"
            )
        return None
    if options.json and is_standard_output(options.export):
        raise InputError("--export: name a file, since --json takes standard output")
    if is_standard_output(options.export) and not is_stream(options.export):
        raise InputError(f"{options.export}: standard output goes there too; name another file")
    from algsynth.api import exports

    file_format = exports.format_of(options.export, options.export_format)
    exports.read_sizes(file_format, options.link_width, options.hole_diameter)
    return file_format


def export(result: Result, options: argparse.Namespace) -> None:
    """Write the file that `options` ask for, if any, and say so on standard error."""
    file_format = chosen_format(options)
    if file_format is None or result.status == "undecided":
        return
    from algsynth.api import exports

    said = exports.export(
        result,
        options.export,
        format=file_format,
        number=options.fourbar,
        driver=options.driver,
        link_width=options.link_width,
        hole_diameter=options.hole_diameter,
    )
    print(printable(said), file=sys.stderr)
