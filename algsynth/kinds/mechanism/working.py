"""The working of `analyse`: the task's own loops, groups, polynomials and cognates."""

from collections.abc import Iterator, Mapping
from itertools import combinations

import sympy as sp
from flint import fmpq_mpoly

from algsynth.analysis.multibar.branch import DEAD_CENTRE
from algsynth.analysis.multibar.vector_loops import Coordinate, Sum
from algsynth.exact.functions import sqrt
from algsynth.exact.real import Real
from algsynth.geometry.plane import minus, square
from algsynth.kinds.mechanism import polynomials
from algsynth.kinds.mechanism.elimination import Elimination, SurdRing
from algsynth.kinds.mechanism.figure import draw_as_drawn, scenes
from algsynth.kinds.mechanism.result import Analysis
from algsynth.kinds.mechanism.summary import meaning, unit_of
from algsynth.kinds.mechanism.task import MechanismTask
from algsynth.model.curve import Curve
from algsynth.reports.blocks import MOST_ROWS, joined, listed, sections
from algsynth.reports.document import Block, Code, Equation, Figure, Number, Paragraph, Prose, Table
from algsynth.reports.figures.canvas import panels
from algsynth.reports.numbers import number, polynomial
from algsynth.symbolic.steps import in_order
from algsynth.words import counted

_MOST_TERMS = 120
_GROUPS = {1: "dyad", 2: "group of two loops", 3: "group of three loops"}


def working(result: Analysis) -> Iterator[Block]:
    yield from sections(
        {
            "The loops": _loops(result.task),
            "Why the count of assemblies is certain": _groups(result),
            "Why the motion stays on one branch": _steps(result),
            "The input-output polynomial": _relation(result),
            "The coupler curve": _curves(result),
            "The cognates": _cognates(result),
        }
    )


def _bars(task: MechanismTask) -> Iterator[list[Prose]]:
    for link, held in task.links.items():
        for p, q in combinations(held, 2):
            length = sqrt(square(minus(task.joints[p], task.joints[q])))
            yield [Code(link), (Code(p), " to ", Code(q)), number(length)]


def _loops(task: MechanismTask) -> Iterator[Block]:
    yield Table(("link", "joints", "length"), list(_bars(task))[:MOST_ROWS], "The lengths.")
    symbols = {
        c: sp.Symbol(f"{'s' if c.sliding else 'theta'}_{n}", real=True)
        for n, c in enumerate(task.loops.coordinates, 1)
    }
    named: list[tuple[Prose, ...]] = [
        (x, f" the {'travel' if c.sliding else 'turn'} of ", Code(c.name))
        for c, x in symbols.items()
    ]
    yield Paragraph(
        "Take the plane as the complex numbers, and measure from the drawing: let ",
        listed([(x, " be" if not n else "", rest) for n, (x, *rest) in enumerate(named)]),
        ". The first is the input.",
        " Links that a slide joins turn together, and a travel counts direction vectors."
        * bool(task.sliders),
        " Going round a loop leads back to the start:",
    )
    for loop in task.loops.loops:
        yield _zero(_sum(loop, symbols))
    yield Paragraph(
        f"These are {2 * len(task.loops.loops)} real equations in {len(symbols)} coordinates, which"
        " leaves one freedom. Their first and second derivatives are linear in the velocities and"
        " in the accelerations, with one matrix, the Jacobian."
    )


def _sum(loop: Sum, symbols: Mapping[Coordinate, sp.Symbol]) -> sp.Expr:
    terms = []
    for (turn, travel), (x, y) in loop.items():
        if x or y:
            factors = [number(x) + sp.I * number(y)]
            factors += [symbols[travel]] if travel else []
            factors += [sp.exp(sp.I * symbols[turn])] if turn else []
            terms.append(sp.Mul(*factors, evaluate=factors[0].is_Atom))
    return in_order(terms)


