"""`fit` on paths, against SciPy's differential evolution and pylinkage's path synthesis.

    python benchmarks/path_fit.py [CASES.json] [--seconds 5] [--planted 20]

CASES is a list of {"group": "curve", "name", "task", "expected": {"error_below"}}, whose figure is
the error of the published linkage. Evolution has `--seconds` of CPU time for each curve, and
pylinkage four times that, since one call of it can take longer.
A peer's error is the largest distance from a point to its coupler curve, in any order, which
flatters it. `--planted` also fits points on the curves of so many random four-bars.
"""

import argparse
import json
import signal
import time
from itertools import combinations
from pathlib import Path

import numpy as np
from scipy.optimize import differential_evolution

import algsynth

TURN = np.linspace(0, 2 * np.pi, 180, endpoint=False)


def curve(a0, b0, crank, coupler, rocker, shape, branch, angles):
    """NaN where it does not close. P is A + shape * (B - A)."""
    a = a0 + crank * np.exp(1j * angles)
    span = abs(b0 - a)
    along = (coupler**2 - rocker**2 + span**2) / (2 * span)
    return a + shape * (b0 - a) / span * (along + 1j * branch * np.sqrt(coupler**2 - along**2))


def distance(points, traced):
    """The largest from a point to the closed polygon, whose sides with a NaN are left out."""
    side = (np.roll(traced, -1, axis=-1) - traced)[..., None, :]
    offset = points[:, None] - traced[..., None, :]
    gaps = abs(offset - np.clip((offset / side).real, 0, 1) * side)
    return np.nan_to_num(gaps, nan=np.inf, posinf=np.inf).min(axis=-1).max(axis=-1)


def evolved(points, seconds):
    """Over four-bars whose crank turns fully, within the reach that `fit` allows itself."""
    centre, end = points.mean(), time.process_time() + seconds
    size = abs(points - centre).max()

    def traced(x, angles):
        ax, ay, heading, ground, crank, coupler, rocker, u, v, branch = x[..., None]
        a0 = centre + size * (ax + 1j * ay)
        b0 = a0 + size * ground * np.exp(1j * heading)
        lengths = size * crank, size * coupler, size * rocker
        return curve(a0, b0, *lengths, u + 1j * v, np.sign(branch), angles)

    def cost(x):
        found = traced(x, TURN[::3])
        gaps = np.isnan(found).mean(axis=-1)
        return np.where(gaps > 0, size * (100 + gaps), distance(points, found))

    bounds = [(-5, 5)] * 2 + [(0, 2 * np.pi), (0.1, 10), (0.1, 3), *[(0.1, 10)] * 2]
    found = differential_evolution(
        cost,
        [*bounds, (-3, 3), (-3, 3), (-1, 1)],
        popsize=10,
        maxiter=10**6,
        tol=0,
        rng=0,
        polish=False,
        vectorized=True,
        updating="deferred",
        callback=lambda *_, **__: time.process_time() > end,
    )
    return distance(points, traced(found.x, np.linspace(0, 2 * np.pi, 3600, endpoint=False)))


def from_pylinkage(points, seconds):
    """It meets a few precision points, so it is given fours from all round the curve."""
    from pylinkage.synthesis import path_generation

    def stop(*_):
        raise KeyboardInterrupt

    best, fine = np.inf, np.linspace(0, 2 * np.pi, 1440, endpoint=False)
    fours = sorted(
        combinations(range(len(points)), 4),
        key=lambda four: np.ptp(np.diff([*four, four[0] + len(points)])),
    )
    signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        for four in fours:
            chosen = [(z.real, z.imag) for z in points[list(four)]]
            for own in path_generation(chosen).raw_solutions:
                a0, b0, a, b = (complex(*place) for place in own[:4])
                shape = (complex(*own.coupler_point) - a) / (b - a)
                for branch in (1, -1):
                    traced = curve(a0, b0, *own[4:7], shape, branch, fine)
                    best = min(best, distance(points, traced))
    except KeyboardInterrupt:
        pass
    signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return best


def planted(random, closed):
    """Points at uneven turns of a crank whose transmission angle stays within 20 to 160 degrees."""
    while True:
        crank, coupler, rocker = np.exp(random.uniform(np.log(0.2), np.log(3), 3))
        cosines = [(coupler**2 + rocker**2 - (1 + s * crank) ** 2) for s in (1, -1)]
        if max(map(abs, cosines)) < 2 * coupler * rocker * np.cos(np.radians(20)):
            break
    steps = np.cumsum(random.uniform(0.5, 1.5, 16))
    angles = random.uniform(0, 7) + steps / steps[-1] * (2 * np.pi if closed else 3.5)
    shape = complex(random.uniform(-0.5, 1.5), random.uniform(-1, 1))
    return curve(0, 1, crank, coupler, rocker, shape, 1, angles)


def timed_fit(task):
    start = time.process_time()
    result = algsynth.fit(task)
    return result, time.process_time() - start


def compare(case, seconds):
    points = np.array([complex(*point) for point in case["task"]["points"]])
    result, spent = timed_fit(case["task"])
    print(
        f"{case['name'][:12]:12} {len(points):6} {case['expected']['error_below']:10.3g}"
        f" {result.error:8.3g} {result.mechanisms[0].worst_transmission:6.0f} {spent:6.1f}"
        f" {evolved(points, seconds):10.3g} {from_pylinkage(points, 4 * seconds):10.3g}",
        flush=True,
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="?", type=Path)
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--planted", type=int, default=0)
    options = parser.parse_args()
    np.seterr(all="ignore")
    if options.cases:
        print("curve        points  published      fit  angle  CPU s  evolution  pylinkage")
        for case in json.loads(options.cases.read_text(encoding="utf-8")):
            if case["group"] == "curve":
                compare(case, options.seconds)
    random, shares, times = np.random.default_rng(0), [], []
    for index in range(options.planted):
        points = planted(random, closed := index % 2 == 0)
        listed = [[z.real, z.imag] for z in points.tolist()]
        result, spent = timed_fit({"kind": "path", "points": listed, "closed": closed})
        least = min(linkage.error for linkage in result.mechanisms)
        shares.append(least / abs(points - points.mean()).max())
        times.append(spent)
    if shares:
        print("planted, closed and open in turn:", *(f"{share:.0e}" for share in shares))
        found = sum(share < 1e-5 for share in shares)
        print(f"{found} of {len(shares)} within 1e-5 of the size; median {np.median(times):.1f} s")


if __name__ == "__main__":
    main()
