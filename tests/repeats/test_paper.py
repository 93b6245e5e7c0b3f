"""Sakamoto and Takagi's worked numbers, and the laws behind them."""

import math
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage

from patternloom.repeats import Repeat
from strategies import few, grids
from support import assert_same, soup

COUNTERCHANGE = "0011110000011110011000011111000011"
CUP = "00000000 01111000 01111110 01111010 01111110 00000000 00000000"


def rows(levels=2, longest=14):
    return st.lists(st.integers(0, levels - 1), min_size=1, max_size=longest)


binary = st.builds(Repeat, rows(), st.integers(-20, 20), invert=st.booleans())
repeats = binary | st.builds(Repeat, rows(13), st.integers(-20, 20))


def of(width, shift):
    return Repeat(soup(width), shift)


def test_the_shortest_vector_of_50_8():
    assert of(50, 8).vectors()[0] == (-2, 6)


def test_50_7_is_square():
    assert of(50, 7).vectors()[:2] == ((7, 1), (-1, 7))


def test_50_9_and_50_11_are_congruent():
    assert of(50, 9).congruent_shifts() == of(50, 11).congruent_shifts() == (9, 11, 39, 41)


@pytest.mark.parametrize(
    ("shift", "low", "c", "v"), [(14, 0.836, 9.84, 6.87), (21, 0.796, 8.59, 5.44)]
)
def test_the_scored_examples(shift, low, c, v):
    regularity = of(50, shift).score_parts().regularity
    assert round(regularity, 3) == low
    assert regularity**2 * c == pytest.approx(v, abs=0.01)


def test_the_coffee_cup():
    cup = [list(map(int, row)) for row in CUP.split()]
    repeat = Repeat.from_motif(cup, drop=2)
    assert (repeat.width, repeat.shift) == (56, 32)
    with pytest.raises(ValueError, match="pad it with 1 blank row to 7"):
        Repeat.from_motif(cup[:6], drop=2)


def test_the_counterchange_from_two_vectors():
    paper = Repeat(COUNTERCHANGE, 21)
    assert Repeat.from_vectors((3, 5), (2, -8), paper.render(9)) == paper
    assert paper.counterchange() == (17, 0)


def test_the_notation():
    assert Repeat.parse("4|5;10", row="0 1 1 0") == Repeat([0, 1, 1, 0], 1, invert=True)
    assert [Repeat.parse(f"3|1;{f}").kind() for f in ("00", "11")] == ["plain", "plain"]
    with pytest.raises(ValueError, match="width 5, but the row has 4"):
        Repeat.parse("5:(0110)|1;01")


@given(repeats)
def test_the_notation_round_trips(repeat):
    assert Repeat.parse(str(repeat)) == eval(repr(repeat)) == repeat


@given(st.integers(1, 60), st.integers(0, 60))
def test_the_vectors_are_the_shortest(width, shift):
    span = range(-2 * width, 2 * width + 1)
    points = [
        (x, y) for y in span for x in span if (x - y * shift) % width == 0 and (y, x) > (0, 0)
    ]
    shortest = []
    for x, y in sorted(points, key=lambda p: math.hypot(*p)):
        shortest += [(x, y)] * all(x * b != y * a for a, b in shortest)
        if len(shortest) == 3:
            break
    found = of(width, shift).vectors()
    assert set(found) <= set(points)
    assert [x * x + y * y for x, y in found] == [x * x + y * y for x, y in shortest]


@given(st.integers(1, 60), st.integers(0, 60))
def test_a_unit_is_connected_and_has_each_position_once(width, shift):
    t, i = of(width, shift).unit().T
    assert ((i - t * shift) % width).tolist() == list(range(width))
    mask = np.zeros((2 * width + 1, 2 * width + 1), bool)
    mask[t + width, i + width] = True
    assert ndimage.label(mask)[1] == 1


@given(repeats)
def test_the_panel_tiles_and_widening_changes_nothing(repeat):
    tiled = np.tile(repeat.panel(), (2, 2))
    for same in (repeat, repeat.widen(3), repeat.widen(3).narrow()):
        assert_same(same.render(tiled.shape), tiled)


def test_an_inverting_panel_of_odd_height_is_doubled():
    assert [Repeat("011010", 2, invert=f).panel().shape for f in (False, True)] == [(3, 6), (6, 6)]


@given(repeats)
def test_the_opposite_shift_is_upside_down(repeat):
    flipped = Repeat(repeat.row, -repeat.shift, invert=repeat.invert)
    assert np.array_equal(flipped.render(9, origin=(-8, 0))[::-1], repeat.render(9))


@given(rows(), st.integers(0, 20), st.integers(-9, 9), st.integers(-9, 9))
def test_pairs_follow_from_the_autocorrelation(row, shift, x, y):
    repeat, w = Repeat(row, shift), len(row)
    r = repeat.autocorrelation()
    assert r.tolist() == [sum(row[i] * row[i - k] for i in range(w)) for k in range(w)]
    assert repeat.cooccurrence(x, y) == r[(y * shift - x) % w]
    assert repeat.cooccurrence(x, y, equal=True) == 2 * r[(y * shift - x) % w] - 2 * r[0] + w
    links = 4 * r[1 % w] + 4 * r[shift % w] + r[(shift - 1) % w] + r[(shift + 1) % w]
    parts = repeat.score_parts()
    assert parts.cohesion == pytest.approx(2.5 * links / max(r[0], 1))
    assert repeat.score == pytest.approx(parts.regularity**2 * parts.cohesion)


