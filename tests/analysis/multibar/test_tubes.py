import math
import random

import numpy as np
import pytest

import algsynth
from algsynth import MechanismTask
from algsynth.analysis.multibar.arcs import start_heading, trace
from algsynth.analysis.multibar.loop_arrays import LoopArrays
from algsynth.analysis.multibar.tubes import Tubes
from algsynth.analysis.multibar.verdicts import proved_drives
from tests.support import solved_example


def loops_of(*lengths):
    return LoopArrays(MechanismTask.from_dict({"lengths": lengths, "angle": 90}).loops)


def test_a_step_across_a_near_crossing_is_refused():
    """A parallelogram's way through its change point is two branches of its neighbour."""
    loops = loops_of(3, 1, 3, "1 + 10^-7")
    crank, rocker = (np.array([c.name == n for c in loops.index]) for n in ("crank", "rocker"))
    for reach in (0.3, 0.03, 0.003):
        turns = math.pi / 2 + np.array([[-reach], [reach]])
        nodes = loops.polished(turns * (crank | rocker) * loops.scales, 0)
        assert np.abs(loops.equations(nodes)[0]).max() < 1e-12
        assert not Tubes(loops, nodes).proved.any()


def test_a_chain_that_doubles_back_is_refused():
    loops = loops_of(3, 1, 3, 2)
    nodes = trace(loops, start_heading(loops)).nodes
    assert Tubes(loops, nodes[[0, 1, 2]]).proved.tolist() == [True, True]
    assert Tubes(loops, nodes[[0, 1, 0]]).proved.tolist() == [False, True]


def test_the_bounds_hold_along_each_step():
    loops = loops_of(4, 3, 3, 3)
    tubes = trace(loops, start_heading(loops)).tubes
    steps = np.arange(len(tubes))
    for along in (-1.06, -0.3, 0.5, 1.06):
        chord = tubes.centres + along * tubes.halves
        points = loops.polished(chord, tubes.held)
        assert (np.abs(points - chord) <= tubes.radii).all()
        tangents = np.linalg.svd(loops.equations(points)[1])[2][:, -1]
        scale = tubes.halves[steps, tubes.held] / tangents[steps, tubes.held]
        assert (np.abs(tangents * scale[:, None] - tubes.halves) <= tubes.rate_errors + 1e-15).all()


def seeded_four_bars(count):
    rng = random.Random(7)
    for _ in range(count):
        poses = [
            [k + rng.randint(-9, 9) / 8, rng.randint(-9, 9) / 8, 9 * k + rng.randint(-19, 19)]
            for k in range(5)
        ]
        yield from algsynth.solve({"poses": poses}).fourbars


def test_followed_verdicts_are_those_of_the_closed_form():
    seen = set()
    ankle = solved_example("ankle").task.to_dict()
    swapped = algsynth.solve({"poses": [ankle["poses"][k] for k in (0, 2, 1, 3, 4)]})
    for fourbar in (*solved_example("ankle").fourbars, *swapped.fourbars, *seeded_four_bars(5)):
        followed = proved_drives(fourbar.mechanism, math.degrees(1)) or []
        for drive in followed:
            (exact,) = (own for own in fourbar.drives if own.joint == drive.joint)
            assert drive.defect == exact.defect
            seen.add(drive.defect)
            if drive.inputs:
                assert drive.inputs == pytest.approx([x - exact.inputs[0] for x in exact.inputs])
    assert seen == {None, "order", "branch", "circuit"}
