"""Files saved in format 1 must open in every later release. Never regenerate them."""

import json
import tomllib

import pytest

import algsynth
from tests.support import ROOT

FOLDER = ROOT / "tests/data/format-1"


def assert_holds(new, old):
    """Keys may be added, but none may go or change."""
    if isinstance(old, dict):
        for key, value in old.items():
            assert_holds(new[key], value)
    elif isinstance(old, list):
        for pair in zip(new, old, strict=True):
            assert_holds(*pair)
    else:
        assert new == old


def keys(document):
    if isinstance(document, list):
        return set().union(*map(keys, document))
    if isinstance(document, dict):
        return {(key, *rest) for key, value in document.items() for rest in {(), *keys(value)}}
    return set()


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.toml")), ids=lambda path: path.name)
def test_a_task_file_opens_whole(path):
    assert_holds(algsynth.load(path).to_dict(), tomllib.loads(path.read_text()))


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.json")), ids=lambda path: path.name)
def test_a_saved_result_is_still_proved_and_its_keys_are_still_written(path):
    task = algsynth.load(path)
    assert algsynth.check(path).status == "proved"
    assert algsynth.verify(task, path).complete
    assert keys(json.loads(path.read_text())) <= keys(algsynth.solve(task).to_dict())


@pytest.mark.parametrize(
    "task",
    [
        {"kind": "function", "pairs": [[0, 10], [30, 25], [70, 60]]},
        {"kind": "series", "poses": [[0, 0, 0], [1, 2, 20], [3, 2, 45]]},
    ],
)
def test_a_task_has_its_limits_as_attributes(task):
    plain = algsynth.Task.from_dict(task)
    assert plain.max_link_ratio is plain.min_transmission_angle is None
    limited = algsynth.Task.from_dict(task | {"max_link_ratio": 4.5, "min_transmission_angle": 30})
    assert (float(limited.max_link_ratio), float(limited.min_transmission_angle)) == (4.5, 30)
