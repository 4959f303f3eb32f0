"""Writes the published schemas, and then the pages, two of which are made from them."""

from runpy import run_module

from docs.tools.reference import FOLDER, PAGES, generated

if __name__ == "__main__":
    run_module("algsynth.schemas", run_name="__main__")
    for name in PAGES:
        (FOLDER / name).write_text(generated(name), encoding="utf-8")
