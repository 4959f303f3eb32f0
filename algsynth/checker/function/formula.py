"""Reads a formula so that its symmetries become identities."""

from collections import defaultdict
from collections.abc import Callable

from algsynth.checker.arithmetic.number import ONE, Number
from algsynth.checker.budget import if_decided
from algsynth.checker.reader import Reader

_MOST_REMEMBERED = 40
_Relation = tuple[Callable[[Number, Number], Number], Callable[[Number], Number]]
"""If the first is zero at (x, y), the second makes f(x) from f(y)."""

_EQUAL: _Relation = Number.__sub__, lambda value: value
_ODD: _Relation = Number.__add__, Number.__neg__
_RELATIONS: dict[str, list[_Relation]] = {
    "sqrt": [_EQUAL],
    "exp": [_EQUAL, (Number.__add__, Number.inverse)],
    "log": [_EQUAL, (lambda x, y: x * y - ONE, Number.__neg__)],
    "cos": [_EQUAL, (Number.__add__, lambda value: value)],
    "sin": [_EQUAL, _ODD],
    "atan": [_EQUAL, _ODD],
}


class FormulaReader(Reader):
    """Each exponential, logarithm and angle is a new symbol, unless an earlier one gives it."""

    def __init__(self, angle_unit: str) -> None:
        super().__init__(angle_unit)
        self._anew, self.apply = self.apply, self._related
        self._known: dict[str, list[tuple[Number, Number]]] = defaultdict(list)

    def _related(self, name: str, *operands: Number) -> Number:
        if name not in _RELATIONS:
            return self._anew(name, *operands)
        (x,), known = operands, self._known[name]
        for other, value in known:
            for gap, derived in _RELATIONS[name]:
                with if_decided():
                    if not gap(x, other):
                        return derived(value)
        value = self._anew(name, x)
        if len(known) < _MOST_REMEMBERED:
            known.append((x, value))
        return value
