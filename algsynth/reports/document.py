"""The document model from which every format is written.

Prose is text and mathematics in reading order. It is one of these, or a tuple or list of them:

- a `str`, which stays text in every format;
- a SymPy expression, or a number (`Real`, `float`, `int`), set as mathematics;
- `Code`, `Strong`, or a `Reference` to a numbered equation.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from algsynth.reports.numbers import number
from algsynth.symbolic.steps import Reference as Reference

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Drawing

    from algsynth.reports.scene import Scene

Prose = Any


@dataclass(frozen=True)
class Code:
    """A command, key or typed value within a sentence."""

    text: str


@dataclass(frozen=True)
class Strong:
    text: str


@dataclass(frozen=True)
class Heading:
    """Level 1 is a section, and level 2 a subsection."""

    text: str
    level: int = 1


class Paragraph:
    def __init__(self, *prose: Prose) -> None:
        self.prose = prose


class Check(Paragraph):
    """What was verified by machine in the step above."""


@dataclass(frozen=True)
class Items:
    """A bulleted list."""

    entries: Sequence[Prose]


@dataclass(frozen=True)
class Equation:
    """A numbered SymPy expression. Long sums are broken into lines when it is written.

    An equality that holds a rounded number is set as approximate.
    """

    expression: Any


@dataclass(frozen=True)
class Table:
    header: Sequence[Prose]
    rows: Sequence[Sequence[Prose]]
    caption: Prose = ()


@dataclass(frozen=True)
class Figure:
    drawing: "Drawing"
    caption: Prose


@dataclass(frozen=True)
class Slider:
    """Mechanisms that the reader can move. Only HTML shows them."""

    scenes: Sequence["Scene"]


@dataclass(frozen=True)
class Cell:
    """Python that reproduces the document. Only a notebook holds it."""

    source: str


Block = Heading | Paragraph | Items | Equation | Table | Figure | Slider | Cell


@dataclass(frozen=True)
class Document:
    title: str
    blocks: Sequence[Block]

    def number(self, block: Equation | Table | Figure) -> int:
        """Equations, figures and tables with a caption are each counted from 1."""
        alike = (b for b in self.blocks if type(b) is type(block) and getattr(b, "caption", True))
        return next(number for number, other in enumerate(alike, 1) if other is block)

    def cited(self, reference: Reference) -> int:
        """Of equal equations, the very one that is cited, or else the first."""
        shown = [block.expression for block in self.blocks if isinstance(block, Equation)]
        same = (index for index, other in enumerate(shown) if other is reference.expression)
        return 1 + next(same, shown.index(reference.expression))


def spans(prose: Prose) -> Iterator[Any]:
    """Prose as a flat run of `str`, `Code`, `Strong`, `Reference` and SymPy expressions."""
    if isinstance(prose, tuple | list):
        for part in prose:
            yield from spans(part)
    elif isinstance(prose, str | Code | Strong | Reference):
        yield prose
    else:
        yield str(prose) if isinstance(prose, int) else number(prose)
