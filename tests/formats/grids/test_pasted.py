# ruff: noqa: RUF001
"""What engineers paste: print-outs, typeset tables, markers, displacements and shop notation."""

import math
from fractions import Fraction

import pytest

import algsynth
from algsynth.cli.main import main
from tests.formats.samples import ANKLE, POSES, table

X, Y, A = (list(column) for column in zip(*ANKLE, strict=True))
LATEX = table("", r"{n} & {x} & {y} & {a} \\")
LISTS = ",\n       ".join(f"[{x}, {y}, {a}]" for x, y, a in ANKLE)
SPACED = table("", "  {x} {y} {a}")


def labelled(labels, header="pose,x,y,angle\n", gap=","):
    rows = (gap.join((label, *row)) for label, row in zip(labels, ANKLE, strict=True))
    return header + "\n".join(rows)


SAME = {
    "latex": "\\begin{tabular}{cccc}\n\\hline\nPose & $x$ & $y$ & $\\theta$ (deg) \\\\\n\\hline\n"
    + f"{LATEX}\\hline\n\\end{{tabular}}",
    "booktabs": "\\begin{table}[ht]\\centering\n\\caption{Five poses}\\label{t:1}\n"
    + "\\begin{tabular}{@{}lS[table-format=1.3]rr@{}}\\toprule\n"
    + " & \\multicolumn{2}{c}{Position} & \\\\ \\cmidrule(lr){2-3}\n"
    + "$i$ & {$x_i$ (\\si{mm})} & \\textbf{y} & $\\varphi_i$ [$^\\circ$] \\\\ \\midrule\n"
    + table("", r"{n} & \num{{{x}}} & ${y}$ & ${a}^{{\circ}}$ \\[2pt] % checked")
    + "\\bottomrule\n\\end{tabular}\n\\end{table}",
    "bmatrix on one line": "\\begin{bmatrix}"
    + table("", "{x} & {y} & {a}", end=" \\\\ ")
    + "\\end{bmatrix}",
    "markdown": table(
        "Table 1: Five poses\n\n| **Pose** | $x_i$ | $y_i$ | $\\theta_i$ |\n|:-:|:-:|:-:|:-:|",
        "| {n} | ${x}$ | **{y}** | `{a}` |",
    ),
    "box drawing": table("┌───┬───┐\n│ x │ y │ angle │\n├───┼───┤", "│ {x} │ {y} │ {a} │"),
    "matlab": "poses = [\n" + table("", "  {x} {y} {a};") + "];",
    "matlab, commas": "% x y theta\nP = [ ...\n" + table("", "{x}, {y}, {a}; ... % pose") + "];",
    "matlab on one line": "P = [" + table("", "{x} {y} {a}", end="; ") + "];",
    "matlab display": f">> poses\n\nposes =\n\n{SPACED}",
    "matlab display alone": f"ans =\n\n{SPACED}",
    "matlab factor": "ans =\n\n   1.0e+03 *\n\n"
    + "".join(" ".join(f"{float(v) / 1000:.6f}" for v in row) + "\n" for row in ANKLE),
    "matlab vectors": f"x = [{' '.join(X)}];\ny = [{' '.join(Y)}];\ntheta = [{' '.join(A)}];",
    "numpy": "[" + table("", " [ {x}e+00 {y}e+00 {a}e+00]").strip() + "]",
    "numpy repr": f"array([{LISTS}], dtype=float32)",
    "numpy source": f"import numpy as np\nposes = np.array([\n{LISTS},\n])",
    "tuples": f"poses = [{LISTS.replace('[', '(').replace(']', ')')}]",
    "named tuples": table("", "P{n} = ({x}, {y}, {a}°)"),
    "a list a line": table("", "[{x}, {y}, {a}]"),
    "r": table("     [,1]  [,2]  [,3]", "[{n},] {x} {y} {a}"),
    "julia": f"5×3 Matrix{{Float64}}:\n{SPACED}",
    "pandas index": table("Unnamed: 0,index,x,y,angle", "{k},1{k},{x},{y},{a}"),
    "pandas, named rows": table("     x  y  angle", "p{n}  {x}  {y}  {a}") + "[5 rows x 3 columns]",
    "transposed": f"x,{','.join(X)}\ny,{','.join(Y)}\nangle,{','.join(A)}",
    "transposed, numbered": f"Pose 1 2 3 4 5\nRotation angle {' '.join(A)}\n"
    + f"x (mm) {' '.join(X)}\ny (mm) {' '.join(Y)}",
    "transposed, titled": ";P1;P2;P3;P4;P5\n"
    + f"x;{';'.join(X)}\ny;{';'.join(Y)}\nθ;{';'.join(A)}".replace(".", ","),
    "inch marks": table("x,y,angle", '{x}",{y}",{a}°'),
    "quoted inch marks": table("x,y,angle", '"{x}""","{y}""",{a}°'),
    "inch marks and spaces": table("x y angle", "{x}″ {y}” {a}°"),
    "z is zero": table("x,y,z,angle", "{x},{y},0.0000,{a}"),
    "no tilt": table("x,y,z,roll,pitch,yaw", "{x},{y},1.5,0,-0.0,{a}"),
    "a named point": table("Ax,Ay,theta"),
    "german": table("Nr;x;y;Winkel (Grad)", "{n};{x};{y};{a}"),
    "matlab block comment": f"P = [\n%{{\n9 9 9\n%}}\n{SPACED}];",
    "labels that are also headings": labelled(["in", "mid", "out", "up", "back"], ""),
    "hash labels": labelled(["start", "#2", "#3", "#4", "end"]),
    "quoted hash labels": labelled(['"a"', '"#b"', '"#3"', '"% 4"', '"e"']),
    "only hash labels": labelled(["#1", "#2", "#3", "#4", "#5"], "pose;x;y;angle\n", ";"),
    "only hash labels, no header": labelled(["#1", "#2", "#3", "#4", "#5"], "", " "),
    "a hash within labels": labelled([f"run #{n}" for n in range(1, 6)]),
}


