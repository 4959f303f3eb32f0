"""What the engine sends to the page."""

import io
import json
import math
from base64 import b64encode

import ezdxf
import numpy as np
import pytest

import algsynth
from algsynth import examples
from algsynth.designer.workers import perform

FOUR = examples.load("ankle-four-poses").to_dict()
# Its crank makes a four-bar with a slider, and another with a swinging block.
PINNED = FOUR | {
    "sides": [{"constraints": [{"type": "fixed_pivot_on_line", "line": [0, 1, 3.5]}]}, {}],
    "proposals": 0,
}
TIMED = examples.load("timed-path").to_dict()


def ask(job, /, **request):
    status, body = perform(job, request)
    assert status == 200
    return json.loads(body)


def opened(text, **options):
    return ask("open", data=b64encode(text.encode()).decode(), **options)


@pytest.mark.parametrize("name", ["ankle", "ankle-velocities", "timed-path"])
def test_the_sentences_are_the_terminals(name, cli):
    printed = " ".join(cli("solve", "--example", name)[1].split())
    summary = ask("full", task=examples.load(name).to_dict())["summary"]
    said = ["".join(text for _, text in b["paragraph"]) for b in summary if "paragraph" in b]
    said += [" ".join(filter(None, row)) for b in summary for row in b.get("table", ())]
    assert said[0].startswith("Certified: exactly") and len(said) > 3
    assert [text for text in said if text not in printed] == []


@pytest.mark.parametrize("task", [FOUR | {"proposals": 1}, PINNED])
def test_the_charted_transmission_angle_spans_the_engines_range(task):
    result = algsynth.solve(task)
    drives = {f"Dyads {f.dyads[0] + 1}+{f.dyads[1] + 1}": f.drive for f in result.fourbars}
    drives |= {f"Proposal {n}": p.fourbar.drives[0] for n, p in enumerate(result.proposals, 1)}
    cards = [card for card in ask("full", task=task)["fourbars"] if card["grade"] != "defect"]
    assert cards
    for card in cards:
        angles = card["scene"]["transmission"]
        expected = drives[card["name"]].transmission_angle
        assert [min(angles), max(angles)] == pytest.approx(expected, abs=0.1)


def test_a_four_bar_beyond_the_limits_says_so():
    task = examples.load("ankle").to_dict() | {"min_transmission_angle": 5}
    cards = ask("quick", task=task)["fourbars"]
    # The four usable ones come within 6.3, 6.0, 0.42 and 0.35 degrees of a dead centre.
    missing = [card["name"] for card in cards if "misses the limits" in card["facts"]]
    assert missing == ["Dyads 2+4", "Dyads 1+4"]


@pytest.mark.parametrize(("full_turn", "misses"), [(False, False), (True, True)])
def test_a_demanded_full_turn_is_judged_over_the_whole_turn(full_turn, misses):
    # A crank of 2 on a ground of 4, with a coupler and a rocker of 4. By the law of cosines the
    # transmission angle is 29 degrees when the crank lies along the ground, and over 60 here.
    poses = []
    for crank in (80, 95, 115, 130, 150):
        pin = 2 * np.exp(1j * math.radians(crank))
        angle = np.angle(4 - pin) + math.acos(abs(4 - pin) / 8)
        poses.append([pin.real, pin.imag, math.degrees(angle)])
    task = {"poses": poses, "min_transmission_angle": 45, "full_turn": full_turn}
    (planted,) = (
        fourbar
        for fourbar in algsynth.solve(task).fourbars
        if sorted(fourbar.lengths.values()) == pytest.approx([2, 4, 4, 4], abs=1e-3)
    )
    name = "Dyads {}+{}".format(*(index + 1 for index in planted.dyads))
    (card,) = (card for card in ask("quick", task=task)["fourbars"] if card["name"] == name)
    assert ("misses the limits" in card["facts"]) == misses


def test_a_path_linkage_is_at_each_point_at_its_stop():
    scene = ask("full", task=TIMED)["fourbars"][0]["scene"]
    assert list(scene["stops"].values()) == [1, 2, 3, 4, 5, 1]  # The path is closed.
    for frame, number in scene["stops"].items():
        assert scene["points"]["P"][int(frame)] == pytest.approx(TIMED["points"][number - 1])


def _places(point):
    """Where the point that is here at the first pose is at each pose, as complex numbers."""
    poses = [
        (complex(p["x"], p["y"]), np.exp(1j * math.radians(p["angle"]))) for p in FOUR["poses"]
    ]
    body = (complex(*point) - poses[0][0]) / poses[0][1]
    return [origin + turn * body for origin, turn in poses]


