"""A table of rotations is a spherical task."""

from algsynth.formats.task_tables.rotations import ROTATION_ROLES, ROTATIONS, RotationTable


class OrientationTable(RotationTable):
    roles, layouts = ROTATION_ROLES, ROTATIONS


TABLE = OrientationTable()