@pytest.mark.parametrize("name", SAME)
def test_gives_the_clean_task(load, name):
    for encoding in ("utf-8", "utf-16"):
        task = load(SAME[name].encode(encoding)).to_dict()
        assert (task["poses"], task["angle_unit"]) == (POSES, "deg")


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("1 1/2", "3/2"),
        ("-1 1/2", "-3/2"),
        ("1½", "3/2"),
        ("-¾", "-3/4"),
        ('1-1/2"', "3/2"),
        ("-1-1/2 in", "-3/2"),
        ("5' 6\"", "66"),
        ("-5'-6 1/2\"", "-133/2"),
        ("1.2×10^-3", "0.0012"),
        ("1.2 x 10⁻³", "0.0012"),
        (r"$1.2\times10^{-3}$", "0.0012"),
        (r"$-\frac{1}{2}$", "-1/2"),
        ("1+1/2", "3/2"),
        ("sqrt(4)-1", "1"),
    ],
)
def test_lengths_in_shop_and_typeset_notation(load, cell, value):
    assert load(f"x;y;angle\n{cell};0;30").poses[0].x == Fraction(value)


def test_mixed_numbers_under_a_heading_in_inches(load):
    pose = load("x (in),y (in),angle\n1-1/2,-2-1/4,20").poses[0]
    assert (pose.x, pose.y) == (Fraction(3, 2), Fraction(-9, 4))


@pytest.mark.parametrize("gap", [";", "\t", " "])
@pytest.mark.parametrize(
    ("cell", "seconds"),
    [
        ("-12°47'", -46020),
        ("-0°30′", -1800),
        ("12° 47' 30\"", 46050),
        ("12º47’30,5”", Fraction(92101, 2)),
        ("12d47m30s", 46050),
        ("12°47.5'", 46050),
        ("12°47'30''", 46050),
    ],
)
def test_degrees_and_minutes_are_exact(load, cell, seconds, gap):
    task = load(f"x{gap}y{gap}angle\n1{gap}2{gap}{cell}")
    for same in (task, algsynth.Task.from_dict(task.to_dict())):
        assert same.poses[0].typed["angle"] * 3600 == seconds


@pytest.mark.parametrize(
    "cell",
    [
        *("1-1/2", "20-30", "20 - 30", "20–30", "20-30-15", "20-30°", "1.2×10−3", "1.2×103"),
        *("1.2*10-3", "1.5-03", "1.5+03", "2·5", "20+-0.5", "20±1", "20°75'", "20:30", "1/2/3"),
        *("20°30", "30'", '30"', "50%", "--20", "(20-30)", "20+0.5/-0.2"),
    ],
)
def test_a_cell_with_two_readings_is_refused(refusal, cell):
    assert "line 3" in refusal(f"x;y;angle\n0;0;0\n1;2;{cell}\n3;2;45")


def test_formulas_in_documents_keep_their_meaning(load):
    pose = load('poses = [["1-1/2", "20-30", 40]]').poses[0]
    assert (pose.x, pose.y) == (Fraction(1, 2), -10)


