import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from patternloom.automata import Rule, evolve, population
from strategies import EDGE_WIDTHS, grids
from support import assert_threads_agree, assert_twins_agree, kernels, records, soup

LINEAR = ["parity", "moore-parity", "B1357/S02468", "B13/S024V"]
bounded = st.sampled_from(["fixed", "wrap"])
rules = st.sampled_from(["life", *LINEAR]) | st.booleans().flatmap(
    lambda moore: st.builds(
        Rule, *[st.frozensets(st.integers(0, 8 if moore else 4))] * 2, st.just(moore)
    )
)


@given(grids(), st.integers(1, 4), rules, bounded)
@example(soup((3, 9)), 0, "life", "wrap")
def test_backends_equal_the_reference(grid, steps, rule, boundary):
    assert_twins_agree(lambda: evolve(grid, steps, rule=rule, boundary=boundary))


@given(grids(), st.integers(1, 4), rules, bounded)
@example(soup((3, 9)), 0, "life", "wrap")
def test_populations_equal_the_reference_and_count_each_generation(grid, steps, rule, boundary):
    counts = assert_twins_agree(lambda: population(grid, steps, rule=rule, boundary=boundary))
    assert counts[-1] == evolve(grid, steps, rule=rule, boundary=boundary).sum()


@pytest.mark.parametrize("boundary", ["fixed", "wrap"])
@pytest.mark.parametrize("shape", [(700, 1003), (30_000, 11), (3, 70_001)])
def test_threaded_bands_count_each_cell_once(shape, boundary):
    grid, run = soup(shape), {"rule": "B0368/S1258", "boundary": boundary}
    counts = assert_threads_agree(lambda: population(grid, 150, **run))
    for steps in (1, 129, 150):
        assert counts[steps] == evolve(grid, steps, **run).sum()


@pytest.mark.parametrize("boundary", ["fixed", "wrap"])
@pytest.mark.parametrize("rows", range(1, 25))
def test_every_way_in_which_rows_fold_into_bytes(rows, boundary):
    for cols in (7, 8, 9, 16, 31, 33):
        grid = soup((rows, cols))
        assert_twins_agree(lambda: evolve(grid, 3, rule="B0368/S1258", boundary=boundary))  # noqa: B023


@pytest.mark.parametrize("width", EDGE_WIDTHS)
@pytest.mark.parametrize("boundary", ["fixed", "wrap"])
@pytest.mark.parametrize("rule", ["life", "B0368/S1258", "B24/S03V", "moore-parity"])
def test_every_edge_width(rule, boundary, width):
    assert_twins_agree(lambda: evolve(soup((4, width)), 3, rule=rule, boundary=boundary))


@pytest.mark.parametrize("boundary", ["fixed", "wrap"])
def test_threaded_bands_equal_single_steps(boundary):
    grid = soup((1500, 2000))
    result = assert_threads_agree(lambda: evolve(grid, 140, rule="life", boundary=boundary))
    for _ in range(140):
        padded = np.pad(grid, 1, "wrap" if boundary == "wrap" else "constant")
        rows = padded[:-2] + padded[1:-1] + padded[2:]
        block = rows[:, :-2] + rows[:, 1:-1] + rows[:, 2:]
        grid = ((block == 3) | (block - grid == 3)).view(np.uint8)
    assert np.array_equal(result, grid)


@pytest.mark.parametrize("boundary", ["fixed", "wrap"])
@pytest.mark.parametrize("shape", [(64, 9001), (97, 12_000), (1031, 1030)])
@pytest.mark.parametrize("steps", [0, 4, 5, 16, 17, 32, 33, 97])
def test_bands_trade_their_edges_between_rounds(boundary, shape, steps):
    """One step is one round, in which the halos come straight from the grid."""
    grid, run = soup(shape), {"rule": "B36/S125", "boundary": boundary}
    result = assert_threads_agree(lambda: evolve(grid, steps, **run))
    for _ in range(steps):
        grid = evolve(grid, 1, **run)
    assert np.array_equal(result, grid)


