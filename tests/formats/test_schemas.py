"""The published schemas accept real tasks and output, and refuse what the readers refuse."""

import json
import tomllib

import pytest
from jsonschema import Draft202012Validator

import algsynth
from algsynth import InputError, Task, examples, schemas
from algsynth.model.kind import KINDS, kind_named
from tests.formats.samples import POSES
from tests.support import CASES, ROOT, solved_example

SCHEMAS = {
    name: json.loads((ROOT / f"algsynth/schemas/{name}.schema.json").read_text())
    for name in ("task", "result")
}
TASK, RESULT = map(Draft202012Validator, SCHEMAS.values())


def applying(schema):
    """The schema, and those that it refers to or may be."""
    if isinstance(schema, dict):
        yield schema
        name = schema.get("$ref", "").rpartition("/")[2]
        for other in [SCHEMAS["result"]["$defs"].get(name), *schema.get("anyOf", ())]:
            yield from applying(other)


def unlisted(value, schemas, path=""):
    """The keys that no schema names. A table whose keys are names says so."""
    schemas = [part for schema in schemas for part in applying(schema)]
    if isinstance(value, list):
        for entry in value:
            yield from unlisted(entry, [s.get("items") for s in schemas], f"{path}[]")
    elif isinstance(value, dict):
        for key, entry in value.items():
            own = [s.get("properties", {}).get(key, s.get("additionalProperties")) for s in schemas]
            if not any(schema is not None for schema in own):
                yield f"{path}.{key}"
            elif True not in own:
                yield from unlisted(entry, own, f"{path}.{key}")


def unlisted_keys(document):
    parts, kind = SCHEMAS["result"]["$defs"], document["kind"]
    own = "verification" if "claims" in document else kind
    return set(unlisted(document, [SCHEMAS["result"], parts.get(f"{own}_result", parts[own])]))


def validated(result):
    document = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    RESULT.validate(document)
    TASK.validate(document["task"])
    assert unlisted_keys(document) == set(), "describe them in the kind's schema.json"
    return document


def test_a_key_that_no_schema_describes_is_noticed():
    document = algsynth.solve({"poses": POSES}).to_dict()
    document["fourbars"][0]["drives"][1]["colour"] = "red"
    assert unlisted_keys(document) == {".fourbars[].drives[].colour"}


@pytest.mark.parametrize("name", SCHEMAS)
def test_the_command_prints_a_valid_schema(cli, name):
    status, out, _ = cli("schema", name)
    assert (status, json.loads(out)) == (0, SCHEMAS[name])
    Draft202012Validator.check_schema(SCHEMAS[name])


@pytest.mark.parametrize("kind", KINDS)
def test_the_schema_has_the_keys_that_the_reader_has(kind):
    keys = {*kind_named(kind).task().keys, *SCHEMAS["task"]["properties"]}
    assert set(SCHEMAS["task"]["$defs"][kind]["properties"]) == keys


@pytest.mark.parametrize("name", examples.names())
def test_every_example_and_its_result(name):
    TASK.validate(tomllib.loads(examples.text(name)))
    task = examples.load(name)
    try:
        result = solved_example(name)
    except InputError:
        # A series task with too many poses to solve; these two methods are the quick ones.
        result = algsynth.fit(task, method="evaluate" if task.design else "chung")
    assert validated(result)["kind"] == task.kind


def test_degenerate_motion_results():
    for case in CASES[::3]:
        assert validated(algsynth.solve(case["task"]))["status"] == "certified"


@pytest.mark.parametrize(
    ("job", "name", "options"),
    [
        ("solve", "ankle", {"digits": 30}),
        ("solve", "ankle", {"tolerance": "1e-6,1e-6"}),
        ("solve", "hayes", {"digits": 30}),
        ("fit", "ankle-velocities", {}),
        ("fit", "square-corner", {"method": "pencil"}),
        ("fit", "log10", {}),
        ("fit", "slider-crank-pairs", {}),
    ],
)
def test_results_with_options(job, name, options):
    result = validated(getattr(algsynth, job)(examples.load(name), **options))
    assert result["status"] == ("approximate" if job == "fit" else "certified")


