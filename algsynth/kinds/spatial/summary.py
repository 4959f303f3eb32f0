"""The summary of `solve` on a spatial task."""

from collections.abc import Iterator, Sequence

from algsynth.analysis.platforms import LEGS, Platforms, SingularSet
from algsynth.kinds.spatial.result import SpatialResult
from algsynth.model.spatial.summary import dyad_blocks, dyad_headline, family_blocks, long_forms
from algsynth.reports.blocks import sections, sentences
from algsynth.reports.document import Block, Items, Number, Paragraph, Prose, Table
from algsynth.reports.fourbars import poses_named
from algsynth.words import counted

_SHOWN = 5


def summary(result: SpatialResult) -> Iterator[Block]:
    yield dyad_headline(result)
    if result.dyads:
        yield Paragraph(_tally(result.platforms))
    yield from sentences(*result.notes)
    yield from sections(
        {
            "The dyads": dyad_blocks(result),
            "Platforms": _platforms(result.platforms),
            "Families of dyads": family_blocks(result),
            "The dyads in full": long_forms(result),
        }
    )


def _tally(platforms: Platforms) -> str:
    if not platforms.sets:
        return f"They make no platform: it takes {LEGS} dyads to leave the body one freedom."
    sets = "set" if platforms.sets == 1 else "sets"
    return (
        f"Platforms that are not singular at any pose: {platforms.regular:,} of the"
        f" {platforms.sets:,} {sets} of five dyads."
    )


def legs(dyads: Sequence[int]) -> str:
    return "+".join(str(index + 1) for index in dyads)


def _platforms(platforms: Platforms) -> Iterator[Block]:
    if platforms.best:
        rows: list[list[Prose]] = [
            [legs(p.dyads), Number(p.margin, 3)] for p in platforms.best[:_SHOWN]
        ]
        yield Table(("dyads", "margin"), rows, "The platforms that are furthest from singular.")
        yield Paragraph(
            "The margin is 0 where the legs are singular, and at most 1. It is not examined whether"
            " a platform can move from one pose to the next."
        )
    yield from _exceptions("Singular", platforms.singular)
    yield from _exceptions("Too near singular to be decided", platforms.undecided)


def _exceptions(title: str, sets: Sequence[SingularSet]) -> Iterator[Block]:
    if sets:
        more = "; --json lists them all" if sets[_SHOWN:] else ""
        yield Paragraph(f"{title}: {counted(len(sets), 'set')}{more}.")
        yield Items([f"{legs(s.dyads)}, at {poses_named(s.poses)}" for s in sets[:_SHOWN]])
