"""A mechanism in motion, as plain arrays. Figures, animations and the HTML slider all draw it."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

Path = NDArray[np.float64]
"""Ground coordinates, one row (x, y) for each frame."""


@dataclass(frozen=True)
class Scene:
    title: str
    points: dict[str, Path]
    """Every named point. All have the same number of frames, and are finite."""
    links: list[tuple[str, ...]]
    """Rigid links by their points: two make a bar, more make a plate."""
    pivots: tuple[str, ...] = ()
    """Points that are revolute joints on the ground."""
    joints: tuple[str, ...] = ()
    """Points that are moving revolute joints."""
    slides: list[tuple[str, str, str]] = field(default_factory=list)
    """Prismatic joints: the block's point, then the two ends of the rail that it runs on."""
    traced: tuple[str, ...] = ()
    """Points whose paths are drawn."""
    body: NDArray[np.float64] | None = None
    """The guided body's frame: one row (x, y, angle in radians) for each frame."""
    targets: NDArray[np.float64] | None = None
    """The task's poses, in rows like those of `body`."""
    stops: dict[int, str] = field(default_factory=dict)
    """The frames at which the task is met, with labels such as "pose 2"."""
    colours: tuple[str, ...] = ()
    """One for each link, if they are to match another figure."""
    marks: Path | None = None
    """The task's points, one row (x, y) for each."""

    @property
    def frames(self) -> int:
        return len(next(iter(self.points.values())))
