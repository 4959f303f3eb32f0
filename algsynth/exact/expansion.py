"""Expands the arithmetic of a Real into a numerator over a product of known factors."""

from abc import ABC, abstractmethod
from typing import Generic, TypeVar

from algsynth.exact.real import Real

Element = TypeVar("Element")
# A denominator stays factored (key -> factor, power), so that sums need no gcd.
Factors = dict[int, tuple[Element, int]]
Form = tuple[Element, Factors[Element]]


class Identity:
    """Compares a node by identity, and keeps it alive so that its id is not reused."""

    def __init__(self, node: Real) -> None:
        self.node = node

    def __hash__(self) -> int:
        return id(self.node)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Identity) and other.node is self.node


class Expansion(ABC, Generic[Element]):
    """Maps Reals into a ring in which zero can be recognised."""

    @abstractmethod
    def leaf(self, node: Real) -> Form[Element] | None:
        """The form of a node that is not to be taken apart, else None."""

    @abstractmethod
    def add(self, a: Element, b: Element, *, subtract: bool) -> Element: ...

    @abstractmethod
    def multiply(self, a: Element, b: Element) -> Element: ...

    def expand(self, root: Real) -> Form[Element]:
        pending = [root]
        while pending:
            node = pending[-1]
            if not self._known(node):
                form = self.leaf(node)
                if form is None:
                    waiting = [arg for arg in node.args if not self._known(arg)]
                    if waiting:
                        pending += waiting
                        continue
                    form = self._combine(node)
                node.cached_form = (self, form)
            pending.pop()
        result: Form[Element] = root.cached_form[1]
        return result

    def _known(self, node: Real) -> bool:
        return node.cached_form is not None and node.cached_form[0] is self

    def _combine(self, node: Real) -> Form[Element]:
        (a, under_a), (b, under_b) = (arg.cached_form[1] for arg in node.args)
        if node.op == "*":
            return self.multiply(a, b), _product(under_a, under_b)
        if node.op == "/":
            # The factor is keyed by its identity: it lives as long as any form that uses it.
            under = _product(_excess(under_a, under_b), {id(b): (b, 1)})
            return self.times(a, _excess(under_b, under_a)), under
        a, b = self.times(a, _excess(under_b, under_a)), self.times(b, _excess(under_a, under_b))
        under = _product(under_a, _excess(under_b, under_a))
        return self.add(a, b, subtract=node.op == "-"), under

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
