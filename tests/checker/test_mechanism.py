import copy
from functools import cache

import pytest

import algsynth
from algsynth import examples


@cache
def saved(name, **options):
    return algsynth.analyse(examples.load(name), steps=4, **options).to_dict()


@pytest.mark.parametrize(
    "result", [lambda: saved("shaper"), lambda: saved("crank-rocker", at="pi/7", digits=25)]
)
def test_an_analysis_is_proved(result):
    report = algsynth.check(result())
    assert report.status == "proved" and "input_limits" in report.not_examined


def drop_an_assembly(result):
    result["configurations"].pop()
    result["assemblies"] = result["count"] = 1


def repeat_an_assembly(result):
    result["configurations"][1] = result["configurations"][0]


def move_an_assembly(result):
    first, second = result["configurations"]
    for key in ("joints", "enclosures"):
        first[key]["P"] = second[key]["P"]


def stretch_a_link(result):
    result["joints"]["B"][2][0] += 1e-9


def bend_the_curve(result):
    result["curves"]["P"]["coefficients"][0] *= 1.01


def change_a_length(result):
    result["task"]["lengths"]["rocker"] = 1.500000001


@pytest.mark.parametrize(
    ("tamper", "key"),
    [
        (drop_an_assembly, "assemblies"),
        (repeat_an_assembly, "configurations"),
        (move_an_assembly, "configurations"),
        (stretch_a_link, "joints"),
        (bend_the_curve, "curves"),
        (change_a_length, "configurations"),
    ],
)
def test_a_false_claim_is_refuted(tamper, key):
    result = copy.deepcopy(saved("crank-rocker"))
    tamper(result)
    assert key in [f.key for f in algsynth.check(result).findings if f.verdict == "wrong"]
