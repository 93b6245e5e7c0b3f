"""What is left of a sheet once it is cut."""

from collections import Counter
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import patternloom as pl
from strategies import cells
from support import cli, soup

shapely = pytest.importorskip("shapely")
ndimage = pytest.importorskip("scipy.ndimage")
STAR = pl.automata.ornament(pl.automata.MOTIFS["star"], 12)
DRAGON = pl.radix.PRESETS["twindragon"]
RING = np.pad(np.zeros((2, 2), int), 1, constant_values=1)
quiet = pytest.mark.filterwarnings("ignore:when cut", "ignore:.*narrower than")


def left(layout):
    """What is within an odd number of contours. They must be closed, with inner ones first."""
    contours = layout.layers[-1]
    assert all((line[0] == line[-1]).all() for line in contours)
    filled = [shapely.Polygon(line) for line in contours]
    outer, inner = shapely.STRtree(filled).query(filled, "contains")
    assert (inner <= outer).all()
    shape = shapely.Polygon()
    for polygon in filled[::-1]:
        shape = shape.symmetric_difference(polygon)
    return shape


def assert_each_edge_once(layout):
    lines = [shapely.LineString(a.round(6)) for some in layout.layers for a in some]
    assert shapely.union_all(lines).length == pytest.approx(layout.drawn_mm)


@quiet
@given(st.integers(0, 1000), st.integers(2, 3))
def test_each_region_of_a_grid_is_one_piece(seed, levels):
    grid = np.maximum(soup((9, 12), levels, seed), np.eye(9, 12, dtype=np.uint8))
    layout = pl.lay_out(grid, cut=True, width_mm=120)
    assert len(shapely.get_parts(left(layout))) == ndimage.label(grid)[1]
    assert left(layout).area == pytest.approx(100 * np.count_nonzero(grid))
    assert_each_edge_once(layout)


def test_a_kerf_moves_the_outside_out_and_the_holes_in():
    hole, outside = pl.lay_out(RING, cut=True, width_mm=40, kerf_mm=0.2).layers[0]
    assert [np.ptp(hole[:, 0]), np.ptp(outside[:, 0])] == pytest.approx([19.8, 40.2])
    with pytest.warns(UserWarning, match="wider than some gaps"):
        pl.lay_out(RING, cut=True, width_mm=8, kerf_mm=5)


def test_pieces_that_fall_out_are_counted():
    result = cli("automata evolve star --steps 12 --width-mm 150 --cut -o a.svg")
    assert f"falls into {ndimage.label(STAR)[1]} pieces" in result.stderr
    assert "--stencil" in result.stderr
    paths = [line for line in Path("a.svg").read_text().splitlines() if line.startswith("<path")]
    assert all(path.endswith('z"/>') and path.count("M") == 1 for path in paths)


@pytest.mark.parametrize("grid", [STAR, RING, np.pad(np.pad(RING, 1), 1, constant_values=1)])
@pytest.mark.parametrize("cell", ["square", "circle"])
def test_a_stencil_is_one_strong_symmetric_sheet(grid, cell):
    layout = pl.lay_out(grid, stencil=True, width_mm=150, least_mm=1, cell=cell)
    sheet = left(layout)
    assert sheet.geom_type == sheet.buffer(-0.48).geom_type == "Polygon"
    assert np.ptp(sheet.bounds[::2]) == pytest.approx(150)
    mirrored = shapely.transform(sheet, lambda xy: xy[:, ::-1])
    assert sheet.symmetric_difference(mirrored).area < 0.005 * sheet.area
    assert sheet.area < 0.9 * 150**2


@quiet
@given(st.integers(0, 1000))
def test_any_stencil_holds_together(seed):
    grid = (soup((14, 14), 4, seed) > 0).astype(int)
    assert left(pl.lay_out(grid, stencil=True)).geom_type == "Polygon"


@pytest.mark.parametrize(("loops", "framed"), [(False, False), (True, False), (True, True)])
def test_a_tree_is_one_piece_of_the_least_width(loops, framed):
    tree = pl.growth.grow(None, outline="leaf", width=30, loops=loops, framed=framed, rng=1)
    layout = pl.lay_out(tree, cut=True, page="a5", margin_mm=10, least_mm=1.2)
    piece = left(layout)
    assert piece.geom_type == piece.buffer(-0.58).geom_type == "Polygon"
    assert (len(piece.interiors) > 30) == loops
    assert shapely.box(9.9, 9.9, 138.1, 200.1).contains(piece)


def test_branches_that_would_merge_are_warned_of():
    with pytest.warns(UserWarning, match="will merge"):
        pl.lay_out(pl.growth.grow(1500, rng=1), cut=True, width_mm=30)


