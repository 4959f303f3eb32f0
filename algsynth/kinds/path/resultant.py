"""The resultant of a five-point task, a polynomial in the coupler's shape.

The unknown t is the tangent of the coupler's angle at P, less a fixed angle. At one t, each point
gives an equation Q(x) = R S, with Q a quadric in four homogeneous unknowns x, and R the square of
the arm PA (derivations/path.md). Taking out R leaves four quadrics. Their products with each
unknown, and the gradient of their Jacobian determinant, are twenty cubics that vanish wherever the
quadrics do, and there are twenty cubic monomials. So the determinant of their coefficients, which
is Sylvester's, vanishes at the t of every linkage.

The coordinates may lie in a small number field, and the determinant is then a polynomial over it.

Up to four distinct points give independent columns of monomials. So where the determinant has a
root of multiplicity k below 4, there are at most k solutions.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, combinations_with_replacement, count, islice

from flint import acb, acb_mat, arb, fmpq, fmpq_mat, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from algsynth.algebra.fields import NumberField
from algsynth.aliases import Scalar
from algsynth.exact.context import Meter
from algsynth.geometry.plane import Vector, square
from algsynth.kernels.path import arm_at_point

Rays = tuple[Vector, Vector]
"""The vectors to one point from A0 and from B0."""

# The resultant has degree 8 in each of five equations. Scaling the direction (1, t) and two of the
# unknowns by c scales each equation by c**2, and that change of unknowns alone accounts for c**32.
DEGREE = 5 * 8 * 2 - 32
# The determinant has degree 8 in each of four combinations, so it holds S this many times over.
_EXCESS = 4 * 8 - 8
# The first variable is the generator of the coordinates' number field.
_RING = fmpq_mpoly_ctx.get(("x", 5), "lex")
_CUBICS = [tuple(map(c.count, range(4))) for c in combinations_with_replacement(range(4), 3)]
_COLUMNS = {monomial: column for column, monomial in enumerate(_CUBICS)}
_SIZE = len(_CUBICS)
_WORK = 12


def arm(rays: Rays, t: Scalar, x: Sequence[Scalar]) -> Vector:
    """The two numerators of the arm from P to A, and their denominator. x[0] is 1 as a rule."""
    return tuple(arm_at_point(t, *rays, *projections(rays, x)))


def projections(rays: Rays, x: Sequence[Scalar]) -> tuple[Scalar, Scalar]:
    """X and Y of the derivation."""
    return x[1] - x[0] * square(rays[0]), x[3] - x[2] * square(rays[1])


class Sylvester:
    """The matrix, as a polynomial in the generator of a field that holds the rays."""

    def __init__(self, rays: Sequence[Rays], field: NumberField) -> None:
        self.field, self.degree = field, field.modulus.degree()
        self._modulus = _lifted(field.modulus)
        x = _RING.gens()[1:]
        images = [[tuple(_lifted(field.image(z)) for z in ray) for ray in pair] for pair in rays]
        self._bits = max(
            c.height_bits() for e, f in images for z in e + f for c in [*z.coeffs(), fmpq()]
        )
        # The arm's parts are linear in t.
        self._arms = [(arm((e, f), 0, x), arm((e, f), 1, x)) for e, f in images]

    def _at(self, t: fmpq | int) -> tuple[list[fmpq_mat], fmpq_poly]:
        """The weight of each power of the generator, and the S by which R was taken out."""
        modulus = self._modulus
        arms = [[p + (q - p) * t for p, q in zip(*ends, strict=True)] for ends in self._arms]
        equations = ((square(tuple(z)) % modulus, z[2] * z[2] % modulus) for z in arms)
        (first, weight), *others = sorted(equations, key=lambda equation: not equation[1])
        quadrics = [(quadric * weight - first * own) % modulus for quadric, own in others]
        jacobian = (
            _determinant([[f.derivative(k) for k in range(1, 5)] for f in quadrics]) % modulus
        )
        products = (f * y for f in quadrics for y in _RING.gens()[1:])
        matrices = [fmpq_mat(_SIZE, _SIZE) for _ in range(self.degree)]
        for row, cubic in enumerate([*products, *map(jacobian.derivative, range(1, 5))]):
            for powers, c in cubic.terms():
                matrices[powers[0]][row, _COLUMNS[powers[1:]]] = c
        return matrices, fmpq_poly([weight[k, 0, 0, 0, 0] for k in range(self.degree)])

    def resultant(self, meter: Meter) -> list[fmpq_poly]:
        """For each power of the generator, its weight, which is a polynomial in t.

        If their greatest degree is DEGREE, no solution has an infinite t.
        """
        meter.spend(_WORK * DEGREE * _SIZE * self.degree * (self._bits + 8) ** 2)
        samples = list(islice(self._samples(), DEGREE + 1))
        return [_interpolated((t, value[k]) for t, value in samples) for k in range(self.degree)]

    def _samples(self) -> Iterator[tuple[int, fmpq_poly]]:
        modulus, last = self.field.modulus, _SIZE * (self.degree - 1) // 2
        for t in count(-DEGREE // 2):
            matrices, weight = self._at(t)
            if weight:
                values = ((z, _combined(matrices, z).det()) for z in range(-last, last + 1))
                inverse = weight.xgcd(modulus)[1] ** _EXCESS % modulus
                yield t, _interpolated(values) * inverse % modulus

    def norm(self, resultant: Sequence[fmpq_poly]) -> fmpq_poly:
        """The product of its conjugates, which is rational."""
        terms: dict[tuple[int, ...], fmpq] = {
            (k, power, 0, 0, 0): c
            for k, part in enumerate(resultant)
            for power, c in enumerate(part.coeffs())
        }
        product = _RING.from_dict(terms).resultant(self._modulus, 0)
        return fmpq_poly([product[0, k, 0, 0, 0] for k in range(self.degree * DEGREE + 1)])

    def approximate_solutions(self, t: fmpq, number: int, generator: arb) -> list[list[acb]]:
        """Guesses at the x of so many solutions, for a `t` very near a root. It proves nothing.

        One step of inverse iteration gives the null space, which their monomials span. Multiplying
        by an unknown acts on that space, with those columns as its eigenvectors.
        """
        matrix = _combined(list(map(acb_mat, self._at(t)[0])), generator)
        weights = [[pow(7 + k, 3 + n, 101) - 50 for k in range(number)] for n in range(_SIZE)]
        null = matrix.solve(acb_mat(weights), nonstop=True, algorithm="approx")

        def times(unknown: int) -> acb_mat:
            held = [row for row, m in zip(null.tolist(), _CUBICS, strict=True) if m[unknown]]
            return acb_mat(weights[: len(held)]).transpose() * acb_mat(held)

        form = times(1) + 3 * times(2) - 7 * times(3)
        shift = times(0).solve(form, nonstop=True, algorithm="approx")
        if not all(z.is_finite() for z in shift.entries()):
            return []
        columns = (null * shift.eig(right=True, algorithm="approx")[1]).transpose().tolist()
        # The first four monomials are x[0] squared times each unknown.
        return [[(z / column[0]).mid() for z in column[:4]] for column in columns]


def _lifted(polynomial: fmpq_poly) -> fmpq_mpoly:
    """A polynomial in the generator, as an element of the ring."""
    return _RING.from_dict({(k, 0, 0, 0, 0): c for k, c in enumerate(polynomial.coeffs())})


def _combined(weights: Sequence[Scalar], value: Scalar) -> Scalar:
    """Horner's rule."""
    total = weights[-1]
    for weight in reversed(weights[:-1]):
        total = total * value + weight
    return total


def _interpolated(samples: Iterable[tuple[int, fmpq]]) -> fmpq_poly:
    total, product = fmpq_poly(), fmpq_poly([1])
    for at, value in samples:
        total += product * ((value - total(at)) / product(at))
        product *= fmpq_poly([-at, 1])
    return total


def _determinant(rows: list[list[fmpq_mpoly]]) -> fmpq_mpoly:
    """Of four rows, by Laplace's expansion along the first two."""

    def minors(upper: list[fmpq_mpoly], lower: list[fmpq_mpoly]) -> list[fmpq_mpoly]:
        return [upper[i] * lower[j] - upper[j] * lower[i] for i, j in combinations(range(4), 2)]

    pairs = zip(combinations(range(4), 2), minors(*rows[:2]), minors(*rows[2:])[::-1], strict=True)
    terms = (upper * lower * (-1) ** (i + j + 1) for (i, j), upper, lower in pairs)
    return sum(terms, _RING.constant(0))
