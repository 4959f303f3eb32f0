"""The dead centres, circuits and branches of a four-bar, for each type of driver and follower."""

from collections.abc import Sequence
from functools import cached_property
from itertools import product
from typing import NamedTuple

import sympy as sp

from algsynth.symbolic.expressions import Vector, at, entries, shaped
from algsynth.symbolic.matrices import (
    about,
    carry,
    cos_sin,
    cross,
    dual,
    planar_rotation,
    point,
    pose_of,
    translation,
    turned,
    vector,
)
from algsynth.symbolic.planar import POINT_TRANSFORM, POSE, UNIT_CIRCLE, c, r, s
from algsynth.symbolic.steps import (
    Identity,
    Kernel,
    Prose,
    Reference,
    Step,
    Vanishes,
    definitions,
    equation,
    in_order,
)
from algsynth.symbolic.topics.design_equation import CONDITIONS, DIMENSIONS

TYPES = ("RR", "PR", "RP")
a, x, b, y, e, g, h, u, w = map(vector, "axbyeghuw")
AXIS = vector("alpha")
t, t0, sigma, offset, rail, COSINE, MEAN = sp.symbols("t t_0 sigma o rho lambda mu", real=True)
# The squared norms of the driver's and the follower's crank or normal, and of g and h.
SQUARES = DRIVER, FOLLOWER, GROUND, COUPLER = sp.symbols("rr RR gg hh", real=True)
LENGTHS = sp.symbols("r R g h", positive=True)
_ANGLE = sp.Symbol("theta", real=True)


def _shown(expression: sp.Expr) -> sp.Expr:
    return at(expression, SQUARES, [length**2 for length in LENGTHS])


class _Dyad:
    """Each type has two of `fixed`, `moving` and `line` among its `dimensions`."""

    def __init__(
        self, dyad_type: str, fixed: sp.Matrix, moving: sp.Matrix, letter: str, square: sp.Symbol
    ) -> None:
        self.type, self.fixed, self.moving, self.square = dyad_type, fixed, moving, square
        self.line = vector(letter.upper() if dyad_type == "PR" else letter, 3)
        self.normal = self.line[:2, 0]
        self.dimensions = {
            "RR": [*fixed, *moving, square],
            "PR": [*moving, *self.line],
            "RP": [*fixed, *self.line],
        }[dyad_type]

    def condition(self, pose: sp.Matrix) -> sp.Expr:
        """That of the design equation, at a pose given by its matrix."""
        names = [r**2 if name == r else name for name in DIMENSIONS[self.type]]
        return at(CONDITIONS[self.type], [*POSE, *names], [*pose_of(pose), *self.dimensions])

    def joint(self, pose: sp.Matrix) -> sp.Matrix:
        return self.fixed if self.type == "RP" else carry(pose, self.moving)

    def force(self, pose: sp.Matrix) -> sp.Matrix:
        if self.type == "RR":
            return self.joint(pose) - self.fixed
        return self.normal if self.type == "PR" else (dual(pose) * self.line)[:2, 0]

    def on_line(self, across: sp.Expr, along: sp.Symbol) -> sp.Matrix:
        """The point whose dot and cross products with the normal are these."""
        return (across * self.normal - along * turned(self.normal, 0, 1)) / self.square

    @property
    def norm(self) -> sp.Expr:
        return self.square if self.type == "RR" else self.normal.dot(self.normal)


class _Constants(NamedTuple):
    """The constants of the cosine's formula. The mean is `top / bottom`."""

    top: sp.Expr
    bottom: sp.Expr
    axis: sp.Matrix
    rise: sp.Expr


