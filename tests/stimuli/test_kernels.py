"""The kernel of the spiral against its twin."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from strategies import around, cells, many
from support import assert_twins_agree, filled, kernels, records


@st.composite
def stills(draw):
    """Samples in sixteenths, whose greys often tie in rounding, or in parts that are inexact."""
    shape = 2 * draw(st.integers(1, 4)), 2 * draw(st.integers(1, 5) | around(8, 16))
    unit = draw(st.sampled_from([16, 16, 15.3]))
    return records.SpiralRecord(
        phase=(draw(cells(shape, 256)) - 128.0) / unit + draw(st.sampled_from([0, 1e6])),
        blur=2.0 ** draw(cells(shape, 6)) / unit,
        inside=np.minimum(draw(cells(shape, 256)) / draw(st.sampled_from([2, 128])), 1),
        duty=draw(st.just(0.5) | st.floats(0.05, 0.95)),
        background=draw(st.integers(0, 255)),
    )


@pytest.mark.kernel("spiral")
@many
@given(stills(), st.lists(st.just(0.25) | st.floats(-1, 1), min_size=1, max_size=3))
def test_spiral(still, turns):
    shape = len(turns), still.phase.size // 4
    assert_twins_agree(lambda: filled(kernels.spiral, still, turns, shape=shape))
