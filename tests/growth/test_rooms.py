"""Rooms of several parts, obstacles, loops, frames and portraits."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import patternloom as pl
from patternloom.growth._masks import Mask
from strategies import few
from support import assert_same, assert_twins_agree, cli, photograph, soup

shapely = pytest.importorskip("shapely")
ndimage = pytest.importorskip("scipy.ndimage")
Y, X = np.indices((200, 400))
RING = (np.hypot(X - 100, Y - 100) // 45 == 1)[:, :200]
DISCS = (np.hypot(X - 100, Y - 100) < 80) | (np.hypot(X - 300, Y - 100) < 60)


def lines_of(tree):
    steps = np.stack([tree.points[tree.parents], tree.points], axis=1)[tree.parents >= 0]
    return shapely.linestrings(np.concatenate([steps, tree.links]))


@few
@given(st.integers(0, 2**32), st.booleans())
def test_links_are_the_same_on_every_backend(seed, framed):
    room = {"outline": "circle", "width": 12, "framed": framed}
    assert_twins_agree(lambda: pl.growth.grow(25, **room, loops=True, rng=seed).links)


@pytest.mark.parametrize("seed", range(3))
def test_loops_close_most_tips_cross_nothing_and_move_no_node(seed):
    plain, closed = (pl.growth.grow(None, mask=RING, loops=k, rng=seed) for k in (False, True))
    assert_same(closed.points, plain.points)
    assert not len(plain.links)
    assert closed != plain
    ends = shapely.get_coordinates(lines_of(closed))
    loose = np.sum(np.unique(ends, axis=0, return_counts=True)[1] == 1)
    assert loose < 0.2 * len(plain.polylines())
    assert shapely.multilinestrings(lines_of(closed)).is_simple


@pytest.mark.parametrize("room", [{"mask": RING}, {"outline": "leaf", "width": 40}])
def test_a_frame_is_joined_to_its_tree_and_never_crossed(room):
    tree = pl.growth.grow(None, **room, framed=True, rng=1)
    frame = [shapely.LineString(loop) for loop in tree.frame]
    assert len(frame) == 1 + ("mask" in room)
    assert all(loop.is_ring for loop in frame)
    within = shapely.build_area(shapely.multilinestrings(frame)).buffer(1e-6)
    assert within.contains(shapely.multilinestrings(lines_of(tree)))
    assert all(loop.dwithin(shapely.multipoints(tree.links[:, 1]), 1e-6) for loop in frame)


def test_a_frame_is_smooth_and_keeps_true_corners():
    outer = max(pl.growth.grow(9, mask=RING, framed=True).frame, key=len)
    assert shapely.LineString(outer).length == pytest.approx(2 * np.pi * 45, rel=0.01)
    (box,) = pl.growth.grow(9, mask=np.ones((300, 400), int), framed=True).frame
    assert shapely.Polygon(box).area == 100 * 75


@given(st.integers(0, 1000))
def test_the_parts_of_a_mask_are_those_that_scipy_finds(seed):
    cells = soup((15, 20), 2, seed)
    sizes = np.bincount(ndimage.label(cells)[0].ravel())[1:]
    assert sorted(part.cells.sum() for part in Mask(cells, 3).components()) == sorted(sizes)


@pytest.mark.parametrize(("mask", "parts"), [(DISCS, 2), (pl.lettering("Oil?"), 6)])
def test_each_part_gets_a_root_and_fills(mask, parts):
    tree = pl.growth.grow(None, mask=mask, rng=1)
    assert np.sum(tree.parents < 0) == parts
    assert len(tree) > 2000


@pytest.mark.parametrize("room", [{}, {"outline": "circle"}, {"mask": np.ones((3, 3), int)}])
def test_growth_keeps_off_what_it_avoids(room):
    points = pl.growth.grow(None, obstacle_mask=RING, **room, width=100, rng=1).points
    reach = np.hypot(*(points - (0 if "outline" in room else 50, 50)).T)
    assert not ((reach > 23.2) & (reach < 44.3)).any()
    assert reach.min() < 5 < 46 < reach.max()


def test_a_preset_that_stalls_is_named():
    with pytest.warns(pl.growth.StalledWarning, match="preset 'leaf'"):
        pl.growth.grow(None, mask=RING, rules="leaf", rng=3)


@pytest.mark.parametrize("options", [[], ["--pens=1", "--pen-mm=0.8"]])
def test_a_portrait_has_the_tones_of_its_photograph(options):
    photo = photograph()
    pl.save_picture("photo.png", photo)
    cli("growth grow --portrait photo.png --width 128 --seed 1 --margin-mm 0 -o a.png", *options)
    drawn = pl.load_picture("a.png", grey=True).astype(float)
    tones = ndimage.zoom(ndimage.gaussian_filter(drawn, 25), np.divide(photo.shape, drawn.shape))
    assert np.corrcoef(tones.ravel(), photo.ravel())[0, 1] > 0.85
    assert np.ptp(tones) > 110


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--framed", "--framed needs a room"),
        ("--text a --outline leaf", "--outline does not go with --text"),
        ("--text 日本", "needs another --font"),
        ("--font photo.png", "--font needs --text"),
        ("--text a --font photo.png", "--font is not a font"),
        ("--portrait photo.png --bias 0", "--portrait does not go with --bias"),
    ],
)
def test_a_room_that_cannot_be_is_refused(options, message):
    pl.save_picture("photo.png", photograph())
    assert message in cli(f"growth grow {options} -o a.png", status=2).stderr
