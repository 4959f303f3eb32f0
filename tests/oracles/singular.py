"""A running Singular, and the real solutions of polynomial systems found with it."""

import random
import shutil
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly

PRELUDE = """
LIB "primdec.lib";
proc components(ideal I) {
  option(redSB);
  I = std(I);
  if (dim(I) < 0) { return(); }
  list L = minAssGTZ(I);
  for (int i = 1; i <= size(L); i++) { print(string(dim(std(L[i]))) + ":" + string(L[i])); }
}
proc smooth(ideal I, ideal singular) {
  list saturated = sat(I, std(singular));
  ideal J = std(saturated[1]);
  if (dim(J) > 0) { J = 1; }
  if (dim(J) == 0) { J = zeroRad(J); }
  print(string(J));
}
proc shape(ideal I, poly form) {
  def base = basering;
  execute("ring wide = 0, (" + varstr(base) + ", t), dp;");
  option(redSB);
  ideal J = imap(base, I), t - imap(base, form);
  J = std(J);
  execute("ring lexical = 0, (" + varstr(base) + ", t), lp;");
  ideal K = fglm(wide, J);
  if (deg(K[1]) != vdim(K)) { return(); }
  list values = K[1];
  for (int i = 1; i <= nvars(base); i++) { values[i + 1] = reduce(var(i), K); }
  for (i = 1; i <= size(values); i++) { print(string(coeffs(values[i], t))); }
}
"""


def is_installed() -> bool:
    return shutil.which("Singular") is not None


class Singular:
    def __init__(self, prelude: str = PRELUDE) -> None:
        self.process = subprocess.Popen(
            ["Singular", "-q", "-t", "--no-warn", "--no-rc", "--random=1"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        self.run("option(noredefine); option(noloadLib);" + prelude)

    def run(self, code: str) -> list[str]:
        assert self.process.stdin and self.process.stdout
        self.process.stdin.write(f'{code}\nprint("@done");\n')
        self.process.stdin.flush()
        lines = []
        while (line := self.process.stdout.readline()) != "@done\n":
            if not line or line.lstrip().startswith("?"):
                raise RuntimeError(f"Singular failed: {line} in {code}")
            if not line.startswith("//"):
                lines.append(line.strip())
        return lines

    def __enter__(self) -> "Singular":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.communicate()


@dataclass
class RealSolver:
    """Real points of an ideal in `variables`. The last, w, is a constant: its positive value."""

    singular: Singular
    variables: list[str]

    def __post_init__(self) -> None:
        self.rng = random.Random(0)
        self.singular.run(f"ring R = 0, ({', '.join(self.variables)}), dp; short = 0;")

    def primes(self, ideal: str) -> list[tuple[int, str]]:
        lines = (line.split(":") for line in self.singular.run(f"components(ideal({ideal}));"))
        return [(int(dimension), prime) for dimension, prime in lines]

    def vanishes_on(self, polynomials: str, prime: str) -> bool:
        return self.singular.run(f"size(reduce(ideal({polynomials}), std(ideal({prime}))));") == [
            "0"
        ]

    def points(self, prime: str) -> list[list[arb]]:
        """The real points of a radical ideal of dimension zero."""
        if self.vanishes_on("1", prime):
            return []
        attempts = (f"shape(ideal({prime}), {self._linear_form()});" for _ in range(9))
        lines = next(filter(None, map(self.singular.run, attempts)))
        minimal, *coordinates = (fmpq_poly([fmpq(c) for c in line.split(",")]) for line in lines)
        height = max(c.height_bits() for p in (minimal, *coordinates) for c in p.coeffs())
        with ctx.workprec(400 + 2 * height):
            roots = [root.real for root, _ in minimal.complex_roots() if root.imag.is_zero()]
            points = [[arb_poly(c.coeffs())(root) for c in coordinates] for root in roots]
        return [point for point in points if point[-1] > 0]

    def _minors(self, prime: str, dimension: int, extra: str | None = None) -> str:
        size = len(self.variables) - dimension + (extra is not None)
        rows = f"{prime}, {extra}" if extra else prime
        return self.singular.run(f"string(minor(jacob(ideal({rows})), {size}));")[0]

    def strata(self, ideal: str) -> Iterator[tuple[int, str]]:
        """The prime components, then those of their singular loci, and so on."""
        for dimension, prime in self.primes(ideal):
            yield dimension, prime
            if dimension:
                yield from self.strata(f"{prime}, {self._minors(prime, dimension)}")

    def is_real(self, dimension: int, prime: str) -> bool:
        """Whether it has a smooth real point: on a random slice, or nearest a random centre."""
        if dimension == 0:
            return bool(self.points(prime))
        for _ in range(6):
            planes = (
                f"{self._linear_form()} - {self.rng.getrandbits(9)}/11" for _ in range(dimension)
            )
            if self._has_smooth_point(prime, dimension, ", ".join(planes)):
                return True
        centre = [Fraction(self.rng.randint(-999, 999), 71) for _ in self.variables[:-1]]
        stationary = self._minors(prime, dimension, self._squared_distance(centre))
        return self._has_smooth_point(prime, dimension, stationary)

    def _has_smooth_point(self, prime: str, dimension: int, condition: str) -> bool:
        singular_locus = f"ideal({prime}, {self._minors(prime, dimension)})"
        (smooth,) = self.singular.run(f"smooth(ideal({prime}, {condition}), {singular_locus});")
        return bool(self.points(smooth))

    def _linear_form(self) -> str:
        return " + ".join(f"({self.rng.randint(-30, 30)})*{v}" for v in self.variables)

    def _squared_distance(self, centre: list[Fraction]) -> str:
        return " + ".join(f"({v} - ({c}))^2" for v, c in zip(self.variables, centre, strict=False))

    def comes_near(self, prime: str, point: list[arb]) -> bool:
        """Whether the variety meets a tiny sphere round the point."""
        centre = [Fraction(round(float(c) * 10**8), 10**8) for c in point[:-1]]
        sphere = f"{prime}, {self._squared_distance(centre)} - 1/10000000000"
        return any(self.is_real(*stratum) for stratum in self.strata(sphere))
