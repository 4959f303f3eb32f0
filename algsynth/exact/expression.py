"""The safe parser for numbers and formulas. Text becomes a tree, and is never run as code."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass

from flint import fmpq

from algsynth.aliases import Scalar
from algsynth.errors import InputError
from algsynth.exact.limits import (
    MAX_DIGITS,
    MAX_EXPONENT,
    MAX_LENGTH,
    MAX_NESTING,
    MAX_TOKENS,
    quoted,
)
from algsynth.exact.real import OPERATIONS
from algsynth.exact.spelling import in_ascii

DECIMAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_TOKEN = re.compile(rf"\s*({DECIMAL}|[A-Za-z_][A-Za-z_0-9]*|\*\*|[-+*/^()])")
_LONGER = 100

TRIGONOMETRIC = ("sin", "cos", "tan")
FUNCTIONS = ("sqrt", "exp", "log", *TRIGONOMETRIC)
"""Those that a number may hold."""
OPERATORS: dict[str, Callable[..., Scalar]] = {**OPERATIONS, "neg": operator.neg, "**": pow}


@dataclass(frozen=True)
class Expression:
    """`op` is "number", "name", "sum", one of `OPERATORS`, or a function's name."""

    op: str
    args: tuple[Expression, ...] = ()
    name: str = ""
    number: fmpq | None = None

    def parts(self, *, in_functions: bool = True) -> Iterator[Expression]:
        """Itself and all that is below it, as they are read."""
        pending = [self]
        while pending:
            yield (part := pending.pop())
            if in_functions or part.op in OPERATORS or part.op == "sum":
                pending += reversed(part.args)

    def names(self, *, in_functions: bool = True) -> set[str]:
        return {part.name for part in self.parts(in_functions=in_functions) if part.name}

    def evaluate(
        self, names: Mapping[str, Scalar], ops: Mapping[str, Callable[..., Scalar]]
    ) -> Scalar:
        """The value in any arithmetic: `ops` holds each op, and "number" takes an fmpq."""
        if self.op == "name":
            return names[self.name]
        if self.op == "number":
            return ops["number"](self.number)
        return ops[self.op](*(arg.evaluate(names, ops) for arg in self.args))


def decimal_value(text: str) -> fmpq:
    """The exact value of a decimal numeral."""
    mantissa, _, exponent = text.lower().partition("e")
    whole, _, fraction = mantissa.partition(".")
    if len(mantissa) > MAX_DIGITS and len(whole.lstrip("+-") + fraction) > MAX_DIGITS:
        raise InputError(f"a number has more than {MAX_DIGITS} digits")
    shift = -len(fraction)
    if exponent:
        if len(exponent) > 12 or abs(int(exponent)) > MAX_EXPONENT:
            raise InputError(f"an exponent is beyond the limit of {MAX_EXPONENT}")
        shift += int(exponent)
    digits = int(whole + fraction)
    return fmpq(digits, 10**-shift) if shift < 0 else fmpq(digits * 10**shift)


def parse(
    text: str, names: Collection[str], functions: Collection[str], *, long: bool = False
) -> Expression:
    """A `long` one has wider limits. Its sums are the op "sum" of any number of terms."""
    if len(text) > (limit := MAX_LENGTH * (_LONGER if long else 1)):
        raise InputError(f"an expression is longer than {limit} characters")
    return _Parser(text, names, functions, long).parse()


class _Parser:
    def __init__(
        self, text: str, names: Collection[str], functions: Collection[str], long: bool
    ) -> None:
        self.long = long
        self.text, self.names, self.functions = text, names, functions
        self.tokens: list[str] = []
        self.depth = 0
        plain, position = in_ascii(text).rstrip(), 0
        while position < len(plain):
            match = _TOKEN.match(plain, position)
            if match is None:
                raise self.error(f"unexpected {quoted(plain[position:].lstrip()[0])}")
            self.tokens.append(match[1])
            position = match.end()
        if len(self.tokens) > (limit := MAX_TOKENS * (_LONGER if long else 1)):
            raise InputError(f"an expression has more than {limit} terms and operators")
        self.tokens.reverse()

    def error(self, cause: str) -> InputError:
        return InputError(f"cannot read {quoted(self.text)}: {cause}")

    def take(self, *options: str) -> str | None:
        return self.tokens.pop() if self.tokens and self.tokens[-1] in options else None

    def parse(self) -> Expression:
        tree = self.sum()
        if self.tokens:
            raise self.error(f"expected an operator such as * before {quoted(self.tokens[-1])}")
        return tree

    def sum(self) -> Expression:
        tree = self.product()
        if self.long:
            terms = [tree]
            while op := self.take("+", "-"):
                terms.append(self.product() if op == "+" else Expression("neg", (self.product(),)))
            return Expression("sum", tuple(terms)) if terms[1:] else tree
        while op := self.take("+", "-"):
            tree = Expression(op, (tree, self.product()))
        return tree

    def product(self) -> Expression:
        tree = self.signed()
        while op := self.take("*", "/"):
            tree = Expression(op, (tree, self.signed()))
        return tree

    def signed(self) -> Expression:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise InputError(f"an expression is nested more than {MAX_NESTING} deep")
        if sign := self.take("+", "-"):
            tree = self.signed() if sign == "+" else Expression("neg", (self.signed(),))
        else:
            tree = self.atom()
            if self.take("**", "^"):
                tree = Expression("**", (tree, self.signed()))
        self.depth -= 1
        return tree

    def atom(self) -> Expression:
        if not self.tokens:
            raise self.error("a number is missing")
        token = self.tokens.pop()
        if token[0] in ".0123456789":
            return Expression("number", number=decimal_value(token))
        if token in self.names:
            return Expression("name", name=token)
        if token in self.functions:
            if not self.take("("):
                raise self.error(f"{token} needs its argument in brackets")
            return Expression(token, (self.bracketed(),))
        if token == "(":
            return self.bracketed()
        if token.lower() in ("nan", "inf", "infinity"):
            raise self.error("it is not a finite number")
        if token[0].isalpha() or token[0] == "_":
            known = ", ".join([*self.names, *self.functions])
            raise self.error(f"unknown name {quoted(token)} (known: {known})")
        raise self.error(f"unexpected {quoted(token)}")

    def bracketed(self) -> Expression:
        tree = self.sum()
        if not self.take(")"):
            raise self.error("a bracket is not closed")
        return tree
