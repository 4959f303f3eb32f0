"""Short lines, what is said of a mechanism, and tables of claims as people write them."""

import cmath
import math

import numpy as np
import pytest

import algsynth
from algsynth.cli.main import main
from algsynth.errors import InputError
from tests.verification.helpers import ANKLE, printed, slips, verdicts

DYADS = [printed(dyad) for dyad in ANKLE["expected"]["dyads"]]
ROWS = [dyad["fixed"] + dyad["moving"] for dyad in DYADS]
HEADER = "fixed_x,fixed_y,moving_x,moving_y"


def carrying(point, places):
    """Poses that put a body point at each of these places."""
    angles = (0, 25, -40, 70, 110, -85)
    origins = [
        p - point * cmath.rect(1, math.radians(a)) for p, a in zip(places, angles, strict=True)
    ]
    rows = zip(origins, angles, strict=True)
    return {"poses": [[round(o.real, 6), round(o.imag, 6), angle] for o, angle in rows]}


def from_table(tmp_path, lines):
    path = tmp_path / "claims.csv"
    path.write_text("\n".join(lines))
    return algsynth.verify(ANKLE["task"], path)


def test_a_line_with_a_whole_normal_and_a_short_constant_is_held_to_its_place():
    task = carrying(2 - 2j, [x + 0.5j for x in (-2, -1, 0.5, 1, 2, 3)])
    lines = ([0, 1, -0.5], [0, 1, 0.5], [1, 0, -0.5], [1, 1, -0.5])
    claims = [{"moving": [2.0, -2.0], "line": line} for line in lines]
    result = algsynth.verify(task, [*claims, {"fixed": [2, -2], "line": lines[0]}])
    assert verdicts(result) == ["approximate", "wrong", "wrong", "wrong", "wrong"]
    assert result.claims[1].miss == pytest.approx(1, abs=1e-5)
    assert "line_constant" in slips(result.claims[1])
    assert "swapped" in slips(result.claims[4])


def test_a_far_line_that_is_scaled_to_its_constant_needs_digits_enough_to_place_it():
    task = carrying(2 - 2j, [-123.4 + y * 1j for y in range(6)])  # 0.0081 x + 1 = 0
    lines = (["0.00810", "0.00000", "1.00"], ["0.01", "0.00", "1.00"], ["0.00", "0.01", "1.00"])
    claims = [{"moving": ["2.00", "-2.00"], "line": line} for line in lines]
    result = algsynth.verify(task, claims)
    assert verdicts(result) == ["approximate", "wrong", "wrong"]
    assert result.claims[1].miss == pytest.approx(23.4, abs=1e-3)


def test_a_pivot_that_is_rightly_printed_as_zero_has_its_digits():
    task = carrying(2 - 2j, [cmath.rect(3, turn) for turn in (0, 1, 2, 3, 4, 5)])
    task["poses"].pop()
    (claim,) = algsynth.verify(
        task, [{"fixed": ["0.000", "0.000"], "moving": ["2.000", "-2.000"]}]
    ).claims
    assert (claim.verdict, claim.digits) == ("correct", 4)


def test_what_is_said_of_a_fourbar_is_judged_or_named_as_not_judged():
    # Links of 2.14 and 2.67, a coupler of 13.50 and a ground of 13.91: 2.14 + 13.91 < 2.67 + 13.50.
    said = [
        {"type": "4R", "grashof": "Crank Rocker", "link_ratio": 1},
        {"type": "RRRP"},
        {"grashof": "double-crank"},
    ]
    claims = {"dyads": DYADS, "fourbars": [{"dyads": [0, 1], **keys} for keys in said], "count": 7}
    result = algsynth.verify(ANKLE["task"], claims)
    assert [fourbar.verdict for fourbar in result.fourbars] == ["correct", "wrong", "wrong"]
    assert result.notes == ["Given with the claims, and not judged: count, link_ratio."]
    with pytest.raises(InputError, match="did you mean 'crank-rocker'"):
        algsynth.verify(ANKLE["task"], {"fourbars": [{"dyads": DYADS[:2], "grashof": "crank-roc"}]})


def test_the_class_of_a_function_generator_is_judged():
    def output(degrees):  # links 1, 4 and 3 on a ground of 4: a crank-rocker
        diagonal = cmath.rect(1, math.radians(degrees)) - 4
        corner = math.acos((abs(diagonal) ** 2 + 9 - 16) / (6 * abs(diagonal)))
        return math.degrees(cmath.phase(diagonal) - corner)

    pairs = [{"input": angle, "output": output(angle)} for angle in (30, 70, 120)]
    task = {"kind": "function", "ground": 4, "pairs": pairs}
    links = {"input": "1.000", "coupler": "4.000", "output": "3.000"}
    for name, verdict in (("crank-rocker", "correct"), ("double-crank", "wrong")):
        assert verdicts(algsynth.verify(task, [links | {"grashof": name}])) == [verdict]
    with pytest.raises(InputError, match="of type RRRR"):
        algsynth.verify(task, [links | {"type": "RRRP"}])


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("x_fixed,y_fixed,x_moving,y_moving", "{},{},{},{}"),
        (HEADER, "{} mm,{} mm,{} mm,{} mm"),
        ("", "{n} {} {} {} {}"),
        ("", "rr,{},{},{},{}"),
    ],
)
def test_tables_of_claims_are_read_as_tables_of_poses_are(tmp_path, header, row):
    lines = [row.format(*cells, n=n) for n, cells in enumerate(ROWS, 1)]
    assert verdicts(from_table(tmp_path, [header, *lines])) == ["correct"] * 4


