"""From any grid to a loom or a knitting machine.

A drawdown is a grid indexed by [pick, end], which is 1 where the warp is on top.
"""

from ._cloth import Float, Report
from ._draft import Draft
from ._structures import bind, stitches, structure, weave

__all__ = ["Draft", "Float", "Report", "bind", "stitches", "structure", "weave"]
