"""Generated from algsynth.symbolic.topics.spherical_function. Do not edit."""
# fmt: off

from typing import Any


def pair_row(cpsi: Any, spsi: Any, cphi: Any, sphi: Any) -> Any:
    """The coefficients of the five parameters in the equation of one pair."""
    return (sphi*spsi, cphi*cpsi, cpsi, cphi, 1)


def link_heights(parameters: Any) -> Any:
    """With the first parameter 1, each moving axis is (sin ground, 0, its height)."""
    k0, k1, k2, k3, k4 = parameters
    return (-k3, k2)
