"""Tables that look like another sort of table, and remarks that only look as if they mattered."""

from collections import namedtuple

import pytest

import algsynth
from tests.formats.samples import POSES, table

ANGLES = "0,0,0\n10,20,30\n25,15,70\n"
EULER = "intrinsic_x,intrinsic_y,intrinsic_z\n" + ANGLES
QUATERNIONS = "qw,qx,qy,qz\n1,0,0,0\n0.6,0,0.8,0\n"
PAIRS = "input,output\n10,20\n50,45\n80,80\n"
BARE = "5 0 0\n1 2 20\n3 2 45\n"
NUMBERED = "1,5,0,0\n2,1,2,20\n3,3,2,45\n"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        *(
            (f"{header}\n{ANGLES}", "without a convention")
            for header in ("rx,ry,rz", "rot_x,rot_y,rot_z", "theta_x,theta_y,theta_z")
        ),
        ("axis_x,axis_y,axis_z,phi\n1,0,0,10\n0,1,0,30", "'phi'"),
        ("x,y,z,w\n1,2,0,10\n3,4,0,25", "no unit quaternion"),
        ("intrinsic_x3,intrinsic_y2,intrinsic_z1\n" + ANGLES, "their numbers give another"),
        ("# order: z, y, x\n" + EULER, "another order"),
        ("# extrinsic XYZ\n" + EULER, "another order"),
        ("# signs reversed\n" + EULER, "left-handed"),
        ("# world-to-body\n" + QUATERNIONS, "inverse rotations"),
        ("# JPL convention\n" + QUATERNIONS, "inverse rotations"),
        ("# relative to the previous orientation\n" + QUATERNIONS, "a step from the one before"),
        ("# offsets from the previous point\nx,y\n0,0\n1,2", "a step from the one before"),
        ("# x y\n0 0 10\n1 2 40\n3 3.5 80", "may start a comment"),
        ("# output in mm\n" + PAIRS, "may make the output a length"),
        ("# the crank turns clockwise\n" + PAIRS, "sense of the angles"),
        ("input,output (rad)\n10,0.2\n50,0.45", "line 3: input: it has no unit"),
        ("x,y,angle,axis_z\n0,0,0,-1\n1,2,20,-1", "the angles may be clockwise"),
        ("x,y,angle,nz\n0,0,0,-1.0\n1,2,20,-1.0", "the angles may be clockwise"),
        ("crank (deg),x,y,angle\n" + NUMBERED, "does not go with a pose"),
        ("crank,x,y,angle\n1,5,0,0\n20,1,2,20", "does not go with a pose"),
        ("# angle reach height\n" + BARE, "unknown column 'reach'"),
        ("# north east heading\n" + BARE, "unknown column 'north'"),
        ("# east theta north\n" + BARE, "unknown column 'east'"),
        ("# crank coupler rocker\n" + BARE, "unknown column 'coupler'"),
    ],
)
def test_what_may_be_something_else_is_refused(refusal, text, words):
    assert words in refusal(text)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("rx,ry,theta\n" + ANGLES, "motion"),
        ("x,y,z,w\n0,0,0,1\n0.6,0,0,0.8", "spherical"),
        ("# intrinsic XYZ, of the body in the world frame\n" + EULER, "spherical"),
        ("# x y\n1 0 10\n2 2 40\n3 3.5 80", "path"),
        ("# output link in mm: 40\n" + PAIRS, "function"),
        ("x,y,angle,axis_z\n0,0,0,1\n1,2,20,1", "motion"),
        ("x,y,angle (cw),axis_z\n0,0,0,-1\n1,2,20,-1", "motion"),
        ("x,y,angle,z\n0,0,0,-1\n1,2,20,-1", "motion"),
        ("q,x,y,angle\n" + NUMBERED, "motion"),
        ("Crank,x,y,angle\n" + NUMBERED, "motion"),
        ("crank,input,output\n1,10,20\n2,50,45", "function"),
        ("crank,rocker\n" + "".join(f"{n},{9 * n}\n" for n in range(9)), "function"),
        ("# crank rocker synthesis\n" + BARE, "motion"),
        ("Crank Rocker Example\n\n" + BARE, "motion"),
        ("# crank rocker example\n10 20 1\n50 45 2", "function"),
        ("P1,5,1.5,3\nP2,0,2,3.5\nP3,0,20,35", "motion"),
    ],
)
def test_what_is_plain_is_read_without_a_warning(load, text, kind):
    task = load(text)
    assert (task.kind, "Warning" in " ".join(task.reading)) == (kind, False)


@pytest.mark.parametrize(
    ("text", "columns", "words"),
    [
        ("across,5,1.5,3\nup,0,2,3.5\ntilt,0,20,35", None, "the table is transposed"),
        ("start,0,0,0\nlift,1,2,9\nrotation,3,2,45\nend,4,1,60", None, "the table is transposed"),
        ("0,1,2\n1.5,2,10\n4,3,47", None, "may only number the columns"),
        ("# x y angle\n0.5 1 20 7\n1.5 2 30 7", None, "the # was taken to head the first column"),
        ("# wiper crank arm\n" + BARE, None, "it was taken for a title"),
        ("Knee flexion angle\n\n" + BARE, None, "it was taken for a title"),
        ("# slider-crank\n" + PAIRS, None, "the output was read as an angle"),
        ("# crank turns clockwise\ninput,output\n0,90\n-30,70", None, "is not taken to make"),
        ("# clockwise\n" + ANGLES, "intrinsic_z,intrinsic_y,intrinsic_x", "left-handed"),
        ("yaw,pitch,roll\n" + ANGLES, "extrinsic_x,extrinsic_y,extrinsic_z", "yaw is usually"),
    ],
)
def test_a_weak_sign_brings_a_warning(load, text, columns, words):
    assert words in " ".join(s for s in load(text, columns=columns).reading if "Warning" in s)


@pytest.mark.parametrize("header", ["", "x (1),y (1),angle"])
def test_a_remark_that_says_nothing_of_the_numbers_is_passed_over(load, header):
    for remark in (
        "crank rocker",
        "Crank and rocker design",
        "ankle angle study",
        "x right, y up",
        "y is up and gravity is down",
        "angle in degrees; x, y in mm",
        "theta is measured from the x axis",
        "The angle is the third column",
        "in order of increasing angle",
        "Left-handed door (rev 3)",
        "Measured with an incremental encoder",
        "10 degree increments, rounded to tenths",
        "0.1 s between successive poses",
        "poses 2 and 3 were swapped",
        "from the first to the last pose",
        "motor: 60 rpm cw",
    ):
        text = f"# {remark}\n" + table(header, "{x} {y} {a}" if not header else "{x},{y},{a}")
        assert load(text).to_dict()["poses"] == POSES, remark


def test_named_entries_must_stand_in_the_order_in_which_they_are_read():
    def read(names, *values, kind="motion", key=None):
        row = namedtuple("Row", names)(*values)
        task = algsynth.Task.from_dict({"kind": kind, "poses": [{key: row} if key else row]})
        return task.to_dict()["poses"]

    assert read("x y theta", 1, 2, 30) == [{"x": 1, "y": 2, "angle": 30}]
    with pytest.raises(algsynth.InputError, match="by position, as x, y, angle"):
        read("theta x y", 30, 1, 2)
    with pytest.raises(algsynth.InputError, match="by position, as w, x, y, z"):
        read("qx qy qz qw", 0, 0, 0, 1, kind="spherical", key="quaternion")
