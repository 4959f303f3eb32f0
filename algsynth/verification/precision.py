"""The precision to which claims and tasks are held."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from flint import arb, ctx, fmpq

from algsynth.data.angles import radians
from algsynth.errors import InputError
from algsynth.exact.context import BASE_BITS
from algsynth.exact.estimates import nearby, rough
from algsynth.exact.numbers import read_number
from algsynth.exact.real import Real
from algsynth.exact.rounding import dyadic
from algsynth.model.printed import Printed, numeral, read_precision, values
from algsynth.verification.claims import Numbers

FLOOR = fmpq(1, 10**9)
"""No claim is held tighter than this part of the task's size."""

CEILING = fmpq(3, 100)
"""No rounding excuses a miss of more than this part of the task's size."""

FLOAT_RESOLUTION = fmpq(1, 2**50)
"""A float's seventeenth digit is finer than the float itself."""

Precision = Callable[[Iterable[Real]], list[Printed]]


def exactly(value: Real) -> Printed:
    return Printed(value, fmpq(0), fmpq(0))


def grouped(groups: Iterable[Collection[Real]], precision: Precision) -> list[Numbers]:
    """The precision of groups of numbers that were all printed together."""
    groups = list(groups)
    numbers = iter(precision(x for group in groups for x in group))
    return [tuple(islice(numbers, len(group))) for group in groups]


def printed_together(
    parts: Mapping[str, Collection[Real]], *, rounded: bool = False
) -> dict[str, Numbers]:
    """A claim's parts. If `rounded`, its whole numbers are known to be rounded like any other."""
    found = grouped(parts.values(), read_precision)
    if rounded:
        found = [tuple(map(Printed.loosened, part)) for part in found]
    return dict(zip(parts, found, strict=True))


def floored(numbers: Sequence[Printed], size: fmpq, beside: Iterable[Real] = ()) -> Numbers:
    """The numbers, held no tighter than the floor or than a float can hold the largest."""
    reach = max((abs(nearby(x)) for x in (*values(numbers), *beside)), default=fmpq(0))
    floor = max(FLOOR * size, FLOAT_RESOLUTION * reach)
    return tuple(number.at_least(floor) for number in numbers)


def ceiling(numbers: Sequence[Printed], size: fmpq) -> fmpq:
    """The coarsest unit that is of use in these numbers. Three digits are always finer."""
    return CEILING * max(size, *(abs(nearby(x)) for x in values(numbers)))


def capped(numbers: Iterable[Printed], most: fmpq) -> Numbers:
    return tuple(number.at_most(most) for number in numbers)


def extent(numbers: Sequence[Real]) -> fmpq:
    """From the least to the greatest; zero if they differ by no more than the floor."""
    near = list(map(nearby, numbers))
    width = max(near) - min(near)
    return width if width > FLOOR * max(map(abs, near)) else fmpq(0)


def box_side(points: Iterable[Sequence[Real]]) -> fmpq:
    """The longest side of the box round some points."""
    return max(map(extent, zip(*points, strict=True)))


def working_bits(numbers: Iterable[Real]) -> int:
    """Enough that the cancellation among products of these numbers leaves a float's worth."""
    sizes = [abs(nearby(number)) for number in numbers]
    orders = [size.p.bit_length() - size.q.bit_length() for size in sizes if size]
    return 2 * BASE_BITS + 3 * (max([0, *orders]) - min([0, *orders]))


def task_precision(numbers: Iterable[Real]) -> list[Printed]:
    """A task's numbers of one sort. They are taken as rounded, so good to half a unit."""
    return [Printed(n.value, n.unit, n.rounding / 2, n.digits) for n in read_precision(numbers)]


def angle_rounding(key: str, number: Printed, unit: str) -> arb:
    """How far, in radians, an angle given by this typed number may be from the one meant."""
    if key in ("cos", "sin"):
        return arb(2 * number.rounding)
    if key in ("tan_half", "u", "v"):
        least = max(abs(nearby(number.value)) - 2 * number.rounding, fmpq(0))
        return arb(2 * number.rounding / (1 + least * least))
    return radians(Real(number.rounding), unit).ball(ctx.prec)


def nearest_turn(angle: Real, claimed: Real, turn: Real) -> Real:
    """`angle`, with the whole turns that bring it nearest to a claimed one."""
    return angle + turn * Real((nearby((claimed - angle) / turn) + fmpq(1, 2)).floor())


class NumberGap(NamedTuple):
    """How far one printed number is from an exact solution's, and how far it may be."""

    difference: Real
    limit: Real

    @property
    def is_closed(self) -> bool:
        return -self.limit < self.difference < self.limit

    @property
    def units(self) -> float:
        return rough(self.difference / self.limit)


def gap(number: Printed, exact: Real) -> NumberGap:
    return NumberGap(number.value - exact, Real(number.unit))


def gaps_between(
    said: Mapping[str, Numbers], true: Mapping[str, Sequence[Real]]
) -> Iterator[NumberGap]:
    return (gap(n, x) for key, part in said.items() for n, x in zip(part, true[key], strict=True))


def most_digits(numbers: Numbers) -> int:
    """Those of the longest number; a float's, if all are exact."""
    return max(number.digits for number in numbers) or 17


def agreement(claimed: Sequence[Real], exact: Sequence[Real], size: fmpq, most: int) -> int:
    """How many leading digits agree, up to `most`, counted from those of the largest number."""
    bits = BASE_BITS + 4 * most
    scale = max(abs(nearby(x)) for x in exact)
    if scale < FLOOR * size or not any(map(nearby, claimed)):
        scale = size  # zero has no digits of its own to count from
    error = max(dyadic((c - x).ball(bits).abs_upper()) for c, x in zip(claimed, exact, strict=True))
    if not error:
        return most
    return max(0, min(most, 1 + math.floor(_log10(scale / error / 2))))


def _log10(x: fmpq) -> float:
    return math.log10(int(x.p)) - math.log10(int(x.q))


def last_digit_note(name: str, number: Printed, exact: Real) -> Iterator[str]:
    """A remark on a number that is within one unit of the exact one, but is not its rounding."""
    typed = numeral(number.value)
    if typed is None or fmpq(10) ** typed.place != number.unit:
        return
    if abs(gap(number, exact).units) > 0.5:
        short = abs(nearby(number.value)) < abs(nearby(exact))
        fault = "cut off rather than rounded" if short else "one out in its last digit"
        shown = f"{float(nearby(exact)):.{max(0, 2 - typed.place)}f}"
        yield f"{name} {number.value.text} is {fault}: it is {shown}"


def read_tolerance(value: object) -> fmpq:
    try:
        tolerance = nearby(read_number(0 if value is None else value))
    except InputError as error:
        raise error.within("tolerance") from None
    if not 0 <= tolerance < 10**100:
        raise InputError("tolerance: it must be from 0 to 1e100")
    return tolerance
