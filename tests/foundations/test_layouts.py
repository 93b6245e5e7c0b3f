"""An array in Fortran order, which is put in C order before a kernel reads it."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import patternloom as pl
from patternloom._shared.arrays import as_contiguous
from support import assert_same, assert_threads_agree, assert_twins_agree, seeds, soup

sides = st.integers(1, 20) | st.integers(60, 140) | st.integers(2000, 2010)


@given(sides, sides, st.sampled_from(["u1", "u2", ">u2", "i8"]), st.sampled_from([1, 2, -1]), seeds)
def test_any_turned_array_keeps_its_values(rows, cols, dtype, step, seed):
    kind = np.uint8 if dtype in ("u1", "i8") else np.uint16
    expected = soup((rows, cols), np.iinfo(kind).max + 1, seed)[::step]
    turned = np.asfortranarray(soup((rows, cols), np.iinfo(kind).max + 1, seed), dtype)[::step]
    assert_same(assert_twins_agree(lambda: as_contiguous(turned, kind)), expected)


@pytest.mark.parametrize("shape", [(2051, 2047), (9, 400_001), (400_001, 9), (3, 999_999)])
def test_large_ones_are_shared_among_threads(shape):
    cells = soup(shape, 256)
    assert_same(assert_threads_agree(lambda: pl.weaving.stitches(cells.T)), cells.T.copy())
