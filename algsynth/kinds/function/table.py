"""Tables of input and output pairs."""

from collections.abc import Sequence
from itertools import product

from algsynth.formats.notation.units import MILLIMETRES
from algsynth.formats.task_tables.layouts import Cells, TaskTable
from algsynth.formats.task_tables.quantities import Quantity, Units
from algsynth.formats.task_tables.roles import ANGLE, Role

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


class PairTable(TaskTable):
    noun, key, roles = "pair", "pairs", _ROLES
    layouts = tuple(product(("input", "u"), ("output", "v")))

    def bare_layouts(self, columns: Sequence[Cells], *, indexed: bool) -> list[tuple[str, ...]]:
        """Two bare columns could be anything, but pairs are one way to read three."""
        return [self.layouts[0]] if indexed and len(columns) == 2 else []

    def measure(self, quantities: Sequence[Quantity], units: Units) -> None:
        outputs = [quantity for quantity in quantities if quantity.role == "output"]
        if any(output.unit in MILLIMETRES for output in outputs):
            units.keys["linkage"] = "slider-crank"
            units.notes.append("The output is a length, so the linkage is a slider-crank.")
            for output in outputs:
                output.measure = "length"


TABLE = PairTable()
