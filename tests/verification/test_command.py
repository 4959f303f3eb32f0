import json
import random

import pytest

import algsynth
from algsynth.kinds.motion.verify.reader import DyadReader
from tests.support import seeds
from tests.verification.helpers import ANKLE, verdicts
from tests.verification.test_mechanisms import CRANK, DATA

TASK, EXACT = ANKLE["task"], ANKLE["expected"]["dyads"]
SPELLINGS = {
    "toml": '[[dyads]]\ntype = "RR"\nfixed = [-2.801, 2.285]\nmoving = [-5.713, 2.022]\n',
    "list": '[{"fixed": [-2.801, 2.285], "moving": [-5.713, 2.022]}]',
    "csv": "type,fixed_x,fixed_y,moving_x,moving_y,length\nRR,-2.801,2.285,-5.713,2.022,2.137\n",
    "semicolons": "Table 6\nNo;Moving X (mm);Moving Y (mm);Fixed X;Fixed Y\n"
    "1;-5,713;2,022;-2,801;2,2853\n",
    "remarks": "fx,fy,mx,my,Remarks\n-2.801,2.285,-5.713,2.022,the short one\n",
    "short": "mx my fx fy\n-5.713 2.022 -2.801 2.285\n",
    "bare": "-2.801,2.285,-5.713,2.022\n",
}


@pytest.fixture
def verify(cli, tmp_path):
    def run(claims, *arguments):
        path = tmp_path / "claims"
        path.write_text(claims if isinstance(claims, str) else json.dumps(claims))
        return cli("verify", "--example", "ankle", path, *arguments)

    return run


@pytest.mark.parametrize("text", SPELLINGS.values(), ids=SPELLINGS)
def test_each_spelling_keeps_its_digits(text, verify):
    status, out, _ = verify(text, "--json", "--partial")
    (claim,) = json.loads(out)["claims"]
    assert (status, claim["verdict"], claim["match"]) == (0, "correct", 0)
    _, out, _ = verify(text.replace("713", "71400"), "--json")
    assert json.loads(out)["claims"][0]["verdict"] == "approximate"


def test_exit_statuses(verify):
    assert verify(EXACT)[0] == verify([*EXACT, EXACT[0]])[0] == 0
    assert verify(EXACT[1:])[0] == verify([])[0] == 1
    assert verify(ANKLE["printed"], "--partial")[0] == 1
    assert verify(ANKLE["printed"], "--tolerance", 6)[0] == 0


def test_undecided_exits_3(cli, tmp_path):
    poses = [
        {"x": k, "y": "exp(1)^2 - exp(2)" if k == 2 else 0, "angle": 17 * k * k} for k in range(5)
    ]
    (tmp_path / "task.json").write_text(json.dumps({"poses": poses}))
    (tmp_path / "claims.json").write_text("[]")
    status, out, _ = cli("verify", tmp_path / "task.json", tmp_path / "claims.json", "--budget", 1)
    assert (status, "Undecided" in out) == (3, True)


def test_text_and_json(verify):
    out = verify(ANKLE["printed"])[1]
    assert "4 claims: 3 correct, 1 wrong. The task has 4 exact solutions; 1 is missed." in out
    document = json.loads(verify(ANKLE["printed"], "--json")[1])
    assert (document["format"], document["kind"], document["complete"]) == (1, "motion", False)
    assert document["missed"] == [document["solutions"][3]]


@pytest.mark.parametrize(
    ("claims", "message"),
    [
        ("", "it is empty"),
        ({}, "it holds no claims"),
        (TASK, "unknown key 'poses'"),
        ([{"fixed": [0, 0], "moveing": [1, 1]}], "dyad 1: unknown key 'moveing'; did you mean"),
        ([{"type": "RR", "fixed": [0, 0]}], "dyad 1: 'moving' is missing"),
        ([{"fixed": [0, 0], "moving": [1, "NaN"]}], "dyad 1: moving: "),
        ([{"moving": [0, 0], "line": [0, 0, 1]}], "cannot both be zero"),
        ([{"type": "PR", "moving": [0, 0], "line": [0, 1, 1], "length": 2}], "PR has none"),
        ({"dyads": EXACT, "fourbars": [{"dyads": [0, 4]}]}, "four-bar 1: dyad 2: '4' is not"),
        ("fixed_x,fixed_y,moving_x,moving_y\n1,2,3,4\n1,2,3,\n", "line 3: moving_y is missing"),
        ("fixed_x,fixed_y,moving_x,movng_y\n1,2,3,4\n", "did you mean 'moving_y'"),
        ("fx,fy,mx,my\n1,2,3,4\n1,2,3,nan\n", "line 3: dyad 2: moving"),
        ("1,2,3\n", "needs a header"),
        (f"M[{CRANK}]", "not a four-bar"),
        (f"M[{CRANK}, J[RP, P[1, 2], L[ground, L2]]]", "joint 3: A[...] is missing"),
        (f"M[{CRANK}", "the closing ]"),
        ({"joints": [], "links": [{"joints": ["A"]}]}, "link 1: there is no joint 'A'"),
        ({"joints": [], "links": []}, "not a four-bar"),
    ],
)
def test_bad_claims_get_one_message(claims, message, verify):
    status, out, err = verify(claims)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert "claims: " in err
    assert message in err


def test_bad_usage(cli, verify):
    assert "then a file of claims" in cli("verify", "--example", "ankle")[2]
    assert "only one of" in cli("verify", "-", "-")[2]
    assert "tolerance" in verify(EXACT, "--tolerance", "-1")[2]


@pytest.mark.parametrize("seed", seeds(60))
def test_damaged_files_are_read_or_refused(seed, tmp_path):
    rng = random.Random(seed)
    texts = [
        *SPELLINGS.values(),
        f"M[{CRANK}, J[RP, A[0], P[-2, 0], L[ground, L2]]]",
        (DATA / "pylinkage-slider-crank.json").read_text(),
    ]
    text, task = rng.choice(texts), algsynth.Task.from_dict(TASK)
    start = rng.randrange(len(text))
    junk = rng.choice(["", "0", "e300", "e-900", "[", ",", "null", '"', "-", "ground"])
    (tmp_path / "claims").write_text(text[:start] + junk + text[start + rng.randrange(4) :])
    try:
        claims = DyadReader(task).read(tmp_path / "claims")
    except algsynth.InputError as error:
        assert str(error).startswith(str(tmp_path))
    else:
        result = algsynth.verify(task, tmp_path / "claims")
        assert len(verdicts(result)) == len(claims.entries)
        json.dumps(result.to_dict(), allow_nan=False)


def test_a_report_names_the_findings_and_keeps_names_as_text(verify, tmp_path):
    claims = [dyad | {"name": "<script>"} for dyad in ANKLE["printed"]["dyads"]]
    assert verify(claims, "-o", tmp_path / "report.html")[0] == 1
    page = (tmp_path / "report.html").read_text()
    for part in ("Claim 4 (&lt;script&gt;) is wrong", "681.63", "missed", "11.020", "<svg"):
        assert part in page


def test_options_may_stand_between_the_two_files(cli, tmp_path):
    (tmp_path / "task.json").write_text(json.dumps(TASK))
    assert cli("solve", tmp_path / "task.json", "--export", tmp_path / "best.csv")[0] == 0
    status, out, _ = cli("verify", tmp_path / "task.json", "--partial", tmp_path / "best.csv")
    assert (status, "2 claims: 2 correct" in out) == (0, True)
