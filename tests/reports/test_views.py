"""A report of every other view compiles, moves in the browser, and computes itself again."""

import pytest

import algsynth
from algsynth import examples
from algsynth.model.report import report_document
from algsynth.reports.document import Cell, Slider
from algsynth.reports.writers import html, latex
from tests.support import case, solved_example

_CRANK = case("6.1 (ankle)")["expected"]["dyads"][0]
JOBS = {
    "function": lambda: solved_example("hayes"),
    "function fit": lambda: algsynth.fit(examples.load("hayes-eight-pairs")),
    "motion fit": lambda: algsynth.fit(examples.load("square-corner"), method="gamma"),
    "system": lambda: algsynth.solve(examples.load("platform")),
    "path": lambda: solved_example("straight-line"),
    "sixbar": lambda: solved_example("sit-to-stand"),
    "series": lambda: solved_example("series-nine-poses"),
    "analysis": lambda: solved_example("crank-rocker"),
    "verification": lambda: algsynth.verify(examples.load("ankle"), {"dyads": [_CRANK]}),
}


@pytest.fixture(scope="module", params=JOBS)
def document(request):
    return report_document(JOBS[request.param](), None, sliders=True)


def test_the_latex_compiles(document, tmp_path, pdflatex):
    path = tmp_path / "report.tex"
    path.write_text(latex.write(document, None), encoding="utf-8")
    assert "as typed" in pdflatex(path)


def test_the_page_opens_and_its_mechanisms_move(document, tmp_path, open_page):
    path = tmp_path / "report.html"
    path.write_text(html.write(document, None), encoding="utf-8")
    panels = open_page(path).locator(".mechanism").all()
    assert len(panels) == sum(len(b.scenes) for b in document.blocks if isinstance(b, Slider))
    for panel in panels[:1]:
        before = panel.locator(".moving").inner_html()
        panel.locator("input").press("PageUp")
        assert panel.locator(".moving").inner_html() != before


def test_the_cells_reproduce_the_result(document, capsys):
    exec("\n".join(block.source for block in document.blocks if isinstance(block, Cell)), {})
    assert capsys.readouterr().out == "The result is the one in this report.\n"
