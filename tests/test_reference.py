"""The reference pages are fresh, and what they are made from leaves nothing out."""

import inspect
import re
from pkgutil import resolve_name

import pytest

from docs.tools.reference import COMMAND, FOLDER, PAGES, api, generated
from docs.tools.reference.schema import Schemas
from tests.support import ROOT

PUBLIC = {
    f"{module}.{name}": item
    for module, names in api.PUBLIC.items()
    for name in names
    if callable(item := resolve_name(f"{module}:{name}"))
}


@pytest.mark.parametrize("name", PAGES)
def test_the_page_is_fresh(name, monkeypatch):
    monkeypatch.setenv("COLUMNS", "20")
    assert (FOLDER / name).read_text(encoding="utf-8") == generated(name), f"run: {COMMAND}"


@pytest.mark.parametrize("name", ["task", "result"])
def test_every_key_of_a_schema_has_a_description(name):
    schemas = Schemas(name)
    parts = {"": schemas.root, **schemas.definitions}
    bare = [
        (n, k.path) for n, part in parts.items() for k in schemas.keys(part) if not k.description
    ]
    assert bare == []


def test_every_public_name_has_a_docstring():
    assert [name for name, item in PUBLIC.items() if not api.docstring(item)] == []


@pytest.mark.parametrize("name", [n for n, item in PUBLIC.items() if inspect.isfunction(item)])
def test_a_public_function_has_an_example_and_names_its_options(name):
    text, prompt, _ = api.docstring(PUBLIC[name]).partition(">>>")
    parameters = inspect.signature(PUBLIC[name]).parameters.values()
    optional = {p.name for p in parameters if p.default is not p.empty or p.kind is p.VAR_KEYWORD}
    assert prompt and optional - set(re.findall(r"`(\w+)", text)) == set()


def test_the_modules_and_files_that_the_manual_names_exist():
    text = "\n".join(page.read_text(encoding="utf-8") for page in FOLDER.parent.glob("*.md"))
    modules = [name.replace(".", "/") for name in re.findall(r"python -m (\w+\.[\w.]*\w)", text)]
    files = re.findall(r"(?<![\w/])(?:algsynth|benchmarks|tests)/[\w/]+\.(?:py|json)\b", text)
    assert modules and files
    runnable = {m: [ROOT / f"{m}.py", ROOT / m / "__main__.py"] for m in modules}
    assert [m for m, paths in runnable.items() if not any(path.exists() for path in paths)] == []
    assert [name for name in files if not (ROOT / name).exists()] == []
