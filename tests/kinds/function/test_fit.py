import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad_vec

import algsynth
from algsynth import InputError, examples
from algsynth.analysis.input_output import four_bar
from algsynth.kinds.function.error_bound import error_bound
from algsynth.kinds.function.target import WantedCurve
from tests.oracles.generators import (
    FREE,
    IN,
    LOG10,
    OUT,
    both_outputs,
    largest_error,
    pair_task,
    sampled,
    wrapped,
)

WIDE = LOG10 | {"x": [0, 1], "input_range": [30, 120], "output_range": [40, 100]}


def assert_tight(linkage, task, function):
    true = largest_error(linkage, *sampled(task, function))
    assert true <= linkage.error <= 1.01 * true


def test_log10_by_chebyshev_spacing():
    result = algsynth.solve(LOG10)
    nodes = 1.5 + np.array([-1, 0, 1]) * 3**0.5 / 4
    assert [point.x for point in result.precision_points] == approx(nodes)
    assert result.linkages[0].error == approx(0.061, abs=5e-4)
    assert_tight(result.linkages[0], LOG10, np.log10)


@pytest.mark.parametrize("free", FREE)
def test_log10_by_minimax(free):
    task = LOG10 | {"free": free}
    result = algsynth.fit(task)
    best = result.linkages[0]
    assert (result.status, best.defect) == ("approximate", None) and best.error < 0.032
    assert all(getattr(best, name) in (0, 180) for name in (IN, OUT) if name not in free)
    assert_tight(best, task, np.log10)
    # A best approximation reaches its largest error, by turns, once more than it has unknowns.
    inputs, outputs = sampled(task, np.log10)
    errors = wrapped(both_outputs(best, inputs)[best.branch < 0] - outputs)
    peaks = np.sign(errors[np.abs(errors) > 0.99 * best.error])
    assert 1 + np.count_nonzero(np.diff(peaks)) >= 4 + len(free)


@pytest.mark.parametrize(
    ("text", "function", "keys"),
    [
        ("sqrt(x)", np.sqrt, {}),
        ("(1 - x)^0.1", lambda x: (1 - x) ** 0.1, {}),
        ("asin(x)", np.arcsin, {"x": [-1, 1]}),
        ("abs(x - 0.3) + 2*x", lambda x: abs(x - 0.3) + 2 * x, {}),
        ("x^2", np.square, {"x": [-1, 1], "y": [0, 1]}),
        ("1/x", np.reciprocal, {"x": [2.0, 1.0], "input_range": [0, -90], "ground": 40}),
        ("x + sin(x)/3", lambda x: x + np.sin(x) / 3, {"x": [0, 6], "input_range": [0, 400]}),
        ("x^2", np.square, {"linkage": "slider-crank", "output_range": [400, 300]}),
    ],
)
def test_the_bound_is_true_and_tight(text, function, keys):
    task = WIDE | {"function": text} | keys
    linkages = algsynth.fit(task).linkages
    assert linkages
    for linkage in linkages:
        assert_tight(linkage, task, function)


def test_the_bound_sees_a_spike_between_any_samples():
    task = algsynth.Task.from_dict(
        LOG10 | {"function": "x + 1/(4 + ((x - 1.3137)*1e7)^2)", "output_range": [90, 150]}
    )
    bound = error_bound(four_bar(0.5, 1, 0.5), -1, WantedCurve(task))
    assert 15 <= np.degrees(float(bound.upper)) <= 15.15


def test_a_dead_centre_in_the_range_leaves_no_bound():
    (linkage,) = algsynth.solve(WIDE | {"function": "sqrt(x)"}).linkages
    assert linkage.error is None and "dead centre" in linkage.note
    with np.errstate(invalid="ignore"):
        assert np.isnan(both_outputs(linkage, np.linspace(30, 120, 500))[0]).any()


