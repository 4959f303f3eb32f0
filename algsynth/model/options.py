"""Options of jobs. One declaration gives the keyword, its type and its command-line flag."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Annotated, NamedTuple, SupportsFloat, TypedDict

from algsynth.errors import InputError
from algsynth.exact.context import DEFAULT_BUDGET
from algsynth.exact.rounding import MAX_DIGITS

MAX_BUDGET = 1_000_000
DEFAULT_PROPOSALS = 3

Number = SupportsFloat | str
"""A number of any library, or the text of one, such as "1/3"."""


class Flag(NamedTuple):
    """Without a `metavar` it is a switch; with a tuple of them it takes that many values."""

    help: str
    metavar: str | tuple[str, ...] | None = None
    parse: Callable[[str], object] = str
    group: str | None = None


@cache
def flags_of(options: type) -> dict[str, Flag]:
    return {key: hint.__metadata__[0] for key, hint in options.__annotations__.items()}


def check_options(options: Mapping[str, object]) -> None:
    """The options that mean the same for every kind of task."""
    for key, limit in (("digits", MAX_DIGITS), ("budget", MAX_BUDGET)):
        value = options.get(key)
        if value is not None and not (isinstance(value, int) and 1 <= value <= limit):
            raise InputError(f"{key} must be a whole number from 1 to {limit:,}")


def _pose_indices(text: str) -> list[int]:
    """People count poses from 1, and the Python API from 0."""
    words = text.replace(",", " ").split()
    if not words or not all(w.isdecimal() and len(w) < 10 and int(w) > 0 for w in words):
        raise InputError("expected pose numbers from 1, such as 1,4,6")
    return [int(word) - 1 for word in words]


Budget = Annotated[
    int, Flag(f"the work allowed for each hard decision (default {DEFAULT_BUDGET})", "N", int)
]
ExactPoses = Annotated[
    Sequence[int] | None,
    Flag("meet these poses exactly; the first pose is 1", "I,J", _pose_indices),
]
_BOX, _LIMITS = ("X0", "Y0", "X1", "Y1"), "proposed four-bars"


class ExactOptions(TypedDict, total=False):
    digits: Annotated[int | None, Flag(f"give N correct digits, up to {MAX_DIGITS:,}", "N", int)]
    budget: Budget


class LimitOptions(TypedDict, total=False):
    proposals: Annotated[
        int,
        Flag(
            f"how many to propose from a family (default {DEFAULT_PROPOSALS}; 0 for none)",
            "N",
            int,
            _LIMITS,
        ),
    ]
    fixed_region: Annotated[
        Sequence[Number] | None,
        Flag("a box in the ground for the fixed pivots", _BOX, group=_LIMITS),
    ]
    moving_region: Annotated[
        Sequence[Number] | None,
        Flag("a box in the body for the moving pivots", _BOX, group=_LIMITS),
    ]
    max_link_ratio: Annotated[
        Number | None, Flag("the most that longest over shortest link may be", "R", group=_LIMITS)
    ]
    min_transmission_angle: Annotated[
        Number | None,
        Flag(
            "keep the transmission angle this far from a dead centre, in the task's angle unit",
            "ANGLE",
            group=_LIMITS,
        ),
    ]
    full_turn: Annotated[bool, Flag("the driver must turn fully", group=_LIMITS)]
    linkage_type: Annotated[
        str | None,
        Flag(
            "4R, crank-rocker, double-crank, slider-crank, inverted-slider-crank or double-slider",
            "TYPE",
            group=_LIMITS,
        ),
    ]
    link_lengths: Annotated[
        Sequence[Number | None] | Mapping[str, Sequence[Number | None]] | str | None,
        Flag(
            "LEAST:MOST for every link, or by link, as in input=1:3,coupler=:9,output=2:,ground=:6",
            "RANGES",
            group=_LIMITS,
        ),
    ]


class ZoneOptions(TypedDict, total=False):
    within: Annotated[
        Sequence[Number] | Number | None,
        Flag(
            "let each pose's x, y and angle, or each point's x and y, move this far, if that gives"
            " a better four-bar",
            "LENGTH,ANGLE",
            group=_LIMITS,
        ),
    ]


class ProposalOptions(LimitOptions, ZoneOptions, total=False):
    pass


class VerifyOptions(TypedDict, total=False):
    tolerance: Annotated[
        Number | None, Flag("a claim that misses by no more is approximate, not wrong", "T")
    ]
    budget: Budget
    decimal: Annotated[str | None, Flag("a table's decimal mark", "MARK")]
