"""Function generation: planted linkages, and the minimax fit against SciPy's global search.

Run `python -m benchmarks.function_generation [PLANTED]`.
"""

import random
import sys
import time
from types import SimpleNamespace

import numpy as np
from scipy.optimize import differential_evolution

import algsynth
from tests.oracles.generators import FREE, IN, LOG10, OUT, both_outputs, planted, sampled, wrapped

FUNCTIONS = {"log10(x)": np.log10, "1/x": np.reciprocal, "exp(x)": np.exp, "x^3": lambda x: x**3}


def recovered(free: list[str], count: int) -> int:
    found = 0
    for seed in range(count):
        task, wanted = planted(random.Random(seed), free, 3 + len(free))
        linkages = algsynth.solve(task).linkages
        found += any(np.allclose(list(x.dimensions.values()), wanted, 0, 1e-11) for x in linkages)
    return found


def evolved(task: dict, function) -> float:
    """The least largest error that differential evolution finds, for links within 1/10 to 10."""
    inputs, outputs = (values[:, None] for values in sampled(task, function, 101))

    def error(z):
        offsets = {
            name: turn if name in task["free"] else 180 * (turn > 0)
            for name, turn in zip((IN, OUT), z[3:], strict=True)
        }
        a, b = 10 ** z[:2]
        psi, phi = np.radians([inputs[50] + offsets[IN], outputs[50] + z[2] + offsets[OUT]])
        c = abs(1 + b * np.exp(1j * phi) - a * np.exp(1j * psi))
        linkage = SimpleNamespace(type="RRRR", input=a, output=b, coupler=c, ground=1, **offsets)
        errors = np.abs(wrapped(np.array(both_outputs(linkage, inputs)) - outputs))
        return np.nan_to_num(errors.max(axis=1), nan=360).min(axis=0)

    bounds = [(-1, 1), (-1, 1), (-10, 10), (-180, 180), (-180, 180)]
    options = {"popsize": 30, "vectorized": True, "updating": "deferred", "polish": False}
    with np.errstate(invalid="ignore"):
        return differential_evolution(error, bounds, seed=0, **options).fun


def timed(job, *arguments):
    start = time.process_time()
    return job(*arguments), time.process_time() - start


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 300
    for free in FREE:
        print(f"planted, {3 + len(free)} pairs, free {free}: {recovered(free, count)} of {count}")
    print("function, free offsets: error of fit and of differential evolution; CPU time ratio")
    for text, function in FUNCTIONS.items():
        for free in (FREE[0], FREE[3]):
            task = LOG10 | {"function": text, "free": free}
            result, own = timed(algsynth.fit, task)
            best, peer = timed(evolved, task, function)
            print(
                f"{text}, {len(free)}: {result.linkages[0].error:.4g} {best:.4g}; {own / peer:.2f}"
            )


if __name__ == "__main__":
    main()
