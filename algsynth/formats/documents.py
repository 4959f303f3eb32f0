"""JSON and TOML, read strictly and within limits. No number passes through a binary float."""

import json
import re
import unicodedata
from collections.abc import Iterator
from decimal import Decimal, InvalidOperation
from typing import NamedTuple

from algsynth.aliases import Json
from algsynth.errors import InputError
from algsynth.exact.limits import MAX_DIGITS, MAX_EXPONENT, MAX_NESTING, quoted

MAX_VALUES = 1_000_000
MAX_TOML_CHARACTERS = 2_000_000

# Closing quotes are optional, so that an open string is passed over once and not once per quote.
_JSON_TEXT = r'"(?:[^"\\]++|\\.)*+"?'
_TOML_TEXT = (
    r'"""(?:[^"\\]++|\\.|"(?!""))*+"{0,5}'
    r"|'''(?:[^']++|'(?!''))*+'{0,5}"
    r'|"(?:[^"\\\n]++|\\.)*+"?'
    r"|'[^'\n]*+'?|#[^\n]*+"
)
_LONG_INTEGER = f"a number has more than {MAX_DIGITS} digits"


def parse_json(text: str, first_line: int = 1) -> object:
    """Whole numbers are ints; the others are Decimals, which keep their printed digits.

    `first_line` is the number of the line on which `text` starts in its file.
    """
    place = _Places(text, _JSON_TEXT, first_line)
    _check_size(text, place)
    hooks = _Hooks()
    try:
        document = json.loads(
            text,
            parse_float=hooks.decimal,
            parse_int=hooks.integer,
            parse_constant=hooks.decimal,
            object_pairs_hook=hooks.table,
        )
    except json.JSONDecodeError as error:
        raise place.error(error.pos, f"not valid JSON: {_json_cause(error)}") from None
    if hooks.repeated:
        position, key = next(_repeated_keys(text))
        raise place.error(position, f"the key {quoted(key)} is given twice")
    hooks.refuse(document, place)
    return document


def parse_toml(text: str) -> Json:
    """Numbers are as `parse_json` gives them."""
    import tomllib

    if len(text) > MAX_TOML_CHARACTERS:
        limit = MAX_TOML_CHARACTERS // 10**6
        raise InputError(f"TOML is limited to {limit} MB; use CSV or JSON for so many poses")
    place = _Places(text, _TOML_TEXT, 1)
    _check_size(text, place)
    bare = place.without_strings()
    if deep := re.search(rf"(?:\.[\w \t-]++){{{MAX_NESTING}}}", bare):
        raise place.error(deep.start(), f"a key is nested more than {MAX_NESTING} deep")
    if long := re.search(rf"\b[0-9]\w{{{MAX_DIGITS}}}", bare):
        raise place.error(long.start(), _LONG_INTEGER)
    hooks = _Hooks()
    try:
        document = tomllib.loads(text, parse_float=hooks.decimal)
    except tomllib.TOMLDecodeError as error:
        cause, _, where = str(error).removesuffix(")").rpartition(" (at ")
        if cause.startswith(("Cannot overwrite", "Duplicate")):
            cause = "a key is given twice"
        message = f"not valid TOML: {cause[:1].lower()}{cause[1:100]}"
        position = len(text)
        if found := re.fullmatch(r"line ([0-9]+), column ([0-9]+)", where):
            position += int(found[2]) - 1 - len(text.split("\n", int(found[1]) - 1)[-1])
        raise place.error(position, message) from None
    hooks.refuse(document, place)
    return document


class _Places(NamedTuple):
    text: str
    strings: str
    first_line: int

    def error(self, position: int, cause: str) -> InputError:
        line = self.first_line + self.text.count("\n", 0, position)
        column = position - self.text.rfind("\n", 0, position)
        if not (character := self.text[position : position + 1]).isascii():
            cause += f" (it has the character {unicodedata.name(character, ascii(character))})"
        return InputError(f"line {line}, column {column}: {cause}")

    def without_strings(self) -> str:
        """The text with strings and comments blanked, and all else where it was."""
        return re.sub(self.strings, lambda found: " " * len(found[0]), self.text, flags=re.DOTALL)


