import numpy as np
from numpy.typing import NDArray

from ._shared.arrays import Floats, Grid, Picture
from ._shared.records import (
    AdditiveRule,
    Bursts,
    CodeTables,
    DrawnSvg,
    Extent,
    Filter,
    Image,
    Key,
    Layout,
    LifeLike,
    LinearRule,
    NodeArrays,
    Plan,
    PngHeader,
    PngMetadata,
    Point,
    Purpose,
    Query,
    RandomRows,
    Recurrence,
    SpiralRecord,
    System,
    Tiles,
    Transfer,
    Transitions,
)
from ._shared.settings import Settings

VERSION: str

def backends() -> list[str]: ...
def random_words(
    settings: Settings, key: Key, purpose: Purpose, item: int, out: NDArray[np.uint64]
) -> None: ...
def step(
    settings: Settings, grid: Grid, rule: LifeLike, wrap: bool, steps: int, out: Grid
) -> None: ...
def population(
    settings: Settings, grid: Grid, rule: LifeLike, wrap: bool, counts: NDArray[np.uint64]
) -> None: ...
def plane(
    settings: Settings,
    tiles: Tiles,
    rule: LifeLike,
    steps: int,
    most: int,
    counts: NDArray[np.uint64],
) -> tuple[NDArray[np.int64], NDArray[np.uint64]]: ...
def elementary(settings: Settings, row: Grid, rule: int, wrap: bool, out: Grid) -> None: ...
def additive(
    settings: Settings, grid: Grid, sums: AdditiveRule, passes: int, out: Grid
) -> None: ...
def jump(
    settings: Settings, grid: Grid, rule: LinearRule, wrap: bool, steps: bytes, out: Grid
) -> None: ...
def render(settings: Settings, even: bytes, odd: bytes, shift: int, out: Grid) -> None: ...
def kind(settings: Settings, row: bytes, shift: int, invert: bool, corners: bool) -> int: ...
def search(
    settings: Settings, rows: RandomRows, weights: list[float], keep: Filter, most: int
) -> list[tuple[bytes, int]]: ...
def glider(
    settings: Settings,
    rule: Recurrence,
    defects: NDArray[np.uint64],
    border: bytes | None,
    key: Key,
    first: int,
    out: Grid,
) -> None: ...
def markov(
    settings: Settings, chances: Transitions, layout: Layout, key: Key, first: int, out: Grid
) -> None: ...
def conditional(
    settings: Settings, table: NDArray[np.uint64], key: Key, first: int, out: Grid
) -> None: ...
def mix(
    settings: Settings, levels: int, sweeps: int, key: Key, first: int, items: Grid
) -> None: ...
def patchwork(settings: Settings, rules: list[Recurrence], choices: Grid, cells: Grid) -> None: ...
def matrix_products(settings: Settings, cells: Grid) -> None: ...
def parities(settings: Settings, items: Grid, counts: NDArray[np.uint64]) -> bool: ...
def census(
    settings: Settings,
    items: Grid,
    patch: list[tuple[int, int]],
    levels: int,
    counts: NDArray[np.int64],
) -> None: ...
def bsc(
    settings: Settings, transfer: Transfer, chances: list[int], code: CodeTables | None
) -> None: ...
def gaussian(
    settings: Settings, transfer: Transfer, thresholds: NDArray[np.uint64], peak: int
) -> None: ...
def bursts(
    settings: Settings,
    transfer: Transfer,
    chances: Bursts,
    bits: int,
    code: CodeTables | None,
) -> None: ...
def normal(
    settings: Settings, transfer: Transfer, thresholds: NDArray[np.uint64], step: float
) -> None: ...
def error_sum(
    settings: Settings, sent: Picture, received: Picture, alpha: int, squared: bool
) -> int: ...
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
    settings: Settings, system: System, numbers: NDArray[np.int64], digits: NDArray[np.uint32]
) -> None: ...
def label_cycles(settings: Settings, system: System, labels: NDArray[np.uint32]) -> None: ...
def survey(
    settings: Settings,
    system: System,
    carries: list[Point],
    query: Query,
    out: NDArray[np.uint16] | NDArray[np.uint32],
) -> None: ...
def grow(settings: Settings, plan: Plan, key: Key, out: NodeArrays) -> int: ...
def link(settings: Settings, pieces: Floats, tips: Floats, out: Floats) -> int: ...
def route(settings: Settings, segments: Floats, out: NDArray[np.int64]) -> None: ...
def paint(settings: Settings, cells: Picture, table: Grid, scale: int, out: Grid) -> None: ...
def transpose(settings: Settings, cells: Picture, out: Picture) -> None: ...
def spiral(settings: Settings, still: SpiralRecord, turns: list[float], out: Grid) -> None: ...
def decode_rle(settings: Settings, runs: bytes, capitals: bool, most: int, out: Grid) -> Extent: ...
def encode_rle(settings: Settings, grid: Grid) -> bytes: ...

# PNG and SVG are libraries' work, and have no twin. A reader gives text if the file is damaged.
def encode_png(settings: Settings, image: Image, count: int, out: Grid) -> list[int]: ...
def png_header(settings: Settings, data: bytes) -> PngHeader | str: ...
def decode_png(settings: Settings, data: bytes, lines: Grid | None) -> PngMetadata | str: ...
def draw_svg(
    settings: Settings, text: str, font: bytes, side: int, is_smooth: bool, is_cropped: bool
) -> DrawnSvg | str: ...
