"""The proved verdict on one driver of a four-bar: circuit, branch and order defects."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property, cmp_to_key, partial
from typing import TYPE_CHECKING

from flint import arb

from algsynth.aliases import Scalar
from algsynth.analysis.fourbar.driven import BY_MARGIN, BranchSigns, Driven, DriverVerdict
from algsynth.analysis.fourbar.loop import MAXIMUM, MINIMUM, End, Loop, ahead
from algsynth.analysis.fourbar.pose_balls import in_balls, pose_balls
from algsynth.errors import UndecidedError
from algsynth.exact.context import BASE_BITS, precision
from algsynth.exact.estimates import (
    Sign,
    estimate,
    likely_sign,
    rough_sqrt,
    sign,
    sign_of_roots,
    vanish,
)
from algsynth.exact.functions import sqrt
from algsynth.exact.linear import SHORT
from algsynth.exact.real import Real
from algsynth.exact.sign import ball_sign
from algsynth.geometry.dyad import ExactPR, ExactRP, joint, reaction
from algsynth.geometry.plane import Vector, cross, dot, minus, square
from algsynth.geometry.pose import Pose

if TYPE_CHECKING:
    from algsynth.analysis.fourbar.special import ForcedChangePoints

Formula = Callable[[Loop, Pose], Scalar]


def _assembly(loop: Loop, pose: Pose) -> Scalar:
    return cross(*loop.forces(pose))


def _arm_and_resistance(loop: Loop, pose: Pose) -> tuple[Vector, Vector]:
    """The driver moves the body at right angles to the first of these."""
    driver, follower = loop.driver, loop.follower
    if isinstance(driver, ExactRP):
        arm = minus(joint(follower, pose), driver.fixed)
    else:
        arm = reaction(driver, pose) if loop.turns else minus((0, 0), reaction(driver, pose))
    return arm, reaction(follower, pose)


class DrivenFourBar(Driven):
    """A four-bar, its driver and the poses that it meets. Whatever is not proved raises.

    The loop may be in balls, if the poses have no rates. All is then computed in balls, which
    prove no zero: a dead centre or a change point raises too.
    """

    poses: Sequence[Pose]

    def __init__(self, loop: Loop, poses: Sequence[Pose], sign: Sign = sign) -> None:
        self.loop, self.sign, self.table = loop, sign, pose_balls(poses)
        self._exact = isinstance(loop.scale, Real)
        self.distinct = self.table.distinct if self._exact else self.table.enclosed
        self.poses = poses if self._exact else [self.distinct[row] for row in self.table.rows]

    @cached_property
    def _in_balls(self) -> Loop:
        if not self._exact:
            return self.loop
        with precision(BASE_BITS):
            return Loop(in_balls(self.loop.driver), in_balls(self.loop.follower))

    def enclose(self, formula: Formula) -> list[arb]:
        """A ball for each of the table's distinct poses. These settle nearly every sign."""
        return self.table.enclose(partial(formula, self._in_balls))

    def _plain_signs(self, formula: Formula) -> list[int]:
        """At each pose, the sign that balls prove, or 0."""
        signs = list(map(ball_sign, self.enclose(formula)))
        return [signs[row] for row in self.table.rows]

    @property
    def ends(self) -> dict[int, End]:
        if isinstance(self._ends, str):
            raise UndecidedError(self._ends)
        return self._ends

    @cached_property
    def _ends(self) -> dict[int, End] | str:
        """Verdict and class both ask, and a failure is too dear to repeat."""
        try:
            return {end: self._end(end) for end in (MAXIMUM, MINIMUM)}
        except UndecidedError as error:
            return str(error)

    def _end(self, end: int) -> End:
        loop = self.loop
        if loop.types == ("RP", "RP"):
            return End.PASS
        if loop.types == ("PR", "PR"):
            return End.DEAD if self.sign(loop.rise) else End.OPEN
        if loop.types == ("RP", "PR"):
            # The two slides are parallel here, so they meet at infinity unless they coincide.
            own, rail = loop.offset, loop.rail_offset
            apart = self.sign(own * own * square(loop.axis) - rail * rail * loop.scale)
            return End.OPEN if apart or end * self.sign(own) * self.sign(rail) < 0 else End.CHANGE
        if end == MINIMUM and loop.one_sided:
            return End.PASS if loop.turns else End.OPEN
        if end == MINIMUM and not loop.turns:
            return End.DEAD
        rest = -end * loop.mean
        if not likely_sign(
            rough_sqrt(loop.bound_squared) - rough_sqrt(loop.amplitude_squared) + rest
        ) and self._is_forced(end):
            return End.CHANGE
        return BY_MARGIN[sign_of_roots(loop.bound_squared, loop.amplitude_squared, rest, self.sign)]

    def _is_forced(self, end: int) -> bool:
        loop, forced = self.loop, self.forced
        if (
            forced.translates
            or forced.follower_at_rest
            or (end == MAXIMUM and forced.driver_at_rest)
        ):
            return True
        # Lying flat, the cosine is at one of its extrema and at one of its bounds.
        return any(
            self.sign(dot(loop.place(pose), loop.axis)) == self.sign(dot(*loop.forces(pose))) == end
            for pose in (self.poses[index] for index in forced.flat)
        )

    @cached_property
    def forced(self) -> "ForcedChangePoints":
        """It is asked only where balls cannot tell a sign, which few tasks come to."""
        from algsynth.analysis.fourbar.special import ForcedChangePoints

        return ForcedChangePoints(self.loop, self.poses, self.table, self.sign)

    @cached_property
    def at_rest(self) -> dict[int, int]:
        """Many distinct poses that share one input, each with the first of them.

        A follower that joins up in three ways at one input does so in every way. So all these
        poses are dead centres, and they share their slope, which the input fixes.
        """
        table, loop = self.table, self.loop
        dead = [row for row, x in enumerate(self.enclose(_assembly)) if x.contains(0)]
        if len(dead) <= SHORT or not self._exact:
            return {}
        origin = loop.place(self.distinct[dead[len(dead) // 2]])

        def moved(origin: Scalar, loop: Loop, pose: Pose) -> Vector:
            place = loop.place(pose)
            return minus(place, origin) if loop.turns else (place - origin, place - origin)

        rough = in_balls(origin)
        gaps = self.enclose(lambda loop, pose: square(moved(rough, loop, pose)))
        rows = tuple(row for row in dead if gaps[row].contains(0))
        few = table.spanning(rows) if len(rows) > SHORT else []
        if len(few) < 3 or not all(vanish(moved(origin, loop, pose), self.sign) for pose in few):
            return {}
        return dict.fromkeys(rows, rows[0])

    def _signs(self, formula: Formula, wanted: Iterable[int]) -> dict[int, int]:
        """At the wanted poses, of a quantity that vanishes at a change point."""
        plain, exact = self._plain_signs(formula), {}

        def at(index: int) -> int:
            if index in self.forced.driver_at_rest:
                return 0
            row = self.at_rest.get(self.table.rows[index], self.table.rows[index])
            if row not in exact:
                value = formula(self.loop, self.distinct[row])
                exact[row] = likely_sign(value) or (
                    0 if index in self.forced.flat else self.sign(value)
                )
            return exact[row]

        return {index: plain[index] or at(index) for index in wanted}

    def _same(self, first: int, second: int) -> bool:
        """Of two of the table's distinct poses."""
        if first == second or not self.table.may_coincide(first, second):
            return first == second
        return self.table.distinct[first].coincides_with(self.table.distinct[second], self.sign)

    @cached_property
    def assemblies(self) -> list[int]:
        """For each pose, which way the follower is joined up: 0 at a dead centre."""
        return list(self._signs(_assembly, range(len(self.poses))).values())

    @cached_property
    def sides(self) -> list[int]:
        """For each pose, the sign of the cosine's slope, where that tells branches apart."""
        if self.has(End.PASS):
            return [0] * len(self.poses)
        return list(self._signs(Loop.slope, range(len(self.poses))).values())

    @cached_property
    def stuck(self) -> bool:
        """The linkage is at a dead centre wherever it is."""
        signs = [cross(*self.loop.forces(self.poses[0])), self.loop.slope(self.poses[0])]
        return not self.has(End.CHANGE) and vanish(signs, self.sign)

    @property
    def full_turn(self) -> bool:
        return set(self.ends.values()) == {End.PASS} and not self.stuck

    @cached_property
    def at_change_point(self) -> dict[int, int | None]:
        """Poses at a change point, each with the `assembly * side` of the branches that reach it.

        That is 0 for all branches, and None for none: a folded kite can turn with its driver
        at rest, and no branch leads to the poses along that motion.
        """
        if not self.has(End.CHANGE):
            return {}
        dead = [index for index, assembly in enumerate(self.assemblies) if not assembly]
        if not dead:
            return {}
        off_line = self._plain_signs(lambda loop, pose: cross(*_arm_and_resistance(loop, pose)))
        return {
            index: None if off_line[index] else self._reached_by(index, self.poses[index])
            for index, slope in self._signs(Loop.slope, dead).items()
            if not slope
        }

    def _reached_by(self, index: int, pose: Pose) -> int | None:
        driver, follower = self.loop.driver, self.loop.follower
        arm, resistance = _arm_and_resistance(self.loop, pose)
        if index not in self.forced.flat and self.sign(cross(arm, resistance)):
            return None
        if isinstance(driver, ExactRP) or isinstance(follower, ExactPR):
            return 0
        on_pivot = vanish(minus(joint(driver, pose), follower.fixed), self.sign)
        return -self.sign(dot(arm, resistance)) if on_pivot else 0

    @cached_property
    def verdict(self) -> DriverVerdict:
        if self.stuck:
            # Such a linkage has at most two circuits, each of one orientation.
            everywhere = list(range(len(self.poses)))
            alike = [pose.is_parallel_to(self.poses[0], self.sign) for pose in self.poses]
            most = 2 * sum(alike) >= len(alike)
            apart = [i for i in everywhere if alike[i] != most]
            return DriverVerdict("circuit", apart) if apart else DriverVerdict("branch", everywhere)
        return self._moving_verdict()

    @cached_property
    def stations(self) -> list[list[int]]:
        """The poses, with each run of repeats together: the driver meets those at one time."""
        stations = [[0]]
        for index in range(1, len(self.poses)):
            if self._same(self.table.rows[index], self.table.rows[index - 1]):
                stations[-1].append(index)
            else:
                stations.append([index])
        return stations

    def _directions(self) -> tuple[int, int]:
        """Where both directions serve, the one that is sooner at the second pose is chosen."""
        if self.loop.turns and len(self.stations) > 1:
            first, second = (self.loop.place(self.poses[s[0]]) for s in self.stations[:2])
            if estimate(cross(first, second)) < 0:
                return -1, 1
        return 1, -1

    def _along(self, branch: BranchSigns) -> tuple[Callable[[Pose], Real], list[arb]]:
        """A number that rises with the input all along the branch, and its ball at each pose."""
        loop = self.loop
        if not loop.turns:
            return loop.place, self.enclose(Loop.place)
        cut: Vector
        if self.full_turn:
            cut = reaction(loop.driver, self.poses[0])
        elif branch.side:
            cut = -branch.side * loop.axis[1], branch.side * loop.axis[0]
        else:
            end = MINIMUM if self.ends[MAXIMUM] is End.PASS else MAXIMUM
            cut = end * loop.axis[0], end * loop.axis[1]
        root: Callable[[Real], Real] = sqrt if self._exact else rough_sqrt
        norms = loop.scale if self.full_turn else root(loop.amplitude_squared)

        def projected(cut: Vector, norms: Scalar, loop: Loop, pose: Pose) -> Scalar:
            """From the cut, which no other pose of the branch lies on, onto a line."""
            direction = loop.place(pose)
            return cross(direction, cut) / (norms - dot(direction, cut))

        rough = self.enclose(partial(projected, *in_balls((cut, norms))))
        return partial(projected, cut, norms, loop), rough

    def _ranks(self, branch: BranchSigns) -> dict[int, int]:
        """The rank by input of each pose on the branch, but for those that cut a whole turn."""
        along, rough = self._along(branch)
        left_out = {*self._unreached(branch), *(self.at_change_point if self.has(End.PASS) else ())}
        rows = {index: row for index, row in enumerate(self.table.rows) if index not in left_out}
        ranks = {row: 0 for row in rows.values() if self.full_turn and self._same(row, 0)}
        place = cache(lambda row: along(self.distinct[row]))

        def compare(m: int, n: int) -> int:
            if plain := (rough[m] > rough[n]) or -(rough[m] < rough[n]):
                return int(plain)
            # On one branch only equal poses have equal inputs, and theirs is the easier test.
            return 0 if self._same(m, n) else self.sign(place(m) - place(n))

        rank, previous = 0, None
        for row in sorted(set(rows.values()).difference(ranks), key=cmp_to_key(compare)):
            rank += previous is None or not self._same(row, previous)
            ranks[row], previous = rank, row
        return {index: ranks[row] for index, row in rows.items()}

    def _runs_back(self, index: int, direction: int, leaving: int) -> bool:
        """Whether the velocity at a pose opposes the travel. A body at rest opposes nothing."""
        pose = self.poses[index]
        if pose.velocity is None:
            return False
        if self.assemblies[index]:
            return self.sign(self.loop.input_rate(pose)) == -direction
        # At a dead centre the driver is at rest, and the velocity says which assembly is next.
        (push, resistance), (push_on, resistance_on) = map(self.loop.forces, (pose, ahead(pose)))
        if leaving * self.sign(cross(push_on, resistance) + cross(push, resistance_on)) < 0:
            return True
        return index in self.at_change_point and self.sign(self.loop.input_rate(pose)) == -direction
