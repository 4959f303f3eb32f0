import json
import re
from fractions import Fraction

import mpmath
import pytest
import sympy as sp

import algsynth
from tests.support import case


def by_newton(task, dyad, digits):
    """The same root from the plain distance equations, in mpmath."""
    with mpmath.workdps(digits + 30):
        poses = [
            (mpmath.mpc(str(p["x"]), str(p["y"])), mpmath.expjpi(mpmath.mpf(str(p["angle"])) / 180))
            for p in task["poses"]
        ]

        def misses(a, b, x, y, r):
            return [abs(o + turn * mpmath.mpc(x, y) - mpmath.mpc(a, b)) - r for o, turn in poses]

        start = [float(v) for v in (*dyad.fixed, *dyad.moving, dyad.length)]
        return list(mpmath.findroot(misses, start))


@pytest.mark.parametrize("digits", [1, 5, 40, 300])
def test_digits_are_correct_and_enclosed(digits):
    task = case("(ankle)")["task"]
    for dyad in algsynth.solve(task, digits=digits).dyads:
        assert isinstance(dyad.length, mpmath.mpf)
        saved, bounds = dyad.to_dict(), dyad.enclosures
        texts = [*saved["fixed"], *saved["moving"], saved["length"]]
        boxes = [*bounds["fixed"], *bounds["moving"], bounds["length"]]
        with mpmath.workdps(digits + 30):
            for text, (low, high), true in zip(
                texts, boxes, by_newton(task, dyad, digits), strict=True
            ):
                assert mpmath.mpf(text) == mpmath.mpf(mpmath.nstr(true, digits))
                assert mpmath.mpf(low) < true < mpmath.mpf(high)


def test_float_enclosures_hold_the_root():
    task = case("landing gear")["task"]
    for dyad in algsynth.solve(task).dyads:
        bounds = dyad.enclosures
        boxes = [*bounds["fixed"], *bounds["moving"], bounds["length"]]
        for (low, high), true in zip(boxes, by_newton(task, dyad, 30), strict=True):
            assert low < true < high
            assert high - low < 1e-15 * abs(true)


def test_ten_thousand_digits_meet_the_task(cli):
    status, out, _ = cli("solve", "--example", "landing-gear", "--digits", 10_000, "--json")
    dyad = json.loads(out)["dyads"][0]
    assert (status, len(dyad["length"])) == (0, 10_001)

    def number(text):
        whole, _, part = text.lstrip("-").partition(".")
        pieces = (
            mpmath.mpf(part[k : k + 1000]) / mpmath.mpf(10) ** min(k + 1000, len(part))
            for k in range(0, len(part), 1000)
        )
        return (int(whole) + sum(pieces)) * (-1 if text[0] == "-" else 1)

    with mpmath.workdps(10_020):
        fixed, moving = (mpmath.mpc(*map(number, dyad[key])) for key in ("fixed", "moving"))
        for p in case("landing gear")["task"]["poses"][::4]:
            place = (
                mpmath.mpc(str(p["x"]), str(p["y"]))
                + mpmath.expjpi(mpmath.mpf(str(p["angle"])) / 180) * moving
            )
            assert abs(abs(place - fixed) - number(dyad["length"])) < mpmath.mpf(10) ** -9997


@pytest.mark.parametrize("command", ["solve", "report"])
def test_more_digits_than_python_converts(cli, command):
    """Python refuses to make an integer of over 4,300 digits from text."""
    status, out, _ = cli(command, "--example", "ankle-four-poses", "--digits", 4400)
    assert status == 0 and re.search(r"[0-9]{4390}", out)


def test_digits_tell_apart_two_dyads_that_floats_cannot():
    first, second, _ = algsynth.solve(case("-1e-40")["task"], digits=30).dyads
    assert first.to_dict()["length"] != second.to_dict()["length"]


def test_an_exact_zero_has_no_noise_digits():
    slider = algsynth.solve(case("rail, decimal")["task"], digits=50).dyads[-1]
    assert slider.to_dict()["moving"] == ["0", "0"]


@pytest.mark.parametrize("scale", ["1e308", "1e400", "1e-400"])
def test_numbers_beyond_floats_are_written_as_text(scale):
    task = case("(ankle)")["task"]
    poses = [p | {k: Fraction(str(p[k])) * Fraction(scale) for k in "xy"} for p in task["poses"]]
    saved = json.loads(json.dumps(algsynth.solve({"poses": poses}).to_dict(), allow_nan=False))
    lengths = [float(Fraction(dyad["length"]) / Fraction(scale)) for dyad in saved["dyads"]]
    assert lengths == pytest.approx([d["length"] for d in case("(ankle)")["expected"]["dyads"]])


@pytest.mark.parametrize("name", ["rational rotations", "a body point on a rail", "a double root"])
def test_exact_polynomials_are_irreducible_and_vanish_on_the_dyads(name):
    result = algsynth.solve(case(name)["task"], exact=True, digits=200)

    def assert_root(coefficients, value):
        with mpmath.workdps(220):
            terms = [int(c) * value**k for k, c in enumerate(reversed(coefficients))]
            assert abs(sum(terms)) <= mpmath.mpf(10) ** -190 * sum(map(abs, terms))

    for dyad in result.dyads:
        for key, polynomials in dyad.minimal_polynomials.items():
            value = getattr(dyad, key)
            pairs = (
                [(polynomials, value)] if key == "length" else zip(polynomials, value, strict=True)
            )
            for coefficients, number in pairs:
                assert sp.Poly(list(map(int, coefficients)), sp.Symbol("t")).is_irreducible
                assert_root(coefficients, number)
        if dyad.type == "RR":
            pivot, axis = result.polynomial["variable"].split("_")
            assert_root(result.polynomial["coefficients"], getattr(dyad, pivot)["xy".index(axis)])
