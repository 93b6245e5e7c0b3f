"""Knitting charts and punchcards in print."""

from ..._render import pages
from ...weaving import Chart
from .._disk import Data
from . import printed_pages


def encode_pages(
    chart: Chart,
    *,
    suffix: str,
    page: str = pages.DEFAULT_PAPER,
    scale: int = 1,
    title: str | None = None,
) -> Data:
    """Encode a chart or a punchcard on as many pages as it takes."""
    usual = "Punchcard" if chart.punchcard else "Knitting chart"
    title = (chart.title if title is None else title) or usual
    made = chart._pages(pages.parse_paper(page), scale, title)
    return printed_pages.ENCODERS[suffix](made, title)
