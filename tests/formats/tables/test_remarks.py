# ruff: noqa: RUF001
"""A remark that could change the meaning is obeyed if it is plain, and otherwise stops the run."""

import pytest

from tests.formats.samples import POSES, table, workbook

CLEAN = table("x,y,angle")
SMALL = "x,y,angle\n0,0,0\n1,2,0.35\n3,2,0.79\n"
PLACES = {
    "title": lambda remark, text: f"{remark}\n{text}",
    "comment": lambda remark, text: f"# {remark}\n{text}",
    "footer": lambda remark, text: f"{text}\n{remark}\n",
    "margin": lambda remark, text: (
        text.replace("\n", "\v", 1).replace("\n", f',,"{remark}"\n', 1).replace("\v", "\n")
    ),
    "column of notes": lambda remark, text: (
        text.replace("\n", ",note\v", 1).replace("\n", f',"{remark}"\n', 1).replace("\v", "\n")
    ),
    "semicolons in UTF-16": lambda remark, text: f"% {remark}\n{text.replace(',', ';')}".encode(
        "utf-16"
    ),
}
everywhere = pytest.mark.parametrize("place", PLACES.values(), ids=PLACES)

RADIANS = (
    "angles in radians",
    "All angles are given in rad.",
    "Ankle poses (radians)",
    "Units: mm, mm, rad",
    "Poses for the ankle, with angles in radians from the gait lab",
    "angles in radians (converted from degrees)",
    "Angles converted to radians",
    "theta [rad]",
    "First example of a crank-rocker, angles in radians",
    "Angles were measured in radians",
    "Winkel im Bogenmaß",
    "Winkel in Rad",
    "Angles en radians",
    "Ángulos en radianes",
    "Angoli in radianti",
    "Углы в радианах",
    "角度单位：弧度",
    "角度はラジアン",
)
HARMLESS = (
    "angles in degrees",
    "Angles in degrees (multiply by pi/180 for radians)",
    "degrees, not radians",
    "converted from radians",
    "angles counter-clockwise positive",
    "CCW positive, CW negative",
    "Negative angles are clockwise",
    "Winkel in Grad, gegen den Uhrzeigersinn",
    "angles clockwise (-)",
    "sens anti-horaire",
    "One degree of freedom",
    "The crank turns clockwise",
    "Crank speed 10 rad/s",
    "lengths in mm, angles in degrees",
    "x and y in inches (converted from mm)",
    "Measured in the lab, in May",
    "Poses in the first trial",
    "Author: C.W. Smith",
    "Polar bear gait",
    "angles counter–clockwise positive",
    "Poses (in order) of the foot",
    "Range: [0, 100] deg",
    "A graduate's radial gradient",
)
CLOCKWISE = (
    "angles in degrees, clockwise positive",
    "Angles are measured clockwise",
    "positive = CW",
    "counterclockwise is negative",
    "Winkel im Uhrzeigersinn positiv",
    "sens horaire positif",
    "ángulos en sentido horario",
    "顺时针为正",
)
DOUBTFUL = (
    "Note: multiply by pi/180 for radians",
    "the solver wants radians",
    "degrees, or maybe radians",
    "angles in degrees, except the last in radians",
    "The angles must be converted to radians",
    "angles are not in degrees",
    "Winkel nicht im Bogenmaß angegeben",
    "angles in gon",
    "angles in turns",
    "angles as multiples of pi",
    "angles in degrees and minutes",
    "angles in tenths of a degree",
    "angles clockwise from north",
    "clockwise",
    "angles were clockwise in the old file",
    "The rig counts clockwise as positive",
    "y axis points down",
    "image coordinates",
    "each pose is relative to the previous pose",
    "incremental moves",
    "x and y are swapped",
    "multiply x by 1000",
    "x in mm, y in inches",
    "polar coordinates",
    "columns: y, x, angle",
    "crank angle (rad)",
    "angle unit: revolutions",
    "úhel v radiánech",
    "left-hand rule",
    "x10^3",
    "Matlab uses angles in radians",
    "angular tolerance in rad",
    "radians = false",
    "angles clockwise: 0",
    "motor, clockwise positive",
    "angles: -clockwise",
)


