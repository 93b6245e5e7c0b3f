"""Rasterising SVG with resvg.

resvg cannot be interrupted, and aborts if it runs out of memory. So a user's drawing, or a large
one of ours, is drawn in a process of its own, which can be ended at any moment.
"""

import marshal
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from importlib.resources import files
from pathlib import Path
from typing import Any

import numpy as np

from .. import _core
from .._shared import settings
from .._shared.arrays import Grid
from .._shared.errors import FileFormatError
from .._shared.records import DrawnSvg
from . import resvg_worker

#: The seconds after which a user's drawing is given up, if its cost was not foreseen.
MAX_SECONDS = 60.0
#: The characters and the side up to which a drawing of ours is too quick to need interrupting.
_SMALL_TEXT, _SMALL_SIDE = 1 << 21, 6000
#: The seconds between two looks for Ctrl-C.
_POLL = 0.05


def rasterise(
    text: str, font: bytes, side: int, *, smooth: bool, crop: bool, is_ours: bool
) -> tuple[Grid, DrawnSvg]:
    """Render SVG as premultiplied RGBA, `side` pixels on its longer side, with resvg's report."""
    request = (text, font, side, smooth, crop, not is_ours)
    is_quick = is_ours and len(text) <= _SMALL_TEXT and side <= _SMALL_SIDE
    drawn = (None if is_quick else _draw_in_process(request, is_ours)) or _core.draw_svg(*request)
    if isinstance(drawn, str):
        raise FileFormatError(f"the SVG drawing cannot be used: {drawn}")
    return np.frombuffer(drawn["pixels"], np.uint8).reshape(-1, drawn["cols"], 4), drawn


def _draw_in_process(request: tuple[Any, ...], is_ours: bool) -> DrawnSvg | str | None:
    """What a worker draws; or None if none can be started, as in a frozen application."""
    if not Path(sys.executable or "").name.lower().startswith("python"):
        return None
    try:
        worker = subprocess.Popen(
            [sys.executable, "-P", "-S", resvg_worker.__file__, _core.__file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError:
        return None
    deadline, (*_, progress) = time.monotonic() + MAX_SECONDS, settings.current()
    with worker, ThreadPoolExecutor(1) as pool:
        try:
            exchange = pool.submit(_exchange, worker, marshal.dumps(request))
            while not wait([exchange], _POLL).done:
                if progress:
                    progress(0.0)
                if not is_ours and time.monotonic() > deadline:
                    return f"it takes over {MAX_SECONDS:g} s to draw, which is the limit"
        finally:
            worker.kill()
    if (reply := exchange.result()) is None:
        return None
    try:
        drawn: DrawnSvg | str = marshal.loads(reply)
    except (EOFError, ValueError):
        if is_ours:
            raise MemoryError("there is not enough memory to draw the picture") from None
        return "it needs more memory than the limit allows; export it as PNG"
    return drawn


def _exchange(worker: "subprocess.Popen[bytes]", request: bytes) -> bytes | None:
    """A worker's reply, which is cut short if it dies; or None if it never became ready."""
    assert worker.stdin
    assert worker.stdout
    if worker.stdout.read(len(resvg_worker.READY)) != resvg_worker.READY:
        return None
    with suppress(OSError):
        rest = memoryview(request)
        while rest:  # Unbuffered, so that nothing is left to send to a worker that has died.
            rest = rest[os.write(worker.stdin.fileno(), rest) :]
    return worker.stdout.read()


def unpremultiply(pixels: Grid) -> Grid:
    """Convert premultiplied RGBA to straight alpha, in a copy."""
    out = pixels.copy()
    is_blend = (out[..., 3] - np.uint8(1)) < 254
    some = out[is_blend].astype(np.uint16)
    some[:, :3] = some[:, :3] * 255 // some[:, 3:]
    out[is_blend] = some
    return out


def default_font() -> bytes:
    """Bitstream Vera Sans Bold, which comes with ReportLab."""
    return (files("reportlab") / "fonts" / "VeraBd.ttf").read_bytes()