class _FourBar:
    """A driver and a follower, in a pose that meets the driver's condition at a given input."""

    def __init__(self, driver: str, follower: str) -> None:
        self.driver = _Dyad(driver, a, x, "l", DRIVER)
        self.follower = _Dyad(follower, b, y, "m", FOLLOWER)
        self.name = f"{driver},{follower}"
        self.turns = driver != "PR"
        self.one_sided = follower == "RP" and driver != "RP"
        self._change_variables()

    def _change_variables(self) -> None:
        """To quantities that no change of frame alters, in which the formulas are short."""
        driver, follower = self.driver, self.follower
        self.local: dict[sp.Expr, sp.Expr] = {}
        self.meanings: dict[sp.Expr, sp.Expr] = {
            dyad.square: dyad.norm for dyad in (driver, follower)
        }
        self.norms = [(d.normal, d.square) for d in (follower, driver) if d.type != "RR"]
        self.norms += [(e, DRIVER), (g, GROUND), (h, COUPLER)]
        for ends, link, square, sign, distance, slide in (
            ((a, b), g, GROUND, -1, rail, "PR"),
            ((x, y), h, COUPLER, 1, offset, "RP"),
        ):
            pivots = [
                end for end, d in zip(ends, (driver, follower), strict=True) if d.type != slide
            ]
            if len(pivots) == 2:
                between = pivots[1] - pivots[0]
                self.local |= zip(pivots[1], pivots[0] + link, strict=True)
                self.meanings |= zip((*link, square), (*between, between.dot(between)), strict=True)
            elif pivots:
                line = (driver if driver.type == slide else follower).line
                self.local[line[2]] = sign * distance - line[:2, 0].dot(pivots[0])
                self.meanings[distance] = sign * line.dot(point(*pivots[0]))
        if not self.turns and follower.type != "PR":
            del self.local[driver.line[2]]
            self.local |= zip(b, driver.on_line(-rail - driver.line[2], t0), strict=True)
            self.meanings[t0] = cross(b, driver.normal)

    def _in_invariants(self, expression: sp.Expr) -> sp.Expr:
        found = sp.expand(expression.xreplace(self.local))
        for side, square in [(sp.Matrix([c, s]), 1), *self.norms]:
            last, rest = side[1], square - side[0] ** 2
            powers = {p: divmod(p.exp, 2) for p in found.atoms(sp.Pow) if p.base == last}
            found = sp.expand(at(found, powers, [rest**i * last**j for i, j in powers.values()]))
        return found

    @cached_property
    def pose(self) -> sp.Matrix:
        """What the input leaves free is the coupler's angle, or its place `sigma` in a block."""
        driver = self.driver
        if driver.type == "RP":
            turn = driver.normal.dot(e) / DRIVER, cross(driver.normal, e) / DRIVER
            return (
                translation(*a)
                * planar_rotation(*turn)
                * translation(*-driver.on_line(-driver.line[2], sigma))
            )
        pin = a + e if self.turns else driver.on_line(-driver.line[2], t)
        return translation(*pin) * planar_rotation(c, s) * translation(*-x)

    @cached_property
    def relations(self) -> list[sp.Expr]:
        return [*UNIT_CIRCLE, e.dot(e) - self.driver.norm]

    def exact(self, expression: sp.Expr) -> sp.Expr:
        """In the dyads' own dimensions."""
        return expression.xreplace(self.meanings)

    def forces(self, pose: sp.Matrix) -> tuple[sp.Matrix, sp.Matrix]:
        if self.driver.type == "RP":
            return self.driver.force(pose), self.follower.force(pose)
        return self.follower.joint(pose) - self.driver.joint(pose), self.follower.force(pose)

    @cached_property
    def product(self) -> sp.Expr:
        """The dot product of the forces, less a multiple of the follower's condition."""
        push, resistance = self.forces(self.pose)
        weight = {"RR": -sp.S.Half, "PR": 1, "RP": 1}[self.follower.type]
        weight = 0 if self.driver.type == "RP" else weight
        return push.dot(resistance) - weight * self.follower.condition(self.pose)

    @cached_property
    def definition(self) -> sp.Expr:
        if not self.one_sided:
            return self.product
        push = self.forces(self.pose)[0]
        return (self.product**2 / FOLLOWER - push.dot(push)) / 2

    @cached_property
    def cosine(self) -> sp.Expr:
        """`definition`, from which all but the input drops out."""
        if not self.one_sided:
            return self._in_invariants(self.product)
        push = self.forces(self.pose)[0]
        dot, square = map(self._in_invariants, (self.product, push.dot(push)))
        return sp.expand((dot**2 / FOLLOWER - square) / 2)

    @cached_property
    def parts(self) -> _Constants:
        cosine, curved = self.cosine, self.cosine.has(t0)
        mean = at(cosine, (*e, t), (0, 0, t0 if curved else 0))
        top, bottom = sp.fraction(sp.together(sp.expand(mean)))
        grouped = (
            [FOLLOWER] if self.one_sided else [] if self.turns else [self.driver.line[2], DRIVER]
        )
        axis = sp.Matrix([cosine.diff(part) for part in e])
        rise = 0 if curved else sp.expand(DRIVER * cosine.diff(t))
        return _Constants(sp.collect(sp.expand(top), grouped), bottom, axis, rise)

    def model(
        self, mean: sp.Expr, axis: sp.Matrix, vertex: sp.Symbol, rise: sp.Expr
    ) -> list[sp.Expr]:
        """The terms of the cosine in the input."""
        if self.turns:
            return [mean, *axis.multiply_elementwise(e)]
        if self.follower.type == "PR":
            return [mean, rise * t / DRIVER]
        return [mean, sp.Mul(-sp.S.Half, (t - vertex) ** 2 / DRIVER)]

    @cached_property
    def shown(self) -> sp.Eq:
        top, bottom, axis, rise = self.parts
        terms = self.model(top / bottom, axis, t0, rise)
        return equation(sp.Symbol(f"lambda_{self.name}"), in_order(map(_shown, map(sp.S, terms))))

    def residual(self) -> sp.Expr:
        """Of the displayed formula, against the definition in the dyads' own dimensions."""
        formula = sp.Add(*sp.Add.make_args(self.shown.rhs))
        formula = at(formula, LENGTHS, map(sp.sqrt, SQUARES))
        return self.exact(formula - self.definition)

    def kernel(self) -> Kernel:
        driver, follower = self.driver, self.follower
        top, bottom, axis, rise = self.parts
        bound = (DRIVER if driver.type == "RP" else 0 if self.one_sided else COUPLER) * FOLLOWER
        distances = [name if name in self.meanings else 0 for name in (t0, offset, rail)]
        results = [(DRIVER, FOLLOWER, bound), (top, bottom), axis, rise, distances]
        return Kernel(
            f"{driver.type.lower()}_{follower.type.lower()}_loop",
            "(r**2, R**2, B), mu as a fraction, alpha, the weight of t / r**2, and (t_0, o, rho).",
            [("driver", driver.dimensions), ("follower", follower.dimensions)],
            shaped(results, map(self.exact, entries(results))),
            self._claim,
            self.relations,
        )

    def _claim(self, found: Sequence[Vector]) -> list[sp.Expr]:
        (own, other, bound), (top, bottom), axis, rise, (vertex, body, ground) = found
        driver, follower, pose = self.driver, self.follower, self.pose
        push, resistance = self.forces(pose)
        slack = follower.condition(pose) if follower.type == "RR" else 0
        # What a type of loop has no use for is zero.
        unused = (
            [rise, vertex] if self.turns else [*axis, vertex if follower.type == "PR" else rise]
        )
        claims = [
            own - driver.force(pose).dot(driver.force(pose)),
            other - resistance.dot(resistance) - slack,
            bound - (0 if self.one_sided else push.dot(push) * other),
            sum(self.model(top / bottom, axis, vertex, rise)) - self.definition,
            bottom - self.parts.bottom,
            body - self.meanings.get(offset, 0),
            ground - self.meanings.get(rail, 0),
            *unused,
        ]
        return [self.exact(claim) for claim in claims]


