"""Where the work runs."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Protocol, TypeVar

from algsynth.errors import InputError

T = TypeVar("T")
MAX_WORKERS = 1024
_MOST_ON_WINDOWS = 61  # ProcessPoolExecutor refuses more there


class Pool(Protocol):
    lost: tuple[type[BaseException], ...]
    """What the wait for an answer raises when its worker has died."""
    chunk_seconds: float
    """How long a chunk of work should take, to hide the cost of sending it."""

    @property
    def workers(self) -> int: ...

    def submit(self, job: Callable[[], T]) -> Callable[[], T]:
        """Start the job. What is returned waits for its answer."""

    def recover(self) -> None:
        """Be ready for work again after a worker has died."""

    def close(self) -> None: ...


def open_pool(workers: int | None, scheduler: str | None, notify: Callable[[str], None]) -> Pool:
    """`notify` is told what a cluster is waiting for."""
    if scheduler is not None:
        if workers is not None:
            raise InputError("give workers or a scheduler, not both: a cluster has its own workers")
        from algsynth.batch.cluster import Cluster

        return Cluster(scheduler, notify)
    if workers is None:
        usable = getattr(os, "sched_getaffinity", None)
        workers = len(usable(0)) if usable else os.cpu_count() or 1
    if not (isinstance(workers, int) and 1 <= workers <= MAX_WORKERS):
        raise InputError(f"workers must be a whole number from 1 to {MAX_WORKERS}")
    return _Processes(min(workers, _MOST_ON_WINDOWS) if sys.platform == "win32" else workers)


def _start_worker() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()


class _Processes:
    lost: tuple[type[BaseException], ...] = (BrokenProcessPool,)
    chunk_seconds = 0.05

    def __init__(self, workers: int) -> None:
        self.workers = workers
        self._executor = ProcessPoolExecutor(workers, initializer=_start_worker)

    def submit(self, job: Callable[[], T]) -> Callable[[], T]:
        try:
            return self._executor.submit(job).result
        except BrokenProcessPool as error:
            failed: Future[T] = Future()
            failed.set_exception(error)
            return failed.result

    def recover(self) -> None:
        self.close()
        self._executor = ProcessPoolExecutor(self.workers, initializer=_start_worker)

    def close(self) -> None:
        # A FLINT call cannot be interrupted, so a busy worker is not waited for.
        processes = list((self._executor._processes or {}).values())
        for process in processes:
            process.kill()
        self._executor.shutdown(cancel_futures=True)
