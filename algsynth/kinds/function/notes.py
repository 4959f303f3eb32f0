"""Says in plain words how a task was taken, and what to do about its count."""

from collections.abc import Iterable, Iterator

from algsynth.kinds.function.result import FunctionLinkage, FunctionResult
from algsynth.kinds.function.solution import Synthesis
from algsynth.kinds.function.task import FunctionTask

_MOST_REPEATS = 5


def task_notes(task: FunctionTask) -> Iterator[str]:
    if task.ground < 0:
        yield (
            "The ground is negative, so the linkage is given turned through a half turn, with its"
            " output pivot on the positive x axis."
        )


def limit_notes(linkages: Iterable[FunctionLinkage]) -> Iterator[str]:
    for number, linkage in enumerate(linkages, 1):
        if linkage.within_limits is False:
            yield f"Linkage {number} is outside the limits."


def solve_notes(
    task: FunctionTask,
    solution: Synthesis[FunctionLinkage],
    distinct: int,
    repeats: list[tuple[int, int]],
) -> Iterator[str]:
    noun = "pair" if task.target is None else "precision point"
    for first, again in repeats[:_MOST_REPEATS]:
        yield f"{noun.capitalize()} {again + 1} repeats {noun} {first + 1}."
    yield from task_notes(task)
    found = solution.linkages or solution.families
    if distinct < task.unknowns and found:
        less = ", or free fewer offsets" if task.free and distinct >= 3 else ""
        yield f"For a finite answer give {task.unknowns} different {noun}s{less}."
    elif solution.families:
        yield f"The {noun}s are singular: they are not independent conditions."
    elif not found:
        advice = "`algsynth fit` finds the best approximate one."
        if task.unknowns < distinct <= 5 and not task.slider:
            wanted = "one offset" if distinct == 4 else "both offsets"
            advice = f"List {wanted} in `free` to meet {distinct} {noun}s exactly; or {advice}"
        elif distinct == task.unknowns < 5 and task.target and not task.slider:
            advice = f"Shift a range, or list another offset in `free`; or {advice}"
        usual = f", as is usual with more than {task.unknowns}" if distinct > task.unknowns else ""
        yield f"No linkage meets all {distinct} {noun}s{usual}. {advice}"


def spherical_notes(result: FunctionResult) -> Iterator[str]:
    unknowns = result.task.unknowns
    if result.families and len(result.exact_pairs) >= unknowns:
        yield "The pairs are singular: they are not independent conditions."
    elif result.families:
        yield f"{unknowns} pairs would, as a rule, leave one at most."
    elif len(result.exact_pairs) > unknowns and not result.linkages:
        yield f"Such a linkage meets {unknowns} pairs as a rule, and no more."