_FOUR_BARS = {types: _FourBar(*types) for types in product(TYPES, repeat=2)}
DELTA, BOUND = sp.symbols("Delta B", real=True)


def _dead_centre_step() -> Step:
    pose = POINT_TRANSFORM
    factors = {"RR": -2, "PR": 1, "RP": -1}
    residuals = []
    for linkage in _FOUR_BARS.values():
        push, resistance = linkage.forces(pose)
        if linkage.driver.type == "RP":
            free = translation(*(_ANGLE * turned(push, 0, 1)))
        else:
            free = about(linkage.driver.joint(pose), planar_rotation(*cos_sin(_ANGLE)))
        own, other = (
            d.condition(free * pose).diff(_ANGLE) for d in (linkage.driver, linkage.follower)
        )
        delta = factors[linkage.follower.type] * cross(push, resistance)
        residuals.append(Vanishes([own, other - delta], [_ANGLE], [0]))
    return Step(
        (
            "A four-bar is a driver and a follower, each an RR, PR or RP dyad, that hold one"
            " coupler. Hold the input, and take the follower away. The coupler can still turn about"
            " the driver's pin, or slide through the driver's block. Along that motion the"
            " follower's condition changes at a rate proportional to the cross product ",
            DELTA,
            " of the two forces. So the input fixes the pose locally, except"
            " at a dead centre, where ",
            equation(DELTA),
            ". The sign of ",
            DELTA,
            " tells the two assemblies apart, and the angle between the forces is the transmission"
            " angle.",
        ),
        [equation(DELTA, cross(u, w))],
        Identity(
            (
                "for all nine pairs of dyads this motion keeps the driver's condition, and changes"
                " that of an RR, PR or RP follower at ",
                sp.Tuple(*factors.values()),
                " times ",
                DELTA,
            ),
            residuals,
            UNIT_CIRCLE,
        ),
        "Dead centres of a four-bar",
    )