@pytest.mark.parametrize(
    ("angle", "degrees"), [("70*sin(pi/2)", 70), ("pi*cos(pi/3)", 90), ("sqrt(pi)^2/pi*pi/6", 30)]
)
def test_pi_in_an_argument_does_not_make_radians(load, angle, degrees):
    task = load(f'angle_unit = "deg"\nposes = [[0, 0, "{angle}"]]')
    for same in (task, algsynth.Task.from_dict(task.to_dict())):
        assert float(same.poses[0].sin) == pytest.approx(math.sin(math.radians(degrees)))


@pytest.mark.parametrize(
    "header",
    [
        *("Ax,Ay,Bx,By", "xP,yP,xQ,yQ", "C_x,C_y,D_x,D_y", "x3,y3,x4,y4", "Px,Py,Qx,Qy"),
        *(
            "toe_x,toe_y,heel_x,heel_y",
            "x(A),y(A),x(B),y(B)",
            "# M1x M1y M2x M2y",
            "A.x,A.y,B.x,B.y",
        ),
    ],
)
def test_two_markers_under_any_names(load, header):
    expected = [(3, 1, Fraction(3, 5), Fraction(4, 5)), (2, 5, 0, 1)]
    assert [
        (p.x, p.y, p.cos, p.sin) for p in load(f"{header}\n3,1,6,5\n2,5,2,10").poses
    ] == expected


def test_noisy_markers_are_read_with_their_scatter(load):
    task = load("x1,y1,x2,y2\n0,0,97,0\n1,0,1,103\n2,0,-98,0")
    assert "100 apart on average, with a scatter of 2.4% (rms) and 3% at most" in task.reading[2]


def test_transposed_pairs_and_points(load):
    pairs = load("Input angle 10 35 62\nOutput angle 20 33 51").to_dict()["pairs"]
    assert [tuple(pair.values()) for pair in pairs] == [(10, 20), (35, 33), (62, 51)]
    poses = load("Ax,0,1,3\nAy,0,2,2\nBx,5,4,3\nBy,0,6,7").poses
    assert [(p.x, p.y, 5 * p.cos) for p in poses] == [(0, 0, 5), (1, 2, 3), (3, 2, 0)]


@pytest.mark.parametrize(
    "text",
    [
        "dx,dy,dtheta\n0,0,0\n2.16506,1.25,25\n2.82843,2.82843,55",
        "j,Δx,Δy,Δθ\n2,2.16506,1.25,25\n3,2.82843,2.82843,55",
        "p,delta,alpha\n0,0,0\n2.5,30,25\n4,45,55",
        "p,δ (rad),α (rad)\n0,0,0\n2.5,0.5235988,0.4363323\n4,pi/4,0.9599311",
    ],
)
def test_displacements_from_the_first_pose(load, text):
    task = algsynth.Task.from_dict(load(text).to_dict())
    found = [v for p in task.poses for v in (float(p.x), float(p.y), math.degrees(float(p.angle)))]
    assert found == pytest.approx([0, 0, 0, 2.16506, 1.25, 25, 2.82843, 2.82843, 55], abs=1e-5)


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ("[[1. 2. 30.]\n [3. 4. 50.]\n ...\n [5. 6. 70.]]", "line 3", "left out"),
        ("array([[1, 2, ..., 30],\n [3, 4, ..., 50]])", "line 1", "left out"),
        ("   x  y  angle\n0  1  2  30\n..  ...  ...  ...\n99  5  6  70", "line 3", "left out"),
        ("x & y & angle \\\\\n1 & 2 & 30 \\\\\n\\vdots & \\vdots & \\vdots", "line 3", "left out"),
        ("P = [5 2 30; 3 4 50; 5 6 70]';", "line 1", "not run"),
        ("P = [5 2 30\n3 4 50] * 25.4;", "line 2", "not run"),
        ("P = [5 2 30; 3 4 50];\nP(:,3) = -P(:,3);", "line 2", "not run"),
        ("P = [5 2 30; 3 4 50];\nQ = [1 2 30; 3 4 50];", "line 2", "second matrix"),
        ("P = 25.4*[5 2 30\n3 4 50];", "line 1", "not run"),
        ("x = [0 1 3];\ny = [0 2 2];\ntheta = [0 20 45];\ny = -y;", "line 4", "not run"),
        ("a,0,1,3\nb,0,2,2\nphi,0,20,45", "line 3", "transposed"),
        ("P = [5 2 30;\n3 4 50;", "line 1", "not closed"),
        ("  Columns 1 through 3\n5 2 30\n3 4 50", "line 1", "in parts"),
        ("x,1,2,3\ny,4,5\nangle,30,40,50", "line 2", "2 values"),
        ("x,1,2,3\ny,4,5,6\nangle,30,4o,50", "line 3: pose 2", "angle"),
        ("dx,dy,dtheta\n1,2,30\n3,4,50", "line 2", "row of zeros"),
        ("x,y,z,angle\n1,2,0,30\n3,4,1,50", "'z'", "not planar"),
        ("0.6,0,0.8\n0,0.6,0.8\n0.48,0.6,0.64", "line 1", "unit vector"),
        ("theta,phi\n30,92.2\n70,96.6\n120,114.8", "line 1", "--columns input,output"),
        ("pairs=[[10,20],[35,33],[62,51]]", "pairs", 'add kind = "function"'),
        ("Ax,Ay,Bx,By\n0,0,5,0\n1,1,1,6\n2,2,2,4", "line 4: pose 3", "not rigid"),
        ("Ax,Ay,Bx,By\n0,0,9,0\n1,1,1,6\n2,2,2,7", "line 2: pose 1", "not rigid"),
        ("Ax,Ay,Bx,By,Cx,Cy\n0,0,1,0,0,1", "3 points", "--columns"),
        ("n,x,y,angle\nA,1,2,30\nSumme,1,2,30", "line 3", "summary"),
    ],
)
def test_refusals(refusal, text, place, cause):
    message = refusal(text)
    assert place in message and cause in message


