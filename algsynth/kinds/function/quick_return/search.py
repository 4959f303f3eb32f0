"""The members of a quick-return family with the best least transmission angle, in floats."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

import numpy as np

from algsynth.analysis.fourbar.qualities import Qualities
from algsynth.exact.real import Real
from algsynth.kinds.function.designs import WHOLE_TURN, qualities_of
from algsynth.kinds.function.quick_return.equations import Layout
from algsynth.model.limits import Limits
from algsynth.numeric.arrays import Array

LONGEST_COUPLER = 6
"""In cranks, where a longer one is always better and no limit ends that."""
_GRID, _ZOOMS, _EDGE, _SPARE = 400, 5, 1e-7, 1e-11
_MORE_COMPACT = 0.85


class FamilySearch:
    """The family has one parameter, so a grid is refined about its best point."""

    def __init__(self, layout: Layout, limits: Limits) -> None:
        self.layout, self.limits = layout, limits
        self.forms = {key: list(map(float, form)) for key, form in layout.forms.items()}
        form, value = layout.scaling
        self.form, self.value = list(map(float, form)), float(value)
        self.bounds = _EDGE * layout.most_folded, (1 - _EDGE) * layout.most_folded

    def qualities(self, proportions: Array) -> Qualities:
        square = np.square(proportions)[..., None]
        crank = self.value / (self.form[0] + self.form[1] * square)
        at = {key: crank * (form[0] + form[1] * square) for key, form in self.forms.items()}
        if self.layout.request.slider:
            lengths = [np.sqrt(at["input"]), np.sqrt(at["coupler"]), at["eccentricity"]]
        else:
            lengths = [np.sqrt(at[key]) for key in ("input", "output", "coupler", "ground")]
        return qualities_of(lengths, WHOLE_TURN)

    def _costs(self, proportions: Array, limits: Limits, spare: float | Array = _SPARE) -> Array:
        """Negative where each limit is kept with that much to spare."""
        qualities = self.qualities(proportions)
        short = sum(np.maximum(spare - slack, 0) for slack in limits.slack(qualities))
        return np.where(short > 0, 1 + short, -qualities.transmission)

    def _best(self, limits: Limits, most: float) -> float | None:
        low, high = self.bounds[0], min(self.bounds[1], most)
        for _ in range(_ZOOMS):
            folded = np.linspace(low, high, _GRID)
            proportions = (1 + folded) / (1 - folded)
            costs = self._costs(proportions, limits)
            best = int(costs.argmin())
            low, high = folded[max(best - 1, 0)], folded[min(best + 1, _GRID - 1)]
        return float(proportions[best]) if costs[best] < 0 else None

    @property
    def is_unbounded(self) -> bool:
        """Whether a longer coupler is always better, and the limits allow any."""
        return not self.layout.advance.sin and (self._best(self.limits, 1) or 0) > 1e5

    def proportions(self) -> Iterator[Real]:
        """Of coupler to crank, as short decimals: the best, then ever more compact ones."""
        limits, most = self.limits, 1.0
        if self.is_unbounded:
            longest = LONGEST_COUPLER
            while self._best(limits, most := (longest - 1) / (longest + 1)) is None:
                longest *= 2
        while (best := self._best(limits, most)) is not None:
            yield self._short(best, limits)
            ratio = float(self.qualities(np.array(best)).link_ratio)
            limits = replace(limits, max_link_ratio=min(_MORE_COMPACT * ratio, ratio**0.9))

    def _short(self, best: float, limits: Limits) -> Real:
        texts = [f"{best:.{digits}g}" for digits in range(2, 18)]
        # A short decimal that seems to lie on a limit does so exactly.
        spare = np.where(np.arange(len(texts)) < 4, -1e-14, _SPARE)
        with np.errstate(invalid="ignore"):
            costs = self._costs(np.array(texts, dtype=float), limits, spare)
        kept = (costs <= costs[-1] * (1 - 1e-9)) & (np.array(texts, dtype=float) > 1)
        return Real(Fraction(texts[int(kept.argmax())]))
