import numpy as np
import pytest
from pytest import approx

import algsynth
from algsynth import examples
from algsynth.reports.document import Heading
from algsynth.reports.writers import terminal
from tests.oracles.generators import IN, LOG10, OUT, pair_task

JOBS = {
    "function": lambda: algsynth.solve(LOG10, digits=20),
    "five pairs": lambda: algsynth.solve(examples.load("five-pairs")),
    "slider": lambda: algsynth.solve(examples.load("slider-crank-pairs")),
    "family": lambda: algsynth.solve(pair_task([[30, 45]], [OUT])),
    "dead centre": lambda: algsynth.solve(pair_task([[0, 0], [90, 90], [180, 180], [45, 45]])),
    "none": lambda: algsynth.solve(examples.load("hayes-eight-pairs").to_dict() | {"free": [IN]}),
    "fit": lambda: algsynth.fit(examples.load("hayes-eight-pairs"), method="least-squares"),
}


@pytest.mark.parametrize("name", JOBS)
def test_every_view(name):
    result = JOBS[name]()
    linkages = result.proposals + result.linkages
    linkages += [x for family in result.families for x in family.samples if not result.proposals]
    lines = terminal.lines(result.summary())
    assert all(line.isascii() and len(line) <= 100 for line in lines)
    assert lines[0].lower().startswith(result.status)
    assert len(result.figure().axes) == (3 * min(len(linkages), 3) or 1)
    for scene, linkage in zip(result.scenes(), linkages, strict=True):
        reach = np.hypot(*(scene.points["B"] - scene.points["A"]).T)
        assert reach == approx(float(linkage.coupler), rel=1e-6)
    headings = [
        block.text for block in [*result.summary(), *result.working()] if isinstance(block, Heading)
    ]
    assert ("Why the count is certain" in headings) == (result.status == "certified")
    assert ("Each linkage" in headings) == bool(result.linkages)


def test_a_scene_stops_only_at_the_pairs_that_it_meets():
    result = algsynth.solve(examples.load("five-pairs"))
    for scene, linkage in zip(result.scenes(), result.linkages, strict=True):
        x, y = (scene.points["B"] - scene.points["B0"])[list(scene.stops)].T
        outputs = (np.degrees(np.arctan2(y, x)) - linkage.output_offset + 1) % 360 - 1
        assert outputs == approx([0, 8, 19, 31, 42][: 3 if linkage.defect else 5], abs=1e-9)


def test_a_fit_prints_the_very_linkage_that_it_bounded(cli):
    status, text, _ = cli("fit", "--example", "log10")
    best = algsynth.fit(examples.load("log10")).linkages[0]
    assert status == 0 and f"{best.input!r}  {best.coupler!r}" in text and f"{best.error}" in text


def test_a_spherical_task_has_the_result_and_the_views_of_any_other():
    task = pair_task([[10, 30], [40, 55], [75, 70]], []) | {"linkage": "spherical", "ground": 60}
    result = algsynth.solve(task)
    assert type(result) is algsynth.FunctionResult
    assert (result.proposals, result.scenes(), list(result.ranked_mechanisms())) == ([], [], [])
    assert not {"notes", "proposals"} & result.to_dict().keys()
    (linkage,) = result.linkages
    with pytest.raises(algsynth.InputError, match="planar"):
        linkage.exact.outputs(10)

    function, transmission, _ = result.figure().axes
    inputs, outputs = function.lines[0].get_data()
    assert np.interp([10, 40, 75], inputs, outputs) == approx([30, 55, 70])
    least, greatest = linkage.transmission_angle
    assert transmission.lines[0].get_ydata().min() == approx(min(least, 180 - greatest))
