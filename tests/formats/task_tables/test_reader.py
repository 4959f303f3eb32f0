"""Tables as engineers save them give the clean file's task, or a message that says why not."""

import math
from fractions import Fraction

import pytest

import algsynth
from tests.formats.samples import ANKLE, POSES, table

CLEAN = table("x,y,angle")
GERMAN = table("x;y;angle", "{x};{y};{a}").replace(".", ",")
THETA, PHI, ALPHA, OMEGA, MINUS = "\u03b8", "\u03c6", "\u03b1", "\u03c9", "\u2212"

SAME = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "padding tabs": table("x\t\ty\t\tangle", "{x}\t{y}\t{a}"),
    "spaces": table("     x       y   angle", "{x:>6} {y:>7} {a:>7}"),
    "spaces with units": table("Pose  x (mm)  y [mm]  angle (deg)", "Pose {n}  {x} {y} {a} deg"),
    "markdown": table("| x | y | angle |\n|---|--:|---|", "| {x} | {y} | {a} |"),
    "matlab": table("% x y theta", "{x} {y} {a};"),
    "crlf": table("x,y,angle", end="\r\n"),
    "cr": table("x,y,angle", end="\r"),
    "doubled cr": table("x,y,angle", end="\r\r\n"),
    "no last line end": CLEAN.strip(),
    "utf-8 mark": CLEAN.encode("utf-8-sig"),
    "utf-16": table(f"x\ty\t{THETA}", "{x}\t{y}\t{a}").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "cp1252": table("Mod\xe8le\nx,y,angle (\xb0)", "{x},{y},{a}\xb0").encode("cp1252"),
    "cp1253": table(f"x,y,{THETA} (\xb0)").encode("cp1253"),
    "cp932": table(f"x,y,{THETA}").encode("cp932"),
    "cp437": table("x,y,angle", "{x},{y},{a}\xb0").encode("cp437"),
    "gbk": table("\u811a\u8e1d\nx,y,angle (\xb0)").encode("gbk"),
    "stray byte": table("x,y,angle (\xb0)").encode() + b"# \xe9",
    "wrapped header": table('"x\n(mm)","y\n(mm)",angle'),
    "wrapped note": table("x,y,angle,note", '{x},{y},{a},"a ""b""\nc"'),
    "ditto marks": table("x,y,angle,note", '{x},{y},{a},"'),
    "code fence": f"```csv\n{CLEAN}```\n",
    "full-width digits": CLEAN.replace("2", "\uff12"),
    "decimal commas": GERMAN,
    "decimal commas, tabs": GERMAN.replace(";", "\t"),
    "decimal commas, spaces": GERMAN.replace(";", " "),
    "decimal commas, quoted": table("x,y,angle", '"{x}","{y}","{a}"').replace(".", ","),
    "sep line": "sep=;\n" + GERMAN,
    "padding": table(' "x" , "y" , "angle" ', " {x} ,\t{y} , {a}\xa0"),
    "empty rows and columns": ",,,,\n" + table(",x,y,angle,,", ",{x},{y},{a},,\n,,,,\n"),
    "title": "Ankle, left foot, trial 2 of 3\nScale,1\n\n" + CLEAN,
    "title, no header": "Example 6.1 of 2024, in the sagittal plane\n" + table("", "{x} {y} {a}"),
    "footer": CLEAN + "\nSource: Deng and Purwar 2024\n",
    "comments": "# gait\n" + table("x,y,angle # ankle", "{x},{y},{a} # pose\n# 9,9,9"),
    "header in a comment": "# gait\n" + table("# angle, x, y", "{a},{x},{y}"),
    "header in a comment, other delimiter": table("# columns: angle x y", "{a},{x},{y}"),
    "header with another delimiter": table("Angle X Y", "{a},{x},{y}"),
    "headings of two words": table("Rotation angle  X position  Y position", "{a}  {x}  {y}"),
    "the papers' names": table("a,b,phi"),
    "functions of time": table("x(t),y(t),theta(t)"),
    "note in the margin": table("x,y,angle", "{x},{y},{a},,as in fig. 2"),
    "fortran": table("", "{n}) {x}D+00 {y} {a}"),
    "index named #": table("#,angle,x,y", "{n},{a},{x},{y}"),
    "index named # among spaces": table("#  angle  x  y", "{n}  {a}  {x}  {y}"),
    "a radius in the title": "Crank rad. 5 mm, on a slope of 0.2 rad\n" + CLEAN,
    "a wheel in the title": "Rad vorne links\n" + CLEAN,
    "no header": table(""),
    "no header, index": table("", "{n},{x},{y},{a}"),
    "no header, index in brackets": table("", "({n}),{x},{y},{a}"),
    "no header, a long note": table("", "{x} {y} {a}").replace("79\n", "79 as the heel strikes\n"),
    "no header, labels": table("", "P{n},{x},{y},{a}"),
    "textbook": table(f"i,{PHI}_i,X_i,Y_i", "{n},{a},{x},{y}"),
    "pandas": table(",x,y,angle", "{k},{x},{y},{a}"),
    "printed data frame": table("   x  y  angle", "{k}  {x}  {y}  {a}"),
    "label and time": table("Pose #,t (s),x,y,angle,phase", "{n},0.{n},{x},{y},{a},heel strike"),
    "row of units": table("x,y,angle\nmm,mm,deg"),
    "typeset minus": CLEAN.replace("-", MINUS),
    "units in cells": table("x,y,angle", "{x} mm,{y}mm,{a} \xb0"),
    "unused rates": table("x,y,angle,vx,vy,omega", "{x},{y},{a},-,,\u2014"),
} | {
    heading: table(f"X,y,{heading}")
    for heading in (
        "Theta",
        "PHI",
        "alpha",
        THETA,
        "\u03d5",
        ALPHA,
        "Rotation",
        "theta_deg",
        "thetaDeg",
        "angle [deg]",
        "Angle in degrees",
        "theta/\xb0",
        r"$\theta$",
        "Rotation angle (\xba)",
    )
}


