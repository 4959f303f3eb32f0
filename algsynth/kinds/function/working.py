"""The working of a function task's report: its equations, their solution, and the proofs."""

from collections.abc import Iterator

import sympy as sp

from algsynth.analysis.input_output import FourBarGenerator
from algsynth.exact.context import work_budget
from algsynth.geometry.dyad import ExactRR
from algsynth.kinds.function import inversion, linear
from algsynth.kinds.function.fit import limits
from algsynth.kinds.function.result import FunctionResult
from algsynth.kinds.function.spherical import working as spherical
from algsynth.kinds.motion.worked_solve import worked_solve
from algsynth.reports.blocks import listed, sections, within_budget
from algsynth.reports.document import Block, Code, Equation, Heading, Items, Paragraph, Prose, Table
from algsynth.reports.numbers import matrix, number, polynomial
from algsynth.symbolic import planar
from algsynth.symbolic.function import four_bar, relatives, study, uses
from algsynth.symbolic.steps import equation, named
from algsynth.words import counted

_MOST_ROWS = 14
_M, _K = sp.symbols("M k")


def working(result: FunctionResult) -> Iterator[Block]:
    if result.task.spherical:
        return spherical.working(result)
    with work_budget(result.budget):
        exactly = _inversion if result.task.free else _linear
        solving = _fit_working if result.method else exactly
        contents = {
            "The wanted function": list(_wanted(result)),
            "The input-output equation": list(_equations(result)),
            "The fit" if result.method else "Solving": list(within_budget(solving(result))),
            "Why the count is certain": [] if result.method else list(_certainty(result)),
            "How the proposals were found": list(_proposing(result)),
            "Each linkage": list(within_budget(_each_linkage(result))),
            "Why the error bound holds": list(_bound(result)),
        }
    return sections(contents)


def _wanted(result: FunctionResult) -> Iterator[Block]:
    target = result.task.target
    if target is None:
        return
    start, end = map(number, target.values)
    yield Paragraph(
        "The range of ",
        sp.Symbol("x"),
        " maps linearly onto the input range, and the values of ",
        Code(target.formula.text),
        (" from ", start, " to ", end, " onto the output range."),
    )
    if points := result.precision_points:
        if not target.precision_points:
            yield Paragraph(
                "The linkage is made exact at the zeros of the Chebyshev polynomial of degree"
                f" {len(points)}, stretched over that range. They are used as exact numbers."
            )
        rows = [[i, *map(number, (p.x, p.input, p.output))] for i, p in enumerate(points, 1)]
        yield Table(["#", sp.Symbol("x"), "input", "output"], rows, "The precision points.")


def _equations(result: FunctionResult) -> Iterator[Block]:
    task = result.task
    if task.slider:
        parts: Prose = (" and a slider at ", sp.Tuple(study.xi, study.e), ", with ")
        tangents = [equation(study.u, sp.tan(study.psi / 2))]
        shape, form = relatives.slider_crank().polynomial, relatives.slider_crank_form()
    else:
        parts = (", an output link ", study.b, " at the angle ", study.phi)
        parts += (" and a ground link ", study.d, ", with ")
        pairs = ((study.u, study.psi), (study.v, study.phi))
        tangents = [equation(tangent, sp.tan(angle / 2)) for tangent, angle in pairs]
        shape, form = four_bar.polynomial(), uses.four_bar_form()
    yield Paragraph(
        ("An input link ", study.a, " at the angle ", study.psi, ", a coupler ", study.c),
        parts,
        [(tangent, ", ") for tangent in tangents],
        ("close exactly when (see ", Code("algsynth derive input-output"), ")"),
    )
    yield Equation(equation(shape))
    if task.free and not result.method:
        return
    yield Paragraph("In cosines and sines, this is linear in four parameters:")
    yield Equation(equation(form.equation))
    yield Equation(named("k", form.parameters.T))


def _linear(result: FunctionResult) -> Iterator[Block]:
    task, pairs = result.task, result.exact_pairs
    cut = f" (the first {_MOST_ROWS} of {len(pairs)} rows)" if len(pairs) > _MOST_ROWS else ""
    yield Paragraph("Each pair gives one row of the system ", equation(_M * _K), f", where{cut}")
    yield Equation(named("M", matrix(linear.rows(task, pairs[:_MOST_ROWS]))))
    basis = linear.null_space(task, pairs)
    rank = ("Exact minors prove that its rank is ", 4 - len(basis))
    if not basis:
        yield Paragraph(rank, ", so no parameters but zero satisfy it.")
        return
    yield Paragraph(rank, ". The rows of ", sp.Symbol("N"), " are a basis of its null space.")
    yield Equation(named("N", matrix([x / next(filter(None, k)) for x in k] for k in basis)))
    form = relatives.slider_crank_form() if task.slider else uses.four_bar_form()
    yield Paragraph("The lengths follow from any point of it at which these are defined:")
    yield from map(Equation, form.dimensions)
    yield Paragraph("A negative length is the same link with an offset of a half turn.")


