"""The worked solve of one motion problem, from its rows to its roots."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import count, pairwise

import sympy as sp

from algsynth.algebra.conics import Conic
from algsynth.algebra.roots import real_roots
from algsynth.exact.linear import Echelon
from algsynth.exact.polynomial import Polynomial
from algsynth.exact.real import Real
from algsynth.exact.rounding import decimal_interval
from algsynth.geometry.dyad import ExactDyad, ExactRR, parts
from algsynth.kinds.motion.cranks import CrankSystem, Elimination
from algsynth.kinds.motion.rows import CONSTANT, PRODUCTS, SCALE, WIDTH
from algsynth.kinds.motion.sliders import SLIDING_TYPES
from algsynth.kinds.motion.solution import MotionSolution
from algsynth.reports.blocks import listed
from algsynth.reports.document import (
    NONE,
    Block,
    Equation,
    Heading,
    Items,
    Message,
    Paragraph,
    Prose,
    Table,
)
from algsynth.reports.dyads import inline, unrounded
from algsynth.reports.numbers import matrix, number, polynomial
from algsynth.symbolic import planar
from algsynth.symbolic.planar import P
from algsynth.symbolic.steps import Reference, equation, named
from algsynth.symbolic.topics.design_equation import coordinates, position_row
from algsynth.symbolic.topics.quartic import quadrics
from algsynth.words import counted

_MOST_MATRIX_ROWS = 14
_NO_DYAD = "no dyad"
_UNKNOWNS = {
    "fixed_x": planar.a1,
    "fixed_y": planar.a2,
    "moving_x": planar.x1,
    "moving_y": planar.x2,
}
_M, _P = sp.symbols("M P")


def worked_solve(
    solution: MotionSolution,
    *,
    rows: Prose = "Each pose gives one row.",
    dyads: Sequence[ExactDyad] | None = None,
    level: int = 1,
) -> Iterator[Block]:
    """Matrix, rank, null space, conics, resultant, intervals, sliders and rejected roots.

    `rows` says where the rows come from. Roots are matched to `dyads`, which are the solution's
    in the order in which the report numbers them. Headings are of this `level`.
    """
    yield Heading("The constraint matrix", level)
    yield from _constraint_matrix(solution, rows)
    yield Heading("Cranks (RR dyads)", level)
    yield from _cranks(solution, solution.dyads if dyads is None else dyads)
    yield Heading("Dyads with a sliding joint", level)
    yield from _sliding(solution)
    if solution.rejected:
        yield Heading("Rejected roots", level)
        yield from _rejected(solution)


def _constraint_matrix(solution: MotionSolution, origin: Prose) -> Iterator[Block]:
    yield Paragraph(
        "A dyad of any type has eight homogeneous coordinates ",
        _P,
        ". It meets a pose with origin ",
        sp.Tuple(planar.d1, planar.d2),
        ", whose angle has cosine ",
        planar.c,
        " and sine ",
        planar.s,
        ", exactly when ",
        equation(sp.Symbol("A") * _P),
        " for the row",
    )
    yield Equation(named("A", position_row().T))
    total, rank = len(solution.rows), solution.system.rank
    cut = f" (the first {_MOST_MATRIX_ROWS} of {total} rows)" if total > _MOST_MATRIX_ROWS else ""
    yield Paragraph(origin, " Together they make the system ", equation(_M * _P), f", where{cut}")
    yield Equation(named("M", matrix(solution.rows[:_MOST_MATRIX_ROWS])))
    proof = f"a minor of order {rank} is proved not to be zero"
    if rank < min(total, WIDTH):
        proof += ", and every minor that borders it is proved to be zero"
    yield Paragraph(
        "The rank of ", _M, f" is {rank}: {proof}. So its null space has dimension {WIDTH - rank}."
    )


def _cranks(solution: MotionSolution, dyads: Sequence[ExactDyad]) -> Iterator[Block]:
    system = solution.system
    yield Paragraph(
        "A crank of length ",
        planar.r,
        " with the fixed pivot ",
        sp.Tuple(planar.a1, planar.a2),
        " and the moving pivot ",
        sp.Tuple(planar.x1, planar.x2),
        " has the coordinates",
    )
    yield Equation(named("P", coordinates("RR").T))
    if not system.frame:
        yield from _no_cranks(solution)
        return
    yield from _null_space(system)
    yield Paragraph("Such a point belongs to a crank exactly when it lies on both quadrics")
    shown = [equation(form) for form in quadrics()]
    yield from map(Equation, shown)
    elimination = system.elimination()
    if elimination is None:
        yield Paragraph(_without_elimination(solution))
        return
    unknowns = [_UNKNOWNS[name] for name in elimination.variables]
    both = listed([Reference(form) for form in shown])
    if len(unknowns) == 1:
        yield Paragraph(
            "One combination of ", both, " fixes the free weight. Scaled, what remains is"
        )
    else:
        yield from _conics(elimination, both, *unknowns)
    if elimination.polynomial.degree < 0:
        yield Equation(equation(sp.Integer(0)))
        yield Paragraph(
            "It vanishes identically, and so says nothing. The equations are solved instead from"
            " their linear combinations and common factors. The outcome is"
            f" {_outcome(solution, 'RR')}."
        )
        return
    monic = elimination.polynomial.monic()
    powers = [unknowns[0] ** k for k in range(len(monic))]
    yield Equation(equation(polynomial(monic.coefficients, powers)))
    if len(unknowns) == 2 and len(monic) < 5:
        yield Paragraph(
            "Its degree is less than four because the conics also meet at infinity, where ",
            equation(P[SCALE]),
            ". The real points there are not cranks, and are the subject of the next section.",
        )
    yield from _roots(monic, elimination.variables[0], dyads)


def _conics(
    elimination: Elimination, quadrics: Prose, u: sp.Symbol, v: sp.Symbol
) -> Iterator[Block]:
    yield Paragraph(
        "On the null space, ",
        quadrics,
        " become two conics, each divided here by its leading coefficient.",
    )
    yield from (Equation(equation(_conic(conic, u, v))) for conic in elimination.conics)
    yield Paragraph("Eliminating ", v, " leaves their resultant. Scaled likewise, it is")


def _no_cranks(solution: MotionSolution) -> Iterator[Block]:
    basis = list(Echelon(solution.rows, range(WIDTH)[::-1]).null_space().items())
    if not basis:
        yield Paragraph("The null space holds only the zero vector, so there is no crank.")
        return
    yield Paragraph("The columns of ", sp.Symbol("N"), " are a basis of the null space.")
    yield Equation(named("N", matrix([x / v[free] for x in v] for free, v in basis).T))
    yield Paragraph("Each has ", equation(P[SCALE]), ", so there is no crank.")


def _null_space(system: CrankSystem) -> Iterator[Block]:
    scale = system.frame[0][SCALE]
    weights = [_UNKNOWNS[name] for name in system.variables]
    slack = sp.symbols(f"w_1:{len(system.slack) + 1}")
    column = sp.ImmutableMatrix([1, *weights, *slack])
    vectors: list[list[Real | sp.Expr]] = [
        [x / scale for x in v] for v in (*system.frame, *system.slack)
    ]
    for vector, weight in zip(vectors[1:], weights, strict=False):
        # This entry is exact by the choice of basis, however hard that would be to prove.
        own = next(i for i, entry in enumerate(coordinates("RR")) if entry.free_symbols == {weight})
        vector[own] = coordinates("RR")[own] / weight
    basis = matrix(vectors).T
    yield Paragraph(
        "The columns below are a basis of the null space. It is chosen so that ",
        equation(P[SCALE], 1),
        ", and so that the weights are coordinates of the pivots" if weights else "",
        (", but for the free ", listed(slack)) if slack else "",
        ".",
    )
    product = sp.MatMul(basis, column, evaluate=False) if len(column) > 1 else basis
    yield Equation(equation(sp.MatrixSymbol("P", WIDTH, 1), product))


def _without_elimination(solution: MotionSolution) -> str:
    system = solution.system
    unknowns, equations = len(system.variables), len(system.forms)
    spent = "After fixing the free weights, they" if system.slack else "They"
    left = f"{spent} leave {counted(equations, 'equation')} in {counted(unknowns, 'unknown')}"
    if not unknowns:
        method = "No coordinate of a pivot is left free, so the one candidate is tested exactly."
    elif equations > unknowns:
        method = f"{left}, so a crank must be a common root of both, which is tested exactly."
    else:
        method = (
            f"{left}, so no single polynomial holds the roots. Their real zeros are classified by"
            " exact signs, as isolated points or infinite sets."
        )
    return f"{method} The outcome is {_outcome(solution, 'RR')}."


def _conic(conic: Conic, u: sp.Symbol, v: sp.Symbol) -> sp.Expr:
    powers = [(i, j) for i in (2, 1, 0) for j in range(2 - i, -1, -1)]
    terms = [(conic[j][i], u**i * v**j) for i, j in powers if conic[j][i]]
    return polynomial([c / terms[0][0] for c, _ in terms], [monomial for _, monomial in terms])


def _roots(monic: Polynomial, variable: str, dyads: Sequence[ExactDyad]) -> Iterator[Block]:
    roots, degree = real_roots(monic), len(monic) - 1
    real = sum(root.multiplicity for root in roots)
    if not roots:
        yield Paragraph(f"Its degree is {degree}, and it is proved to have no real root.")
        return
    yield Paragraph(
        f"Its degree is {degree}, and it has {counted(len(roots), 'distinct real root')}",
        f", or {real} with multiplicity" if real > len(roots) else "",
        f". The other {degree - real} are proved not to be real." if degree > real else ".",
    )
    pivot, axis = variable.split("_")
    places = {
        index: parts(dyad)[pivot]["xy".index(axis)]
        for index, dyad in enumerate(dyads, 1)
        if isinstance(dyad, ExactRR)
    }
    rows = []
    for root, ends in zip(roots, isolating_intervals([r.value for r in roots]), strict=True):
        low, high = (Real(Fraction(end)) for end in ends)
        signs = ", ".join("\N{MINUS SIGN}+"[monic(end) > 0] for end in (low, high))
        inside = [index for index, place in places.items() if low < place < high]
        interval = sp.Interval(*(sp.Rational(Fraction(end)) for end in ends))
        rows.append(
            [number(root.value), interval, signs, root.multiplicity, listed(inside) or NONE]
        )
    header = [_UNKNOWNS[variable], "isolating interval", "signs at its ends", "multiplicity"]
    header += ["dyad"] if places else []
    caption = "The real roots. Each interval has exact ends, and holds this root and no other."
    yield Table(header, [row[: len(header)] for row in rows], caption)


def isolating_intervals(values: Sequence[Real]) -> list[tuple[Decimal, Decimal]]:
    """Disjoint intervals with short decimal ends, each with one increasing value inside it."""
    for digits in count(4, 2):
        intervals = [decimal_interval(value, digits) for value in values]
        if all(left[1] < right[0] for left, right in pairwise(intervals)):
            break
    return intervals


def _sliding(solution: MotionSolution) -> Iterator[Block]:
    yield Paragraph(
        "Where ",
        equation(P[SCALE]),
        ", a real point of both quadrics has the zeros of a PR, an RP or a PP dyad. Each pattern"
        " is a linear space, so its roots are the null space of the remaining columns of ",
        _M,
        ".",
    )
    patterns = {name: sliding.columns for name, sliding in SLIDING_TYPES.items()}
    rows: list[list[Prose]] = []
    for name, columns in (patterns | {"PP": (CONSTANT, *PRODUCTS)}).items():
        rank = Echelon(solution.rows, columns).rank
        kept = ", ".join(str(column + 1) for column in sorted(columns))
        is_lineless = rank < len(columns) and _outcome(solution, name) == _NO_DYAD
        outcome = "no dyad: no root has a line" if is_lineless else _outcome(solution, name)
        rows.append([name, kept, rank, len(columns) - rank, outcome])
    header = ["type", "columns", "proved rank", "nullity", "outcome"]
    yield Table(header, rows, "The roots that are not cranks.")


def _outcome(solution: MotionSolution, name: str) -> str:
    found = sum(dyad.type == name for dyad in solution.dyads)
    said = [counted(found, "dyad")] if found else []
    said += [f"a family of dimension {f.dimension}" for f in solution.families if f.type == name]
    if any(root.type == name for root in solution.rejected):
        said.append("roots that are rejected below")
    return ", and ".join(said) or _NO_DYAD


def _rejected(solution: MotionSolution) -> Iterator[Block]:
    yield Paragraph("These are real roots of the algebra, but no dyads for this task.")
    entries = []
    for root in solution.rejected:
        what = f"A family of {root.type} roots" if root.dimension else f"One {root.type} root"
        where: Prose = ()
        if root.root is not None:
            shown = unrounded(root.root)
            where = ", with ", inline(shown), "" if shown.line else (", length ", shown.length)
        entries.append((what, where, Message(f". {root.reason[0].upper()}{root.reason[1:]}.")))
    yield Items(entries)
