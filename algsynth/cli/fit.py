"""`algsynth fit`."""

import argparse

from algsynth.cli import solve
from algsynth.errors import UndecidedError


def configure(parser: argparse.ArgumentParser) -> None:
    solve.configure(parser, "fit")


def run(options: argparse.Namespace) -> int:
    try:
        return solve.run(options, "fit")
    except UndecidedError as error:
        # The reason ends by suggesting a larger budget, and `fit` has none to set.
        raise UndecidedError(str(error).partition(";")[0]) from None
