"""The unbounded plane, and patterns that run on it."""

import pickle

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import patternloom as pl
from patternloom.automata import Pattern, Rule, _tiles, cycle, evolve, film, population, window
from strategies import grids
from support import COMPILED, assert_same, assert_twins_agree, soup

ACORN = [[0, 1, 0, 0, 0, 0, 0], [0, 0, 0, 1, 0, 0, 0], [1, 1, 0, 0, 1, 1, 1]]
GLIDER, R_PENTOMINO = [[0, 1, 0], [0, 0, 1], [1, 1, 1]], [[0, 1, 1], [1, 1, 0], [0, 1, 0]]
rules = st.sampled_from(
    ["life", "highlife", "seeds", "B2/S013V", "B1/S8", "tlife", "B2ci3ai/S1e2-a"]
)
#: On and beside the edges of strips and tiles, and very far away.
offsets = st.sampled_from([0, -1, 7, 56, 62, 63, -64, 2**60 - 3]) | st.integers(-70, 70)
small = grids(shapes=st.tuples(st.integers(1, 10), st.integers(1, 10)))


@given(small, st.tuples(offsets, offsets), rules, st.integers(1, 7))
@example(np.array(GLIDER), (0, 0), "life", 0)
def test_backends_equal_the_reference(cells, origin, rule, steps):
    assert_twins_agree(lambda: Pattern(cells, rule=rule, origin=origin).advance(steps))
    assert_twins_agree(lambda: population(cells, steps, rule=rule, boundary="grow"))


@pytest.mark.parametrize("backend", COMPILED)
@given(grids(), rules, st.integers(0, 260))
def test_the_plane_is_a_fixed_grid_whose_edge_is_never_reached(backend, cells, rule, steps):
    wide = np.pad(cells, steps)
    with pl.using(backend=backend):
        assert_same(
            evolve(cells, steps, rule=rule, boundary="grow"), evolve(wide, steps, rule=rule)
        )
        counts = population(cells, steps, rule=rule, boundary="grow")
        assert_same(counts, population(wide, steps, rule=rule))


@given(small, rules, st.integers(0, 90), st.integers(0, 90))
def test_steps_add(cells, rule, first, second):
    pattern = Pattern(cells, rule=rule, title="A")
    whole, parts = pattern.advance(first + second), pattern.advance(first).advance(second)
    # A pattern with no cell left has no place of its own.
    assert parts == whole if whole.population else parts.population == 0


@pytest.mark.parametrize(
    ("cells", "steps", "alive"), [(ACORN, 5206, 633), (R_PENTOMINO, 1103, 116)]
)
def test_the_methuselahs_settle_as_is_known(cells, steps, alive):
    counts = population(cells, steps + 500, rule="life", boundary="grow")
    assert counts[steps - 1] != alive
    assert set(counts[steps:]) == {alive}


def test_the_work_does_not_go_with_the_box():
    later = Pattern(ACORN).advance(200_000)
    assert (later.population, len(later.live())) == (633, 633)
    assert min(later.shape) > 90_000
    assert pickle.loads(pickle.dumps(later)) == later
    with pytest.raises(ValueError, match="a grid may have"):
        _ = later.cells
    assert window(ACORN, 200_000, 400, rule="life").sum() > 400
    assert Pattern([[1, 1, 1]]).advance(10**10 - 1).cells.tolist() == [[1]] * 3


def test_blank_tiles_are_used_again(monkeypatch):
    monkeypatch.setattr(_tiles, "MAX_TILES", 100)
    later = _tiles.advance(Pattern(GLIDER)._tiles(), pl.automata.Rule.parse("life"), 10**6)
    assert _tiles.bounding_box(later) == (250_000, 250_000, 3, 3)


def test_a_pattern_that_outgrows_the_tiles_passes_to_hashlife(monkeypatch):
    start = Pattern(soup((9, 9)), rule="seeds")
    expected = start.advance(1000)
    monkeypatch.setattr(_tiles, "MAX_TILES", 100)
    with pytest.raises(MemoryError, match="steps lets the pattern outgrow"):
        _tiles.advance(start._tiles(), start.rule, 1000)
    assert start.advance(1000) == expected


