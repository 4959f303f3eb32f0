"""The engine's proof, written out from its certificate."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction

from flint import fmpq

from algsynth.aliases import Json
from algsynth.exact.rounding import decimal, printed, rounded_up
from algsynth.reports.blocks import MOST_ROWS, joined, listed
from algsynth.reports.document import Block, Code, Equation, Heading, Paragraph, Prose, Table
from algsynth.words import counted

_Argument = Callable[[Json, Sequence[str]], Iterable[Block]]
_MOST_COLUMNS = 6
_MOST_MONOMIALS = 24
_LONGEST_FACTOR = 240


def proof(certificate: Json, unknowns: Sequence[str]) -> Iterator[Block]:
    """Two sections: that each root exists, and that none is missing.

    `unknowns` names the system's unknowns, in their order.
    """
    if certificate["boxes"]:
        yield Heading("Each root is proved")
        yield from _boxes(certificate["boxes"], unknowns)
    if method := certificate.get("method"):
        yield Heading("No root is missing")
        if "leading_monomials" in certificate:
            yield from _basis(certificate, unknowns)
        yield from _ARGUMENTS[method](certificate, unknowns)


def _boxes(boxes: Sequence[Json], unknowns: Sequence[str]) -> Iterator[Block]:
    import sympy

    from algsynth.symbolic.steps import in_order

    real = [box["real"] for box in boxes if "imag" not in box]
    real.sort(key=lambda box: [float(centre) for centre in _centres(box)])
    yield Paragraph(
        "Floating-point arithmetic suggests the roots of the equations f = 0, and nothing that it"
        " says is trusted. About each suggestion c lies a box X. With J the Jacobian matrix and Y"
        " an approximate inverse of J(c), Krawczyk's operator is"
    )
    c, x, y, identity = sympy.symbols("c X Y I", commutative=False)
    f, j, k = (sympy.Function(name, commutative=False) for name in "fJK")
    terms = (c, -y * f(c), (identity - y * j(x)) * sympy.Add(x, -c, evaluate=False))
    yield Equation(sympy.Eq(k(x), in_order(terms), evaluate=False))
    yield Paragraph(
        "It is evaluated in ball arithmetic, from the task's numbers as typed. If K(X) lies in the"
        " interior of X, then X holds exactly one root, and that root is simple. The test passes on"
        f" {counted(len(boxes), 'box', 'boxes')}, of which no two meet. Real boxes, which hold real"
        f" roots: {len(real)}. Complex boxes that hold no real point: {len(boxes) - len(real)}."
    )
    if real:
        rows = [[n, *_centres(box), _radius(box)] for n, box in enumerate(real[:MOST_ROWS], 1)]
        header: list[Prose] = ["box", *map(Code, unknowns[:_MOST_COLUMNS]), "radius"]
        cut = f" The first {MOST_ROWS} are shown." * (len(real) > MOST_ROWS)
        cut += f" Only {_MOST_COLUMNS} unknowns are shown." * (len(unknowns) > _MOST_COLUMNS)
        yield Table(header, rows, f"The real boxes: rounded centres, and largest radii.{cut}")


def _centres(box: Sequence[Sequence[str]]) -> list[str]:
    ends = [(fmpq(low), fmpq(high)) for low, high in box[:_MOST_COLUMNS]]
    return ["0" if a < 0 < b else printed(str(decimal((a + b) / 2, 6))) for a, b in ends]


def _radius(box: Sequence[Sequence[str]]) -> Prose:
    return f"{rounded_up(max(fmpq(high) - fmpq(low) for low, high in box) / 2, 2):.2g}"


def _bezout(certificate: Json, unknowns: Sequence[str]) -> Iterator[Block]:
    groups, degrees, bound = (certificate[key] for key in ("groups", "degrees", "bound"))
    if len(groups) == 1:
        product = " \N{MULTIPLICATION SIGN} ".join(str(row[0]) for row in degrees)
        yield Paragraph(f"Bezout's bound is the product of the degrees, {product}, or {bound}.")
    else:
        names = [joined(Code(unknowns[index]) for index in group) for group in groups]
        rows = [[n, *row] for n, row in enumerate(degrees, 1)]
        yield Table(["equation", *names], rows, "The degrees in each group of unknowns.")
        yield Paragraph(
            "Give each equation to one group, so that every group has as many equations as"
            " unknowns, and multiply the degrees that this picks. The sum over all such ways is the"
            f" multihomogeneous Bezout bound, {bound}."
        )
    yield Paragraph(
        "The solution set has no more connected parts than that, those at infinity included. As"
        " many simple roots are proved, so there is no other root, and no curve of them."
    )


def _assumption(certificate: Json, _: Sequence[str]) -> Iterator[Block]:
    yield Paragraph(
        f"This step is not proved here. It rests on {certificate['assumes'].rstrip('.')}. If that"
        f" count holds, the {certificate['bound']:,} roots that are proved are all that there are."
    )


def _basis(certificate: Json, unknowns: Sequence[str]) -> Iterator[Block]:
    if generator := certificate.get("generator"):
        yield Paragraph(
            "The irrational coefficients are polynomials in one algebraic number of degree"
            f" {len(generator['polynomial']) - 1}. It is taken as one more unknown, ",
            Code("alpha"),
            ", with its minimal polynomial as one more equation.",
        )
    names = [*unknowns, "alpha"]
    leads = [
        "*".join(n + f"^{p}" * (p > 1) for n, p in zip(names, powers, strict=False) if p) or "1"
        for powers in certificate["leading_monomials"]
    ]
    shown: list[Prose] = [*map(Code, leads[:_MOST_MONOMIALS])]
    shown += [f"{len(leads) - _MOST_MONOMIALS} more"] * (len(leads) > _MOST_MONOMIALS)
    yield Paragraph(
        "A Groebner basis of the equations is computed in exact arithmetic. Its leading monomials,"
        " by degree, are ",
        listed(shown or ["none"]),
        ".",
    )


def _staircase(certificate: Json, _: Sequence[str]) -> Iterator[Block]:
    yield Paragraph(
        f"The monomials that none of them divides leave room for {certificate['bound']} complex"
        " roots. As many are proved, so there is no other."
    )


def _eliminant(certificate: Json, unknowns: Sequence[str]) -> Iterator[Block]:
    import sympy

    form = zip(certificate["form"], [*unknowns, "alpha"], strict=False)
    separator = " ".join(f"{weight:+}*{name}" for weight, name in form).removeprefix("+1*")
    t = sympy.Symbol(next((name for name in "tuvT" if name not in unknowns), "tau"))
    yield Paragraph(
        f"They leave room for {counted(certificate['bound'], 'complex root')}, counted with"
        " multiplicity. The number ",
        t,
        " = ",
        Code(re.sub(" ([-+])", r" \1 ", separator)),
        " differs from root to root, and each unknown is a rational function of it. So the real"
        " roots of the system are those of the polynomial that it satisfies, which are isolated"
        " exactly. Its irreducible factors follow.",
    )
    for factor in certificate["factors"][:_MOST_MONOMIALS]:
        coefficients, power = factor["polynomial"], factor["multiplicity"]
        if sum(map(len, coefficients)) > _LONGEST_FACTOR:
            degree = len(coefficients) - 1
            yield Paragraph(
                f"One has degree {degree} and multiplicity {power}, and is too long to print."
            )
        else:
            polynomial = sympy.Poly(list(map(Fraction, coefficients)), t).as_expr()
            yield Equation(sympy.Eq(polynomial**power, 0, evaluate=False))


def _said(text: str) -> _Argument:
    return lambda *_: [Paragraph(text)]


_ARGUMENTS: dict[str, _Argument] = {
    "bezout": _bezout,
    "assumption": _assumption,
    "staircase": _staircase,
    "eliminant": _eliminant,
    "substitution": _said(
        "So the roots are finitely many. A triangular basis gives the unknowns one at a time: each"
        " runs through every real root of a polynomial, with those before it put in exactly."
    ),
    "inconsistent": _said("So the equations imply 1 = 0, and have no root, real or complex."),
    "real_points": _said(
        "So the complex solutions are infinitely many. But none of their smooth points is real. The"
        " real solutions are among the singular points, which are found by further elimination."
    ),
}
