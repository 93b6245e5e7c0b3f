"""Designs, photographs and WIF files for the tests of weaving and knitting."""

from collections import defaultdict
from pathlib import Path

import numpy as np
import pytest

PARTS = {
    "WIF": "Version=1.1",
    "WEAVING": "Shafts=4\nTreadles=4\nRising Shed=true",
    "COLOR PALETTE": "Entries=4\nRange=0,999",
    "COLOR TABLE": "1=700,0,0\n2=999,999,999\n3=0,500,0\n4=1,2,3",
    "WARP": "Threads=6\nColor=1\nUnits=Inches\nSpacing=0.04\nThickness=0.03",
    "WEFT": "Threads=4\nColor=2\nUnits=Inches\nThickness=0.1",
    "THREADING": "1=4\n2=3\n3=2\n4=1\n5=2\n6=3",
    "TIEUP": "1=1,2\n2=2,3\n3=3,4\n4=1,4",
    "TREADLING": "1=1\n2=2\n3=3\n4=4",
    "WARP COLORS": "3=3\n4=3",
    "WARP SPACING": "2=0.08",
    "WEFT THICKNESS": "4=0.5",
    "TEXT": "Title=Napkin\nAuthor=The Thursday guild",
    "NOTES": "1=Sett at 25; wash warm\n2=",
    "PRIVATE Loomly Yarns": "1=Madder, 8/2\nno key here\nno key here",
}


def write_wif(path="a.wif", order=list, contents=None, encoding="utf-8", **changes):
    """A point twill. A change gives a section other lines, or with None leaves it out."""
    parts = PARTS | {name.replace("_", " "): lines for name, lines in changes.items()}
    parts = {name: lines for name, lines in parts.items() if lines is not None}
    listed = dict.fromkeys(list(parts)[1:], "true") | (contents or {})
    parts["CONTENTS"] = "\n".join(f"{name}={value}" for name, value in listed.items() if value)
    text = "".join(f"[{name}]\n{parts[name]}\n" for name in order(parts))
    Path(path).write_bytes(text.encode(encoding))
    return path


def heart(rows, cols=None, size=1.0):
    """A smooth heart about the middle."""
    cols = cols or rows
    y, x = ((np.indices((rows, cols)).T - [(rows - 1) / 2, (cols - 1) / 2]) / min(rows, cols)).T
    x, y = abs(x) * 2.75 / size, 0.12 - y * 2.75 / size
    return ((x * x + y * y - 1) ** 3 <= x * x * y**3).astype(np.uint8)


HEART = heart(15)
#: White, red, green and blue.
YARNS = np.array([[255, 255, 255], [0, 150, 50], [205, 10, 30], [10, 10, 150]], np.uint8)
STRIPED = np.vstack([np.full((1, 15), 3), 2 * HEART[1:]]).astype(np.uint8)
STRIPED[6:8] //= 2


def lit_unevenly(figure, dimmest=0.3, seed=0):
    """A photograph of ink on cream paper, with the lamp at the left."""
    rows, cols = figure.shape
    light = np.linspace(1, dimmest, cols) * (1 - 0.15 * np.linspace(-1, 1, rows)[:, None] ** 2)
    paper = np.where(figure[..., None], [45, 40, 50], [240, 230, 205]) * light[..., None]
    return (paper + np.random.default_rng(seed).normal(0, 3, paper.shape)).clip(0, 255).astype("u1")


def ruled(colours, pitch, line=128, thickness=1, margin=0):
    """A chart of the colours of some cells. The pitch need not be whole."""
    at = [np.arange(int(side * pitch) + thickness) for side in colours.shape[:2]]
    cells = [
        (x / pitch).astype(int).clip(max=side - 1)
        for x, side in zip(at, colours.shape, strict=False)
    ]
    picture = colours[np.ix_(*cells)].astype(np.uint8)
    for axis, side in enumerate(colours.shape[:2]):
        for k in range(side + 1):
            picture.swapaxes(0, axis)[int(k * pitch) : int(k * pitch) + thickness] = line
    return np.pad(
        picture, [(margin, margin)] * 2 + [(0, 0)] * (picture.ndim - 2), constant_values=255
    )


def by_the_oracle(path):
    """A file as dtx-to-wif reads it."""
    with Path(path).open(encoding="cp1252") as file:
        return pytest.importorskip("dtx_to_wif").read_wif(file)


def as_the_oracle_reads(path):
    """The drawdown, title, and colours of the warp and weft, by dtx-to-wif."""
    data = by_the_oracle(path)
    if Path(path).is_absolute():  # Its own files press treadles that are tied to nothing.
        data.tieup = defaultdict(set, data.tieup)
    lifts, (low, high) = pytest.importorskip("dtx_to_wif").make_liftplan(data), data.color_range
    picks = range(1, max(data.get_num_picks(), data.weft.threads) + 1)
    ends = range(1, max(data.get_num_ends(), data.warp.threads) + 1)
    shafts = range(1, 1 + max(max(each, default=0) for each in data.threading.values()))
    threading, lifted = (
        np.array([[shaft in marks.get(n, ()) for shaft in shafts] for n in threads], np.float32)
        for marks, threads in ((data.threading, ends), (lifts, picks))
    )

    def colours(own, side, threads):
        found = np.array([data.color_table[own.get(thread, side.color)] for thread in threads])
        return np.rint((found - low) * 255 / (high - low))

    cloth = (lifted @ threading.T > 0) == data.is_rising_shed
    warp = colours(data.warp_colors, data.warp, ends)
    return cloth, data.name, warp, colours(data.weft_colors, data.weft, picks)


def assert_oracle_agrees(path, draft):
    ours = draft.drawdown(), draft.title or "?", draft.warp, draft.weft
    for mine, theirs in zip(ours, as_the_oracle_reads(path), strict=True):
        assert np.array_equal(mine, theirs), path
