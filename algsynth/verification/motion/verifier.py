"""`verify` for motion tasks."""

from dataclasses import replace

from flint import fmpq

from algsynth import api
from algsynth.errors import InputError
from algsynth.model.claims import Claims
from algsynth.model.motion import MotionTask
from algsynth.synthesis.motion.result import MotionResult
from algsynth.verification.motion.fourbars import judge_fourbar, mirrored_assemblies
from algsynth.verification.motion.judge import DyadJudge
from algsynth.verification.motion.placing import require_one_pivot, with_floor
from algsynth.verification.result import Verification


def solve(task: MotionTask, budget: int | None) -> MotionResult:
    result: MotionResult = api.solve(task, budget=budget)
    return result


def verify(solved: MotionResult, claims: Claims, tolerance: fmpq) -> Verification:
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
        fourbars=[judge_fourbar(f, findings, judge, solved.budget) for f in claims.fourbars],
    )