def _assembly_step() -> Step:
    bound = u.dot(u) * w.dot(w)
    lagrange = equation(DELTA**2, BOUND - COSINE**2)
    return Step(
        (
            "As a rule both forces have constant lengths, so Lagrange's identity gives ",
            DELTA,
            " from their dot product ",
            COSINE,
            ". The follower can be joined up in two ways where the right side of ",
            Reference(lagrange),
            " is positive, and in none where it is negative. The constant ",
            BOUND,
            " is ",
            _shown(COUPLER * FOLLOWER),
            " if a pin drives, and ",
            _shown(DRIVER * FOLLOWER),
            " if a block does.",
        ),
        [equation(COSINE, u.dot(w)), equation(BOUND, bound), lagrange],
        Identity(
            (Reference(lagrange), " holds for any two vectors"),
            [
                at(
                    lagrange.lhs - lagrange.rhs,
                    (DELTA, BOUND, COSINE),
                    (cross(u, w), bound, u.dot(w)),
                )
            ],
        ),
        kernels=[
            Kernel(
                "transmission",
                "The squared cross product of the forces, and their dot product.",
                (BOUND, COSINE),
                (lagrange.rhs, COSINE),
                lambda found: sp.Matrix(found) - sp.Matrix([lagrange.rhs, COSINE]),
            )
        ],
    )


def _block_step() -> Step:
    cosine = equation(COSINE, (offset**2 / FOLLOWER - u.dot(u)) / 2)
    square = -2 * FOLLOWER * COSINE
    linkages = [linkage for linkage in _FOUR_BARS.values() if linkage.one_sided]
    lagrange = at(square, (COSINE, FOLLOWER), (at(cosine.rhs, [FOLLOWER], [w.dot(w)]), w.dot(w)))
    return Step(
        (
            "The exception is a pin that drives a swinging block. There the dot product is"
            " constant, and the length of the push varies. So ",
            COSINE,
            " is defined by that length instead, and the linkage assembles where it is not"
            " positive. It has no lower bound.",
        ),
        [
            equation(u.dot(w), -offset),
            equation(COSINE, _shown(cosine.rhs)),
            equation(DELTA**2, _shown(square)),
        ],
        Identity(
            "the first equation is the follower's condition, with a crank or a slider as the"
            " driver, and the last follows from the other two",
            [
                *(linkage.exact(linkage.product + offset) for linkage in linkages),
                at(lagrange, [offset], [-u.dot(w)]) - cross(u, w) ** 2,
            ],
            UNIT_CIRCLE,
        ),
        kernels=[
            Kernel(
                "block_transmission",
                "The same where a pin drives a swinging block, from R**2, o and lambda.",
                (FOLLOWER, offset, COSINE),
                (square, -offset),
                lambda found: (found[0] - square, found[1] + offset),
            )
        ],
    )


def _cosine_step(driver: str, reasoning: Prose, heading: str = "") -> Step:
    linkages = [_FOUR_BARS[driver, follower] for follower in TYPES]
    return Step(
        reasoning,
        [linkage.shown for linkage in linkages],
        Identity(
            (
                "at any pose that this driver allows, each formula is ",
                COSINE,
                " as defined above, once the follower's condition holds",
            ),
            [
                *(linkage.residual() for linkage in linkages),
                linkages[0].exact(linkages[0].driver.condition(linkages[0].pose)),
            ],
            linkages[0].relations,
        ),
        heading,
        [linkage.kernel() for linkage in linkages],
    )


def _slope_step() -> Step:
    derivative = (MEAN + AXIS.dot(turned(e, *cos_sin(_ANGLE)))).diff(_ANGLE)
    slope, square = cross(e, AXIS), sp.Symbol("A", positive=True) ** 2
    amplitude = DRIVER * AXIS.dot(AXIS)
    extent = AXIS.dot(e) ** 2 + slope**2
    unit = [e.dot(e) - DRIVER]
    return Step(
        (
            "So for a driver that turns, ",
            COSINE,
            " is a sinusoid in the input, with the mean ",
            MEAN,
            " and the amplitude ",
            sp.sqrt(square),
            ". Each of its values comes from at most two inputs, which the sign of its derivative"
            " tells apart. The same is true of a slider's parabola. The poses of a four-bar"
            " therefore form at most four arcs, one for each pair of signs of ",
            DELTA,
            " and that derivative.",
        ),
        [
            equation(COSINE, in_order([MEAN, *AXIS.multiply_elementwise(e)])),
            equation(sp.Symbol("lambdaprime"), slope),
            equation(square, _shown(amplitude)),
        ],
        Identity(
            (
                "this is the derivative as the driver turns at unit speed, and its square and that"
                " of ",
                COSINE - MEAN,
                " add up to ",
                square,
            ),
            [Vanishes(derivative - slope, [_ANGLE], [0]), extent - amplitude],
            unit,
        ),
        "Circuits and branches",
        [
            Kernel(
                "turning_slope",
                "The derivative of lambda in a turning driver's angle.",
                [("direction", e), ("axis", AXIS)],
                slope,
                lambda found: derivative.subs(_ANGLE, 0) - found,
            ),
            Kernel(
                "squared_amplitude",
                "That of lambda, from r**2 and alpha.",
                [DRIVER, ("axis", AXIS)],
                amplitude,
                lambda found: extent - found,
                unit,
            ),
        ],
    )


