"""`algsynth fit` on motion tasks, and the figures and reports of its results."""

import json
import pickle

import pytest

import algsynth
from algsynth import examples
from algsynth.exact.rounding import rounded_up
from algsynth.progress import tracked_by

CORNER = ("--example", "square-corner")


def test_json(cli):
    status, out, _ = cli("fit", *CORNER, "--exact-poses", "1,21", "--json")
    data = json.loads(out)
    assert (status, data["status"], data["method"]) == (0, "approximate", "minimax")
    assert data["exact_poses"] == [0, 20]
    assert "count" not in data
    assert all(0 < dyad["rms"] <= dyad["error"] for dyad in data["dyads"])
    best = data["fourbars"][0]
    assert best["position_errors"][0] < 1e-9 < best["position_error"]


def test_text_leads_with_the_answer(cli):
    _, out, _ = cli("fit", "--example", "rounded-slider-crank", "--method", "pencil")
    assert out.splitlines()[2].startswith("Best usable four-bar: dyads 1+2")
    assert "Singular values" in out
    assert "RRRP crank-slider" in out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((*CORNER, "--method", "pensil"), "did you mean 'pencil'"),
        ((*CORNER, "--exact-poses", "22"), "21 poses"),
        ((*CORNER, "--exact-poses", "0"), "from 1"),
        ((*CORNER, "--search-radius", "2"), "gamma method only"),
        ((*CORNER, "--method", "gamma", "--search-radius", "nan"), "search_radius"),
        ((*CORNER, "--method", "pencil", "--characteristic-length", "0"), "expected a length"),
        ((*CORNER, "--samples", "9"), "samples"),
        (("--example", "ankle-pivot-line", "--method", "gamma"), "constraints"),
        (("--example", "ankle-four-poses", "--method", "pencil"), "five poses"),
    ],
)
def test_bad_options(cli, arguments, message):
    status, out, err = cli("fit", *arguments)
    assert (status, out) == (2, "")
    assert message in err


@pytest.mark.parametrize(
    ("x", "lines", "message"),
    [("1e60", [], "below"), ("1e-60", [], "above"), (1, [[1, 0, 0], [2, 0, 1]], "contradict")],
)
def test_bad_tasks(x, lines, message):
    constraints = [{"type": "fixed_pivot_on_line", "line": line} for line in lines]
    with pytest.raises(algsynth.InputError, match=message):
        algsynth.fit({"poses": [{"x": x, "y": 0, "angle": 0}], "constraints": constraints})


def test_a_result_pickles_and_reports_progress():
    labels = []
    with tracked_by(lambda items, label, total: labels.append(label) or items):
        result = algsynth.fit(examples.load("landing-gear"))
        data = result.to_dict()
    assert {"Refining dyads", "Judging four-bars"} <= set(labels)
    assert pickle.loads(pickle.dumps(result)).to_dict() == data


def test_printed_errors_are_still_bounds():
    assert [rounded_up(x) for x in (0.12301, 0.5, 9.991e-7)] == [0.124, 0.5, 1e-06]


@pytest.mark.parametrize(
    ("arguments", "phrase"),
    [
        (("--example", "landing-gear", "--method", "gamma"), "5.87349"),
        (("--example", "no-real-dyad", "--method", "pencil"), "no real dyad"),
        (("--example", "ankle-velocities", "--fit"), "rate error"),
    ],
)
def test_reports(cli, tmp_path, arguments, phrase):
    assert cli("report", *arguments, "-o", tmp_path / "fit.md")[0] == 0
    page = (tmp_path / "fit.md").read_text(encoding="utf-8")
    assert phrase in page
    assert "![" in page
