"""The document model from which every format is written, the terminal's included.

Prose is text and mathematics in reading order: a span, or a sequence of prose. A `str` stays text
in every format. A summary holds no SymPy expression, `Real` or `Reference`, which only pages can
set; its numbers are `Number` and `Point`.
"""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol, TypeAlias

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Drawing

    from algsynth.exact.real import Real
    from algsynth.exact.rounding import Rounded
    from algsynth.reports.scene import Scene
    from algsynth.symbolic.steps import Reference

    class Formula(Protocol):
        """A SymPy expression or matrix."""

        def atoms(self) -> set[object]: ...


Span: TypeAlias = "str | float | Real | Formula | Reference | Text | Number | Point"
Prose: TypeAlias = "Span | Sequence[Prose]"

NONE = "\N{EN DASH}"
"""In a cell that has no value."""


class Text:
    def __init__(self, text: str) -> None:
        self.text = text


class Code(Text):
    """A command, key or typed value within a sentence."""


class Strong(Text):
    """Bold on a page."""


class Message(Text):
    """The program's own words. A page sets the commands and keys in them as code."""


class Number:
    def __init__(self, value: "Rounded | Real", digits: int | None = None) -> None:
        self.value, self.digits = value, digits


class Point:
    """Coordinates in round brackets, or the coefficients of a line in square ones."""

    def __init__(
        self, values: "Sequence[Rounded | Real]", digits: int | None = None, brackets: str = "()"
    ) -> None:
        self.values, self.digits, self.brackets = values, digits, brackets


class Heading(NamedTuple):
    """Level 1 is a section, and level 2 a subsection. The terminal leaves a blank line for it."""

    text: str
    level: int = 1


class Gap:
    """A blank line in the terminal. A page spaces its blocks anyway."""


class Paragraph:
    def __init__(self, *prose: Prose) -> None:
        self.prose = prose


class Remark(Paragraph):
    """One of several. The terminal indents its later lines."""


class Line(Paragraph):
    """The terminal never breaks it, so that a script can read it."""


class Check(Paragraph):
    """What was verified by machine in the step above."""


class Items:
    """A bulleted list. Unless it is `wrapped`, each entry is one line of the terminal."""

    def __init__(self, entries: Sequence[Prose], *, wrapped: bool = False) -> None:
        self.entries, self.wrapped = entries, wrapped


class Equation:
    """It is numbered, and long sums are broken into lines when it is written.

    An equality that holds a rounded number is set as approximate.
    """

    def __init__(self, expression: "Formula") -> None:
        self.expression = expression


class Table:
    """Only a page shows the caption."""

    def __init__(
        self, header: Sequence[Prose], rows: Sequence[Sequence[Prose]], caption: Prose = ()
    ) -> None:
        self.header, self.rows, self.caption = header, rows, caption


class Figure:
    def __init__(self, drawing: "Drawing", caption: Prose) -> None:
        self.drawing, self.caption = drawing, caption


class Slider:
    """Mechanisms that the reader can move. Only HTML shows them."""

    def __init__(self, scenes: Sequence["Scene"]) -> None:
        self.scenes = scenes


class Cell(NamedTuple):
    """Python that reproduces the document. Only a notebook holds it."""

    source: str


Block = Heading | Gap | Paragraph | Items | Equation | Table | Figure | Slider | Cell


class Document:
    def __init__(self, title: str, blocks: Sequence[Block]) -> None:
        self.title, self.blocks = title, blocks

    def number(self, block: Equation | Table | Figure) -> int:
        """Equations, figures and tables with a caption are each counted from 1."""
        alike = (b for b in self.blocks if type(b) is type(block))
        numbered = (b for b in alike if not isinstance(b, Table) or b.caption)
        return next(number for number, other in enumerate(numbered, 1) if other is block)

    def cited(self, reference: "Reference") -> int:
        """Of equal equations, the very one that is cited, or else the first."""
        shown = [block.expression for block in self.blocks if isinstance(block, Equation)]
        same = (index for index, other in enumerate(shown) if other is reference.expression)
        return 1 + next(same, shown.index(reference.expression))


def flattened(prose: Prose) -> Iterator[Span]:
    if isinstance(prose, str) or not isinstance(prose, Sequence):
        yield prose
    else:
        for part in prose:
            yield from flattened(part)
