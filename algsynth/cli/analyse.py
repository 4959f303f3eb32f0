"""`algsynth analyse`."""

import argparse
import os
import sys

from algsynth import examples
from algsynth.api import jobs
from algsynth.api.analyse import LinkageLike, mechanism_task
from algsynth.cli import export
from algsynth.cli.flags import add_flags
from algsynth.cli.plot import picture_format, write_picture
from algsynth.cli.show import print_reading, show
from algsynth.data.angles import ANGLE_UNITS
from algsynth.errors import InputError
from algsynth.formats.output import is_standard_output, write_file
from algsynth.kinds.mechanism.kind import AnalysisOptions
from algsynth.kinds.mechanism.result import Analysis
from algsynth.model.kind import flags
from algsynth.model.options import flags_of

_KEYS = ("inputs", "tracer", "angle", "elbow", "angle_unit")


def _words(text: str) -> list[str]:
    return [word.strip() for word in (text.split(",") if "," in text else text.split())]


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "task",
        nargs="?",
        metavar="FILE",
        help="a mechanism in TOML or JSON, a Pyslvs or pylinkage file, a saved result, or -",
    )
    parser.add_argument("--example", metavar="NAME", help="a bundled task; see `algsynth examples`")
    group = parser.add_argument_group("a four-bar or slider-crank, in place of a file")
    group.add_argument(
        "--lengths",
        type=_words,
        metavar="G,A,B,C",
        help="ground, crank, coupler and rocker; or crank, coupler and offset",
    )
    group.add_argument("--tracer", type=_words, metavar="U,V", help="along and across the coupler")
    group.add_argument("--angle", metavar="A", help="the crank's angle as it is drawn")
    group.add_argument("--elbow", choices=("left", "right"), help="the assembly that is drawn")
    parser.add_argument(
        "--inputs",
        type=_words,
        metavar="A,B,...",
        help="the driver's turns from the drawing (default: its whole range)",
    )
    parser.add_argument("--input-link", metavar="NAME", help="the link that drives")
    parser.add_argument("--output-link", metavar="NAME", help="the link whose motion is shown")
    parser.add_argument("--angle-unit", choices=ANGLE_UNITS, help="whatever the file says")
    parser.add_argument("--json", action="store_true", help="print one JSON document")
    parser.add_argument("--csv", metavar="FILE", help="write the motion; - for standard output")
    parser.add_argument("--plot", metavar="FILE", help=".svg, .png, .pdf, or .gif to animate")
    add_flags(parser, "solve", but=flags("solve").keys() - flags_of(AnalysisOptions).keys())
    export.add_arguments(parser)


def _linkage(options: argparse.Namespace) -> LinkageLike:
    if [options.task, options.example, options.lengths].count(None) != 2:
        raise InputError("give one linkage: a file, --lengths G,A,B,C or --example NAME")
    if options.lengths is not None:
        return {"lengths": options.lengths}
    return examples.path(options.example) if options.task is None else str(options.task)


def run(options: argparse.Namespace) -> int:
    # This chooses what is analysed, so it needs no --export, and that writes what was chosen.
    number, options.fourbar = options.fourbar, None
    if options.driver is not None and options.export is None:
        raise InputError("--driver goes with --export; --input-link NAME chooses what drives")
    export.chosen_format(options)
    picture = options.plot and picture_format(options.plot)
    names = [os.path.realpath(name) for name in (options.csv, options.plot, options.export) if name]
    if len(set(names)) < len(names):
        raise InputError("--csv, --plot and --export each need a file of their own")
    only_csv = options.csv is not None and is_standard_output(options.csv)
    if only_csv and options.json:
        raise InputError("--csv: name a file, since --json takes standard output")
    changes = {key: getattr(options, key) for key in _KEYS}
    links = {"driver": options.input_link, "output": options.output_link}
    task = mechanism_task(_linkage(options), number, **changes, **links)
    result = jobs.run(
        "solve", task, {key: getattr(options, key) for key in flags_of(AnalysisOptions)}
    )
    assert isinstance(result, Analysis)
    export.export(result, options)
    if picture:
        write_picture(result, options.plot, picture)
    if options.csv == "-":
        sys.stdout.write(result.to_csv())
    elif options.csv is not None:
        write_file(options.csv, result.to_csv())
    if not only_csv:
        return show(result, as_json=options.json)
    print_reading(task)
    if result.reason:
        print(f"algsynth: {result.status}: {result.reason}", file=sys.stderr)
    return result.exit_status
