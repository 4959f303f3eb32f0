"""The poses of a proposal from zones: that they lie in them, and what they are exactly."""

from collections.abc import Sequence
from dataclasses import replace

from algsynth.aliases import Json
from algsynth.checker.arithmetic.number import ONE, TWO, ZERO, Number, cos_sin, dot
from algsynth.checker.arithmetic.roots import sqrt
from algsynth.checker.findings import entry, indices, naming, require, sized
from algsynth.checker.fourbar.dyad import Dyad, Pose
from algsynth.checker.ledger import unrecorded
from algsynth.checker.motion.task import Motion
from algsynth.checker.printed import may_vanish, read_estimate
from algsynth.checker.reader import Reader

_RATES = ("velocity", "acceleration")


def moved(result: Json, motion: Motion, proposal: Json) -> tuple[Motion, list[int]]:
    """The task with the proposal's poses, and which of them have only a rounded x and y."""
    if "poses" not in proposal:
        return motion, []
    task, listed = unrecorded(result)["task"], entry(proposal, "poses", list)
    require(len(listed) == len(motion.poses), "it needs one pose for each of the task's")
    reached = indices(proposal, "reached", len(listed)) if "reached" in proposal else []
    reader, poses = Reader(task.get("angle_unit", "deg")), []
    within = entry(result, "within", list) if "within" in result else [0, 0]
    require(len(within) == 2, "within needs a length and an angle")
    for n, (saved, given, pose) in enumerate(zip(listed, task["poses"], motion.poses, strict=True)):
        with naming(f"pose {n + 1}"):
            zone = sized(
                given.get("within") or [within[0], *within], 3, "its zone needs three numbers"
            )
            poses.append(_read(reader, saved, given, pose, zone, is_rounded=n in reached))
    sides = tuple(replace(side, poses=poses) for side in motion.sides)
    return replace(motion, poses=poses, sides=sides), reached


def _read(
    reader: Reader,
    saved: Json,
    given: Json,
    pose: Pose,
    zone: Sequence[object],
    *,
    is_rounded: bool,
) -> Pose:
    place = []
    for key, half in zip("xy", zone, strict=False):
        value = entry(saved, key, object)
        place.append(read_estimate(value) if is_rounded else reader.number(value))
        _require_within(place[-1] - reader.number(given[key]), reader.number(half), key)
    angle, half, (cos, sin) = entry(saved, "angle", object), reader.angle(zone[2]), pose.place[2:]
    if "angle" in given:
        _require_within(reader.angle(angle) - reader.angle(given["angle"]), half, "angle")
        cos, sin = reader.rotation(angle)
    elif half:
        turned = reader.rotation(angle)
        least = cos_sin(half)[0] if (half - ONE - TWO).plain_sign() < 0 else -ONE
        require((dot(turned, (cos, sin)) - least).plain_sign() >= 0, _outside("angle"))
        cos, sin = turned
    else:
        own = cos_sin(read_estimate(angle) * reader.unit)
        require(
            may_vanish(own[0] - cos, None) and may_vanish(own[1] - sin, None), _outside("angle")
        )
    rates = []
    for key in _RATES:
        stated = list(entry(saved, key, list)) if key in saved else None
        require(stated == given.get(key), f"its {key} is not the task's")
        rates += [list(map(reader.number, stated))] if stated else []
    return Pose.at(place[0], place[1], cos, sin, *rates)


def _outside(key: str) -> str:
    return f"its {key} is outside its zone"


def _require_within(shift: Number, half: Number, key: str) -> None:
    for margin in (half - shift, half + shift):
        require(margin.plain_sign() >= 0, _outside(key))


def without(motion: Motion, reached: Sequence[int]) -> Motion:
    """Only the poses that are exact as they are written."""
    require({0, *motion.turns}.isdisjoint(reached), "a pose that must be exact is rounded")
    kept = [n for n in range(len(motion.poses)) if n not in reached]
    return replace(
        motion,
        poses=[motion.poses[n] for n in kept],
        turns={kept.index(n): turn for n, turn in motion.turns.items()},
        sides=tuple(without(side, reached) for side in motion.sides),
    )


def completed(motion: Motion, reached: Sequence[int], dyads: Sequence[Dyad]) -> Motion:
    """With each rounded pose where the dyads really hold the body at its angle."""
    poses, known = list(motion.poses), {}
    for n in reached:
        x, y, cos, sin = poses[n].place
        with naming(f"pose {n + 1}"):
            require(len(poses[n].x.rates) == 1, "it has rates, so it must be exact")
            key = tuple(part.rough(15) for part in poses[n].place)
            if key not in known:
                places = _origins(Pose.at(ZERO, ZERO, cos, sin), dyads)
                near = [
                    p for p in places if may_vanish(p[0] - x, None) and may_vanish(p[1] - y, None)
                ]
                require(near, "the four-bar is not there at that angle")
                known[key] = Pose.at(near[0][0], near[0][1], cos, sin)
            poses[n] = known[key]
    return replace(motion, poses=poses)


def _origins(turned: Pose, dyads: Sequence[Dyad]) -> list[list[Number]]:
    """Each dyad keeps the origin p on a curve k |p|^2 + a x + b y + c = 0, with k 1 or 0."""
    curves = []
    for dyad in sorted(dyads, key=lambda dyad: dyad.type != "RR"):
        size = dyad.dimensions
        if dyad.type == "RR":
            arm = turned.arm(size["fixed"], size["moving"])
            power = dot(arm, arm) - dot(size["length"], size["length"])
            curves.append([TWO * arm[0], TWO * arm[1], power])
        elif dyad.type == "PR":
            pin = turned.arm((ZERO, ZERO), size["moving"])
            curves.append([*size["line"][:2], dot(size["line"], [*pin, ONE])])
        else:
            normal = turned.arm((ZERO, ZERO), size["line"][:2])
            curves.append([*normal, -dot(normal, size["fixed"]) - size["line"][2]])
    (d, e, f), (a, b, c) = curves
    cranks = sum(dyad.type == "RR" for dyad in dyads)
    if not cranks:
        slant = a * e - b * d
        return [[(b * f - c * e) / slant, (c * d - a * f) / slant]] if slant else []
    if cranks == 2:
        a, b, c = a - d, b - e, c - f
    if not (norm := a * a + b * b):
        return []
    # Along the line from its foot, in steps of (-b, a), the circle's equation is a quadratic.
    foot = [-a * c / norm, -b * c / norm]
    middle = (d * b - e * a) / (TWO * norm)
    square = middle * middle - (dot(foot, foot) + dot(foot, [d, e]) + f) / norm
    if square.plain_sign() <= 0:
        return []
    steps = middle + sqrt(square), middle - sqrt(square)
    return [[foot[0] - b * step, foot[1] + a * step] for step in steps]
