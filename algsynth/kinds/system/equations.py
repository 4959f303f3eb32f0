"""The text of an equation, as a tree for its left side less its right."""

import re
from collections.abc import Collection

from algsynth.errors import InputError
from algsynth.exact.expression import FUNCTIONS, TRIGONOMETRIC, Expression, parse
from algsynth.exact.limits import quoted
from algsynth.exact.spelling import in_ascii


def require_name(name: str) -> str:
    if not re.fullmatch("[A-Za-z][A-Za-z0-9_]{0,39}", name):
        raise InputError(
            f"{quoted(name)} is no name: use up to 40 ASCII letters, digits and underscores,"
            " with a letter first"
        )
    if name in ("pi", *FUNCTIONS):
        raise InputError(f"{quoted(name)} has a meaning already; choose another name")
    return name


def parse_equation(text: str, names: Collection[str]) -> Expression:
    plain = in_ascii(text)
    if re.search("[<>\u2260\u2264\u2265]|!=", plain):
        raise InputError(f"{quoted(text)} is an inequality; only equations are solved")
    sides = re.split("==?", plain)
    if len(sides) > 2:
        raise InputError(
            f"{quoted(text)} has more than one equals sign; give each its own equation"
        )
    if not all(side.strip() for side in sides):
        raise InputError(f"{quoted(text)} has {'an empty side' if sides[1:] else 'no terms'}")
    left, *right = (parse(side.strip(), (*names, "pi"), FUNCTIONS, long=True) for side in sides)
    return Expression("-", (left, *right)) if right else left


def names_in_angles(tree: Expression) -> set[str]:
    """Those in the argument of a sine, a cosine or a tangent."""
    return {name for part in tree.parts() if part.op in TRIGONOMETRIC for name in part.names()}