@pytest.mark.parametrize("name", SAME)
def test_gives_the_clean_task(load, name):
    task = load(SAME[name]).to_dict()
    assert (task["poses"], task["angle_unit"]) == (POSES, "deg")


def test_numbers_mean_what_was_typed(load):
    (first, second) = load(f"x,y,angle\n.8,-27.,52.6\xb0\n1e-016,1/3,{MINUS}3\u03c0/4").poses
    assert (first.x, first.y) == (Fraction(4, 5), -27)
    assert (second.x, second.y) == (Fraction(1, 10**16), Fraction(1, 3))
    assert float(first.sin) == pytest.approx(math.sin(math.radians(52.6)))
    assert second.cos == second.sin and 2 * second.cos**2 == 1 and second.cos < 0


def test_wrapped_angles_give_the_same_poses(load):
    wrapped = "".join(f"{x},{y},{360 + float(a):.2f}\n" for x, y, a in ANKLE)
    for pose, clean in zip(load(wrapped).poses, load(CLEAN).poses, strict=True):
        assert pose.coincides_with(clean)


@pytest.mark.parametrize(
    ("text", "options", "x"),
    [
        ("x;y;angle\n1,234;2;30", {}, 1.234),
        ("x;y;angle\n1,234;2;30", {"decimal": "point"}, 1234),
        ("x\ty\tangle\n1,234\t2\t30", {"decimal": "comma"}, 1.234),
        ("x\ty\tangle\n1,234\t0,125\t30", {}, 1.234),
        ('x,y,angle\n"1,234","2,000.5",30', {}, 1234),
        ("x;y;angle\n1.234;2.000,5;30", {}, 1234),
        ("x;y;angle\n1.234;2,5;30", {"decimal": "comma"}, 1234),
        ("x;y;angle\n1\u202f234,5;2;30", {}, 1234.5),
        ("x;y;angle\n1'234.5;2;30", {}, 1234.5),
        ("x;y;angle\n-1,5E-03;2;30", {}, -0.0015),
    ],
)
def test_decimal_marks_and_thousands(load, text, options, x):
    assert load(text, **options).to_dict()["poses"][0]["x"] == x


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CLEAN, "Read 5 poses from the columns x, y, angle (the header); angles in degrees"),
        (table("", "{n} {x} {y} {a}"), "index (not used), x, y, angle (no header)"),
        (table("x (mm),y (mm),angle [rad]"), "angles in radians (as marked); lengths in mm"),
        ("# angles in radians\n" + CLEAN, "angles in radians (as line 1 says)"),
        ("x,y,angle\n1,2,0.5\n2,3,6.28", "within 2 pi; they were read as degrees"),
        ("x;y;angle\n1,234;2;30", "Warning: 1,234 was read as 1.234"),
        ("x,y,angle # radians\n1,2,30", "angles in radians (as line 1 says)"),
        (SAME["cp1252"], "read as Windows-1252"),
        (SAME["footer"], "Left out as text: 'Source: Deng and Purwar 2024' on line 8"),
    ],
)
def test_the_reading_is_stated(load, text, words):
    assert words in " ".join(load(text).reading)


