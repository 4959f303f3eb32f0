import pytest

import algsynth
from algsynth.testing import KINDS, assert_solves, make_case, random_cases
from tests.support import seeds
from tests.verification.helpers import ANKLE, printed

FAMILIES = {
    "four-poses": {"RR"},
    "three-poses": {"RR", "PR", "RP"},
    "repeated-pose": {"RR"},
    "pure-rotation": {"RR", "PR", "RP"},
    "circular-translation": {"RR", "PP"},
    "straight-translation": {"PR", "RP", "PP"},
    "trammel": {"PR"},
    "inverted-trammel": {"RP"},
}


@pytest.mark.parametrize("seed", seeds(1))
@pytest.mark.parametrize("kind", KINDS)
def test_what_is_planted_is_found(kind, seed):
    case = make_case(kind, seed)
    assert {family.type for family in case.result.solution.families} == FAMILIES.get(kind, set())
    found = assert_solves(case.task, case.planted, complete=False, strict=True)
    assert len(found.claims) == len(case.planted) >= (kind != "generic")
    assert_solves(case.task, case.result.dyads, strict=True)


def test_the_degeneracies_are_there():
    assert 2 in [dyad.multiplicity for dyad in make_case("double-root").result.dyads]
    close = [str(printed(dyad, 3)) for dyad in make_case("near-double-root").result.dyads]
    assert (len(close), len(set(close))) == (3, 2)
    for kind, false in (("two-orientations", {"PP"}), ("pivot-on-line", {"PR", "RP"})):
        assert false & {root.type for root in make_case(kind).result.rejected}


def test_cases_are_the_same_everywhere():
    cases = list(random_cases(3, seed=5, kinds=["generic", "slider"]))
    assert list(map(repr, cases)) == [
        "make_case('generic', 5)",
        "make_case('slider', 5)",
        "make_case('generic', 6)",
    ]
    assert cases[0].task == make_case("generic", 5).task != cases[2].task
    with pytest.raises(algsynth.InputError, match="did you mean 'trammel'"):
        make_case("tramel")


def test_a_failure_says_what_is_wrong_and_what_is_missed():
    with pytest.raises(AssertionError) as failure:
        assert_solves(ANKLE["task"], ANKLE["printed"])
    for part in ("3 correct, 1 wrong", "Claim 4 is wrong", "5.5 off", "Missed solution 4: RR"):
        assert part in str(failure.value)


def test_complete_and_strict():
    crank = ANKLE["expected"]["dyads"][0]
    near = crank | {"fixed": [x + 1e-6 for x in crank["fixed"]]}
    assert assert_solves(ANKLE["task"], [near], complete=False).counts == {"approximate": 1}
    with pytest.raises(AssertionError, match="3 are missed"):
        assert_solves(ANKLE["task"], [near])
    with pytest.raises(AssertionError, match="Claim 1 is approximate"):
        assert_solves(ANKLE["task"], [near], complete=False, strict=True)
