"""The bilinear equations of spherical dyads, their cones, and the loop of a spherical four-bar."""

from functools import cache

import sympy as sp

from algsynth.symbolic.matrices import (
    POLE,
    axis_rotation,
    cos_sin,
    quaternion_rotation,
    unit_circle,
    vector,
)
from algsynth.symbolic.steps import (
    Degree,
    Derivation,
    Identity,
    Kernel,
    Step,
    Vanishes,
    definitions,
    equation,
)
from algsynth.symbolic.topics.rotations import NORM, QUATERNION
from algsynth.symbolic.topics.spatial import FIXED, FORM, MOVING, ROTATION

_FIRST, _APEX, _SECOND = (vector(name, 3) for name in "pqr")
a, b, c, d, theta, mu = sp.symbols("a b c d theta mu", real=True)
_CIRCLES = [unit_circle(*cos_sin(angle)) for angle in (a, d, theta)]


def _axis(arc: sp.Expr, angle: sp.Expr = 0) -> sp.Matrix:
    """The unit axis at this arc from the pole, and this angle round it."""
    return axis_rotation(2, *cos_sin(angle)) * axis_rotation(1, *cos_sin(arc)) * POLE


def _corner(
    first: sp.Matrix, apex: sp.Matrix, second: sp.Matrix
) -> tuple[sp.Expr, sp.Expr, sp.Expr]:
    one, other = apex.cross(first), apex.cross(second)
    return one.dot(other), one.dot(second), one.dot(one) * other.dot(other)


def _dyad_step() -> Step:
    cosine = FIXED.dot(ROTATION * MOVING)
    carried = quaternion_rotation(*QUATERNION) * MOVING
    return Step(
        "An RR dyad keeps one arc between an axis of the ground and an axis of the body. A"
        " rotation keeps lengths, so the form below, the arc's cosine times both lengths, must"
        " be the same at every pose. Each pose after the first gives one bilinear equation, and"
        " it does not change if an axis is scaled or reversed. Four of them on two projective"
        " planes have at most 6 isolated roots.",
        [equation(sp.Symbol("f"), cosine)],
        Identity(
            "lengths are kept, and the form is the spatial one with both centres at infinity",
            [
                carried.dot(carried) - NORM**2 * MOVING.dot(MOVING),
                FIXED.dot(FORM[:3, :3] * MOVING) + 2 * cosine,
            ],
        ),
        heading="Five orientations",
    )


def _cone_step() -> Step:
    differences = [sp.Matrix(3, 3, sp.symbols(f"{name}_1:4(1:4)", real=True)) for name in "BCD"]
    normals = sp.Matrix.hstack(*(difference * MOVING for difference in differences)).T
    cone = normals.det(method="laplace")
    shown = sp.Matrix(
        [[sp.Symbol(f"{name}_{row}") * sp.Symbol("x") for row in "123"] for name in "BCD"]
    )
    partner = normals[0, :].cross(normals[1, :])
    return Step(
        (
            "Four orientations give three differences of rotations, with the rows ",
            sp.Tuple(*sp.symbols("B_i C_i D_i")),
            ". Each takes the moving axis ",
            sp.Symbol("x"),
            " to a vector at right angles to the fixed axis, so these three vectors are dependent."
            " That is a cubic cone of moving axes. The transposes give the cone of fixed axes.",
        ),
        [equation(sp.Determinant(sp.ImmutableMatrix(shown)))],
        Identity(
            "it is a cubic, and on it the fixed axis is the cross product of two of the vectors",
            [Degree(cone, MOVING, 3), normals * partner.T - sp.Matrix([0, 0, cone])],
        ),
        heading="Four orientations",
    )