CLAIMS = (
    "name,type,moving_x,moving_y,fixed_x,fixed_y\n{},RR,6.366,8.045,11.0197,0.736\n"
    "second,RR,-5.713,2.022,-2.801,2.285\nthird,RR,14.875,-35.757,3.371,1.525\n"
)


@pytest.mark.parametrize(
    "content",
    [
        CLAIMS.format("栃火表クアジス").encode("cp932"),
        CLAIMS.format("“first").encode(),
        (CLAIMS.format("first") + "Total,,15.528,-25.690,11.5897,4.546").encode(),
    ],
)
def test_claims_tables(tmp_path, capsys, content):
    path = tmp_path / "claims.csv"
    path.write_bytes(content)
    assert main(["verify", "--example", "ankle", str(path), "--partial"]) == 0
    assert "3 claims" in capsys.readouterr().out


def test_the_reading_comes_before_the_answer(tmp_path, capsys):
    path = tmp_path / "poses.csv"
    path.write_text(table("x,y,angle") + "# 9,9,9")
    assert main(["solve", str(path)]) == 0
    out = capsys.readouterr().out
    assert out.index("Read 5 poses") < out.index("Warning") < out.index("Certified")


def test_the_ankle_as_two_markers_has_its_four_dyads(load):
    rows = [
        f"{x},{y},{float(x) + 5 * math.cos(turn):.4f},{float(y) + 5 * math.sin(turn):.4f}"
        for x, y, angle in ANKLE
        for turn in [math.radians(float(angle))]
    ]
    assert len(algsynth.solve(load("\n".join(["Ax,Ay,Bx,By", *rows]))).dyads) == 4


def test_a_sine_among_degrees_gives_the_plain_task(load):
    poses = 'poses = [[0,0,0], [1,2,20], [3,2,45], [4,1,"70*sin(pi/2)"], [4,-1,100]]'
    assert len(algsynth.solve(load(poses)).dyads) == 2


# Two markers on the coupler of a four-bar with its ground from (0, 0) to (55, 0) and cranks of 20
# and 45. Their distance strays by up to 3%.
MARKERS = """\
x1,y1,x2,y2
33.519,41.030,66.924,60.767
32.344,42.584,67.525,61.619
30.546,43.919,66.598,62.152
28.245,44.980,63.921,62.166
25.555,45.717,61.801,62.636
22.583,46.092,60.021,63.293
19.429,46.079,55.786,62.757
16.185,45.669,52.108,62.335
12.938,44.866,49.433,62.196
9.766,43.687,45.666,61.327
6.738,42.163,42.320,60.435
3.914,40.333,39.087,59.383
"""


def test_noisy_markers_fit_their_four_bar(load):
    dyads = algsynth.fit(load(MARKERS)).to_dict()["dyads"][:2]
    found = sorted((*dyad["fixed"], dyad["length"]) for dyad in dyads)
    assert [*found[0], *found[1]] == pytest.approx([0, 0, 20, 55, 0, 45], abs=0.2)
