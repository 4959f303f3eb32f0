"""Claimed roots of a system: from a document, a table or PHCpack's list of solutions."""

import numbers
import re
from collections.abc import Mapping
from dataclasses import replace

from algsynth.data.angles import read_angle
from algsynth.data.fields import Fields, as_list
from algsynth.errors import InputError
from algsynth.exact.expression import DECIMAL
from algsynth.exact.functions import DEGREE
from algsynth.exact.limits import MAX_LENGTH
from algsynth.exact.numbers import holds_pi, read_number
from algsynth.exact.real import Real
from algsynth.formats.exchange import phcpack
from algsynth.formats.files import InputFile
from algsynth.kinds.system.task import SystemTask
from algsynth.verification.claims import Claim, Claims
from algsynth.verification.precision import printed_together
from algsynth.verification.reader import ClaimsReader, read_name, shortened
from algsynth.verification.table import Columns

_COMPLEX = re.compile(
    rf"\(?\s*(?:([-+]?{DECIMAL})\s*(?=[-+]))?([-+]?)\s*({DECIMAL})\s*\*?\s*(?:[ijI]|im)\s*\)?"
)


class _Columns(Columns):
    def named(self, heading: str) -> str | None:
        """An unknown's case matters, and that of "Re" and "Im" does not."""
        if heading in self.known:
            return heading
        if found := re.fullmatch(r"(?i)(re|im)(?:al|ag)?[ _(]+(\w+)\)?", heading):
            spelt = f"{found[2]}_{found[1].lower()}"
        elif found := re.fullmatch(r"(?i)(\w+?)[ _.](re|im)(?:al|ag)?", heading):
            spelt = f"{found[1]}_{found[2].lower()}"
        else:
            spelt = re.sub(r" *[(\[].*", "", heading[:200])
        return spelt if spelt in self.known else super().named(heading)


class RootReader(ClaimsReader[Claim]):
    noun, lists = "solution", ("solutions",)
    task: SystemTask

    def __init__(self, task: SystemTask) -> None:
        super().__init__(task)
        parts = [f"{name}_{part}" for name in task.unknowns for part in ("re", "im")]
        self.columns = _Columns(
            known=[*task.unknowns, *parts],
            bare=task.unknowns,
            angles=[f"{name}{part}" for name in task.angles for part in ("", "_re", "_im")],
        )

    def claim(self, entry: object) -> Claim:
        """Its parts are the unknowns: each a real part, and an imaginary one if any has that."""
        names = self.task.unknowns
        if isinstance(entry, str) and phcpack.is_solution_list(entry):
            entry = next(iter(phcpack.read_solutions(entry).solutions), {})
        if not isinstance(entry, Mapping):
            is_number = isinstance(entry, str) or not hasattr(entry, "__len__")
            values = [entry] if is_number else as_list(entry)
            if len(values) != len(names):
                raise InputError(f"expected {len(names)} values, not {len(values)}")
            entry = dict(zip(names, values, strict=True))
        # SymPy's own solvers give tables whose keys are symbols.
        entry = {str(key): value for key, value in entry.items()}
        fields = self.fields(entry, (*self.columns.known, "name"))
        given = {name: self._parts(fields, name) for name in names}
        width = 2 if any(imag is not None for _, imag in given.values()) else 1
        zero = read_number("0")
        parts = {
            n: (real, zero if imag is None else imag)[:width] for n, (real, imag) in given.items()
        }
        return Claim(
            "real", printed_together(parts), None if "name" in names else read_name(fields)
        )

    def _parts(self, fields: Fields, name: str) -> tuple[Real, Real | None]:
        def number(value: object) -> Real:
            if name not in self.task.angles:
                return read_number(shortened(value))
            angle = read_angle(shortened(value), self.task.angle_unit)
            return angle / DEGREE if holds_pi(angle) and self.task.angle_unit == "deg" else angle

        def both(value: object) -> tuple[Real, Real | None]:
            real, imag = _split(value)
            return number(real), None if imag is None else number(imag)

        # A column such as x_re may be an unknown in its own right.
        given = [
            k for k in (f"{name}_re", f"{name}_im") if k in fields and k not in self.task.unknowns
        ]
        if f"{name}_re" in given and name in fields:
            raise InputError(f"{name} is given twice")
        real, imag = fields.read(f"{name}_re" if f"{name}_re" in given else name, both)
        if f"{name}_im" in given and imag is not None:
            raise InputError(f"the imaginary part of {name} is given twice")
        return real, fields.read(f"{name}_im", number) if f"{name}_im" in given else imag

    def _from_file(self, file: InputFile, decimal: str | None) -> Claims[Claim]:
        if file.format in ("xlsx", "json") or not phcpack.is_solution_list(file.text):
            return super()._from_file(file, decimal)
        found = phcpack.read_solutions(file.text)
        return replace(self._from_document(found.solutions), reading=found.notes)


def _split(value: object) -> tuple[object, object | None]:
    """A number's real part, and its imaginary part if it has one."""
    if isinstance(value, list | tuple):
        if len(value) != 2:
            raise InputError("a complex number is a list of two parts, real and imaginary")
        return value[0], value[1]
    if isinstance(value, str):
        found = _COMPLEX.fullmatch(value.strip()) if len(value) <= MAX_LENGTH else None
        return (found[1] or "0", found[2] + found[3]) if found else (value, None)
    if hasattr(value, "as_real_imag"):
        real, imag = value.as_real_imag()
        return real, imag or None
    # NumPy and mpmath register their numbers with these classes.
    if isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real):
        return value.real, value.imag
    return value, None
