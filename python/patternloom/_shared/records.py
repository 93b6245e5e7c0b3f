"""The records that the facade hands to a kernel. The twins and the bindings read them by name."""

from enum import IntEnum
from typing import Any, Literal, NamedTuple, TypedDict

import numpy as np
from numpy.typing import NDArray

#: The 128 bits from which a call derives all its randomness.
Key = tuple[int, int]


class Purpose(IntEnum):
    """What random numbers are for, so that two uses of one key are independent."""

    FLIPS = 1
    GAUSSIAN = 2
    BORDER = 3
    DEFECTS = 4
    GROWTH = 5
    GAPS = 6
    ROWS = 7
    MARKOV = 8
    BURSTS = 9
    CODES = 10
    DIGITS = 11
    CONDITIONAL = 12
    MIX = 13
    DITHER = 14
    TRIALS = 15


# Automata


class LifeLike(NamedTuple):
    """A Life-like rule: bit n of `birth` or `survival` is a cell's fate with n live neighbours."""

    birth: int
    survival: int
    moore: bool  #: True for eight neighbours, False for four.
    #: If counts are not enough, the fate of each block of nine, whose cells are its bits from 0.
    fates: bytes | None = None
    #: With over two states, a cell that does not survive counts up through the rest to 0.
    levels: int = 2
    #: The `birth` and `survival` of each item of a batch, in place of those above.
    each: NDArray[np.uint16] | None = None


class LargerRule(NamedTuple):
    """A Larger than Life rule. Its counts are of state 1, and have the middle cell among them."""

    #: For each column of the neighbourhood, how far it extends above and below the middle.
    heights: tuple[int, ...]
    birth: tuple[int, int]  #: The least and the greatest count.
    survival: tuple[int, int]
    levels: int


class DecisionTree(NamedTuple):
    """Any rule on a cell's nearest neighbours, which looks at one of them on each level."""

    offsets: NDArray[np.int64]  #: How far down and to the right the cell for each level is.
    #: For each node, an entry for each state: where a child's entries begin, or else the result.
    nodes: NDArray[np.uint32]
    root: int


class LineRule(NamedTuple):
    """A rule of one dimension."""

    #: The next state for each number that a neighbourhood has: a row for each item, or one for all.
    #: The last entry serves for any greater number too.
    tables: NDArray[np.uint8]
    radius: int
    #: The base in which the cells are that number's digits, from the left. With 1, they are summed.
    base: int


#: For each item of a batch, the cells that are not 0 in generations 1, 2, 3, ..., if wanted.
Counts = NDArray[np.uint64] | None


class Tiles(NamedTuple):
    """The squares of 64×64 cells of the plane that are not blank, in reading order."""

    places: NDArray[np.int64]  #: The row and column of each tile, in tiles.
    rows: NDArray[np.uint64]  #: The 64 rows of each tile, in which column c is bit c.


class Quadtree(NamedTuple):
    """The distinct squares of the plane, in tables whose row 0 is blank.

    The root is the last row of the last table. Its centre is the origin, and its side 128 or more.
    """

    leaves: NDArray[np.uint32]  #: The 32 rows of each square of 32×32, in which column c is bit c.
    #: For sides of 64, 128 and so on: each square's quarters, as rows of the table before.
    levels: list[NDArray[np.uint32]]


#: A boundary condition: zeros; the grid again; its mirror images; or, for additive rules, lines of
#: zeros and negated mirror images in turn.
Edge = Literal["dead", "wrap", "reflect", "negate"]


class AdditiveRule(NamedTuple):
    """One pass of an additive rule."""

    terms: NDArray[np.int64]  #: How far down and to the right each cell is, and its weight.
    levels: int
    edge: Edge


class LinearRule(NamedTuple):
    """A rule under which a cell becomes the XOR of its neighbours."""

    moore: bool
    keeps_self: bool  #: Whether the cell itself is part of the XOR.


# Repeats

#: The kinds of pattern. A kernel returns an index into this.
KINDS = ("plain", "spots", "stripes", "lattice")


class RandomRows(NamedTuple):
    """The random rows of a search."""

    width: int
    figure: int  #: How many cells of each row are 1.
    invert: bool
    tries: int
    key: Key


class Filter(NamedTuple):
    """The conditions that a pattern must meet for a search to keep it."""

    kind: int | None
    corners: bool
    max_float: int | None
    max_shafts: int | None


# Textures

#: For each of the ten coordinates, the cells of a block A B / C D whose mean product it is.
PRODUCTS = ("A", "AB", "AC", "AD", "BC", "BCD", "ACD", "ABC", "ABD", "ABCD")


class Input(NamedTuple):
    """One term of a recurrence: where the cell is from the target, and its weight."""

    down: int
    right: int
    weight: int


class Recurrence(NamedTuple):
    """A glider rule: a cell is the weighted sum of its inputs and a constant, modulo `levels`."""

    inputs: tuple[Input, ...]
    constant: int
    levels: int


#: How the cells that are drawn lie in a texture: as they are, with left and right exchanged, or as
#: two textures turned by 45° on the two colours of a chessboard.
Layout = Literal["plain", "mirrored", "turned"]


