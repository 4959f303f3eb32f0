import io
import json
import subprocess
import sys

import pytest
from matplotlib import rc_context
from PIL import Image

import algsynth
from algsynth import examples
from tests.support import case


def test_the_main_job_prints_the_ankle_dyads_and_loads_no_heavy_library():
    program = (
        "import sys; from algsynth.cli.main import main; main(['solve', '--example', 'ankle']);"
        "print({'numpy', 'sympy', 'scipy', 'mpmath', 'matplotlib', 'rich',"
        " 'algsynth.kinds.motion.solution', 'algsynth.algebra.roots'} & set(sys.modules))"
    )
    out = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert "Certified: exactly 4 real dyads." in out
    assert all(f"{d['length']:.6g}" in out for d in case("(ankle)")["expected"]["dyads"])
    assert out.endswith("set()\n")


def test_version():
    out = subprocess.check_output([sys.executable, "-m", "algsynth", "--version"], text=True)
    assert out == f"algsynth {algsynth.__version__}\n"


def test_a_printed_example_is_a_task_file(cli, tmp_path):
    assert cli("examples")[1].splitlines()[2].startswith("ankle ")
    (tmp_path / "task.toml").write_text(cli("examples", "ankle")[1])
    status, out, _ = cli("solve", tmp_path / "task.toml", "--json")
    assert (status, json.loads(out)["task"]["poses"]) == (0, case("(ankle)")["task"]["poses"])


def test_no_solution_is_an_answer(cli):
    status, out, _ = cli("solve", "--example", "no-real-dyad")
    assert (status, "exactly 0 real dyads" in out) == (0, True)


def test_undecided_exits_3(cli, tmp_path):
    poses = [
        {"x": k * k, "y": "exp(log(2)) - 2" if k == 4 else 0, "angle": 17 * k} for k in range(5)
    ]
    (tmp_path / "task.json").write_text(json.dumps({"poses": poses}))
    status, out, _ = cli("solve", tmp_path / "task.json")
    assert (status, "Undecided" in out, "Certified" in out) == (3, True, False)


@pytest.mark.parametrize(
    "flags", [["--digits", 0], ["--digits", 10_001], ["--budget", -1], ["--exact"]]
)
def test_a_bad_option_exits_2(cli, flags):
    status, out, err = cli("solve", "--example", "ankle", *flags)
    assert (status, out) == (2, "")
    assert flags[0][2:] in err


def test_a_long_crank_stays_a_crank_with_its_nearest_sliding_dyad():
    """Deng and Purwar's RP dyad, with its line's constant scaled to 1, is (0.064, -0.171, 1)."""
    *others, long = algsynth.solve(examples.load("ankle")).dyads
    a, b, c = long.nearest["line"]
    assert (long.type, long.nearest["type"]) == ("RR", "RP")
    assert [a / c, b / c] == pytest.approx([0.064, -0.171], abs=0.002)
    assert not any(dyad.note for dyad in others)
    slider = algsynth.solve(examples.load("landing-gear")).dyads[1].nearest
    assert slider["type"] == "PR"
    assert 0 < slider["error"] < 0.001


@pytest.mark.parametrize(
    ("suffix", "start"), [("svg", b"<?xml"), ("png", b"\x89PNG"), ("pdf", b"%PDF")]
)
def test_plot_writes_each_format_and_keeps_a_title_as_text(cli, tmp_path, suffix, start):
    task = case("landing gear")["task"] | {"title": r"<b>50% & $\nothing{$ -->"}
    (tmp_path / "task.json").write_text(json.dumps(task))
    assert cli("plot", tmp_path / "task.json", "-o", tmp_path / f"a.{suffix}")[0] == 0
    content = (tmp_path / f"a.{suffix}").read_bytes()
    assert content.startswith(start)
    assert suffix != "svg" or b"<b>" not in content


def test_a_far_pivot_does_not_shrink_the_figure():

    for axes in algsynth.solve(examples.load("landing-gear")).figure().axes:
        left, right = axes.get_xlim()
        assert (axes.get_aspect(), right - left < 30) == (1, True)
        assert any("-24909" in text.get_text() for text in axes.texts)


def test_an_animation_moves(cli, tmp_path):
    with rc_context({"figure.dpi": 40}):  # choosing each frame's palette costs by the pixel
        assert cli("plot", "--example", "landing-gear", "-o", tmp_path / "a.gif")[0] == 0
    assert Image.open(io.BytesIO((tmp_path / "a.gif").read_bytes())).n_frames > 50


@pytest.mark.parametrize(("example", "name"), [("ankle", "a.bmp"), ("no-real-dyad", "a.gif")])
def test_plot_refuses_what_it_cannot_draw(cli, tmp_path, example, name):
    assert cli("plot", "--example", example, "-o", tmp_path / name)[0] == 2
    assert not list(tmp_path.iterdir())
