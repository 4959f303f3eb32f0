"""A verification in words, for the terminal, for reports and for failed assertions."""

from collections.abc import Iterator

from algsynth.analysis.transmission import all_poor_remark
from algsynth.exact.rounding import printed
from algsynth.reports.document import NONE
from algsynth.verification.precision import CEILING
from algsynth.verification.result import (
    DriveKeys,
    FourBarVerdict,
    LinkageVerdict,
    Listed,
    Verdict,
    Verification,
    Violation,
)
from algsynth.words import counted

COLUMNS = ("claim", "type", "verdict", "solution", "digits right", "error")


def summary(result: Verification) -> str:
    return f"{tally(result, 'claim')} {_outcome(result)} {_all_poor(result)}".rstrip()


def _all_poor(result: Verification) -> str:
    drives = (drive for f in result.fourbars if f.verdict != "wrong" for drive in f.drives)
    angles = [drive.get("transmission_angle") for drive in drives] + [
        claim.transmission_angle
        for claim in result.claims
        if isinstance(claim, LinkageVerdict) and claim.verdict != "wrong"
    ]
    noun = "four-bar" if result.fourbars else "linkage"
    return all_poor_remark(angles, result.task.angle_unit, noun)


def tally(result: Verification, noun: str) -> str:
    counts = ", ".join(f"{count} {verdict}" for verdict, count in result.counts.items())
    return counted(len(result.claims), noun) + (f": {counts}." if counts else ".")


def _outcome(result: Verification) -> str:
    if result.status == "undecided":
        return f"Undecided: {result.reason}."
    total, left = len(result.solutions), len(result.missed)
    solutions = counted(total, "isolated solution" if result.families else "exact solution")
    if result.families:
        types = ", ".join(family["type"] for family in result.families)
        solutions = f"infinitely many solutions ({types}) and {solutions}"
    outcome = f"; {left or 'none'} {'are' if left > 1 else 'is'} missed" if total else ""
    if result.status == "partial":
        doubt = f"There may be more: {result.reason}."
        return f"The task has at least {solutions}{outcome}. {doubt}"
    proviso = f" That it has no more rests on {result.assumes}." if result.assumes else ""
    return f"The task has {solutions}{outcome}.{proviso}"


def row(index: int, claim: Verdict) -> list[str]:
    """The cells under `COLUMNS`."""
    is_member = claim.verdict in ("correct", "duplicate") and claim.type != "complex"
    unlisted = "family" if is_member else NONE
    return [
        str(index + 1),
        claim.type,
        claim.verdict,
        unlisted if claim.match is None else str(claim.match + 1),
        NONE if claim.digits is None else str(claim.digits),
        NONE if claim.error is None else f"{claim.error:.3g}",
    ]


def missed(result: Verification, index: int) -> str:
    return f"Missed solution {index + 1}: {dimensions(result.solutions[index], result.dimensions)}"


def _claim_title(index: int, claim: Verdict) -> str:
    name = f" ({claim.name[:40]})" if claim.name and claim.name != str(index + 1) else ""
    return f"Claim {index + 1}{name} is {claim.verdict}"


def _remarks(claim: Verdict) -> Iterator[str]:
    if claim.duplicate_of is not None:
        yield f"It repeats claim {claim.duplicate_of + 1}."
    shown: set[str] = set()
    for violation in claim.violations:
        if violation.constraint not in shown:
            shown.add(violation.constraint)
            yield _sentence(violation.message + _excuse(violation))
    if len(claim.violations) == 1 and shown <= {"velocity", "acceleration"}:
        yield "It meets every other condition."
    yield from (_sentence(f"likely slip: {slip.message}") for slip in claim.slips)
    if isinstance(claim, LinkageVerdict) and claim.defect not in (None, "undecided"):
        yield f"The linkage has the defect {claim.defect}."
    yield from map(_sentence, claim.notes)


def _excuse(violation: Violation) -> str:
    if violation.allowed is None or violation.miss is None:
        return ""
    if violation.allowed >= violation.miss:
        return f"; no rounding excuses more than {CEILING * 100}% of the task's size"
    return f"; rounding explains about {violation.allowed:.2g}"


def _sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."


def _fourbar_title(index: int, fourbar: FourBarVerdict) -> str:
    first, second = (claim + 1 for claim in fourbar.dyads)
    kind = f", {fourbar.type} {fourbar.grashof}" if fourbar.type else ""
    return f"Four-bar {index + 1} (claims {first} and {second}{kind}) is {fourbar.verdict}"


def _fourbar_remarks(fourbar: FourBarVerdict) -> Iterator[str]:
    yield from map(_sentence, fourbar.notes)
    yield from (f"Driven by claim {d['dyad'] + 1}: {_defect(d)}." for d in fourbar.drives)


def _defect(drive: DriveKeys) -> str:
    if drive["defect"] in (None, "undecided"):
        return drive["defect"] or "no defect"
    poses = [str(pose + 1) for pose in drive.get("poses_at_fault") or ()]
    where = f" at pose{'s' if poses[1:] else ''} {', '.join(poses[:10])}" if poses else ""
    return f"{drive['defect']} defect{where}"


def findings(result: Verification, every: tuple[str, ...] = ()) -> Iterator[tuple[str, list[str]]]:
    """A title and some sentences for each claim and four-bar that calls for them.

    Claims whose verdict is in `every` are listed even if only their error can be told.
    """
    for index, claim in enumerate(result.claims):
        if lines := list(_remarks(claim)):
            yield _claim_title(index, claim), lines
        elif claim.verdict in every:
            error = "-" if claim.error is None else f"{claim.error:.3g}"
            yield _claim_title(index, claim), [f"Its error is {error}."]
    for index, fourbar in enumerate(result.fourbars):
        yield _fourbar_title(index, fourbar), list(_fourbar_remarks(fourbar))


def dimensions(solution: Listed, keys: tuple[str, ...]) -> str:
    """A dyad's or a linkage's numbers on one line."""

    def shown(value: object) -> str:
        if isinstance(value, list):
            return f"({', '.join(map(shown, value))})"
        return printed(value, 8) if isinstance(value, float) else str(value)

    data = solution.to_dict()
    named = isinstance(data.get("type"), str)  # a system's unknown may have that name
    sizes = ", ".join(
        f"{key} {shown(data[key])}"
        for key in keys or data
        if key in data and not (named and key == "type")
    )
    return f"{data['type']} {sizes}" if named else sizes
