"""Builds the published JSON schemas from the shared part and each kind's `schema.json`.

A part has "task" and "result": what a task of the kind, and an answer to it, must satisfy. Their
"$defs" are added to the shared ones. `python -m algsynth.schemas` writes the files.
"""

import json
from importlib.resources import files

from algsynth.aliases import Json
from algsynth.model.kind import KINDS

NAMES = ("task", "result")
_WIDTH = 100


def generated(name: str) -> str:
    """The text of `<name>.schema.json`."""
    schema = _part(__name__, "shared.json")[name]
    common = dict.fromkeys(schema["properties"], True)
    kinds, definitions = schema["properties"]["kind"], schema["$defs"]
    kinds["enum"] = list(KINDS)
    rules = (schema if name == "task" else definitions["answer"])["allOf"]
    for kind, module in KINDS.items():
        part = _part(module.rpartition(".")[0], "schema.json")[name]
        if name == "task":
            part["properties"] = common | part["properties"]
        own = f"{kind}_{name}" if kind in definitions else kind
        for key, definition in (*part.pop("$defs", {}).items(), (own, part)):
            if definitions.setdefault(key, definition) != definition:
                raise ValueError(f"the {kind} kind gives '{key}' a second definition")
        stated = {} if kind == kinds.get("default") else {"required": ["kind"]}
        condition = {"properties": {"kind": {"const": kind}}, **stated}
        rules.append({"if": condition, "then": {"$ref": f"#/$defs/{own}"}})
    return formatted(schema) + "\n"


def _part(package: str, name: str) -> dict[str, Json]:
    part: dict[str, Json] = json.loads((files(package) / name).read_text(encoding="utf-8"))
    return part


def formatted(value: object, indent: str = "", lead: str = "") -> str:
    """JSON in which whatever fits on a line takes one."""
    line, inner = indent + lead + json.dumps(value), indent + "  "
    if len(line) < _WIDTH or not isinstance(value, dict | list):
        return line
    if isinstance(value, dict):
        ends, entries = "{}", [formatted(v, inner, f"{json.dumps(k)}: ") for k, v in value.items()]
    else:
        ends, entries = "[]", [formatted(entry, inner) for entry in value]
    return "\n".join((indent + lead + ends[0], ",\n".join(entries), indent + ends[1]))
