"""The compiled reader and writer of runs, against their twins and against each other."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import patternloom as pl
from strategies import around, cells, few, grids, many, shapes, shapes_within, widths
from support import COMPILED, assert_same, assert_twins_agree, kernels, soup

counts = st.sampled_from(["", "", "1", "2", "8", "9", "10", "07", "64", "1 2"])
runs = st.lists(st.tuples(counts, st.sampled_from("bbooo$.A")).map("".join), max_size=40)
flaws = st.sampled_from(["", "", "", " ", "\n", "0o", "9" * 30 + "b", "4999$9o", "B", "é", "3"])


# A run of up to eight cells is written as one word.
@pytest.mark.kernel("decode_rle")
@settings(max_examples=4 * settings().max_examples)
@given(runs, flaws, st.integers(0, 40), st.booleans(), shapes, st.sampled_from([5000, 5000, 64]))
@example(["8o", "8o", "o"], "", 0, False, (1, 16), 5000)
@example(["64o"], "", 0, False, (1, 1), 64)
@example(["65o"], "", 0, False, (1, 1), 64)
def test_any_runs_are_read_as_the_twin_reads_them(pieces, flaw, at, capitals, declared, most):
    text = "".join([*pieces[:at], flaw, *pieces[at:]])
    # The facade has refused a header that declares too many cells.
    declared = declared if declared[0] * declared[1] <= most else (2, 9)
    codes = (text.upper() if capitals else text).encode()

    def read():
        grid = np.zeros(declared, np.uint8)
        found = kernels.decode_rle(codes, capitals, most, grid)
        if found["fault"] is None:
            grid = np.zeros((found["rows"], found["cols"]), np.uint8)
            assert kernels.decode_rle(codes, capitals, most, grid) == found
        return found, found["fault"] or grid.tolist()

    assert_twins_agree(read)


# Runs end at the edges of words, and their counts gain a figure at 10, 100 and 1,000.
@pytest.mark.kernel("encode_rle")
@many
@given(
    cells(shapes_within(1500, st.integers(1, 12), widths)),
    st.sampled_from([(1, 1), (1, 1), (1, 9), (2, 11)]),
    st.just(0) | around(10, 100, 1000),
)
def test_encode_rle(grid, stretch, blank_rows):
    grid = np.kron(grid[:, : 2000 // stretch[1] ** 2], np.ones(stretch, np.uint8))
    grid = np.pad(grid, [(blank_rows if grid.shape[1] < 40 else 0, 0), (0, 0)])
    assert_twins_agree(lambda: kernels.encode_rle(grid))


@few
@given(grids(levels=12), st.sampled_from([1, 6, 11]))
def test_a_grid_is_written_as_the_twin_writes_it_and_comes_back(values, threshold):
    grid = np.ascontiguousarray(values < threshold, np.uint8)

    def written():
        pl.save("a.rle", grid)
        return Path("a.rle").read_text()

    assert max(map(len, assert_twins_agree(written).splitlines())) <= 70
    assert_same(pl.load_grid("a.rle"), grid)


def test_a_run_may_straddle_the_pieces_in_which_a_long_file_is_read():
    grid = soup((1500, 1500))
    pl.save("a.rle", grid)
    assert Path("a.rle").stat().st_size > 1 << 20
    assert_same(pl.load_grid("a.rle"), grid)


@pytest.mark.parametrize("backend", COMPILED)
def test_a_fault_in_a_later_piece_is_told_at_its_place(backend):
    with pl.using(backend=backend):
        found = kernels.decode_rle(b" " * 2**20 + b"2o?", False, 9, np.zeros((1, 2), np.uint8))
    assert found["fault"] == ("character", 2**20 + 2)
