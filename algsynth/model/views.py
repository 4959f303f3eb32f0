"""The three modules that present a result: summary.py, working.py and figure.py, beside its class.

They load on first use, since the last two bring in SymPy and Matplotlib.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Protocol, TypeVar, cast, runtime_checkable

if TYPE_CHECKING:
    from collections.abc import Iterable

    from matplotlib.figure import Figure

    from algsynth.reports.document import Block
    from algsynth.reports.scene import Scene

R = TypeVar("R")
R_contra = TypeVar("R_contra", contravariant=True)


class Summary(Protocol[R_contra]):
    def summary(self, result: R_contra, /) -> Iterable[Block]: ...


class Working(Protocol[R_contra]):
    def working(self, result: R_contra, /) -> Iterable[Block]: ...


class Drawing(Protocol[R_contra]):
    def draw(self, result: R_contra, /) -> Figure: ...


@runtime_checkable
class Moving(Protocol[R_contra]):
    """The figure.py of a kind whose solutions are mechanisms."""

    def scenes(self, result: R_contra, /) -> list[Scene]: ...


def summary_module(result: R) -> Summary[R]:
    return cast("Summary[R]", _beside(result, "summary"))


def working_module(result: R) -> Working[R]:
    return cast("Working[R]", _beside(result, "working"))


def figure_module(result: R) -> Drawing[R]:
    return cast("Drawing[R]", _beside(result, "figure"))


def _beside(result: object, name: str) -> object:
    return import_module(f"{type(result).__module__.rpartition('.')[0]}.{name}")
