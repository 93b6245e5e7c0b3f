import numpy as np
from numpy.typing import NDArray

from ._arrays import Floats, Grid
from ._random import Key
from ._settings import Settings
from .reference import channels, growth, radix, repeats, textures

__all__ = [
    "VERSION",
    "backends",
    "bsc",
    "bursts",
    "census",
    "distance_sums",
    "divide",
    "gaussian",
    "glider",
    "grow",
    "jump",
    "label_cycles",
    "markov",
    "normal",
    "parities",
    "patchwork",
    "render",
    "search",
    "step",
    "survey",
    "switch_codes",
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
def search(
    settings: Settings, rows: repeats.Rows, weights: list[float], keep: repeats.Filter, most: int
) -> list[tuple[bytes, int]]: ...
def glider(
    settings: Settings,
    rule: textures.Recurrence,
    defects: NDArray[np.uint64],
    border: bytes | None,
    key: Key,
    first: int,
    out: Grid,
) -> None: ...
def markov(
    settings: Settings, chances: textures.Chances, key: Key, first: int, out: Grid
) -> None: ...
def patchwork(
    settings: Settings, rules: list[textures.Recurrence], choices: Grid, cells: Grid
) -> None: ...
def parities(settings: Settings, items: Grid, counts: NDArray[np.uint64]) -> bool: ...
def census(
    settings: Settings, items: Grid, patch: tuple[int, int], levels: int, counts: NDArray[np.int64]
) -> None: ...
def bsc(
    settings: Settings, transfer: channels.Transfer, chances: list[int], code: channels.Code | None
) -> None: ...
def gaussian(
    settings: Settings, transfer: channels.Transfer, thresholds: NDArray[np.uint64], peak: int
) -> None: ...
def bursts(
    settings: Settings,
    transfer: channels.Transfer,
    chances: channels.Bursts,
    bits: int,
    code: channels.Code | None,
) -> None: ...
def normal(
    settings: Settings, thresholds: NDArray[np.uint64], key: Key, offset: int, out: Floats
) -> None: ...
def distance_sums(
    settings: Settings, points: NDArray[np.uint16], squared: bool, sums: NDArray[np.uint64]
) -> None: ...
def switch_codes(
    settings: Settings,
    costs: Floats,
    chances: list[float],
    least_gain: float,
    codes: NDArray[np.uint16],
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
