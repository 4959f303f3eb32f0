"""Claims that are no mechanism, or whose digits are too few to tell a solution from a miss."""

import json
import math

import pytest

import algsynth
from algsynth import examples
from algsynth.reports.writers import terminal
from algsynth.testing import assert_solves
from tests.support import seeds
from tests.verification import sweeps
from tests.verification.helpers import ANKLE, printed, verdicts

ROWS = [[0, 0, 0], [0.01, 0.02, 20], [0.03, 0.02, 45], [0.04, 0.01, 70], [0.04, -0.01, 100]]
SMALL = {"poses": [dict(zip(("x", "y", "angle"), row, strict=True)) for row in ROWS]}
WHOLE = {"input": -1, "coupler": 1, "output": 1}


def one(task, claim, **options):
    (verdict,) = algsynth.verify(task, [claim], **options).claims
    return verdict


@pytest.fixture
def saved(tmp_path):
    def save(name, content):
        path = tmp_path / name
        path.write_text(content if isinstance(content, str) else json.dumps(content))
        return path

    return save


@pytest.mark.parametrize(
    "claims",
    [[WHOLE], "input,coupler,output\n-1,1,1\n", "[[linkages]]\ninput=-1\ncoupler=1e0\noutput=1"],
)
def test_a_generator_that_is_53_degrees_out(cli, saved, claims):
    arguments = ("verify", "--example", "hayes", saved("claims", claims))
    status, out, _ = cli(*arguments, "--partial")
    assert (status, "53.1 deg off" in out) == (1, True)
    assert cli(*arguments, "--tolerance", "53")[0] == 1
    status, out, _ = cli(*arguments, "--tolerance", "54")
    assert (status, "1 approximate" in out) == (0, True)


@pytest.mark.parametrize(
    "claims",
    [
        [[0.0] * 4] * 2,
        [[0] * 4] * 2,
        [{"fixed": ["0e5", "0e5"], "moving_world": ["0e5", "0e5"], "length": "0e5"}],
        "0.0,0.0,0.0,0.0\n0.0,0.0,0.0,0.0\n",
        "[[dyads]]\nfixed = [0.0, 0.0]\nmoving = [0.0, 0.0]\n",
    ],
)
def test_zeros_are_no_dyads_at_any_tolerance(cli, saved, claims):
    path = saved("claims", claims)
    for extra in ((), ("--partial", "--tolerance", "100")):
        status, out, _ = cli("verify", saved("task.json", SMALL), path, *extra)
        assert (status, "pivots coincide" in out) == (1, True)
    with pytest.raises(AssertionError, match="pivots coincide"):
        assert_solves(SMALL, path, complete=False)


def test_a_crank_that_is_shorter_than_its_rounding():
    task = {"poses": [{"x": "1/3", "y": "1/3", "angle": angle} for angle in (0, 20, 50)]}
    found = one(task, {"fixed": ["0.33", "0.33"], "moving_world": ["0.33", "0.334"]})
    assert (found.verdict, found.constraint) == ("wrong", "length")
    assert one(task, {"fixed": ["0.33", "0.33"], "moving": ["1.00", "0.00"]}).verdict == "correct"


@pytest.mark.parametrize("link", WHOLE)
def test_a_generator_with_a_link_of_no_length(link):
    found = one(examples.load("hayes"), WHOLE | {link: "0e5"}, tolerance=1000)
    assert (found.verdict, found.constraint) == ("wrong", "length")


def test_huge_links_that_all_but_assemble():
    """The coupler is only 0.002 short, but would stand upright, 1000 from its place."""
    pairs = [{"input": 38, "output": "1.4e3"}, {"input": 114, "output": "9.0e2"}]
    task = {"kind": "function", "linkage": "slider-crank", "pairs": pairs}
    claim = {"input": "2.0e-3", "coupler": "9.7e8", "eccentricity": "-9.7e8"}
    assert one(task, claim).verdict == "wrong"


def test_a_pair_at_a_dead_centre_may_be_just_out_of_reach():
    pairs = [{"input": 0, "output": "2 + sqrt(2)"}, {"input": 45, "output": "sqrt(2)"}]
    task = {"kind": "function", "linkage": "slider-crank", "pairs": pairs}
    found = one(task, {"input": "2.0000", "coupler": "1.4142", "eccentricity": "0.0000"})
    assert (found.verdict, found.error) == ("correct", None)


def test_a_null_line_is_refused():
    with pytest.raises(algsynth.InputError, match="cannot both be zero"):
        assert_solves(SMALL, [{"moving": [0.0, 0.0], "line": [0.0, 0.0, 0.0]}], complete=False)


def test_a_family_member_printed_twice_is_no_fourbar():
    task, crank = {"poses": ANKLE["task"]["poses"][:3]}, ANKLE["expected"]["dyads"][0]
    result = algsynth.verify(task, {"fourbars": [{"dyads": [printed(crank, n) for n in (2, 3)]}]})
    assert ("wrong" in verdicts(result), result.fourbars[0].verdict) == (False, "wrong")


def test_a_coarse_task_excuses_no_gross_miss():
    rows = [(0.1, 0.1, 0), (0.2, 0.3, 20), (0.4, 0.3, 45), (0.5, 0.2, 70), (0.5, -0.1, 100)]
    task = {"poses": [dict(zip(("x", "y", "angle"), row, strict=True)) for row in rows]}
    claim = {"fixed": [0.350001, 0.050001], "moving": [0.000001, 0.000001]}
    assert sweeps.dyad_miss(task, claim) > 0.05
    with pytest.raises(AssertionError, match="no rounding excuses more than 3%"):
        assert_solves(task, [claim], complete=False)


