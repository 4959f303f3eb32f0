"""Imported once by the process from which workers are forked, so that each starts ready."""

from algsynth import examples
from algsynth.designer.jobs import quick

quick({"task": examples.load("ankle").to_dict()})