@pytest.mark.parametrize(
    "text",
    [
        "x,y,angle (deg)\n1,2,3",
        "x,y,angle\n1,2,3\xb0",
        "x,y,angle\n1,2,0\n1,3,pi/6",
        "1,2,3\n4,5,7",
    ],
)
def test_no_warning_when_the_unit_is_clear(load, text):
    assert "Warning" not in " ".join(load(text).reading)


def test_options_override_the_header(load):
    text = table("Zeit,Drehung (rad),links,oben", "0.{n},{a},{x},{y}")
    task = load(text, columns="skip,angle,x,y", angle_unit="deg")
    assert (task.to_dict()["poses"], task.angle_unit) == (POSES, "deg")
    assert "Warning: the file gives its angles in radians" in " ".join(task.reading)
    assert load(text, columns=["time", "angle", "x", "y"]).angle_unit == "rad"


def test_length_unit_converts_exactly(load):
    text = "x (mm),y (in),angle,vx (m/s),vy (cm/s),omega\n1,2,30,3,4,5"
    task = load(text, length_unit="mm").to_dict()
    assert task["poses"] == [{"x": 1, "y": 50.8, "angle": 30, "velocity": [3000, 40, 5]}]
    assert task["length_unit"] == "mm"
    assert load("x (mm),y,angle\n1,2,30", length_unit="m").to_dict()["poses"][0]["y"] == 0.002


@pytest.mark.parametrize(
    "text",
    [
        "x,y,theta,vx,vy,omega,ax,ay,alpha\n1,2,30,4,5,6,7,8,9\n2,3,40,-,-,-\n3,4,50,1,2,3,,,",
        f"x y {THETA} x' y' {OMEGA} x'' y'' theta_ddot\n1 2 30 4 5 6 7 8 9\n2 3 40\n3 4 50 1 2 3",
        "1,2,30,4,5,6,7,8,9\n7,3,40\n3,4,50,1,2,3",
    ],
)
def test_rates_with_blanks(load, text):
    poses = load(text).to_dict()["poses"]
    assert [(p.get("velocity"), p.get("acceleration")) for p in poses] == [
        ([4, 5, 6], [7, 8, 9]),
        (None, None),
        ([1, 2, 3], None),
    ]


@pytest.mark.parametrize(
    ("unit", "factor"), [("deg/s", 1 / 180), ("\xb0/s", 1 / 180), ("rpm", 1 / 30)]
)
def test_angular_velocity_is_converted_to_radians(load, unit, factor):
    task = load(f"x,y,angle,vx,vy,omega ({unit})\n1,2,30,4,5,90")
    assert float(task.poses[0].velocity[2]) == pytest.approx(90 * factor * math.pi, rel=1e-15)
    assert "converted" in task.reading[0]


@pytest.mark.parametrize(
    "text",
    [
        "x,y,cos,sin\n3,1,0.6,0.8\n2,5,0,1\n7,2,-1,0",
        f"sin({THETA}),cos({THETA}),x,y\n0.8,0.6,3,1\n1,0,2,5\n0,-1,7,2",
        "3,1,0.6,0.8\n2,5,0,1\n7,2,-1,0",
        "xA,yA,xB,yB\n3,1,6,5\n2,5,2,10\n7,2,2,2",
        "3,1,6,5\n2,5,2,10\n7,2,2,2",
    ],
)
def test_other_forms_of_a_pose(load, text):
    expected = [(3, 1, Fraction(3, 5), Fraction(4, 5)), (2, 5, 0, 1), (7, 2, -1, 0)]
    assert [(p.x, p.y, p.cos, p.sin) for p in load(text).poses] == expected