def test_claims_in_mixed_units_are_refused(tmp_path):
    with pytest.raises(InputError, match="moving_x is in cm, but fixed_x is in mm"):
        from_table(tmp_path, ["fixed_x (mm),fixed_y,moving_x (cm),moving_y", ",".join(ROWS[0])])


def test_a_header_alone_claims_that_there_is_no_solution(tmp_path):
    result = from_table(tmp_path, [HEADER])
    assert (result.claims, len(result.missed)) == ([], 4)


def test_an_array_of_pivots_is_a_list_of_cranks():
    assert verdicts(algsynth.verify(ANKLE["task"], np.array(ROWS, float))) == ["correct"] * 4


def test_an_export_cannot_share_standard_output_with_json(capsys):
    flags = ["--json", "--export", "-", "--export-format", "csv"]
    assert main(["solve", "--example", "ankle", *flags]) == 2
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    ("remark", "is_refused"),
    [
        ("angles in radians", True),
        ("clockwise positive", True),
        ("all dimensions in inches", True),
        ("angles in degrees, counter-clockwise; lengths in mm", False),
    ],
)
def test_a_remark_must_not_give_claims_other_units_than_the_task(tmp_path, remark, is_refused):
    # The body turns about the origin, and so does this crank of length 2.
    task = {"length_unit": "mm", "poses": [[3, 0, 0], [0, 3, 90], [-3, 0, 180]]}
    (path := tmp_path / "claims.csv").write_text(f"# {remark}\nw,theta,z,phi\n2,0,1,0\n")
    if is_refused:
        with pytest.raises(algsynth.InputError, match=f"line 1: '# {remark}'"):
            algsynth.verify(task, path)
    else:
        assert algsynth.verify(task, path).claims[0].verdict == "correct"


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ([HEADER.replace(",", " (x10^-3),") + " (x10^-3)", "1,2,3,4"], "no unit of length"),
        (["# x in mm, y in inches", HEADER, "1,2,3,4"], "more than one unit"),
        ([HEADER + ",unit", "1,2,3,4,mm", "1,2,3,5,in"], "another unit"),
    ],
)
def test_claims_in_no_one_unit_are_refused(tmp_path, lines, words):
    with pytest.raises(InputError, match=words):
        from_table(tmp_path, lines)


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (["# multiply by 25.4", HEADER, "1,2,3,4"], "the numbers are scaled"),
        (["fixed_x,fixed_y,moving_x (world),moving_y (world)", "1,2,3,4"], "as plain moving_x"),
        (["0,1,2,3", "1.0,2.5,3.5,4.5"], "may only number the columns"),
        (["Gx,1,2,3,4", "Gy,3,4,1,1", "Wx,5,6,2,2", "Wy,7,8,3,3"], "the table is transposed"),
        (["# moving pivot first", "1,2,3,4"], "another order"),
        (["# circle point, then centre point", "1,2,3,4"], "another order"),
        (["# the fixed pivot comes last", "1,2,3,4"], "another order"),
        (["# in the world frame", HEADER, "1,2,3,4"], "moving_world_x"),
        (["# moving pivots in ground coordinates at the first pose", "1,2,3,4"], "moving_world_x"),
        (["# global coordinates, not in the body frame", "1,2,3,4"], "moving_world_x"),
        ([HEADER + ",frame", "1,2,3,4,world"], "moving_world_x"),
    ],
)
def test_claims_that_may_be_meant_otherwise_bring_a_warning(tmp_path, lines, words):
    assert words in " ".join(from_table(tmp_path, lines).notes)


@pytest.mark.parametrize(
    "lines",
    [
        ["# fixed pivot first, moving pivot in the body frame at the first pose", "1,2,3,4"],
        ["# moving pivot after the fixed one", "1,2,3,4"],
        ["# fixed pivots in the world frame", "1,2,3,4"],
        ["# centre in the ground frame and circle point in the body frame", "1,2,3,4"],
        ["# moving pivot first", "moving_x,moving_y,fixed_x,fixed_y", "1,2,3,4"],
        ["# in the world frame", "fixed_x,fixed_y,moving_world_x,moving_world_y", "1,2,3,4"],
    ],
)
def test_a_remark_that_agrees_with_the_reading_brings_no_warning(tmp_path, lines):
    assert "Warning" not in " ".join(from_table(tmp_path, lines).notes)


def test_the_brackets_in_a_name_hold_no_unit(tmp_path):
    task = {"kind": "system", "unknowns": ["x1", "y"], "equations": ["x1^2-4", "y-x1"]}
    (path := tmp_path / "roots.csv").write_text("Re(x1),Im(x1),Re(y),Im(y)\n2,0,2,0\n")
    assert verdicts(algsynth.verify(algsynth.Task.from_dict(task), path)) == ["correct"]