@everywhere
def test_a_plain_statement_of_radians_is_obeyed(load, place):
    for remark in RADIANS:
        assert load(place(remark, SMALL)).angle_unit == "rad", remark


@everywhere
def test_other_remarks_change_nothing_and_are_named(load, place):
    for remark in HARMLESS:
        task = load(place(remark, CLEAN))
        assert (task.to_dict()["poses"], task.angle_unit) == (POSES, "deg"), remark
        reading = " ".join(task.reading)
        assert remark[:10] in reading or "'note' (not used)" in reading


@everywhere
def test_a_plain_statement_of_the_sense_is_obeyed(load, place):
    for remark in CLOCKWISE:
        task = load(place(remark, CLEAN))
        assert task.to_dict()["poses"] == [p | {"angle": -p["angle"]} for p in POSES], remark
        assert "Clockwise is positive, as line" in " ".join(task.reading)


@everywhere
def test_a_doubtful_remark_stops_the_run(refusal, place):
    for remark in DOUBTFUL:
        message = refusal(place(remark, CLEAN))
        assert "line " in message or "mixed length units" in message, remark


@pytest.mark.parametrize(
    ("remark", "page"),
    [
        ("Углы в радианах", "cp1251"),
        ("角度单位：弧度", "gbk"),
        ("角度はラジアン", "cp932"),
        ("각도 단위: 라디안", "cp949"),
        ("Winkel im Bogenmaß", "cp1252"),
    ],
)
def test_remarks_in_legacy_code_pages(load, remark, page):
    assert load(f"{remark}\n{SMALL}".encode(page)).angle_unit == "rad"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("# multiply by 180/pi for degrees\n" + SMALL, "line 1"),
        ("# converted from degrees\n" + SMALL, "line 1"),
        ("# angles in radians\n" + table("x,y,angle (deg)"), "marks its angles as degrees"),
        ("# the last row is in radians\n" + table("x,y,angle (deg)"), "line 1"),
        ("x,y,angle,unit\n0,0,10,deg\n1,2,0.5,rad", "line 3"),
        ("x,y,angle\n0,0,10\n# radians\n1,2,0.5", "line 3"),
        ("x,y,angle,sense\n0,0,10,CCW\n1,2,20,CW", "line 3"),
        ("x,y,unit,angle\n1,1,mm,10\n1,2,in,20", "line 3"),
        ("# output in radians\ninput,output\n10,0.2\n30,0.5", "line 1"),
        ("# angles from the vertical\ninput,output\n10,20\n30,50", "line 1"),
        ("All dimensions in inches\n" + table("x (mm),y (mm),angle"), "headed mm"),
        ("# angles are not\n# in degrees\n" + CLEAN, "line 1"),
        ("# multiply by pi/180 to get angles\n# in radians\n" + CLEAN, "line 1"),
        ("mm,in,deg\n" + CLEAN, "mixed length units"),
        ("x,y,angle,sign\n0,0,10,+\n1,2,20,-", "'sign'"),
        (table("x,y (down),angle"), "line 1"),
        (table("x (×1000),y,angle"), "scale"),
        ("# the angle comes first\n" + table(""), "line 1"),
        ("We list theta and then x and y\n" + table(""), "line 1"),
        ("Erste Spalte ist der Winkel\n" + table("", "{a} {x} {y}"), "line 1"),
        ("# points as x y z in the lab frame\n" + table(""), "line 1"),
        ("# time, the input and the output of the rig\n0.1 10 20\n0.2 35 33", "line 1"),
        ("# time lever flap\n0.1 10 20\n0.2 35 33\n0.3 62 51", "'lever'"),
        ("%hoch,quer,dreh\n" + table(""), "'hoch'"),
        (
            workbook([["Angles are clockwise from north"]], [["x", "y", "angle"], [1, 2, 30]]),
            "work",
        ),
    ],
)
def test_refusals(refusal, text, words):
    assert words in refusal(text)


