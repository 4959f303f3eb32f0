"""A table of positions and rotations is a spatial task."""

from algsynth.formats.task_tables import rotations as tables


class SpatialPoseTable(tables.RotationTable):
    roles, position = tables.POSITION_ROLES | tables.ROTATION_ROLES, tables.POSITION
    layouts = tuple((*tables.POSITION, *rotation) for rotation in tables.ROTATIONS)


TABLE = SpatialPoseTable()
