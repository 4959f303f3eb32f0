"""Text, scenes, figures and reports of six-bars and of four-bars in series."""

from itertools import combinations

import numpy as np
import pytest

import algsynth
from algsynth.progress import tracked_by
from algsynth.reports.writers import terminal
from tests.kinds.series.test_series import POSES, evaluated, task
from tests.kinds.sixbar.test_sixbar import solved, through

RESULTS = {
    "sliding six-bar": lambda: algsynth.solve(
        through([(5, 2), (4, 2), (3, 2), (1, 2), (-1, 2)], elbow="left")
    ),
    "series fit": evaluated,
    "series solve": lambda: algsynth.solve(task(POSES[:9], "12211221")),
}


@pytest.fixture(scope="module", params=RESULTS)
def result(request):
    return RESULTS[request.param]()


def test_scenes_move_rigid_links_through_the_poses(result):
    found = result.scenes()
    assert found
    for scene, mechanism in zip(found, result.mechanisms, strict=False):
        for first, second in (pair for link in scene.links for pair in combinations(link, 2)):
            assert np.ptp(np.hypot(*(scene.points[first] - scene.points[second]).T)) < 1e-6
        for block, start, end in ([scene.points[n] @ [1, 1j] for n in s] for s in scene.slides):
            share = (block - start) / (end - start)
            assert abs(share.imag).max() < 1e-6
            assert 0 < share.real.min() < share.real.max() < 1
        for frame, label in scene.stops.items():
            for name, places in mechanism.joints.items():
                assert scene.points[name][frame] == pytest.approx(
                    places[int(label[5:]) - 1], abs=1e-3
                )
        if mechanism.defect is None:
            assert list(scene.stops) == sorted(scene.stops)
            assert len(scene.stops) == len(result.task.poses)
            assert scene.frames > 3 * len(scene.stops)


def test_reports_show_the_best_mechanism(result, tmp_path):
    algsynth.report(result, tmp_path / "report.md")
    page = (tmp_path / "report.md").read_text(encoding="utf-8")
    x = next(iter(result.mechanisms[0].joints.values()))[0][0]
    assert f"{x:.6g}"[:4] in page
    assert "left out" not in page
    assert ("the verdict is marked numerical" in page) == (result.kind == "sixbar")
    assert ("Drive schedule" in page) == (result.kind == "series")


def test_text():
    lines = terminal.lines(solved("sit-to-stand").summary())
    assert lines[0].startswith(f"Certified: exactly {solved('sit-to-stand').count} isolated")
    unproved = [
        m for m in solved("sit-to-stand").to_dict()["mechanisms"] if m["defect_method"] != "proved"
    ]
    assert lines[1].endswith(f"Verdicts are proved, but for {len(unproved)} marked numerical.")
    text = "\n".join(terminal.lines(evaluated().summary()))
    assert text.startswith("Approximate:")
    assert "1111122222" in text
    assert text.isascii()


def test_a_result_without_mechanisms_is_presented():
    result = algsynth.solve(task(POSES[:7], "111112"))
    assert "exactly 0 mechanisms" in terminal.lines(result.summary())[0]
    assert "No mechanism" in result.figure().axes[0].get_title()


def test_long_loops_report_progress():
    labels = []
    with tracked_by(lambda items, label, total: labels.append(label) or items):
        algsynth.solve(through([(7, 0), (5, 2), (3, 4), (1, 5), (-1, 3)]))
        algsynth.solve(task(POSES[:2]))
    assert {"Adding dyads", "Solving stages"} <= set(labels)
