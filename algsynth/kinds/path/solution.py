"""What each of the exact methods finds, before its linkages are judged."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from algsynth.algebra.regular import RegularRoot
from algsynth.algebra.result import written_box
from algsynth.aliases import Json
from algsynth.exact.rounding import rounded
from algsynth.geometry.pose import Point
from algsynth.kinds.path.linkage import Assembled, PathLinkage
from algsynth.kinds.path.result import Joints
from algsynth.model.roots import Family, Rejected


@dataclass
class PathSolution:
    certificate: Json
    status: str = "certified"
    reason: str | None = None
    linkages: list[list[Assembled]] = field(default_factory=list)
    """Each in every way in which it meets the points. A curve may pass a point twice."""
    triples: dict[int, int] = field(default_factory=dict)
    """The cognate triple of each of `linkages`, by its index, if they come in triples."""
    families: list[Family[PathLinkage]] = field(default_factory=list)
    rejected: list[Rejected[Joints]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def add_boxes(self, roots: Iterable[RegularRoot]) -> None:
        self.certificate["boxes"] = list(map(written_box, roots))

    def reject(self, reason: str, dimension: int = 0, **joints: Point) -> None:
        root = {name: (rounded(x), rounded(y)) for name, (x, y) in joints.items()}
        self.rejected.append(Rejected(reason, dimension, root or None))

    def add_family(self, name: str, dimension: int) -> None:
        others = [family for family in self.families if family.type != name]
        largest = max((f.dimension for f in self.families if f.type == name), default=0)
        self.families = [*others, Family(name, max(dimension, largest), [])]