def test_certificates_that_no_example_has():
    turnless = [{"position": [k, k * k, k**3 % 5], "quaternion": [1, 0, 0, 0]} for k in range(7)]
    spherical = tomllib.loads(examples.text("five-pairs")) | {"linkage": "spherical", "ground": 50}
    for key, task in (("cells", {"kind": "spatial", "poses": turnless}), ("pairs", spherical)):
        assert key in validated(algsynth.solve(task))["certificate"]


def test_undecided_results_batch_errors_and_verdicts():
    unknowable = {"poses": [POSES[0], POSES[0] | {"x": "exp(log(2.757))"}, *POSES[2:]]}
    assert validated(algsynth.solve(unknowable, budget=1))["status"] == "undecided"
    (failure,) = algsynth.solve_many([{"poses": []}], workers=1)
    RESULT.validate(failure.to_dict())
    wrong = {"type": "RR", "fixed": [0, 0], "moving": [1, 1]}
    claims = {"dyads": [*algsynth.solve({"poses": POSES}).to_dict()["dyads"][:1], wrong]}
    assert len(validated(algsynth.verify({"poses": POSES}, claims))["claims"]) == 2


@pytest.mark.parametrize(
    "change",
    [
        {"format": 2},
        {"status": "undecided", "reason": "but it has a count"},
        {"status": "approximate"},
        {"kind": "function"},
        {"dyads": [{"type": "PR", "moving": [0, 0]}]},
        {"dyads": [{"type": "RR", "fixed": [0, 0], "moving": [0, 0], "length": "long"}]},
        {"fourbars": [{"dyads": [0, 1], "type": "RRRR", "drives": [{"dyad": 0, "defect": "bad"}]}]},
    ],
)
def test_a_damaged_result_is_invalid_but_added_keys_are_not(change):
    result = algsynth.solve({"poses": POSES}).to_dict() | {"added": 1}
    assert RESULT.is_valid(result) and not RESULT.is_valid(result | change)


POSE = {"x": 1, "y": "1/3", "angle": 30}
PAIRS = {"kind": "function", "pairs": [[30, 45], {"u": 1, "output": 5}]}
TASKS = [
    (True, {"$schema": "task.schema.json", "title": None, "poses": [[1, 2, "30 deg"]]}),
    (True, {"poses": [{"x1": 0, "y1": 0, "x2": 1, "y2": 1, "velocity": [1, 2, 3]}]}),
    (True, {"poses": [POSE | {"acceleration": None}]}),
    (True, {"poses": [POSE], "constraints": [{"type": "fixed_pivot_at", "point": [0, 1]}]}),
    (True, PAIRS),
    (False, {}),
    (False, {"poses": []}),
    (False, {"poses": [[1, 2]]}),
    (False, {"poses": [POSE], "pairs": []}),
    (False, {"poses": [POSE], "angle_unit": "grad"}),
    (False, {"poses": [POSE | {"x": True}]}),
    (False, {"poses": [POSE | {"cos": 1}]}),
    (False, {"poses": [POSE | {"acceleration": [1, 2, 3]}]}),
    (False, {"poses": [POSE], "constraints": [{"type": "fixed_pivot_at", "line": [0, 1, 2]}]}),
    (False, PAIRS | {"pairs": [{"input": 1, "u": 1, "output": 2}]}),
    (False, {"kind": "function", "function": "x", "x": [1, 2]}),
    (False, {"kind": "sixbar", "poses": POSES}),
    (False, {"kind": "series", "poses": POSES, "moves": ["third"] * 4}),
]


@pytest.mark.parametrize(("valid", "task"), TASKS)
def test_the_schema_and_the_reader_agree(valid, task):
    assert TASK.is_valid(task) == valid
    if valid:
        TASK.validate(Task.from_dict(task).to_dict())
    else:
        with pytest.raises(InputError):
            Task.from_dict(task)


@pytest.mark.parametrize("name", schemas.NAMES)
def test_the_published_schemas_are_those_of_the_parts(name):
    published = (ROOT / f"algsynth/schemas/{name}.schema.json").read_text()
    assert published == schemas.generated(name), "run: python -m docs.tools.reference"