def _groups(result: Analysis) -> Iterator[Block]:
    yield Paragraph(
        "With the driver held, the links fall into Assur groups, each fixed by those before it."
        " A dyad closes where two circles or lines meet, and the exact sign of a discriminant says"
        " in how many ways. A larger group is a polynomial system in the cosines and sines of its"
        " turns, whose real roots the engine proves and counts. Each group is solved on every way"
        " of the groups before it, so no assembly is missed."
    )
    rows: list[list[Prose]] = [
        [
            joined(map(Code, shown.links)),
            _GROUPS.get(len(group.loops), f"group of {len(group.loops)} loops"),
            " + ".join(map(str, shown.counts[:16])) + " + ..." * (len(shown.counts) > 16) or "0",
            shown.method,
        ]
        for shown, group in zip(result.groups, result.task.loops.groups, strict=True)
    ]
    yield Table(("links", "type", "ways", "method"), rows, "The groups, in order.")


def _steps(result: Analysis) -> Iterator[Block]:
    yield Paragraph(
        f"The motion was followed in {counted(result.proved_steps, 'step')}. About each, Krawczyk's"
        " test in interval arithmetic shows a tube that holds one smooth arc of positions and no"
        " other, and that holds the end of the arc before it. The test also bounds the driver's"
        " rate along the arc, which keeps one sign."
    )
    unit = unit_of(result, result.task.driver)
    for stop in result.stops:
        if stop.enclosure and stop.type == DEAD_CENTRE:
            low, high = (Code(repr(bound)) for bound in stop.enclosure)
            yield Paragraph(
                "That rate changes sign at a dead centre, whose input lies between ",
                (low, " and ", high, f"{unit}."),
            )
        else:
            yield Paragraph("The proof ends at the input ", Number(stop.reached, 9), f"{unit}.")
    if radii := [radius for radius in result.radius if radius is not None]:
        yield Paragraph(
            "Away from the ends, each joint is proved to lie within ",
            Number(max(radii), 2),
            " of the place given. Rates and swings are estimates.",
        )


def _symbol(name: str) -> sp.Symbol:
    return sp.Symbol(name.replace("t", "t_") if name[1:] else name)


def _expression(ring: SurdRing, found: fmpq_mpoly, names: str) -> sp.Expr:
    """Collected in the powers of some unknowns, the highest first."""
    symbols = {name: _symbol(name) for name in ring.names}
    collected: dict[tuple[int, ...], list[sp.Expr]] = {}
    own = [name for name in ring.unknowns if name[0] in names]
    others = [name for name in ring.names if name not in own and name not in ring.numbers]
    for powers, coefficient in ring.terms(found, own + others).items():
        rest = (symbols[name] ** n for name, n in zip(others, powers[len(own) :], strict=True))
        collected.setdefault(powers[: len(own)], []).append(number(coefficient) * sp.Mul(*rest))
    terms = []
    for powers in sorted(collected, key=lambda powers: (sum(powers), powers), reverse=True):
        total = sp.Add(*collected[powers])
        monomial = sp.Mul(*(symbols[name] ** n for name, n in zip(own, powers, strict=True)))
        if total != 0:
            is_general = not {str(symbol) for symbol in total.free_symbols} & {*ring.unknowns}
            terms.append(
                (sp.factor(total) if is_general and not total.has(sp.Float) else total) * monomial
            )
    return in_order(terms)


def _zero(expression: sp.Expr) -> Equation:
    return Equation(sp.Eq(expression, 0, evaluate=False))


def _shown(found: Elimination, polynomials: list[fmpq_mpoly], names: str) -> Iterator[Block]:
    for own in polynomials:
        if len(own) <= 4 * _MOST_TERMS:
            yield _zero(_expression(found.ring, own, names))
        else:
            yield Paragraph(f"A polynomial of {len(own):,} terms, which is not shown.")


def _curve(curve: Curve, names: str) -> Block:
    if len(curve.monomials) > _MOST_TERMS:
        return Paragraph(f"It has {len(curve.monomials)} terms, which the JSON result lists.")
    first, second = map(sp.Symbol, names)
    monomials = [first**i * second**j for i, j in curve.powers(names)]
    exact = curve.exact if curve.exact and max(map(len, curve.exact)) < 17 else None
    values = [Real(int(c)) for c in exact] if exact else [float(c) for c in curve.coefficients]
    pairs = [(c, m) for c, m in zip(values, monomials, strict=True) if c]
    return _zero(polynomial([c for c, _ in pairs], [m for _, m in pairs]))


