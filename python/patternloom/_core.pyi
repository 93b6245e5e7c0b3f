import numpy as np
from numpy.typing import NDArray

from ._arrays import Grid
from ._random import Key
from ._settings import Settings
from .reference import channels, growth, radix, textures

__all__ = [
    "VERSION",
    "backends",
    "bsc",
    "divide",
    "gaussian",
    "glider",
    "grow",
    "jump",
    "label_cycles",
    "render",
    "step",
    "survey",
]

VERSION: str

def backends() -> list[str]: ...
def step(
    settings: Settings, grid: Grid, rule: tuple[int, int, bool], wrap: bool, steps: int, out: Grid
) -> None: ...
def jump(
    settings: Settings, grid: Grid, rule: tuple[bool, bool], wrap: bool, steps: bytes, out: Grid
) -> None: ...
def render(settings: Settings, even: bytes, odd: bytes, shift: int, out: Grid) -> None: ...
def glider(
    settings: Settings,
    rule: textures.Recurrence,
    defects: NDArray[np.uint64],
    border: bytes | None,
    key: Key,
    first: int,
    out: Grid,
) -> None: ...
def bsc(
    settings: Settings, transfer: channels.Transfer, chances: list[int], code: channels.Code | None
) -> None: ...
def gaussian(
    settings: Settings, transfer: channels.Transfer, thresholds: NDArray[np.uint64], peak: int
) -> None: ...
def divide(
    settings: Settings, system: radix.System, numbers: NDArray[np.int64], digits: NDArray[np.uint32]
) -> None: ...
def label_cycles(settings: Settings, system: radix.System, labels: NDArray[np.uint32]) -> None: ...
def survey(
    settings: Settings,
    system: radix.System,
    carries: list[radix.Point],
    query: radix.Query,
    out: NDArray[np.uint16] | NDArray[np.uint32],
) -> None: ...
def grow(settings: Settings, plan: growth.Plan, key: Key, out: growth.Grown) -> int: ...
