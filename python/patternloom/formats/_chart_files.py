"""Knitting charts and punchcards in print."""

from collections.abc import Callable
from functools import partial

from .._choices import chosen
from .._drawing import pages
from ..weaving import Chart
from . import _pages
from ._disk import Data


def _printed(
    suffix: str, chart: Chart, *, page: str | None = None, scale: int = 1, title: str | None = None
) -> Data:
    usual = "Punchcard" if chart.punchcard else "Knitting chart"
    title = (chart.title if title is None else title) or usual
    made = chart._pages(pages.paper(chosen("page", page, "a4")), scale, title)
    return _pages.ENCODERS[suffix](made, title)


WRITERS: dict[str, Callable[..., Data]] = {
    suffix: partial(_printed, suffix) for suffix in _pages.ENCODERS
}
