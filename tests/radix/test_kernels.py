"""The kernels of number systems against their twins, and against plain division."""

import numpy as np
import pytest
from hypothesis import event, example, given
from hypothesis import strategies as st

from patternloom.radix import PRESETS, NumberSystem
from strategies import TASK_CELLS, around, banded_shapes, many, sizes, words
from support import assert_same, assert_threads_agree, assert_twins_agree, filled, kernels, records
from systems import of_any_ring, systems

planar = systems() | systems(spread=3) | of_any_ring()
any_systems = planar | systems("integers", 30)


def divide(system, numbers, steps):
    """The quotients and the digits."""
    numbers = np.array(numbers, np.int64)
    record = system._divider.compiled
    return numbers, filled(kernels.divide, record, numbers, shape=(len(numbers), steps), dtype="u4")


#: Beside the size from which a part is reduced first, and up to the limit.
parts = st.one_of(
    st.integers(-99, 99),
    around(2**40, -(2**40)),
    words.map(lambda word: word // 8 - 2**60),
    st.sampled_from([2**60, -(2**60)]),
)


@pytest.mark.kernel("divide")
@many
@given(any_systems, st.lists(st.tuples(parts, parts), min_size=1, max_size=5), st.integers(1, 70))
@example(NumberSystem((-30, 1)), [(2**60, 2**60)], 3)
def test_divide(system, numbers, steps):
    if system.ring == "integers":
        numbers = [(x, 0) for x, _ in numbers]
    elif system.ring != "gaussian":
        numbers = [(x >> 4, y >> 4) for x, y in numbers]  # These rings have a lower limit.
    assert_twins_agree(lambda: divide(system, numbers, steps))


@pytest.mark.parametrize("steps", [1, 7])
def test_tasks_of_division(steps):
    count, system = 2 * -(-TASK_CELLS // steps) + 1, PRESETS["pebble"]
    numbers = np.column_stack([np.arange(count), np.arange(count) % 1000])
    quotients, digits = assert_threads_agree(lambda: divide(system, numbers, steps))
    assert np.array_equal(system.evaluate_array(digits, tuple(quotients.T)), numbers.T)


@pytest.mark.kernel("label_cycles")
@many
@given(any_systems, sizes(9, 25), sizes(9, 25))
@example(NumberSystem(2, [0, 63]), 1, 127)
def test_label_cycles(system, rows, cols):
    shape = (1, rows * cols) if system.ring == "integers" else (rows, cols)
    labels = assert_twins_agree(
        lambda: filled(kernels.label_cycles, system._divider.compiled, shape=shape, dtype="u4")
    )
    event("cycles", min(labels.max(), 2))


#: A centre past 2⁵⁰ is given as carries.
centres = st.one_of(
    st.tuples(st.integers(-9, 9), st.integers(-9, 9)),
    st.tuples(st.integers(-999, 999), st.integers(-999, 999)),
    st.tuples(around(2**50, -(2**52)), st.integers(-9, 9)),
)
measures = st.tuples(st.sampled_from(["depth", "basins"])) | st.tuples(
    st.sampled_from(["digit", "tiles"]), st.integers(0, 9)
)


def survey(system, measure, shape, centre):
    name, *level = measure
    return getattr(system, name)(shape, *level, center=centre)


# A window of under 256 cells may be followed cell by cell, and one is thin if it is over 64 times
# as wide as it is high.
@pytest.mark.kernel("survey")
@many
@given(
    any_systems,
    measures,
    st.tuples(sizes(4, 20), sizes(4, 20))
    | st.tuples(st.integers(1, 2), around(64, 128, 256))
    | st.tuples(around(64, 256), st.integers(1, 2)),
    centres,
)
@example(PRESETS["pebble"], ("depth",), (2, 3), (10**25, -(2**64)))
def test_survey(system, measure, shape, centre):
    if system.ring == "integers":
        shape, centre = (1, shape[0] * shape[1]), centre[0]
    system.cycles()  # They are found once, and kept.
    assert_twins_agree(lambda: survey(system, measure, shape, centre))


@given(
    planar,
    st.sampled_from([("depth",), ("basins",), ("digit", 0), ("digit", 7)]),
    banded_shapes(around(512, 700), tasks=(1,))
    | st.tuples(st.integers(1, 3), st.just(30_001))
    | st.tuples(st.just(30_001), st.integers(1, 3)),
    centres,
    st.integers(0, 99),
)
@example(PRESETS["pebble"], ("depth",), (400, 700), (0, 0), 0)
@example(NumberSystem((-30, 1)), ("digit", 0), (7, 101), (0, 0), 0)
def test_a_large_survey_holds_what_each_number_has_alone(system, measure, shape, centre, seed):
    found = assert_threads_agree(lambda: survey(system, measure, shape, centre))
    places = np.random.default_rng(seed).integers(0, shape, (40, 2)).tolist()
    for row, col in [*places, (shape[0] - 1, shape[1] - 1), (shape[0] // 2, shape[1] // 2)]:
        number = centre[0] + col - shape[1] // 2, centre[1] + shape[0] // 2 - row
        assert_same(found[row, col], survey(system, measure, (1, 1), number)[0, 0])
    # The last row is in the last band. By itself it is a thin window, which is made another way.
    bottom = centre[0], centre[1] + shape[0] // 2 - (shape[0] - 1)
    assert_same(found[-1:], survey(system, measure, (1, shape[1]), bottom))


@pytest.mark.parametrize(
    ("system", "shape", "centre"),
    [
        (NumberSystem((1, 2)), (2, 300), (7, 1)),
        (NumberSystem((2, 2), ring="eisenstein"), (5, 300), (0, 0)),
    ],
)
def test_a_quotient_on_the_edge_of_the_coarse_window_is_not_lost_to_rounding(system, shape, centre):
    arguments = system._divider.compiled, [centre], records.Query("tile", None, 3, 1001)
    assert_twins_agree(lambda: filled(kernels.survey, *arguments, shape=shape, dtype=np.uint32))


@pytest.mark.parametrize(
    ("system", "shape"),
    [
        (NumberSystem((-3, 2), ring="eisenstein"), (1, 3001)),
        (NumberSystem((-2, 2), ring="w^2=w-2"), (1, 3001)),
    ],
)
def test_a_thin_window_has_more_quotients_than_are_remembered(system, shape):
    assert_twins_agree(lambda: system.depth(shape))
