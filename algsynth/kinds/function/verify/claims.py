"""A claimed function generator, and its reader."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Self

from algsynth.analysis.drive import UNDECIDED
from algsynth.data.angles import read_angle
from algsynth.data.fields import Fields
from algsynth.errors import InputError
from algsynth.exact.estimates import rough
from algsynth.exact.numbers import read_number
from algsynth.exact.real import Real
from algsynth.kinds.function.result import FunctionLinkage
from algsynth.kinds.function.task import OFFSETS, FunctionTask
from algsynth.model.printed import Printed
from algsynth.verification.claims import Claim, Claims, Numbers
from algsynth.verification.fourbars import (
    REMARKS,
    false_class,
    false_defect,
    misstatements,
    read_class,
    read_defect,
    read_joints,
)
from algsynth.verification.precision import printed_together
from algsynth.verification.reader import ClaimsReader, read_name, shortened
from algsynth.verification.result import Violation
from algsynth.verification.table import Columns

LINKAGE_DIMENSIONS = ("input", "coupler", "output", "ground", "eccentricity", *OFFSETS)


@dataclass(frozen=True, kw_only=True)
class LinkageClaim(Claim):
    """A claimed function generator. Each part is one number: a length, an arc or an offset."""

    defect: str | None
    grashof: str | None

    @cached_property
    def dimensions(self) -> dict[str, Printed]:
        return {key: number for key, (number,) in self.parts.items()}

    def with_dimensions(self, changed: Mapping[str, Printed]) -> Self:
        return self.with_parts({key: (number,) for key, number in changed.items()})

    def without_offsets(self) -> Self:
        return self.with_parts(dict.fromkeys(OFFSETS, ()))

    @property
    def has_statements(self) -> bool:
        return self.grashof is not None or self.defect != UNDECIDED

    def misstatements(self, true: FunctionLinkage) -> list[Violation]:
        return misstatements(
            false_class(self.grashof, true.grashof), false_defect(self.defect, true.defect)
        )

    def lengths(self) -> list[float]:
        """Those of its links and its eccentricity, with whatever signs they were given."""
        return [rough(number.value) for number in self.without_offsets().numbers]


class LinkageReader(ClaimsReader[LinkageClaim]):
    task: FunctionTask
    noun, lists = "linkage", ("linkages", "proposals")
    remarks = (
        *(*REMARKS, "error_at", "design_error", "link_ratio", "within_limits"),
        *("swing", "stroke", "time_ratio", "dead_positions", "forward_turn"),
    )
    columns = Columns(
        known=(*LINKAGE_DIMENSIONS, "defect"),
        bare=LINKAGE_DIMENSIONS[:4],
        unitless=("defect",),
        angles=OFFSETS,
        synonyms={r"^(input|coupler|output|ground)_length$": r"\1"},
    )

    def claims(self, fields: Fields) -> Claims[LinkageClaim]:
        """Proposals are the claims where there are no linkages."""
        proposed = fields.table.get("proposals") and not fields.table.get("linkages")
        key = "proposals" if proposed else "linkages"
        self._unjudged.discard(key)
        return Claims(fields.rows(key, self.noun, self.claim))

    def claim(self, entry: object) -> LinkageClaim:
        task = self.task
        fields = self.fields(entry, (*self.columns.known, "name", "type", "grashof"))
        given = [key for key in LINKAGE_DIMENSIONS if fields.table.get(key) is not None]
        needed = ("input", "coupler") if task.slider else ("input", "coupler", "output", *task.free)
        if task.quick_return and not task.slider and "ground" not in task.quick_return.lengths:
            needed += ("ground",)
        foreign = ("output", "ground", "output_offset") if task.slider else ("eccentricity",)
        if missing := next((key for key in needed if key not in given), None):
            raise InputError(f"'{missing}' is missing")
        if extra := next((key for key in foreign if key in given), None):
            raise InputError(f"{extra}: a {task.linkage} has none")

        def read(key: str, value: object) -> Real:
            text = shortened(value)
            return read_angle(text, task.angle_unit) if key in OFFSETS else read_number(text)

        numbers = {key: [fields.read(key, partial(read, key))] for key in given}
        return self.linkage(fields, "RRRP" if task.slider else "RRRR", printed_together(numbers))

    def linkage(self, fields: Fields, joints: str, parts: Mapping[str, Numbers]) -> LinkageClaim:
        """The claim with these numbers, and what its entry says besides."""
        if fields.optional("type", read_joints) not in (None, joints):
            raise InputError(f"type: the task's linkage is a {self.task.linkage}, of type {joints}")
        defect, name = read_defect(fields), read_name(fields)
        return LinkageClaim(joints, parts, name, defect=defect, grashof=read_class(fields))