def _grashof_step() -> Step:
    linkage = _FOUR_BARS["RR", "RR"]
    crank, follower, ground, coupler = LENGTHS
    top, bottom, *_ = linkage.parts
    names, amplitude = sp.symbols("epsilon_upper epsilon_lower"), sp.Symbol("A", positive=True)
    general = [sp.sqrt(BOUND) - amplitude - end * MEAN for end in (1, -1)]
    values = (coupler * follower) ** 2, crank * ground, _shown(top / bottom)
    margins = [at(margin, (BOUND, amplitude, MEAN), values) for margin in general]
    products = [sp.factor(margin) for margin in margins]
    # Stretched out along the ground, the driver points towards the other pivot or away from it.
    flat = [at(_shown(linkage.cosine), (*e, *g), (end * crank, 0, ground, 0)) for end in (1, -1)]
    return Step(
        (
            "The arcs join only where ",
            COSINE,
            " is highest or lowest, and a margin at each end says how. If it is positive, the"
            " driver runs on, and arcs of opposite derivative join. If it is negative, the linkage"
            " stops at a dead centre first, and arcs of opposite assembly join. If it is zero, all"
            " four join at a change point. Poses on arcs that do not join have a circuit defect,"
            " and poses with a dead centre between them have a branch defect. For a slider's"
            " parabola, with its vertex as the mean, only the upper margin is needed, with ",
            equation(amplitude),
            "; so too where a pin drives a block, with ",
            equation(BOUND),
            ". For a 4R the margins factor into Grashof's sums, and the driver turns fully if both"
            " are positive.",
        ),
        [*definitions(names, general), *definitions(names, products)],
        Identity(
            (
                "each product is the distance of ",
                COSINE,
                " from its bound when the driver lies along the ground link",
            ),
            [
                coupler * follower - end * cosine - margin
                for end, cosine, margin in zip((1, -1), flat, products, strict=True)
            ],
        ),
    )


def _parallel_slides_step() -> Step:
    linkage, ratio = _FOUR_BARS["RP", "PR"], sp.Symbol("kappa", real=True)
    condition = linkage.exact(linkage.follower.condition(linkage.pose) + rail - ratio * offset)
    return Step(
        (
            "If a block drives a slider, both margins are zero, for the two slides become parallel,"
            " with ",
            equation(sp.Tuple(*w), sp.Tuple(*(ratio * u))),
            ". The follower's condition then no longer depends on the coupler's place in the block."
            " If it holds, the linkage is at a change point. If not, the slider has run off to"
            " infinity.",
        ),
        [equation(rail, ratio * offset)],
        Identity(
            "with parallel normals, this is the follower's condition",
            [Vanishes(condition, linkage.follower.normal, ratio * e)],
            linkage.relations,
        ),
    )


def steps() -> list[Step]:
    crank = (
        "In every case ",
        COSINE,
        " depends on the input alone. The subscripts name the driver and the follower. With a crank"
        " as the driver, the moving pivot is at ",
        sp.Tuple(*(a + e)),
        ", and the first formula is the law of cosines.",
    )
    block = (
        "A swinging block turns the coupler with it, so the input fixes the block's normal ",
        sp.Tuple(*e),
        ". With two blocks nothing varies: the linkage is an Oldham coupling.",
    )
    slider = (
        "With a slider as the driver, ",
        COSINE,
        " is a parabola, whose vertex is where the slider passes the fixed pivot. With two sliders"
        " it is linear, and constant if their lines are parallel.",
    )
    return [
        _dead_centre_step(),
        _assembly_step(),
        _block_step(),
        _cosine_step("RR", crank, "The dependence on the input"),
        _cosine_step("RP", block),
        _cosine_step("PR", slider),
        _slope_step(),
        _grashof_step(),
        _parallel_slides_step(),
    ]


def cosines() -> dict[str, sp.Expr]:
    """The formula for each driver and follower."""
    return {linkage.name: _shown(linkage.cosine) for linkage in _FOUR_BARS.values()}
