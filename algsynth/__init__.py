"""Certified synthesis of planar linkages.

Names load on first use, so that the certificate checker can run without FLINT.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from algsynth.errors import InputError

if TYPE_CHECKING:
    from algsynth.api import fit, load, solve
    from algsynth.batch.api import solve_many
    from algsynth.checker.api import check
    from algsynth.model.task import Task
    from algsynth.reports.api import derive, report
    from algsynth.verification.api import verify

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "Task",
    "check",
    "derive",
    "fit",
    "load",
    "report",
    "solve",
    "solve_many",
    "verify",
]

_HOMES = {
    "Task": "model.task",
    "check": "checker.api",
    "derive": "reports.api",
    "report": "reports.api",
    "solve_many": "batch.api",
    "verify": "verification.api",
}


def __getattr__(name: str) -> Any:
    if name in ("examples", "testing"):
        return import_module(f"algsynth.{name}")
    if name not in __all__:
        raise AttributeError(f"module 'algsynth' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"algsynth.{_HOMES.get(name, 'api')}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return __all__
