"""Numbers as text, and as the objects that Python programs hold."""

from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

from algsynth import InputError, Task
from algsynth.exact.numbers import read_number, write_number
from tests.formats.samples import POSES

with mpmath.workdps(50):
    LONG = mpmath.mpf("0.1234567890123456789012345678901234567891")


@pytest.mark.parametrize(
    ("value", "meaning"),
    [
        (0.1, "1/10"),
        (0.1 + 0.2, "0.30000000000000004"),
        (1e22, "1e22"),
        (np.float64(0.1), "1/10"),
        (np.float32(2.757), "2757/1000"),
        (np.float16(0.1), "1/10"),
        (np.array(np.float32(0.1)), "1/10"),
        (np.int8(-128), "-128"),
        (np.uint64(2**64 - 1), str(2**64 - 1)),
        (Fraction(-1, 3), "-1/3"),
        (Decimal("1.10E-30"), "11e-31"),
        (sympy.Rational(1, 3), "1/3"),
        (sympy.Float(0.1), "1/10"),
        (sympy.Float(0.1 + 0.2), "0.30000000000000004"),
        (sympy.Float("0.1234567890123456789012345", 30), "0.1234567890123456789012345"),
        (mpmath.mpf("-0.1"), "-1/10"),
        (mpmath.mpf(0), "0"),
        (LONG, "0.1234567890123456789012345678901234567891"),
        ("+.8", "4/5"),
        ("-.5e+01", "-5"),
        ("\u22121.2\xd710^\u22123", "-0.0012"),
        ("-2^2", "-4"),
        ("2^3^2", "512"),
        ("1-2-3", "-4"),
        ("1/2/3", "1/6"),
        ("(27/8)^(2/3)", "9/4"),
        ("cos(pi/3)", "1/2"),
    ],
)
def test_a_number_means_what_was_typed(value, meaning):
    number = read_number(value)
    assert number.rational is not None and number == Fraction(meaning)
    assert read_number(write_number(number)) == number


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (sympy.sqrt(3) / 2, "\u221a3/2"),
        (sympy.rad(30), "pi/6"),
        (-0.25 * sympy.pi, "-\u03c0/4"),
        (mpmath.pi, "pi"),
        (sympy.E + sympy.GoldenRatio, "exp(1) + 1/2 + sqrt(5)/2"),
    ],
)
def test_symbolic_numbers_stay_exact(value, text):
    difference = read_number(value) - read_number(text)
    assert abs(float(difference.ball(400))) < 1e-100


@pytest.mark.parametrize(
    "value",
    [
        *(float("nan"), np.float32("inf"), Decimal("sNaN"), sympy.oo, mpmath.mpf("inf")),
        *(True, np.True_, None, 1j, sympy.I, mpmath.mpc(1, 1), sympy.Symbol("pi"), np.ma.masked),
        *(b"1", [1], np.timedelta64(1, "s"), "", "1,5", "1 1/2", "1/2\u03c0", "sin(30)", "1_0"),
        *("1/0", "0^(-1/3)", "tan(pi/2)", "sqrt(-1)", "log(0)", "3/1/2024", "__import__('os')"),
    ],
    ids=repr,
)
def test_what_is_no_number_is_refused(value):
    with pytest.raises(InputError):
        read_number(value)


ROWS = [list(pose.values()) for pose in POSES]


@pytest.mark.parametrize(
    "poses",
    [
        ROWS,
        tuple(map(tuple, ROWS)),
        np.array(ROWS),
        np.array(ROWS, dtype=np.float32),
        list(np.array(ROWS)),
        np.array([(a, x, y) for x, y, a in ROWS], [("angle", "f4"), ("x", "f8"), ("y", "f8")]),
        sympy.Matrix(ROWS),
        mpmath.matrix(ROWS),
        [pose | {"velocity": None} for pose in POSES],
    ],
    ids=lambda poses: type(poses).__name__,
)
def test_poses_as_python_holds_them(poses):
    assert Task.from_dict({"poses": poses}).to_dict()["poses"] == POSES


def test_a_transposed_array_is_refused():
    with pytest.raises(InputError, match="pose 1: expected the 3 numbers x, y and angle, not 5"):
        Task.from_dict({"poses": np.array(ROWS).T})


def test_an_array_in_radians_is_warned_of():
    poses = np.array(ROWS) * [1, 1, np.pi / 180]
    assert "within 2 pi" in Task.from_dict({"poses": poses}).reading[0]
    assert Task.from_dict({"poses": poses, "angle_unit": "rad"}).reading == ()
