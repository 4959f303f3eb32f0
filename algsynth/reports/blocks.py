"""Phrases and small blocks that the summaries and reports of every kind share."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from algsynth.errors import UndecidedError
from algsynth.exact.rounding import Rounded, printed
from algsynth.reports.document import (
    NONE,
    Block,
    Heading,
    Message,
    Number,
    Paragraph,
    Prose,
    Remark,
    Strong,
)

MOST_ROWS = 60


def headline(status: str, found: str) -> Paragraph:
    """The first line of a summary, such as "Certified: exactly 4 real dyads"."""
    return Paragraph(Strong(f"{status.capitalize()}:"), Message(f" {found}."))


def sentences(*texts: str | None) -> Iterator[Paragraph]:
    """A paragraph for each of the program's own messages that is not empty."""
    return (Paragraph(Message(text)) for text in texts if text)


def sections(contents: Mapping[str, Iterable[Block]]) -> Iterator[Block]:
    """Each section that is not empty, under its title."""
    for title, section in contents.items():
        if blocks := list(section):
            yield from (Heading(title), *blocks)


def within_budget(blocks: Iterable[Block]) -> Iterator[Block]:
    """Showing the working can take sign decisions that the proof itself did not need."""
    try:
        yield from blocks
    except UndecidedError as error:
        yield from sentences(f"The rest of this working is left out, since {error}.")


def multiple_root(name: str, multiplicity: int) -> Iterator[Remark]:
    if multiplicity > 1:
        yield Remark(
            f"{name} is a root of multiplicity {multiplicity}: the least change in the task can"
            " split it or remove it. It counts once."
        )


def listed(entries: Sequence[Prose]) -> Prose:
    """As in "1, 2 and 3"."""
    joints = [*[", "] * (len(entries) - 2), " and ", ""][-len(entries) :]
    return list(zip(entries, joints, strict=False))


def joined(entries: Iterable[Prose], separator: str = ", ") -> Prose:
    return [(separator if index else "", entry) for index, entry in enumerate(entries)]


def cell(value: Rounded | None, digits: int | None = None) -> Prose:
    return NONE if value is None else Number(value, digits)


def interval(ends: Sequence[float] | None, most: int = 4) -> Prose:
    """As in "20.4 to 149.5", with up to `most` digits if it takes more to tell the ends apart."""
    if not ends:
        return NONE
    digits = next((n for n in range(4, most + 1, 2) if len({printed(x, n) for x in ends}) > 1), 4)
    return joined((Number(end, digits) for end in ends), " to ")