def test_a_bounded_pattern_keeps_its_world():
    start = Pattern(GLIDER, rule="life", boundary="wrap", bounds=(9, 12), title="A")
    later = start.advance(8)
    assert later == Pattern(
        GLIDER, rule="life", boundary="wrap", bounds=(9, 12), origin=(5, 7), title="A"
    )
    assert cycle(later) == (4 * 36, (0, 0))


def test_a_pattern_that_dies():
    dead = Pattern([[1]], origin=(5, 5)).advance(1)
    assert (dead.cells.tolist(), dead.population, cycle(dead)) == ([[0]], 0, None)
    assert not film(dead).frames.any()


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ([[1, 1], [1, 1]], (1, (0, 0))),
        ([[1] * 10], None),
        (Pattern([[1] * 10]).advance(20).cells, (15, (0, 0))),
        ([[0, 1, 0, 0, 1], [1, 0, 0, 0, 0], [1, 0, 0, 0, 1], [1, 1, 1, 1, 0]], (4, (0, -2))),
        (Pattern(ACORN).advance(6000).cells, None),
    ],
)
def test_cycles(cells, expected):
    assert cycle(Pattern(cells)) == expected


def test_a_film_is_framed_on_all_its_generations():
    made = film(Pattern(GLIDER), 1000, count=11)
    assert (made.steps, made.reduction) == ((*range(0, 1000, 101), 1000), 1)
    for step, frame in zip(made.steps[::4], made.frames[::4], strict=True):
        assert np.array_equal(np.argwhere(frame) + made.origin, np.argwhere(GLIDER) + step // 4)
    assert made.frames.shape[1] < 270


def test_a_dense_picture_that_is_scaled_down_keeps_its_density():
    made = film(Pattern(soup((40, 5000))))
    assert made.reduction > 1
    assert 0.4 < made.frames.sum() * made.reduction**2 / (40 * 5000) < 0.6


@given(grids(), offsets, st.integers(2, 150), st.booleans())
def test_scaling_down_marks_the_squares_of_the_live_cells(grid, offset, side, is_sampled):
    seen, made = 1 if is_sampled else side, np.zeros((30, 270), np.uint8)
    tiles = _tiles.from_grid(np.array(grid, np.uint8), (offset, offset))
    _tiles.downsample(made, tiles, (offset - 3, offset - 5), side, seen)
    squares, within = np.divmod(np.argwhere(grid) + np.array([3, 5]), side)
    expected = np.unique(squares[(within < seen).all(axis=1)], axis=0)
    assert np.argwhere(made).tolist() == expected.tolist()


def test_a_sparse_film_is_scaled_down():
    later = Pattern(ACORN).advance(100_000)
    made = film(later)
    assert max(made.frames.shape) <= 400
    squares = np.unique((later.live() - made.origin) // made.reduction, axis=0)
    assert_same(np.ascontiguousarray(np.argwhere(made.frames[0])), squares)


@pytest.mark.parametrize(
    ("spelling", "usual"),
    [
        ("HighLife", "B36/S23"),
        ("Day & Night", "B3678/S34678"),
        ("seeds", "B2/S"),
        ("b3s2acekn3" + "4q", "B3/S2-i34q"),
        ("B2aceikn/S", "B2/S"),
        ("2-i34q/3", "B3/S2-i34q"),
    ],
)
def test_names_and_letters(spelling, usual):
    assert str(Rule.parse(spelling)) == usual


@pytest.mark.parametrize("rule", ["B1k/S", "B3/S8c", "B2a/SV", "B2-/S"])
def test_a_letter_that_means_nothing_is_refused(rule):
    with pytest.raises(ValueError, match=r"^rule"):
        Rule.parse(rule)


def test_several_colours_are_counted_as_they_are_drawn():
    assert population([[1, 0, 2]], 1, rule="parity", boundary="grow").tolist() == [2, 7]
