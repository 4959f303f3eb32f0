"""Certified synthesis of linkages.

Names load on first use, so that the certificate checker can run without FLINT.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from algsynth.errors import InputError as InputError
from algsynth.version import __version__ as __version__

if TYPE_CHECKING:
    from algsynth import examples as examples
    from algsynth import testing as testing
    from algsynth import transforms as transforms
    from algsynth.api.analyse import analyse as analyse
    from algsynth.api.analyse import analyze as analyze
    from algsynth.api.documents import derive as derive
    from algsynth.api.documents import report as report
    from algsynth.api.exports import export as export
    from algsynth.api.jobs import fit as fit
    from algsynth.api.jobs import load as load
    from algsynth.api.jobs import solve as solve
    from algsynth.api.jobs import verify as verify
    from algsynth.batch.api import Failure as Failure
    from algsynth.batch.api import solve_many as solve_many
    from algsynth.checker.api import check as check
    from algsynth.checker.findings import CheckReport as CheckReport
    from algsynth.kinds.function.result import FunctionResult as FunctionResult
    from algsynth.kinds.function.task import FunctionTask as FunctionTask
    from algsynth.kinds.mechanism.result import Analysis as Analysis
    from algsynth.kinds.mechanism.task import MechanismTask as MechanismTask
    from algsynth.kinds.motion.arrays.result import ArrayResult as ArrayResult
    from algsynth.kinds.motion.arrays.solve import solve_array as solve_array
    from algsynth.kinds.motion.fit.result import MotionFit as MotionFit
    from algsynth.kinds.motion.result import MotionResult as MotionResult
    from algsynth.kinds.motion.task import MotionTask as MotionTask
    from algsynth.kinds.path.fit.result import PathFit as PathFit
    from algsynth.kinds.path.result import PathResult as PathResult
    from algsynth.kinds.path.task import PathTask as PathTask
    from algsynth.kinds.series.result import SeriesResult as SeriesResult
    from algsynth.kinds.series.task import SeriesTask as SeriesTask
    from algsynth.kinds.sixbar.result import SixbarResult as SixbarResult
    from algsynth.kinds.sixbar.task import SixbarTask as SixbarTask
    from algsynth.kinds.spatial.result import SpatialResult as SpatialResult
    from algsynth.kinds.spatial.task import SpatialTask as SpatialTask
    from algsynth.kinds.spherical.result import SphericalResult as SphericalResult
    from algsynth.kinds.spherical.task import SphericalTask as SphericalTask
    from algsynth.kinds.system.result import SystemResult as SystemResult
    from algsynth.kinds.system.task import SystemTask as SystemTask
    from algsynth.model.result import Result as Result
    from algsynth.model.task import Task as Task
    from algsynth.verification.result import Verification as Verification
else:
    # Hidden from type checkers, which would otherwise accept any name.
    _HOMES = {
        "analyse": "api.analyse",
        "analyze": "api.analyse",
        "Analysis": "kinds.mechanism.result",
        "MechanismTask": "kinds.mechanism.task",
        "derive": "api.documents",
        "report": "api.documents",
        "export": "api.exports",
        "fit": "api.jobs",
        "load": "api.jobs",
        "solve": "api.jobs",
        "verify": "api.jobs",
        "Failure": "batch.api",
        "solve_many": "batch.api",
        "solve_array": "kinds.motion.arrays.solve",
        "ArrayResult": "kinds.motion.arrays.result",
        "check": "checker.api",
        "CheckReport": "checker.findings",
        "FunctionResult": "kinds.function.result",
        "FunctionTask": "kinds.function.task",
        "MotionFit": "kinds.motion.fit.result",
        "MotionResult": "kinds.motion.result",
        "MotionTask": "kinds.motion.task",
        "PathFit": "kinds.path.fit.result",
        "PathResult": "kinds.path.result",
        "PathTask": "kinds.path.task",
        "SeriesResult": "kinds.series.result",
        "SeriesTask": "kinds.series.task",
        "SixbarResult": "kinds.sixbar.result",
        "SixbarTask": "kinds.sixbar.task",
        "SystemResult": "kinds.system.result",
        "SystemTask": "kinds.system.task",
        "SpatialResult": "kinds.spatial.result",
        "SpatialTask": "kinds.spatial.task",
        "SphericalResult": "kinds.spherical.result",
        "SphericalTask": "kinds.spherical.task",
        "Result": "model.result",
        "Task": "model.task",
        "Verification": "verification.result",
    }
    __all__ = ["InputError", *_HOMES]

    def __getattr__(name):
        if name in ("examples", "testing", "transforms"):
            return import_module(f"algsynth.{name}")
        if name not in _HOMES:
            raise AttributeError(f"module 'algsynth' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"algsynth.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__():
        return __all__