def test_options_settle_what_a_remark_leaves_open(load):
    text = "Note: multiply by pi/180 for radians\nclockwise\nincremental\n" + CLEAN
    task = load(text, angle_unit="deg", columns="x,y,angle (ccw)")
    assert task.to_dict()["poses"] == POSES
    assert "Warning: line 3" in " ".join(task.reading)


@pytest.mark.parametrize(
    "heading", ["angle (deg cw)", "theta_cw", "angle [deg, clockwise positive]"]
)
def test_a_heading_may_give_the_sense(load, heading):
    pose = load(f"x;y;{heading};vx;vy;omega\n1;2;10;3;4;5").to_dict()["poses"][0]
    assert pose == {"x": 1, "y": 2, "angle": -10, "velocity": [3, 4, -5]}


def test_a_stated_length_unit_is_converted(load):
    task = load("All dimensions in inches\nx,y,angle\n1,2,30", length_unit="mm")
    assert task.to_dict()["poses"] == [{"x": 25.4, "y": 50.8, "angle": 30}]


@pytest.mark.parametrize(
    "text",
    [
        "# Each row is theta, x, y\n" + table("", "{a},{x},{y}"),
        "% format: (theta, x, y)\n" + table("", "{a} {x} {y}"),
        "# angles in degrees, x and y in mm\n" + table(""),
        "# angles counter-\n# clockwise positive\n" + table(""),
        "# angles were converted from\n# radians\n" + table(""),
        "# ankle gait poses\n" + table("", "{x} {y} {a}"),
        "# Poses for a crank-rocker\n" + table(""),
    ],
)
def test_remarks_above_bare_columns(load, text):
    assert load(text).to_dict()["poses"] == POSES


def test_a_header_behind_a_comment_sign_is_used(load):
    ros = load("%time,field.x,field.y,field.theta\n1700000000100000000,2.757,-3.043,-0.2232")
    assert (ros.angle_unit, ros.to_dict()["poses"][0]["angle"]) == ("rad", -0.2232)
    pairs = load("# time crank rocker\n0.1 10 20\n0.2 35 33\n0.3 62 51").to_dict()["pairs"]
    assert pairs[1] == {"input": 35, "output": 33}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CLEAN + "# 9,9,9\n", "Warning: numbers were left out as a comment: '# 9,9,9' on line 7"),
        (table("n,x,y,angle", "{n},{x},{y},{a}") + "#6,9,9,9", "Warning: numbers were left"),
        (CLEAN + "%9,9,9\n", "Warning: numbers were left"),
        (CLEAN + "// 9 9 9\n", "Warning: numbers were left"),
        ("# a\n# b\n# c\n# d\n# e\n" + CLEAN + "f", "on line 3, more on lines 4 to 5, 12."),
        (table("x,y,angle", "{x},{y},{a},,left"), "'left' on line 2"),
        (CLEAN + "4.679,-12.546,-156.97", "the last row is the sum of the others"),
        ("x,y,beta\n0,0,0\n2,1,30\n3,3,70", "Warning: 'beta' was taken as the body's angle"),
        ("x,y,beta\n0,0,0\n2,1,30\n3,3,70", "x, y, 'beta' as angle"),
    ],
)
def test_what_was_left_out_or_assumed_is_said(load, text, words):
    assert words in " ".join(load(text).reading)


