"""Golly as outside truth."""

import gzip
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

import patternloom as pl
from patternloom.automata import Pattern
from support import program, soup

COLLECTION = Path("/usr/share/golly/Patterns")
RULES = ["parity", "moore-parity", "life", "B36/S23", "B2/S", "B3678/S34678", "B2/S013V"]


def golly(source, steps):
    """The live cells, cropped, read with no help from our own reader."""
    command = [program("bgolly"), "-q", "-q", "-a", "QuickLife", "-m", str(steps), "-o", "out.rle"]
    subprocess.run([*command, source], check=True, capture_output=True, timeout=100)
    header, body = re.search(r"^(x = .*)\n([^!]*)", Path("out.rle").read_text(), re.M).groups()
    cols, rows = map(int, re.findall(r"\d+", header)[:2])
    cells, row, col = np.zeros((rows, cols), np.uint8), 0, 0
    for count, tag in re.findall(r"(\d*)([bo$])", body):
        if tag == "$":
            row, col = row + int(count or 1), 0
        else:
            cells[row, col : (col := col + int(count or 1))] = tag == "o"
    return cells


def cropped(cells):
    rows, cols = np.flatnonzero(cells.any(axis=1)), np.flatnonzero(cells.any(axis=0))
    return cells[rows[0] : rows[-1] + 1, cols[0] : cols[-1] + 1]


@pytest.mark.parametrize("boundary", ["fixed", "wrap", "grow"])
@pytest.mark.parametrize("rule", RULES)
def test_golly_reads_our_file_and_agrees(rule, boundary):
    world = {} if boundary == "grow" else {"bounds": (30, 75), "origin": (1, 4)}
    pattern = Pattern(soup((23, 68)), rule=rule, boundary=boundary, title="Soup", **world)
    pl.save("in.rle", pattern)
    assert np.array_equal(golly("in.rle", 37), cropped(pattern.evolve(37)))


def test_golly_reads_our_plaintext():
    pl.save("in.cells", soup((9, 80)))
    assert np.array_equal(golly("in.cells", 0), soup((9, 80)))


def test_a_pattern_with_no_position_is_centred_as_golly_does_it():
    for size in ("7,6", "8,7"):
        Path("in.rle").write_text(f"x = 3, y = 2, rule = B1357/S1357:P{size}\n2o$obo!\n")
        assert np.array_equal(golly("in.rle", 5), cropped(pl.load_pattern("in.rle").evolve(5)))


def test_every_life_like_file_of_the_collection():
    program("bgolly")
    if not COLLECTION.is_dir():
        pytest.skip("Golly's patterns are not installed")
    read = 0
    for path in sorted(
        p for kind in ("rle", "rle.gz", "lif") for p in COLLECTION.rglob(f"*.{kind}")
    ):
        data = path.read_bytes()
        data = gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data
        header = re.search(rb"^x *= *(\d+), *y *= *(\d+)(?:, *rule *= *([^:\s]*))?", data, re.M)
        cols, rows, rule = header.groups(b"B3/S23") if header else (0, 0, b"B3/S23")
        is_life_like = re.fullmatch(rb"(?i)([bs]?\d*/?[bs]?\d*v?|life)", rule)
        if not is_life_like or int(cols) * int(rows) > 2**30:
            with pytest.raises(pl.FileFormatError, match="the limit" if is_life_like else "rule"):
                pl.load_grid(path)
            continue
        cells = pl.load_grid(path)
        # Comparing the very largest would take minutes.
        if cells.size < 10**8 and cells.any():
            assert np.array_equal(cropped(cells), golly(path, 0)), path
        read += 1
    assert read > 100
