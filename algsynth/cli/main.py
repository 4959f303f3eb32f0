"""Dispatches to a command, and turns every expected failure into a message and an exit status."""

import argparse
import gc
import sys
from collections.abc import Sequence
from importlib import import_module

from algsynth.cli.progress import progress_bars
from algsynth.cli.streams import drop_output, guard_files, prepare_streams, tell
from algsynth.errors import (
    BAD_INPUT,
    OUT_OF_MEMORY,
    UNDECIDED,
    InputError,
    UndecidedError,
    is_out_of_memory,
)
from algsynth.formats.inputs import one_command
from algsynth.version import __version__

COMMANDS = {
    "solve": "all exact solutions, with a certified count",
    "fit": "best approximate solutions of an over-determined task",
    "analyse": "the assemblies, limits and motion of a linkage that you have",
    "design": "drag poses or points in a browser, and see the certified answer move",
    "verify": "judge another solver's, or a paper's, answer",
    "check": "re-prove a saved result without FLINT",
    "derive": "a general derivation; without a topic, list them",
    "report": "the worked derivation of one task",
    "plot": "a figure or an animation",
    "batch": "many tasks: one a line in, one a line out",
    "examples": "list the bundled examples, or print one",
    "schema": "print the JSON Schema of a task or a result",
}
# What a shell reports for a program that SIGINT or SIGPIPE ended.
INTERRUPTED, PIPE_CLOSED = 130, 141
_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def _parser(chosen: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="algsynth",
        description="Certified synthesis and analysis of linkages.",
        epilog="Try: algsynth solve --example ankle",
    )
    parser.add_argument("--version", action="version", version=f"algsynth {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        aliases = ["analyze"] if name == "analyse" else []
        command = commands.add_parser(name, aliases=aliases, help=summary, description=summary)
        if chosen in (name, *aliases):
            module = import_module(f"algsynth.cli.{name}")
            module.configure(command)
            command.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    if argv is None:
        # Most objects of a short command last to its end, so collecting often finds nothing.
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    prepare_streams()
    with one_command():
        status, message = _outcome(list(sys.argv[1:] if argv is None else argv))
        # By now the exception has let go of whatever filled the memory.
        if message is not None:
            tell(message)
    return status


def _outcome(arguments: list[str]) -> tuple[int, str | None]:
    try:
        return _run(arguments), None
    except InputError as error:
        return BAD_INPUT, str(error)
    except UndecidedError as error:
        return UNDECIDED, f"undecided: {error}"
    except KeyboardInterrupt:
        return INTERRUPTED, None
    except BrokenPipeError:
        drop_output()
        return PIPE_CLOSED, None
    except Exception as error:
        if is_out_of_memory(error):
            return BAD_INPUT, OUT_OF_MEMORY
        if not isinstance(error, OSError):
            raise
        drop_output()
        place = f"{error.filename}: " if error.filename else ""
        return BAD_INPUT, f"{place}{error.strerror or error}"


def _run(arguments: list[str]) -> int:
    try:
        options = _parser(arguments[0] if arguments else None).parse_args(arguments)
        guard_files(options)
        with progress_bars():
            status: int = options.run(options)
        return status
    finally:
        # Here a failure to write can still be caught; at exit it cannot.
        if sys.stdout is not None:
            sys.stdout.flush()
