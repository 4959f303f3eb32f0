"""Turns the kernels of each derivation into Python source."""

from collections.abc import Callable, Iterator

import sympy as sp

from algsynth.symbolic import topics
from algsynth.symbolic.expressions import Nested, entries, is_nested
from algsynth.symbolic.steps import DerivationError, Kernel

_HEADER = '''\
"""Generated from algsynth.symbolic.topics.{topic}. Do not edit."""
# fmt: off

from typing import Any
'''


def kernel_sources() -> dict[str, str]:
    """The text of each module in `algsynth/kernels`, by file name."""
    sources = {}
    for topic in topics.names():
        if functions := [_function(kernel) for kernel in topics.derive(topic).kernels]:
            sources[f"{topic}.py"] = "\n\n".join([_HEADER.format(topic=topic), *functions])
    return sources


def _function(kernel: Kernel) -> str:
    parameters, body = [], []
    for argument in kernel.arguments:
        if isinstance(argument, tuple):
            name, symbols = argument
            body.append(f"{', '.join(map(_source, symbols))} = {name}")
        else:
            name = _source(argument)
        parameters.append(f"{name}: Any")
    shared, results = _shared(entries(kernel.results))
    body += [f"{symbol} = {_source(value)}" for symbol, value in shared]
    body.append(f"return {_nest(kernel.results, iter(results))}")
    lines = [f"def {kernel.name}({', '.join(parameters)}) -> Any:", f'"""{kernel.summary}"""']
    source = "\n    ".join(lines + body) + "\n"
    _check(kernel, source)
    return source


def _check(kernel: Kernel, source: str) -> None:
    """Runs the very text on symbols, so that no slip in writing it goes unseen."""
    scope: dict[str, Callable[..., Nested]] = {}
    exec(_HEADER + source, scope)
    given = (entry[1] if isinstance(entry, tuple) else entry for entry in kernel.arguments)
    kernel.check(scope[kernel.name](*given))


def _shared(values: list[sp.Expr]) -> tuple[list[tuple[sp.Symbol, sp.Expr]], list[sp.Expr]]:
    """Names what occurs twice, as the sum in a square does."""
    powers = sp.Tuple(*values).atoms(sp.Pow)
    bases = sp.ordered({power.base for power in powers if power.base.is_Add})
    shared, results = sp.cse([*values, *bases], sp.numbered_symbols("tmp"))
    return shared, results[: len(values)]


def _nest(shape: Nested, results: Iterator[sp.Expr]) -> str:
    if not is_nested(shape):
        return _source(next(results))
    parts = [_nest(part, results) for part in shape]
    return f"({', '.join(parts)}{',' * (len(parts) == 1)})"


def _source(value: sp.Expr) -> str:
    """Python for a polynomial with integer coefficients; anything else is refused."""
    if value.is_Integer:
        return str(value)
    if value.is_Symbol:
        return str(value.name).replace("_", "").replace("lambda", "lam")
    if value.is_Add:
        terms = sorted(map(_source, value.as_ordered_terms()), key=lambda t: t.startswith("-"))
        return " + ".join(terms).replace("+ -", "- ")
    if value.is_Mul:
        if value.as_coeff_Mul()[0] < 0:
            return "-" + _factor(-value)
        return "*".join(map(_factor, value.as_ordered_factors()))
    if value.is_Pow and value.exp.is_Integer and value.exp > 0:
        return "*".join([_factor(value.base)] * int(value.exp))
    raise DerivationError(f"a kernel may use only + - * and integers, not {value}")


def _factor(value: sp.Expr) -> str:
    return f"({_source(value)})" if value.is_Add else _source(value)