def _check_size(text: str, place: _Places) -> None:
    brackets = text.count("[") + text.count("{")
    if brackets > MAX_NESTING:
        depth = 0
        next_bracket = rf"(?:{place.strings}|[^\[\]{{}}\"'#]++|['#])*+(.?)"
        for count, found in enumerate(re.finditer(next_bracket, text, re.DOTALL)):
            depth += 1 if found[1] in ("[", "{") else -1
            if depth > MAX_NESTING:
                raise place.error(found.start(1), f"it is nested more than {MAX_NESTING} deep")
            if depth < 0 or count > MAX_VALUES:
                break
    if max(2 * brackets, text.count(",")) > MAX_VALUES:
        raise InputError(f"it holds more than {MAX_VALUES:,} values")


class _Refused(NamedTuple):
    literal: str
    cause: str


class _Hooks:
    """The parsers do not say where a hook was called, so faults are marked and found later."""

    def __init__(self) -> None:
        self.refused: _Refused | None = None
        self.repeated = False

    def decimal(self, literal: str) -> Decimal | _Refused:
        try:
            value = Decimal(literal)
        except InvalidOperation:
            return self._mark(literal, f"an exponent is beyond the limit of {MAX_EXPONENT}")
        if not value.is_finite():
            return self._mark(literal, f"{literal} is not a finite number")
        return value

    def integer(self, literal: str) -> int | _Refused:
        if len(literal) > MAX_DIGITS and len(literal.lstrip("-")) > MAX_DIGITS:
            return self._mark(literal, _LONG_INTEGER)
        return int(literal)

    def table(self, pairs: list[tuple[str, object]]) -> dict[str, object]:
        table = dict(pairs)
        self.repeated |= len(table) < len(pairs)
        return table

    def _mark(self, literal: str, cause: str) -> _Refused:
        self.refused = self.refused or _Refused(literal, cause)
        return self.refused

    def refuse(self, document: object, place: _Places) -> None:
        if self.refused:
            literal, cause = self.refused
            value = re.search(rf"(?<![\w.]){re.escape(literal[:40])}", place.without_strings())
            path = next(_paths_to(self.refused, document, ()))
            raise place.error(value.start() if value else 0, ": ".join([*path, cause]))


def _paths_to(wanted: object, value: object, path: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
    """Places in the words that the task readers use: ("pose 3", "x")."""
    if value is wanted:
        yield path
    elif isinstance(value, dict):
        for key, entry in value.items():
            yield from _paths_to(wanted, entry, (*path, key[:40]))
    elif isinstance(value, list):
        noun = path[-1] if path else ""
        outer, noun = (path[:-1], noun[:-1]) if noun.endswith("s") else (path, "entry")
        for number, entry in enumerate(value, 1):
            yield from _paths_to(wanted, entry, (*outer, f"{noun} {number}"))


def _repeated_keys(text: str) -> Iterator[tuple[int, str]]:
    tables: list[set[str]] = []
    for found in re.finditer(rf"({_JSON_TEXT})(\s*+:)?|[{{}}]", text):
        if found[0] == "{":
            tables.append(set())
        elif found[0] == "}":
            tables.pop()
        elif found[2]:
            key = json.loads(found[1])
            if key in tables[-1]:
                yield found.start(), key
            tables[-1].add(key)


def _json_cause(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :].strip()
    if not after:
        return "it ends too soon"
    if after[0] in "]}" and before.endswith(","):
        return "a comma stands before a closing bracket"
    if after.startswith(("//", "/*", "#")):
        return "JSON has no comments; TOML has"
    if after[0] in "'\u201c\u201d\u2018\u2019":
        return 'text needs straight double quotes (")'
    if error.msg == "Extra data" and after[0] == "{":
        return "a second document starts here; `algsynth batch` reads one task a line"
    return error.msg[:1].lower() + error.msg[1:].removesuffix(" at").removesuffix(" starting")
