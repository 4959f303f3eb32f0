"""The system task: unknowns, parameters, and equations as text."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, TypeVar, Unpack

from algsynth.algebra.solver import MAX_EQUATIONS, MAX_UNKNOWNS
from algsynth.aliases import Json
from algsynth.data.angles import read_angle, stated_unit
from algsynth.data.fields import Fields, as_list, read_each
from algsynth.errors import InputError
from algsynth.exact.context import work_budget
from algsynth.exact.expression import Expression
from algsynth.exact.limits import quoted
from algsynth.exact.numbers import read_number, write_number
from algsynth.exact.real import Real
from algsynth.kinds.system.equations import names_in_angles, parse_equation, require_name
from algsynth.kinds.system.formulation import Formulation
from algsynth.model.task import CommonKeys, Task

Name = TypeVar("Name")
"""Text, or a SymPy symbol."""
Given = TypeVar("Given")
Made = TypeVar("Made")

MAX_PARAMETERS = 1000
_READING_BUDGET = 4
_ROUNDED = (
    "Warning: the equations hold floats that look computed. Each means exactly its decimal digits,"
    " so a tangency or a dependence between equations may be lost. Use exact numbers or parameters."
)


@dataclass(frozen=True)
class SystemTask(Task):
    """Equations of one's own. An unknown inside a sine, cosine or tangent is one of `angles`."""

    kind: ClassVar[str] = "system"
    keys: ClassVar[tuple[str, ...]] = ("unknowns", "parameters", "equations")

    unknowns: tuple[str, ...]
    parameters: Mapping[str, Real]
    equations: tuple[str, ...]

    @classmethod
    def of(
        cls,
        equations: object,
        unknowns: Iterable[object],
        parameters: Mapping[Name, object] | None = None,
        *,
        angle_unit: str | None = None,
        title: str | None = None,
    ) -> SystemTask:
        """From text, or from SymPy's symbols, expressions, equations and matrices.

        >>> import algsynth
        >>> algsynth.solve(SystemTask.of(["2*sin(a) = h"], ["a"], {"h": 1})).solutions
        [{'a': 30.0}, {'a': 150.0}]
        """
        names = unknowns if isinstance(unknowns, str) or _is_symbolic(unknowns) else list(unknowns)
        data = {"unknowns": names, "parameters": parameters or {}, "equations": equations}
        unit = {"angle_unit": angle_unit} if angle_unit else {}
        return cls.from_dict({**data, **unit, "title": title})

    @classmethod
    def read(cls, fields: Fields, **common: Unpack[CommonKeys]) -> SystemTask:
        unknowns = fields.read("unknowns", _read_unknowns)
        unit = common["angle_unit"]
        parameters = fields.optional("parameters", lambda t: _read_parameters(t, unit)) or {}
        if both := [name for name in unknowns if name in parameters]:
            raise InputError(f"{quoted(both[0])} is both an unknown and a parameter")
        equations, warnings = fields.read("equations", _read_equations)
        task = cls(unknowns, parameters, equations, reading=warnings, **common)
        task.formulation  # noqa: B018 - a fault in an equation is one of the file
        return task

    @cached_property
    def trees(self) -> tuple[Expression, ...]:
        names = dict.fromkeys((*self.unknowns, *self.parameters))
        return _each(self.equations, lambda text: parse_equation(text, names))

    @cached_property
    def angles(self) -> tuple[str, ...]:
        inside = set[str]().union(*map(names_in_angles, self.trees))
        return tuple(name for name in self.unknowns if name in inside)

    @cached_property
    def formulation(self) -> Formulation:
        made = Formulation(self.unknowns, self.angles, self.parameters, self.angle_unit)
        with work_budget(_READING_BUDGET):
            _each(self.trees, made.add)
        return made

    @classmethod
    def typed_angles(cls, data: Mapping[str, object]) -> Iterable[object]:
        typed = data.get("parameters")
        if not isinstance(typed, Mapping) or not typed:
            return ()
        names = {str(name): value for name, value in typed.items()}
        known = (*_read_unknowns(data["unknowns"]), *names)
        trees = (parse_equation(text, known) for text in _read_equations(data["equations"])[0])
        return [names[name] for tree in trees for name in names_in_angles(tree) if name in names]

    def to_dict(self) -> Json:
        parameters = {name: write_number(value) for name, value in self.parameters.items()}
        return super().to_dict() | {
            "unknowns": list(self.unknowns),
            **({"parameters": parameters} if parameters else {}),
            "equations": list(self.equations),
        }

    def __getstate__(self) -> dict[str, object]:
        return {key: x for key, x in vars(self).items() if key not in ("trees", "formulation")}


def _each(equations: Iterable[Given], job: Callable[[Given], Made]) -> tuple[Made, ...]:
    def guarded(equation: Given) -> Made:
        try:
            return job(equation)
        except RecursionError:
            raise InputError("it has too many factors in one product") from None

    return read_each(equations, "equation", guarded)


def _is_symbolic(value: object) -> bool:
    return any(base.__module__.startswith("sympy.") for base in type(value).__mro__)


def _read_name(value: object) -> str:
    if not (isinstance(value, str) or (_is_symbolic(value) and getattr(value, "is_Symbol", False))):
        raise InputError(f"expected a name, not {quoted(value)}")
    return require_name(str(value))


def _read_unknowns(value: object) -> tuple[str, ...]:
    entries = [value] if getattr(value, "is_Symbol", False) else as_list(value)
    if not 0 < len(entries) <= MAX_UNKNOWNS:
        raise InputError(
            f"expected from 1 to {MAX_UNKNOWNS}, which is the limit, not {len(entries)}"
        )
    return _distinct(list(map(_read_name, entries)))


def _distinct(names: list[str]) -> tuple[str, ...]:
    if repeated := [name for place, name in enumerate(names) if name in names[:place]]:
        raise InputError(f"{quoted(repeated[0])} is given twice")
    return tuple(names)


def _read_parameters(table: object, unit: str) -> dict[str, Real]:
    def read(value: object) -> Real:
        has_unit = isinstance(value, str) and stated_unit(value)
        number = read_angle(value, unit) if has_unit else read_number(value)
        if number.rational is None and number.text is None:
            raise InputError("a computed irrational number cannot be saved; give it as text")
        return number

    given = Fields(table).table
    if len(given) > MAX_PARAMETERS:
        raise InputError(f"there are more than {MAX_PARAMETERS}, which is the limit")
    names = _distinct(list(map(_read_name, given)))
    fields = Fields(dict(zip(names, given.values(), strict=True)), names)
    return {name: fields.read(name, read) for name in names}


def _read_equations(value: object) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Their texts, and any warning."""
    entries = [value] if isinstance(value, str) or _is_symbolic(value) else as_list(value)
    found: list[str] = []
    is_rounded = False
    for number, entry in enumerate(entries, 1):
        try:
            if isinstance(entry, str):
                found.append(entry)
            elif _is_symbolic(entry):
                from algsynth.kinds.system.from_sympy import has_rounded_floats, texts

                found += texts(entry)
                is_rounded |= has_rounded_floats(entry)
            else:
                advice = "; Python's == compares, so write Eq(a, b)" * isinstance(entry, bool)
                raise InputError(f"expected the text of an equation, not {quoted(entry)}{advice}")
        except InputError as error:
            raise error.within(f"entry {number}") from None
    if not 0 < len(found) <= MAX_EQUATIONS:
        raise InputError(
            f"expected from 1 to {MAX_EQUATIONS}, which is the limit, not {len(found)}"
        )
    return tuple(found), (_ROUNDED,) * is_rounded
