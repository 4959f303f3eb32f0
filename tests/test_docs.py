"""Runs the examples in the README and the docs, and follows their links."""

import re
import shlex
from pathlib import Path

import pytest

from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)


def run_command(cli, line):
    """Returns what it prints. A line may end in `> FILE`, and in `# exits N`."""
    expected = re.search(r"# exits (\d)", line)
    _, *words = shlex.split(line, comments=True)
    target = words[-1] if words[-2:-1] == [">"] else None
    status, out, err = cli(*(words[:-2] if target else words))
    assert status == (int(expected[1]) if expected else 0), f"{line}\n{err}"
    if target:
        Path(target).write_text(out)
    return out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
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


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(
        r"\]\((?!http)([^)#]*)#?([^)]*)\)", BLOCK.sub("", page.read_text())
    ):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
