"""Processes that do the engine's work. FLINT cannot be interrupted, but a process can be ended."""

import asyncio
import json
import multiprocessing
import os
import signal
import traceback
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import TYPE_CHECKING

from algsynth.aliases import Json
from algsynth.errors import OUT_OF_MEMORY, InputError, UndecidedError, is_out_of_memory

if TYPE_CHECKING:
    from multiprocessing.context import ForkServerContext, SpawnContext

Reply = tuple[int, bytes]
"""An HTTP status, and JSON."""


def refusal(status: int, message: str, **more: object) -> Reply:
    return status, json.dumps({"error": message, **more}).encode()


def _context() -> "SpawnContext | ForkServerContext":
    """Where it can, a new worker is forked from a process that has loaded the engine already."""
    if "forkserver" not in multiprocessing.get_all_start_methods():
        return multiprocessing.get_context("spawn")
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["algsynth.designer.warm"])
    return context


class Worker:
    """One job at a time. A job that is cancelled, or is past `seconds`, ends with its process."""

    def __init__(self, seconds: float, niceness: int = 0) -> None:
        self.seconds, self._niceness = seconds, niceness
        self._turn = asyncio.Lock()
        self._running: tuple[BaseProcess, Connection] | None = None

    async def start(self) -> None:
        async with self._turn:
            await self._started()

    async def _started(self) -> Connection:
        if self._running and not self._running[0].is_alive():
            self.stop()
        if self._running is None:
            self._running = await asyncio.to_thread(self._launch)
        return self._running[1]

    def _launch(self) -> tuple[BaseProcess, Connection]:
        context = _context()
        ours, theirs = context.Pipe()
        arguments = theirs, self.seconds, self._niceness
        process = context.Process(target=_work, args=arguments, daemon=True)
        process.start()
        theirs.close()
        return process, ours

    async def run(self, job: str, request: Json) -> Reply:
        revision = request.get("revision")
        async with self._turn:
            # A worker whose start is cancelled finds its pipe closed, and ends by itself.
            pipe = await self._started()
            try:
                async with asyncio.timeout(self.seconds):
                    return await asyncio.to_thread(_exchange, pipe, job, request)
            except TimeoutError:
                self.stop()
                said = f"this takes more than {self.seconds:g} seconds; try it on the command line"
                return refusal(200, said, revision=revision, late=True)
            except (EOFError, OSError):
                self.stop()
                return refusal(500, "the engine's process ended early", revision=revision)
            except asyncio.CancelledError:
                self.stop()
                raise

    def stop(self) -> None:
        if self._running:
            self._running[0].kill()
            self._running = None


def _exchange(pipe: Connection, job: str, request: Json) -> Reply:
    pipe.send((job, request))
    reply: Reply = pipe.recv()
    return reply


def _work(pipe: Connection, seconds: float, niceness: int) -> None:
    # Ctrl+C reaches the whole group of processes, and it is the server that ends this one.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(niceness)
    # Should the server be killed during a job, the alarm still ends the job.
    alarm = getattr(signal, "alarm", lambda _: 0)
    try:
        while True:
            job, request = pipe.recv()
            alarm(int(seconds) + 5)
            reply = perform(job, request)
            alarm(0)
            pipe.send(reply)
    except (EOFError, OSError):
        return


def perform(job: str, request: Json) -> Reply:
    """A task that the engine refuses is an answer like any other, so its status is 200."""
    from algsynth.designer.jobs import JOBS

    revision = request.get("revision")
    try:
        answer = JOBS[job](request) | {"revision": revision}
        return 200, json.dumps(answer, separators=(",", ":"), allow_nan=False).encode()
    except InputError as error:
        return refusal(200, str(error), revision=revision)
    except UndecidedError as error:
        return refusal(200, f"undecided: {error}", revision=revision)
    except Exception as error:
        if is_out_of_memory(error):
            return refusal(200, OUT_OF_MEMORY, revision=revision)
        traceback.print_exc()
        return refusal(500, "algsynth failed here; its terminal has the details", revision=revision)
