import json
import re

import pytest
import sympy as sp
from markdown_it import MarkdownIt

import algsynth
from algsynth.reports.derivations import folder
from algsynth.symbolic import topics
from tests.support import ROOT

TOPICS = algsynth.derive()


def test_the_committed_derivations_are_fresh():
    """If this fails, run `algsynth derive --all -o derivations`."""
    committed = {p.name: p.read_text(encoding="utf-8") for p in (ROOT / "derivations").iterdir()}
    assert committed == folder()


@pytest.mark.parametrize("topic", TOPICS)
def test_a_page_numbers_its_equations_and_names_each_check(topic):
    derivation, page = algsynth.derive(topic), algsynth.derive(topic, "md")
    numbers = re.findall(r"\\qquad \((\d+)\)\n\$\$", page)
    assert list(map(int, numbers)) == list(derivation.equations)
    assert page.count("**Checked:**") == len(derivation.steps)
    assert derivation.notation and derivation.source and derivation.expressions


@pytest.mark.parametrize("topic", TOPICS)
def test_a_markdown_parser_leaves_the_mathematics_alone(topic):
    """Git hosts parse the Markdown first, and typeset what is left between the dollar signs."""
    page = algsynth.derive(topic, "md")
    html = MarkdownIt("commonmark").enable("table").render(page).replace("&amp;", "&")
    formulas = re.compile(r"\$\$.+?\$\$|\$.+?\$", re.DOTALL)
    assert formulas.findall(html) == formulas.findall(page) != []


@pytest.mark.parametrize("topic", TOPICS)
def test_the_latex_compiles(topic, tmp_path, pdflatex):
    text = pdflatex(algsynth.derive(topic, tmp_path / "page.tex"))
    assert f"({len(algsynth.derive(topic).equations)})" in text


def test_expressions_are_open_to_the_user():
    """A crank from (1, 0) to the body point (0, 2), which this pose puts at (1, 4)."""
    found = algsynth.derive("design-equation").expressions
    values = {"d_1": 3, "d_2": 4, "c": 0, "s": 1, "a_1": 1, "a_2": 0, "x_1": 0, "x_2": 2}
    condition = found["A"].dot(found["P_RR"])
    left = condition.subs({s: values[s.name] for s in condition.free_symbols if s.name in values})
    assert sorted(sp.solve(left)) == [-4, 4]


def test_the_list_is_in_reading_order(cli):
    status, out, _ = cli("derive")
    assert status == 0
    assert [line.split()[0] for line in out.splitlines()[2:]] == TOPICS
    assert TOPICS[:3] == ["design-equation", "rates", "placement"]
    assert [entry["topic"] for entry in json.loads(cli("derive", "--json")[1])] == TOPICS


@pytest.mark.parametrize(
    ("given", "meant"),
    [("Design Equation", "design_equation"), ("velocity", "rates"), ("burm", "burmester")],
)
def test_a_topic_can_be_guessed(given, meant):
    assert topics.find(given) == meant


def test_all_writes_the_folder(cli, tmp_path):
    assert cli("derive", "--all", "-o", tmp_path / "new")[0] == 0
    index = (tmp_path / "new/README.md").read_text(encoding="utf-8")
    assert re.findall(r"\]\((.+?)\.md\)", index) == TOPICS
    assert all((tmp_path / f"new/{topic}.md").exists() for topic in TOPICS)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["burmister"], "did you mean 'burmester'"),
        ([""], "unknown topic"),
        (["rates", "-o", "rates.pdf"], "must end in .md, .tex, .html or .ipynb"),
        (["rates", "--format", "word"], "unknown format"),
        (["rates", "-o", "missing/rates.md"], "cannot write"),
        (["-o", "rates.md"], "name a topic"),
        (["--all"], "give it only a folder"),
    ],
)
def test_bad_usage_gets_one_message(cli, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    status, out, err = cli("derive", *arguments)
    assert (status, out, list(tmp_path.iterdir())) == (2, "", [])
    assert message in err
