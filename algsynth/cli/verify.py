"""`algsynth verify`."""

import argparse

from algsynth.api import jobs
from algsynth.cli.flags import add_flags, given
from algsynth.cli.show import show
from algsynth.cli.source import add_task_arguments, read_task
from algsynth.errors import FOUND_WRONG, InputError
from algsynth.verification.result import Verification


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
    add_flags(parser, "verify", but=["decimal"])
    parser.add_argument(
        "--partial", action="store_true", help="exit 0 even if some solutions are not claimed"
    )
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
    result = jobs.run("verify", read_task(options), given(options, "verify"), options.claims)
    assert isinstance(result, Verification)
    if options.output:
        from algsynth.api.documents import destination, write_report

        write_report(result, None, *destination(options.output, None))
    status = show(result, as_json=options.json)
    if result.any_wrong or (result.missed and not options.partial):
        return FOUND_WRONG
    return status
