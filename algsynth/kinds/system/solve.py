"""`solve` for systems."""

from collections.abc import Iterator, Sequence

from algsynth.algebra import solver
from algsynth.algebra.result import SolutionSet
from algsynth.errors import UndecidedError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.exact.functions import DEGREE, PI, Method, atan2
from algsynth.exact.real import ZERO, Real
from algsynth.exact.rounding import rounded
from algsynth.exact.sign import plain_sign
from algsynth.kinds.system.result import SystemResult
from algsynth.kinds.system.task import SystemTask
from algsynth.model.counted import outcome
from algsynth.progress import track

_QUIET_DIGITS = 500


def solve(
    task: SystemTask, *, digits: int | None = None, budget: int = DEFAULT_BUDGET
) -> SystemResult:
    try:
        with work_budget(budget):
            system = task.formulation.system
            solution = solver.solve(system, implied=task.formulation.implied)
            try:
                return _result(task, solution, digits)
            except UndecidedError:
                # Only an algebraic number can show that a value which looks like zero is zero.
                if (exact := solver.solve(system, method="exact")).status != solution.status:
                    raise
                return _result(task, exact, digits)
    except UndecidedError as error:
        return SystemResult(status="undecided", reason=str(error), task=task)


def _result(task: SystemTask, solution: SolutionSet, digits: int | None) -> SystemResult:
    found = [(_values(task, root.point), root.multiplicity) for root in solution.roots]
    found.sort(key=lambda pair: solver.place(pair[0]))
    exact = [values for values, _ in found]
    shown = track(exact, "Refining", len(exact)) if (digits or 0) > _QUIET_DIGITS else exact
    return SystemResult(
        task=task,
        solutions=[
            {name: rounded(x, digits) for name, x in zip(task.unknowns, values, strict=True)}
            for values in shown
        ],
        multiplicities=[multiplicity for _, multiplicity in found],
        complex_count=solution.complex_count,
        dimension=solution.dimension if (solution.dimension or 0) > 0 else None,
        infinite=solution.is_infinite,
        notes=list(_notes(task)),
        digits=digits,
        exact=exact,
        **outcome(solution, len(found), variables=list(task.formulation.names)),
    )


def _values(task: SystemTask, point: Sequence[Real]) -> tuple[Real, ...]:
    def value(name: str, place: int) -> Real:
        if name not in task.angles:
            return point[place]
        radians = _angle(*point[place : place + 2])
        return radians / DEGREE if task.angle_unit == "deg" else radians

    return tuple(value(*pair) for pair in task.formulation.places.items())


def _angle(cos: Real, sin: Real) -> Real:
    """Up to a half turn either way. One that balls cannot tell from a half turn is the positive."""
    if plain_sign(sin):
        return atan2(sin, cos)
    # Measured from the nearer end of the x axis, its value does not hang on the sine's sign.
    return (PI if cos < 0 else ZERO) + _arctangent(sin / cos)


def _arctangent(x: Real) -> Real:
    return ZERO if x.rational == 0 else Real.node("atan", (x,), Method("atan"))


def _notes(task: SystemTask) -> Iterator[str]:
    used = set().union(*(tree.names() for tree in task.trees))
    if unused := [name for name in task.unknowns if name not in used]:
        yield f"No equation holds {' or '.join(unused)}."
    for number, equation in enumerate(task.formulation.equations, 1):
        if not len(equation):
            yield f"Equation {number} is an identity, and adds no condition."
