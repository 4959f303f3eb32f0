"""Figures of results.

The module named by a result's `view` has `draw(result)`, which returns a Matplotlib Figure, and
`scenes(result)`, which returns its mechanisms in motion, best first.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from algsynth.model.result import Result
from algsynth.reports.scene import Scene

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def draw(result: Result) -> "Figure":
    figure: Figure = import_module(f"{__name__}.{result.view}").draw(result)
    return figure


def scenes(result: Result) -> list[Scene]:
    found: list[Scene] = import_module(f"{__name__}.{result.view}").scenes(result)
    return found
