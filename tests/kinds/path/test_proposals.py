import numpy as np
import pytest

import algsynth
from algsynth.errors import InputError
from tests.oracles.coupler_points import assert_runs_in_order, joints, path_task, planted


@pytest.mark.parametrize(
    ("degrees", "keys", "freedom"),
    [
        ([0, 50, 110, 160, 220, 270, 320], {"closed": True}, 2),
        ([0, 60, 130], {"pivots": [[0, 0], [3.2, 0]]}, 2),
    ],
)
def test_few_points_are_met_exactly(degrees, keys, freedom):
    points = planted(degrees)
    result = algsynth.solve(path_task(points, **keys), proposals=1)
    assert (result.status, result.count) == ("partial", None)
    assert [family.dimension for family in result.families] == [freedom]
    (best,) = result.proposals
    assert_runs_in_order(best)
    assert joints(best)["P"] == pytest.approx(points, abs=1e-15)
    # The planted linkage has 46 degrees.
    assert best.worst_transmission > 40


def test_points_may_move_within_their_zones():
    points = planted(np.arange(0, 360, 36)).round(1)
    (best,) = algsynth.solve(path_task(points, closed=True), within=0.06, proposals=1).proposals
    assert_runs_in_order(best)
    moves = np.array(best.points) @ [1, 1j] - points
    assert max(abs(moves.real).max(), abs(moves.imag).max()) <= 0.06
    assert best.worst_transmission > 40


def test_a_zone_has_no_angle():
    with pytest.raises(InputError, match="length alone"):
        algsynth.solve(path_task(planted([0, 50, 100])), within="0.1,3")
