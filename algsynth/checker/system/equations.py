"""A saved system as polynomials.

An angle is two unknowns, its cosine and sine. Each distinct divisor d that holds an unknown adds an
unknown w, after the others and in the order of reading, with w d = 1.
"""

import re
from collections.abc import Collection
from functools import partial, reduce

from algsynth.checker.arithmetic.multivariate import Poly, constant, lowered, variables
from algsynth.checker.arithmetic.number import ONE, PI, ZERO, Number, cos_sin
from algsynth.checker.reader import COMMON_KEYS, Reader, Table, holds_pi
from algsynth.checker.shown import shown
from algsynth.checker.syntax import Tree, parse, tokens_of
from algsynth.errors import InputError

Value = Poly | Number
Parts = dict[str | int, Number]
"""Of an angle: the coefficient of each unknown, and the sum of the known terms of each rank."""

_KEYS = (*COMMON_KEYS, "unknowns", "parameters", "equations")
_TRIGONOMETRIC = ("sin", "cos", "tan")
_FUNCTIONS = (*_TRIGONOMETRIC, "sqrt", "exp", "log")
_NUMERAL, _PARAMETER, _RADIANS = range(3)
_MOST_UNKNOWNS, _MOST_DEGREE, _MOST_CHARACTERS = 16, 100, 500_000


class SavedSystem:
    def __init__(self, saved: object) -> None:
        table = Table(saved, _KEYS)
        self.reader = Reader.of(table)
        self.unknowns = table.each("unknowns", _name)
        typed = Table(table.table.get("parameters", {}))
        self._known = {_name(name): typed.read(name, self.reader.number) for name in typed.table}
        self._ranks = {n: _RADIANS if holds_pi(typed.table[n]) else _PARAMETER for n in self._known}
        names = [*self.unknowns, *self._known, "pi"]
        if len(set(names)) < len(names) or not 0 < len(self.unknowns) <= _MOST_UNKNOWNS:
            raise InputError(f"it needs 1 to {_MOST_UNKNOWNS} unknowns, and no name twice")
        self._known["pi"], self._ranks["pi"] = PI, _RADIANS
        trees = table.each("equations", lambda text: _equation(text, set(names)))
        in_angles = set().union(*(_names_in(tree, in_angles=True) for tree in trees))
        self.angles = [name for name in self.unknowns if name in in_angles]
        self.places, self.size = dict[str, int](), 0
        for name in self.unknowns:
            self.places[name] = self.size
            self.size += 1 + (name in self.angles)
        self._variables = variables(self.size)
        self._reciprocals: dict[Tree, Poly] = {}
        self._added = [sum((x * x for x in self._circle(a)), constant(-1)) for a in self.angles]
        try:
            self.own = [constant(self._value(tree)) for tree in trees]
        except (ValueError, ZeroDivisionError) as error:
            raise InputError(f"equations: {error}") from None
        self.equations = self.own + self._added

    def _circle(self, name: str) -> list[Poly]:
        return self._variables[self.places[name] : self.places[name] + 2]

    def _value(self, tree: Tree) -> Value:
        op, parts = tree.op, tree.parts
        if op == "number":
            return self.reader.rational(tree.value)
        if op == "name":
            if tree.name in self.angles:
                raise ValueError(f"the angle {tree.name} stands outside a sine or cosine")
            place = self.places.get(tree.name)
            return self._known[tree.name] if place is None else self._variables[place]
        if op in _TRIGONOMETRIC:
            cos, sin = self._turn(parts[0])
            if op == "tan":
                return self._times(sin, self._reciprocal(Tree("cos", parts), cos))
            return cos if op == "cos" else sin
        values = list(map(self._value, parts))
        if op == "Sum":
            return _sum(values)
        if all(isinstance(value, Number) for value in values):
            return self.reader.apply(op, *values)
        if op == "Negative":
            return -values[0]
        if op in ("Mult", "Div"):
            factor = values[1] if op == "Mult" else self._reciprocal(parts[1], values[1])
            return self._times(values[0], factor)
        if op != "Pow":
            raise ValueError(f"{op} of an unknown is no polynomial")
        power = _whole(values[1])
        base = self._reciprocal(parts[0], values[0]) if power < 0 else values[0]
        return reduce(self._times, [ONE, *[base] * abs(power)])

    def _reciprocal(self, tree: Tree, value: Value) -> Value:
        if isinstance(value, Number):
            return value.inverse()
        if tree not in self._reciprocals:
            self.size += 1
            self._reciprocals[tree] = w = variables(self.size)[-1]
            self._added.append(w * value - 1)
        return self._reciprocals[tree]

    def _times(self, left: Value, right: Value) -> Value:
        """With no square of a sine left in it."""
        if isinstance(left, Number) and isinstance(right, Number):
            return self.reader.apply("Mult", left, right)
        product = constant(left) * right
        for name in self.angles:
            (cos, _), sine = self._circle(name), self.places[name] + 1
            squares = {m: c for m, c in product.terms.items() if m[sine : sine + 1] == (2,)}
            rest = Poly({m: c for m, c in product.terms.items() if m not in squares})
            quotient = Poly({lowered(lowered(m, sine), sine): c for m, c in squares.items()})
            product = rest + quotient * (1 - cos * cos)
        return product

    def _turn(self, tree: Tree) -> tuple[Value, Value]:
        parts, apply = self._parts(tree), self.reader.apply
        numeral, typed, radians = (parts.pop(rank, ZERO) for rank in range(3))
        if numeral and self.reader.unit is not ONE:
            raise ValueError("an angle has a term of no clear unit")
        turn: tuple[Value, Value]
        turn = cos_sin(apply("Add", radians, apply("Mult", numeral + typed, self.reader.unit)))
        for name, multiple in parts.items():
            c, s = self._circle(str(name))
            s = -s if _whole(multiple) < 0 else s
            for _ in range(abs(_whole(multiple))):
                (cc, cs), (sc, ss) = ((self._times(x, c), self._times(x, s)) for x in turn)
                turn = _sum([cc, -ss]), _sum([sc, cs])
        return turn

    def _parts(self, tree: Tree) -> Parts:
        op, operands = tree.op, tree.parts
        if tree.name in self.unknowns:
            return {tree.name: ONE}
        if op == "Negative":
            return {key: -x for key, x in self._parts(operands[0]).items()}
        if op == "Sum":
            return _gathered([pair for part in operands for pair in self._parts(part).items()])
        if op in ("Mult", "Div"):
            second = self._parts(operands[1]) if op == "Mult" else self._term(operands[1])
            join = partial(self.reader.apply, op)
            pairs = ((a, b) for a in self._parts(operands[0]).items() for b in second.items())
            return _gathered([(_joined(k, n), join(a, b)) for (k, a), (n, b) in pairs])
        return self._term(tree)

    def _term(self, tree: Tree) -> Parts:
        if _names_in(tree) & set(self.unknowns) or not isinstance(x := self._value(tree), Number):
            raise ValueError("an angle is not linear in the unknowns")
        return {self._rank(tree): x}

    def _rank(self, tree: Tree) -> int:
        if tree.op in _FUNCTIONS:
            return _PARAMETER if _names_in(tree) - {"pi"} else _NUMERAL
        if tree.op == "name":
            return self._ranks[tree.name]
        return max(map(self._rank, tree.parts), default=_NUMERAL)


