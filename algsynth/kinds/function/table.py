"""Tables of input and output pairs."""

import re
from collections.abc import Iterator, Sequence
from itertools import product

from algsynth.formats.notation.units import LENGTH_UNIT, MILLIMETRES, split_unit
from algsynth.formats.notation.words import folded
from algsynth.formats.tables.remarks import TableRemark
from algsynth.formats.tables.table import InputTable
from algsynth.formats.task_tables.column_remarks import remarks_in
from algsynth.formats.task_tables.layouts import Cells, TaskTable
from algsynth.formats.task_tables.quantities import Quantity, Units
from algsynth.formats.task_tables.roles import ANGLE, Role, TaskColumn
from algsynth.model.task import Task

_ROLES = {
    "input": Role(
        rf"in(?:put)?{ANGLE}{{0,2}}|{ANGLE}in(?:put)?|theta2"
        rf"|(?:crank|driver){ANGLE}?|kurbel(?:winkel)?|antrieb|eingang|entree|entrada",
        "angle",
        signed=True,
    ),
    "output": Role(
        rf"out(?:put)?{ANGLE}{{0,2}}|{ANGLE}out(?:put)?|theta4"
        rf"|(?:rocker|follower){ANGLE}?|schwinge|abtrieb|ausgang|sortie|salida",
        "angle",
        signed=True,
    ),
    "u": Role("u", "ratio", signed=True),
    "v": Role("v", "ratio", signed=True),
}
_IN_LENGTHS = (
    r"\boutputs?(?: (?:is|are|given|values?|positions?|displacements?|travel))*(?: in |[ :=(\[]+)"
    rf"{LENGTH_UNIT}\s*(?:$|[,;.)\]])"
)
_FOR_A_SLIDER = "for a slider-crank, head the output with its unit, as in output (mm)"


def _of_a_slider(words: str, table: InputTable, columns: Sequence[TaskColumn]) -> list[TableRemark]:
    """The remarks with these words, if nothing else tells whether the output is an angle."""
    for column, cell in zip(columns, table.rows[0].cells, strict=True):
        if column.role == "output" and not column.unit and not split_unit(cell)[1]:
            return [r for r in remarks_in(table, columns) if re.search(words, folded(r.text))]
    return []


class PairTable(TaskTable):
    noun, key, roles = "pair", "pairs", _ROLES
    layouts = tuple(product(("input", "u"), ("output", "v")))

    def bare_layouts(self, columns: Sequence[Cells], *, indexed: bool) -> list[tuple[str, ...]]:
        """Two bare columns could be anything, but pairs are one way to read three."""
        return [self.layouts[0]] if indexed and len(columns) == 2 else []

    def doubt(self, columns: Sequence[TaskColumn], table: InputTable) -> str | None:
        for remark in _of_a_slider(_IN_LENGTHS, table, columns):
            return f"{remark.error('may make the output a length')}; {_FOR_A_SLIDER}; for an angle"
        return None

    def cautions(
        self, task: Task, table: InputTable, columns: Sequence[TaskColumn], *, named: bool
    ) -> Iterator[str]:
        for remark in _of_a_slider(rf"slider|piston|stroke|{_IN_LENGTHS}", table, columns)[:1]:
            yield remark.warning(
                f"may speak of a slider, but the output was read as an angle; {_FOR_A_SLIDER}"
            )

    def measure(self, quantities: Sequence[Quantity], units: Units) -> None:
        outputs = [quantity for quantity in quantities if quantity.role == "output"]
        if any(output.unit in MILLIMETRES for output in outputs):
            units.keys["linkage"] = "slider-crank"
            units.notes.append("The output is a length, so the linkage is a slider-crank.")
            for output in outputs:
                output.measure = "length"


TABLE = PairTable()