class Transitions(NamedTuple):
    """A Markov texture's chances that a cell is 1, in units of 2⁻⁶⁴. Each is under 2⁶⁴."""

    first: int
    across: list[int]  #: The chances in the first row, by the cell to the left.
    down: list[int]  #: The chances in the first column, by the cell above.
    inner: list[int]  #: The chances for D of a block A B / C D, by A + 2B + 4C.


# Stimuli


class SpiralRecord(NamedTuple):
    """A spiral at rest, with two samples along each side of a pixel."""

    phase: NDArray[np.float64]  #: How many lines lie within a sample. Each has its ink first.
    blur: NDArray[np.float64]  #: How much the phase changes across a sample.
    inside: NDArray[np.float64]  #: The share of a sample that is on the disc.
    duty: float
    background: float


# Channels


class Transfer(NamedTuple):
    """One use of a channel, on a flat run of elements."""

    sent: NDArray[Any]
    received: NDArray[Any]
    key: Key
    offset: int  #: The position of the first element in the whole picture.
    alpha: int = 0  #: 0, or the number of channels if the last is spared and has no position.


class CodeTables(NamedTuple):
    """The look-up tables of a code and of its inverse."""

    encode: NDArray[np.uint16]  #: The word for each value.
    decode: NDArray[np.uint16]  #: The value for each word.


class Bursts(NamedTuple):
    """The chances of a Gilbert–Elliott channel. Each pair is for a gap and for a burst."""

    start: int  #: The chance that the state before the first bit is a burst.
    next: tuple[int, int]  #: The chance that the next bit is in a burst.
    flip: tuple[int, int]


# Number systems

#: The number x + y·w of a ring. In the Gaussian integers, w is i.
Point = tuple[int, int]


class System(NamedTuple):
    """A number system: a base and its digits."""

    base: Point
    digits: NDArray[np.int64]  #: A row of two parts for each digit.
    square: Point  #: The a and b for which w² = a·w + b.
    #: False if the ring is the integers. The default lets the pickles of release 0.1 load.
    is_planar: bool = True


class Query(NamedTuple):
    """What a survey records of each number.

    - "depth": how many divisions bring it to a point with a label.
    - "cycle": that label, less one.
    - "digit": the place, in the list of digits, of its digit at position `level`.
    - "tile": where its quotient after `level` divisions is, in a square raster of `side` cells
      about the centre's quotient.
    """

    measure: str
    labels: NDArray[np.uint32] | None = None
    level: int = 0
    side: int = 0


# Growth

Position = tuple[float, float]


class BiasRecord(NamedTuple):
    """A bias, toward the nearest point of `line`, or with no line at the angle `heading`."""

    strength: float
    heading: float
    line: list[Position]


class Stage(NamedTuple):
    """Growth parameters for nodes `within` a distance of `centre`, once there are `after` nodes."""

    after: int
    centre: Position
    within: float
    density_limit: float
    branch_density_limit: float
    persistence: float
    branch_persistence: float
    branch_angle: float
    base_gap: float
    apex_gap: float
    wander: float
    max_order: int
    open_only: bool
    growth_bias: BiasRecord
    branch_bias: BiasRecord


class FanRecord(NamedTuple):
    """A fan of `pairs` of branches, `angle` apart, that is made once there are `after` nodes."""

    after: int
    pairs: int
    angle: float


class Guide(NamedTuple):
    """A raster of factors on the density limits."""

    factors: NDArray[np.float64]
    corner: Position  #: The raster's top left.
    pitch: float


class Plan(NamedTuple):
    """Everything that decides a growth except its seed."""

    stages: list[Stage]  #: The last that applies to a node governs it.
    roots: NDArray[np.float64]  #: Rows of x, y and heading.
    walls: NDArray[np.float64]  #: Rows of x0, y0, x1, y1 and weight.
    fan: FanRecord | None
    guide: Guide | None


class NodeArrays(NamedTuple):
    """The arrays that a growth is written to: one entry for each node that is asked for."""

    points: NDArray[np.float64]
    parents: NDArray[np.int64]
    births: NDArray[np.int32]
    orders: NDArray[np.int32]
    alive: NDArray[np.uint8]


# Files


class Extent(TypedDict):
    """The size that holds the runs of a pattern, and the kind and offset of their first fault."""

    rows: int
    cols: int
    fault: tuple[str, int] | None


class Image(NamedTuple):
    """The samples and metadata to write as a PNG file."""

    samples: NDArray[np.uint8]  #: The rows of every frame. A sample of two bytes is big-endian.
    frames: int = 1
    channels: int = 1
    depth: int = 8
    scale: int = 1
    palette: bytes | None = None
    pixels_per_metre: int | None = None
    comment: str | None = None
    delay: tuple[int, int] | None = None


class PngHeader(TypedDict):
    """The size and kind of a PNG file's picture."""

    width: int
    height: int
    channels: int
    depth: int
    is_indexed: bool


class PngMetadata(TypedDict):
    """What a PNG file holds beside its samples."""

    palette: bytes | None
    transparency: bytes | None  #: The alpha of each index, or else the one clear colour.
    frames: int
    exif: bytes | None
    texts: list[tuple[str, str]]


class DrawnSvg(TypedDict):
    """The picture of an SVG file, and what was met in drawing it."""

    pixels: bytes  #: Red, green, blue and alpha. The colours are multiplied by alpha.
    cols: int
    has_text: bool
    has_picture: bool  #: Whether the file embeds a picture, which was left out.
    missing: str | None  #: The first character that the font lacks.
