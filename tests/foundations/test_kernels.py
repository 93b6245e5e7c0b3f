"""The kernels that all families share, and that no kernel lacks a property test."""

import re
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from patternloom import _core
from strategies import around, banded_shapes, cells, few, many, shapes_within, widths
from support import (
    COMPILED,
    assert_same,
    assert_threads_agree,
    assert_twins_agree,
    filled,
    kernels,
)


def test_every_kernel_has_a_property_test():
    """`conftest` sees to it that a test with the mark does run the kernel and its twin."""
    sources = "".join(path.read_text("utf-8") for path in Path(__file__).parents[1].rglob("*.py"))
    names = {name for name, value in vars(kernels).items() if isinstance(value, kernels.Kernel)}
    assert set(re.findall(r'^@pytest\.mark\.kernel\("(\w+)"\)', sources, re.MULTILINE)) == names


@st.composite
def paintings(draw, shapes):
    """Cells, some of which are past the end of the table; the table; and the scale."""
    entries = draw(st.sampled_from([2, 5, 255, 256, 300]))
    table = draw(cells((entries, draw(st.sampled_from([1, 2, 3, 4, 8]))), 256))
    return draw(cells(shapes, entries + 1)), table, draw(st.integers(1, 3))


def paint(grid, table, scale):
    shape = len(grid) * scale, grid.shape[1] * scale * table.shape[1]
    return filled(kernels.paint, grid, table, scale, shape=shape)


@pytest.mark.kernel("paint")
@many
@given(paintings(shapes_within(600, st.integers(1, 9), widths)))
def test_paint(case):
    assert_twins_agree(lambda: paint(*case))


@few
@given(paintings(banded_shapes(around(9, 512), tasks=(1,))))
def test_bands_of_a_painting(case):
    grid, table, scale = case
    expected = table.take(grid, axis=0, mode="clip").repeat(scale, 1).repeat(scale, 0)
    assert_same(assert_threads_agree(lambda: paint(*case)), expected.reshape(len(expected), -1))


def assert_transposes(grid):
    """NumPy is its twin."""
    for backend in COMPILED:
        for threads in (1, 5):
            chosen = SimpleNamespace(backend=backend, threads=threads, progress=None)
            found = filled(_core.transpose, chosen, grid, shape=grid.T.shape, dtype=grid.dtype)
            assert_same(found, grid.T)


depths = st.sampled_from([256, 65536])
#: A word holds four or eight cells, and a tile is 64 a side.
sides = st.integers(1, 20) | around(64, 72, 128)


@many
@given(depths.flatmap(lambda levels: cells(st.tuples(sides, sides), levels)))
def test_transpose(grid):
    assert_transposes(grid)


@few
@given(st.data(), banded_shapes(around(8, 512, 4096), tasks=(1, 2, 3, 8)), depths)
def test_bands_of_a_transpose(data, shape, levels):
    assert_transposes(data.draw(cells(shape[::-1], levels)))
