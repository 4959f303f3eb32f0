"""One module for each topic. Its `derive()` returns the Derivation."""

import pkgutil
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from algsynth.symbolic.steps import Derivation


def names() -> list[str]:
    return sorted(module.name for module in pkgutil.iter_modules(__path__))


def derive(name: str) -> "Derivation":
    derivation: Derivation = import_module(f"{__name__}.{name}").derive()
    return derivation
