"""The limits of a series task, as they bear on each stage."""

from dataclasses import replace

from algsynth.kinds.series.result import Series
from algsynth.model.limits import Limits


def of_stage(limits: Limits, stage: int) -> Limits:
    """The fixed region holds the first stage's ground pivots, the moving one the body's pins."""
    return limits.without("fixed_region" if stage else "moving_region")


def judged(limits: Limits, series: Series) -> Series:
    """With `within_limits`, if any were given."""
    if not limits.restricts:
        return series
    kept = series.defect is None and all(
        of_stage(limits, index).admits(limits.qualities(stage.fourbar, stage.drive))
        for index, stage in enumerate(series.stages)
    )
    return replace(series, within_limits=kept)
