"""A table of poses or of a function must not pass for the points of a path."""

import pytest

POINTS = "0,0\n1.5,2\n3,2.2\n"


def with_column(heading, *cells):
    rows = (f"{point},{cell}" for point, cell in zip(POINTS.split(), cells, strict=True))
    return "\n".join((f"x,y,{heading}", *rows))


@pytest.mark.parametrize(
    "text",
    [
        with_column("t", 0, 20, 45),
        with_column("T (deg)", 0, 20, 45),
        with_column("position", 0, 20, 45),
        with_column("angel", 0, 1, 2),
        with_column("Neigung", "0 Grad", "20 Grad", "45 Grad"),
        with_column("turn", "0 CW", "20 CW", "45 CW"),
        "y = log10(x)\nx,y\n" + POINTS,
        "# precision points of the function generator\nx,y\n" + POINTS,
        "# the body's angle is 0, 20, 45\nx,y\n" + POINTS,
        "x,y # angle\n0,0 # 0\n1.5,2 # 20\n3,2.2 # 45",
        "x = [0 1.5 3];\ny = [0 2 2.2];\ntheta = 0:20:40;",
    ],
)
def test_it_is_a_path_only_by_the_advice_of_its_refusal(load, refusal, text):
    columns = refusal(text).rpartition("give --columns ")[2]
    assert load(text, columns=columns).to_dict()["points"] == [[0, 0], [1.5, 2], [3, 2.2]]


@pytest.mark.parametrize(
    "text",
    [
        with_column("time", 0, 20, 45),
        with_column("t (s)", 0, 20, 45),
        with_column("no", 1, 2, 3),
        with_column("note", "1st", "2nd", "3rd"),
        "t,x,y\n0,0,0\n0.1,1.5,2\n0.2,3,2.2",
        "# keep the transmission angle over 40\nx,y\n" + POINTS,
    ],
)
def test_what_is_plainly_no_angle_is_left_out(load, text):
    assert load(text).kind == "path"
