"""One module for each topic. Its `derive()` returns the Derivation."""

import pkgutil
from importlib import import_module
from typing import TYPE_CHECKING

from algsynth.data.fields import unknown

if TYPE_CHECKING:
    from algsynth.symbolic.steps import Derivation

# In reading order, each with the other names by which users may ask for it.
_KNOWN = {
    "design_equation": ("unified", "unified-design-equation", "position", "dyads"),
    "rates": ("velocity", "acceleration", "velocity-and-acceleration", "velocity-acceleration"),
    "placement": ("constraints", "placement-constraints", "false-roots"),
    "standard_form": ("sides", "rotations", "crank-rotations", "crank-length"),
    "quartic": ("quadrics", "conics", "resultant", "quadrics-and-quartic"),
    "burmester": ("burmester-curves", "poles", "four-poses"),
    "mobility": ("defects", "mobility-and-defects", "closure", "dead-centres", "grashof"),
    "kinematic_mapping": ("mapping", "g-manifold", "g-manifolds", "image-space"),
    "input_output": ("io", "function", "input-output-polynomials"),
    "quick_return": ("time-ratio", "crank-rocker"),
    "circle_line": ("luu-hayes", "circle-and-line"),
    "series": ("series-decomposition", "chung"),
    "path": ("coupler-curve", "path-generation", "nine-points"),
    "rotations": ("quaternions", "euler-angles"),
    "spatial": ("ss-dyads", "platforms"),
    "spherical": ("cones", "spherical-four-bar"),
    "spherical_function": ("spherical-generators",),
}


def names() -> list[str]:
    """The modules, in reading order."""
    found = {module.name for module in pkgutil.iter_modules(__path__)}
    return [name for name in _KNOWN if name in found] + sorted(found - set(_KNOWN))


def short_name(name: str) -> str:
    return name.replace("_", "-")


def find(given: str) -> str:
    """The module that a user means: by its name, another name, or the start of one."""
    spellings = {short_name(name): name for name in names()}
    others = {other: name for name in names() for other in _KNOWN.get(name, ())}
    wanted = short_name("_".join(str(given).lower().split()))
    begun = {name for key, name in (spellings | others).items() if key.startswith(wanted)}
    if found := (spellings | others).get(wanted) or (len(begun) == 1 and begun.pop()):
        return found
    raise unknown("topic", given, spellings)


def derive(name: str) -> "Derivation":
    derivation: Derivation = import_module(f"{__name__}.{name}").derive()
    return derivation
