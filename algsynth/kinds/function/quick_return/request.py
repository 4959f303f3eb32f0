"""What a quick-return task asks for."""

from __future__ import annotations

from dataclasses import dataclass

from algsynth.aliases import Json
from algsynth.data.angles import radians
from algsynth.data.fields import Fields
from algsynth.errors import InputError
from algsynth.exact.functions import PI
from algsynth.exact.numbers import write_number
from algsynth.exact.real import ONE, Real

LENGTHS = ("input", "coupler", "output", "ground", "eccentricity")
KEYS = ("time_ratio", "swing", "stroke", *(key for key in LENGTHS if key != "ground"))


@dataclass(frozen=True)
class QuickReturn:
    """As typed. `travel` is a rocker's swing or a slider's stroke."""

    time_ratio: Real
    travel: Real
    lengths: dict[str, Real]
    """Those that are given. A crank-rocker has at least one."""
    slider: bool

    @staticmethod
    def read(fields: Fields, angle_unit: str, *, slider: bool) -> QuickReturn:
        foreign = ("swing", "output", "ground") if slider else ("stroke", "eccentricity")
        if extra := next((key for key in foreign if key in fields), None):
            raise InputError(f"{extra}: a {'slider-crank' if slider else 'four-bar'} has none")
        if ("stroke" if slider else "swing") not in fields or "time_ratio" not in fields:
            raise InputError("a quick-return task needs time_ratio, and either swing or stroke")
        ratio = fields.number("time_ratio")
        if not 1e-6 <= float(ratio) <= 1e6:
            raise InputError(
                "time_ratio: it must be positive, and within a million of 1 either way"
            )
        travel = fields.number("stroke") if slider else fields.angle("swing", angle_unit)
        if not slider and not float(swing := radians(travel, angle_unit)) > 1e-9:
            raise InputError("swing: it must be positive, and more than 1e-9 radians")
        if not slider and swing >= PI:
            raise InputError("swing: a crank-rocker's rocker swings by less than a half turn")
        lengths = {key: fields.number(key) for key in LENGTHS if key in fields}
        for key, length in (lengths | ({"stroke": travel} if slider else {})).items():
            size = abs(float(length)) if key == "eccentricity" else float(length)
            if not 1e-30 <= size <= 1e30 and (key != "eccentricity" or length):
                raise InputError(f"{key}: it must be a positive length, from 1e-30 to 1e30")
        return QuickReturn(ratio, travel, lengths or ({} if slider else {"ground": ONE}), slider)

    @property
    def travel_key(self) -> str:
        return "stroke" if self.slider else "swing"

    @property
    def slow_over_quick(self) -> Real:
        """Books give the time ratio either way up."""
        return self.time_ratio if self.time_ratio >= 1 else ONE / self.time_ratio

    def to_dict(self) -> Json:
        numbers = {self.travel_key: self.travel, "time_ratio": self.time_ratio, **self.lengths}
        return {key: write_number(value) for key, value in numbers.items()}
