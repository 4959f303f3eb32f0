"""Reads a published schema as a list of keys."""

import json
from collections.abc import Iterator
from typing import NamedTuple

from algsynth import schemas
from algsynth.aliases import Json


class Key(NamedTuple):
    """`path` is such as `chain.fixed` or `stops[].type`."""

    path: str
    schema: Json
    description: str
    is_required: bool


def is_refused(schema: Json | bool) -> bool:
    return schema is False or (isinstance(schema, dict) and schema.get("not") == {})


def referred(schema: Json) -> str:
    """The name of the definition that it builds on, or nothing."""
    return str(schema.get("$ref", "")).rpartition("/")[2]


def alternatives(schema: Json) -> list[Json]:
    """Those that only require keys are no forms of the value."""
    forms = (*schema.get("anyOf", ()), *schema.get("oneOf", ()))
    return [form for form in forms if form.keys() - {"required", "propertyNames"}]


class Schemas:
    def __init__(self, name: str) -> None:
        self.name = name
        self.root: Json = json.loads(schemas.generated(name))
        self.definitions: dict[str, Json] = self.root["$defs"]

    def of_kind(self, kind: str) -> Json:
        return self.definitions.get(f"{kind}_{self.name}") or self.definitions[kind]

    def keys(self, schema: Json, path: str = "") -> Iterator[Key]:
        """All that it states in place, at any depth. Those of a definition are not repeated."""
        for name, value in schema.get("properties", {}).items():
            if value is True or is_refused(value):
                continue
            # What a number or a point is does not tell what this one is for.
            inherited = self.definitions[name] if referred(value) == name else {}
            description = value.get("description") or inherited.get("description", "")
            inner = f"{path}.{name}" if path else name
            yield Key(inner, value, description, name in schema.get("required", ()))
            yield from self.keys(value, inner)
        for word, mark in (("items", "[]"), ("additionalProperties", ".NAME")):
            if isinstance(schema.get(word), dict):
                yield from self.keys(schema[word], path + mark)
        for form in alternatives(schema):
            yield from self.keys(form, path)
