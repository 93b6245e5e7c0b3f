"""Text that is read all at once gives what it gives when read a piece at a time."""

import csv
import io

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import patternloom as pl
from patternloom.formats.life import lif
from patternloom.formats.tables import text_grids
from strategies import few
from support import assert_same, grids

SYMBOLS = st.sampled_from(["01", "0123456789", ".#", "-xX", "_o0", "·■", "□░█", ".*2"])
NUMERALS = st.lists(st.integers(0, 255).map(str) | st.sampled_from([".", "#", "007"]), min_size=1)
SLIPS = st.sampled_from([*'\n\t ,;"0259.-#xe', "", "256", "é"])


@st.composite
def tables(draw):
    """Full rows of cells, and whether they are in a sheet."""
    delimiter = draw(st.sampled_from(["", *",;\t "]))
    cells = st.sampled_from(draw(SYMBOLS | NUMERALS if delimiter else SYMBOLS))
    width = draw(st.integers(2 if delimiter else 1, 5))
    rows = draw(st.lists(st.lists(cells, min_size=width, max_size=width), min_size=1, max_size=5))
    text = "\n".join(map(delimiter.join, rows)) + "\n" * draw(st.integers(0, 2))
    return text, bool(delimiter) and draw(st.booleans())


def slipped(text, data):
    for _ in range(data.draw(st.integers(0, 3))):
        at = data.draw(st.integers(0, len(text)))
        text = text[:at] + data.draw(SLIPS) + text[at + data.draw(st.integers(0, 1)) :]
    return text


def careful(text, is_csv):
    return text_grids.parse_rows(text_grids._split_rows(text, is_csv)[0], "none")


@given(tables())
def test_full_rows_are_read_at_once(table):
    assume(" " not in table[0] or table[0].strip(" \n#xXo*■█"))  # Else the spaces are cells.
    cells = text_grids._parse_regular(*table)
    assert_same(cells, careful(*table))
    assert cells.flags.writeable


@given(tables(), st.booleans(), st.data())
def test_whatever_is_read_at_once_is_read_rightly(table, is_csv, data):
    text = slipped(table[0], data)
    if (cells := text_grids._parse_regular(text, is_csv)) is not None:
        assert_same(cells, careful(text, is_csv))


@pytest.mark.parametrize("text", ["1,256", "1,1000", "1,-1", "1,1.", "1,,1", "1,1\n1", "x,#"])
def test_near_misses_are_left_to_the_careful_reader(text):
    assert text_grids._parse_regular(text, True) is None


@given(grids(256))
def test_csv_is_what_the_standard_library_writes(cells):
    file = io.StringIO()
    csv.writer(file).writerows(cells.tolist())
    assert text_grids.encode_csv(cells) == file.getvalue().encode()


def life(text):
    try:
        return lif.decode(text).cells.tolist()
    except pl.FileFormatError as error:
        return str(error)


COORDINATES = st.integers(-9, 9) | st.sampled_from([10**17, 1 - 10**18, 10**18])


@few
@given(st.lists(st.tuples(COORDINATES, COORDINATES), max_size=6), st.data())
def test_a_list_of_places_is_the_same_when_read_by_lines(places, data):
    text = "#Life 1.06\n" + slipped("".join(f"{x} {y}\n" for x, y in places), data)
    # Only what follows the last comment is read at once.
    assert life(text) == life(text + "\n#")


def test_blocks_may_be_ragged_and_overlap():
    text = "#Life 1.05\n#P -1 0\n..*\n.\n*\n#P 0 1\n*\n.*.\n"
    assert np.array_equal(life(text), [[0, 0, 1], [0, 1, 0], [1, 0, 1]])
