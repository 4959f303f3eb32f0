"""Solvers of rational five-pose tasks, each reduced to the count of real dyads that it finds.

A solver takes a task and returns a function that does the timed work. Setting up the equations
is left out of the time, in the peers' favour.
"""

import importlib.util
import math
import re
import shutil
import subprocess
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from fractions import Fraction
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import sympy as sp

import algsynth
from algsynth.kernels.design_equation import position_row
from algsynth.kernels.quartic import conics
from tests.oracles import dyad_equations as geometry
from tests.oracles import singular

Solver = Callable[[dict[str, Any]], Callable[[], int]]
_UNKNOWNS = sp.symbols(geometry.VARIABLES["RR"])


def _polynomials(task: dict[str, Any]) -> list[Any]:
    _, *unknowns = sp.ring(_UNKNOWNS, sp.QQ)
    ring = unknowns[0].ring
    expressions = map(sp.sympify, geometry.equations(task, "RR"))
    return [ring(expression).clear_denoms()[1].as_expr() for expression in expressions]


def _texts(task: dict[str, Any]) -> list[str]:
    return [str(p).replace("**", "^").replace(" ", "") for p in _polynomials(task)]


def _floats(task: dict[str, Any]) -> list[tuple[float, float, float]]:
    rows = [[float(Fraction(str(p[key]))) for key in ("x", "y", "tan_half")] for p in task["poses"]]
    return [(x, y, 2 * math.atan(t)) for x, y, t in rows]


def ours(task: dict[str, Any]) -> Callable[[], int]:
    read = algsynth.Task.from_dict(task)
    return lambda: len(algsynth.solve(read).dyads)


def with_singular(process: singular.Singular, task: dict[str, Any]) -> Callable[[], int]:
    code = (
        f"setring graded; ideal I = std(ideal({','.join(_texts(task))}));"
        " setring lexical; ideal J = fglm(graded, I); nrroots(J[1]);"
    )
    return lambda: int(process.run(code)[0])


def with_sympy(task: dict[str, Any]) -> Callable[[], int]:
    polynomials = _polynomials(task)

    def count() -> int:
        basis = sp.groebner(polynomials, *_UNKNOWNS, order="grevlex").fglm("lex")
        return int(sp.Poly(basis.exprs[-1]).count_roots())

    return count


def with_msolve(program: Path, folder: Path, task: dict[str, Any]) -> Callable[[], int]:
    text = f"{','.join(map(str, _UNKNOWNS))}\n0\n" + ",\n".join(_texts(task))

    def count() -> int:
        (folder / "in.ms").write_text(text)
        out = subprocess.run([program, "-f", folder / "in.ms"], capture_output=True, text=True)
        return len(re.findall(r"\[\s*-?\d[^\[\]]*,[^\[\]]*\]", out.stdout)) // len(_UNKNOWNS)

    return count


def with_phcpack(folder: Path, task: dict[str, Any]) -> Callable[[], int]:
    scaled = [sp.Poly(p / sp.Poly(p).max_norm()).as_expr().evalf(17) for p in _polynomials(task)]
    text = "4\n" + "".join(f"{p};\n" for p in scaled)

    def count() -> int:
        (folder / "in.phc").write_text(text)
        (folder / "out.phc").unlink(missing_ok=True)
        command = ["phc", "-b", "-0", folder / "in.phc", folder / "out.phc"]
        subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True)
        counts = re.findall(r"real solutions\s*:\s*(\d+)", (folder / "out.phc").read_text())
        return int(counts[-1]) if counts else -1

    return count


def with_pylinkage(task: dict[str, Any]) -> Callable[[], int]:
    from pylinkage.synthesis import Pose, compute_circle_point_curve

    poses = [Pose(*row) for row in _floats(task)]
    return lambda: len(compute_circle_point_curve(poses).filter_finite().get_all_dyads())


def with_numpy(task: dict[str, Any]) -> Callable[[], int]:
    """The papers' method in floats: SVD, two conics, and a quartic by `numpy.roots`."""
    poses = _floats(task)

    def count() -> int:
        rows = [position_row(x, y, math.cos(angle), math.sin(angle)) for x, y, angle in poses]
        (c1, b1, a1), (c2, b2, a2) = conics(*np.linalg.svd(np.array(rows))[2][5:].tolist())
        offset, slope, rest = (
            np.convolve(p, s) - np.convolve(q, r)
            for p, q, r, s in ((a1, a2, c1, c2), (a1, a2, b1, b2), (b1, b2, c1, c2))
        )
        roots = np.roots((np.convolve(offset, offset) - np.convolve(slope, rest))[::-1])
        return int(np.sum(np.abs(roots.imag) <= 1e-9 * np.abs(roots)))

    return count


def _msolve() -> Path | None:
    if found := shutil.which("msolve"):
        return Path(found)
    wheels = importlib.util.find_spec("sage_wheels")
    folders = wheels.submodule_search_locations if wheels else None
    return next((p for f in folders or () if (p := Path(f) / "bin/msolve").exists()), None)


def available(stack: ExitStack) -> Iterator[tuple[str, Solver | None]]:
    """Each peer by name; None for one that is not installed."""
    folder = Path(stack.enter_context(TemporaryDirectory()))
    if singular.is_installed():
        rings = "option(redSB); ring graded = 0, (a,b,x,y), dp; ring lexical = 0, (a,b,x,y), lp;"
        process = stack.enter_context(singular.Singular(f'LIB "rootsur.lib"; {rings}'))
        yield "Singular", partial(with_singular, process)
    else:
        yield "Singular", None
    yield "NumPy SVD", with_numpy
    yield "pylinkage", with_pylinkage if importlib.util.find_spec("pylinkage") else None
    yield "SymPy", with_sympy
    yield "PHCpack", partial(with_phcpack, folder) if shutil.which("phc") else None
    program = _msolve()
    yield "msolve", partial(with_msolve, program, folder) if program else None
