from collections.abc import Callable
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._shared.records import (
    AdditiveRule,
    Bursts,
    CodeTables,
    Counts,
    DecisionTree,
    DrawnSvg,
    Edge,
    Extent,
    Filter,
    Image,
    Key,
    LargerRule,
    Layout,
    LifeLike,
    LinearRule,
    LineRule,
    NodeArrays,
    Plan,
    PngHeader,
    PngMetadata,
    Point,
    Purpose,
    Quadtree,
    Query,
    RandomRows,
    Recurrence,
    SpiralRecord,
    System,
    Tiles,
    Transfer,
    Transitions,
)

# `_shared.arrays` and `_shared.settings` call the extension, so it cannot depend on their types.
_Grid: TypeAlias = NDArray[np.uint8]
_Picture: TypeAlias = NDArray[np.unsignedinteger[Any]]
_Floats: TypeAlias = NDArray[np.float64]

class _Settings(Protocol):
    @property
    def backend(self) -> str: ...
    @property
    def threads(self) -> int: ...
    @property
    def progress(self) -> Callable[[float], object] | None: ...

VERSION: str

def backends() -> list[str]: ...
def random_words(
    settings: _Settings, key: Key, purpose: Purpose, item: int, out: NDArray[np.uint64]
) -> None: ...
def step(
    settings: _Settings,
    grids: _Grid,
    rule: LifeLike,
    edge: Edge,
    steps: int,
    out: _Grid,
    counts: Counts,
) -> None: ...
def step_larger(
    settings: _Settings,
    grids: _Grid,
    rule: LargerRule,
    edge: Edge,
    steps: int,
    out: _Grid,
    counts: Counts,
) -> None: ...
def step_tree(
    settings: _Settings,
    grids: _Grid,
    rule: DecisionTree,
    edge: Edge,
    steps: int,
    out: _Grid,
    counts: Counts,
) -> None: ...
def plane(
    settings: _Settings,
    tiles: Tiles,
    rule: LifeLike,
    steps: int,
    most: int,
    counts: NDArray[np.uint64],
) -> tuple[NDArray[np.int64], NDArray[np.uint64]]: ...
def hashlife(
    settings: _Settings,
    tree: Quadtree,
    rule: LifeLike,
    steps: bytes,
    max_bytes: int,
    max_squares: int,
) -> tuple[NDArray[np.uint32], list[NDArray[np.uint32]]] | None: ...
def elementary(
    settings: _Settings, rows: _Grid, rule: LineRule, edge: Edge, steps: int, out: _Grid
) -> None: ...
def additive(
    settings: _Settings, grids: _Grid, sums: AdditiveRule, passes: int, out: _Grid
) -> None: ...
def jump(
    settings: _Settings, grids: _Grid, rule: LinearRule, wrap: bool, steps: bytes, out: _Grid
) -> None: ...
def render(settings: _Settings, even: bytes, odd: bytes, shift: int, out: _Grid) -> None: ...
def kind(settings: _Settings, row: bytes, shift: int, invert: bool, corners: bool) -> int: ...
def search(
    settings: _Settings, rows: RandomRows, weights: list[float], keep: Filter, most: int
) -> list[tuple[bytes, int]]: ...
def glider(
    settings: _Settings,
    rule: Recurrence,
    defects: NDArray[np.uint64],
    border: bytes | None,
    key: Key,
    first: int,
    out: _Grid,
) -> None: ...
def markov(
    settings: _Settings, chances: Transitions, layout: Layout, key: Key, first: int, out: _Grid
) -> None: ...
def conditional(
    settings: _Settings, table: NDArray[np.uint64], key: Key, first: int, out: _Grid
) -> None: ...
def mix(
    settings: _Settings, levels: int, sweeps: int, key: Key, first: int, items: _Grid
) -> None: ...
def patchwork(
    settings: _Settings, rules: list[Recurrence], choices: _Grid, cells: _Grid
) -> None: ...
def matrix_products(settings: _Settings, cells: _Grid) -> None: ...
def parities(settings: _Settings, items: _Grid, counts: NDArray[np.uint64]) -> bool: ...
def census(
    settings: _Settings,
    items: _Grid,
    patch: list[tuple[int, int]],
    levels: int,
    counts: NDArray[np.int64],
) -> None: ...
def bsc(
    settings: _Settings, transfer: Transfer, chances: list[int], code: CodeTables | None
) -> None: ...
def gaussian(
    settings: _Settings, transfer: Transfer, thresholds: NDArray[np.uint64], peak: int
) -> None: ...
def bursts(
    settings: _Settings,
    transfer: Transfer,
    chances: Bursts,
    bits: int,
    code: CodeTables | None,
) -> None: ...
def normal(
    settings: _Settings, transfer: Transfer, thresholds: NDArray[np.uint64], step: float
) -> None: ...
def error_sum(
    settings: _Settings, sent: _Picture, received: _Picture, alpha: int, squared: bool
) -> int: ...
def distance_sums(
    settings: _Settings, points: NDArray[np.uint16], squared: bool, sums: NDArray[np.uint64]
) -> None: ...
def switch_codes(
    settings: _Settings,
    costs: _Floats,
    chances: list[float],
    least_gain: float,
    codes: NDArray[np.uint16],
) -> None: ...
def divide(
    settings: _Settings, system: System, numbers: NDArray[np.int64], digits: NDArray[np.uint32]
) -> None: ...
def label_cycles(settings: _Settings, system: System, labels: NDArray[np.uint32]) -> None: ...
def survey(
    settings: _Settings,
    system: System,
    carries: list[Point],
    query: Query,
    out: NDArray[np.uint16] | NDArray[np.uint32],
) -> None: ...
def grow(settings: _Settings, plan: Plan, key: Key, out: NodeArrays) -> int: ...
def link(settings: _Settings, pieces: _Floats, tips: _Floats, out: _Floats) -> int: ...
def route(settings: _Settings, segments: _Floats, out: NDArray[np.int64]) -> None: ...
def paint(settings: _Settings, cells: _Picture, table: _Grid, scale: int, out: _Grid) -> None: ...
def transpose(settings: _Settings, cells: _Picture, out: _Picture) -> None: ...
def spiral(settings: _Settings, still: SpiralRecord, turns: list[float], out: _Grid) -> None: ...
def decode_rle(
    settings: _Settings, runs: bytes, capitals: bool, most: int, out: _Grid
) -> Extent: ...
def encode_rle(settings: _Settings, grid: _Grid) -> bytes: ...

# PNG and SVG are libraries' work, and have no twin. A reader gives text if the file is damaged.
def encode_png(settings: _Settings, image: Image, count: int, out: _Grid) -> list[int]: ...
def png_header(settings: _Settings, data: bytes) -> PngHeader | str: ...
def decode_png(settings: _Settings, data: bytes, lines: _Grid | None) -> PngMetadata | str: ...
def draw_svg(
    text: str, font: bytes, side: int, is_smooth: bool, is_cropped: bool, is_limited: bool
) -> DrawnSvg | str: ...