def _equation(text: object, names: Collection[str]) -> Tree:
    if not isinstance(text, str) or len(text) > _MOST_CHARACTERS:
        raise InputError(f"expected the text of an equation, not {shown(text)}")
    try:
        return parse(tokens_of(text), names, _FUNCTIONS, is_equation=True)
    except ValueError as error:
        raise InputError(f"cannot read {shown(text)}: {error}") from None


def _names_in(tree: Tree, *, in_angles: bool = False) -> set[str]:
    if tree.op == "name":
        return set() if in_angles else {tree.name}
    within = in_angles and tree.op not in _TRIGONOMETRIC
    return set().union(*(_names_in(part, in_angles=within) for part in tree.parts))


def _name(value: object) -> str:
    is_name = isinstance(value, str) and re.fullmatch("[A-Za-z][A-Za-z0-9_]{0,39}", value)
    if not is_name or value in _FUNCTIONS:
        raise InputError(f"{shown(value)} is no name")
    return str(value)


def _whole(value: Value) -> int:
    exact = value.rational if isinstance(value, Number) else None
    if exact is None or exact.denominator > 1 or abs(exact) > _MOST_DEGREE:
        raise ValueError(f"a power or a multiple must be a whole number up to {_MOST_DEGREE}")
    return int(exact)


def _sum(values: list[Value]) -> Value:
    if len(values) == 1:
        return values[0]
    left, right = _sum(values[::2]), _sum(values[1::2])
    if isinstance(left, Number) and isinstance(right, Number):
        return left + right
    return constant(left) + right


def _gathered(pairs: list[tuple[str | int, Number]]) -> Parts:
    total: Parts = {}
    for key, x in pairs:
        total[key] = total.get(key, ZERO) + x
    return total


def _joined(first: str | int, second: str | int) -> str | int:
    """What a product of two parts of an angle is."""
    if isinstance(first, int) and isinstance(second, int):
        return max(first, second)
    name, rank = (first, second) if isinstance(first, str) else (second, first)
    if rank not in (_NUMERAL, _PARAMETER):
        raise ValueError("an angle is not linear in the unknowns")
    return name
