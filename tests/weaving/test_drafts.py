import math
from itertools import groupby

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse.csgraph import connected_components

import patternloom as pl
from patternloom.weaving import Draft, Float, bind, stitches, structure, weave
from strategies import grids
from support import assert_same

sides = st.tuples(st.integers(2, 12), st.integers(2, 12))
cloths = grids(shapes=sides) | grids(shapes=sides).map(lambda g: g.repeat(3, 0).repeat(5, 1))


def longest(grid, wrap=True):
    report = Draft.from_grid(grid).report(wrap=wrap)
    return max(report.longest_warp_float, report.longest_weft_float)


@given(cloths, st.booleans())
def test_the_fewest_shafts_rebuild_the_grid(grid, liftplan):
    draft = Draft.from_grid(grid, liftplan=liftplan)
    assert_same(draft.drawdown(), grid.astype(np.uint8))
    assert draft.shafts == len(set(map(tuple, grid.T)))
    assert draft.treadles == (0 if liftplan else len(set(map(tuple, grid))))


def test_a_small_loom_is_told_what_is_needed():
    with pytest.raises(ValueError, match="max_shafts is 4, but this draft needs 5 shafts"):
        Draft.from_grid(structure("satin 5"), max_shafts=4)
    with pytest.raises(ValueError, match="needs 5 treadles"):
        Draft.from_grid(structure("satin 5"), max_treadles=4)


def test_floats_have_their_faces_and_places_across_the_seam():
    draft = Draft.from_grid([[1, 0, 1, 1], [0, 0, 0, 1]])
    assert set(draft.report(max_float=2).floats) == {
        Float("warp", "back", 0, 1, math.inf),
        Float("warp", "front", 0, 3, math.inf),
        Float("weft", "back", 0, 2, 3),
        Float("weft", "front", 1, 0, 3),
    }
    assert draft.report(max_float=2, wrap=False).floats == (Float("weft", "front", 1, 0, 3),)


@given(cloths)
def test_the_floats_of_a_single_piece_are_its_runs(grid):
    found = Draft.from_grid(grid).report(max_float=0, wrap=False).floats
    runs = [len(list(run)) for thread in (*grid, *grid.T) for _, run in groupby(thread)]
    assert [each.length for each in found] == sorted(runs, reverse=True)


@given(cloths | grids(shapes=st.tuples(st.integers(1, 5), st.integers(1, 5))))
def test_cloth_holds_when_its_graph_is_strongly_connected(grid):
    picks, ends = grid.shape
    graph = np.block([[np.zeros((picks, picks)), 1 - grid], [grid.T, np.zeros((ends, ends))]])
    expected = connected_components(graph, connection="strong")[0] == 1
    assert Draft.from_grid(grid).report().holds_together == expected


def test_double_cloth_falls_apart_although_every_thread_is_bound():
    layers = [[1, 0, 0, 0], [1, 1, 1, 0], [0, 0, 1, 0], [1, 0, 1, 1]]
    assert longest(layers) == 3
    assert not Draft.from_grid(layers).report().holds_together


@given(cloths, st.integers(2, 12), st.booleans())
def test_binding_leaves_no_long_float(grid, max_float, wrap):
    bound = bind(grid, max_float, wrap=wrap)
    assert longest(bound, wrap) <= max_float
    assert longest(grid, wrap) > max_float or np.array_equal(bound, grid)


def test_binding_keeps_an_ornament_recognisable():
    ornament = pl.automata.ornament(np.ones((7, 7), int), 28)
    bound = bind(ornament, 7)
    assert ornament.shape == (63, 63)
    assert longest(ornament) > 7 >= longest(bound)
    assert (bound != ornament).mean() < 0.13
    assert Draft.from_grid(bound).report().holds_together


@pytest.mark.parametrize(
    ("name", "shafts", "float_", "warp"),
    [
        ("plain", 2, 1, 1 / 2),
        ("basket 3", 2, 3, 1 / 2),
        ("Twill 3/1", 4, 3, 3 / 4),
        ("sateen 8", 8, 7, 1 / 8),
    ],
)
def test_structures(name, shafts, float_, warp):
    tile = structure(name)
    assert (Draft.from_grid(tile).shafts, longest(tile), tile.mean()) == (shafts, float_, warp)


@pytest.mark.parametrize("ends", [5, 7, 8, 10, 12])
def test_a_satins_binding_points_never_touch(ends):
    tile = structure(f"sateen {ends}")
    assert not any((tile & np.roll(tile, (1, k), (0, 1))).any() for k in (-1, 0, 1))


@pytest.mark.parametrize("levels", [2, 3, 4, 6])
def test_each_colour_gets_a_sound_structure_of_its_own_tone(levels):
    woven = weave(np.arange(levels)[None].repeat(2, 0))
    tones = [block.mean() for block in np.hsplit(woven, levels)]
    assert tones == sorted(set(tones))
    assert longest(woven) <= 14
    assert Draft.from_grid(woven).report().holds_together


def test_stitches():
    assert stitches([[1, 0], [2, 3]], bottom_up=True).tolist() == [[2, 3], [1, 0]]
    with pytest.raises(ValueError, match="needles is 200, but the grid is 201"):
        stitches(np.zeros((1, 201), int), needles=200)
