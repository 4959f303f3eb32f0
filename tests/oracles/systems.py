"""Seeded polynomial systems, half of them degenerate, and what Singular says of them.

Singular gives the dimension, the number of complex roots, and each real root with its
multiplicity. About one system in five has irrational coefficients.
"""

import random
from itertools import product

from flint import arb_poly, ctx, fmpq, fmpq_mat, fmpq_poly

from algsynth.algebra.multivariate import Poly, constant, variables
from algsynth.algebra.system import System
from algsynth.exact.functions import DEGREE, cos_sin, surd
from algsynth.exact.real import Real
from tests.oracles.singular import PRELUDE, RealSolver, Singular

# Singular sees the constant as an unknown w: the one positive root of a polynomial.
CONSTANTS = {
    "w - 1": lambda: Real(1),
    "w^2 - 2": lambda: surd(Real(2)),
    "4*w^2 - 3": lambda: cos_sin(30 * DEGREE)[0],
    "4*w^2 - 2*w - 1": lambda: cos_sin(36 * DEGREE)[0],
}
# The normal forms of t times each standard monomial, then of 1, and then of the unknowns.
PRODUCTS = """
proc products(ideal I, poly t) {
  attrib(I, "isSB", 1);
  ideal monomials = kbase(I);
  ideal wanted = ideal(t * matrix(monomials));
  wanted[ncols(wanted) + 1] = 1;
  for (int i = 1; i <= nvars(basering); i++) { wanted[ncols(wanted) + 1] = var(i); }
  for (i = 1; i <= ncols(wanted); i++) {
    print(string(coeffs(ideal(reduce(wanted[i], I)), monomials)));
  }
}
"""
DEGREES = {2: (1, 2, 2, 3, 3, 4), 3: (1, 2, 2, 2, 3), 4: (1, 2, 2, 2)}


class Maker:
    """Each public method makes one kind of system, in `size` unknowns and the constant w."""

    def __init__(self, rng, size):
        self.rng, self.size = rng, size
        *self.x, self.w = variables(size + 1)

    def _number(self):
        number = constant(self.rng.choice([-1, 1]) * self.rng.randint(1, 9))
        return number * self.w if self.rng.random() < 0.15 else number

    def _poly(self, degree=None, least=0, density=1.0):
        degree = self.rng.choice(DEGREES[self.size]) if degree is None else degree
        return sum(
            (
                Poly.from_terms({powers: 1}) * self._number()
                for powers in product(range(degree + 1), repeat=self.size)
                if least <= sum(powers) <= degree and self.rng.random() < density
            ),
            constant(0),
        )

    def _moved(self, equations):
        """With the origin moved to a point that is often on an axis."""
        moved = [x - self.rng.choice([0, 0, 1, -2, fmpq(3, 7)]) for x in self.x] + [self.w]
        return [self._composed(f, moved) for f in equations]

    def _composed(self, f, values):
        total = constant(0)
        for powers, c in f.terms(self.size + 1).items():
            term = constant(c)
            for value, power in zip(values, powers, strict=True):
                term *= value**power
            total += term
        return total

    def dense(self):
        return [self._poly() for _ in self.x]

    def sparse(self):
        return [self._poly(density=0.55) + x * self._number() for x in self.x]

    def bilinear(self):
        cut = self.size // 2
        left, right = [1, *self.x[:cut]], [1, *self.x[cut:]]
        return [sum(self._number() * a * b for a in left for b in right) for _ in self.x]

    def planted(self):
        return self._moved([self._poly(least=1) for _ in self.x])

    def tangency(self):
        """A root whose Jacobian has lost one rank or more."""
        flat = self.rng.choice([1, 1, 1, 2])
        others = [self._poly(least=1) for _ in self.x[flat:]]
        shared = others[0] if others else 0
        return self._moved(others + [self._poly(2, least=2) + shared for _ in range(flat)])

    def infinity(self):
        """Leading forms with a common factor, or all alike, as those of spheres are."""
        common = self._poly(1, least=1)
        sphere = sum(x * x for x in self.x)
        tops = [common * self._poly(1, least=1) for _ in self.x]
        if self.rng.random() < 0.5:
            tops[:2] = sphere, sphere
        return [top + self._poly(1) for top in tops]

    def extra(self):
        """One more equation, which all, some or none of the roots satisfy."""
        choice = self.rng.random()
        if choice < 0.3:
            equations = self.dense()
            return [*equations, equations[0] * self._poly(1) + equations[1] * self._number()]
        if choice < 0.6:
            factor = self._poly(1)
            return [factor * self._poly(1), *self.dense()[1:], factor * self._poly(1)]
        if choice < 0.9:
            return self._moved([self._poly(least=1) for _ in range(self.size + 1)])
        return [*self.dense(), self._poly()]

    def projections(self):
        """Grids and mirror images, whose roots share coordinates."""
        if self.rng.random() < 0.5:
            return [(x - self.rng.randint(-2, 2)) * (x - self._number()) for x in self.x]
        values = [x * x if self.rng.random() < 0.7 else x for x in self.x] + [self.w]
        return [self._composed(self._poly(1 + (self.size == 2)), values) for _ in self.x]

    def infinite(self):
        choice, equations = self.rng.random(), [self._poly(self.rng.randint(1, 2)) for _ in self.x]
        if choice < 0.3:
            return equations[1:]
        if choice < 0.5:
            return [*equations[1:], equations[1] * self._poly(1)]
        if choice < 0.8:
            common = self._poly(self.rng.randint(1, 2))
            return [common * self._poly(1) for _ in self.x[:2]] + equations[2:]
        # Complex curves with one real point, or none.
        squares = sum((x - self._number()) ** 2 for x in self.x) + self.rng.randint(0, 1)
        return [squares * self._poly(1) ** self.rng.randint(0, 1)]

    def cluster(self):
        gap = fmpq(self.rng.choice([-1, 1]), 10 ** self.rng.choice([6, 12, 20, 40, 80]))
        first, *others = self.tangency()
        return [first + gap, *others]

    def scaling(self):
        def scale():
            return fmpq(10) ** self.rng.randint(-25, 25)

        if self.rng.random() < 0.5:
            values = [x * scale() for x in self.x] + [self.w]
            return [self._composed(f, values) * scale() for f in self.dense()]
        # No change of units mends a huge root among small ones, or a distant origin.
        if self.rng.random() < 0.5:
            return [f + self._poly(2, least=2) / 10**18 for f in self.infinity()]
        values = [x - 10**9 for x in self.x] + [self.w]
        return [self._composed(f, values) for f in self.dense()]