@given(grids(), st.integers(0, 200), st.integers(0, 200), rules, bounded)
def test_steps_add(grid, first, second, rule, boundary):
    run = {"rule": rule, "boundary": boundary}
    assert np.array_equal(
        evolve(evolve(grid, first, **run), second, **run), evolve(grid, first + second, **run)
    )


@given(grids(), st.integers(0, 6), st.sampled_from(["life", "B1/S", *LINEAR]))
def test_growing_is_the_unbounded_plane(grid, steps, rule):
    roomy = evolve(np.pad(grid, steps + 3), steps, rule=rule, boundary="wrap")
    assert np.array_equal(np.pad(evolve(grid, steps, rule=rule, boundary="grow"), 3), roomy)


@given(grids(), st.integers(1, 2**70), st.sampled_from(LINEAR), bounded)
def test_jumps_equal_the_reference(grid, steps, rule, boundary):
    assert_twins_agree(lambda: evolve(grid[:8], steps, rule=rule, boundary=boundary))


@given(grids(), st.integers(1, 300), st.sampled_from(LINEAR), bounded)
def test_jumping_equals_stepping(grid, steps, rule, boundary):
    rule, stepped = Rule.parse(rule), np.empty(grid.shape, np.uint8)
    masks = [sum(1 << n for n in counts) for counts in (rule.birth, rule.survival)]
    cells = np.ascontiguousarray(grid, np.uint8)
    edge = "wrap" if boundary == "wrap" else "dead"
    kernels.step(
        cells[None], records.LifeLike(*masks, rule.moore), edge, steps, stepped[None], None
    )
    assert np.array_equal(evolve(grid, steps, rule=rule, boundary=boundary), stepped)


@pytest.mark.slow
@pytest.mark.parametrize("boundary", ["fixed", "wrap"])
def test_threaded_jumps(boundary):
    grid = soup((8001, 9000))
    assert assert_threads_agree(lambda: evolve(grid, 2**80 + 3, boundary=boundary)).any()


@pytest.mark.parametrize("rule", [*LINEAR, "s1357/b1357", "1357/1357", "B/S012345678", "B/SV"])
def test_any_linear_spelling_takes_any_int(rule):
    grid, half = soup((20, 30)), 10**100
    assert np.array_equal(
        evolve(grid, 2 * half, rule=rule), evolve(evolve(grid, half, rule=rule), half, rule=rule)
    )


def test_a_bool_that_holds_two_is_alive():
    odd = np.array([[0, 2, 0]], np.uint8).view(bool)
    assert evolve(odd, 1).tolist() == [[1, 0, 1]]


def test_the_input_is_neither_changed_nor_returned():
    grid = soup((5, 5))
    evolve(grid, 0)[:] = 9
    assert np.array_equal(grid, soup((5, 5)))


@pytest.mark.parametrize("spelling", ["B3/S23", "b3s23", "S23/B3", "23/3", " b3 / s32 ", "Life"])
def test_spellings(spelling):
    assert Rule.parse(spelling) == Rule({3}, {2, 3})


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"grid": [[0, 2]]}, "grid must hold values from 0 to 1, but holds 2"),
        ({"grid": [[0.5, 1.0]]}, "grid must hold whole numbers"),
        ({"steps": -1}, "steps must be"),
        ({"steps": 10**18, "rule": "life"}, "steps must be .* to 10,000,000,000"),
        ({"rule": "B9/S"}, "counts 9 neighbours"),
        ({"rule": "B5/SV"}, "a cell has 4"),
        ({"rule": "B2/S/X3"}, "spelled as in Golly"),
        ({"rule": "8/0/3", "boundary": "grow"}, "comes alive"),
        ({"boundary": "torus"}, "boundary must be one of"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        evolve(**{"grid": [[1]], "steps": 1} | arguments)
