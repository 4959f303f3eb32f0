"""Proves that there are infinitely many dyads of a type, and gives some of them.

A regular real root in a slice lies on a smooth real set with as many dimensions as were cut away.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from random import Random
from typing import NamedTuple

from algsynth.algebra.bilinear import (
    BilinearRoot,
    Chart,
    Form,
    Pair,
    independent,
    sampled,
    solve_in,
    units,
)
from algsynth.errors import UndecidedError
from algsynth.exact.linear import Vector, combine, null_space
from algsynth.geometry.spatial.dyad import ExactSpatialDyad
from algsynth.geometry.spatial.equations import DyadEquations

SAMPLES = 4
_ROUNDS = 8


class ExactSpatialFamily(NamedTuple):
    """`dimension` is that of the largest set that is proved."""

    type: str
    dimension: int
    samples: list[ExactSpatialDyad]


def find_family(equations: DyadEquations, dyad_type: str) -> ExactSpatialFamily | None:
    """None proves nothing."""
    forms = binding(equations, dyad_type)
    dimension = sum(equations.freedoms(dyad_type)) - len(forms)
    best = max(_about_kernels(equations, dyad_type), key=lambda f: f.dimension, default=None)
    if dimension >= (best.dimension if best else 1):
        roots = islice(members(equations, dyad_type, forms, _ROUNDS), SAMPLES)
        if samples := list(map(equations.dyad, roots)):
            return ExactSpatialFamily(dyad_type, dimension, samples)
    return best


def binding(equations: DyadEquations, dyad_type: str) -> list[Form]:
    """Independent equations that imply the others for dyads of this type, if there are so few."""
    whole = Chart(*(units(equations.width)[: count + 1] for count in equations.freedoms(dyad_type)))
    forms = equations.essential
    return [forms[i] for i in independent(list(map(whole.restricted, forms)), whole.size)]


def members(
    equations: DyadEquations, dyad_type: str, forms: list[Form], rounds: int
) -> Iterator[BilinearRoot]:
    """From slices that leave as many unknowns as there are `binding` forms."""
    random, (fixed, moving) = Random(1), equations.freedoms(dyad_type)
    splits = [(a, len(forms) - a) for a in range(fixed, -1, -1) if 0 <= len(forms) - a <= moving]
    for _ in range(rounds):
        for split in splits:
            yield from sampled(forms, equations.slice(dyad_type, split, random))


def excess_family(equations: DyadEquations, dyad_type: str, dimension: int) -> ExactSpatialFamily:
    """For a set that elimination has proved infinite, with this many complex dimensions."""
    random, (fixed, moving) = Random(2), equations.freedoms(dyad_type)
    left = fixed + moving - dimension
    splits = [(a, left - a) for a in range(fixed + 1) if 0 <= left - a <= moving]
    roots: list[BilinearRoot] = []
    with suppress(UndecidedError):
        for split in splits * 2:
            if len(roots) < SAMPLES:
                solved = solve_in(equations.essential, equations.slice(dyad_type, split, random))
                roots += [root for root in solved.roots if root.multiplicity == 1]
    samples = [equations.dyad(root) for root in roots[:SAMPLES]]
    return ExactSpatialFamily(dyad_type, dimension if samples else 1, samples)


def _about_kernels(equations: DyadEquations, dyad_type: str) -> Iterator[ExactSpatialFamily]:
    """One end is where no pose moves it, and then the other is free."""
    for end, kernel in enumerate(equations.kernels):
        if own := _of_joint(kernel, dyad_type[end]):
            random, (point, freedom) = Random(3), own
            others = (
                equations.slice(dyad_type, (0, 0), random)[1 - end][0] for _ in range(SAMPLES)
            )
            pairs: list[Pair] = [(other, point) if end else (point, other) for other in others]
            samples = [equations.dyad(BilinearRoot(pair, None, True)) for pair in pairs]
            dimension = freedom + equations.freedoms(dyad_type)[1 - end]
            yield ExactSpatialFamily(dyad_type, dimension, samples)


def _of_joint(kernel: list[Vector], joint: str) -> tuple[Vector, int] | None:
    """A vector of the kernel that can be this joint, and how many freedoms those have."""
    if joint == "E" and kernel:
        kernel = [combine(w, kernel) for w in null_space([[v[-1] for v in kernel]], len(kernel))]
    found = next((v for v in kernel if joint != "S" or v[-1]), None)
    return None if found is None else (found, len(kernel) - 1)
