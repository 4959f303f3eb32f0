"""`algsynth batch` on .npy, .npz and CSV files."""

import io
import logging
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import algsynth
from algsynth.batch import arrays
from tests.oracles.array_tasks import ordinary
from tests.support import ROOT

POSES = ordinary(np.random.default_rng(0), 25)
EXPECTED = algsynth.solve_array(POSES).arrays()
HEADINGS = [f"{name}{pose}" for pose in range(1, 6) for name in ("x", "y", "angle")]
ROW = "0,0,0,2,1,25,3,3,55,2,5,70,-1,6,110"


@pytest.fixture
def batch(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(arrays, "BLOCK", 10)
    np.save("in.npy", POSES)
    return lambda *words: cli("batch", *words, "--workers", "1")


def write_table(path, rows, encoding="utf-8"):
    Path(path).write_text("".join(",".join(map(str, row)) + "\r\n" for row in rows), encoding)


def read_table(text):
    return np.atleast_1d(np.genfromtxt(io.StringIO(text), delimiter=",", names=True))


def assert_expected(found):
    for name, values in EXPECTED.items():
        np.testing.assert_allclose(found[name], values, rtol=1e-7, atol=1e-8)
        assert found[name].dtype == values.dtype


@pytest.mark.parametrize(
    "source", ["in.npy", "flat.npy", "in.npz", "rad.npz", "in.csv", "saved.csv", "by.csv"]
)
def test_each_input(batch, source):
    flat = POSES.reshape(-1, 15)
    np.save("flat.npy", np.asfortranarray(flat))
    np.savez_compressed("in.npz", POSES)
    np.savez("rad.npz", weights=[1], poses=POSES * [1, 1, np.pi / 180], angle_unit="rad")
    write_table("in.csv", flat.tolist(), "utf-8-sig")
    np.savetxt("saved.csv", flat, delimiter=",", header=",".join(HEADINGS))
    order = np.argsort(HEADINGS)
    write_table("by.csv", [np.array(HEADINGS)[order], *flat[:, order].tolist()], "utf-16")
    assert batch(source, "-o", "out.npz") == (0, "25 tasks, 25 certified\n", "")
    with np.load("out.npz") as found:
        assert_expected(found)


def test_each_output(batch):
    batch("in.npy", "-o", "out.npy")
    saved = np.load("out.npy")
    assert_expected(saved)
    batch("in.npy", "-o", "out.csv")
    command = [sys.executable, "-m", "algsynth", "batch", "in.npy", "--workers", "1"]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    run = subprocess.run(command, capture_output=True, text=True, check=True, env=environment)
    out = Path("out.csv").read_text()
    assert (run.stdout, run.stderr) == (out, "25 tasks, 25 certified\n")
    table = read_table(out)
    np.testing.assert_array_equal(table["count"], saved["count"])
    np.testing.assert_array_equal(table["moving2_y"], saved["moving"][:, 1, 1])
    np.testing.assert_array_equal(table["radius4"], saved["radius"][:, 3])


def test_no_tasks(batch):
    np.save("none.npy", POSES[:0])
    Path("none.csv").write_text("")
    for source in ("none.npy", "none.csv"):
        assert batch(source, "-o", "out.npy")[:2] == (0, "0 tasks\n")
        assert np.load("out.npy")["fixed"].shape == (0, 4, 2)


def test_cells_mean_what_was_typed(batch):
    slider = "0,0,0,1,{},20,2,2,35,3,3,80,7,7,95"
    rows = [slider.format(y) for y in ("1", "3/3", "1.00000000000000000001")]
    Path("in.csv").write_text("\n".join(rows))
    assert batch("in.csv", "-o", "out.npy")[0] == 0
    assert np.load("out.npy")["slider"].tolist() == [True, True, False]


@pytest.mark.parametrize(
    ("row", "cause"),
    [("1,2,3", "expected 15 cells"), (ROW.replace("55", "5_5"), "pose 3"), (ROW[1:], "pose 1")],
)
def test_a_bad_row_costs_no_other(batch, row, cause):
    Path("in.csv").write_text(f"{ROW}\n\n{row}\n{ROW}\n")
    status, out, err = batch("in.csv", "-o", "out.npy")
    assert (status, out) == (2, "3 tasks, 2 certified, 1 error\n")
    assert f"in.csv: line 3: {cause}" in err
    assert np.load("out.npy")["count"].tolist() == [2, -1, 2]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("pickled.npy", "pickled objects"),
        ("pickled.npz", "pickled objects"),
        ("cut.npy", "not a whole NumPy array"),
        ("text.npy", "not a whole NumPy array"),
        ("text.npz", "cannot be read as an .npz"),
        ("two.npz", "one named poses"),
        ("unit.npz", "its 'units' is not read"),
        ("shape.npy", "not (5, 3)"),
        ("complex.npy", "real numbers"),
        ("absent.npy", "absent.npy: No such file"),
        ("poses.csv", "line 1: expected 15 cells"),
        ("twice.csv", "each of five poses"),
        ("units.csv", "nor a heading"),
        ("numbered.csv", "may be column numbers"),
        ("late.csv", "line 31: it is not CSV"),
        ("rad.npz --angle-unit deg", "its angle_unit is rad"),
        ("in.npy --resume", "--resume needs JSON lines"),
        ("in.npy --digits 20", "--digits needs"),
        ("in.npy -o out.json", "go in a .npy"),
        ("in.npy -o ./in.npy", "overwrite"),
        ("tasks.jsonl", "need tasks in a .npy"),
    ],
)
def test_refusals_leave_every_file_alone(batch, words, message):
    np.save("pickled.npy", POSES.astype(object))
    np.savez("pickled.npz", POSES.astype(object))
    np.savez("unit.npz", poses=POSES, units="rad")
    Path("cut.npy").write_bytes(Path("in.npy").read_bytes()[:-8])
    np.savez("two.npz", POSES, POSES)
    np.savez("rad.npz", POSES, angle_unit="rad")
    np.save("shape.npy", POSES[0])
    np.save("complex.npy", POSES + 0j)
    write_table("poses.csv", POSES[0])
    write_table("twice.csv", [["y1", *HEADINGS[1:]]])
    write_table("units.csv", [[*HEADINGS[:-1], "angle5 (rad)"]])
    write_table("numbered.csv", [range(15), [ROW]])
    write_table("late.csv", [*[[ROW]] * 30, ['"1']])
    for name in ("text.npy", "text.npz", "tasks.jsonl", "out.npy"):
        Path(name).write_text("old")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    status, out, err = batch("-o", "out.npy", *words.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_on_a_cluster(batch, cli, tmp_path):
    with pytest.importorskip("distributed").LocalCluster(
        n_workers=1,
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        local_directory=tmp_path,
        silence_logs=logging.CRITICAL,
    ) as cluster:
        status = cli("batch", "in.npy", "-o", "out.npy", "--scheduler", cluster.scheduler_address)[
            0
        ]
    assert status == 0
    assert_expected(np.load("out.npy"))
