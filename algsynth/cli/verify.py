"""`algsynth verify`."""

import argparse

from algsynth.cli.main import DONE, FOUND_WRONG, UNDECIDED
from algsynth.cli.show import print_json
from algsynth.cli.source import add_task_arguments, read_task
from algsynth.cli.text.layout import printable
from algsynth.cli.text.verification import render
from algsynth.errors import InputError
from algsynth.verification.api import verify


def configure(parser: argparse.ArgumentParser) -> None:
    add_task_arguments(parser)
    parser.add_argument(
        "claims",
        metavar="CLAIMS",
        help="JSON, TOML, a table, a pylinkage mechanism or a Pyslvs expression; - for stdin",
    )
    # With nargs="?", argparse would fill both from the first file and refuse `TASK --json CLAIMS`.
    for action in parser._actions:
        if action.dest in ("task", "claims"):
            action.nargs, action.required = None, False
    parser.add_argument("--json", action="store_true", help="print one JSON document")
    parser.add_argument(
        "--tolerance", metavar="T", help="a claim that misses by no more is approximate, not wrong"
    )
    parser.add_argument(
        "--partial", action="store_true", help="exit 0 even if some solutions are not claimed"
    )
    parser.add_argument("--budget", type=int, metavar="N", help="work allowed for each decision")
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="also write a report: .md, .tex, .html or .ipynb"
    )


def run(options: argparse.Namespace) -> int:
    if options.claims is None and options.example is not None:
        options.task, options.claims = None, options.task
    if options.claims is None:
        raise InputError("give a task (a file, or --example NAME) and then a file of claims")
    if options.task == options.claims == "-":
        raise InputError("only one of the task and the claims can come from standard input")
    if options.output == "-":
        raise InputError("-o: name a file, since the verdicts go to standard output")
    result = verify(
        read_task(options),
        options.claims,
        tolerance=options.tolerance,
        budget=options.budget,
        decimal=options.decimal,
    )
    if options.output:
        from algsynth.reports.api import destination, write_report

        write_report(result, None, *destination(options.output, None))
    if options.json:
        print_json(result.to_dict())
    else:
        print("\n".join(map(printable, render(result))))
    if result.any_wrong or (result.missed and not options.partial):
        return FOUND_WRONG
    return UNDECIDED if result.status == "undecided" else DONE
