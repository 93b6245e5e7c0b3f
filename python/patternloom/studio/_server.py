"""The routes, and the server that answers them.

The answer to a job is a stream: lines of JSON that tell its progress, then one that has ``done``
and the result, and then the bytes of the file. A page cancels a job by dropping the connection.
"""

import asyncio
import json
import socket
from collections.abc import AsyncIterator, Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import uvicorn
from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, JSONResponse, Response, StreamingResponse
from starlette.routing import Mount, Route

from .._shared.errors import FileFormatError
from ..cli.demo import SAMPLES
from . import _definitions, _jobs
from ._designs import MAX_UPLOAD, RefusalError, Uploads
from ._guard import Guard
from ._queries import QUERIES
from ._workers import Job, Workers

_MAX_JSON = 1 << 20
#: The system's own table may lack these, or have them wrong.
_TYPES = {
    **{".html": "text/html", ".css": "text/css", ".js": "text/javascript"},
    **{".svg": "image/svg+xml", ".jpg": "image/jpeg"},
}


class _Studio:
    """What one run of the server holds."""

    def __init__(self, workers: Workers) -> None:
        self._workers, self._uploads = workers, Uploads()
        served = [*Path(__file__).with_name("static").iterdir(), SAMPLES / "portrait.jpg"]
        self._files = {path.name: path for path in served if path.suffix in _TYPES}
        sample = self._uploads.add("portrait.jpg", self._files["portrait.jpg"].read_bytes())
        self._definitions = _definitions.describe_all() | {
            "sample": sample,
            "mostUpload": MAX_UPLOAD,
        }

    def routes(self) -> list[Route]:
        return [
            Route("/", self._static),
            Route("/definitions", lambda _: JSONResponse(self._definitions)),
            Route("/upload", self._upload, methods=["POST"]),
            Route("/job", self._job, methods=["POST"]),
            Route("/{name}", self._static),
        ]

    async def _static(self, request: Request) -> Response:
        if (path := self._files.get(request.path_params.get("name", "index.html"))) is None:
            raise HTTPException(404)
        return FileResponse(path, media_type=_TYPES[path.suffix])

    async def _upload(self, request: Request) -> Response:
        """Keep a file. The answer has the input that stands for it, and any design that made it."""
        name, data = request.query_params.get("name", ""), await _body(request, MAX_UPLOAD)
        answer: dict[str, Any] = {"input": self._uploads.add(name, data)}
        try:
            answer["design"] = self._uploads.design_from_file(name, data)
        except FileFormatError as error:
            answer["problem"] = f"{name}: {error}"
        return _json(answer)

    async def _job(self, request: Request) -> Response:
        """Make a design's file with a ``suffix``, or ask an ``aid`` a ``question`` about it."""
        try:
            asked = json.loads(await _body(request, _MAX_JSON))
        except (ValueError, RecursionError):
            asked = None
        if not isinstance(asked, dict):
            raise RefusalError("That is not a job.")
        design, aid = self._uploads.design(asked.get("design")), QUERIES.get(str(asked.get("aid")))
        if aid is None:
            job = Job(partial(_jobs.make, design, str(asked.get("suffix"))))
        else:
            job = Job(partial(aid, design, asked.get("question")))
        return StreamingResponse(self._told(request, job), media_type="application/octet-stream")

    async def _told(self, request: Request, job: Job) -> AsyncIterator[bytes]:
        work = asyncio.ensure_future(asyncio.to_thread(self._workers.run, job))
        try:
            while not (await asyncio.wait([work], timeout=0.1))[0]:
                if await request.is_disconnected():
                    return
                yield json.dumps({"progress": job.share}).encode() + b"\n"
            answer, data = work.result()
            yield json.dumps({"done": True, **answer}).encode() + b"\n" + data
        finally:
            job.cancelled.set()


def _json(answer: object, status: int = 200) -> Response:
    return Response(json.dumps(answer), status, media_type="application/json")


async def _body(request: Request, most: int) -> bytes:
    body = bytearray()
    async for piece in request.stream():
        body += piece
        if len(body) > most:
            raise HTTPException(413, f"That is over {most >> 20} MB, which is the studio's limit.")
    return bytes(body)


def _error_response(_: Request, error: Any) -> Response:
    if isinstance(error, HTTPException):
        return _json({"error": error.detail}, error.status_code)
    return _json(getattr(error, "answer", {}), 400)


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, ready: Callable[[], None], workers: Workers) -> None:
        super().__init__(config)
        self._ready, self._workers = ready, workers

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        self._ready()

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._workers.close()  # Otherwise it would wait for the jobs.
        await super().shutdown(sockets)


def serve(listener: socket.socket, token: str, ready: Callable[[], None]) -> None:
    """Answer on a socket until Ctrl-C."""
    workers = Workers()
    app = Starlette(
        routes=[Mount(f"/{token}", routes=_Studio(workers).routes())],
        exception_handlers=dict.fromkeys(
            [HTTPException, RefusalError, ClientDisconnect], _error_response
        ),
    )
    config = uvicorn.Config(
        Guard(app, listener.getsockname()[1], token),
        log_level="warning",
        lifespan="off",
        ws="none",
        proxy_headers=False,
        server_header=False,
        timeout_graceful_shutdown=1,
    )
    # Without this, the last piece of an answer waits 40 ms for the one before to be acknowledged.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
    with suppress(KeyboardInterrupt):
        _Server(config, ready, workers).run([listener])
