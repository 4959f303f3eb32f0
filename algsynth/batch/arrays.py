"""A batch as arrays: five-pose tasks in a .npy, .npz or CSV file, solved by `solve_array`."""

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from algsynth.batch.api import DEAD_WORKER, Failure, guarded
from algsynth.batch.lines import Tally
from algsynth.batch.pools import Pool
from algsynth.batch.stream import ordered_map
from algsynth.errors import InputError
from algsynth.exact.context import DEFAULT_BUDGET
from algsynth.formats.arrays.results import binary_pieces, csv_heading, csv_rows, records
from algsynth.formats.arrays.tasks import TaskBlock, open_tasks
from algsynth.formats.output import is_stream, write_file
from algsynth.kinds.motion.arrays.estimate import BLOCK
from algsynth.kinds.motion.arrays.result import ArrayResult
from algsynth.kinds.motion.arrays.solve import read_task, solve_array
from algsynth.kinds.motion.solve import solve
from algsynth.progress import track

_BINARY = (".npy", ".npz")


class _Answer(NamedTuple):
    data: bytes
    statuses: Counter[str]
    first_error: str | None


@dataclass(frozen=True)
class _Job:
    angle_unit: str
    budget: int
    binary: bool
    place: str

    def answer(self, block: TaskBlock) -> _Answer:
        result = guarded(lambda: solve_array(block.poses, self.angle_unit, budget=self.budget))
        if isinstance(result, Failure):
            return self.failed(block, result.reason)
        if not result.invalid.any():
            return self._written(result, None)
        index = int(result.invalid.argmax())
        poses, place = block.poses[index], block.places[index]
        refusal = guarded(lambda: solve(read_task(poses, self.angle_unit), budget=self.budget))
        reason = block.faults.get(place) or refusal.reason
        return self._written(result, f"{self.place} {place}: {reason}")

    def failed(self, block: TaskBlock, reason: str = DEAD_WORKER) -> _Answer:
        result = ArrayResult.blank(len(block.poses))
        result.invalid[:] = True
        where = f"{self.place} {block.places[0]} to {block.places[-1]}"
        return self._written(result, f"{where}: {reason}")

    def _written(self, result: ArrayResult, error: str | None) -> _Answer:
        table = records(result.arrays())
        statuses = Counter(
            certified=int(np.sum(result.count >= 0)),
            undecided=int(result.undecided.sum()),
            error=int(result.invalid.sum()),
        )
        return _Answer(table.tobytes() if self.binary else csv_rows(table), statuses, error)


def solve_file(
    path: Path, target: str, pool: Pool, angle_unit: str | None, options: Mapping[str, object]
) -> Tally:
    """The output's name says its format, and a stream gets CSV. `options` are those of `solve`."""
    if other := next((name for name in options if name != "budget"), None):
        raise InputError(
            f"--{other.replace('_', '-')} needs tasks in JSON lines: an array holds only dyads"
        )
    suffix = Path(target).suffix.lower()
    if suffix not in (*_BINARY, ".csv") and not is_stream(target):
        raise InputError(f"{target}: the results of an array go in a .npy, .npz or .csv file")
    tally = Tally()
    with ExitStack() as stack:
        source = open_tasks(path, BLOCK, stack)
        if angle_unit and source.angle_unit not in (None, angle_unit):
            raise InputError(f"{path}: its angle_unit is {source.angle_unit}, not {angle_unit}")
        unit = angle_unit or source.angle_unit or "deg"
        budget = options.get("budget", DEFAULT_BUDGET)
        assert isinstance(budget, int)
        job = _Job(unit, budget, suffix in _BINARY, source.place)
        # A table's headings are read now, so that a refusal leaves a stream empty.
        first = next(source.blocks, None)
        blocks = chain([first] if first else [], source.blocks)

        def pieces() -> Iterator[bytes]:
            total = source.tasks and -(-source.tasks // BLOCK)
            for answer in track(
                ordered_map(pool, job.answer, blocks, job.failed), "Solving", total
            ):
                tally.statuses += answer.statuses
                tally.first_error = tally.first_error or answer.first_error
                yield answer.data

        dtype = records(ArrayResult.blank(0).arrays()).dtype
        if job.binary:
            write_file(target, binary_pieces(suffix, dtype, pieces()))
        else:
            write_file(target, chain([csv_heading(dtype)], pieces()))
    return tally
