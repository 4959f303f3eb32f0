import json
from functools import cache

import algsynth
from tests.support import ROOT

CASES = json.loads((ROOT / "tests/data/paths.json").read_text())
GENERAL, LINE, MIRROR, TIMED, MORGAN, NINE, _ = (case["task"] for case in CASES)
FOUR_TIMED = {
    "kind": "path",
    "points": [[0, 0], [2, 1.5], [4, 1.8], [6, 0.6]],
    "rotations": [0, 80, 170, 260],
}


def path(points, **keys):
    return {"kind": "path", "points": points, **keys}


def solved(task):
    """Shared between tests, which must not change it."""
    return _solved(json.dumps(task))


@cache
def _solved(text):
    return algsynth.solve(json.loads(text))


def saved(task):
    return json.loads(json.dumps(solved(task).to_dict(), allow_nan=False))


def places(linkage):
    return {name: [complex(*at) for at in path] for name, path in linkage.joints.items()}
