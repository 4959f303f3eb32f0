"""`algsynth report`."""

import argparse
import io
import sys
from pathlib import Path

from algsynth.api import documents
from algsynth.cli.job import add_job_arguments, chosen_job, run_job
from algsynth.errors import DONE, UNDECIDED


def add_output_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help=".md, .tex, .html or .ipynb; by default it is printed",
    )
    parser.add_argument(
        "--format", metavar="F", help="md, tex, html or ipynb, where no file name gives it"
    )


def deliver(written: str | Path) -> None:
    """Print a document that went to no file. It is UTF-8, whatever the terminal's encoding."""
    if isinstance(written, str):
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")
        sys.stdout.write(written)


def configure(parser: argparse.ArgumentParser) -> None:
    add_job_arguments(parser)
    add_output_arguments(parser)


def run(options: argparse.Namespace) -> int:
    path, file_format = documents.destination(options.output, options.format)
    result = run_job(options)
    deliver(documents.write_report(result, chosen_job(options), path, file_format))
    if result.status in ("undecided", "partial"):
        print(f"algsynth: {result.status}: {result.reason}", file=sys.stderr)
        return UNDECIDED
    return DONE