@pytest.mark.parametrize(
    "header",
    ["input,output", "Input angle (deg),Output angle (deg)", "theta_in,theta_out", "theta2,theta4"],
)
def test_pairs_make_a_function_task(load, header):
    task = load(f"{header}\n30,45\n60,70").to_dict()
    assert task["kind"] == "function"
    assert task["pairs"] == [{"input": 30, "output": 45}, {"input": 60, "output": 70}]


@pytest.mark.parametrize(
    "header",
    [
        "px,pos_y,heading,x_dot,dy/dt,angular velocity,x_ddot,a_y,theta_ddot",
        "x position,Y,yaw,Vx (mm/s),v_y,theta_dot [rad/s],ax (mm/s^2),ay,alpha (rad/s\xb2)",
        f"d1,d2,{PHI},\u1e8b,\u1e8f,{OMEGA},\u1e8d,\u00ff,{ALPHA}",
    ],
)
def test_other_headings(load, header):
    assert load(f"{header}\n1,2,30,4,5,6,7,8,9").to_dict()["poses"] == [
        {"x": 1, "y": 2, "angle": 30, "velocity": [4, 5, 6], "acceleration": [7, 8, 9]}
    ]


def test_an_output_in_millimetres_is_a_slider(load):
    assert load("input,output (mm)\n30,45").to_dict()["linkage"] == "slider-crank"


