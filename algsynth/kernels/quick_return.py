"""Generated from algsynth.symbolic.topics.quick_return. Do not edit."""
# fmt: off

from typing import Any


def rocker_squares(cdelta: Any, sdelta: Any, C: Any, S: Any) -> Any:
    """Weights on a**2 and b**2 that give c**2 and d**2, and their common divisor."""
    tmp0 = 2*cdelta
    tmp1 = tmp0 + 2
    tmp2 = tmp0 - 2
    tmp3 = 4*S*S
    tmp4 = 4*C*S*sdelta - cdelta*tmp3
    return ((tmp1, -tmp2), (tmp1 + tmp4, -tmp2 - tmp4), tmp3)


def rocker_sides(cdelta: Any, sdelta: Any, C: Any, S: Any) -> Any:
    """Each (m, n) for which a crank-rocker has m * (b + a) > n * (b - a)."""
    tmp0 = C*cdelta + S*sdelta
    return ((C, tmp0), (tmp0, C))


def slider_squares(cdelta: Any, sdelta: Any) -> Any:
    """Weights on a**2 and b**2 that give s**2 and e * s."""
    tmp0 = 2*cdelta
    return ((tmp0 + 2, 2 - tmp0), (-sdelta, sdelta))


def slider_sides(cdelta: Any, sdelta: Any) -> Any:
    """Each (m, n) for which a slider-crank has m * (b + a) > n * (b - a)."""
    return ((cdelta, 1),)
