"""Parses the text of an equation into nested tuples. It is never run."""

import re
from collections.abc import Collection
from typing import Any

from algsynth.checker.reader import NUMERAL, decimal_value, plain_text
from algsynth.checker.shown import shown
from algsynth.errors import InputError

Tree = tuple[Any, ...]
"""An operation's name and its operands; or "number" and a fraction; or "name" and a name."""

TRIGONOMETRIC = ("sin", "cos", "tan")
FUNCTIONS = (*TRIGONOMETRIC, "sqrt", "exp", "log")
_TOKEN = re.compile(rf"{NUMERAL}|[A-Za-z_][A-Za-z_0-9]*|\*\*|==|\S")
_MOST_CHARACTERS = 500_000


def parse_equation(text: Any, names: Collection[str]) -> Tree:
    """Its left side less its right."""
    if not isinstance(text, str) or len(text) > _MOST_CHARACTERS:
        raise InputError(f"expected the text of an equation, not {shown(text)}")
    parser = _Parser(_TOKEN.findall(plain_text(text))[::-1], names)
    try:
        tree = parser.sum()
        if parser.take("=", "=="):
            tree = ("Sum", tree, ("USub", parser.sum()))
        if not parser.tokens:
            return tree
    except (ValueError, IndexError, RecursionError):
        pass
    raise InputError(f"cannot read {shown(text)}: it is not well formed")


def names_in(tree: Tree, *, in_angles: bool = False) -> set[str]:
    if tree[0] in ("name", "number"):
        return {tree[1]} if tree[0] == "name" and not in_angles else set()
    within = in_angles and tree[0] not in TRIGONOMETRIC
    return set().union(*(names_in(part, in_angles=within) for part in tree[1:]))


class _Parser:
    def __init__(self, tokens: list[str], names: Collection[str]) -> None:
        self.tokens, self.names = tokens, names

    def take(self, *options: str) -> str | None:
        return self.tokens.pop() if self.tokens and self.tokens[-1] in options else None

    def sum(self) -> Tree:
        terms = [self._product()]
        while sign := self.take("+", "-"):
            terms.append(self._product() if sign == "+" else ("USub", self._product()))
        return ("Sum", *terms) if terms[1:] else terms[0]

    def _product(self) -> Tree:
        tree = self._factor()
        while sign := self.take("*", "/"):
            tree = ("Mult" if sign == "*" else "Div", tree, self._factor())
        return tree

    def _factor(self) -> Tree:
        token = self.tokens.pop()
        if token in ("+", "-"):
            return self._factor() if token == "+" else ("USub", self._factor())
        base: Tree
        if re.fullmatch(NUMERAL, token):
            base = ("number", decimal_value(token))
        elif token in self.names:
            base = ("name", token)
        elif token == "(" or (token in FUNCTIONS and self.take("(")):
            base = self.sum() if token == "(" else (token, self.sum())
            if not self.take(")"):
                raise ValueError
        else:
            raise ValueError
        return ("Pow", base, self._factor()) if self.take("**") else base