@few
@given(repeats, st.integers(-9, 9), st.integers(-9, 9))
def test_pairs_are_those_counted_on_the_panel(repeat, x, y):
    figure = repeat.panel() > 0
    pairs = (figure & np.roll(figure, (-y, -x), (0, 1))).sum()
    assert repeat.cooccurrence(x, y) * len(figure) == pairs * (1 + repeat.invert)


def windows(repeat, congruent, side):
    """Every view of a pattern, which says what it is the same as."""
    big = repeat.render(2 * side)
    views = [np.rot90(g, k) for g in (big, big.T) for k in range(4)] if congruent else [big]
    places = list(product(range(side), repeat=2))
    return frozenset(v[t : t + side, i : i + side].tobytes() for v in views for t, i in places)


@pytest.mark.parametrize("congruent", [False, True])
def test_the_canonical_form_tells_exactly_the_same_patterns(congruent):
    pairs = {
        (repeat.canonical(congruent=congruent), windows(repeat, congruent, 13))
        for width in range(1, 7)
        for row in product((0, 1), repeat=width)
        for shift, invert in product(range(width), (False, True))
        for repeat in [Repeat(row, shift, invert=invert)]
    }
    assert len(pairs) == len({form for form, _ in pairs}) == len({seen for _, seen in pairs})


@pytest.mark.parametrize(
    ("notation", "by_edges", "by_corners"),
    [
        ("3:(222)|1", "plain", "plain"),
        ("5:(10000)|2", "spots", "spots"),
        ("2:(10)|1", "spots", "lattice"),
        ("4:(1000)|1", "spots", "stripes"),
        ("4:(1100)|1", "stripes", "stripes"),
        ("1:(0)|0;10", "stripes", "stripes"),
        ("5:(01111)|2", "lattice", "lattice"),
    ],
)
def test_kinds(notation, by_edges, by_corners):
    repeat = Repeat.parse(notation)
    assert (repeat.kind(), repeat.kind(connectivity=8)) == (by_edges, by_corners)


@given(binary.filter(lambda r: r.kind() != "plain"), st.sampled_from([4, 8]))
def test_the_kind_agrees_with_labelling_a_large_window(repeat, connectivity):
    side = 2 * repeat.width
    shape = ndimage.generate_binary_structure(2, connectivity // 4)
    labels = ndimage.label(repeat.render(9 * side), shape)[0]
    middle = labels[4 * side :, 4 * side :][:side, :side]
    largest = np.bincount(labels.ravel())[middle[middle > 0]].max()
    is_lattice = largest > np.count_nonzero(labels) / 4.5 and all(
        (middle == labels[4 * side + t :, 4 * side + i :][:side, :side])[middle > 0].any()
        for t, i in ((side, 0), (0, side))
    )
    expected = "spots" if largest <= side else "lattice" if is_lattice else "stripes"
    assert repeat.kind(connectivity) == expected


@given(binary)
def test_a_counterchange_swaps_figure_and_ground(repeat):
    moves = product(range(repeat.width), range(2))
    negative = 1 - repeat.render(14)
    exists = any(np.array_equal(repeat.render(14, origin=(y, x)), negative) for x, y in moves)
    move = repeat.counterchange()
    assert (move is not None) == exists >= repeat.invert
    assert move is None or np.array_equal(repeat.render(14, origin=move[::-1]), negative)
    assert np.array_equal(repeat.twin().render(14)[1::2], negative[1::2])


@given(grids(4, st.tuples(st.integers(1, 9), st.integers(1, 9))), st.integers(-9, 9))
def test_a_motif_and_its_neighbour(motif, drop):
    if math.gcd(drop, len(motif)) != 1:
        with pytest.raises(ValueError, match="shares a factor"):
            Repeat.from_motif(motif, drop=drop)
        return
    for origin in ((0, 0), (len(motif), 0), (drop, motif.shape[1])):
        shown = Repeat.from_motif(motif, drop=drop).render(motif.shape, origin=origin)
        assert np.array_equal(shown, motif)


def test_half_a_motif_makes_a_counterchange():
    repeat = Repeat.from_half(soup((4, 5)), drop=3)
    assert_same(repeat.render((4, 5)), soup((4, 5)))
    assert repeat.counterchange() is not None


@given(repeats, st.booleans())
def test_a_repeat_is_recovered_from_its_picture(repeat, is_panel):
    picture = np.tile(repeat.panel(), (2, 1)) if is_panel else repeat.render(3 * repeat.width + 1)
    found = Repeat.from_grid(picture)
    assert_same(found.render(picture.shape), picture)
    assert found.width <= repeat.width
    assert is_panel or found.canonical() == repeat.canonical()


def test_a_picture_narrower_than_the_row_is_enough():
    repeat = Repeat.from_motif(soup((13, 11), 3), drop=4)
    assert Repeat.from_grid(repeat.render(40)) == repeat
    with pytest.raises(ValueError, match="not a shift repeat"):
        Repeat.from_grid(soup((40, 40)))


@pytest.mark.parametrize(("width", "shape"), [(3, (1, 3)), (1500, (4, 4500))])
def test_upright_stripes_are_recovered(width, shape):
    repeat = Repeat([0] * (width - 1) + [1], 0)
    assert Repeat.from_grid(repeat.render(shape)) == repeat
