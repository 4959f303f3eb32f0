"""The flags that limit which four-bars `solve` proposes."""

import argparse
from typing import Any

from algsynth.cli.flags import given
from algsynth.synthesis.motion.limits import DEFAULT_PROPOSALS, Limits

_BOX = ("X0", "Y0", "X1", "Y1")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("proposed four-bars").add_argument
    add(
        "--proposals",
        type=int,
        metavar="N",
        help=f"how many to propose from a family (default {DEFAULT_PROPOSALS}; 0 for none)",
    )
    add("--fixed-region", nargs=4, metavar=_BOX, help="a box in the ground for the fixed pivots")
    add("--moving-region", nargs=4, metavar=_BOX, help="a box in the body for the moving pivots")
    add("--max-link-ratio", metavar="R", help="the most that longest over shortest link may be")
    add(
        "--min-transmission-angle",
        metavar="ANGLE",
        help="keep the transmission angle this far from a dead centre, in the task's angle unit",
    )
    add("--full-turn", action="store_true", default=None, help="the driver must turn fully")


def options(namespace: argparse.Namespace) -> dict[str, Any]:
    """The keyword options of `solve` that were given as flags."""
    return given(namespace, Limits._fields)
