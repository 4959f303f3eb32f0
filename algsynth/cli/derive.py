"""`algsynth derive`."""

import argparse
from pathlib import Path

from algsynth.api import documents
from algsynth.cli.report import add_output_arguments, deliver
from algsynth.cli.show import print_json
from algsynth.errors import DONE, InputError
from algsynth.formats.output import write_files
from algsynth.reports.writers.terminal import table
from algsynth.symbolic import topics


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("topic", nargs="?", metavar="TOPIC", help="leave it out for the list")
    add_output_arguments(parser)
    parser.add_argument(
        "--all", action="store_true", help="write every topic as Markdown into the folder -o"
    )
    parser.add_argument("--json", action="store_true", help="print the list as JSON")


def run(options: argparse.Namespace) -> int:
    if options.json and (options.topic or options.all):
        raise InputError("--json is for the list of topics; a derivation takes --format")
    if options.all:
        _write_all(options)
    elif options.topic is not None:
        path, file_format = documents.destination(options.output, options.format)
        deliver(documents.derive(options.topic, path or "-", format=file_format))
    elif options.output or options.format:
        raise InputError("name a topic to write; `algsynth derive` lists them")
    else:
        _list(as_json=options.json)
    return DONE


def _list(*, as_json: bool) -> None:
    from algsynth.reports.derivations import gist

    rows = [(topics.short_name(name), gist(name)) for name in topics.names()]
    if as_json:
        print_json([{"topic": name, "summary": summary} for name, summary in rows])
    else:
        print("\n".join(table(("topic", "what it gives"), rows)))


def _write_all(options: argparse.Namespace) -> None:
    if options.topic or not options.output or options.format not in (None, "md"):
        raise InputError("--all writes Markdown: give it only a folder, as in -o derivations")
    from algsynth.reports.derivations import folder

    try:
        Path(options.output).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{options.output}: cannot make the folder: {error.strerror}") from None
    write_files({str(Path(options.output, name)): text for name, text in folder().items()})