def _inversion(result: FunctionResult) -> Iterator[Block]:
    solution, used = inversion.motion_solution(result.task, result.exact_pairs)
    yield Paragraph(
        "With a free offset the equation is no longer linear. Hold the input link still instead:"
        " the output link then passes through one pose for each pair, and the coupler is a crank"
        " that guides it. The crank's fixed pivot ",
        sp.Tuple(planar.a1, planar.a2),
        " is the input link's moving joint, and its moving pivot ",
        sp.Tuple(planar.x1, planar.x2),
        " is the output link's. Their polar coordinates are the lengths and offsets.",
    )
    held = " One more row keeps the other link's joint on its axis." * (len(result.task.free) == 1)
    couplers = [
        ExactRR(linkage.input.pin, linkage.output.pin, linkage.coupler_squared)
        for linkage in result.exact_linkages
        if isinstance(linkage, FourBarGenerator)
    ]
    rows = f"Each pair gives one such row.{held}"
    yield from worked_solve(solution, rows=rows, dyads=couplers, level=2)
    yield Paragraph(
        "Above, a crank has the number of the linkage whose coupler it is. The one whose pivots"
        " are both at the origin is the ground link."
    )
    if rest := len(result.exact_pairs) - used:
        yield Paragraph(
            f"That took the first {used} pairs. Each other crank was then tested exactly on the"
            f" remaining {counted(rest, 'pair')}."
        )


def _certainty(result: FunctionResult) -> Iterator[Block]:
    complete = (
        "Every linkage that meets the pairs is a crank of the inverted motion, and all its real"
        " cranks were found."
        if result.task.free
        else "Every linkage that meets the pairs has its parameters in the null space, and the"
        " parameters fix the linkage. The two signs of the coupler are one linkage."
    )
    yield Items(
        [
            f"Nothing is lost on the way. {complete}",
            "The task was not rounded. Each sign was read from an interval that is proved to hold"
            " the true value and that excludes zero, and each zero was proved exactly.",
            "A root counts only if each link is finite and has a length.",
        ]
    )


def _fit_working(result: FunctionResult) -> Iterator[Block]:
    task = result.task
    where = f"{result.samples:,} points of the range" if task.target else f"{len(task.pairs)} pairs"
    if result.method == "minimax":
        ratio, least = limits(task)
        yield Paragraph(
            f"The largest difference between the generated and the wanted output, over {where},"
            " is made least by sequential quadratic programming from many starts. The linkage"
            f" must stay on one branch, with no link more than {ratio:g} times another and a"
            f" transmission angle at least {least / float(task.unit):g} {task.angle_unit} from a"
            " dead centre."
        )
    else:
        total = "integral over the range of its square, taken by Gauss-Legendre quadrature at"
        yield Paragraph(
            "The design error is the left side of the linear equation, with ",
            equation(sp.Symbol("k_0"), 1),
            f". The {total if result.method == 'continuous' else 'sum of its squares over'}"
            f" {where}, is made least by linear least squares",
            ", at each trial value of the free offsets." if task.free else ".",
        )
    yield Paragraph("The search is in floating point, and nothing proves that none is better.")
    rows = [
        [index, *(number(value, 4) for value in (linkage.rms, linkage.design_error))]
        for index, linkage in enumerate(result.linkages, 1)
    ]
    if rows:
        yield Table(["#", "output error", "design error"], rows, "Root mean squares, as estimates.")


def _proposing(result: FunctionResult) -> Iterator[Block]:
    if result.proposals and result.method:
        yield Paragraph(
            "The minimax search was run with a transmission angle at least 30 degrees from a dead"
            " centre and a link ratio of at most 10, where the task does not set these."
        )
    elif result.proposals:
        yield Paragraph(
            "Random linkages were drawn onto the family by Newton's method, and the best were"
            " varied in ever smaller steps. Each winner's offsets were rounded, and pairs of its"
            " own were added until the task had isolated solutions. That task was solved, and its"
            " solution judged, exactly. Nothing proves that no member is better."
        )


def _each_linkage(result: FunctionResult) -> Iterator[Block]:
    output = study.xi if result.task.slider else study.v
    monomials = [study.u**i * output**j for i in range(3) for j in range(3)]
    for index, linkage in enumerate(result.linkages, 1):
        generator = linkage.exact
        yield Heading(f"Linkage {index}", 2)
        yield Paragraph("In the links' own angles, its input-output polynomial is")
        coefficients = [c for row in generator.polynomial() for c in row]
        yield Equation(equation(polynomial(coefficients, monomials)))
        remarks: list[Prose] = []
        for side in ("input", "output"):
            limits = list(map(number, generator.limit_positions(side)))
            has = ("limit positions at ", listed(limits)) if limits else "no limit position"
            remarks.append((f"The {side} has ", has, "."))
        yield Paragraph([(remark, " ") for remark in remarks])


def _bound(result: FunctionResult) -> Iterator[Block]:
    if all(linkage.error is None for linkage in (*result.proposals, *result.linkages)):
        return
    if result.task.target is None:
        yield Paragraph("The error at each pair was enclosed in ball arithmetic.")
        return
    yield Paragraph(
        "No limit position lies in the input range, so the branch runs through all of it. The"
        " range was cut into pieces. On each, ball arithmetic enclosed the error by its Taylor"
        " polynomial with Lagrange's remainder, or directly where the function is not smooth. The"
        " worst piece was halved until its bound was within 1% of an error that is really reached."
    )
