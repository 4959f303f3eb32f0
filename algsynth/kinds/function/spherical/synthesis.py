"""Every spherical four-bar that meets some pairs."""

from collections.abc import Iterator, Sequence
from itertools import islice, product

from algsynth.algebra.bilinear import (
    BilinearRoot,
    Chart,
    independent,
    may_solve,
    pinned,
    solve_regular,
    solves,
)
from algsynth.data.angles import radians
from algsynth.errors import InputError, UndecidedError
from algsynth.exact.estimates import estimate, likely_sign, vanish
from algsynth.exact.functions import cos_sin, sqrt
from algsynth.exact.linear import Vector, combine, null_space, vector
from algsynth.exact.real import ONE, ZERO, Real
from algsynth.geometry.angle import InputOutputPair
from algsynth.geometry.rotation import UNITS
from algsynth.geometry.space import minus, scaled, transposed
from algsynth.kernels.spherical_function import link_heights, pair_row
from algsynth.kinds.function.solution import MOST_SAMPLES, Synthesis
from algsynth.kinds.function.spherical.generator import POLE, SphericalGenerator, about
from algsynth.kinds.function.task import OFFSETS, FunctionTask
from algsynth.model.roots import Family, Rejected

Ground = tuple[Real, Real]
Found = Synthesis[SphericalGenerator]
_WIDTH = 5
_WEIGHTS = tuple(Real(n) / 2 for n in (2, -1, 3, 0, -3, 6, -6))
_GROUNDS = tuple((Real(c) / 5, Real(s) / 5) for c, s in ((0, 5), (3, 4), (4, 3), (-3, 4)))
_TILTS = tuple(Real(n) / 1024 for n in (131, -197))


def ground_of(task: FunctionTask) -> Ground | None:
    return None if task.ground_arc is None else cos_sin(radians(task.ground_arc, task.angle_unit))


def synthesise(task: FunctionTask, pairs: Sequence[InputOutputPair]) -> Found:
    ground = ground_of(task)
    if task.free and ground:
        return _by_inversion(task, pairs, ground)
    return solve_linear(pairs, ground)


def solve_linear(
    pairs: Sequence[InputOutputPair], ground: Ground | None, more: Sequence[Vector] = ()
) -> Found:
    """`more` are further equations in the five parameters."""
    rows = [*(vector(pair_row(*pair.terms)) for pair in pairs), *more]
    basis = null_space([*([vector([ground[0], -1, 0, 0, 0])] if ground else []), *rows], _WIDTH)
    lead = next((k for k in basis if k[0]), None)
    if lead is None:
        return _rejected("the input or the output link has no arc") if basis else Found()
    origin = scaled(lead, 1 / lead[0])
    directions = [minus(k, scaled(origin, k[0])) for k in basis if k is not lead]
    if not ground and any(direction[1] for direction in directions):
        parts = (solve_linear(pairs, each, more) for each in _GROUNDS)
        samples = [found for part in parts for found in (part.isolated or part.samples[:1])]
        return _family(len(directions), samples)
    if not ground and (square := 1 - origin[1] * origin[1]) <= 0:
        return _rejected("the ground has no real arc" if square else "the ground has no arc")
    ground = ground or (origin[1], sqrt(square))

    def members() -> Iterator[SphericalGenerator]:
        for weights in product(_WEIGHTS, repeat=len(directions)):
            own, other = link_heights(combine([1, *weights], [origin, *directions]))
            found = SphericalGenerator((ground[1], ZERO, own), (ground[1], ZERO, other), ground)
            yield from [found] * found.has_coupler(pairs[0])

    found = list(islice(members(), MOST_SAMPLES))
    if directions:
        return _family(len(directions), found)
    return Found([(found[0], 1)]) if found else _rejected("the coupler has no arc")


def _rejected(reason: str) -> Found:
    return Found(rejected=[Rejected(reason)])


def _family(dimension: int, samples: list[SphericalGenerator]) -> Found:
    if not samples:
        raise UndecidedError("no member of the family could be shown to have a coupler")
    return Found(families=[Family(SphericalGenerator.type, dimension, samples)])


def _by_inversion(task: FunctionTask, pairs: Sequence[InputOutputPair], ground: Ground) -> Found:
    """Seen from the input link, the coupler and the ground are dyads that guide the output."""
    if len(pairs) < task.unknowns:
        raise InputError(
            f"with these free offsets, a spherical linkage needs {task.unknowns} different pairs"
        )
    first, *rest = (_relative(pair, ground) for pair in pairs)
    forms = [minus(rotation, first) for rotation in rest]
    free = [key in task.free for key in OFFSETS]
    sides = (
        [combine([1, t], [v, POLE]) for v, t in zip(UNITS, _TILTS[: 1 + is_free], strict=False)]
        for is_free in free
    )
    chart = Chart(*((*side, POLE) for side in sides))
    used = independent([chart.restricted(form) for form in forms], chart.size)
    if len(used) < chart.size:
        return Found(
            doubt="the pairs give too few independent equations", certificate={"boxes": []}
        )
    solved = solve_regular(forms, used, chart)
    found = _rejected("the input and output links have no arc, and the coupler is the ground link")
    found.certificate = solved.certificate() | {"pairs": [0, *(n + 1 for n in used)]}
    found.doubt = None if solved.is_whole else "a root is multiple, or there is a curve of them"
    others = [form for index, form in enumerate(forms) if index not in used]
    real = (root for root in solved.solution.regular if root.is_real)
    for regular, root in zip(real, solved.roots, strict=True):
        if regular.is_at([ZERO] * chart.size) or not may_solve(others, root):
            continue
        ends = zip(root.pair, free, strict=True)
        unknowns = (x for axis, is_free in ends for x in (axis if is_free else axis[::2]))
        try:
            if not all(map(likely_sign, unknowns)) or others:
                root = _pinned(forms, used, chart, root)
            if solves(others, root) and not any(vanish(axis[:2]) for axis in root.pair):
                own, other = map(_signed, root.pair, free)
                linkage = SphericalGenerator(own, other, ground)
                if linkage.has_coupler(pairs[0]):
                    found.linkages.append((linkage, 1))
        except UndecidedError as error:
            found.doubt = str(error)
    return found


def _pinned(forms: list[Vector], used: list[int], chart: Chart, root: BilinearRoot) -> BilinearRoot:
    """A fixed offset is an equation too: it holds one end's y at zero, whatever the other is."""
    square = [forms[index] for index in used]
    for end in (end for end in (0, 1) if len(chart[end]) == 2):
        other = max(range(3), key=lambda index: abs(estimate(root.pair[1 - end][index])))
        place = 3 * other + 1 if end else 3 + other
        square.append(tuple(ONE if index == place else ZERO for index in range(9)))
    return pinned(square, root)


def _relative(pair: InputOutputPair, ground: Ground) -> Vector:
    """The output link's rotation in the input link's frame."""
    cos, sin, *output = pair.terms
    columns = (
        about(2, cos, -sin, about(1, *ground, about(2, output[0], output[1], v))) for v in UNITS
    )
    return transposed([entry for column in columns for entry in column])


def _signed(axis: Vector, is_free: bool) -> Vector:
    """With a free offset the arc is at most a right angle. With a fixed one, the offset is zero."""
    lead = next(x for x in map(estimate, axis[::-1] if is_free else axis) if not x.is_zero())
    return axis if lead > 0 else scaled(axis, -1)
