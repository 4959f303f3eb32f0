"""Walks the arithmetic of a Real, for the exact zero tests."""

from abc import ABC, abstractmethod
from collections.abc import Container, Hashable, Iterator
from typing import Generic, TypeVar

from algsynth.exact.real import OPERATIONS, Real

RING_OPERATIONS = {op: OPERATIONS[op] for op in "+-*"}
Element = TypeVar("Element")
# A denominator stays factored (key -> factor, power), so that sums need no gcd.
Factors = dict[int, tuple[Element, int]]
Form = tuple[Element, Factors[Element]]


class ByIdentity(Generic[Element]):
    """A key that compares a value by identity, and keeps it alive so that its id is not reused."""

    def __init__(self, value: Element) -> None:
        self.value = value

    def __hash__(self) -> int:
        return id(self.value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ByIdentity) and other.value is self.value


def leaves(x: Real, operations: Container[str] = OPERATIONS) -> Iterator[Real]:
    """The irrational constants that the arithmetic of `x` starts from."""
    seen: set[int] = set()
    pending = [x]
    while pending:
        node = pending.pop()
        if node.rational is None and id(node) not in seen:
            seen.add(id(node))
            if node.op in operations:
                pending += node.args
            else:
                yield node


def constant_key(node: Real) -> Hashable:
    """Equal for two constants that are built alike. An angle's cosine and sine share one."""
    name = ("angle",) if node.op in ("cos", "sin") else (node.op, node.data)
    return *name, *map(structure, node.args)


def built_alike(a: Real, b: Real) -> bool:
    """Whether two numbers are equal by their expressions alone."""
    if a.rational is not None:
        return b.rational is not None and a.rational == b.rational
    return a is b or (b.rational is None and structure(a) == structure(b))


def structure(node: Real, depth: int = 6) -> Hashable:
    """A key that only equal numbers share."""
    if node.rational is not None:
        return node.rational
    if depth == 0 or node.op == "root":
        return ByIdentity(node)
    return node.op, node.data, *(structure(arg, depth - 1) for arg in node.args)


class Walk(ABC, Generic[Element]):
    """Carries out the arithmetic of a Real in some other domain. Nodes remember their values."""

    @abstractmethod
    def leaf(self, node: Real) -> Element | None:
        """The value of a node that is not to be taken apart, else None."""

    @abstractmethod
    def combine(self, op: str, a: Element, b: Element, /) -> Element: ...

    def evaluate(self, root: Real) -> Element:
        pending = [root]
        while pending:
            node = pending[-1]
            if not self._known(node):
                value = self.leaf(node)
                if value is None:
                    waiting = [arg for arg in node.args if not self._known(arg)]
                    if waiting:
                        pending += waiting
                        continue
                    value = self.combine(node.op, *(arg.cached_form[1] for arg in node.args))
                node.cached_form = (self, value)
            pending.pop()
        result: Element = root.cached_form[1]
        return result

    def _known(self, node: Real) -> bool:
        return node.cached_form[0] is self


class Expansion(Walk[Form[Element]]):
    """Maps Reals to fractions over a ring in which zero can be recognised."""

    @abstractmethod
    def add(self, a: Element, b: Element, *, subtract: bool) -> Element: ...

    @abstractmethod
    def multiply(self, a: Element, b: Element) -> Element: ...

    def combine(self, op: str, left: Form[Element], right: Form[Element]) -> Form[Element]:
        (a, under_a), (b, under_b) = left, right
        if op == "*":
            return self.multiply(a, b), _product(under_a, under_b)
        if op == "/":
            # The factor is keyed by its identity: it lives as long as any form that uses it.
            under = _product(_excess(under_a, under_b), {id(b): (b, 1)})
            return self.times(a, _excess(under_b, under_a)), under
        a, b = self.times(a, _excess(under_b, under_a)), self.times(b, _excess(under_a, under_b))
        under = _product(under_a, _excess(under_b, under_a))
        return self.add(a, b, subtract=op == "-"), under

    def times(self, a: Element, factors: Factors[Element]) -> Element:
        for factor, power in factors.values():
            a = self.multiply(a, self.power(factor, power))
        return a

    def power(self, a: Element, exponent: int) -> Element:
        result = a
        for bit in bin(exponent)[3:]:
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(result, a)
        return result


def _product(a: Factors[Element], b: Factors[Element]) -> Factors[Element]:
    if not b:
        return a
    return a | {key: (f, power + a.get(key, (f, 0))[1]) for key, (f, power) in b.items()}


def _excess(a: Factors[Element], b: Factors[Element]) -> Factors[Element]:
    """The part of `a` that does not divide `b`."""
    powers = {key: (f, power - b.get(key, (f, 0))[1]) for key, (f, power) in a.items()}
    return {key: entry for key, entry in powers.items() if entry[1] > 0}
