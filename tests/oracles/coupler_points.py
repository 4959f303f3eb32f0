"""Points on the curve of a known crank-rocker, and a plain check of a listed path generator."""

import numpy as np


def planted(degrees):
    """A0 is at 0 and B0 at 3.2; the crank, coupler and rocker are 1, 3 and 2.5 long."""
    a = np.exp(1j * np.radians(degrees))
    span = abs(3.2 - a)
    along = (9 - 6.25 + span**2) / (2 * span)
    return a + (0.6 + 0.7j) * (3.2 - a) / span * (along + 1j * np.sqrt(9 - along**2))


def path_task(points, **keys):
    return {"kind": "path", "points": [[z.real, z.imag] for z in points.tolist()], **keys}


def joints(linkage):
    return {name: np.array(places, float) @ [1, 1j] for name, places in linkage.joints.items()}


def assert_rigid(linkage):
    at = joints(linkage)
    for p, q in (("A0", "A"), ("A", "B"), ("A", "P"), ("B", "P"), ("B0", "B")):
        if p in at:
            assert np.ptp(abs(at[p] - at[q])) < 1e-12 * abs(at["A"] - at["B"])[0] * 100
    assert len(set(at["A0"])) == 1


def assert_runs_in_order(linkage):
    """The driver turns one way, at most once round, and the other side never flips."""
    assert_rigid(linkage)
    at = joints(linkage)
    a0, a, b, b0 = ("A0", "A", "B", "B0")[:: 1 if linkage.driver == "A0" else -1]
    steps = np.diff(np.angle(at[a] - at[a0]))
    assert min((way * steps % (2 * np.pi)).sum() for way in (1, -1)) <= 2 * np.pi + 1e-9
    push = at[b] - at[b0] if b0 in at else 1j * complex(*linkage.slides[b0].direction[0])
    assert len(set(np.sign(((at[b] - at[a]) / push).imag))) == 1
