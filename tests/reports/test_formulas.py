import random
import re
from xml.etree.ElementTree import fromstring

import pytest
import sympy as sp

from algsynth.reports.document import Code, Document, Equation, Paragraph, Table
from algsynth.reports.writers import latex as latex_writer
from algsynth.reports.writers.breaking import LINE, lines
from algsynth.reports.writers.formulas import latex, mathml, width
from algsynth.symbolic.steps import Reference, equation
from tests.support import seeds

x, y, z = sp.symbols("x y z")


def long_sum(rng):
    return sum(rng.randint(-999, 999) * x**i * y**j for i in range(5) for j in range(5))


def long_expression(seed):
    rng = random.Random(seed)
    a, b, c = (long_sum(rng) for _ in range(3))
    return [a, a / b, -(a**2) * b, z * a - z**2 * b + c, c - a / (z * b), -z * a][seed % 6]


def read_back(source):
    """A small reader of our LaTeX that shares no code with the writer."""
    source = re.sub(r"\\quad|\{\}|\\left|\\right|\\cdot", " ", source)
    source = re.sub(r"\^\{(\d+)\}", r"**\1", source)
    return sp.parse_expr(source, transformations="all", local_dict={"x": x, "y": y, "z": z})


@pytest.mark.parametrize("seed", seeds(6))
def test_broken_lines_fit_and_say_the_same(seed):
    expression = long_expression(seed)
    broken = [" ".join(line) for line in lines(equation(z, expression))]
    assert len(broken) > 1
    assert max(map(width, broken)) <= LINE + 1
    point = {x: sp.Rational(2, 3), y: sp.Rational(-5, 7), z: sp.Integer(3)}
    assert read_back(" ".join(broken).split("=")[1]).xreplace(point) == expression.xreplace(point)


def test_a_wide_matrix_is_split_and_keeps_every_entry():
    entries = [[10**8 + 100 * i + j for j in range(16)] for i in range(2)]
    broken = lines(sp.ImmutableMatrix(entries))
    assert len(broken) > 1
    assert sorted(map(int, re.findall(r"\d{9}", str(broken)))) == [*entries[0], *entries[1]]


def test_mathml_is_well_formed_and_structured():
    root = fromstring(mathml(latex(sp.Lt(sp.sqrt(x), y / z))))
    assert {"msqrt", "mfrac"} <= {element.tag for element in root.iter()}
    assert "".join(root.itertext()) == "x<yz"


def test_nothing_overflows_the_page(tmp_path, pdflatex):
    shown = [equation(z, long_expression(seed)) for seed in range(6)]
    blocks = [
        *map(Equation, shown),
        Equation(sp.sin(long_sum(random.Random(0)))),
        Equation(sp.ImmutableMatrix(3, 16, lambda i, j: 10**8 + j)),
        Paragraph("See ", Reference(shown[2]), " and ", Code("9" * 300), "."),
        Table(["n", "words"], [[n, "some words " * 20] for n in range(70)], "Long."),
        Table(["wide"] * 12, [[sp.Float(1.234567e-20, 7)] * 12]),
    ]
    path = tmp_path / "wide.tex"
    path.write_text(latex_writer.write(Document("Wide", blocks), None), encoding="utf-8")
    text = pdflatex(path)
    assert "See (3) and" in text
    assert re.search(r"\b69 +some words", text)
