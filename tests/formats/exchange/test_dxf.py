"""DXF files, read back and measured."""

import cmath
import json
import math
from itertools import combinations

import ezdxf
import pytest
from ezdxf import bbox, path
from ezdxf.math import Vec2, is_point_in_polygon_2d

import algsynth
from algsynth.analysis.mechanism import Mechanism
from algsynth.cli.main import main
from algsynth.exact.real import Real
from algsynth.formats.exchange.dxf import LAYERS, write_dxf
from tests.support import solved_example

PAIRS = {"kind": "function", "ground": 100, "pairs": [[40, 70], [70, 85], [100, 105]]}


def read(file):
    document = ezdxf.readfile(file)
    auditor = document.audit()
    assert not auditor.errors and not auditor.fixes
    assert {entity.dxf.layer for entity in document.modelspace()} <= set(LAYERS)
    return document


def parts_of(document):
    """The centres of each part's holes, after checking that the parts can be cut."""
    space = document.modelspace()
    outlines = list(space.query('*[layer=="PART_OUTLINES"]'))
    assert all(outline.closed for outline in outlines)
    boxes = [bbox.extents([outline]) for outline in outlines]
    boxes.append(bbox.extents(space.query('*[layer ? "ASSEMBLY.*|CURVES"]')))
    assert not any(a.has_overlap(b) for a, b in combinations(boxes, 2))
    holes, found = list(space.query('CIRCLE[layer=="PART_HOLES"]')), []
    for outline, box in zip(outlines, boxes, strict=False):
        edge = Vec2.list(path.make_path(outline).flattening(box.size.x / 1e4))
        own = [hole for hole in holes if box.inside(hole.dxf.center)]
        for rim in (point for hole in own for point in hole.vertices(range(0, 360, 45))):
            assert is_point_in_polygon_2d(Vec2(rim), edge) == 1
        found.append([complex(*hole.dxf.center.vec2) for hole in own])
    assert sum(map(len, found)) == len(holes)
    return found


def spans(groups):
    return sorted(abs(a - b) for group in groups for a, b in combinations(group, 2))


def test_holes_are_the_link_lengths_apart(tmp_path):
    result = algsynth.solve(PAIRS | {"length_unit": "inches"})
    algsynth.export(result, tmp_path / "a.dxf", hole_diameter="1/4")
    document, linkage = read(tmp_path / "a.dxf"), result.linkages[0]
    lengths = sorted([linkage.input, linkage.coupler, linkage.output, 100])
    assert spans(parts_of(document)) == pytest.approx(lengths, rel=1e-12)
    assert document.units == ezdxf.units.IN
    assert {circle.dxf.radius for circle in document.modelspace().query("CIRCLE")} == {0.125}


@pytest.mark.parametrize("name", ["sit-to-stand", "series-nine-poses", "ankle"])
def test_every_kind_is_drawn_with_its_own_dimensions(name, tmp_path):
    result = solved_example(name)
    algsynth.export(result, tmp_path / "a.dxf")
    found = spans(parts_of(read(tmp_path / "a.dxf")))
    mechanism = next(result.ranked_mechanisms())
    pins = {n: j.rounded_path[-1] for n, j in mechanism.joints.items() if not j.is_tracer}
    wanted = spans([pins[n] for n in held if n in pins] for held in mechanism.held.values())
    assert wanted
    assert all(any(math.isclose(span, x, rel_tol=1e-9) for x in found) for span in wanted)


def test_a_slot_holds_the_whole_stroke(tmp_path):
    def place(angle):
        pin = cmath.rect(20, math.radians(angle))
        return pin.real + math.sqrt(80**2 - (10 - pin.imag) ** 2)

    pairs = [[angle, place(angle)] for angle in (30, 50, 70)]
    result = algsynth.solve({"kind": "function", "linkage": "slider-crank", "pairs": pairs})
    algsynth.export(result, tmp_path / "a.dxf", link_width=8)
    document = read(tmp_path / "a.dxf")
    assert spans(parts_of(document)) == pytest.approx([20, 80])
    (slot,) = document.modelspace().query('LWPOLYLINE[layer=="PART_HOLES"]')
    stroke = math.sqrt(100**2 - 10**2) - math.sqrt(60**2 - 10**2)
    size = bbox.extents([slot]).size
    assert size.y == pytest.approx(8)
    assert stroke + 16 < size.x < stroke + 24


def test_a_yoke_gets_a_shoe_and_names_stay_text(tmp_path):
    def at(x, y):
        return Real(x), Real(y)

    yoke = "yoke %%c^J"
    mechanism = Mechanism.drawn(
        {"O": at(0, 0), "A": at(3, 4), "P": at(20, 0)},
        {"ground": ["O"], "crank": ["O", "A"], "block": ["A"], yoke: ["P"]},
        {"S": (yoke, "block", at(0, 1)), "T": ("ground", yoke, at(1, 0))},
        ("O",),
    )
    (tmp_path / "a.dxf").write_text(write_dxf(mechanism)[0], "utf-8")
    document = read(tmp_path / "a.dxf")
    assert len(parts_of(document)) == 5
    (curve,) = document.modelspace().query('*[layer=="CURVES"]')
    assert bbox.extents([curve]).size.x == pytest.approx(10, rel=0.01)
    assert "yoke %%%%%%c^ J" in [text.dxf.text for text in document.modelspace().query("TEXT")]


def test_fit_exports_a_generator_to_pylinkage(tmp_path, capsys):
    (tmp_path / "task.json").write_text(json.dumps(PAIRS))
    file = tmp_path / "out.json"
    assert main(["fit", str(tmp_path / "task.json"), "--json", "--export", str(file)]) == 0
    linkage = json.loads(capsys.readouterr().out)["linkages"][0]
    at = {j["id"]: complex(*j["position"]) for j in json.loads(file.read_text())["joints"]}
    lengths = [abs(at[a] - at[b]) for a, b in ("AB", "BC", "CD", "DA")]
    assert lengths == pytest.approx([linkage[k] for k in ("input", "coupler", "output", "ground")])


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("a.dxf", {"link_width": 0}, "positive length"),
        ("a.dxf", {"link_width": 3, "hole_diameter": 3}, "do not fit"),
        ("a.dxf", {"hole_diameter": 500}, "run together"),
        ("a.dxf", {"number": 2}, "from 1 to 1"),
        ("a.dxf", {"driver": 3}, r"1 \(A0\), 2 \(B0\)"),
        ("a.csv", {"link_width": 3}, "only a DXF"),
    ],
)
def test_refusals_write_nothing(name, options, message, tmp_path):
    with pytest.raises(algsynth.InputError, match=message):
        algsynth.export(algsynth.solve(PAIRS), tmp_path / name, **options)
    assert not list(tmp_path.iterdir())
