"""The compiled reader and writer of runs, against their twins and against each other."""

from pathlib import Path

import numpy as np
from hypothesis import example, given, settings
from hypothesis import strategies as st

import patternloom as pl
from patternloom import _kernels
from support import assert_same, assert_twins_agree, grids, shapes, soup

MOST = 5000
counts = st.sampled_from(["", "", "1", "2", "8", "9", "10", "07", "64", "1 2"])
runs = st.lists(st.tuples(counts, st.sampled_from("bbooo$.A")).map("".join), max_size=40)
flaws = st.sampled_from(["", "", "", " ", "\n", "0o", "9" * 30 + "b", "4999$9o", "B", "é", "3"])


@settings(max_examples=400)
@given(runs, flaws, st.integers(0, 40), st.booleans(), shapes)
@example(["8o", "8o", "o"], "", 0, False, (1, 16))
def test_any_runs_are_read_as_the_twin_reads_them(pieces, flaw, at, capitals, declared):
    text = "".join([*pieces[:at], flaw, *pieces[at:]])
    codes = (text.upper() if capitals else text).encode()

    def read():
        cells = np.zeros(declared, np.uint8)
        found = _kernels.decode_rle(codes, capitals, MOST, cells)
        if found["fault"] is None:
            cells = np.zeros((found["rows"], found["cols"]), np.uint8)
            assert _kernels.decode_rle(codes, capitals, MOST, cells) == found
        return found, found["fault"] or cells.tolist()

    assert_twins_agree(read)


@given(grids(levels=12), st.sampled_from([1, 6, 11]))
def test_a_grid_is_written_as_the_twin_writes_it_and_comes_back(values, threshold):
    cells = np.ascontiguousarray(values < threshold, np.uint8)

    def written():
        pl.save("a.rle", cells)
        return Path("a.rle").read_text()

    assert max(map(len, assert_twins_agree(written).splitlines())) <= 70
    assert_same(pl.load_grid("a.rle"), cells)


def test_a_run_may_straddle_the_pieces_in_which_a_long_file_is_read():
    cells = soup((1500, 1500))
    pl.save("a.rle", cells)
    assert Path("a.rle").stat().st_size > 1 << 20
    assert_same(pl.load_grid("a.rle"), cells)
