"""Finds a linkage that Pyslvs or pylinkage saved. Each function gives None for anything else."""

from collections.abc import Mapping

from algsynth.aliases import Json
from algsynth.analysis.mechanism import GROUND
from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.exact.numbers import write_number
from algsynth.formats.exchange import pylinkage, pyslvs
from algsynth.formats.exchange.linkage import ImportedJoint, ImportedLinkage
from algsynth.formats.files import InputFile
from algsynth.geometry.plane import cross, minus, square


def linkage_in_text(text: str) -> ImportedLinkage | None:
    return pyslvs.read_expression(text) if pyslvs.is_expression(text) else None


def linkage_in_file(file: InputFile) -> ImportedLinkage | None:
    """A Pyslvs expression or project. Failing that, try the file's document."""
    if file.format == "xlsx":
        return None
    return linkage_in_text(file.text) or pyslvs.read_project(file.text)


def linkage_in_document(document: object) -> ImportedLinkage | None:
    if not isinstance(document, Mapping) or "kind" in document:
        return None  # Only our own documents have a kind.
    is_pylinkage = {"joints", "links"} <= document.keys() and not isinstance(
        document["joints"], Mapping
    )
    return pylinkage.read_mechanism(document) if is_pylinkage else None


def task_document(linkage: ImportedLinkage) -> tuple[Json, list[str]]:
    """The task of analysing it, and what to say of the reading."""
    joints, sliders = {}, []
    links: dict[str, list[str]] = {GROUND: []}
    for joint in linkage.joints:
        if not joint.point:
            raise InputError(
                f"joint {quoted(joint.name)}: it has no position; solve it, and save again"
            )
        if not joint.links:
            continue
        joints[joint.name] = list(map(write_number, joint.point))
        guide, *others = joint.links
        if joint.type == "R" or not others:
            others = list(joint.links)
        else:
            links.setdefault(guide, [])
            slides = {"link": others[0]} if joint.type == "P" else {"joint": joint.name}
            sliders.append(slides | {"on": guide, "direction": _direction(joint)})
        for link in others:
            links.setdefault(link, []).append(joint.name)
    document = {"kind": "mechanism", "joints": joints, "links": links, "sliders": sliders}
    driver = {"driver": linkage.driver} if linkage.driver else {}
    return document | driver, [f"It was read as a {linkage.program} mechanism."]


def _direction(joint: ImportedJoint) -> list[int | float | str]:
    if joint.angle is not None:
        return [f"{function}(({write_number(joint.angle)})*pi/180)" for function in ("cos", "sin")]
    off = cross(minus(joint.point, joint.through), joint.axis)
    if off * off * 10**18 > square(joint.axis) * (square(joint.point) + square(joint.through)):
        raise InputError(
            f"joint {quoted(joint.name)}: the linkage does not close, since it is off its line"
        )
    return list(map(write_number, joint.axis))