RATES = "x,y,angle,vx,vy,omega,ax,ay,alpha\n"
REFUSED = [
    ("x,y,angle\n1,2,30\n1,NaN,40", "line 3: pose 2: y: ", "finite"),
    ("x,y,angle\n1,2,30\n\n1,2", "line 4: angle: ", "missing"),
    ("x,y,angle\n1,2,30\n1,2,3.5,4", "line 3: it has 4 cells", "3"),
    ("x,y,angle\n2,757,-3,043,-12,79", "line 2", "decimal commas"),
    ("x,y,angle,time\n1,2,30,0.1\n1,40,0.2", "line 3: time", "missing"),
    ("5,2,30\n1,2\n7,3,40", "line 2: angle", "missing"),
    ("5,2,30\n1,2,3,4\n7,3,40", "line 2", "4 numbers"),
    ("1.o,2.o,30\n4,5,60\n7,8,90", "line 1", "x"),
    ("x,y,angle\n1,2,30\n#N/A,2,40", "line 3", "x"),
    ("x,y,angle\n1,2,30\n1;2;40\n3,4,50", "line 3", "missing"),
    ("x,y,angle\n1,2,30\nx,y,angle\n3,4,50", "line 3", "x"),
    ("9,9,90\nx,y,angle\n1,2,30", "line 1", "above the header"),
    ("name,x,y,angle\nA,1,2,30\nMean,1,2,30", "line 3", "summary"),
    (RATES + "1,2,30,,,,1,2,3", "line 2: pose 1: acceleration", "velocity"),
    (RATES + "1,2,30,1,,3", "line 2: vy", "empty"),
    (
        "x  y  angle  vx  vy  omega  ax  ay  alpha\n1  2  30                    1   2   3",
        "line 2",
        "velocity",
    ),
    ("x,y,cos(theta/2),sin(theta/2)\n1,2,0.6,0.8", "line 2: cos", "theta/2"),
    ("x,-y,angle\n1,2,30", "line 1", "'-y'"),
    ('x,y,angle,velocity\n1,2,30,"[1,2,3]"', "line 1", "'velocity'"),
    ("n,x,y,angle\nP1,1,2,30\nP2,4,,", "line 3: y", "empty"),
    ("# omega in deg/s\nx,y,angle,vx,vy,omega\n1,2,30,1,2,3", "line 1", "omega (deg/s)"),
    ("x;y;angle\n1;2;30\n#NV;2;40", "line 3", "x"),
    ("1.5;2;30\n4,5,60\n7,8,90", "line 1", "missing"),
    ("30,45\ninput,output\n60,70", "line 1", "above the header"),
    ("x,y,angel\n1,2,30", "line 1: unknown column 'angel'", "did you mean 'angle'"),
    ("x,y,z,angle\n1,2,3,30", "column 'z'", "--columns"),
    ("x,y,theta,phi\n1,2,3,4", "'theta' and 'phi' both give angle", "--columns"),
    ("x,angle\n1,2", "no column gives y", "--columns"),
    ("x,y,angle,crank\n1,2,3,0", "'crank' does not go with a pose", "crank1"),
    ("x,y,angle,vx,vy\n1,2,30,4,5", "no column gives omega", "--columns"),
    ("1,7,0.6,0.8\n2,5,0,1\n3,2,1,0", "--columns x,y,cos,sin", "--columns index,x,y,angle"),
    ("1,30,45\n2,60,70\n3,90,80", "--columns x,y,angle", "--columns index,input,output"),
    ("5,1,2,30\n3,2,2,90\n9,4,1,10", "no header", "--columns"),
    ("30,45\n60,70", "no header", "--columns input,output"),
    ("x (mm),y (in),angle\n1,2,30", "mixed length units", "--length-unit"),
    ("x,y,angle\n1,2,30\n3 cm,4,50", "x on line 3 is in 'cm'", "--length-unit"),
    ("x (mm),y (mm),angle,vx (m/s),vy (m/s),w\n1,2,30,4,5,6", "vx is in 'm'", "--length-unit"),
    ("x,y,angle,vx (m/s),vy (m/s),w (rad/min)\n1,2,30,4,5,6", "mixed time units", "omega"),
    ("x,y,angle (rad)\n1,2,30\xb0", "line 2: angle", "the header says radians"),
    ("x,y,angle\n1,2,30\xb0\n1,2,0.5 rad", "mixed angle units", "line 3"),
    ("x,y,angle\n1,2,30\n1,2,0.5 rad", "line 2", "--angle-unit"),
    ("x,y,angle (grad)\n1,2,30", "'grad'", "--angle-unit"),
    ("30\xb0,1,2\n40\xb0,3,4", "line 1: x: it is in degrees", "--columns"),
    ("x\ty\tangle\n1,234\t2\t30", "line 2", "--decimal"),
    ("x;y;angle\n1,234;2.5;30", "line 2 has '1,234'", "--decimal"),
    ("x,y,angle\n2024-01-03,2,30", "line 2", "is a date"),
    ("x;y;angle\n01.03.2024;2,5;30", "line 2", "is a date"),
    ("x,y,angle\n(3.5),2,30", "line 2: '(3.5)'", "negative"),
    ("x,y,angle\n", "no rows", "task"),
    ("", "empty", "task"),
    (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text", "task"),
]


@pytest.mark.parametrize(("text", "place", "cause"), REFUSED)
def test_refusals_name_place_and_cause(refusal, text, place, cause):
    message = refusal(text)
    assert place in message and cause in message


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"columns": "x,y"}, "names 2 columns and the table has 3"),
        ({"columns": "x,y,angel"}, "did you mean 'angle'"),
        ({"columns": "x,x,angle"}, "both give x"),
        ({"angle_unit": "rad"}, "line 2: angle: the cell is in degrees, but --angle-unit says"),
        ({"angle_unit": "radians"}, "did you mean 'rad'"),
        ({"length_unit": "furlong"}, "unknown length unit"),
        ({"decimal": ","}, "'point' or 'comma'"),
    ],
)
def test_bad_options(refusal, options, words):
    assert words in refusal("x,y,angle\n1,2,30\xb0", **options)


@pytest.mark.parametrize(
    ("heading", "unit"), [("rad", "rad"), ("Degrees", "deg"), ("phi (rad.)", "rad")]
)
def test_a_unit_may_be_abbreviated_or_head_the_angles_alone(tmp_path, heading, unit):
    path = tmp_path / "poses.csv"
    path.write_text(f"{heading},x,y\n10,1,2\n25,3,5\n")
    task = algsynth.load(path).to_dict()
    assert (task["angle_unit"], task["poses"][1]) == (unit, {"x": 3, "y": 5, "angle": 25})
