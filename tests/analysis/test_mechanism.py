"""Every solved linkage is a Mechanism, and any Mechanism can be followed."""

import math
import pickle
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np
import pytest

import algsynth
from algsynth import examples
from algsynth.analysis.fourbar.proved import four_bar
from algsynth.analysis.mechanism import Mechanism
from algsynth.analysis.multibar.mobility import idle_joints
from algsynth.analysis.multibar.verdicts import estimated_drives
from algsynth.analysis.record import MechanismRecord, geometry
from algsynth.exact.functions import sqrt
from algsynth.exact.real import ZERO, Real
from algsynth.geometry.dyad import ExactRR
from algsynth.geometry.plane import turned
from algsynth.geometry.pose import Pose, from_tan_half
from tests.support import solved_example


def drawn(points, links, **more):
    exact = {name: (Real(x), Real(y)) for name, (x, y) in points.items()}
    return Mechanism.drawn(exact, {name: held.split() for name, held in links.items()}, **more)


def assert_holds_together(mechanism):
    """All the links of a joint take it to one place, which at each stop is the exact one."""
    moved, stops = mechanism.movement()
    for name, joint in mechanism.joints.items():
        exact = np.array(joint.rounded_path)
        ends = [moved[link] for link in mechanism.joined[name]]
        paths = [end.turn * exact[0] if joint.sliding else end(exact[0]) for end in ends]
        close = {"atol": 1e-3 * max(1, abs(exact).max())}
        for path in paths:
            np.testing.assert_allclose(path, paths[0], **close)
            np.testing.assert_allclose(path[list(stops.values())], exact[list(stops)], **close)
    for link in moved.values():
        np.testing.assert_allclose(abs(link.turn), 1, atol=1e-6)
    return moved, stops


@pytest.mark.parametrize(
    ("job", "name", "freedoms"),
    [
        (algsynth.solve, "ankle", 1),
        (algsynth.solve, "landing-gear", 1),
        (algsynth.fit, "rounded-slider-crank", 1),
        (algsynth.solve, "five-pairs", 1),
        (algsynth.solve, "sit-to-stand", 1),
        (partial(algsynth.fit, method="evaluate"), "series-chung-design", 2),
    ],
)
def test_every_kind_gives_mechanisms_that_move_through_their_positions(job, name, freedoms):
    result = solved_example(name) if job is algsynth.solve else job(examples.load(name))
    best = list(islice(result.ranked_mechanisms(), 3))
    assert best
    for mechanism in best:
        assert mechanism.mobility == len(mechanism.drivers) == freedoms
        stops = assert_holds_together(pickle.loads(pickle.dumps(mechanism)))[1]
        if all(d.defect is None for d in mechanism.drives if d.joint in mechanism.drivers):
            assert len(stops) == len(mechanism.links["ground"])


@pytest.mark.parametrize("name", ["ankle", "landing-gear"])
def test_following_a_four_bar_finds_its_proved_verdicts(name):
    fourbars = algsynth.solve(examples.load(name)).fourbars
    assert fourbars
    for fourbar in fourbars:
        followed = estimated_drives(fourbar.mechanism, math.degrees(1))
        proved = {drive.joint: drive.defect for drive in fourbar.drives}
        assert {drive.joint: drive.defect for drive in followed} == proved
        assert_holds_together(replace(fourbar.mechanism, closed_form=None))


def test_a_motion_is_followed_out_of_a_change_point():
    """The second pose of this rhombus lies where its two folded motions cross."""
    task = {
        "poses": [[0, 0, 0], [-1, 0, 180], [0, 1, 0], [-1, -1, 0]],
        "constraints": [{"type": "moving_pivot_on_line", "line": [-1, -1, 0]}],
    }
    (rhombus,) = algsynth.solve(task).fourbars
    assert (rhombus.shape, rhombus.drive.dead_centres) == ("rhombus", [1])
    assert [drive.defect for drive in estimated_drives(rhombus.mechanism, 1)] == ["branch"] * 2


