"""Parses the text of a number, a formula or an equation into a tree. It is never run."""

import re
from collections.abc import Collection, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from algsynth.checker.shown import shown

NUMERAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,12})?"
_TOKEN = re.compile(rf"{NUMERAL}|[A-Za-z_][A-Za-z_0-9]*|\*\*|==|\S")
_TYPESET = str.maketrans(
    "\u2212\u2013\u2010\u2011\u2012\xd7\xb7\u22c5\u2044", "-----***/", "\ufeff\u200b"
) | {0xFEE0 + code: code for code in range(33, 127)}
_LARGEST_EXPONENT = 6000


class Tree(NamedTuple):
    """A "number" has a `value`, and a "name" a `name`.

    The others have `parts`: "Sum", "Negative", "Mult", "Div", "Pow", or a function's name.
    """

    op: str
    parts: tuple["Tree", ...] = ()
    name: str = ""
    value: Fraction = Fraction(0)


def tokens_of(text: str) -> list[str]:
    """With typeset signs as the keyboard has them."""
    text = re.sub("(?<![/^0-9.])([0-9.]++)\u03c0", r"\1*pi", text)
    text = re.sub("\u221a([0-9.]+)", r"sqrt(\1)", text).translate(_TYPESET)
    return _TOKEN.findall(text.replace("\u221a", "sqrt").replace("\u03c0", "pi").replace("^", "**"))


def parse(
    tokens: Sequence[str],
    names: Collection[str],
    functions: Collection[str],
    *,
    is_equation: bool = False,
) -> Tree:
    """Raises ValueError, which says why. An equation is its left side less its right."""
    parser = _Parser(tokens, names, functions)
    try:
        tree = parser.sum()
        if is_equation and parser.take("=", "=="):
            tree = Tree("Sum", (tree, _negative(parser.sum())))
    except (IndexError, RecursionError):
        raise ValueError("it is not well formed") from None
    if parser.left:
        raise _unexpected(parser.left[-1])
    return tree


def _negative(tree: Tree) -> Tree:
    return Tree("Negative", (tree,))


def _unexpected(token: str) -> ValueError:
    return ValueError(f"unexpected {shown(token)}")


class _Parser:
    """By recursive descent. Running out of tokens raises IndexError."""

    def __init__(
        self, tokens: Sequence[str], names: Collection[str], functions: Collection[str]
    ) -> None:
        self.left, self.names, self.functions = list(reversed(tokens)), names, functions

    def take(self, *options: str) -> str | None:
        return self.left.pop() if self.left and self.left[-1] in options else None

    def sum(self) -> Tree:
        terms = [self._product()]
        while sign := self.take("+", "-"):
            terms.append(self._product() if sign == "+" else _negative(self._product()))
        return Tree("Sum", tuple(terms)) if terms[1:] else terms[0]

    def _product(self) -> Tree:
        tree = self._factor()
        while sign := self.take("*", "/"):
            tree = Tree("Mult" if sign == "*" else "Div", (tree, self._factor()))
        return tree

    def _factor(self) -> Tree:
        token = self.left.pop()
        if token in ("+", "-"):
            return self._factor() if token == "+" else _negative(self._factor())
        if re.fullmatch(NUMERAL, token):
            if abs(Decimal(token).adjusted()) > _LARGEST_EXPONENT:
                raise ValueError("it is too large or too small")
            base = Tree("number", value=Fraction(Decimal(token)))
        elif token in self.names:
            base = Tree("name", name=token)
        elif token == "(" or (token in self.functions and self.take("(")):
            base = self.sum() if token == "(" else Tree(token, (self.sum(),))
            if not self.take(")"):
                raise _unexpected(self.left[-1])
        else:
            raise _unexpected(token)
        return Tree("Pow", (base, self._factor())) if self.take("**") else base