def freudenstein(psi, phi):
    return np.array([np.ones_like(psi), np.cos(phi), -np.cos(psi), np.cos(psi - phi)])


def test_least_squares_solves_freudensteins_equations():
    rows = freudenstein(*np.radians(sampled(LOG10, np.log10, 11))).T
    _, k2, k3 = np.linalg.lstsq(rows[:, :3], rows[:, 3])[0]
    (linkage,) = algsynth.fit(LOG10, method="least-squares", samples=11).linkages
    assert (linkage.input, linkage.output) == approx((1 / k2, 1 / k3), rel=1e-6)
    assert_tight(linkage, LOG10, np.log10)


def test_continuous_least_squares_is_the_integral():
    def products(x):
        row = freudenstein(*np.radians([30 + 60 * x, 15 + 60 * np.log2(x)]))
        return np.outer(row, row)

    gram = quad_vec(products, 1, 2, epsrel=1e-13)[0]
    _, k2, k3 = np.linalg.solve(gram[:3, :3], gram[:3, 3])
    (linkage,) = algsynth.fit(LOG10, method="continuous").linkages
    assert (linkage.input, linkage.output) == approx((1 / k2, 1 / k3), rel=1e-6)


def test_least_squares_rejects_what_cannot_move():
    result = algsynth.fit(WIDE | {"function": "sqrt(x)"}, method="continuous")
    assert not result.linkages and "cannot be driven" in result.rejected[0].reason


@pytest.mark.parametrize("method", ["minimax", "least-squares"])
def test_many_pairs_of_a_linkage_give_it_back(method):
    source = four_bar(1, 3, 2.5, 3.2, input_offset=25, output_offset=-140)
    pairs = [[x % 360, source.outputs(x)[1].value] for x in range(300, 460, 4)]
    task = pair_task(np.array(pairs), [IN, OUT], ground=3.2)
    best = algsynth.fit(task, method=method).linkages[0]
    assert list(best.dimensions.values()) == approx([1, 3, 2.5, 3.2, 25, -140], rel=1e-6)
    assert best.defect is None and best.error < 1e-8


def test_the_papers_eight_pairs():
    task = examples.load("hayes-eight-pairs")
    pairs = np.degrees([[float(p.input.value), float(p.output.value)] for p in task.pairs]).T
    best = algsynth.fit(task).linkages[0]
    assert largest_error(best, *pairs) <= best.error <= 1.01 * largest_error(best, *pairs)
    assert best.error < largest_error(algsynth.solve(examples.load("hayes")).linkages[0], *pairs)


@pytest.mark.parametrize("free", FREE[1:])
def test_an_output_in_step_gets_a_parallelogram(free):
    best = algsynth.fit(LOG10 | {"function": "x", "free": free}).linkages[0]
    assert best.error < 1e-11 and (best.input, best.coupler) == approx((best.output, 1))


def test_limits_are_kept():
    limits = {"max_link_ratio": 2, "min_transmission_angle": 40}
    best = algsynth.fit(LOG10 | limits).linkages[0]
    lengths = list(best.dimensions.values())[:4]
    assert max(lengths) <= 2 * min(lengths) and "limit" in best.note
    assert 40 <= best.transmission_angle[0] <= best.transmission_angle[1] <= 140


@pytest.mark.parametrize(
    ("task", "options", "message"),
    [
        (LOG10, {"method": "minmax"}, "did you mean 'minimax'"),
        (LOG10 | {"function": "exp(900*x)", "y": [0, 1]}, {}, "far too large"),
        (LOG10, {"samples": 2}, "from 3 to"),
        (pair_task([[0, 1], [1, 2], [2, 4]]), {"method": "continuous"}, "needs a function"),
        (pair_task([[0, 1], [0, 2], [2, 4]]), {}, "3 different inputs"),
    ],
)
def test_bad_options(task, options, message):
    with pytest.raises(InputError, match=message):
        algsynth.fit(task, **options)
