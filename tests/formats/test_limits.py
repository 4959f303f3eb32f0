"""Past a limit, and on any bytes at all, the readers give a task or an InputError."""

import json
import random

import pytest

from algsynth import InputError, Task, examples
from algsynth.exact.numbers import read_number, write_number
from tests.formats.grids.test_workbooks import CLEAN, edited
from tests.formats.oversize import OVERSIZE, with_x
from tests.formats.task_tables.test_reader import REFUSED, SAME
from tests.support import seeds


@pytest.mark.parametrize("name", OVERSIZE)
def test_past_a_limit(refusal, name):
    words, make = OVERSIZE[name]
    message = refusal(make()).partition("/task: ")[2]
    assert words in message and len(message) < 200


@pytest.mark.parametrize("number", ["9" * 1000, "-0." + "3" * 999, "1e1000", "1e-1000"])
def test_at_a_limit(load, number):
    assert load(with_x(number)).poses[0].x == read_number(number)


PIECES = [
    *"0123456789.,;:\t\n\r \"'#%=[]{}()|-+*/^\\\0\xa0\xb0\u03b8\u2212\u03c0\u0663\xb2\u2028",
    *(
        "pi",
        "sqrt(",
        "exp(",
        "log(",
        "tan(",
        "e",
        "e-",
        "1e999",
        "nan",
        "inf",
        "**",
        "null",
        "true",
    ),
    *("x", "y", "angle", "vx", "input", "output", "cos", "mm", " rad", "/s", '"""', "[[", "sep="),
]
VALUES = [None, True, 0, -1, 1e300, "", "x", "pi", "1/0", [], [0], [0, 0], [[0, 0]], {}, {"x": 1}]
DOCUMENTS = [examples.load(name).to_dict() for name in examples.names()]
TEXTS = [
    *SAME.values(),
    *(text for text, _, _ in REFUSED),
    *map(examples.text, examples.names()),
    *map(json.dumps, DOCUMENTS),
]
OPTIONS = [{}] * 6 + [
    {"angle_unit": "rad"},
    {"length_unit": "in"},
    {"decimal": "comma"},
    {"columns": "angle,x,y"},
]


def mutated(rng, content):
    data = bytearray(content.encode() if isinstance(content, str) else content)
    for _ in range(rng.choice((1, 1, 2, 4, 12))):
        start = rng.randint(0, len(data))
        other = rng.randint(0, len(data))
        data[start : start + rng.choice((0, 0, 1, 3, 20))] = rng.choice(
            (b"", rng.randbytes(1), data[other : other + 20], *[rng.choice(PIECES).encode()] * 4)
        )
    return bytes(data)


def outcome(read, *arguments, **options):
    """A task that is read must also be saved and read again unchanged."""
    try:
        saved = read(*arguments, **options).to_dict()
    except InputError:
        return "refused"
    assert Task.from_dict(json.loads(json.dumps(saved, allow_nan=False))).to_dict() == saved
    return "read"


@pytest.mark.parametrize("seed", seeds(2))
def test_any_bytes_give_a_task_or_an_input_error(load, seed):
    rng = random.Random(seed)
    files = [mutated(rng, rng.choice(TEXTS)) for _ in range(300)]
    files += [rng.randbytes(rng.randint(0, 60)) for _ in range(20)]
    files += ["".join(rng.choices(PIECES, k=rng.randint(1, 30))) for _ in range(80)]
    assert {outcome(load, data, **rng.choice(OPTIONS)) for data in files} == {"read", "refused"}


@pytest.mark.parametrize("seed", seeds(1))
def test_any_damaged_workbook_gives_a_task_or_an_input_error(load, seed):
    rng = random.Random(seed)
    cell = b'<c r="A2" t="n"><v>2.757</v></c>'
    files = [mutated(rng, CLEAN) for _ in range(20)]
    files += [edited(CLEAN, cell, mutated(rng, cell)) for _ in range(20)]
    assert "refused" in {outcome(load, data) for data in files}


def with_wrong_value(rng, value):
    if not isinstance(value, dict | list) or not value or rng.random() < 0.1:
        return rng.choice(VALUES)
    copy = value.copy()
    key = rng.choice(list(value) if isinstance(value, dict) else range(len(value)))
    if rng.random() < 0.15:
        del copy[key]
    else:
        copy[key] = with_wrong_value(rng, value[key])
    return copy


@pytest.mark.parametrize("seed", seeds(2))
def test_any_structure_gives_a_task_or_an_input_error(seed):
    rng = random.Random(seed)
    documents = [with_wrong_value(rng, rng.choice(DOCUMENTS)) for _ in range(300)]
    assert {outcome(Task.from_dict, document) for document in documents} == {"read", "refused"}


def expression(rng, depth):
    if not depth:
        return rng.choice(("0", "1", "2", "-3", "1/3", ".5", "pi", "999", "1e999", "1e-999"))
    left, right = expression(rng, depth - 1), expression(rng, rng.randrange(depth))
    if rng.random() < 0.35:
        return f"{rng.choice(('sqrt', 'exp', 'log', 'sin', 'cos', 'tan', '-'))}({left})"
    return f"({left}){rng.choice('+-*/^')}({right})"


@pytest.mark.parametrize("seed", seeds(2))
def test_any_expression_gives_a_number_or_an_input_error(seed):
    rng = random.Random(seed)
    texts = [expression(rng, rng.randint(1, 4)) for _ in range(400)]
    texts += [mutated(rng, text).decode(errors="replace") for text in texts]
    numbers = []
    for text in texts:
        try:
            numbers.append(read_number(text))
        except InputError:
            continue
        assert read_number(write_number(numbers[-1])).ball().overlaps(numbers[-1].ball())
    assert 100 < len(numbers) < len(texts)