@pytest.mark.parametrize(
    ("lengths", "elbow", "half_tangents"),
    [
        ((4, 1, 4, 1), 1, [0, 1, 3, 4]),
        ((4, 1, 4, 1), -1, [None, -4, -2, -1, 0]),
        ((4, 1, 3, 2), -1, [0, -3, -4, None]),
        ((1, 4, 2, 3), 1, [None, -4, -3, -2]),
        ((1, 4, 1, 4), 1, [-2, 0, None, -4, -3]),
        ((3, 1, 1, 3), -1, [3, 2, 1, 0]),
        ((10**8, 1, 3, 10**8), 1, [0, 2, 4, -2]),
    ],
)
def test_hard_four_bars_get_the_verdicts_of_the_closed_form(lengths, elbow, half_tangents):
    """The crank is at these tangents of half its angle. At 0, or at a half turn (None), the links
    lie in line: a change point. The last has none, but its long rocker turns back very slowly."""
    ground, crank, coupler, rocker = map(Real, lengths)
    poses = []
    for tangent in half_tangents:
        x, y = (crank * z for z in ((-1, 0) if tangent is None else from_tan_half(Real(tangent))))
        span = (ground - x) ** 2 + y**2
        along = (span + coupler**2 - rocker**2) / (2 * span)
        across = elbow * sqrt(coupler**2 / span - along**2)
        poses.append(Pose(x, y, *turned((ground - x, -y), along / coupler, across / coupler)))
    first = ExactRR((ZERO, ZERO), (ZERO, ZERO), crank**2)
    second = ExactRR((ground, ZERO), (coupler, ZERO), rocker**2)
    mechanism = four_bar(first, second, poses, angle_unit="rad").mechanism
    proved = {drive.joint: drive.defect for drive in mechanism.drives}
    assert {drive.joint: drive.defect for drive in estimated_drives(mechanism, 1)} == proved
    moved, stops = assert_holds_together(replace(mechanism, closed_form=None))
    if None in proved.values():
        assert (stops[0], stops[len(poses) - 1]) == (0, len(moved["ground"]) - 1)


def test_a_drawn_slider_crank_has_a_stroke_of_twice_its_crank():
    mechanism = drawn(
        {"A0": (0, 0), "A": (0, 3), "B": (4, 0)},
        {"block": "B", "rod": "A B", "crank": "A0 A", "ground": "A0"},
        slides={"S": ("ground", "block", (Real(2), Real(0)))},
    )
    slider = assert_holds_together(mechanism)[0]["block"](4)
    assert (slider.real.min(), slider.real.max()) == pytest.approx((2, 8), abs=0.02)
    assert abs(slider.imag).max() < 1e-6


def test_a_rocker_too_long_for_floats_is_followed_as_the_slider_that_it_nearly_is():
    mechanism = drawn(
        {"A0": (0, 0), "A": (0, 3), "B": (4, 0), "B0": (4, -(10**15))},
        {"ground": "A0 B0", "crank": "A0 A", "rod": "A B", "rocker": "B B0"},
    )
    end = mechanism.movement().moved["rod"](4)
    assert (end.real.min(), end.real.max()) == pytest.approx((2, 8), abs=0.02)


def test_a_pin_through_three_links_is_two_pairs():
    mechanism = drawn(
        {
            "A0": (0, 0),
            "A": (0, 1),
            "B": (3, 3),
            "B0": (4, 0),
            "C": (7, 4),
            "C0": (8, 0),
            "P": (1, 3),
        },
        {"ground": "A0 B0 C0", "a": "A0 A", "b": "A B P", "c": "B B0", "d": "B C", "e": "C C0"},
    )
    assert (len(mechanism.pairs), mechanism.mobility) == (7, 1)
    assert not idle_joints(mechanism, exactly=True)
    assert_holds_together(mechanism)
    record = MechanismRecord(
        **geometry(mechanism, None, tracers=True), topology="Watt II", defect=None
    )
    assert record.to_dict()["joints"]["P"] == [[1.0, 3.0]]
    assert record.links["b"] == ["A", "B", "P"]


@pytest.mark.parametrize(
    ("links", "cause"),
    [
        ({"ground": "A B", "a": "A C", "b": "B C"}, "0 freedoms"),
        ({"ground": "A", "a": "B C", "b": "C"}, "from the ground to the link a"),
    ],
)
def test_what_cannot_be_followed_says_why(links, cause):
    with pytest.raises(algsynth.InputError, match=cause):
        drawn({"A": (0, 0), "B": (1, 0), "C": (0, 1)}, links).movement()
