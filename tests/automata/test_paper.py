"""Zhao, Che and Xu's observations, and what is built on them."""

from itertools import islice

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import patternloom as pl
from patternloom import automata
from strategies import grids
from support import assert_same, assert_twins_agree, soup

PARITY = st.sampled_from(["parity", "moore-parity"])
LINEAR = PARITY | st.sampled_from(["B1357/S02468", "b13s024v", "B/S012345678", "B/S"])
small = st.tuples(st.integers(1, 9), st.integers(1, 9))
motifs = grids(shapes=small).filter(np.any)


@pytest.mark.parametrize("rule", ["parity", "moore-parity"])
def test_tables_1_and_2(rule):
    found = [automata.primitives(np.ones((n, n), int), rule=rule) for n in range(1, 7)]
    assert list(map(len, found)) == [2, 4, 4, 8, 8, 8]


def test_the_primitives_do_not_depend_on_where_the_motif_is():
    assert len(automata.primitives(automata.place(np.ones((3, 3), int), 40, origin=(1, 30)))) == 4


@given(st.integers(1, 4), PARITY)
def test_the_primitives_of_n_are_among_those_of_2n(n, rule):
    small, large = (automata.primitives(np.ones((k, k), int), rule=rule) for k in (n, 2 * n))
    for primitive, doubled in zip(small, large[::2], strict=True):
        assert_same(primitive.repeat(2, 0).repeat(2, 1), doubled)


def test_the_two_moore_frames():
    assert [automata.frame([[1]], 2 * q).sum() for q in (1, 3)] == [8, 24]


@given(motifs, st.integers(0, 90), LINEAR)
def test_a_generation_is_its_primitive_on_its_frame(motif, steps, rule):
    parts = automata.decompose(motif, steps, rule=rule)
    assert_same(parts.assemble(), automata.evolve(motif, steps, rule=rule, boundary="grow"))
    assert_same(parts.primitive, automata.primitives(motif, rule=rule)[parts.index])


@given(motifs)
def test_each_stage_begins_with_eight_whole_copies(motif):
    stages = automata.stages(motif, 100)
    assert 100 in stages[-1]
    for stage in stages[1:]:
        assert len(stage) == stage.start
        assert automata.evolve(motif, stage.start, boundary="grow").sum() == 8 * motif.sum()


def test_the_population_from_one_cell():
    parity = automata.population([[1]], 40, rule="parity", boundary="grow")
    assert parity.tolist() == [4 ** t.bit_count() for t in range(41)]
    moore = [1, 8, 8, 24, 8, 64, 24, 112, 8, 64, 64, 192, 24, 192, 112, 416]
    assert automata.population([[1]], 15, boundary="grow").tolist() == moore


def test_the_plot_compares_both_rules():
    figure = pytest.importorskip("matplotlib.figure").Figure()
    ax = automata.plot_population([[1]], 3, boundary="grow", ax=figure.add_subplot())
    assert [line.get_ydata().tolist() for line in ax.lines] == [[1, 4, 4, 16], [1, 8, 8, 24]]


@pytest.mark.parametrize("rule", ["parity", "moore-parity"])
def test_a_torus_of_a_power_of_two_empties(rule):
    assert not automata.evolve(soup((32, 32)), 16, rule=rule, boundary="wrap").any()


@given(
    grids(3, small),
    st.integers(0, 70),
    small,
    st.tuples(st.integers(-80, 80), st.integers(-80, 80)),
    LINEAR | st.just("life"),
)
def test_a_window_is_part_of_the_whole(motif, steps, shape, origin, rule):
    whole = np.pad(automata.ornament(motif, steps, rule=rule), 100)
    top, left = (100 + steps + start for start in origin)
    found = automata.window(motif, steps, shape, origin=origin, rule=rule)
    assert_same(found, whole[top:, left:][: shape[0], : shape[1]].copy())


def test_a_far_window_holds_the_near_pattern():
    almond, far = automata.MOTIFS["almond"], 2**300
    found = assert_twins_agree(
        lambda: automata.window([[1, 1]], 2**40 + 1, 4, origin=(-(2**40), -1))
    )
    assert found.sum() == 6
    near = automata.evolve(almond, 45, boundary="grow")
    assert_same(automata.window(almond, far + 45, near.shape, origin=(-far - 45, far - 45)), near)


@pytest.mark.parametrize("rule", ["parity", "life"])
def test_generations_of_several_colours_are_its_ornaments(rule):
    tulip = automata.MOTIFS["tulip"]
    history = automata.generations(tulip, 9, every=3, rule=rule, boundary="grow")
    for steps, grid in zip(range(0, 10, 3), history, strict=True):
        assert np.array_equal(grid, automata.ornament(tulip, steps, rule=rule))


def test_generations_are_made_one_at_a_time_and_may_be_changed():
    start = soup((9, 12))
    history = automata.generations(start, every=3, rule="life", boundary="wrap")
    for number, cells in enumerate(islice(history, 5)):
        assert_same(cells, automata.evolve(start, 3 * number, rule="life", boundary="wrap"))
        cells.fill(0)


@given(grids(5, small), st.integers(0, 20))
def test_an_ornament_keeps_its_palette_and_its_top_plane(motif, steps):
    ornament = automata.ornament(motif * 2, steps)
    assert set(np.unique(ornament)) <= {0, *np.unique(motif * 2)}
    if motif.any():
        top = automata.evolve(motif == motif.max(), steps, boundary="grow")
        assert np.array_equal(ornament == 2 * motif.max(), top)


@given(grids(3, small), st.integers(0, 10**20))
def test_a_wrapped_ornament_tiles_without_a_seam(motif, steps):
    tiled = automata.ornament(np.tile(motif, (2, 3)), steps, boundary="wrap")
    assert_same(tiled, np.tile(automata.ornament(motif, steps, boundary="wrap"), (2, 3)))


def test_a_motif_must_fit_its_canvas():
    assert automata.place([[1]], 4)[2, 2] == 1
    with pytest.raises(ValueError, match=r"origin must be from \(0, 0\) to \(2, 1\)"):
        automata.place([[1, 1]], 3, origin=(0, 2))


def test_a_contact_sheet_shows_each_grid_centred():
    sheet = pl.contact_sheet([[[1]], np.ones((3, 3), int)], scale=10, palette=["blue", "red"])
    assert (sheet == (255, 0, 0)).all(axis=2).sum() == 100 + 900
    assert (sheet == (0, 0, 255)).all(axis=2).sum() == 800
