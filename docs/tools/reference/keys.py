"""The pages of task keys and result keys."""

import json
from collections.abc import Iterator

from algsynth.aliases import Json
from algsynth.model.kind import KINDS
from docs.tools.reference.markdown import capitalised, link, table
from docs.tools.reference.schema import Key, Schemas, alternatives, referred

_WORDS = {"string": "text", "boolean": "true or false", "array": "list", "object": "table"}
_PLAIN = {name: name for name in ("number", "angle", "point", "vector")} | {"index": "integer"}
"""Definitions that a page names, and explains once at its head."""


def tasks_page() -> Iterator[str]:
    yield "# Keys of a task"
    yield (
        "A task in TOML or JSON has these keys, and any other is an error. Those in bold are"
        " required. [Task files](../files.md) has the formats, and `algsynth schema task` prints"
        " the schema."
    )
    yield (
        "A *number* means [exactly what is typed](../files.md#numbers), and as text it may be an"
        " expression. An *angle* is a number, counter-clockwise and in `angle_unit`. A *point* is"
        " `[x, y]`, and a *vector* is `[x, y, z]`."
    )
    yield from _Page("task").blocks()


def results_page() -> Iterator[str]:
    yield "# Keys of a result"
    yield (
        "`solve`, `fit`, `analyse` and `verify` print these keys with `--json`, and `batch` writes"
        " them on each line. In Python they are the result's attributes, but `reading` and a"
        " system's `angles` are its task's. A key that does not apply"
        " is left out; one in bold is in every answer of its sort. `algsynth schema result` prints"
        " the schema, and [What is proved](../proofs.md) says what each status claims."
    )
    yield (
        "A *number* is a float, or text if `--digits` was given or no float can hold it. Angles are"
        " in the task's `angle_unit`. Indices count from 0, though the terminal counts from 1."
        " A *point* is `[x, y]`, and a *vector* is `[x, y, z]`."
    )
    yield from _Page("result").blocks()


class _Page:
    def __init__(self, name: str) -> None:
        self.schemas = Schemas(name)
        self.parts: list[str] = []
        """The definitions with keys of their own, in the order of their first mention."""

    def blocks(self) -> Iterator[str]:
        name, definitions = self.schemas.name, self.schemas.definitions
        sections = {f"Every {name}": self.schemas.root | {"description": ""}}
        sections |= {f"{_heading(kind)} {name}s": self.schemas.of_kind(kind) for kind in KINDS}
        if "verification" in definitions:
            sections["Results of verify"] = definitions["verification"]
        yield " · ".join(map(link, [*sections, "Parts"]))
        for heading, schema in sections.items():
            yield from self._section(f"## {heading}", schema)
        yield "## Parts"
        for part in self.parts:  # which grows as one part mentions another
            yield from self._section(f"### {_heading(part)}", definitions[part])

    def _section(self, heading: str, schema: Json) -> Iterator[str]:
        yield heading
        if schema.get("description"):
            yield schema["description"]
        if base := referred(schema):
            yield f"It has the keys of a {self._named(base)}, and these."
        rows = dict.fromkeys(map(self._row, self.schemas.keys(schema)))
        yield table(("Key", "Value", "Meaning"), rows)

    def _row(self, key: Key) -> tuple[str, str, str]:
        name = f"**`{key.path}`**" if key.is_required else f"`{key.path}`"
        default = f" Default: {_code(key.schema['default'])}." if "default" in key.schema else ""
        return name, self._value(key.schema), key.description + default

    def _named(self, name: str) -> str:
        definition = self.schemas.definitions[name]
        if name in _PLAIN:
            return _PLAIN[name]
        if not any(self.schemas.keys(definition)):
            return self._value(definition)
        if name not in self.parts:
            self.parts.append(name)
        return link(_heading(name), _heading(name).lower())

    def _value(self, schema: Json) -> str:
        if name := referred(schema):
            return self._named(name)
        if "const" in schema or "enum" in schema:
            return ", ".join(map(_code, schema.get("enum") or [schema["const"]]))
        types = schema.get("type", ["object"] * bool({"properties", "required"} & schema.keys()))
        forms = [self._of_type(t, schema) for t in ([types] if isinstance(types, str) else types)]
        forms = list(dict.fromkeys(forms or map(self._value, alternatives(schema))))
        return ("; or " if " " in "".join(forms) else " or ").join(forms) or "any"

    def _of_type(self, name: str, schema: Json) -> str:
        word = _WORDS.get(name, name)
        entries = schema.get({"array": "items", "object": "additionalProperties"}.get(name, ""))
        if not isinstance(entries, dict):
            return word
        least, most = schema.get("minItems"), schema.get("maxItems")
        entry = self._value(entries)
        entry = f"({entry})" if " or " in entry or ", " in entry else entry
        return f"{least} × {entry}" if least and least == most else f"{word} of {entry}"  # noqa: RUF001


def _heading(definition: str) -> str:
    return capitalised(definition.replace("_", " ").replace("bar", "-bar"))


def _code(value: object) -> str:
    return f"`{json.dumps(value)}`"
