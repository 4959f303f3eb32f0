"""`verify` for a spatial task."""

from algsynth.kinds.spatial.result import SpatialResult
from algsynth.verification.spatial.judge import SpatialJudge


class CentresJudge(SpatialJudge):
    answer = SpatialResult
