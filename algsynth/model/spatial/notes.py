"""What is special about the poses of a spherical or spatial task, in plain words."""

from collections.abc import Iterator

from algsynth.algebra.bilinear import kernels
from algsynth.exact.estimates import rough, vanish
from algsynth.exact.linear import Vector
from algsynth.exact.rounding import printed_point
from algsynth.geometry.space import minus, scaled
from algsynth.geometry.spatial.dyad import unit
from algsynth.geometry.spatial.equations import DyadEquations
from algsynth.geometry.spatial.solver import DyadSolution
from algsynth.words import counted


def described(solution: DyadSolution) -> Iterator[str]:
    equations = solution.equations
    for index, copy in enumerate(equations.copies):
        if copy != index:
            yield f"Pose {index + 1} repeats pose {copy + 1}."
    count, rank = len(equations.distinct), len(equations.used)
    motion = count > 2 and _motion(equations)
    if motion:
        yield motion
    elif rank < min(count - 1, equations.size):
        yield f"The {count} distinct poses give only {counted(rank, 'independent equation')}."
    if solution.families and rank < equations.size and not motion:
        more = counted(equations.size - rank, "more pose")
        yield f"{more} would, as a rule, leave finitely many dyads."
    if not solution.dyads and not solution.families and not solution.doubt:
        if equations.is_overdetermined:
            yield f"A dyad meets {equations.size + 1} poses as a rule, and no more. Leave some out."
        elif not motion:
            yield "No real dyad meets these poses. Moving one of them may give some."


def _shown(vector: Vector) -> str:
    return printed_point(map(rough, vector))


def _motion(equations: DyadEquations) -> str:
    (fixed, moving), first = equations.kernels, equations.poses[0]
    if equations.width == 3:
        return (
            f"Every pose turns about the axis {_shown(unit(fixed[0]))} of the ground, so one"
            " revolute joint makes this motion. A dyad that has it as either axis meets the poses."
            if fixed
            else ""
        )
    if all(vanish(minus(pose.rotation, first.rotation)) for pose in equations.poses):
        return (
            "The body only translates, so all its points have congruent paths. There are SS dyads"
            " only if its positions lie on a sphere, and ES and SE ones only if on a plane."
        )
    points = [scaled(v[:3], 1 / v[3]) for v in fixed if v[3]]
    if len(moving) > 1:
        line = f"one line, through {_shown(points[0])}"
        return f"Every pose turns about {line}, so one revolute joint makes this motion."
    if points:
        return (
            f"The motion is spherical, about the point {_shown(points[0])} of the ground. A dyad"
            ' with a centre there meets the poses. Solve the rotations with kind = "spherical".'
        )
    if fixed:
        return (
            f"The motion is planar, across the direction {_shown(unit(fixed[0][:3]))}, so every"
            ' point stays on a plane. Solve it in that plane with kind = "motion".'
        )
    offsets = [minus(pose.rotation, first.rotation) for pose in equations.poses]
    if axes := kernels(offsets, 3)[0]:
        return f"Every pose turns about the direction {_shown(unit(axes[0]))}, and shifts along it."
    return ""