def test_a_task_is_no_larger_for_being_far_from_the_origin():
    task = {"poses": [pose | {"x": pose["x"] + 1000} for pose in ANKLE["task"]["poses"]]}
    crank = ANKLE["expected"]["dyads"][0]
    claim = printed(crank) | {"fixed": ["1.00e3", "2.2853"]}  # it is 997.2
    assert sweeps.dyad_miss(task, claim) > 0.05
    found = one(task, claim)
    assert (found.verdict, "too few" in found.notes[0]) == ("wrong", True)


def test_whole_numbers_that_are_exactly_right():
    places = [(3, 4), (5, 0), (4, -3), (0, -5), (-3, 4)]
    poses = [
        {"x": x + 1, "y": y, "angle": a}
        for (x, y), a in zip(places, (0, 9, 30, 55, 70), strict=True)
    ]
    claims = [{"fixed": [x, "0e5"], "moving": [0, 0], "length": 5} for x in (1, "1e0", 2)]
    assert verdicts(algsynth.verify({"poses": poses}, claims)) == ["correct", "duplicate", "wrong"]
    linkage = {"input": 1, "coupler": 4, "output": 3}
    pairs = [{"input": a, "output": sweeps.outputs(linkage, a, 4)[0]} for a in (30, 80, 150)]
    assert one({"kind": "function", "ground": 4, "pairs": pairs}, linkage).verdict == "correct"


def test_a_coarse_far_pivot_counts_only_where_it_matters():
    arc = [complex(x, 23000 - math.sqrt(23000**2 - x * x)) for x in (-2, -1, 0.5, 1, 3)]
    poses = [
        {"x": place.real, "y": place.imag, "angle": angle}
        for place, angle in zip(arc, (0, 25, -40, 70, 110), strict=True)
    ]
    claim = {"fixed": ["0e3", "2e4"], "moving": ["0.000", "0.000"], "length": "2e4"}
    assert one({"poses": poses}, claim).verdict == "correct"
    assert one({"poses": poses}, claim | {"fixed": ["1e4", "2e4"]}).verdict == "wrong"


@pytest.mark.parametrize("digits", [3, 4])
@pytest.mark.parametrize("name", ["ankle-velocities", "hayes", "log10", "slider-crank-pairs"])
def test_three_digits_are_enough(name, digits):
    task = examples.load(name)
    assert assert_solves(task, algsynth.solve(task, digits=digits), strict=True).claims


def test_a_poor_generator_is_flagged():
    for coupler, poor in ((4, False), (1.05, True)):
        linkage = {"input": 1, "coupler": coupler, "output": 4}
        pairs = [{"input": a, "output": sweeps.outputs(linkage, a, 4)[0]} for a in (5, 30, 60)]
        result = algsynth.verify({"kind": "function", "ground": 4, "pairs": pairs}, [linkage])
        text = " ".join(terminal.lines(result.summary()))
        assert result.to_dict()["claims"][0]["poor"] is poor
        assert ("It is poor" in text, "No linkage here is good" in text) == (poor, poor)


def test_how_the_files_were_read_comes_before_the_verdicts(cli, saved):
    task = saved("task.csv", "\n".join(",".join(map(str, row)) for row in ROWS))
    claims = saved("claims.csv", "0.0,0.0,0.0,0.0\n")
    result = algsynth.verify(algsynth.load(task), claims)
    before = " ".join(cli("verify", task, claims)[1].partition("1 claim:")[0].split())
    assert result.task.reading
    assert result.notes
    assert all(note in before for note in (*result.task.reading, *result.notes))


def test_a_mechanism_of_zeros():
    links = ["ground, L1", "L1, L2", "L2, L3", "ground, L3"]
    joints = ", ".join(f"J[R, P[0.0, 0.0], L[{names}]]" for names in links)
    result = algsynth.verify(SMALL, f"M[{joints}]")
    assert (verdicts(result), result.fourbars[0].verdict) == (["wrong", "wrong"], "wrong")


@pytest.mark.parametrize(
    ("extra", "constraint"),
    [({"velocity": [0.1, 0.1, 0]}, "velocity"), ({"velocity": [0, 0.1, 0]}, "acceleration")],
)
def test_coarse_rates_excuse_no_gross_miss(extra, constraint):
    """The crank lies along x, so the speed must be along y, and the acceleration -0.01 / 2."""
    pose = {"x": "2.000", "y": "0.000", "angle": 0, "acceleration": [0.0, 0.1, 0]} | extra
    task = {"poses": [pose, {"x": "0.000", "y": "2.000", "angle": 40}]}
    found = one(task, {"fixed": ["0.000", "0.000"], "moving": ["0.000", "0.000"]})
    assert found.verdict == "wrong"
    assert constraint in {violation.constraint for violation in found.violations}


@pytest.mark.parametrize("seed", seeds(3))
@pytest.mark.parametrize("sweep", [sweeps.motion, sweeps.function])
def test_nothing_passes_with_a_gross_miss_and_honest_digits_pass_without_one(sweep, seed):
    for found in sweep(seed):
        if found.miss > 0.0301:
            assert found.verdict == "wrong", found
        elif found.style in ("3 digits", "4 digits") and found.miss < 0.0299:
            assert found.verdict in ("correct", "duplicate"), found
