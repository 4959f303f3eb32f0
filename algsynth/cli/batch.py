"""`algsynth batch`."""

import argparse
import io
import logging
import sys
from contextlib import ExitStack, closing
from pathlib import Path
from typing import IO, Any

from algsynth import api
from algsynth.batch.lines import Tally, answers, skip_finished, task_lines
from algsynth.batch.pools import open_pool
from algsynth.cli.main import BAD_INPUT, DONE, UNDECIDED
from algsynth.cli.show import print_json
from algsynth.cli.solve import add_solve_arguments, solve_options
from algsynth.cli.text.layout import printable
from algsynth.errors import InputError
from algsynth.progress import track
from algsynth.words import counted


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("tasks", metavar="TASKS", help="a file with one JSON task a line, or - for stdin")
    add("-o", "--output", metavar="RESULTS", help="where the results go (default: stdout)")
    add("--resume", action="store_true", help="complete an output that was interrupted")
    add("--workers", type=int, metavar="N", help="local processes (default: one for each core)")
    add("--scheduler", metavar="ADDRESS", help="run on the Dask cluster at this address")
    add("--dyads-only", action="store_true", help="leave out four-bars, which take most time")
    add("--json", action="store_true", help="with -o, print the summary as JSON")
    add_solve_arguments(parser)


def run(options: argparse.Namespace) -> int:
    keywords = solve_options(options)
    api.check_options(keywords)
    target = None if options.output in (None, "-") else Path(options.output)
    if options.resume and target is None:
        raise InputError("--resume needs the file to complete: give -o RESULTS")
    try:
        tally = _run(options, keywords, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        name = error.filename or target or "standard output"
        raise InputError(f"{name}: {error.strerror or error}") from None
    if options.json and target:
        print_json({"tasks": tally.statuses.total(), **tally.statuses})
    else:
        counts = "".join(f", {count} {status}" for status, count in sorted(tally.statuses.items()))
        summary = counted(tally.statuses.total(), "task") + counts
        print(summary, file=sys.stdout if target else sys.stderr)
    if tally.statuses["error"]:
        print(printable(f"algsynth: {options.tasks}: {tally.first_error}"), file=sys.stderr)
        return BAD_INPUT
    return UNDECIDED if tally.statuses["undecided"] else DONE


def _run(options: argparse.Namespace, keywords: dict[str, Any], target: Path | None) -> Tally:
    tally = Tally()
    with ExitStack() as stack:
        path = None if options.tasks == "-" else Path(options.tasks)
        source = stack.enter_context(path.open("rb")) if path else sys.stdin.buffer
        assert isinstance(source, io.BufferedReader)
        if path and target and target.exists() and path.samefile(target):
            raise InputError(f"{target}: the results would overwrite the tasks")
        total = None
        if path and path.is_file() and sys.stderr.isatty():
            with path.open("rb") as counted_file:
                total = sum(1 for _ in task_lines(counted_file))
        if options.scheduler:  # Dask logs a traceback for what is reported here in one line
            logging.disable(logging.ERROR)
            stack.callback(logging.disable, logging.NOTSET)
        # The pool opens first, so that a wrong address leaves an earlier output untouched.
        pool = stack.enter_context(closing(open_pool(options.workers, options.scheduler)))
        lines = task_lines(source)
        output: IO[bytes] = sys.stdout.buffer
        if target and options.resume and target.exists():
            output = stack.enter_context(target.open("r+b"))
            try:
                skip_finished(output, lines, tally)
            except InputError as error:
                raise error.within(str(target)) from None
        elif target:
            output = stack.enter_context(target.open("wb"))
        results = answers(pool, lines, keywords, dyads_only=options.dyads_only)
        left = total and total - tally.statuses.total()
        for line, status, reason in track(results, "Solving", left):
            output.write(line)
            output.flush()
            tally.add(status, reason)
    return tally
