"""An ordered map over a pool, in constant memory, that survives the death of a worker."""

import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from typing import TypeVar

from algsynth.batch.pools import Pool

Item = TypeVar("Item")
Answer = TypeVar("Answer")

_LARGEST_CHUNK = 256
_CHUNKS_PER_WORKER = 4


def _run_chunk(work: Callable[[Item], Answer], items: list[Item]) -> tuple[list[Answer], float]:
    start = time.perf_counter()
    return list(map(work, items)), time.perf_counter() - start


def ordered_map(
    pool: Pool,
    work: Callable[[Item], Answer],
    items: Iterable[Item],
    on_death: Callable[[Item], Answer],
) -> Iterator[Answer]:
    """`on_death` answers for an item whose worker died although it ran alone."""
    source, size = iter(items), 1

    def send(chunk: list[Item]) -> Callable[[], tuple[list[Answer], float]]:
        return pool.submit(partial(_run_chunk, work, chunk))

    def alone(item: Item) -> Answer:
        try:
            (answer,), _ = send([item])()
        except pool.lost:
            pool.recover()
            return on_death(item)
        return answer

    window: deque[tuple[list[Item], Callable[[], tuple[list[Answer], float]]]] = deque()
    while True:
        while len(window) < _CHUNKS_PER_WORKER * pool.workers and (
            chunk := list(islice(source, size))
        ):
            window.append((chunk, send(chunk)))
        if not window:
            return
        chunk, wait = window.popleft()
        try:
            answers, seconds = wait()
        except pool.lost:
            # Any chunk in flight may be to blame, so this one is repeated with no other running.
            pool.recover()
            yield from map(alone, chunk)
            window = deque((waiting, send(waiting)) for waiting, _ in window)
        else:
            fitting = int(len(chunk) * pool.chunk_seconds / max(seconds, 1e-6))
            size = max(1, min(fitting, 2 * size, _LARGEST_CHUNK))
            yield from answers
