"""Large SVG files are within the limits of the programs that read them."""

import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

import patternloom as pl
from patternloom._render import svg
from support import program, soup


def opened(name, *size):
    subprocess.run([program("xmllint"), "--noout", name], check=True)
    subprocess.run([program("rsvg-convert"), *size, name, "-o", "seen.png"], check=True)
    return pl.load_picture("seen.png", grey=True)


def test_many_squares():
    pl.save("a.svg", grid := soup((1700, 1700)))
    assert Path("a.svg").stat().st_size > 12_000_000
    np.testing.assert_array_equal(opened("a.svg") // 255, grid)


def test_many_stars():
    pl.save("a.svg", grid := soup((512, 512)), cell="star", scale=5)
    assert Path("a.svg").stat().st_size > 12_000_000
    np.testing.assert_array_equal(opened("a.svg")[2::5, 2::5] > 127, grid)


@pytest.mark.parametrize(("lines", "points"), [(1, 900_000), (100_000, 2)])
def test_a_long_line_and_many_short_ones(lines, points):
    drawn = np.cumsum(soup((lines * points, 2), 3) - 1.0, 0).reshape(lines, points, 2) / 99 + 50
    body = svg.pen_layer(1, "black", drawn, 0.3, None)
    Path("a.svg").write_bytes(svg.document(body, (100, 100), 20, None, None))
    assert len(body) < 1000
    pieces = re.findall('M([^M"]*)', "".join(body))
    assert sum(len(piece.split()) // 2 - 1 for piece in pieces) == lines * (points - 1)
    assert opened("a.svg").min() < 255


@pytest.mark.parametrize(
    ("thing", "limit"),
    [(pl.growth.grow(20, rng=1), 13), (pl.radix.PRESETS["twindragon"].outline(2), 9)],
)
def test_a_smooth_picture_quotes_its_own_limit(thing, limit):
    with pytest.raises(ValueError, match=f"scale must be .* from 1 to {limit}, not {limit + 1}"):
        pl.save("a.png", thing, scale=limit + 1)
