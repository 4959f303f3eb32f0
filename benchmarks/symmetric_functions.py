"""Counts how many function tasks with a symmetry stay undecided.

Odd and even functions on symmetric ranges make minors vanish exactly, which only the exact zero
test can prove.
"""

import argparse
import random
import sys
import time
from collections import Counter
from collections.abc import Iterator
from itertools import product
from typing import Any

import algsynth

ODD = (
    *("x", "x^3", "x^5", "x + x^3", "x/(1 + x^2)", "x*abs(x)", "x/sqrt(1 + x^2)", "sin(x)"),
    *("tan(x)", "sinh(x)", "tanh(x)", "atan(x)", "asin(x)", "acos(x)", "asinh(x)", "atanh(x/2)"),
    *("1/(1 + exp(-x))", "log((2 + x)/(2 - x))", "x*exp(-x^2)", "2^x - 2^(-x)", "sin(pi*x/2)"),
    *("sin(sin(x))", "x*cosh(x)", "atan(2*x) + x", "exp(x)/(1 + exp(x))", "log10((3 + x)/(3 - x))"),
)
EVEN = (
    *("x^2", "x^4", "abs(x)", "cos(x)", "cosh(x)", "exp(-x^2)", "1/(1 + x^2)", "sqrt(1 + x^2)"),
    *("sqrt(1 - x^2)", "x*sin(x)", "log(cosh(x))", "log(1 + x^2)", "1/cos(x)", "x*atan(x)"),
)
# Each is a half-width, and what stands for x: a range need not be symmetric about zero.
DOMAINS = (([-1, 1], "x"), ([-0.5, 0.5], "x"), (["-pi/4", "pi/4"], "x"), ([0, 2], "(x - 1)"))
RANGES = (
    ([30, 120], [60, 120]),
    ([-45, 45], [-30, 30]),
    ([45, 135], [45, 135]),
    ([60, 120], [135, 45]),
    ([0, 90], [0, 60]),
    ([17, 94], [112.5, 171]),
)
FREEDOMS = ([], ["input_offset"], ["output_offset"], ["input_offset", "output_offset"], None)


def tasks() -> Iterator[dict[str, Any]]:
    cases = product(ODD + EVEN, DOMAINS, RANGES, FREEDOMS, (None, 3, 4, 5))
    for function, (x, argument), (inputs, outputs), free, points in cases:
        text = function.replace("exp", "EXP").replace("x", argument).replace("EXP", "exp")
        task = {"kind": "function", "function": text, "x": x, "input_range": inputs}
        if free is None:
            task |= {"linkage": "slider-crank", "output_range": [end / 30 for end in outputs]}
        else:
            task |= {"free": free, "output_range": outputs}
        if function in EVEN:
            task["y"] = [0, 1]
        if points:
            steps = range(points)
            task["precision_points"] = [
                f"{x[0]} + ({x[1]} - ({x[0]}))*{k}/{steps[-1]}" for k in steps
            ]
        # Chebyshev's points, which are the default, count as much as the three even spacings.
        yield from [task] * (1 if points else 3)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tasks", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    tally = Counter({"certified": 0, "undecided": 0, "with an undecided class or defect": 0})
    for task in random.Random(options.seed).sample(list(tasks()), options.tasks):
        start = time.process_time()
        try:
            result = algsynth.solve(task)
        except algsynth.InputError as error:
            tally["refused"] += 1
            print(f"refused: {error}: {task}", flush=True)
            continue
        tally[result.status] += 1
        if result.status != "certified":
            print(f"undecided after {time.process_time() - start:.1f} s: {task}", flush=True)
        elif "undecided" in str(result.to_dict()):
            tally["with an undecided class or defect"] += 1
    for label, count in tally.items():
        print(f"{count:6}  {label}")
    return 1 if tally["undecided"] else 0


if __name__ == "__main__":
    sys.exit(main())
