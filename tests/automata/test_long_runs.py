"""Long runs on the plane, where HashLife takes over and laws must stand in for stepping."""

import json
import pickle
import subprocess
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import patternloom as pl
from patternloom._shared.records import Quadtree
from patternloom.automata import Pattern, Rule, _live, _quadtree, _tiles, cycle, film, window
from support import assert_same, assert_threads_agree, cli, program, soup

LIFE = Rule.parse("life")
GLIDER, ACORN = Pattern.from_rle("bo$2bo$3o!"), Pattern.from_rle("bo$3bo$2o2b3o!")
GUN = Pattern.from_rle(
    "24bo$22bobo$12b2o6b2o12b2o$11bo3bo4b2o12b2o$2o8bo5bo3b2o$2o8bo3bob2o4bobo$10bo5bo7bo$"
    "11bo3bo$12b2o!"
)
places = st.tuples(st.integers(-300, 300), st.integers(-300, 300))


def by_tree(pattern, steps):
    """The pattern after HashLife alone, and still held as a tree."""
    tree = _quadtree.from_tiles(pattern._tiles())
    return pattern._with_live(_quadtree.advance(tree, pattern._rule(), steps))


def by_tiles(pattern, steps):
    return pattern._with_live(_tiles.advance(pattern._tiles(), pattern._rule(), steps))


@settings(max_examples=40)
@given(
    st.sampled_from(["life", "highlife", "B3/S2-i34q", "B2/S34H", "B3678/S34678", "B3/S013V"]),
    st.integers(1, 70),
    places,
    st.integers(0, 1500),
)
def test_the_tree_and_the_tiles_agree(rule, side, origin, steps):
    start = Pattern(soup((side, 40)), rule=rule, origin=origin)
    tree, tiles = by_tree(start, steps), by_tiles(start, steps)
    assert (tree.population, tree._box()) == (tiles.population, tiles._box())
    assert_same(tree._tiles().rows, tiles._tiles().rows)
    assert (tree, hash(tree)) == (tiles, hash(tiles))
    assert_same(tree.cells, tiles.cells)
    assert tree.translate(*origin) == tiles.translate(*origin)
    box = (*origin, 90, 200)
    assert_same(by_tree(start, steps)._window("shape", box), tiles._window("shape", box))


def test_growth_at_the_speed_of_light_stays_inside_the_root():
    for steps in (63, 64, 127, 128, 255):
        start = Pattern([[1]], rule="B1/S", origin=(63, -64))
        assert by_tree(start, steps) == by_tiles(start, steps)