GENERIC = ("dense", "sparse", "bilinear", "planted")
DEGENERATE = ("tangency", "infinity", "extra", "projections", "infinite", "cluster", "scaling")


def make(seed):
    """The kind, the system, its equations with w left in them, and the polynomial of w."""
    rng = random.Random(seed)
    kinds = DEGENERATE if seed % 2 else GENERIC
    kind, size = kinds[seed // 2 % len(kinds)], rng.randint(2, 4)
    relation = rng.choice(list(CONSTANTS)[1:]) if size < 4 and rng.random() < 0.3 else "w - 1"
    equations = getattr(Maker(rng, size), kind)()
    value = CONSTANTS[relation]()
    return kind, System([f.substitute({size: value}) for f in equations], size), equations, relation


def _text(f, names):
    terms = (
        "*".join([f"({c.rational})", *(f"{x}^{k}" for x, k in zip(names, powers, strict=True))])
        for powers, c in f.terms(len(names)).items()
    )
    return " + ".join(terms) or "0"


class Oracle:
    """What Singular says of one system."""

    def __init__(self, singular, size, equations, relation):
        names = [*(f"x{i}" for i in range(size)), "w"]
        self.solver = RealSolver(singular, names)
        self.ideal = ", ".join([*(_text(f, names) for f in equations), relation])
        singular.run(f"ideal given = {self.ideal}; option(redSB); ideal basis = std(given);")
        self.dimension = int(singular.run("dim(basis);")[0])
        self.conjugates = self._length(f"ideal({', '.join([*names[:-1], relation])})")
        self.size, self.radical = size + 1, None
        if self.dimension == 0:
            self.shape = self._shape("basis")
            if self.shape is None:
                (self.radical,) = singular.run("string(std(zeroRad(basis)));")
                self.shape = self._shape(f"std(ideal({self.radical}))")

    def _shape(self, basis):
        """The polynomial of a random form t, and each unknown as a polynomial in t; None if the
        powers of t do not span the quotient. FLINT solves for them, far faster than Singular."""
        form = " + ".join(
            f"{self.solver.rng.getrandbits(12)}*var({i + 1})" for i in range(self.size)
        )
        lines = self.solver.singular.run(f"products({basis}, {form});")
        rows = [[fmpq(c) for c in line.split(",")] for line in lines]
        degree = len(rows[0])
        times_t, powers = fmpq_mat(rows[:degree]), [rows[degree]]
        for _ in range(degree):
            powers.append((fmpq_mat(powers[-1:]) * times_t).entries())
        others = fmpq_mat([powers.pop(), *rows[degree + 1 :]]).transpose()
        powers = fmpq_mat(powers).transpose()
        try:
            last, *unknowns = map(fmpq_poly, powers.solve(others).transpose().tolist())
        except ZeroDivisionError:
            return None
        return fmpq_poly([1]).left_shift(degree) - last, unknowns

    def _length(self, ideal):
        return int(self.solver.singular.run(f"vdim(std({ideal}));")[0])

    def complex_count(self):
        if self.dimension < 0:
            return 0
        return sum(f.degree() for f, _ in self.shape[0].factor_squarefree()[1]) // self.conjugates

    def isolated(self):
        """The real roots that lie on no complex curve, with multiplicities if there is none."""
        if self.dimension != 0:
            primes = (prime for size, prime in self.solver.primes(self.ideal) if size == 0)
            return [(point, None) for prime in primes for point in self.solver.points(prime)]
        multiple = list(self._multiple_roots()) if self.radical else []
        return [
            (point, next((known for other, known in multiple if _meet(point, other)), times))
            for point, times in _real_points(*self.shape)
        ]

    def _multiple_roots(self):
        whole = self._length("basis")
        if whole > self.shape[0].degree():
            (minors,) = self.solver.singular.run("string(minor(jacob(given), nvars(basering)));")
            for _, prime in self.solver.primes(f"{self.radical}, {minors}"):
                self.solver.singular.run(f"list rest = sat(basis, std(ideal({prime})));")
                times = (whole - self._length("rest[1]")) // self._length(f"ideal({prime})")
                yield from ((point, times) for point in self.solver.points(prime))

    def all_real(self):
        """Every real solution, or None if they are infinitely many."""
        # The components first, since their singular loci can take Singular very long.
        if any(d and self.solver.is_real(d, prime) for d, prime in self.solver.primes(self.ideal)):
            return None
        points = []
        for dimension, prime in self.solver.strata(self.ideal):
            if dimension and self.solver.is_real(dimension, prime):
                return None
            for point in [] if dimension else self.solver.points(prime):
                if not any(_meet(point, other) for other, _ in points):
                    points.append((point, None))
        return points


def _real_points(eliminant, unknowns):
    """Those with a positive w, to 800 bits, with multiplicities."""
    bits = 512
    while True:
        bits *= 2
        with ctx.workprec(bits):
            roots = [(t.real, times) for t, times in eliminant.complex_roots() if t.imag.is_zero()]
            points = [([arb_poly(p.coeffs())(t) for p in unknowns], times) for t, times in roots]
        if all(x.rad() < 2.0**-800 for point, _ in points for x in point):
            return [(point, times) for point, times in points if point[-1] > 0]


def _meet(first, second):
    return all(a.overlaps(b) for a, b in zip(first, second, strict=False))


def disagreement(solution, oracle):
    """What is wrong with the solution, or None. Roots are compared to 120 digits."""
    if solution.dimension not in (None, oracle.dimension):
        return f"dimension {solution.dimension}, not {oracle.dimension}"
    if solution.complex_count is not None and (
        oracle.dimension > 0 or solution.complex_count != oracle.complex_count()
    ):
        return f"{solution.complex_count} complex roots"
    if solution.is_infinite and oracle.all_real() is not None:
        return "a finite set is called infinite"
    is_counted = solution.count is not None
    expected = oracle.all_real() if is_counted and oracle.dimension > 0 else oracle.isolated()
    if expected is None:
        return "an infinite set is counted"
    if is_counted and solution.count != len(expected):
        return f"{solution.count} real roots, not {len(expected)}"
    for root in solution.roots:
        box = root.box(400)
        with ctx.workprec(500):
            matches = [k for k, (point, _) in enumerate(expected) if _meet(box, point)]
        if len(matches) != 1:
            return f"the root {root.point} matches {len(matches)} of Singular's"
        multiplicity = expected.pop(matches[0])[1]
        if multiplicity and root.multiplicity not in (None, multiplicity):
            return f"multiplicity {root.multiplicity}, not {multiplicity}"
    return None


def start_singular():
    return Singular(PRELUDE + PRODUCTS)
