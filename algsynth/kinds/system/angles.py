"""The argument of a sine or cosine: whole multiples of unknown angles, and a known angle."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from enum import IntEnum

from algsynth.errors import InputError
from algsynth.exact.expression import Expression
from algsynth.exact.functions import DEGREE
from algsynth.exact.numbers import EXACT_OPS, holds_pi
from algsynth.exact.real import ONE, ZERO, Real

_ADVICE = "an angle must be a sum of whole multiples of unknown angles, and of known angles"


class Unit(IntEnum):
    """What a known term shows of its unit. A product has the greater of its factors'."""

    NUMERAL = 0
    PARAMETER = 1
    PI = 2


Terms = dict[str | Unit, Real]
"""The coefficient of each unknown, and the sum of the known terms of each sort."""


class AngleReader:
    def __init__(
        self,
        unknowns: Collection[str],
        parameters: Mapping[str, Real],
        angle_unit: str,
        value_of: Callable[[Expression], Real],
    ) -> None:
        self.unknowns, self.parameters, self.value_of = unknowns, parameters, value_of
        self.in_degrees = angle_unit == "deg"

    def read(self, tree: Expression) -> tuple[dict[str, int], Real]:
        """The multiple of each unknown, and the rest in radians."""
        terms = self._terms(tree)
        numeral, typed, radians = (terms.pop(unit, ZERO) for unit in Unit)
        if self.in_degrees and numeral:
            raise InputError(
                "write a known angle with pi, as in cos(a + 30*pi/180), or as a parameter, so that"
                ' its unit is clear; for plain numbers in radians, state angle_unit = "rad"'
            )
        if self.in_degrees and self._power_of_pi(tree) < 0:
            raise InputError(
                "a term that is divided by pi is meant in degrees, but an angle that holds pi is in"
                " radians; write the angle itself as a parameter in degrees"
            )
        multiples = {}
        for name, factor in terms.items():
            if factor.rational is None or factor.rational.q != 1:
                raise InputError(f"{_ADVICE}; for a part of {name}, make that part the unknown")
            multiples[str(name)] = int(factor.rational.p)
        return multiples, radians + (typed * DEGREE if self.in_degrees else typed + numeral)

    def _terms(self, tree: Expression) -> Terms:
        if tree.name in self.unknowns:
            return {tree.name: ONE}
        if tree.op in ("sum", "-", "neg"):
            total: Terms = {}
            for place, arg in enumerate(tree.args, 1):
                sign = -1 if tree.op != "sum" and place == len(tree.args) else 1
                for key, value in self._terms(arg).items():
                    total[key] = total.get(key, ZERO) + sign * value
            return total
        if tree.op == "*":
            return _product(*map(self._terms, tree.args))
        if tree.op == "/":
            unit, divisor = self._known(tree.args[1])
            return _product(self._terms(tree.args[0]), {unit: ONE / divisor})
        return dict([self._known(tree)])

    def _known(self, tree: Expression) -> tuple[Unit, Real]:
        if tree.names() & set(self.unknowns):
            raise InputError(_ADVICE)
        outside = tree.names(in_functions=False)
        if any(map(self._holds_pi, outside)):
            return Unit.PI, self.value_of(tree)
        is_typed = tree.names() & set(self.parameters)
        return Unit.PARAMETER if is_typed else Unit.NUMERAL, self.value_of(tree)

    def _holds_pi(self, name: str) -> bool:
        return name == "pi" or (name in self.parameters and holds_pi(self.parameters[name]))

    def _power_of_pi(self, tree: Expression) -> int:
        """The least in any term: -1 in a + p*180/pi, and 1 in p/(180/pi)."""
        if tree.op not in ("sum", "-", "neg", "*", "/"):
            return int(self._holds_pi(tree.name))
        powers = [self._power_of_pi(arg) for arg in tree.args]
        if tree.op == "/":
            return powers[0] - powers[1]
        return sum(powers) if tree.op == "*" else min(powers)


def _product(left: Terms, right: Terms) -> Terms:
    total: Terms = {}
    for first, a in left.items():
        for second, b in right.items():
            names = [key for key in (first, second) if isinstance(key, str)]
            units = [key for key in (first, second) if isinstance(key, Unit)]
            if len(names) > 1:
                raise InputError(_ADVICE)
            if names and Unit.PI in units:
                raise InputError(
                    f"write {names[0]} without pi: an unknown angle needs no conversion"
                )
            key = names[0] if names else max(units)
            total[key] = total.get(key, ZERO) + EXACT_OPS["*"](a, b)
    return total