@given(st.integers(0, 10**300 // 4), places)
@settings(max_examples=15)
def test_a_glider_is_where_its_speed_puts_it(periods, origin):
    later = GLIDER.translate(*origin).advance(4 * periods)
    assert later.origin == (origin[0] + periods, origin[1] + periods)
    assert_same(later.cells, GLIDER.cells)
    assert later.translate(-periods, -periods) == GLIDER.translate(*origin)
    assert cycle(later) == (4, (1, 1))


@pytest.mark.parametrize("steps", [10**9, 2**64 + 1, 10**100])
def test_the_gun_adds_a_glider_in_each_period(steps):
    periods, rest = divmod(steps, 30)
    later = GUN.advance(steps)
    assert later.population == GUN.advance(300 + rest).population + 5 * (periods - 10)
    assert abs(later.shape[0] - steps // 4) < 20
    assert later == GUN.advance(steps // 3).advance(steps - steps // 3)
    assert later != GUN.advance(steps + 30)
    assert pickle.loads(pickle.dumps(later)) == later
    assert cycle(later) is None


def test_a_parity_rule_has_the_population_that_its_binary_digits_give():
    # Each run of one 1 in the steps multiplies the cells by 8, and a run of two by 24.
    steps = 2**200 + 2**90 + 2**89 + 2**7
    assert Pattern([[1]], rule="moore-parity").advance(steps).population == 8 * 24 * 8


def test_a_window_of_a_vast_pattern_is_cut_without_expanding_it():
    view = {"shape": 60, "origin": (-5, -5), "rule": "life"}
    expected = window(GUN.cells, 900, **view)
    assert_same(window(GUN.cells, 9 * 10**40, **view), expected)
    assert_same(window(GUN.advance(9 * 10**40).translate(7, -9), 30, **view), expected)


def test_a_breeder_has_the_population_that_golly_gives():
    source, steps = Path("/usr/share/golly/Patterns/Life/Breeders/breeder.lif"), 2**20
    command = [program("bgolly"), "-a", "HashLife", "-i", str(steps), "-m", str(steps), source]
    printed = subprocess.run(command, check=True, capture_output=True, text=True, timeout=100)
    expected = int(printed.stdout.split()[-1].replace(",", ""))
    assert pl.load_pattern(source).advance(steps).population == expected


def test_collecting_changes_no_cell_and_too_little_memory_is_an_error(monkeypatch):
    expected = by_tiles(ACORN, 3000)
    monkeypatch.setattr(_quadtree, "MAX_BYTES", 100_000)
    assert assert_threads_agree(lambda: by_tree(ACORN, 3000)) == expected
    monkeypatch.setattr(_quadtree, "MAX_BYTES", 5000)
    with pytest.raises(MemoryError, match="steps lets the pattern outgrow"):
        by_tree(ACORN, 3000)


def test_a_trial_that_runs_out_gives_way_to_the_tiles(monkeypatch):
    assert _quadtree.advance(_quadtree.from_tiles(ACORN._tiles()), LIFE, 10**6, 100) is None
    expected = by_tiles(ACORN, 40_000)
    assert ACORN.advance(40_000) == expected
    monkeypatch.setattr(_live, "_SQUARES_A_SECOND", 0)
    assert ACORN.advance(40_000) == expected


@pytest.mark.parametrize("steps", [10**9, 10**40])
def test_a_vast_pattern_is_drawn_small(steps):
    made = film(GUN, steps, count=3)
    assert [frame.any() for frame in made.frames] == [True] * 3
    rows, cols = np.nonzero(made.frames[-1])
    assert np.abs(rows - cols).max() <= 1
    assert len(set(rows)) == np.ptp(rows) + 1 > 375
    assert np.ptp(np.nonzero(made.frames[1])[0]) in range(185, 196)


def test_the_cells_of_a_vast_pattern_are_refused_by_name():
    later = GUN.advance(10**12)
    assert isinstance(later._live(), Quadtree)
    for listed in (later.live, later.to_rle, later.flip):
        with pytest.raises(MemoryError, match="can be advanced, counted, drawn and saved"):
            listed()
    with pytest.raises(MemoryError, match="too far"):
        GLIDER.advance(10**30).live()


def test_the_command_runs_the_gun_for_a_thousand_million_steps():
    pl.save("gun.rle", GUN)
    report = json.loads(cli("automata run gun.rle --steps 1e9 --json -o gun.png").stdout)
    assert report["population"] == 166_666_713
    assert pl.load_grid("gun.png").any()


@settings(max_examples=40)
@given(st.integers(1, 150), places, places, st.sampled_from([None, "wrap", "fixed"]))
def test_a_macrocell_file_comes_back_equal(side, origin, shape, boundary):
    notes = {"title": "A soup", "author": "Chance", "comments": ["One", ""], "generation": 7}
    start = Pattern(soup((side, 70)), rule="highlife", origin=origin, **notes)
    if boundary:
        start = start.in_world(boundary=boundary, shape=[150 + abs(more) for more in shape])
    pl.save("a.mc", start)
    back = pl.load_pattern("a.mc")
    assert back == start
    assert (back.author, back.comments, back.generation) == ("Chance", ("One", ""), 7)


@pytest.mark.parametrize("steps", [10**9, 10**300])
def test_a_vast_pattern_is_moved_and_saved_whole(steps):
    later = GUN.advance(steps)
    assert later.translate(-(10**20) - 7, 33) == GUN.translate(-(10**20) - 7, 33).advance(steps)
    pl.save("gun.mc", later)
    assert pl.load_pattern("gun.mc") == later


def test_golly_runs_on_from_our_macrocell_file():
    pl.save("gun.rle", GUN)
    cli("automata run gun.rle --steps 1e12 -o ours.mc")
    more = ["-a", "HashLife", "-i", str(2**30), "-m", str(2**30), "-o", "theirs.mc", "ours.mc"]
    subprocess.run([program("bgolly"), *more], check=True, capture_output=True, timeout=100)
    assert pl.load_pattern("theirs.mc") == GUN.advance(10**12 + 2**30)


def test_what_a_macrocell_file_cannot_hold_is_refused():
    with pytest.raises(ValueError, match="more than two states"):
        pl.save("a.mc", Pattern([[2]], rule="/2/3"))
    with pytest.raises(ValueError, match="reflecting"):
        pl.save("a.mc", GLIDER.in_world(boundary="reflect"))
    pl.save("a.mc", np.zeros((3, 3), bool))
    assert pl.load_pattern("a.mc").population == 0


def test_a_position_that_rle_cannot_bring_back_is_refused():
    with pytest.warns(UserWarning, match="past the limit for reading"):
        pl.save("far.rle", GLIDER.advance(10**40))
    with pytest.raises(pl.FileFormatError, match="past the limit"):
        pl.load_pattern("far.rle")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: GLIDER.advance(-1), r"from 0 to 10\^300, not -1"),
        (lambda: GLIDER.in_world(shape=9).advance(10**11), "does not run in a bounded world"),
        (lambda: Pattern(GLIDER, rule="/2/3").advance(10**11), "does not run the rule /2/3"),
        (lambda: GLIDER.translate(10**400, 0), r"past 2\^1008"),
        (lambda: pl.automata.population(GUN.advance(10**40), 1), r"spans 2.50×10\^39 by"),
    ],
)
def test_a_refusal_names_its_limit(call, message):
    with pytest.raises(ValueError, match=message):
        call()
