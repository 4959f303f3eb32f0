"""Finds a linkage that Pyslvs or pylinkage saved. Each function gives None for anything else."""

from collections.abc import Mapping

from algsynth.formats import pylinkage, pyslvs
from algsynth.formats.files import InputFile
from algsynth.formats.joints import Drawing


def drawing_in_text(text: str) -> Drawing | None:
    return pyslvs.read_expression(text) if pyslvs.is_expression(text) else None


def drawing_in_file(file: InputFile) -> Drawing | None:
    """A Pyslvs expression or project. Failing that, try the file's document."""
    if file.format == "xlsx":
        return None
    return drawing_in_text(file.text) or drawing_in_text(pyslvs.project_expression(file.text) or "")


def drawing_in_document(document: object) -> Drawing | None:
    if not isinstance(document, Mapping) or "kind" in document:
        return None  # Only our own documents have a kind.
    return pylinkage.read_mechanism(document) if {"joints", "links"} <= document.keys() else None
