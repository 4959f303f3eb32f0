"""The four formats, each judged by a program that reads it."""

import json
import re
from html import unescape

import nbformat
import pytest
from markdown_it import MarkdownIt
from nbclient import NotebookClient

import algsynth
from algsynth import examples
from algsynth.reports.reproduction import reproduces
from tests.support import case

TITLE = "<b>50% & $x_1$"
SOURCE = r"""1. *a* `b` [c](d) \(e\) \input{f} ~^#|-- '''+str(1/0)+''' </script><i>"""
ANKLE = case("6.1 (ankle)")["task"]


def shown_text(html):
    return unescape(re.sub("<[^>]*>", "", html))


def rendered(markdown):
    return MarkdownIt("commonmark").enable(["table", "strikethrough"]).render(markdown)


@pytest.fixture(scope="module")
def result():
    return algsynth.solve(ANKLE | {"title": TITLE, "source": SOURCE})


@pytest.fixture(scope="module")
def page(result, tmp_path_factory):
    return algsynth.report(result, tmp_path_factory.mktemp("html") / "report.html")


def test_markdown_keeps_text_as_text_and_links_its_figure(result, tmp_path):
    html = rendered(algsynth.report(result, tmp_path / "my (1st) report.md").read_text("utf-8"))
    assert shown_text(html).startswith(TITLE + "\n")
    assert SOURCE in shown_text(html)
    assert "$x_1$" not in html
    (figure,) = re.findall('<img src="([^"]+)"', html)
    assert b"<svg" in (tmp_path / figure).read_bytes()


def test_latex_compiles_with_its_figure_and_keeps_text_as_text(result, tmp_path, pdflatex):
    text = pdflatex(algsynth.report(result, tmp_path / "report.v2.tex"))
    assert TITLE in text
    assert SOURCE in " ".join(text.split()).replace("\N{RIGHT SINGLE QUOTATION MARK}", "'")
    assert "Figure 1." in text and "2.13665" in text


def test_latex_survives_any_script(tmp_path, pdflatex):
    title = (
        "B\xe9zout \u0427\u0435\u0431 \u03b1\u2264\u03c0 \u8fde\u6746 \U0001f600 e\u0301\n\t\0 ok"
    )
    task = case("pure translation")["task"] | {"title": title, "length_unit": "\xb5m\xb2 \xa5\xac"}
    path = tmp_path / "title.tex"
    path.write_text(algsynth.report(task, "tex"), encoding="utf-8")
    text = pdflatex(path)
    assert "B\xe9zout" in text and "[U+8FDE]" in text and "[U+0427]" not in text


def test_html_shows_text_and_mathematics(page, open_page):
    tab = open_page(page)
    assert tab.title() == tab.inner_text("h1") == TITLE
    assert SOURCE in tab.inner_text("article")
    assert tab.locator(".equation mtable").first.bounding_box()["width"] > 100
    assert tab.locator("figure svg").bounding_box()["height"] > 100
    too_wide = "all => all.filter(e => e.scrollWidth > e.clientWidth + 1).length"
    assert tab.eval_on_selector_all(".wide", too_wide) == 0


def test_a_slider_moves_each_four_bar_through_the_poses(result, page, open_page):
    panels = open_page(page).locator(".mechanism").all()
    assert len(panels) == len(result.fourbars) == 6

    def corners(shape):
        return [float(value) for value in shape.get_attribute("points").split(",")]

    for panel in panels:
        before = panel.locator(".moving").inner_html()
        for _ in range(3):
            panel.locator("input").press("ArrowRight")
        assert panel.locator(".moving").inner_html() != before
    best = panels[0]
    targets = best.locator(".target").all()
    for button, target in zip(best.locator("button").all(), targets, strict=True):
        button.click()
        assert corners(best.locator(".body")) == pytest.approx(corners(target), abs=0.02)


def test_the_notebook_runs_and_reproduces_the_result(result):
    notebook = nbformat.reads(algsynth.report(result, "ipynb"), as_version=4)
    nbformat.validate(notebook)
    assert shown_text(rendered(notebook.cells[0].source)).startswith(TITLE + "\n")
    notebook.cells += nbformat.reads(algsynth.derive("rates", "ipynb"), as_version=4).cells
    NotebookClient(notebook, timeout=600).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert TITLE in shown_text(outputs[0].data["text/html"])
    assert outputs[1].text == "The result is the one in this report.\n"
    assert "omega" in outputs[-1].data["text/latex"]


def test_another_result_is_not_taken_for_the_reported_one(result):
    reported = {"status": "certified", "dyads": [{"length": d.length} for d in result.dyads]}
    assert reproduces(result, reported)
    assert not reproduces(result, reported | {"dyads": reported["dyads"][:3]})
    reported["dyads"][0]["length"] *= 1 + 1e-9
    assert not reproduces(result, reported)


def test_jupyter_shows_tasks_and_derivations(result):
    assert all(text in shown_text(result.task._repr_html_()) for text in (TITLE, "-12.79"))
    assert "<math" in algsynth.derive("rates")._repr_html_()


def test_the_command_prints_or_writes(cli, tmp_path):
    status, out, _ = cli("report", "--example", "no-real-dyad")
    assert status == 0 and "exactly 0 real dyads" in out and "](data:image/svg+xml" in out
    path = tmp_path / "out.ipynb"
    assert cli("report", "--example", "no-real-dyad", "--budget", "7", "-o", path)[:2] == (0, "")
    assert "algsynth.solve(task, budget=7)" in json.dumps(json.loads(path.read_text("utf-8")))


def test_an_undecided_task_is_reported_as_that(cli, tmp_path):
    poses = [
        {"x": k, "y": "log(2)+log(3)" if k else "log(6)", "angle": 9 * k * k} for k in range(5)
    ]
    (tmp_path / "task.json").write_text(json.dumps({"poses": poses}))
    status, _, err = cli("report", tmp_path / "task.json", "--budget", "1", "-o", tmp_path / "r.md")
    text = (tmp_path / "r.md").read_text("utf-8")
    assert status == 3 and "undecided" in err
    assert "**Undecided:**" in text and "log(2)+log(3)" in text and "Certified" not in text


def test_a_bad_name_is_refused_before_any_work(cli, tmp_path):
    status, _, err = cli("report", "--example", "ankle", "-o", tmp_path / "report.docx")
    assert (status, list(tmp_path.iterdir())) == (2, [])
    assert "must end in" in err
    with pytest.raises(algsynth.InputError, match="no option 'colour'"):
        algsynth.report(examples.load("ankle"), "md", colour="red")
