"""`algsynth batch`."""

import argparse
import io
import logging
import sys
from contextlib import ExitStack, closing
from itertools import islice
from pathlib import Path

from algsynth.batch.lines import Batch, Tally, task_lines
from algsynth.batch.pools import open_pool
from algsynth.batch.resume import resume
from algsynth.cli.flags import add_flags, given
from algsynth.cli.show import print_json
from algsynth.cli.streams import tell
from algsynth.data.angles import ANGLE_UNITS
from algsynth.errors import BAD_INPUT, DONE, UNDECIDED, InputError, is_out_of_memory
from algsynth.formats.inputs import input_file, regular_file
from algsynth.formats.output import is_standard_output, is_stream, open_output
from algsynth.model.options import check_options
from algsynth.progress import track
from algsynth.words import counted

_LINES_SAMPLED = 20


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("tasks", metavar="TASKS", help="JSON lines, - for stdin, or an array: .npy, .npz, .csv")
    add("-o", "--output", metavar="RESULTS", help="where the results go (default: stdout)")
    add("--resume", action="store_true", help="complete an output that was interrupted")
    add("--workers", type=int, metavar="N", help="local processes (default: one for each core)")
    add("--scheduler", metavar="ADDRESS", help="run on the Dask cluster at this address")
    add("--dyads-only", action="store_true", help="leave out four-bars, which take most time")
    add("--angle-unit", choices=ANGLE_UNITS, help="of an array's angles (default: deg)")
    add("--json", action="store_true", help="with -o, print the summary as JSON")
    add_flags(parser, "solve")


def run(options: argparse.Namespace) -> int:
    keywords = given(options, "solve")
    check_options(keywords)
    target = "-" if options.output is None else options.output
    if options.resume and is_stream(target):
        raise InputError("--resume needs the file to complete: give -o RESULTS")
    if _is_array(options.tasks):
        if options.resume:
            raise InputError("--resume needs JSON lines: an array's results are written whole")
    elif options.angle_unit or target.lower().endswith((".npy", ".npz")):
        raise InputError("--angle-unit and array results need tasks in a .npy, .npz or .csv file")
    try:
        tally = _run(options, Batch(keywords, options.dyads_only), target)
    except BrokenPipeError:
        raise
    except OSError as error:
        if is_out_of_memory(error):
            raise
        name = error.filename or ("standard output" if target == "-" else target)
        raise InputError(f"{name}: {error.strerror or error}") from None
    stdout_is_free = sys.stdout is not None and not is_standard_output(target)
    if options.json and stdout_is_free:
        print_json({"tasks": tally.statuses.total(), **tally.statuses})
    else:
        counts = "".join(f", {count} {status}" for status, count in sorted(tally.statuses.items()))
        summary = counted(tally.statuses.total(), "task") + counts
        print(summary, file=sys.stdout if stdout_is_free else sys.stderr)
    if tally.statuses["error"]:
        tell(f"{options.tasks}: {tally.first_error}")
        return BAD_INPUT
    return UNDECIDED if tally.statuses["undecided"] or tally.statuses["partial"] else DONE


def _run(options: argparse.Namespace, batch: Batch, target: str) -> Tally:
    tally = Tally()
    with ExitStack() as stack:
        path = None if options.tasks == "-" else Path(options.tasks)
        if path is None and sys.stdin is None:
            raise InputError("standard input is closed")
        source = stack.enter_context(path.open("rb")) if path else sys.stdin.buffer
        assert isinstance(source, io.BufferedReader)
        # A pipe does not say which file feeds it.
        if not input_file(options.tasks) and _holds_tasks(target):
            raise InputError(f"{target}: it holds tasks, which the results would overwrite")
        total = None
        if path and path.is_file() and not _is_array(path.name) and sys.stderr.isatty():
            with path.open("rb") as counted_file:
                total = sum(1 for _ in task_lines(counted_file))
        if options.scheduler:  # Dask logs a traceback for what is reported here in one line
            logging.disable(logging.CRITICAL)
            stack.callback(logging.disable, logging.NOTSET)
        # The pool opens first, so that a cluster which cannot work leaves an output untouched.
        pool = stack.enter_context(closing(open_pool(options.workers, options.scheduler, tell)))
        if path and _is_array(path.name):
            from algsynth.batch.arrays import solve_file

            return solve_file(path, target, pool, options.angle_unit, batch.options)
        lines = task_lines(source)
        if options.resume and Path(target).exists():
            tally = resume(Path(target), lines, batch, pool)
        if target == "-":
            output = sys.stdout.buffer
        else:
            output = stack.enter_context(open_output(target, "ab" if options.resume else "wb"))
        left = total and total - tally.statuses.total()
        for answer in track(batch.answers(pool, lines), "Solving", left):
            output.write(answer.text)
            output.flush()
            tally.add(answer.status, answer.reason)
    return tally


def _is_array(name: str) -> bool:
    return Path(name).suffix.lower() in (".npy", ".npz", ".csv")


def _holds_tasks(name: str) -> bool:
    if is_stream(name) or not regular_file(name):
        return False
    with Path(name).open("rb") as file:
        return any(line.is_task() for line in islice(task_lines(file), _LINES_SAMPLED))
