"""Claims files: ours in JSON or TOML, tables, pylinkage mechanisms and Pyslvs expressions."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from typing import Any

from algsynth.errors import InputError
from algsynth.formats import pylinkage, pyslvs
from algsynth.formats.claims_table import read_table
from algsynth.formats.files import InputFile, opened
from algsynth.model.claims import Claims, read_claims
from algsynth.model.task import Task


def as_claims(claims: Any, task: Task, decimal: str | None = None) -> Claims:
    """Claims from a path, a Pyslvs expression, a result, a table of keys or a list."""
    if isinstance(claims, str) and pyslvs.is_expression(claims):
        return _from_expression(claims, task)
    if isinstance(claims, str | PathLike):
        with opened(claims) as file:
            found = _from_file(file, task, decimal)
            return replace(found, reading=file.notes + found.reading)
    return _from_document(claims.to_dict() if hasattr(claims, "to_dict") else claims, task)


def _from_file(file: InputFile, task: Task, decimal: str | None) -> Claims:
    if file.format != "xlsx" and pyslvs.is_expression(file.text):
        return _from_expression(file.text, task)
    if file.format != "xlsx" and (expression := pyslvs.project_expression(file.text)):
        return _from_expression(expression, task)
    if file.is_document:
        return _from_document(file.document(), task)
    return read_table(file, task, decimal)


def _from_document(document: Any, task: Task) -> Claims:
    if isinstance(document, Mapping) and "joints" in document and "links" in document:
        _require_motion(task)
        return replace(pylinkage.read_mechanism(document), source=document)
    return replace(read_claims(document, task), source=document)


def _from_expression(text: str, task: Task) -> Claims:
    _require_motion(task)
    return replace(pyslvs.read_expression(text), source=text)


def _require_motion(task: Task) -> None:
    if task.kind != "motion":
        raise InputError(
            "a saved mechanism is checked against a motion task; for a function task, give its"
            ' lengths as {"linkages": [...]} or as a table'
        )
