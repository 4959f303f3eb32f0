"""A Dask cluster as a pool. Only its workers need algsynth, and each is checked."""

import math
import pickle
import pkgutil
import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from algsynth.aliases import Json
from algsynth.batch import fingerprint
from algsynth.errors import InputError

if TYPE_CHECKING:
    from distributed import Future

T = TypeVar("T")
_CONNECT_SECONDS, _RECOUNT_SECONDS = 10, 5
_INSTALL = 'run pip install ".[cluster]" there, from the same source as here'


class Cluster:
    chunk_seconds = 0.3

    def __init__(self, address: str, notify: Callable[[str], None]) -> None:
        try:
            from distributed import Client, KilledWorker
            from distributed.versions import VersionMismatchWarning
        except ImportError:
            raise InputError('a scheduler needs Dask: run pip install ".[cluster]"') from None
        self.lost: tuple[type[BaseException], ...] = (KilledWorker,)
        self._address, self._notify = address, notify
        try:
            with warnings.catch_warnings(action="ignore", category=VersionMismatchWarning):
                self._client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"{address}: no Dask scheduler answers there ({error})") from None
        except Exception as error:
            raise self._error(f"its Dask may be another version than here ({error!r})") from None
        self._checked: set[str] = set()
        self._counted_at, self._waiting = -math.inf, False
        try:
            with self._explained():
                self._check_versions()
                self._survey()
                if not self._checked:
                    # An adaptive cluster starts workers only when it has something to do.
                    self._result(self._client.submit(int, pure=False))
                    self._survey()
        except BaseException:
            self.close()
            raise

    @property
    def workers(self) -> int:
        """Counted again now and then, since a cluster can grow."""
        if time.monotonic() > self._counted_at + _RECOUNT_SECONDS:
            with self._explained():
                self._survey()
        return max(2, len(self._checked))

    def submit(self, job: Callable[[], T]) -> Callable[[], T]:
        from distributed.protocol.pickle import dumps

        # As bytes, which Dask neither searches for its own keys nor unpacks on the scheduler.
        call = dumps(_Call(job))
        with self._explained():
            return partial(self._result, self._client.submit(pickle.loads, call, pure=False))

    def _result(self, future: "Future[T]") -> T:
        with self._explained():
            while True:
                with suppress(TimeoutError):
                    return future.result(timeout=_RECOUNT_SECONDS)
                self._survey()

    def recover(self) -> None:
        """The scheduler hands a dead worker's work to the others by itself."""

    def close(self) -> None:
        self._client.close()

    def _survey(self) -> None:
        """Check the workers that are new, and say so if there are none at all."""
        present = set(self._client.nthreads())
        if new := present - self._checked:
            try:
                self._check_versions()
                present -= self._check_algsynth(sorted(new))
            except OSError:  # a worker has gone since it was counted; the next survey will do
                return
        if not present and not self._waiting:
            self._notify(f"{self._address}: waiting for a worker to join the cluster")
        self._checked, self._waiting, self._counted_at = present, not present, time.monotonic()

    def _check_versions(self) -> None:
        found = self._client.get_versions(check=False)
        assert isinstance(found, dict)  # it would be a coroutine for an asynchronous client
        places = {"the scheduler": found["scheduler"]}
        places |= {f"the worker {name}": has for name, has in found["workers"].items()}
        ours = _versions(found["client"])
        for place, has in places.items():
            for name, version in _versions(has).items():
                if version != ours[name]:
                    raise self._error(
                        f"{place} has {name} {version}, but this is {ours[name]};"
                        " install the same version everywhere"
                    )

    def _check_algsynth(self, workers: list[str]) -> set[str]:
        """Returns the workers that have gone meanwhile."""
        name = f"{fingerprint.__name__}:FINGERPRINT"
        found = self._client.run(pkgutil.resolve_name, name, workers=workers, on_error="return")
        gone = {worker for worker, answer in found.items() if isinstance(answer, OSError)}
        for worker, answer in found.items():
            if answer != fingerprint.FINGERPRINT and worker not in gone:
                raise self._unfit(f"the worker {worker}", answer)
        return gone

    def _unfit(self, worker: str, answer: object) -> InputError:
        missing = getattr(answer, "name", None) or ""
        if isinstance(answer, str | AttributeError) or missing.startswith("algsynth."):
            return self._error(f"{worker} has another version of algsynth; {_INSTALL}")
        return self._error(f"{worker} cannot import algsynth ({answer}); {_INSTALL}")

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except ImportError as error:
            raise self._unfit("a worker that joined later", error) from None
        except Exception as error:
            reason = getattr(error, "reason", None)
            if reason == "scheduler-restart":
                raise self._error("the cluster was restarted, which cancelled its work") from None
            lost = reason == "scheduler-connection-lost" or isinstance(error, OSError)
            if lost or self._client.status != "running":
                raise self._error("the scheduler was lost") from None
            if isinstance(error, CancelledError):
                raise self._error(f"the cluster cancelled the work ({reason})") from None
            raise

    def _error(self, cause: str) -> InputError:
        return InputError(f"{self._address}: {cause}")


def _versions(report: Mapping[str, Json]) -> dict[str, str | None]:
    """Those that must agree for Dask's messages and pickles to be understood."""
    packages = report["packages"]
    python = ".".join(str(packages.get("python")).split(".")[:2])
    return {
        "Dask": packages.get("dask"),
        "distributed": packages.get("distributed"),
        "Python": python,
    }


class _Call:
    """A call that is made when it is unpickled."""

    def __init__(self, job: Callable[[], object]) -> None:
        self.job = job

    def __reduce__(self) -> tuple[Callable[[], object], tuple[()]]:
        return self.job, ()
