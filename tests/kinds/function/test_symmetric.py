"""Odd and even functions on symmetric ranges, whose tasks are singular in many ways."""

import math

import pytest

import algsynth
from algsynth.exact.real import Real
from algsynth.kinds.function.formula import Formula, exact_ops

IN, OUT = "input_offset", "output_offset"
ODD = {
    "sinh(x)": math.sinh,
    "tanh(x)": math.tanh,
    "atan(x)": math.atan,
    "asin(x)": math.asin,
    "asinh(x)": math.asinh,
    "2^x - 2^(-x)": lambda x: 2**x - 2**-x,
    "log((2 + x)/(2 - x))": lambda x: math.log((2 + x) / (2 - x)),
}
EVEN = {"x^2": lambda x: x * x, "cosh(x)": math.cosh, "1/cos(x)": lambda x: 1 / math.cos(x)}
CASES = [
    *((text, [IN], [30, 120], [60, 120]) for text in [*ODD, *EVEN]),
    *((text, [], [-45, 45], [-30, 30]) for text in ("sinh(x)", "asin(x)", "cosh(x)")),
    *((text, None, [-45, 45], [-1, 1]) for text in ("tanh(x)", "cosh(x)")),
    *((text, [IN, OUT], [17, 94], [112.5, 171]) for text in ("atan(x)", "1/cos(x)")),
]


@pytest.mark.parametrize(("text", "free", "inputs", "outputs"), CASES)
def test_agrees_with_a_table_that_is_rounded_symmetrically(text, free, inputs, outputs):
    kind = {"kind": "function"} | ({"linkage": "slider-crank"} if free is None else {"free": free})
    function, count = (ODD | EVEN)[text], 3 + len(free or ())
    low, high = (0, 2) if text in EVEN else (function(-1), function(1))

    def mapped(ends, t):
        return f"{sum(ends) / 2} + ({(ends[1] - ends[0]) / 2 * t:.9f})"

    points = [round(-math.cos(math.pi * (2 * j + 1) / (2 * count)), 14) for j in range(count)]
    pairs = [
        [mapped(inputs, x), mapped(outputs, (2 * function(x) - low - high) / (high - low))]
        for x in points
    ]
    ranges = {"x": [-1, 1], "input_range": inputs, "output_range": outputs}
    result = algsynth.solve(
        kind | ranges | {"function": text} | ({"y": [0, 2]} if text in EVEN else {})
    )
    table = algsynth.solve(kind | {"pairs": pairs})
    assert (result.status, table.status) == ("certified", "certified")
    assert [f.dimension for f in result.families] == [f.dimension for f in table.families]
    assert result.count == table.count

    def shapes(found):
        links = sorted(found.linkages, key=lambda linkage: linkage.coupler)
        return [float(v) for x in links for v in (x.coupler, *x.exact.input.pin)]

    assert shapes(result) == pytest.approx(shapes(table), rel=1e-5, abs=1e-6)


def test_an_output_of_exactly_zero_spoils_neither_the_count_nor_the_error():
    task = {"kind": "function", "function": "1/(1 + exp(-x))", "x": [-1, 1], "free": [OUT]}
    task |= {"input_range": [0, 90], "output_range": [0, 60]}
    result = algsynth.solve(task | {"precision_points": [-1, "-1/3", "1/3", 1]})
    assert result.status == "certified"
    assert result.linkages[0].error is not None


@pytest.mark.parametrize(
    "identity",
    [
        "exp(x)*exp(-x) - 1",
        "exp(x)^2 - exp(2*x)",
        "log(x^2) - 2*log(x)",
        "exp(log(x)) - x",
        "atan(x) + atan(-x)",
        "asin(x) - atan(x/sqrt(1 - x^2))",
        "asinh(x) + asinh(-x)",
        "6*asin(1/2) - pi + 0*x",
    ],
)
def test_identities_are_proved(identity):
    assert not Formula.parse(identity).exact(Real(3) / 7)


@pytest.mark.parametrize("name", ["exp", "log", "atan", "asin", "sqrt"])
def test_a_relation_that_only_floats_see_is_not_used(name):
    formula, ops = Formula.parse(f"{name}(x)"), exact_ops()
    for x in (Real(1) / 2, Real(3) / 7):
        assert formula.exact(x, ops) < formula.exact(x + Real(1) / 10**60, ops)
