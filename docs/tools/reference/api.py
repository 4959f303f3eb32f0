"""The page of the Python API."""

import inspect
import re
from collections.abc import Iterator, Mapping, Sequence
from pkgutil import resolve_name
from typing import Any, SupportsFloat, get_args, get_origin

import algsynth
from algsynth import examples, testing, transforms
from docs.tools.reference.markdown import link, table
from docs.tools.reference.options import JOBS, options

PUBLIC = {
    "algsynth": sorted(dir(algsynth), key=lambda name: (name[0].isupper(), name)),
    "algsynth.examples": examples.__all__,
    "algsynth.testing": testing.__all__,
    "algsynth.transforms": transforms.__all__,
    "algsynth.analysis.input_output": ["four_bar", "slider_crank"],
}
_METHODS = {
    "Task": ("from_dict", "to_dict"),
    "Result": ("to_dict", "figure", "ranked_mechanisms"),
    "SystemTask": ("of",),
    "ArrayResult": ("arrays",),
}
_TYPES: dict[object, str] = {
    bool: "bool",
    int: "int",
    float: "float",
    str: "text",
    SupportsFloat: "number",
}


def page() -> Iterator[str]:
    yield "# The Python API"
    yield (
        "These names, and those that the manual's other pages show, are public; other modules are"
        " internal. [Python and batches](../python.md) introduces them. An example assumes that the"
        " names of its section have been imported. A task's [keys](tasks.md) are those of its file,"
        " and a result has [its JSON keys](results.md) as attributes."
    )
    yield " · ".join(map(link, [*PUBLIC, "Options"]))
    for module, names in PUBLIC.items():
        yield f"## {module}"
        for name in names:
            yield from _entry(name, resolve_name(f"{module}:{name}"))
    yield "## Options"
    yield (
        "These are the `**options` of the jobs, and [the commands' flags](commands.md"
        "#options-of-the-jobs). `None` counts as not given. A number is that of any library, or"
        ' text such as `"1/3"`. Poses count from 0 here, though a flag counts them from 1.'
    )
    for job in JOBS:
        yield f"### Options of {job}"
        rows = ((f"`{o.name}`", _type(o.type), o.kinds, o.flag.help) for o in options(job))
        yield table(("Option", "Type", "Kinds", "Meaning"), rows)


def docstring(item: Any) -> str:
    """Its own, and not the signature that `dataclass` writes in place of none."""
    text = inspect.cleandoc(item.__doc__ or "")
    return "" if text.startswith(f"{item.__name__}(") else text


def _entry(name: str, item: Any) -> Iterator[str]:
    yield f"### {name}"
    if not callable(item):
        yield ", ".join(f'`"{entry}"`' for entry in item)
    elif item.__name__ != name:
        yield f"Another name for {link(item.__name__)}."
    elif inspect.isclass(item):
        yield from _paragraphs(item)
        for method in _METHODS.get(name, ()):
            yield from _function(f"{name}.{method}", getattr(item, method))
    else:
        yield from _function(name, item)


def _function(name: str, function: Any) -> Iterator[str]:
    parameters = inspect.signature(function).parameters.values()
    plain = [p.replace(annotation=p.empty) for p in parameters if p.name != "self"]
    signature = str(inspect.Signature(plain)).replace(repr(testing.KINDS), "KINDS")
    yield f"**`{name}{signature}`**"
    yield from _paragraphs(function)


def _paragraphs(item: Any) -> Iterator[str]:
    for text in filter(None, re.split(r"\n\n+", docstring(item))):
        yield f"```pycon\n{text}\n```" if text.startswith(">>>") else _linked(text)


def _linked(text: str) -> str:
    return re.sub(r"docs/([\w/-]+\.md)", r"[\1](../\1)", text)


def _type(hint: object) -> str:
    """In words, since a hint's own text varies with the version of Python."""
    if hint in _TYPES:
        return _TYPES[hint]
    if get_origin(hint) in (Sequence, Mapping):
        return "dict" if get_origin(hint) is Mapping else "list"
    return " or ".join(_type(form) for form in get_args(hint) if form is not type(None))
