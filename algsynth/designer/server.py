"""Serves the page, and passes its requests to the workers. It does no mathematics itself."""

import asyncio
import json
import os
import socket
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.resources import files

import uvicorn
from starlette.applications import Starlette
from starlette.datastructures import Headers
from starlette.middleware import Middleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Route
from starlette.types import ASGIApp, Receive, Scope, Send

from algsynth.aliases import Json
from algsynth.designer.tasks import listed_examples
from algsynth.designer.workers import Reply, Worker, refusal
from algsynth.errors import InputError
from algsynth.formats.documents import parse_json
from algsynth.reports.writers import asset

LOOPBACK = "127.0.0.1"
MOST_TASK_BYTES, MOST_FILE_BYTES = 300_000, 4_000_000
MOST_WAITING = 16
_TYPES = {"html": "text/html", "js": "text/javascript", "css": "text/css", "svg": "image/svg+xml"}
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self';"
        " img-src 'self' blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def listening(port: int) -> socket.socket:
    try:
        listener = socket.create_server((LOOPBACK, port))
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else error
        raise InputError(f"--port: cannot listen on {port}: {cause}") from None
    # Connections inherit this. Without it an answer's body waits 40 ms behind its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def serve(listener: socket.socket, start: Json) -> None:
    """Until it is interrupted. `start` is the first task, as `for_editing` gives it."""
    # The workers' arrays are small, and threads in BLAS would only fight the other workers.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    designer = _Designer(start, listener.getsockname()[1])
    config = uvicorn.Config(
        designer.app, log_level="error", ws="none", proxy_headers=False, server_header=False
    )
    _Server(config, designer).run([listener])


def _response(reply: Reply, media_type: str = "application/json") -> Response:
    return Response(reply[1], reply[0], _HEADERS, media_type)


class _OwnPageOnly:
    """Another site's page can reach this port, by its address or by a name that it has pointed
    here. The first shows in Origin, and the second in Host."""

    def __init__(self, app: ASGIApp, port: int) -> None:
        self._app = app
        ports = (":80", "") if port == 80 else (f":{port}",)
        self._hosts = [[name + end] for name in (LOOPBACK, "localhost") for end in ports]

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        app = self._app
        if scope["type"] != "lifespan":
            headers = Headers(scope=scope)
            if (host := headers.getlist("host")) not in self._hosts:
                app = _response(refusal(403, "the designer answers only at its own address"))
            elif headers.getlist("origin") not in ([], [f"http://{host[0]}"]):
                app = _response(refusal(403, "the designer answers only its own page"))
        await app(scope, receive, send)


def _static_files() -> dict[str, bytes]:
    """All that can be fetched. It is read once, so no request's path reaches the file system."""
    folder = files(__package__).joinpath("static")
    found = {f.name: f.read_bytes() for f in folder.iterdir() if f.name.split(".")[-1] in _TYPES}
    # A report holds this script inline, where it can export nothing.
    return found | {"scene.js": f"{asset('scene.js')}export {{ add, drawMechanism }};\n".encode()}


class _Designer:
    def __init__(self, start: Json, port: int) -> None:
        self._start = json.dumps(start | {"examples": listed_examples()}).encode()
        self._files = _static_files()
        self._pending: set[asyncio.Task[Reply]] = set()
        quick, slow, reading = Worker(10), Worker(600, niceness=10), Worker(30)
        # The slow worker remembers its last result, so it also writes that result's files.
        self._workers = {
            "quick": quick,
            "pick": reading,
            "open": reading,
            "task": reading,
            "full": slow,
            "report": slow,
            "dxf": slow,
        }
        routes = [
            Route("/api/start", self._first_task),
            Route("/api/{job}", self._job, methods=["POST"]),
            Route("/", self._file),
            Route("/{name}", self._file),
        ]
        guard = Middleware(_OwnPageOnly, port=port)
        self.app = Starlette(routes=routes, middleware=[guard], lifespan=self._lifespan)

    @asynccontextmanager
    async def _lifespan(self, _: Starlette) -> AsyncIterator[None]:
        # The engine loads while the browser opens.
        starting = asyncio.create_task(self._workers["quick"].start())
        yield
        await starting
        self.stop()

    def stop(self) -> None:
        for work in self._pending:
            work.cancel()
        for worker in self._workers.values():
            worker.stop()

    async def _first_task(self, _: Request) -> Response:
        return _response((200, self._start))

    async def _file(self, request: Request) -> Response:
        name = request.path_params.get("name", "index.html")
        if name not in self._files:
            return _response(refusal(404, "there is no such page"))
        return _response((200, self._files[name]), _TYPES[name.split(".")[-1]])

    async def _job(self, request: Request) -> Response:
        try:
            return _response(await self._reply(request))
        except ClientDisconnect:
            return _response(refusal(400, "the request was cut short"))

    async def _reply(self, request: Request) -> Reply:
        job = request.path_params["job"]
        if job not in self._workers:
            return refusal(404, "there is no such job")
        # No form can send this type, and another site's script must ask leave to.
        if request.headers.get("content-type", "").split(";")[0] != "application/json":
            return refusal(415, "the request must be application/json")
        most, body = MOST_FILE_BYTES if job == "open" else MOST_TASK_BYTES, bytearray()
        async for chunk in request.stream():
            body += chunk
            if len(body) > most:
                return refusal(413, f"the request is larger than the limit of {most // 1000} kB")
        try:
            asked = parse_json(body.decode())
        except ValueError as error:
            return refusal(400, f"the request is not JSON: {error}")
        if not isinstance(asked, dict) or type(asked.get("revision", 0)) is not int:
            return refusal(400, "the request must be a table, and its revision a whole number")
        if len(self._pending) >= MOST_WAITING:
            return refusal(503, "too many requests are waiting")
        work = asyncio.create_task(self._workers[job].run(job, asked))
        self._pending.add(work)
        work.add_done_callback(self._pending.discard)
        # After the body, the only message left is that the page has given up on this request.
        gone = asyncio.ensure_future(request.receive())
        gone.add_done_callback(lambda _: work.cancel())
        await asyncio.wait([work])
        gone.cancel()
        return refusal(503, "the job was abandoned") if work.cancelled() else work.result()


class _Server(uvicorn.Server):
    """Ctrl+C does not wait for a search to finish."""

    def __init__(self, config: uvicorn.Config, designer: _Designer) -> None:
        super().__init__(config)
        self._designer = designer

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._designer.stop()
        await super().shutdown(sockets)
