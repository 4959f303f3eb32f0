"""Turns approximate roots into proved ones: regular, distinct, and real or not.

>>> from algsynth.algebra.multivariate import variables
>>> (x,) = variables(1)
>>> proved = RegularRoots(System([x**3 - 2], 1))
>>> proved.add([[1.26], [1.2599], [-0.63 + 1.09j]])  # a conjugate comes free
>>> len(proved), [root.point() for root in proved.real]
(3, [(Real([1.25992104989487 +/- 3.17e-15]),)])
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from flint import acb, arb, ctx, fmpz

from algsynth.algebra.krawczyk import Enclosure, contains, disjoint, enclose, newton_step, tighten
from algsynth.algebra.system import Ball, System
from algsynth.exact.context import BASE_BITS, over_budget, precision, rising_precision
from algsynth.exact.real import Real, balls
from algsynth.progress import track

Guess = Sequence[complex | Ball]
"""An approximate root: floats, complex numbers or balls."""
_Packed = list[tuple[tuple[fmpz, fmpz], tuple[fmpz, fmpz]]]
"""The mantissa and exponent of the midpoint and the radius, of each part of a ball."""

_POLISH_BITS = 4 * BASE_BITS
_NARROW_BITS = 80
_POLISH_STEPS = 60
_NEARLY_REAL = 1e-9
_QUIET_GUESSES = 256


class RegularRoot:
    """The only root of a square system in the box `outer`, which is real if the root is."""

    def __init__(self, system: System, enclosure: Enclosure) -> None:
        self.system = system
        self.outer, self.inner = enclosure
        self.is_real = isinstance(self.outer[0], arb)
        self._bits = 0

    def box(self, bits: int) -> list[Ball]:
        """An enclosure computed at `bits` of precision or more."""
        if self._bits < bits <= BASE_BITS and self._is_narrow():
            self._bits = BASE_BITS
        if bits <= self._bits:
            return self.inner
        with precision(max(bits, _POLISH_BITS if self._is_delicate() else 0)):
            self.inner, self._bits = tighten(self.system, self.inner), bits
        return self.inner

    def _is_narrow(self) -> bool:
        """Whether the proof's own box already gives floats, with bits to spare."""
        return all(z.rel_accuracy_bits() >= _NARROW_BITS for z in self.inner)

    def _is_delicate(self) -> bool:
        """Whether its proof took more than the base precision."""
        return any(z.bits() > BASE_BITS for z in self.outer)

    def point(self) -> tuple[Real, ...]:
        """The coordinates of a real root. Zero tests treat each as a constant of its own."""
        if not self.is_real:
            raise ValueError("the root is not real")
        places = range(self.system.size)
        return tuple(Real.node("coordinate", (), _Coordinate(self, i)) for i in places)

    def conjugate(self) -> RegularRoot:
        """The coefficients are real, so the mirror image of a proof is a proof."""
        boxes = ([z.conjugate(exact=True) for z in box] for box in (self.outer, self.inner))
        return RegularRoot(self.system, Enclosure(*boxes))

    def is_at(self, root: Sequence[Real]) -> bool:
        """Whether a point that is known to be a root of the system is this real root."""
        for bits in rising_precision():
            with precision(bits):
                box = balls(root, bits)
                if contains(self.outer, box):
                    return True
                if disjoint(self.inner, box):
                    return False
        raise over_budget("two roots could not be told apart")

    def __reduce__(self) -> tuple[object, ...]:
        boxes = [[_packed(z) for z in box] for box in (self.outer, self.inner)]
        return _unpacked_root, (self.system, *boxes)


@dataclass(frozen=True)
class _Coordinate:
    root: RegularRoot
    index: int

    def __call__(self) -> arb:
        ball: arb = self.root.box(ctx.prec)[self.index]
        return ball


def _packed(z: Ball) -> _Packed:
    parts = [z] if isinstance(z, arb) else [z.real, z.imag]
    return [(part.mid().man_exp(), part.rad().man_exp()) for part in parts]


