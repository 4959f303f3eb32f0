"""A kind that is only registered is read from tables and verified, with no change elsewhere.

Its task is some points, and its one solution is their centroid.
"""

from dataclasses import dataclass

import pytest

import algsynth
from algsynth.data.fields import read_numbers
from algsynth.data.record import Record
from algsynth.exact.real import ZERO
from algsynth.formats.task_tables import layouts
from algsynth.formats.task_tables.roles import Role, axis_name
from algsynth.model.kind import KINDS, Job, Kind, Refusal
from algsynth.model.options import VerifyOptions
from algsynth.model.task import Task
from algsynth.verification import wording
from algsynth.verification.claims import Claim
from algsynth.verification.judge import Judge
from algsynth.verification.precision import printed_together
from algsynth.verification.reader import ClaimsReader
from algsynth.verification.residuals import Measured
from algsynth.verification.result import Violation
from algsynth.verification.table import Columns


@dataclass(frozen=True)
class PointsTask(Task):
    kind, keys = "points", ("points",)
    points: tuple

    @classmethod
    def read(cls, fields, **common):
        return cls(fields.rows("points", "point", lambda row: read_numbers(row, 2)), **common)


class PointTable(layouts.TaskTable):
    noun, key, layouts = "point", "points", (("x", "y"), ("x", "y", "w"))
    roles = {a: Role(axis_name(a), "position") for a in "xy"} | {"w": Role("w", "ratio")}

    def entry(self, row, angle_unit):
        return [next(q.text for q in row if q.role == axis) for axis in "xy"]


@dataclass(frozen=True)
class Centre(Record):
    at: tuple


class CentreReader(ClaimsReader):
    noun, lists = "centre", ("centres",)
    columns = Columns(known=("at_x", "at_y"), bare=("at_x", "at_y"), vectors={"at": "xy"})

    def claim(self, entry):
        at = self.fields(entry, ("at",)).numbers("at", 2)
        return Claim("point", printed_together({"at": at}))


class CentreJudge(Judge):
    reader = CentreReader

    def solve(self, budget):
        points = self.task.points
        self.solutions = [[sum(axis, ZERO) / len(points) for axis in zip(*points, strict=True)]]
        self.listed = [Centre(tuple(map(float, self.solutions[0])))]

    def as_claimed(self, claim, exact):
        return {"at": exact}

    def misses(self, claim, allowance):
        met = self.covers(claim, self.solutions[0])
        return Measured(None, [] if met else [Violation("balance", "it is off centre")])


TABLE = PointTable()
KIND = Kind(
    lambda: PointsTask,
    Refusal("no"),
    Refusal("no"),
    Job(CentreJudge.verify, VerifyOptions),
    __name__,
)


@pytest.fixture
def load(monkeypatch, tmp_path):
    def loaded(text):
        (tmp_path / "task.csv").write_text(text)
        return algsynth.load(tmp_path / "task.csv")

    monkeypatch.setattr(layouts, "KINDS", ("motion", "function", "points"))
    monkeypatch.setitem(KINDS, "points", __name__)
    layouts.task_tables.cache_clear()
    yield loaded
    layouts.task_tables.cache_clear()


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("x (mm),y (mm)\n0,0\n3,1\n", "points"),
        ("x,y,w\n0,0,2\n3,1,5\n", "points"),
        ("x,y,angle,vx,vy,w\n0,0,10,1,1,2\n3,1,20,1,1,5\n", "motion"),
        ("x,y,angle\n0,0,1\n3,1,2\n", "motion"),
        ("input,output\n10,20\n30,50\n", "function"),
    ],
)
def test_a_header_goes_to_the_kind_that_reads_it(load, text, kind):
    assert load(text).kind == kind


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x,y,vx,vy\n0,0,0,1\n3,1,1,2\n", "no column gives angle"),
        ("x,y,angel\n0,0,10\n3,1,20\n", "did you mean 'angle'"),
    ],
)
def test_a_faulty_table_of_poses_is_not_taken_for_points(load, text, message):
    with pytest.raises(algsynth.InputError, match=message):
        load(text)


def test_its_claims_are_judged(load, tmp_path):
    task = load("x,y\n0,0\n3,1\n1,1\n")
    (tmp_path / "claims.csv").write_text("at_x,at_y\n1.333,0.667\n1.33,0.67\n1.5,0.5\n")
    result = algsynth.verify(task, tmp_path / "claims.csv")
    assert [claim.verdict for claim in result.claims] == ["correct", "duplicate", "wrong"]
    assert result.any_wrong and result.complete
    missed = algsynth.verify(task, [{"at": [2, 2]}])
    assert "at (1.33333" in wording.missed(missed, 0)