@pytest.mark.parametrize(
    ("comment", "warns"),
    [
        ("angles in radians", True),
        ("clockwise positive", True),
        ("counter-clockwise from 0", False),
    ],
)
def test_a_comment_in_toml_is_not_obeyed(load, comment, warns):
    task = load(f"poses = [[1, 2, 30]] # {comment}")
    assert (task.to_dict()["poses"][0]["angle"], task.angle_unit) == (30, "deg")
    assert any("line 1" in sentence for sentence in task.reading) == warns


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0,1,2\n0,0,0\n1,2,20\n3,2,45", "line 1: 0, 1, 2 may only number the columns"),
        (",0,1,2\nA,0,0,0\nB,1,2,20\nC,3,2,45", "line 1: 0, 1, 2 may only number the columns"),
        (",1,2,3\nWeite,0,1.5,3\nHub,0,2,2.2\nNeigung,0,20,45", "1, 2, 3 may only number"),
        ("Lage,1,2,3\nWeite,0,1.5,3\nHub,0,2,2.2\nNeigung,0,20,45", "1, 2, 3 may only number"),
        ("Weite (mm),0,1,3\nHub (mm),0,2,2\nNeigung (deg),0,20,45", "a row of a transposed table"),
        (",0,1,2\n0,0,0,0\n1,1,2,20\n2,3,2,45", "line 1: it only numbers the columns"),
        ("x,y,azimuth\n0,0,0\n1,2,20", "'azimuth'; the usual ones are x, y, angle"),
        ("x,y,direction\n0,0,0\n1,2,20", "'direction'; the usual ones are x, y, angle"),
        ("0,0\n1.5,2\n3,2", "--columns input,output or --columns x,y"),
    ],
)
def test_a_header_that_says_too_little_is_refused_with_advice(refusal, text, words):
    assert words in refusal(text)


@pytest.mark.parametrize("heading", ["coupler angle", "Body angle (deg)", "\u03b83"])
def test_the_couplers_angle_is_the_bodys(load, heading):
    assert load(f"x,y,{heading}\n1,2,20").to_dict()["poses"] == [{"x": 1, "y": 2, "angle": 20}]


TURNS = "axis_x,axis_y,axis_z,angle\n0,0,1,10\n0,1,0,30\n"
PLACES = "x,y,z,qw,qx,qy,qz\n1,2,3,1,0,0,0\n2,3,4,0,1,0,0\n"
RATES = "x,y,angle,vx,vy,omega\n1,2,30,1,1,20\n2,3,45,1,1,30\n"


@pytest.mark.parametrize(
    ("header", "columns", "angle", "unit"),
    [
        ("# clockwise positive: x, y, angle", None, -7, "deg"),
        ("# poses in radians: x y angle", None, 7, "rad"),
        ("x,y,angle # x, y in mm, angle in radians", None, 7, "rad"),
        ("x,y,angle \u21bb", None, -7, "deg"),
        ("x,y,angle (\u21ba)", None, 7, "deg"),
        ("x,y,Winkel im Uhrzeigersinn", "x,y,angle", -7, "deg"),
        ("x,y,Bogenmass", "x,y,angle", 7, "rad"),
    ],
)
def test_words_on_the_line_of_the_header_count(load, header, columns, angle, unit):
    task = load(f"{header}\n1,2,7\n2,3,1\n", columns=columns).to_dict()
    assert (task["poses"][0], task["angle_unit"]) == ({"x": 1, "y": 2, "angle": angle}, unit)


@pytest.mark.parametrize(
    "content",
    [
        f"# Winkel im Uhrzeigersinn\n{TURNS}",
        f"# counter-clockwise negative\n{TURNS}",
        "axis_x,axis_y,axis_z,angle,note\n0,0,1,10,all angles clockwise\n0,1,0,30,\n",
        workbook([line.split(",") for line in TURNS.split()], [["All turns are clockwise"]]),
    ],
    ids=["German", "negative", "note", "other sheet"],
)
def test_turns_in_space_that_may_be_left_handed_are_refused(refusal, content):
    assert "may make turns left-handed" in refusal(content)


@pytest.mark.parametrize(
    ("remark", "position"),
    [
        ("x, y, z in inches", [25.4, 50.8, 76.2]),
        ("x, y and z in cm", [10, 20, 30]),
        ("x and y in mm, z in inches", [1, 2, 76.2]),
        ("lengths in cm", [10, 20, 30]),
    ],
)
def test_a_remark_gives_z_its_unit(load, remark, position):
    task = load(f"# {remark}\n{PLACES}", length_unit="mm")
    assert task.to_dict()["poses"][0]["position"] == position


@pytest.mark.parametrize("unit", ["Grad/s", "deg s^-1", "deg/min", "rev/s", "U/min"])
def test_rates_that_a_remark_gives_another_unit_are_refused(refusal, unit):
    message = refusal(f"# omega in {unit}\n{RATES}", angle_unit="deg")
    assert "the angular rates have no unit" in message
