"""`verify` for motion tasks."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from flint import fmpq

from algsynth.errors import InputError, UndecidedError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.formats.claims import as_claims
from algsynth.kinds.motion.result import MotionResult
from algsynth.kinds.motion.solve import solve
from algsynth.kinds.motion.task import MotionTask
from algsynth.kinds.motion.verify.fourbars import Found, judge_fourbar, mirrored_assemblies
from algsynth.kinds.motion.verify.judge import DyadJudge
from algsynth.kinds.motion.verify.placing import common_pivot, require_one_pivot, with_floor
from algsynth.model.claims import Claims, FourBarClaim
from algsynth.model.options import Number
from algsynth.verification.precision import read_tolerance
from algsynth.verification.result import FourBarVerdict, Verification


def verify(
    task: MotionTask,
    claims: object,
    *,
    tolerance: Number | None = None,
    budget: int = DEFAULT_BUDGET,
    decimal: str | None = None,
) -> Verification:
    allowed, read = read_tolerance(tolerance), as_claims(claims, task, decimal)
    solved = solve(task, budget=budget)
    with work_budget(budget):
        return _judge(solved, read, allowed)


def _judge(solved: MotionResult, claims: Claims, tolerance: fmpq) -> Verification:
    judge = DyadJudge(solved.task, tolerance, solved)
    dyads = [with_floor(claim, judge.size) for claim in claims.dyads]
    for number, claim in enumerate(dyads, 1):
        try:
            require_one_pivot(claim, solved.task, judge.size)
        except InputError as error:
            raise error.within(f"dyad {number}") from None
    findings = judge.examine(dyads)
    verdicts = list(map(judge.verdict, findings))
    for fourbar in claims.fourbars:
        for index, slip in mirrored_assemblies(fourbar, findings, judge):
            verdicts[index] = replace(verdicts[index], slips=[*verdicts[index].slips, slip])
    return judge.conclusion(
        verdicts,
        claims,
        task=solved.task,
        solutions=solved.dyads,
        families=[{"type": name, "dimension": size} for name, size in judge.families.items()],
        fourbars=[_fourbar(f, findings, judge, solved.budget) for f in claims.fourbars],
    )


def _fourbar(
    claim: FourBarClaim, findings: Sequence[Found], judge: DyadJudge, budget: int
) -> FourBarVerdict:
    """Two claims that print one pivot twice are no four-bar, whatever lies within their digits.

    Only two isolated solutions are known to be apart however they are printed.
    """
    first, second = pair = [findings[index] for index in claim.dyads]
    isolated = bool(first.fits and second.fits)
    if not isolated and all(finding.verdict not in ("wrong", "undecided") for finding in pair):
        with suppress(UndecidedError):
            if name := common_pivot(first.claim, second.claim, judge.task):
                note = f"its dyads share a pivot, the {name} one, so it is no mechanism"
                return FourBarVerdict(verdict="wrong", dyads=claim.dyads, notes=[note])
    return judge_fourbar(claim, findings, judge, budget)
