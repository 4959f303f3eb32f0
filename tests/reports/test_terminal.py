"""One summary serves the terminal, a notebook and the head of a report."""

from dataclasses import fields, replace

import mpmath
import pytest

import algsynth
from algsynth import examples
from algsynth.errors import UndecidedError
from algsynth.exact.rounding import printed
from algsynth.reports.document import Code, Gap, Heading, Line, Message, Number, Paragraph, Table
from algsynth.reports.writers.terminal import lines
from algsynth.verification.result import Verification


@pytest.fixture(scope="module")
def ankle():
    return algsynth.solve(examples.load("ankle"))


def test_blocks_become_plain_lines():
    blocks = [
        Heading("unseen"),
        Paragraph(Message("Try `fit`."), " \x1b[2J\0"),
        *(Gap(), Heading("unseen")),
        Table(["#", Code("x")], [[1, Number(2 / 3, 3)]], "unseen"),
        Line("9 " * 60 + "9"),
        Gap(),
    ]
    assert lines(blocks) == ["Try `fit`.  [2J", "", "#  x", "-  -----", "1  0.667", "9 " * 60 + "9"]


def test_numbers_beyond_a_float_are_printed():
    values = (-0.0, mpmath.mpf(0), mpmath.mpf("1.5e-400"), "-1." + "2" * 5000 + "e+999", "100.00")
    assert list(map(printed, values)) == ["0", "0", "1.5e-400", "-1.22222e+999", "100"]


def test_every_medium_has_the_same_words(ankle):
    said = "No four-bar here is good. Even the best is poor: it comes within 6.27 deg of a dead"
    for text in ("\n".join(lines(ankle.summary())), ankle._repr_html_(), algsynth.report(ankle)):
        assert text.count(" exactly 4 real dyads.") == text.count(said) == 1
        assert text.count("circuit: poses 4, 5") == 2


def test_an_undecided_result_claims_no_count(ankle):
    result = replace(ankle, status="undecided", reason="a sign is unknown", dyads=[])
    assert lines(result.summary()) == ["Undecided: a sign is unknown."]
    assert (result.working(), result.exit_status) == ([], 3)
    with pytest.raises(UndecidedError):
        result.figure()


def test_a_partial_result_gives_its_reason(ankle):
    result = replace(ankle, status="partial", reason="a path was lost")
    first, second, *_ = lines(result.summary())
    assert first.startswith("Partial:") and second == "There may be more: a path was lost."
    assert (result.exit_status, replace(ankle, status="conditional").exit_status) == (3, 0)


def test_a_report_gives_short_numbers_exactly():
    poses = [{"x": x, "y": y, "angle": 0} for x, y in ((1, 1), (-1, 1), (1, -1))]
    pivot = {"type": "moving_pivot_at", "point": ["1/3", 0]}
    page = algsynth.report({"poses": poses, "constraints": [pivot]}, proposals=0)
    assert r"\left(\frac{1}{3}, 0\right)$ | $\sqrt{2}$" in page


def test_an_export_prints_the_reading_once(cli, tmp_path):
    poses = examples.load("ankle").to_dict()["poses"]
    path = tmp_path / "poses.csv"
    path.write_text("".join(f"{p['x']},{p['y']},{p['angle']}\n" for p in poses))
    first = algsynth.load(path).reading[0]
    status, out, err = cli("solve", str(path), "--export", str(tmp_path / "best.csv"))
    assert status == 0 and (out + err).count(first) == 1
    status, out, err = cli(
        "solve", str(path), "--export", str(tmp_path / "x.csv"), "--fourbar", "9"
    )
    assert status == 2 and (out + err).count(first) == 1


def test_a_verification_of_any_kind_has_a_figure(ankle):
    found = algsynth.verify(ankle.task, [ankle.dyads[0], ankle.dyads[1]])
    plain = Verification(**{f.name: getattr(found, f.name) for f in fields(Verification)})
    assert [bar.get_height() for bar in plain.figure().axes[0].patches] == [2]
    assert found.figure().axes[0].get_title() == "Claims at the first pose"
