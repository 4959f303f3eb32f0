"""Judges a quick-return result.

With p = b + a and q = b - a, the crank's pivot and the coupler's far pin in its two dead positions
make a triangle with the sides p and q and the angle delta between them.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from algsynth.aliases import Json
from algsynth.checker.arithmetic.linear import null_space
from algsynth.checker.arithmetic.number import HALF, ONE, PI, TWO, ZERO, Number, cos_sin, dot
from algsynth.checker.arithmetic.roots import sqrt
from algsynth.checker.arithmetic.vectors import arccos
from algsynth.checker.estimates import middle, span
from algsynth.checker.findings import Audit, entry, require, require_said
from algsynth.checker.fourbar.claims import screen_transmission
from algsynth.checker.function.linkages import Solutions, judge_linkages, screen_members
from algsynth.checker.function.verdicts import screen_link_ratio
from algsynth.checker.matching import Measures, multiplicity_faults
from algsynth.checker.printed import may_vanish, read_float
from algsynth.checker.reader import COMMON_KEYS, LIMIT_KEYS, Reader, Table, absolute
from algsynth.errors import InputError, UndecidedError

_LENGTHS = {
    "RRRR": ("input", "coupler", "output", "ground"),
    "RRRP": ("input", "coupler", "eccentricity"),
}
Lengths = dict[str, Number]


@dataclass(frozen=True)
class QuickReturn:
    type: str
    travel: Number
    """The swing in radians, or the stroke."""
    ratio: Number
    given: Lengths
    unit: Number

    @staticmethod
    def read(saved: object) -> "QuickReturn":
        name = "RRRP" if "stroke" in Table(saved) else "RRRR"
        travel_key, linkage = (
            ("stroke", "slider-crank") if name == "RRRP" else ("swing", "four-bar")
        )
        keys = (*COMMON_KEYS, *LIMIT_KEYS, "linkage", "time_ratio", travel_key, *_LENGTHS[name])
        table = Table(saved, keys)
        table.choice("kind", ("function",))
        table.choice("linkage", (linkage,), linkage)
        reader = Reader.of(table)
        travel = table.read(travel_key, reader.number if name == "RRRP" else reader.angle)
        ratio = table.read("time_ratio", reader.number)
        given = {key: table.read(key, reader.number) for key in _LENGTHS[name] if key in table}
        positive = [travel, ratio, *(x for key, x in given.items() if key != "eccentricity")]
        if name == "RRRR":
            given, positive = given or {"ground": ONE}, [*positive, PI - travel]
        if any(x.sign() <= 0 for x in positive):
            raise InputError("a length, the swing or the time ratio is out of range")
        ratio = ratio if (ratio - ONE).sign() >= 0 else ONE / ratio
        return QuickReturn(name, travel, ratio, given, reader.unit)

    @property
    def advance(self) -> Number:
        return PI * ((self.ratio - ONE) / (self.ratio + ONE))

    def systems(self) -> Iterator[dict[str, list[Number]]]:
        """For each possible delta, the weights on a*a and b*b of each other length's square.

        The eccentricity's give it unsquared, by the triangle's area.
        """
        plain = {"input": [ONE, ZERO], "coupler": [ZERO, ONE]}
        if self.type == "RRRP":
            cos, sin = cos_sin(self.advance)
            if cos.sign() > 0:
                stroke, height = [TWO + TWO * cos, TWO - TWO * cos], sin / self.travel
                yield plain | {"stroke": stroke, "eccentricity": [-height, height]}
            return
        scale = ONE / (ONE - cos_sin(self.travel)[0])
        for delta in (self.advance, -self.advance) if self.ratio - ONE else (ZERO,):
            if cos_sin(delta - self.travel * HALF)[0].sign() > 0:
                cosines = {"output": cos_sin(delta)[0], "ground": cos_sin(delta - self.travel)[0]}
                forms = {key: [(ONE + x) * scale, (ONE - x) * scale] for key, x in cosines.items()}
                yield plain | forms | {"delta": [delta]}


@dataclass(frozen=True)
class Sizes:
    lengths: Lengths
    multiplicity: int = 1


def _solutions(request: QuickReturn) -> Solutions[Sizes]:
    given = request.given | ({"stroke": request.travel} if request.type == "RRRP" else {})
    found, family = [], False
    for forms in request.systems():
        rows = [
            [*forms[key], -(absolute(x) if key == "eccentricity" else x * x)]
            for key, x in given.items()
        ]
        basis = list(null_space(rows, range(3)).values())
        family |= len(basis) == 2
        if len(basis) == 1 and basis[0][2]:
            squares = [x / basis[0][2] for x in basis[0][:2]]
            if _runs(request, forms, *squares):
                values = {key: dot(forms[key], squares) for key in _LENGTHS[request.type]}
                roots = {k: x if k == "eccentricity" else sqrt(x) for k, x in values.items()}
                found.append(Sizes(roots | request.given))
    return Solutions(found, int(family))


def _runs(
    request: QuickReturn, forms: dict[str, list[Number]], crank: Number, coupler: Number
) -> bool:
    """Whether both dead positions lie on one circuit: q / p is under each of some bounds."""
    if crank.sign() <= 0 or (coupler - crank).sign() <= 0:
        return False
    if request.type == "RRRP":
        bounds = [cos_sin(request.advance)[0]]
    else:
        half = request.travel * HALF
        quotient = cos_sin(forms["delta"][0] - half)[0] / cos_sin(half)[0]
        bounds = [quotient, ONE / quotient]
    return all(
        (k - ONE).sign() >= 0
        or (crank * (ONE + k) * (ONE + k) - coupler * (ONE - k) * (ONE - k)).sign() > 0
        for k in bounds
    )


class SavedQuickReturn:
    def __init__(self, request: QuickReturn, digits: int | None, saved: Json) -> None:
        self.request, self.digits, self.saved, self.type = request, digits, saved, request.type
        require(entry(saved, "type", str) == self.type, f"its type must be {self.type}")
        self.group = self.type
        self.offsets = ["input_offset", "output_offset"][: 1 if self.type == "RRRP" else 2]
        sizes = dict.fromkeys((*_LENGTHS[self.type], *self.offsets), 1)
        self.measures = Measures.read(saved, sizes, digits)
        self.multiplicity = entry(saved, "multiplicity", int)

    def faults(self, true: Sizes) -> list[str]:
        values = {k: [x] for k, x in (true.lengths | dict.fromkeys(self.offsets, ZERO)).items()}
        return multiplicity_faults(self.multiplicity, 1, self.measures, values)

    def screen(self) -> None:
        """Find the dead positions from the printed lengths, by the law of cosines."""
        request, saved = self.request, self.saved
        at = {key: box for key, (box,) in self.measures.boxes.items()}
        for key, x in (request.given | dict.fromkeys(self.offsets, ZERO)).items():
            require(may_vanish(at[key] - x, self.digits), f"its {key} is not the task's")
        require(self.multiplicity == 1, "its multiplicity is 1")
        places, inputs, cosines = self._slider(at) if self.type == "RRRP" else self._rocker(at)
        key = "stroke" if self.type == "RRRP" else "swing"
        travel, advance = places[0] - places[1], inputs[1] - inputs[0]
        require(may_vanish(travel - request.travel, self.digits), f"its {key} is not the task's")
        miss = advance * advance - request.advance * request.advance
        require(may_vanish(miss, self.digits), "its time ratio is not the task's")
        figures = {
            key: request.travel / (request.unit if key == "swing" else ONE),
            "time_ratio": request.ratio,
            "forward_turn": (PI + advance) / request.unit,
        }
        for name, true in figures.items():
            _require_near(entry(saved, name, object), true, name)
        said = entry(saved, "dead_positions", list)
        require(len(said) == 2, "it has two dead_positions")
        for angle, true in zip(said, (inputs[0], inputs[1] + PI), strict=True):
            true = true + TWO * PI if middle(true) < 0 else true
            _require_near(angle, true / request.unit, "dead_positions")
        screen_link_ratio(saved, self.digits)
        slider = self.type == "RRRP"
        require_said(saved, "grashof", "crank-slider" if slider else "crank-rocker")
        require_said(saved, "defect", None)
        require_said(saved, "input_class", "crank")
        require_said(saved, "output_class", "slider" if slider else "rocker")
        require_said(saved, "branch", 1 if slider else -1)
        ends = [sorted(span(arccos(way * x)) for x in cosines) for way in (ONE, -ONE)]
        screen_transmission(saved, ends if slider else ends[:1], request.unit)

    def _rocker(self, at: Lengths) -> tuple[list[Number], ...]:
        a, b, c, d = (at[key] for key in _LENGTHS["RRRR"])
        _require_positive(a, b - a - d + c, b - a + d - c, c + d - b - a)
        return (
            [arccos(_cosine(c, d, reach)) for reach in (b + a, b - a)],
            [arccos(_cosine(reach, d, c)) for reach in (b + a, b - a)],
            [_cosine(b, c, diagonal) for diagonal in (d - a, d + a)],
        )

    def _slider(self, at: Lengths) -> tuple[list[Number], ...]:
        a, b, e = (at[key] for key in _LENGTHS["RRRP"])
        _require_positive(a, b - a - e, b - a + e)
        return (
            [Number("sqrt", reach * reach - e * e) for reach in (b + a, b - a)],
            [PI * HALF - arccos(e / reach) for reach in (b + a, b - a)],
            [(e + a) / b, (e - a) / b],
        )


def _cosine(first: Number, second: Number, opposite: Number) -> Number:
    return (first * first + second * second - opposite * opposite) / (TWO * first * second)


def _require_positive(*margins: Number) -> None:
    signs = [margin.plain_sign() for margin in margins]
    require(min(signs) >= 0, "its crank does not turn fully while its output goes to and fro")
    if not all(signs):
        raise UndecidedError


def _require_near(said: object, true: Number, key: str) -> None:
    low, high = span(true)
    slack = 1e-7 * (abs(high) + 1e-2)
    require(low - slack <= read_float(said) <= high + slack, f"its {key} is not right")


def prove_quick_return(audit: Audit, digits: int | None) -> None:
    request = audit.task(QuickReturn.read)
    read = partial(SavedQuickReturn, request, digits)
    judge_linkages(
        audit, request.type, _solutions(request), read, lambda true: true.lengths["input"]
    )
    passed = "each has the task's strokes as well as its digits allow, and its verdicts agree"
    lists = ("linkages", "families", "proposals")
    screen_members(audit, lists, lambda saved: read(saved).screen(), passed)
