"""Other programs' linkages are read whatever their topology; only a four-bar is a claim."""

import pytest

import algsynth
from algsynth import examples
from algsynth.formats.exchange.importing import linkage_in_document, linkage_in_text

WATT = {
    "A": ((0, 0), ("ground", "crank")),
    "B": ((0, 1), ("crank", "coupler")),
    "C": ((3, 2), ("coupler", "rocker")),
    "D": ((3, 0), ("ground", "rocker")),
    "E": ((4, 2), ("rocker", "rod")),
    "F": ((6, 3), ("rod", "lever")),
    "G": ((7, 0), ("ground", "lever")),
}
EXPRESSION = "M[{}]".format(
    ", ".join(f"J[R, P[{x}, {y}], L[{', '.join(links)}]]" for (x, y), links in WATT.values())
)
TYPES = {"ground": "ground", "crank": "driver"}
DOCUMENT = {
    "joints": [{"id": name, "position": list(at)} for name, (at, _) in WATT.items()],
    "links": [
        {"id": k, "type": TYPES.get(k, "link"), "joints": [n for n in WATT if k in WATT[n][1]]}
        for k in ("ground", "crank", "coupler", "rocker", "rod", "lever")
    ],
}


@pytest.mark.parametrize(
    ("read", "source"), [(linkage_in_text, EXPRESSION), (linkage_in_document, DOCUMENT)]
)
def test_a_six_bar_is_read_but_is_no_claim(read, source):
    joints = [(tuple(map(float, j.point)), j.links) for j in read(source).joints]
    assert joints == list(WATT.values())
    with pytest.raises(algsynth.InputError, match="not a four-bar"):
        algsynth.verify(examples.load("ankle"), source)
