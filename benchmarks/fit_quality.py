"""How good the default fit is, on seeded tasks.

python -m benchmarks.fit_quality [TASKS]            the dyads, against other methods
python -m benchmarks.fit_quality fourbars [TASKS]   the four-bars, against those planted
"""

import sys
import time
from collections import Counter

import numpy as np
from scipy.optimize import minimize

import algsynth
from tests.oracles.linkage_poses import (
    PLANTED,
    SHAPES,
    TYPES,
    as_task,
    bounds_hold,
    known_linkage,
    moved,
    noisy,
    planted,
    wandering,
)

STARTS = 20


def multistart(origins, turns, rng):
    """The least largest error of a crank that SLSQP finds from random moving pivots."""

    def radii(z):
        return abs(origins + turns * complex(*z[:2]) - complex(*z[2:4]))

    best = np.inf
    for x, y in rng.normal(size=(STARTS, 2)) * rng.choice([1, 3, 10], (STARTS, 1)):
        path = origins + turns * complex(x, y)
        rows = np.column_stack([2 * path.real, 2 * path.imag, np.ones(len(path))])
        pivots = [x, y, *np.linalg.lstsq(rows, abs(path) ** 2)[0][:2]]
        z = minimize(
            lambda z: z[5] - z[4],
            [*pivots, radii(pivots).min(), radii(pivots).max()],
            method="SLSQP",
            constraints={"type": "ineq", "fun": lambda z: np.r_[radii(z) - z[4], z[5] - radii(z)]},
            options={"maxiter": 200, "ftol": 1e-12},
        ).x
        if radii(z).max() < 1e6:
            best = min(best, np.ptp(radii(z)) / 2)
    return best


def poses_for(seed, rng):
    count = int(rng.choice([6, 7, 9, 12, 20, 50]))
    if seed % 3 == 0:
        return "smooth", *wandering(rng, count)
    if seed % 6 == 1:
        x, y, angle = rng.normal(size=(3, count))
        return "scattered", x + 1j * y, np.exp(1j * angle)
    name = rng.choice(list(TYPES))
    origins, turns, _ = known_linkage(name, rng, count * int(rng.choice([1, 3])))
    return name, *noisy(origins[:count], turns[:count], rng, 10 ** rng.uniform(-5, -1.5))


def main(tasks):
    counts, ratios = Counter(), {"pencil": [], "gamma": []}
    for seed in range(tasks):
        rng = np.random.default_rng(seed)
        name, origins, turns = poses_for(seed, rng)
        task = as_task(origins, turns)
        result = algsynth.fit(task)
        best = result.dyads[0]
        *elsewhere, scale = moved(origins, turns, rng)
        again = algsynth.fit(as_task(*elsewhere)).dyads[0]
        peer = multistart(origins, turns, rng)
        checks = {
            "a bound is wrong": not all(bounds_hold(dyad, task) for dyad in result.dyads),
            "differs in other frames": abs(again.error / scale / best.error - 1) > 1e-5,
            "a crank is worse than multistart's": best.type == "RR" and best.error > 1.001 * peer,
            "a slider stands in for multistart's crank": best.type != "RR"
            and best.error > 1.001 * peer,
            "best dyad is better than multistart's": best.error < 0.999 * peer,
        }
        for method, found in ratios.items():
            dyads = algsynth.fit(task, method=method).dyads
            checks[f"{method} has no dyad"] = not dyads
            checks[f"worse than {method}"] = bool(dyads) and best.error > dyads[0].error + 1e-11
            found += [best.error / dyad.error for dyad in dyads[:1]]
        counts.update({check: int(holds) for check, holds in checks.items()})
        for check in (
            c
            for c, holds in checks.items()
            if holds and (any(w in c for w in ("worse", "differs", "wrong")))
        ):
            print(f"seed {seed} ({name}, {len(origins)} poses): {check}")
    for check, count in counts.items():
        print(f"{count:4} of {tasks}: {check}")
    for method, found in ratios.items():
        print(f"median error, as a ratio to {method}'s: {np.median(found):.2f}")


def planted_task(seed):
    """A name, the task, how far noise moved a pose, and the planted worst transmission angle."""
    rng = np.random.default_rng(seed)
    name, shape = PLANTED[seed % len(PLANTED)], SHAPES[seed % len(SHAPES)]
    if name[0] == "P":
        shape = "pauses" if "pauses" in shape else "open"
    count = int(rng.choice([7, 8, 10, 12, 20, 40, 100, 400]))
    origins, turns, angle = planted(name, shape, count, rng)
    size = np.std(origins)
    level = size * 10 ** rng.uniform(-5, -1.7)
    x, y, turn = rng.normal(size=(3, len(origins))) * level
    task = as_task(origins + x + 1j * y, turns * np.exp(1j * turn / size))
    label = f"{name}, {shape}, {len(origins)} poses, noise {level / size:.1e}"
    return label, task, np.sqrt(x * x + y * y + turn * turn).max(), angle


def fourbars(seeds):
    counts, ratios, seconds = Counter(), [], []
    for seed in seeds:
        label, task, noise, angle = planted_task(seed)
        start = time.process_time()
        result = algsynth.fit(task)
        saved, best = result.to_dict(), result.best_usable
        seconds.append(time.process_time() - start)
        size = np.std([complex(pose["x"], pose["y"]) for pose in task["poses"]])
        errors = {
            fourbar.dyads: np.hypot(
                fourbar.position_errors, size * np.array(fourbar.angle_errors)
            ).max()
            for fourbar in result.fourbars
        }
        ratios.append(errors[best.dyads] / noise if best else np.inf)
        verified = algsynth.verify(task, saved, tolerance=1e6).fourbars if best else []
        faults = {
            "no usable four-bar": not best,
            "none within twice the planted error": ratios[-1] > 2,
            "a poor one is recommended, and the planted one is good": angle > np.radians(30)
            and (not best or result.recommended.poor),
            "verify disagrees": any(
                found.verdict == "wrong"
                or [d["defect"] for d in found.drives] != [d.defect for d in fourbar.drives]
                for found, fourbar in zip(verified, result.fourbars, strict=bool(best))
            ),
        }
        counts.update({fault: int(holds) for fault, holds in faults.items()})
        for fault in filter(faults.get, faults):
            print(f"seed {seed} ({label}): {fault}; error ratio {ratios[-1]:.3g}", flush=True)
    for fault, count in counts.items():
        print(f"{count:4} of {len(seeds)}: {fault}")
    print(f"median error, as a ratio to the planted four-bar's: {np.median(ratios):.2f}")
    print(f"CPU seconds: median {np.median(seconds):.1f}, most {max(seconds):.1f}")


if __name__ == "__main__":
    if sys.argv[1:2] == ["fourbars"]:
        fourbars(range(int(sys.argv[2]) if sys.argv[2:] else 200))
    else:
        main(int(sys.argv[1]) if sys.argv[1:] else 120)