def _corner_step() -> Step:
    along, across, size = _corner(_FIRST, _APEX, _SECOND)
    norm = _APEX.dot(_APEX)
    gram = sp.Matrix.hstack(_FIRST, _APEX, _SECOND).T * sp.Matrix.hstack(_FIRST, _APEX, _SECOND)
    placed = _corner(_axis(a), POLE, _axis(d, theta))
    sines = sp.sin(a) * sp.sin(d)
    meant = sines * sp.cos(theta), sines * sp.sin(theta), sines**2
    names = sp.symbols("C S B")
    return Step(
        (
            "Two arcs ",
            sp.Tuple(a, d),
            " leave an axis at the angle ",
            theta,
            " to one another. The planes of the arcs have cross products of axes as normals. With ",
            names[0],
            " their dot product, ",
            names[1],
            " the determinant of the three axes and ",
            names[2],
            " the product of the normals' squared lengths, unit axes give the values below. These"
            " are polynomials in the axes, so their signs need no square root.",
        ),
        definitions(names, meant),
        Identity(
            "they take those values, and the first two are the legs of a right triangle",
            [sp.Matrix(placed) - sp.Matrix(meant), along**2 + norm * across**2 - size],
            _CIRCLES,
        ),
        heading="The four-bar",
        kernels=[
            Kernel(
                "corner",
                "The scaled cosine and sine of the angle at the apex; the cosine's squared bound.",
                [("first", _FIRST), ("apex", _APEX), ("second", _SECOND)],
                (along, across, size),
                lambda found: (
                    found[0] - gram[0, 2] * gram[1, 1] + gram[0, 1] * gram[1, 2],
                    found[1] - sp.Matrix.hstack(_APEX, _FIRST, _SECOND).det(method="laplace"),
                    found[2] - gram[:2, :2].det() * gram[1:, 1:].det(),
                ),
            )
        ],
    )


def _loop_step() -> Step:
    gap = _axis(a).dot(_axis(d, theta)) - _axis(b).dot(_axis(c, mu))
    right, rest = gap.as_independent(mu)
    ground, driver, follower = _axis(d), _axis(a, theta), _APEX
    arcs = {sp.cos(b): follower.dot(ground), sp.cos(c): follower.dot(driver)}
    ends = [*_axis(b), *_axis(c, mu)]
    norm = follower.dot(follower) - 1
    return Step(
        "The diagonal from the driver's moving axis to the follower's fixed axis closes two"
        " triangles: one with the driver and the ground, and one with the coupler and the"
        " follower. So the cosine of the transmission angle swings about a mean with the cosine"
        " of the input, just as in the plane. Where an extreme of the right side is within the"
        " bound of the left, the driver passes on. Where it is beyond, there is a dead centre,"
        " and where they are equal, a change point. The sign of the transmission angle's sine"
        " tells the two assemblies apart.",
        [equation(-rest, right)],
        Identity(
            "each side is the dot product of the normals at the follower's moving axis",
            [
                Vanishes(_corner(_FIRST, POLE, _SECOND)[0] + rest, [*_FIRST, *_SECOND], ends),
                _corner(driver, follower, ground)[0] - right.xreplace(arcs),
            ],
            [norm, *_CIRCLES],
        ),
    )


@cache
def derive() -> Derivation:
    return Derivation(
        title="Spherical dyads and four-bars",
        source="The angle between an axis of the ground and an axis that a rotation carries",
        notation=[
            (ROTATION[0, 1], ("the entry in row 1 and column 2 of a pose's rotation",)),
            (sp.Tuple(*FIXED), ("the fixed axis, in the ground's frame",)),
            (sp.Tuple(*MOVING), ("the moving axis, in the body's frame",)),
            (sp.Tuple(a, b, c, d), ("the arcs of the driver, follower, coupler and ground",)),
            (
                sp.Tuple(theta, mu),
                ("the input angle, from the ground, and the transmission angle",),
            ),
        ],
        steps=[_dyad_step(), _cone_step(), _corner_step(), _loop_step()],
        expressions={"form": FIXED.dot(ROTATION * MOVING)},
    )