def _unpacked_root(system: System, outer: list[_Packed], inner: list[_Packed]) -> RegularRoot:
    def ball(parts: _Packed, shrink: int) -> Ball:
        # Setting a radius rounds it up, and the box of uniqueness must not grow.
        made = [arb(arb(mid), arb((m * (2**20 - shrink), e - 20))) for mid, (m, e) in parts]
        return made[0] if len(made) == 1 else acb(*made)

    boxes = [ball(z, 1) for z in outer], [ball(z, 0) for z in inner]
    return RegularRoot(system, Enclosure(*boxes))


def prove_root(system: System, guess: Guess) -> RegularRoot | None:
    """A regular root at or near the guess, proved real or proved not real."""
    with precision(BASE_BITS):
        point: list[Ball] = [acb(z).mid() for z in guess]
        if found := _classified(system, point):
            return found
    with precision(_POLISH_BITS):
        polished = _polished(system, point)
        return _classified(system, polished) if polished else None


def _classified(system: System, point: list[Ball]) -> RegularRoot | None:
    real_part = [z.real for z in point]
    nearly_real = all(abs(z.imag) <= abs(z.real) * _NEARLY_REAL for z in point)
    found = enclose(system, real_part) if nearly_real else None
    if found is None:
        found = enclose(system, point)
        # A box that meets the real space does not say on which side its root is.
        if found and all(z.imag.contains(0) for z in found.outer):
            found = enclose(system, real_part)
    # A wide box would hide its neighbours, and narrows slowly.
    return RegularRoot(system, found) if found and _is_sharp(found) else None


def _is_sharp(found: Enclosure) -> bool:
    """Whether the test shrank the box by far, or it is down to the errors of rounding."""
    radii = ((old.rad(), new.rad()) for old, new in zip(*found, strict=True))
    if not (slow := [old for old, new in radii if not 1024 * new < old]):
        return True
    rounding = max(z.abs_upper() for z in found.outer) * arb((1, -2 * ctx.prec // 3))
    return all(radius < rounding for radius in slow)


def _polished(system: System, point: list[Ball]) -> list[Ball] | None:
    """Newton's method, for roots in a cluster that floats do not resolve."""
    last, setbacks = arb.pos_inf(), 0
    for _ in range(_POLISH_STEPS):
        moved = newton_step(system, point)
        if moved is None:
            return None
        size = max(z.abs_upper() for z in moved)
        step = max((a - b).abs_upper() for a, b in zip(moved, point, strict=True))
        if step <= size * arb((1, -_POLISH_BITS // 2)):
            return moved
        setbacks += not step < last
        if setbacks > 3:
            return None
        point, last = moved, step
    return None


class RegularRoots:
    """Distinct regular roots of one square system: no two of their boxes meet."""

    def __init__(self, system: System) -> None:
        self.system = system
        self.roots: list[RegularRoot] = []
        self._boxes: list[list[acb]] = []

    def __len__(self) -> int:
        return len(self.roots)

    @property
    def real(self) -> list[RegularRoot]:
        return [root for root in self.roots if root.is_real]

    def add(self, guesses: Iterable[Guess]) -> None:
        """Keeps each new root that can be proved from a guess, and ignores the other guesses."""
        guesses = list(guesses)
        many = len(guesses) > _QUIET_GUESSES
        for guess in track(guesses, "Proving roots", len(guesses)) if many else guesses:
            with precision(BASE_BITS):
                if not self._is_new([acb(z) for z in guess]):
                    continue
            root = prove_root(self.system, guess)
            if root is not None and self._keep(root) and not root.is_real:
                self._keep(root.conjugate())

    def _is_new(self, box: list[acb]) -> bool:
        first = box[0].overlaps
        return all(disjoint(box, other) for other in self._boxes if first(other[0]))

    def _keep(self, root: RegularRoot) -> bool:
        box = [acb(z) for z in root.outer]
        if is_new := self._is_new(box):
            self.roots.append(root)
            self._boxes.append(box)
        return is_new
