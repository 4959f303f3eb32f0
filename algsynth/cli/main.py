"""Dispatches to a command, and turns every expected failure into a message and an exit status."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from algsynth import __version__
from algsynth.cli.progress import progress_bars
from algsynth.cli.text.layout import printable
from algsynth.errors import InputError, UndecidedError

COMMANDS = {
    "solve": "all exact solutions, with a certified count",
    "fit": "best approximate solutions of an over-determined task",
    "verify": "judge another solver's, or a paper's, answer",
    "check": "re-prove a saved result without FLINT",
    "derive": "a general derivation; without a topic, list them",
    "report": "the worked derivation of one task",
    "plot": "a figure or an animation",
    "batch": "many tasks: one a line in, one a line out",
    "examples": "list the bundled examples, or print one",
    "schema": "print the JSON Schema of a task or a result",
}
DONE, FOUND_WRONG, BAD_INPUT, UNDECIDED = 0, 1, 2, 3
# What a shell reports for a program that SIGINT or SIGPIPE ended.
INTERRUPTED, PIPE_CLOSED = 130, 141


def _parser(chosen: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="algsynth",
        description="Certified synthesis of planar linkages.",
        epilog="Try: algsynth solve --example ankle",
    )
    parser.add_argument("--version", action="version", version=f"algsynth {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        if name == chosen:
            module = import_module(f"algsynth.cli.{name}")
            module.configure(command)
            command.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        return _run(list(sys.argv[1:] if argv is None else argv))
    except InputError as error:
        return _fail(str(error), BAD_INPUT)
    except UndecidedError as error:
        return _fail(f"undecided: {error}", UNDECIDED)
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        _drop_output()
        return PIPE_CLOSED
    except OSError as error:
        _drop_output()
        place = f"{error.filename}: " if error.filename else ""
        return _fail(f"{place}{error.strerror or error}", BAD_INPUT)


def _run(arguments: list[str]) -> int:
    try:
        options = _parser(arguments[0] if arguments else None).parse_args(arguments)
        with progress_bars():
            status: int = options.run(options)
        return status
    finally:
        # Here a failure to write can still be caught; at exit it cannot.
        if sys.stdout is not None:
            sys.stdout.flush()


def _fail(message: str, status: int) -> int:
    with suppress(OSError):
        print("algsynth:", "\n".join(map(printable, message.split("\n"))), file=sys.stderr)
    return status


def _drop_output() -> None:
    """Leave Python nothing to complain of when it flushes standard output at exit."""
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
