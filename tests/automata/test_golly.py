"""Golly as outside truth."""

import gzip
import re
import subprocess
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

import patternloom as pl
from patternloom.automata import Pattern, _hensel
from support import program, soup

COLLECTION = Path("/usr/share/golly/Patterns")
RULES = ["parity", "moore-parity", "life", "B36/S23", "B2/S", "B3678/S34678", "B2/S013V"]
RULES += ["B3/S2-i34q", "B2ci3ai4c8/S02ae3eijkq4iz5ar6i7e"]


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


@pytest.mark.parametrize("count", range(1, 8))
def test_every_letter_means_what_it_does_in_golly(count):
    cells = (soup((90, 90), 8) < count).view(np.uint8)
    for letter in _hensel.letters(count):
        pl.save("in.rle", pattern := Pattern(cells, rule=f"B/S{count}{letter}"))
        assert np.array_equal(golly("in.rle", 1), pattern.advance(1).cells), letter


def test_a_macrocell_file_has_the_same_cells_in_the_same_place():
    pl.save("in.rle", pattern := Pattern(soup((40, 70)), rule="highlife", origin=(-9, 33)))
    subprocess.run(
        [program("bgolly"), "-a", "HashLife", "-m", "0", "-o", "a.mc", "in.rle"], check=True
    )
    assert pl.load_pattern("a.mc") == pattern


def test_golly_reads_our_plaintext():
    pl.save("in.cells", soup((9, 80)))
    assert np.array_equal(golly("in.cells", 0), soup((9, 80)))


def test_a_pattern_with_no_position_is_centred_as_golly_does_it():
    for size in ("7,6", "8,7"):
        Path("in.rle").write_text(f"x = 3, y = 2, rule = B1357/S1357:P{size}\n2o$obo!\n")
        assert np.array_equal(golly("in.rle", 5), cropped(pl.load_pattern("in.rle").evolve(5)))


def collection():
    """Each of Golly's own files that we can run, and how many files there are."""
    program("bgolly")
    if not COLLECTION.is_dir():
        pytest.skip("Golly's patterns are not installed")
    paths = sorted(
        p for p in COLLECTION.rglob("*") if p.suffix in (".rle", ".mc", ".lif", ".mcl", ".gz")
    )
    found = {}
    for path in paths:
        with suppress(pl.FileFormatError, pl.ArgumentError):
            (pattern := pl.load_pattern(path)).advance(0)
            found[path] = pattern
    return found, len(paths)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:cells of state 6")
def test_the_collection_runs_as_it_does_in_golly():
    found, total = collection()
    assert len(found) > total / 2
    for path, pattern in found.items():
        data = gzip.decompress(raw) if (raw := path.read_bytes())[:2] == b"\x1f\x8b" else raw
        # QuickLife reads neither extra states nor macrocell files, and turns B0 over.
        if re.search(rb"History|Super|\[M2\]", data) or 0 in pattern._rule().birth:
            continue
        command = [program("bgolly"), "-q", "-q", "-a", "QuickLife", "-m", "30", "-o", "out.rle"]
        subprocess.run([*command, path], check=True, capture_output=True, timeout=100)
        ours, theirs = pattern.advance(30).live(), pl.load_pattern("out.rle").live()
        assert np.array_equal(ours - ours[:1], theirs - theirs[:1]), path
