"""Runs the examples in the README and the docs, and follows their links."""

import re
import shlex
from pathlib import Path

import pytest

from algsynth import examples
from algsynth.model.kind import KINDS, Job, kind_named
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
each_page = pytest.mark.parametrize(
    "page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix().removeprefix("docs/")
)


def links(page):
    """The (file, anchor) of each link and picture within the project."""
    prose = BLOCK.sub("", page.read_text())
    for target, anchor in re.findall(r'(?:\]\(|<img src=")(?!http)([^)#"]*)#?([^)"]*)', prose):
        yield (page.parent / target).resolve() if target else page, anchor


def numbers(text):
    return {found.replace(",", "") for found in re.findall(r"\d+(?:,\d{3})*(?:\.\d+)?", text)}


def run_command(cli, line):
    """Returns what it prints, notes last. A line may end in `> FILE`, and in `# exits N`."""
    expected = re.search(r"# exits (\d)", line)
    _, *words = shlex.split(line, comments=True)
    target = words[-1] if words[-2:-1] == [">"] else None
    status, out, err = cli(*(words[:-2] if target else words))
    assert status == (int(expected[1]) if expected else 0), f"{line}\n{err}"
    if target:
        Path(target).write_text(out)
    return out + err


@each_page
def test_examples_run(page, cli, tmp_path, monkeypatch):
    """A block that starts `# file: NAME` is saved; one that starts `$ ` is a transcript."""
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__"}
    for language, code in BLOCK.findall(page.read_text()):
        first, _, rest = code.partition("\n")
        if first.startswith("# file: "):
            Path(first.removeprefix("# file: ")).write_text(rest)
        elif first.startswith("$ algsynth "):
            printed = run_command(cli, first[2:]).splitlines()
            assert [line for line in rest.splitlines() if line not in [*printed, "..."]] == []
        elif language == "python":
            exec(compile(code, page.name, "exec"), names)
        elif language == "sh":
            for line in code.replace("\\\n", " ").splitlines():
                if line.startswith("algsynth "):
                    run_command(cli, line)


@each_page
def test_links_lead_somewhere(page):
    for linked, anchor in links(page):
        assert linked.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", BLOCK.sub("", linked.read_text()), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    assert set(PAGES[1:]) - {linked for linked, _ in links(PAGES[0])} == set()


def test_every_picture_is_shown():
    pictures = {path for path in (ROOT / "docs").rglob("*") if path.suffix in (".png", ".gif")}
    assert pictures - {linked for page in PAGES for linked, _ in links(page)} == set()


def test_the_readme_takes_its_figures_from_the_performance_page():
    section = PAGES[0].read_text().partition("## Figures and limits")[2].partition("\n## ")[0]
    assert numbers(section)
    assert numbers(section) <= numbers((ROOT / "docs/performance.md").read_text())


def test_the_tutorial_leads_to_every_kind():
    """The examples that it names are solved with the other bundled ones."""
    tutorial = (ROOT / "docs/tutorial.md").read_text()
    rows = re.findall(r"\| `(\w+)` \| `(\w+)` \| `([\w-]+)` \|", tutorial)
    assert {kind for kind, _, _ in rows} == set(KINDS)
    for kind, command, name in rows:
        assert examples.load(name).to_dict()["kind"] == kind
        assert isinstance(getattr(kind_named(kind), command.replace("analyse", "solve")), Job)


def test_the_diagrams_can_be_drawn_again(tmp_path):
    from docs.tools import diagrams

    diagrams.main(tmp_path)
    drawn = {f"pictures/{path.name}" for path in tmp_path.iterdir()}
    assert drawn == set(re.findall(r"pictures/[\w.]+", (ROOT / "docs/glossary.md").read_text()))
