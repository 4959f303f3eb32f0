"""Dispatches to a command, and turns every expected failure into a message and an exit status."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from algsynth import __version__
from algsynth.cli.progress import progress_bars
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
}
DONE, FOUND_WRONG, BAD_INPUT, UNDECIDED = 0, 1, 2, 3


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
    arguments = list(sys.argv[1:] if argv is None else argv)
    try:
        options = _parser(arguments[0] if arguments else None).parse_args(arguments)
        with progress_bars():
            status: int = options.run(options)
        sys.stdout.flush()
    except InputError as error:
        print(f"algsynth: {error}", file=sys.stderr)
        return BAD_INPUT
    except UndecidedError as error:
        print(f"algsynth: undecided: {error}", file=sys.stderr)
        return UNDECIDED
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return status
