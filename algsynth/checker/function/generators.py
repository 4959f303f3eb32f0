"""The checker's own answer to a function task, from the plain loop equation.

The input pin A turns about the origin. The output pin B turns about (g, 0), or slides at (s, e).
At every pair they are the coupler's length c apart.
"""

from dataclasses import dataclass

from algsynth.checker.arithmetic.linear import null_space
from algsynth.checker.arithmetic.number import HALF, ONE, ZERO, Number, any_nonzero, dot, exact
from algsynth.checker.arithmetic.quadrics import Zeros
from algsynth.checker.arithmetic.vectors import Point, Vector, times
from algsynth.checker.fourbar.dyad import Pose
from algsynth.checker.function.linkages import Solutions
from algsynth.checker.function.pairs import SIDES, FunctionTask, Pair
from algsynth.checker.motion.cranks import crank_zeros
from algsynth.checker.motion.equations import (
    COLUMNS,
    CONSTANT,
    FIXED,
    MOVING,
    SCALE,
    pose_rows,
    row,
)

_PINS = dict(zip(SIDES, (FIXED, MOVING), strict=True))


@dataclass(frozen=True)
class Generator:
    """Each pin is as it stands at a given angle of zero. A slider's is (0, eccentricity)."""

    input: Point
    output: Point
    multiplicity: int = 1

    @property
    def pins(self) -> dict[str, Point]:
        return {"input": self.input, "output": self.output}

    def coupler(self, task: FunctionTask, pair: Pair) -> Point:
        start = times(self.input, pair[0])
        if task.slider:
            return pair[1][0] - start[0], self.output[1] - start[1]
        end = times(self.output, pair[1])
        return task.ground + end[0] - start[0], end[1] - start[1]

    def has_coupler(self, task: FunctionTask) -> bool:
        return any_nonzero(self.coupler(task, task.pairs[0]))


def generators(task: FunctionTask) -> Solutions[Generator]:
    return _with_free_offsets(task) if task.free else _with_given_offsets(task)


def _with_given_offsets(task: FunctionTask) -> Solutions[Generator]:
    """With directed lengths a and b, and the terms that no pair changes gathered in k:

    four-bar      k + b * g cos(out) - a * g cos(in) - ab * cos(in - out) = 0   (Freudenstein)
    slider-crank  k - ae * sin(in)   - a * s cos(in) + 1 * s*s/2          = 0
    """

    def equation(driven: Point, output: Point) -> Vector:
        if task.slider:
            return [ONE, -driven[1], -output[0] * driven[0], output[0] * output[0] * HALF]
        return [ONE, task.ground * output[0], -task.ground * driven[0], -dot(driven, output)]

    basis = list(null_space((equation(*pair) for pair in task.pairs), range(4)).values())
    needed = (2, 3) if task.slider else (1, 2, 3)
    # A space is no finite union of smaller ones, so some vector has all of these, or none has one.
    if not all(any_nonzero([vector[n] for vector in basis]) for n in needed):
        return Solutions()
    if len(basis) > 1:
        return Solutions([], len(basis) - 1)
    _, second, third, last = basis[0]
    if task.slider:
        linkage = Generator((third / last, ZERO), (ZERO, second / third))
    else:
        linkage = Generator((last / second, ZERO), (last / third, ZERO))
    return Solutions([linkage] if linkage.has_coupler(task) else [])


def _with_free_offsets(task: FunctionTask) -> Solutions[Generator]:
    """Seen from the input link, the coupler is an RR dyad that guides the output link."""
    rows = [row(_PINS[side], [ZERO, ONE]) for side in SIDES if side not in task.free]
    for (cos, sin), output in task.pairs:
        back = cos, -sin
        (equation,) = pose_rows(Pose.at(*times((task.ground, ZERO), back), *times(output, back)))
        equation[SCALE] = ZERO  # it is -g*g/2 at every pair, and so joins the constant
        rows.append(equation)
    zeros = crank_zeros(null_space(rows, COLUMNS))
    found = Solutions(_linkages(task, zeros), zeros.dimension)
    if found.dimension:
        # Where one link has no length, the equations are linear in the other.
        collapsed = max(len(null_space(rows, (CONSTANT, *pin))) for pin in _PINS.values())
        if found.dimension <= collapsed or _may_lack_coupler(task, found):
            found.settled = found.dimension == 1 and _has_true_curve(task, rows, zeros)
    return found


def _linkages(task: FunctionTask, zeros: Zeros) -> list[Generator]:
    """Those of the isolated points in which every link has a length."""
    found = []
    for point, multiplicity in zeros.points:
        pins = [(point[x] / point[SCALE], point[y] / point[SCALE]) for x, y in _PINS.values()]
        linkage = Generator(pins[0], pins[1], multiplicity)
        if all(map(any_nonzero, pins)) and linkage.has_coupler(task):
            found.append(linkage)
    return found


def _has_true_curve(task: FunctionTask, rows: list[Vector], zeros: Zeros) -> bool:
    """Whether a hyperplane that misses the isolated points meets a linkage. False is no proof."""
    for offset in (1, -2, 17):
        cut = row(
            (*FIXED, *MOVING, SCALE), [*map(exact, (7, 11, -19, 5)), task.ground * exact(offset)]
        )
        clear = all(dot(cut, point) for point, _ in zeros.points)
        if clear and _linkages(task, crank_zeros(null_space([*rows, cut], COLUMNS))):
            return True
    return False


def _may_lack_coupler(task: FunctionTask, found: Solutions[Generator]) -> bool:
    """Whether the linkages whose coupler has no length form as large a set as any."""
    rows: list[list[Number]] = []
    for (a, b), (c, d) in task.pairs:
        rows += [[-a, b, c, -d, task.ground], [-b, -a, d, c, ZERO]]
    for side, y in zip(SIDES, (1, 3), strict=True):
        rows += [] if side in task.free else [[ONE if n == y else ZERO for n in range(5)]]
    space = null_space(rows, range(5))
    return 4 in space and len(space) > found.dimension
