"""Reads claimed dyads, and the four-bars that they make."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from algsynth.data.fields import Fields, as_list, read_text
from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.formats.exchange.dyad_table import DYAD_VECTORS
from algsynth.formats.exchange.linkage import ImportedLinkage
from algsynth.geometry.dyad import DYAD_TYPES
from algsynth.kinds.motion.task import MotionTask
from algsynth.kinds.motion.verify import vectors
from algsynth.kinds.motion.verify.claims import DyadClaim, read_line
from algsynth.kinds.motion.verify.drawn import drawn_fourbar
from algsynth.verification.claims import Claims
from algsynth.verification.fourbars import REMARKS, read_fourbars
from algsynth.verification.precision import printed_together
from algsynth.verification.reader import ClaimsReader, read_name, read_part
from algsynth.verification.table import Columns, Entry

_PARTS = {
    "RR": ("fixed", "moving"),
    "PR": ("moving", "line"),
    "RP": ("fixed", "line"),
    "PP": (),
}
_VECTORS = DYAD_VECTORS | {"line_world": "abc"}
_SIZES = {name: len(parts) for name, parts in _VECTORS.items()}
_COMPONENTS = [f"{name}_{part}" for name, parts in _VECTORS.items() for part in parts]


class DyadReader(ClaimsReader[DyadClaim]):
    task: MotionTask
    noun, lists, remarks = "dyad", ("dyads", "fourbars"), REMARKS
    columns = Columns(
        known=("type", *_COMPONENTS, "length", "fourbar", "side", *vectors.COLUMNS),
        bare=_COMPONENTS[:4],
        vectors=_VECTORS | {"w": "xy", "z": "xy"},
        angles=("theta", "phi"),
        unitless=("type", "fourbar", "side", *(name for name in _COMPONENTS if name[-1] in "ab")),
        in_body=("moving",),
        types=DYAD_TYPES,
        synonyms={
            r"^([xy])_?(fixed|moving|moving_world|ground|body|cent(re|er)|circle|f|m)$": r"\2\1",
            r"^(ground|cent(re|er))(?=_?[xy]$)|^f(?=[xy]$)": "fixed",
            r"^(body|circle)(?=_?[xy]$)|^m(?=[xy]$)": "moving",
            r"^([abc])$": r"line_\1",
            r"^(radius|r)$": "length",
        },
    )

    def claim(self, entry: object) -> DyadClaim:
        if isinstance(entry, list | tuple) or getattr(entry, "ndim", 0) == 1:
            if len(row := as_list(entry)) != 4:
                raise InputError("a row is fixed x, fixed y, moving x, moving y; or give keys")
            entry = {"fixed": row[:2], "moving": row[2:]}
        fields = self.fields(entry, ("type", "name", "length", "side", *_SIZES, *vectors.KEYS))
        task = self.task
        # With one digit, even the whole numbers of a result are rounded ones.
        rounded = self.saved.get("digits") == 1
        given = vectors.read_vectors(fields, task.angle_unit, rounded=rounded)
        if given and fields.table.keys().isdisjoint(_SIZES):
            claim = vectors.crank_of(fields, *given, task)
        else:
            claim = _read_dyad(fields, rounded=rounded)
        if given and claim.type != "RR":
            raise InputError(f"W: a dyad of type {claim.type} has none")
        side = fields.table.get("side")
        if side is not None and not task.sides and not self.saved:
            raise InputError("side: the task has no sides")
        if side is not None and task.sides:
            claim = replace(claim, side=fields.read("side", _read_side))
        return replace(claim, W=given[0], Z=given[1]) if given else claim

    def claims(self, document: Fields) -> Claims[DyadClaim]:
        self._unjudged.discard("proposals")
        return read_fourbars(self, document)

    def table_document(self, entries: list[Entry]) -> Mapping[str, object]:
        """Rows with the same `fourbar` label make a four-bar."""
        groups: dict[object, list[int]] = {}
        for index, dyad in enumerate(entries):
            if label := dyad.pop("fourbar", None):
                groups.setdefault(label, []).append(index)
        return {"dyads": entries, "fourbars": [{"dyads": group} for group in groups.values()]}

    def drawn(self, drawing: ImportedLinkage) -> Claims[DyadClaim]:
        return drawn_fourbar(drawing)


def _read_side(value: object) -> int:
    if str(value) not in ("0", "1"):
        raise InputError(f"expected 0 for the first side or 1 for the second, not {quoted(value)}")
    return int(str(value))


def _read_dyad(fields: Fields, *, rounded: bool) -> DyadClaim:
    keys = [key for key in (*_SIZES, "length") if fields.table.get(key) is not None]
    names = [key.removesuffix("_world") for key in keys]
    kind = _dyad_type(fields, names)
    if names.count("line") > 1:
        raise InputError("give line or line_world, not both")
    for key, name in zip(keys, names, strict=True):
        if name not in _PARTS[kind] and (kind, name) != ("RR", "length"):
            raise InputError(f"{key}: a dyad of type {kind} has none")
    for name in _PARTS[kind]:
        if name not in names:
            raise InputError(f"'{name}' is missing")
    if names.count("moving") > 1:
        names[keys.index("moving_world")] = "moving_world"
    typed = {
        name: fields.read(key, partial(read_part, size=_SIZES.get(key)))
        for key, name in zip(keys, names, strict=True)
    }
    parts = printed_together(typed, rounded=rounded)
    moving_world = parts.pop("moving_world", ())
    if "line" in parts:
        parts["line"] = read_line(*parts["line"], rounded=rounded)
    in_ground = {name for key, name in zip(keys, names, strict=True) if key != name}
    other_frame = frozenset(in_ground - ({"line"} if kind == "PR" else set()))
    return DyadClaim(
        kind, parts, read_name(fields), other_frame=other_frame, moving_world=moving_world
    )


def _dyad_type(fields: Fields, names: list[str]) -> str:
    if "type" in fields:
        said = fields.read("type", read_text).upper()
        return said if said in DYAD_TYPES else fields.choice("type", DYAD_TYPES)
    for kind, parts in _PARTS.items():
        if parts and all(part in names for part in parts):
            return kind
    raise InputError(
        "give fixed and moving (RR), moving and line (PR), or fixed and line (RP); or W and Z"
    )
