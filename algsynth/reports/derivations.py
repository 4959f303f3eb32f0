"""A general derivation as a document, and the folder of all of them."""

from collections.abc import Iterator
from importlib import import_module

from algsynth.reports.document import (
    Block,
    Cell,
    Check,
    Document,
    Equation,
    Heading,
    Items,
    Paragraph,
    Strong,
    Table,
)
from algsynth.reports.writers import markdown
from algsynth.symbolic import topics
from algsynth.symbolic.steps import Derivation

_INDEX = """\
# Derivations

Every formula on these pages is printed from the SymPy expressions that also generate the solver's
kernels, and each step names the identity that was checked. Read them in this order.

| Topic | Derivation | What it gives |
| --- | --- | --- |
{rows}

`algsynth derive TOPIC -o FILE` writes one as Markdown, LaTeX, HTML or a notebook.
This folder is generated: `algsynth derive --all -o derivations` writes it again.
"""


class ShownDerivation(Derivation):
    """A derivation that a notebook can display."""

    def _repr_html_(self) -> str:
        from algsynth.reports.writers.html import fragment

        return fragment(derivation_document(self), top=3)


def derivation_document(derivation: Derivation, topic: str | None = None) -> Document:
    """With its `topic`, a notebook of the document can run the derivation."""
    blocks = list(_blocks(derivation))
    if topic is not None:
        blocks += [
            Cell(
                "# Runs the derivation above, and checks each identity again.\nimport algsynth\n\n"
                f"derivation = algsynth.derive({topics.short_name(topic)!r})\n"
                "list(derivation.expressions)"
            ),
            *(Cell(f"derivation.expressions[{name!r}]") for name in derivation.expressions),
        ]
    return Document(derivation.title, blocks)


def _blocks(derivation: Derivation) -> Iterator[Block]:
    if derivation.abstract:
        yield Paragraph(derivation.abstract)
    yield Paragraph(Strong("Source:"), " ", derivation.source.removesuffix("."), ".")
    yield Heading("Notation")
    yield Table(["symbol", "meaning"], derivation.notation)
    if not derivation.steps[0].heading:
        yield Heading("Derivation")
    for step in derivation.steps:
        if step.heading:
            yield Heading(step.heading)
        yield Paragraph(step.reasoning)
        yield from map(Equation, step.equations)
        yield Check(step.check.statement, ".")
    if derivation.notes:
        yield Heading("Where the printed formulas differ")
        yield Items(derivation.notes)


def gist(topic: str) -> str:
    """What a topic gives, in a line, without running it."""
    return str(import_module(f"{topics.__name__}.{topic}").__doc__).splitlines()[0]


def folder() -> dict[str, str]:
    """The Markdown of every topic and their index, by file name."""
    pages, rows = {}, []
    for topic in topics.names():
        derivation, name = topics.derive(topic), topics.short_name(topic)
        pages[f"{name}.md"] = markdown.write(derivation_document(derivation), None)
        rows.append(f"| `{name}` | [{derivation.title}]({name}.md) | {gist(topic)} |")
    return pages | {"README.md": _INDEX.format(rows="\n".join(rows))}
