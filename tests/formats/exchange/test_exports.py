"""Exported four-bars move as they should in the programs that they are for."""

import argparse
import cmath
import json
import math
import re
from types import SimpleNamespace

import pytest
import yaml
from pylinkage.mechanism import mechanism_from_json

import algsynth
from algsynth import examples
from algsynth.cli import export
from algsynth.formats.exchange import pyslvs
from algsynth.reports.drawn import Drawn, DrawnDyad
from algsynth.testing import make_case

# The poses call for a rocker to turn clockwise.
ROCKER = {
    "poses": [
        [-2.544, 4.621, 101.46],
        [-2.344, 4.398, 103.04],
        [-2.163, 4.157, 104.36],
        [-2.005, 3.9, 105.44],
        [-1.874, 3.63, 106.33],
    ]
}
PROJECT = """\
input:
- - 0
  - 1
links:
  ground: White
mechanism: M[J[R, color[Green], P[-2.8013, 2.2853], L[ground, driver]], J[R, color[Green],
  P[-2.3667, 0.1934], L[driver, coupler]], J[R, color[Green], P[3.371, 1.5255], L[ground,
  follower]], J[R, color[Green], P[9.3472, -41.2053], L[follower, coupler]], J[R,
  color[Green], P[2.757, -3.043], L[coupler]]]
pyslvs_ver: 22.07.0
"""


def crank_driven(result, path):
    """Writes each four-bar that a crank drives and that has no swinging block, in turn."""
    parser = argparse.ArgumentParser()
    export.add_arguments(parser)
    for number, fourbar in enumerate(result.fourbars, 1):
        for drive in fourbar.drives:
            if result.dyads[drive.dyad].type == "RR" and fourbar.type in ("RRRR", "RRRP"):
                flags = ["--export", path, "--fourbar", number, "--driver", drive.dyad + 1]
                export.export(result, parser.parse_args(map(str, flags)))
                yield fourbar, drive


def assembly(mechanism):
    at = {joint.id: complex(*joint.position) for joint in mechanism.joints}
    across = at["D"] - at["B"] if "D" in at else 1j * complex(*mechanism.get_joint("C").axis)
    return ((at["C"] - at["B"]) / across).imag > 0


@pytest.mark.parametrize("task", [ROCKER, make_case("slider", 0).task, make_case("crank", 1).task])
def test_pylinkage_keeps_moving_in_the_assembly_drawn(task, tmp_path):
    path, moved = tmp_path / "r.json", 0
    for _ in crank_driven(algsynth.solve(task), path):
        mechanism = mechanism_from_json(path)
        drawn, places = assembly(mechanism), []
        for _ in mechanism.step(1000):
            assert assembly(mechanism) == drawn
            places.append(mechanism.get_joint("B").position)
        assert len(set(places[-10:])) > 4
        moved += 1
    assert moved


def test_a_clockwise_rocker_passes_every_pose(cli, tmp_path):
    (tmp_path / "t.json").write_text(json.dumps(ROCKER))
    assert cli("solve", tmp_path / "t.json", "--export", tmp_path / "r.json")[0] == 0
    assert "arc_driver" in (tmp_path / "r.json").read_text()
    mechanism = mechanism_from_json(tmp_path / "r.json")
    path = [mechanism.get_joint("P").position for _ in mechanism.step(1000)]
    for x, y, _ in ROCKER["poses"]:
        assert min(math.dist((x, y), place) for place in path) < 0.03


def test_pyslvs_assembles_a_slider_as_drawn(tmp_path):
    """By the rule of `t_config` and `plpp` in Pyslvs 22.7.0."""
    path, angles = tmp_path / "s.txt", []
    for seed in range(8):
        for fourbar, _ in crank_driven(make_case("slider", seed).result, path):
            if fourbar.type == "RRRP":
                text = path.read_text()
                _, pin, slider, _ = (
                    complex(float(x), float(y)) for x, y in re.findall(r" P\[(.*?), (.*?)\]", text)
                )
                angle = float(re.search(r"A\[(.*?)\]", text)[1])
                along = cmath.rect(1, math.radians(angle))
                foot = slider + along * ((pin - slider) / along).real
                reach = math.sqrt(abs(slider - pin) ** 2 - abs(foot - pin) ** 2)
                inverse = (pin.real > slider.real) != (angle > 90)
                assert foot + along * (-reach if inverse else reach) == pytest.approx(slider)
                angles.append(angle)
    assert min(angles) < 0 and max(angles) > 180


@pytest.mark.parametrize(("direction", "written"), [(148, -32), (0, 0)])
def test_a_moving_slot_has_the_angle_from_which_pyslvs_finds_it(direction, written):
    """Pyslvs 22.7.0 lost the first pose of such linkages with A[148], and with A[-180]."""
    block = DrawnDyad(SimpleNamespace(type="RP"), 1j, 0j, cmath.rect(1, math.radians(direction)))
    crank = DrawnDyad(SimpleNamespace(type="RR"), 0j, 1 + 0j, 0j)
    text = pyslvs.write_expression(Drawn([crank, block], 2j, "block"))
    assert float(re.search(r"A\[(.*?)\]", text)[1]) == pytest.approx(written)


def test_a_pyslvs_project_is_yaml_and_comes_back(cli, tmp_path):
    path = tmp_path / "x.pyslvs"
    assert cli("solve", "--example", "ankle", "--export", path)[0] == 0
    project = yaml.safe_load(path.read_text())
    assert project["mechanism"].startswith("M[J[R, ") and project["input"] == [[0, 1]]
    assert algsynth.verify(examples.load("ankle"), path).counts == {"correct": 2}


@pytest.mark.parametrize("compressed", [False, True])
def test_a_project_that_pyslvs_saved(cli, tmp_path, compressed):
    flow = re.sub(r"\s\s+", " ", yaml.safe_dump(yaml.safe_load(PROJECT), default_flow_style=True))
    (tmp_path / "p.pyslvs").write_text(flow if compressed else PROJECT)
    status, out, _ = cli(
        "verify", "--example", "ankle", tmp_path / "p.pyslvs", "--partial", "--json"
    )
    assert (status, json.loads(out)["counts"]) == (0, {"correct": 2})


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("pyslvs_ver: 22.07.0\n", "needs one mechanism"),
        ("mechanism: [1, 2]\n", "needs one mechanism"),
        ("mechanism: M[]\n\tlinks: {", "line 2: the Pyslvs project is not valid YAML"),
    ],
)
def test_a_broken_project(cli, tmp_path, text, cause):
    (tmp_path / "p.pyslvs").write_text(text)
    status, _, err = cli("verify", "--example", "ankle", tmp_path / "p.pyslvs")
    assert status == 2 and cause in err


def test_the_message_flags_a_poor_four_bar(tmp_path, capsys):
    flagged = set()
    for task in (ROCKER, examples.load("ankle"), make_case("crank", 0).task):
        for _, drive in crank_driven(algsynth.solve(task), tmp_path / "f.csv"):
            low, high = drive.transmission_angle or (90, 90)
            poor = low < 30 or high > 150
            assert ("It is poor" in capsys.readouterr().err) == poor
            flagged.add(poor)
    assert flagged == {False, True}
