"""Where the work runs."""

import math
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, Protocol

from algsynth.errors import InputError

MAX_WORKERS = 1024
_CONNECT_SECONDS, _RECOUNT_SECONDS = 10, 5


class Pool(Protocol):
    lost: tuple[type[BaseException], ...]
    """What a future raises when its worker has died."""
    chunk_seconds: float
    """How long a chunk of work should take, to hide the cost of sending it."""

    @property
    def workers(self) -> int: ...

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Any: ...

    def result(self, future: Any) -> Any: ...

    def recover(self) -> None:
        """Be ready for work again after a worker has died."""

    def close(self) -> None: ...


def open_pool(workers: int | None, scheduler: str | None) -> Pool:
    if scheduler is not None:
        if workers is not None:
            raise InputError("give workers or a scheduler, not both: a cluster has its own workers")
        return _Cluster(scheduler)
    if workers is None:
        usable = getattr(os, "sched_getaffinity", None)
        workers = len(usable(0)) if usable else os.cpu_count() or 1
    if not (isinstance(workers, int) and 1 <= workers <= MAX_WORKERS):
        raise InputError(f"workers must be a whole number from 1 to {MAX_WORKERS}")
    return _Processes(workers)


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

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return self._executor.submit(function, *arguments)
        except BrokenProcessPool as error:
            failed: Future[Any] = Future()
            failed.set_exception(error)
            return failed

    def result(self, future: Any) -> Any:
        return future.result()

    def recover(self) -> None:
        self.close()
        self._executor = ProcessPoolExecutor(self.workers, initializer=_start_worker)

    def close(self) -> None:
        # A FLINT call cannot be interrupted, so a busy worker is not waited for.
        processes = list((self._executor._processes or {}).values())
        for process in processes:
            process.kill()
        self._executor.shutdown(cancel_futures=True)


class _Cluster:
    chunk_seconds = 0.3

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client, KilledWorker
        except ImportError:
            raise InputError('a scheduler needs Dask: run pip install ".[cluster]"') from None
        self.lost: tuple[type[BaseException], ...] = (KilledWorker,)
        self._address = address
        connect: Any = Client
        try:
            self._client = connect(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"{address}: no Dask scheduler answers there ({error})") from None
        self._workers, self._counted_at = 0, -math.inf

    @property
    def workers(self) -> int:
        """Counted again now and then, since a cluster can grow."""
        if time.monotonic() > self._counted_at + _RECOUNT_SECONDS:
            self._workers = len(self._while_connected(self._client.nthreads))
            self._counted_at = time.monotonic()
        return max(2, self._workers)

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Any:
        # One opaque callable, since Dask would search plain lists and tuples for its own keys.
        return self._while_connected(self._client.submit, _Call(function, arguments), pure=False)

    def result(self, future: Any) -> Any:
        return self._while_connected(future.result)

    def _while_connected(self, call: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        try:
            return call(*arguments, **options)
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, CancelledError | OSError):
                raise
            raise InputError(f"{self._address}: the scheduler was lost") from None

    def recover(self) -> None:
        """The scheduler hands a dead worker's work to the others by itself."""

    def close(self) -> None:
        self._client.close()


class _Call:
    def __init__(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
        self.function, self.arguments = function, arguments

    def __call__(self) -> Any:
        return self.function(*self.arguments)
