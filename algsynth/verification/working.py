"""The working of `verify`."""

from collections.abc import Iterator

from algsynth.exact.estimates import rough
from algsynth.model.printed import Printed
from algsynth.reports.blocks import MOST_ROWS
from algsynth.reports.document import Block, Code, Heading, Items, Paragraph, Prose, Strong, Table
from algsynth.verification import wording
from algsynth.verification.claims import Claim
from algsynth.verification.result import Verification

_MEANINGS = {
    "correct": "an exact solution lies within one unit of the last printed digit of each number.",
    "duplicate": "it is correct, but an earlier claim has the same solution.",
    "approximate": "it is not correct, yet rounding or the tolerance can explain each miss.",
    "wrong": "it is no mechanism, or is proved to miss a condition by more than rounding excuses.",
    "undecided": "it is not provably wrong, and could not be compared with the exact solutions.",
}


def working(result: Verification) -> Iterator[Block]:
    if result.claims:
        yield from _claims(result)
        yield from _verdicts(result)
    yield from _solutions(result)


def _typed(number: Printed) -> str:
    return (number.value.text or f"{rough(number.value):.6g}")[:24]


def _claims(result: Verification) -> Iterator[Block]:
    def items(claim: Claim) -> dict[str, str]:
        return {key: ", ".join(map(_typed, part)) for key, part in claim.printed().items()}

    claimed = result.claimed.entries
    yield Heading("The claims")
    rows: list[list[Prose]] = [
        [index, [(f"{key} ", Code(text), " ") for key, text in items(claim).items()]]
        for index, claim in enumerate(claimed[:MOST_ROWS], 1)
    ]
    cut = f": the first {len(rows)} of {len(claimed)}" if len(rows) < len(claimed) else ""
    yield Table(["#", "numbers"], rows, f"The claims, as printed{cut}.")


def _verdicts(result: Verification) -> Iterator[Block]:
    yield Heading("What the verdicts mean")
    yield Paragraph(f"The error of a claim is its largest {result.error_meaning}.")
    yield Items([(Strong(name.capitalize()), ": ", _MEANINGS[name]) for name in result.counts])
    if result.tolerance:
        yield Paragraph("The tolerance is ", result.tolerance, ".")


def _solutions(result: Verification) -> Iterator[Block]:
    yield Heading("The exact solutions")
    for family in result.families:
        yield Paragraph(
            f"There is an infinite {family['type']} family, of dimension {family['dimension']}."
            " A claim on it is correct, and no list of claims is expected to exhaust it."
        )
    holders = [
        ", ".join(str(i + 1) for i, claim in enumerate(result.claims) if claim.match == index)
        or Strong("missed")
        for index in range(len(result.solutions))
    ]
    is_partial = result.status == "partial"
    caption = f"Every isolated real solution. The count is {result.status}."
    if is_partial:
        caption = "The real solutions that are proved. There may be more."
    if is_partial and not holders:
        yield Paragraph("No isolated real solution was found, though there may be some.")
    elif not holders:
        yield Paragraph("The task is proved to have no isolated real solution.")
    else:
        rows = [
            [index + 1, wording.dimensions(solution, result.dimensions), holders[index]]
            for index, solution in enumerate(result.solutions)
        ]
        yield Table(["#", "dimensions", "claim"], rows, caption)
