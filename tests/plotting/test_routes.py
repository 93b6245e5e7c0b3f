"""The order of a plot's lines, against its twin and against vpype."""

from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import patternloom as pl
from patternloom._render.polylines import route_segments
from strategies import few, many
from support import assert_twins_agree, cli, filled, kernels, soup

MM = 96 / 25.4
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def lattice(reach):
    """Segments between few points, so that they meet and their hops tie. Zero has both signs."""
    coordinates = st.sampled_from([-0.0, *range(reach)])
    return st.lists(st.tuples(*[coordinates] * 4), min_size=reach, max_size=40)


@pytest.mark.kernel("route")
@many
@given(st.one_of(lattice(2), lattice(4), lattice(6), lattice(12)))
def test_route(rows):
    segments = np.array(rows, float)
    ways = assert_twins_agree(lambda: filled(kernels.route, segments, shape=len(rows), dtype="i8"))
    assert sorted(ways // 2) == list(range(len(rows)))


@few
@given(st.lists(st.tuples(*[st.integers(-3, 3)] * 4), min_size=1, max_size=40))
def test_each_segment_is_drawn_once_on_every_backend(rows):
    # Sheared, so that no two lie along an axis and are merged.
    segments = (np.reshape(rows, (-1, 2)) @ np.array([[7.0, 1], [-1, 11]])).reshape(-1, 4)
    segments = segments[(segments[:, :2] != segments[:, 2:]).any(axis=1)]
    drawn = assert_twins_agree(lambda: route_segments(segments).segments().tolist())

    def counted(some):
        return Counter(str(sorted([row[:2], row[2:]])) for row in (np.array(some) + 0.0).tolist())

    assert counted(drawn) == counted(segments)


def test_a_connected_figure_takes_as_few_lines_as_euler_allows():
    tree = pl.growth.grow(3000, rng=1)
    degrees = np.bincount(tree.parents[1:], minlength=len(tree)) + (tree.parents >= 0)
    assert len(pl.lay_out(tree, pens=1).layers[0]) == np.sum(degrees % 2) // 2


def test_a_straight_run_is_one_step():
    (square,) = pl.lay_out(np.ones((9, 9), int), pens=1).layers[0]
    assert len(square) <= 6


THINGS = {
    "leaf": lambda: pl.growth.grow(None, rules="veins", outline="leaf", width=70, rng=2),
    "loops": lambda: pl.growth.grow(None, outline="circle", loops=True, framed=True, rng=1),
    "sprig": lambda: pl.growth.grow(60, rng=4),
    "ornament": lambda: pl.automata.ornament(pl.automata.MOTIFS["tulip"], 12),
    "soup": lambda: soup((40, 40)),
    "repeat": lambda: pl.repeats.Repeat("0011101", 3),
    "puzzle": lambda: pl.radix.PRESETS["twindragon"].puzzle(8),
}


@pytest.mark.parametrize("pens", [1, 3])
@pytest.mark.parametrize("name", THINGS)
def test_vpype_measures_what_we_report_and_cannot_shorten_it(name, pens):
    vpype = pytest.importorskip("vpype")
    layout = pl.lay_out(THINGS[name](), page="a4", pens=pens)
    pl.save("a.svg", layout)
    ours = vpype.read_multilayer_svg("a.svg", quantization=0.1)
    assert np.divide(ours.page_size, MM) == pytest.approx((210, 297))
    assert ours.length() / MM == pytest.approx(layout.drawn_mm, rel=1e-4)
    assert ours.pen_up_length() / MM == pytest.approx(layout.travel_mm, rel=1e-4, abs=1e-3)
    theirs = pytest.importorskip("vpype_cli").execute("read a.svg linemerge linesort")
    assert layout.travel_mm <= theirs.pen_up_length() / MM + 0.01


def test_the_command_reports_its_lengths():
    result = cli("growth grow --outline leaf --pens 1 --width-mm 120 --seed 2 --json -o a.svg")
    assert "draws 4.36 m, and travels 1.50 m" in result.stderr
    assert '"travel_mm": 1' in result.stdout
    assert "<rect" not in Path("a.svg").read_text()
