"""A fitted design as its draft, or as a picture of the cloth beside the design."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from .._drawing import png
from ..weaving import Fit
from . import _draft_files
from ._disk import Data


def _picture(fit: Fit, *, scale: int = 1, width_mm: float | None = None) -> Data:
    return png.of_picture(fit.picture(scale=scale), width_mm=width_mm)


def _of_draft(write: Callable[..., Data]) -> Callable[..., Data]:
    @wraps(write)  # Its signature says which options apply.
    def of_fit(fit: Fit, **options: Any) -> Data:
        return write(fit.draft, **options)

    return of_fit


WRITERS = {suffix: _of_draft(write) for suffix, write in _draft_files.WRITERS.items()}
WRITERS[".png"] = _picture
