import json
import math

import pytest
from flint import arb, arb_series
from pytest import approx

from algsynth import InputError, Task, examples
from algsynth.exact.context import precision
from algsynth.exact.real import Real
from algsynth.kinds.function.formula import Formula
from tests.oracles.generators import LOG10, pair_task

NAMES = [
    "sin",
    "cos",
    "tan",
    "asin",
    "acos",
    "atan",
    "exp",
    "log",
    "log10",
    "log2",
    "sqrt",
    "sinh",
    "cosh",
    "tanh",
    "asinh",
    "atanh",
]
FORMULAS = {f"{name}(x)": getattr(math, name) for name in NAMES} | {
    "acosh(x + 1) + ln(x)": lambda x: math.acosh(x + 1) + math.log(x),
    "abs(-x) * e^x / pi": lambda x: x * math.exp(x) / math.pi,
    "x^x + (-x)^-3 + x^1.5": lambda x: x**x - x**-3 + x**1.5,
}


@pytest.mark.parametrize(("text", "function"), FORMULAS.items())
def test_every_arithmetic_gives_the_same_function(text, function):
    formula, slope = Formula.parse(text), (function(0.375001) - function(0.374999)) / 2e-6
    with precision(128):
        series = formula.smooth(arb_series([0.375, 1], prec=2))
        values = [formula.exact(Real(3) / 8), formula.enclosure(arb(0.375)), series[0]]
        assert list(map(float, values)) == approx([function(0.375)] * 3, rel=1e-14)
        assert float(series[1]) == approx(slope, rel=1e-7)


@pytest.mark.parametrize(
    "task",
    [
        LOG10 | {"y": [0, "1/3"], "precision_points": [1, 1.5, 2], "max_link_ratio": 4},
        pair_task([{"u": "inf", "output": "pi/7"}, [1, 2.5]], ["output_offset"], ground=-2),
        examples.load("slider-crank-pairs").to_dict(),
    ],
)
def test_round_trip(task):
    read = Task.from_dict(task)
    assert Task.from_dict(json.loads(json.dumps(read.to_dict()))) == read


@pytest.mark.parametrize(
    ("task", "message"),
    [
        (LOG10 | {"function": "__import__(x)"}, "function: .*unknown name"),
        (LOG10 | {"function": "3"}, "constant"),
        (LOG10 | {"function": "sin(x)^2 + cos(x)^2"}, "same value at both ends"),
        (LOG10 | {"function": "log(x - 1)"}, "undefined at x = 1"),
        (LOG10 | {"function": "asin(x)"}, "undefined at x = 2"),
        (LOG10 | {"function": "tan(x)"}, "near x = 1.5708"),
        (LOG10 | {"function": "sin(1/(x - 1.3))"}, "near x = 1.3"),
        (LOG10 | {"function": "sqrt((x - 1.3)^2 - 1e-8)"}, "near x = 1.3"),
        (LOG10 | {"x": [1, 1]}, "x: its two ends are equal"),
        (LOG10 | {"input_range": [180, "pi"]}, "input_range: its two ends are equal"),
        (LOG10 | {"precision_points": [1, 3]}, "precision point 2: .*outside"),
        (LOG10 | {"pairs": [[1, 2]]}, "either pairs"),
        (LOG10 | {"ground": 0}, "ground: it cannot be zero"),
        (LOG10 | {"free": ["input_ofset"]}, "did you mean 'input_offset'"),
        (LOG10 | {"linkage": "slider-crank", "free": ["input_offset"]}, "only a four-bar"),
        (LOG10 | {"min_transmission_angle": 90}, "under a right angle"),
        (LOG10 | {"output_range": [0, "1e400"]}, "output_range: it is beyond"),
        (LOG10 | {"ground": "1e-400"}, "ground: it spans less"),
        (pair_task([]), "has none"),
        (pair_task([[1, 2], {"input": 1}]), "pair 2: the output is missing"),
        (pair_task([{"input": 1, "u": 1, "v": 2}]), "pair 1: the input is given twice"),
        (pair_task([[1, 2, 3]]), "pair 1: expected 2 numbers"),
    ],
)
def test_bad_tasks(task, message):
    with pytest.raises(InputError, match=message):
        Task.from_dict(task)