@pytest.mark.parametrize(("system", "pieces"), [(DRAGON, 16), (pl.radix.PRESETS["cross"], 5)])
def test_a_puzzle_is_equal_pieces_whose_edges_are_cut_once(system, pieces):
    layout = pl.lay_out(system.puzzle(pieces), cut=True, width_mm=200)
    assert_each_edge_once(layout)
    (lines,) = layout.layers
    assert (lines[-1][0] == lines[-1][-1]).all()
    noded = shapely.union_all([shapely.LineString(line) for line in lines], grid_size=1e-4)
    faces = [f for f in shapely.polygonize([noded.buffer(0.001).boundary]).geoms if f.area > 300]
    assert Counter(round(face.area) for face in faces).most_common(1)[0][1] == pieces


def test_a_kerf_needs_the_pieces_apart():
    line = "radix outline --pieces 8 --cut --kerf-mm 0.2 -o a.svg"
    assert "lay them out --apart" in cli(line, status=2).stderr
    layout = pl.lay_out(DRAGON.puzzle(8, apart=True), cut=True, kerf_mm=0.2)
    areas = shapely.area(shapely.get_parts(left(layout)))
    assert len(areas) == 8
    assert all(a == pytest.approx(b, rel=1e-3) for a, b in pairwise(areas))


def test_thin_necks_are_warned_of():
    assert "hangs on necks" in cli("radix outline --base=-2+i --width-mm 150 -o a.svg").stderr
    assert "Warning" not in cli("radix outline --width-mm 150 -o a.svg").stderr
    dumbbell = np.ones((21, 43), int)
    dumbbell[:10, 21] = dumbbell[11:, 21] = 0
    pl.lay_out(dumbbell, cut=True, width_mm=43)
    with pytest.warns(UserWarning, match="hangs on necks"):
        pl.lay_out(dumbbell, cut=True, width_mm=30)


def test_nothing_to_cut_is_refused():
    with pytest.raises(ValueError, match="is blank"):
        pl.lay_out([[0, 0]], cut=True)


def test_a_stencil_that_loses_its_holes_warns():
    with pytest.warns(UserWarning, match="takes most of the stencil's holes"):
        pl.lay_out(STAR, stencil=True, width_mm=40)


def test_layers_are_named_for_their_tasks():
    pl.save("a.svg", pl.lay_out([[1, 2]], cut=True))
    text = Path("a.svg").read_text()
    assert 0 < text.index('id="score"') < text.index('id="cut"')


@given(
    cells((14, 14)),
    st.sampled_from([0.1, -0.1, 0.3, -0.3, 0.7, -0.7, 2.2]),
    st.sampled_from([1, 5, 500]),
)
def test_an_offset_in_groups_and_steps_is_the_whole_offset(grid, by, rings):
    from patternloom._page import geometry

    rows, cols = np.nonzero(grid)
    squares = shapely.box(cols, rows, cols + 1, rows + 1)
    if by > 0:
        expected = shapely.union_all(
            shapely.box(cols - by, rows - by, cols + 1 + by, rows + 1 + by)
        )
    else:
        rows, cols = np.subtract(np.nonzero(np.pad(grid, 1) == 0), 1)
        blanks = shapely.union_all(shapely.box(cols + by, rows + by, cols + 1 - by, rows + 1 - by))
        expected = shapely.union_all(squares).difference(blanks)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(geometry, "_MAX_RINGS", rings)
        found = geometry.offset(shapely.union_all(squares), by)
    assert found.is_valid
    assert found.symmetric_difference(expected).area < 1e-6


@quiet
@pytest.mark.filterwarnings("ignore:.*wider than some gaps")
@pytest.mark.parametrize(
    "options", [{"stencil": True, "width_mm": 600}, {"cut": True, "width_mm": 8, "kerf_mm": 2}]
)
def test_shapely_is_never_given_what_takes_it_quadratic_time(monkeypatch, options):
    from patternloom._page import geometry

    def buffer(shape, by, real=shapely.buffer, **style):
        if isinstance(shape, shapely.Geometry):
            loads.append((len(shapely.get_rings(shapely.get_parts(shape))), shape.length * abs(by)))
        return real(shape, by, **style)

    loads = []
    monkeypatch.setattr(shapely, "buffer", buffer)
    width = pl.lay_out(soup((120, 120)), **options).size_mm[0]
    rings, swept = np.max(loads, axis=0)
    assert 100 < rings <= geometry._MAX_RINGS
    assert swept < 3 * width**2


def test_a_stencil_may_be_of_any_width():
    layout = pl.lay_out(RING, stencil=True, width_mm=1500)
    assert np.ptp(left(layout).bounds[::2]) == pytest.approx(1500)
    with pytest.raises(pl.ArgumentError, match="least_mm makes edges"):
        pl.lay_out(RING, stencil=True, least_mm=40)
