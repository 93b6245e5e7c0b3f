import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from patternloom.repeats import Repeat
from strategies import shapes
from support import assert_threads_agree, assert_twins_agree, soup

far = st.integers(-(10**20), 10**20)


@given(st.lists(st.integers(0, 1), min_size=1, max_size=70), far, st.booleans(), shapes, far, far)
def test_every_cell_follows_the_formula(row, shift, invert, shape, top, left):
    grid = assert_twins_agree(
        lambda: Repeat(row, shift, invert=invert).render(shape, origin=(top, left))
    )
    for (r, c), cell in np.ndenumerate(grid):
        t, i = top + r, left + c
        assert cell == row[(i - t * shift) % len(row)] ^ (invert and t % 2)


@pytest.mark.parametrize("width", [1, 50, 9001])
def test_a_large_window(width):
    row = soup(width, 200)
    grid = assert_threads_agree(lambda: Repeat(row, 21).render((600, 20_000)))
    t, i = np.ogrid[:600, :20_000]
    assert np.array_equal(grid, row[(i - t * 21) % width])


@pytest.mark.parametrize("width", [1, 7, 50, 9001])
@pytest.mark.parametrize("cols", [1, 9, 64])
def test_a_tall_window(width, cols):
    row, rows = soup(width), 600_001 // cols
    grid = assert_threads_agree(lambda: Repeat(row, 3, invert=True).render((rows, cols)))
    t, i = np.ogrid[:rows, :cols]
    assert np.array_equal(grid, row[(i - t * 3) % width] ^ t % 2)


def test_the_papers_lettered_table():
    lines = Repeat(list(b"ABCDEFGHIJKLMN"), 5).render((5, 14))
    assert [bytes(line) for line in lines[3:]] == [b"NABCDEFGHIJKLM", b"IJKLMNABCDEFGH"]