def _letters(task: MechanismTask) -> Prose:
    assert task.lengths is not None
    return listed(
        [(sp.Symbol(polynomials.LETTERS[n]), f" for the {n}") for n in task.lengths.values]
    )


def _relation(result: Analysis) -> Iterator[Block]:
    task = result.task
    general = polynomials.read_symbols(task, "all") if task.lengths else ()
    found = polynomials.relation(result.kinematics, general) if result.input_output else None
    if found is None or result.input_output is None:
        return
    others = [_symbol(name) for name in found.eliminated]
    yield Paragraph(
        f"Here {meaning(result)}. The rest",
        " enter likewise, as " if others[1:] else " is one coordinate, which enters likewise as ",
        listed(others),
        (". Write ", _letters(task)) if task.lengths else "",
        ". The loops are combined so that each has a turn of its own" * (len(others) > 1),
        ". With the denominators cleared, the real and imaginary parts of the loops are",
    )
    yield from _shown(found, found.equations, "t")
    yield Paragraph(
        "Resultants remove ",
        listed(others),
        ". Factors with no real zero are dropped",
        ", and so are those that are proved not to vanish on the branch" * (len(others) > 1),
        ". What is left is",
    )
    if task.lengths:
        yield from _shown(found, [found.result], "uv")
        yield Paragraph("With the task's lengths, and up to a factor, that is")
    yield _curve(result.input_output, "uv")


def _curves(result: Analysis) -> Iterator[Block]:
    task, symbols = result.task, result.options["symbols"]
    x, y, t = sp.symbols("x y t")
    for name, found in polynomials.tracer_curves(task).items():
        if name not in result.curves:
            continue
        yield Paragraph(
            ("Let ", Code(name), " be at ", sp.Tuple(x, y), ", and let ", t),
            f" be the tangent of half its link's {'angle' if task.lengths else 'turn'}.",
            " Each side that holds the link sets one condition:",
        )
        yield from _shown(found, found.equations, "t")
        yield Paragraph("They hold for some ", t, " where their resultant vanishes, which is on")
        yield _curve(result.curves[name], "xy")
    if symbols and result.curves:
        found = polynomials.tracer_curves(task, polynomials.read_symbols(task, symbols))["P"]
        yield Paragraph("In symbols, with ", _letters(task), ", the same resultant is")
        yield from _shown(found, [found.result], "xy")


def _cognates(result: Analysis) -> Iterator[Block]:
    if not result.cognates:
        return
    a0, a, b, b0, p, ratio = sp.symbols("A_0 A B B_0 P lambda")
    yield Paragraph("Let the coupler's pins be ", a, " and ", b, ". Its triangle has the shape")
    yield Equation(sp.Eq(ratio, (p - a) / (b - a)))
    first = a0 + p - a, a0 + ratio * (b - a0), a0 + ratio * (b0 - a0)
    yield Paragraph(
        ("Complete the parallelogram on ", a0, ", ", a, " and ", p, " with the corner ", first[0]),
        (". The point ", first[1], " differs from that corner by ", ratio * (a - a0)),
        (", and ", p, " differs from it by ", a - a0, ", so these three make a rigid triangle."),
        (" The point moves as ", b, " does, turned and scaled about ", a0, "."),
        (" So it stays on a line, which makes a second slider-crank.")
        if result.task.sliders
        else (
            (" So it circles the fixed point ", first[2], ", which makes a second four-bar."),
            " Exchanging the two sides gives a third. This is Roberts's theorem.",
        ),
    )
    for cognate in result.cognates:
        own = MechanismTask.from_dict(cognate)
        rows = [[Code(n), *map(number, point)] for n, point in own.joints.items()]
        yield Table(("joint", "x", "y"), rows, f"{own.title}.")
    found = scenes(result)
    figure, axes = panels(len(found))
    for panel, scene in zip(axes, found, strict=True):
        draw_as_drawn(panel, scene)
    yield Figure(
        figure, "The linkage and its cognates, each with the arc that its driver can trace."
    )