def test_a_drawn_circle_point_has_four_places_on_a_circle():
    lines = ask("quick", task=FOUR, view=[0, 0, 12])["curves"]["moving"]
    points = [point for line in lines for point in line]
    assert len(points) > 200

    def off_circle(point):
        a, b, c, d = _places(point)
        return abs(math.sin(np.angle((a - c) * (b - d) / ((b - c) * (a - d)))))

    assert np.median(list(map(off_circle, points))) < 1e-4
    assert np.median([off_circle((x + 0.3, y + 0.3)) for x, y in points]) > 1e-3


@pytest.mark.parametrize("pivot", ["fixed", "moving"])
def test_a_click_on_a_curve_gives_a_dyad_there(pivot):
    line = max(ask("quick", task=FOUR, view=[0, 0, 12])["curves"][pivot], key=len)
    for click in line[:: len(line) // 3]:
        constraint = ask("pick", task=FOUR, pivot=pivot, at=[*click, 0.01])["constraint"]
        assert len(constraint["line"][2].partition(".")[2]) <= 2
        dyads = ask("quick", task=FOUR | {"constraints": [constraint]})["dyads"]
        assert min(math.dist(d["points"][pivot][0], click) for d in dyads) < 0.05


def test_a_file_is_read_as_the_command_line_reads_it(tmp_path):
    text = "Winkel;x [mm];y [mm]\n0;0,5;1\n25;2,25;1\n55;3;3,5\n"
    (tmp_path / "poses.csv").write_text(text)
    task, answer = algsynth.load(tmp_path / "poses.csv"), opened(text, name="poses.csv")
    assert answer["task"]["poses"][1] == {"x": 2.25, "y": 1, "angle": 25}
    assert answer["task"] == task.to_dict() and answer["reading"] == list(task.reading) != []
    swapped = opened("1 2 30\n4 5 60\n7 9 80", columns="y,x,angle")["task"]
    assert swapped["poses"][0] == {"x": 2, "y": 1, "angle": 30}
    assert opened("poses = [[1, 2]]", name="a.toml")["error"].startswith("a.toml: pose 1")
    assert "this is a function task" in opened(examples.text("log10"))["error"]


def test_every_part_of_a_task_survives_opening_and_saving():
    poses = [
        {"x": "1/3", "y": "sqrt(2)", "tan_half": "1/7", "velocity": [1, 0, 0.5]},
        {"x": "12345678901234567891", "y": "0.12345678901234567891", "angle": 20},
    ]
    task = {"poses": poses, "link_lengths": {"input": [1, 3]}, "sides": [{"type": "PR"}, {}]}
    answer = opened(json.dumps(task))
    saved = json.loads(ask("task", task=answer["task"])["text"])
    assert saved == task | {"kind": "motion", "angle_unit": "deg"}
    assert answer["values"]["sqrt(2)"] == pytest.approx(2**0.5)
    assert answer["headings"] == [pytest.approx(2 * math.atan(1 / 7)), None]


def test_the_dxf_is_of_the_named_four_bar():
    task = examples.load("ankle").to_dict()
    fixed = [dyad.fixed for dyad in algsynth.solve(task).dyads]
    drawing = ezdxf.read(io.StringIO(ask("dxf", task=task, fourbar="Dyads 1+3")["text"]))
    holes = [(c.dxf.center.x, c.dxf.center.y) for c in drawing.modelspace().query("CIRCLE")]
    drawn = [any(math.dist(hole, pivot) < 1e-6 for hole in holes) for pivot in fixed]
    assert drawn == [True, False, True, False]
    assert "no such four-bar" in ask("dxf", task=task, fourbar="Dyads 7+8")["error"]


@pytest.mark.parametrize(
    "job, more",
    [
        ("quick", {"view": "wide"}),
        ("quick", {"view": [0, 0, "1e200"]}),
        ("quick", {"job": "verify"}),
        ("pick", {"pivot": [], "at": [0, 0, 1]}),
        ("pick", {"pivot": "fixed"}),
        ("open", {"data": 5}),
        ("open", {"data": "not base64", "name": "a"}),
        ("open", {"example": ["ankle"]}),
    ],
)
def test_a_bad_request_gets_a_message(job, more):
    assert ask(job, task=FOUR, **more)["error"]
