"""TOML and JSON tasks, and saved results as tasks."""

import io
import json
import sys
from decimal import Decimal
from fractions import Fraction

import pytest

import algsynth
from algsynth import examples
from algsynth.formats.documents import parse_json, parse_toml
from tests.formats.samples import POSES, table

JSON = json.dumps({"poses": POSES}, indent=1)
TOML = "".join(f"[[poses]]\nx = {p['x']}\ny = {p['y']}\nangle = {p['angle']}\n" for p in POSES)


@pytest.mark.parametrize("name", ["task", "task.txt", "TASK.JSON"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("text", [JSON, TOML, json.dumps(POSES), "# note\n\n" + TOML])
def test_content_decides_the_format(load, text, encoding, name):
    task = load(text.replace("\n", "\r\n").encode(encoding), name)
    assert (task.to_dict()["poses"], task.reading) == (POSES, ())


def test_numbers_keep_their_digits():
    long = "0.1000000000000000000000000001"
    for document in (parse_json(f'{{"a": [1.50, {long}, 7]}}'), parse_toml(f"a=[1.50,{long},7]")):
        assert list(map(str, document["a"])) == ["1.50", long, "7"]
        assert list(map(type, document["a"])) == [Decimal, Decimal, int]


def test_brackets_in_strings_and_comments_are_not_nesting():
    brackets = "[" * 100
    assert parse_json(f'["\\"{brackets}"]') == ['"' + brackets]
    text = f'# it\'s {brackets}\na = \'{brackets}\'\nb = """\n"{brackets}"""'
    assert parse_toml(text) == {"a": brackets, "b": '"' + brackets}


def test_a_json_line_knows_its_place():
    with pytest.raises(algsynth.InputError, match=r"^line 17, column 10: the key 'a' is given"):
        parse_json('{"a": 1, "\\u0061": 2}', first_line=17)


POSE = '{"x": 1, "y": 2, "angle": 30}'


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"poses": [\n {"x": 1, "x": 2}]}', "line 2, column 11: the key 'x' is given twice"),
        (
            f'{{"title": "NaN", "poses": [{POSE},\n{{"y": NaN}}]}}',
            "line 2, column 7: pose 2: y: NaN",
        ),
        ('{"poses": [{"velocity": [1, -Infinity]}]}', "pose 1: velocity: entry 2: -Infinity"),
        ("poses = [\n{x = inf}]", "line 2, column 6: pose 1: x: inf is not a finite number"),
        ("title = 'a'\ntitle = 'b'", "line 2, column 12: not valid TOML: a key is given twice"),
        ("title =\xa0'a'", "NO-BREAK SPACE"),
        ("poses = [", "line 1, column 10: not valid TOML"),
        (f'{{"poses": [{POSE},]}}', "a comma stands before a closing bracket"),
        (f'{{"poses": [{POSE}', "it ends too soon"),
        ("{'poses': []}", "straight double quotes"),
        ('{"poses": []}\n{"poses": []}', "line 2, column 1: not valid JSON: a second document"),
        (f'{{"pose": [{POSE}]}}', "unknown key 'pose'; did you mean 'poses'?"),
        (
            '{"poses": [{"x": 1, "y": 2, "theta": 3}]}',
            "pose 1: unknown key 'theta'; did you mean 'angle'?",
        ),
        ('{"poses": [{"x": true, "y": 2, "angle": 3}]}', "pose 1: x: expected a number, not true"),
        ("poses = [{x = 2024-01-03, y = 2, angle = 3}]", "pose 1: x: expected a number"),
        ('{"poses": [[1, 2, 30, 4]]}', "pose 1: expected the 3 numbers"),
        ('{"title": "\\ud800", "poses": []}', "title: the text holds half"),
        ('angle_unit = "rad"\nposes = [[1, 2, "30\xb0"]]', "is in degrees, but the task's angles"),
        ('poses = [[1, 2, "0.5 rad"]]', 'angle_unit = "rad"'),
        ('poses = [[1, 2, "0.5*180/pi"]]', "is meant in degrees"),
        ("poses = [{x=1, y=2, angle=3, acceleration=[1,2,3]}]", "pose 1: acceleration: it needs"),
        ("poses = [{x1=0, y1=0, x2=1, y2=0}, {x1=0, y1=0, x2=0, y2=2}]", "pose 2: the distance"),
        ("poses = [{x1=0, y1=0, x2=0, y2=0}]", "coincide"),
    ],
)
def test_refusals(refusal, text, words):
    assert words in refusal(text)


def test_angle_unit_against_the_files_own(load, refusal):
    text = "poses = [[1, 2, 0.5]]"
    assert "within 2 pi" in load(text).reading[0]
    assert load(text, angle_unit="rad").reading == load(text, angle_unit="deg").reading == ()
    assert load(f'angle_unit = "deg"\n{text}').reading == ()
    overridden = load(f'angle_unit = "deg"\n{text}', angle_unit="rad")
    assert overridden.angle_unit == "rad"
    assert overridden.reading[0].startswith("Warning: the file gives its angles in degrees")
    assert "--columns is for tables" in refusal(text, columns="x,y,angle")


@pytest.mark.parametrize("name", examples.names())
def test_a_task_reads_back_as_itself(load, name):
    task = examples.load(name).to_dict()
    assert load(json.dumps(task)).to_dict() == task


def test_body_points_read_back_exactly(load):
    (pose,) = load('poses = [{x1 = 1, y1 = "sqrt(2)", x2 = -0.5, y2 = 3}]').poses
    (again,) = load(json.dumps([pose.to_dict()])).poses
    assert again.coincides_with(pose)
    x, y = pose.to_body((pose.x - Fraction(3, 2), pose.x + 2))
    assert x > 0 and y == 0


def test_a_saved_result_opens_as_its_task(cli, load):
    _, saved, _ = cli("solve", "--example", "ankle", "--json")
    assert load(saved).to_dict() == examples.load("ankle").to_dict()
    assert algsynth.Task.from_dict(json.loads(saved)).to_dict() == load(saved).to_dict()


def test_flags_and_standard_input(cli, monkeypatch):
    data = table("", "{a};{x};{y}").replace(".", ",").encode("utf-16")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    status, out, _ = cli("solve", "-", "--columns", "angle,x,y", "--angle-unit", "deg", "--json")
    result = json.loads(out)
    assert (status, result["count"], result["task"]["poses"]) == (0, 4, POSES)
    assert "angle, x, y (--columns); angles in degrees (--angle-unit)" in result["reading"][0]


@pytest.mark.parametrize("name", ["missing.toml", "", "a\0b"])
def test_unreadable_paths(cli, tmp_path, name):
    status, out, error = cli("solve", f"{tmp_path}/{name}")
    assert (status, out) == (2, "")
    assert error.startswith(f"algsynth: {tmp_path}") and "cannot read" in error
