"""A `Pattern` as a Python value."""

import io
import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

import patternloom as pl
from patternloom.automata import Pattern, Rule, cycle, evolve, film, population
from strategies import cells, sizes
from support import assert_same, cli, soup

GLIDER = Pattern.from_rle("bo$2bo$3o!")
places = st.tuples(st.integers(-70, 70), st.integers(-70, 70))


@st.composite
def patterns(draw, rule):
    """On the plane, and held as a grid or as tiles."""
    grid = draw(cells(st.tuples(sizes(3, 9), sizes(3, 70)), Rule.parse(rule).levels))
    pattern = Pattern(grid, rule=rule, origin=draw(places))
    return pattern.advance(0) if draw(st.booleans()) else pattern


rules = st.sampled_from(["life", "345/2/40"])


def states(pattern):
    top, left = pattern.origin or (0, 0)
    return {
        (top + r, left + c): pattern.cells[r, c] for r, c in np.argwhere(pattern.cells).tolist()
    }


def test_a_still_life_equals_its_next_generation():
    for block in (Pattern([[1, 1], [1, 1]]), Pattern(np.pad(np.ones((2, 2)), 2), generation=7)):
        assert block == block.advance(1)
        assert len({block, block.advance(1), block.advance(1e5)}) == 1
    assert len({GLIDER.advance(n) for n in range(9)}) == 9
    assert Pattern([[0]]) == Pattern([[1]], origin=(5, 5)).advance(1)
    others = [{"rule": "highlife"}, {"boundary": "wrap"}, {"title": "A"}, {"origin": (0, 1)}]
    assert all(Pattern(GLIDER, **other) != GLIDER for other in others)


@given(rules.flatmap(patterns), places, st.integers(-4, 4))
def test_turns_and_moves_are_those_of_numpy(pattern, move, turns):
    cropped, axis = pattern.advance(0), turns % 4 - 2
    assert np.array_equal(pattern.rotate(turns), np.rot90(cropped, turns))
    assert np.array_equal(pattern.flip(axis), np.flip(cropped, axis))
    assert (pattern.rotate(turns), pattern.flip()) == (cropped.rotate(turns), cropped.flip())
    moved = {(r + move[0], c + move[1]): state for (r, c), state in states(pattern).items()}
    assert states(pattern.translate(*move)) == moved
    assert pattern.translate(*move).advance(3) == pattern.advance(3).translate(*move)


@given(rules.flatmap(lambda rule: st.tuples(patterns(rule), patterns(rule))))
def test_patterns_combine_as_sets_of_cells(pair):
    a, b = pair
    mine, theirs = states(a), states(b)
    assert states(a | b) == mine | theirs
    assert states(a & b).keys() == mine.keys() & theirs.keys()
    assert states(a ^ b).keys() == mine.keys() ^ theirs.keys()
    assert states(a - b).keys() == mine.keys() - theirs.keys()
    assert (a == b) == (mine == theirs)
    assert hash(a | a) == hash(a)


def test_a_bounded_world_moves_and_turns_whole():
    torus = GLIDER.in_world(boundary="wrap", shape=(6, 9))
    assert np.array_equal(torus.translate(4, -20), np.roll(torus, (4, -20), (0, 1)))
    assert np.array_equal(torus.rotate(), np.rot90(torus))
    with pytest.raises(ValueError, match="out of their world"):
        GLIDER.in_world(shape=6).translate(3, 0)
    with pytest.raises(ValueError, match="different worlds"):
        torus | GLIDER


def test_cells_far_apart_are_never_made_a_grid():
    far = (GLIDER | GLIDER.translate(10**15, -(10**15))).rotate().flip().translate(1, 1)
    assert Pattern.from_rle(far.to_rle()) == far
    assert far.advance(40).population == 10
    pl.save("far.png", far)
    assert pl.load_grid("far.png").sum() in range(2, 9)
    assert Image.open(io.BytesIO(far._repr_png_())).width < 500


@given(st.sampled_from(["life", "/2/3", "345/2/256", "WireWorld", "bosco"]).flatmap(patterns))
def test_rle_text_comes_back(pattern):
    text = pattern.to_rle()
    assert Pattern.from_rle(text) == pattern
    assert max(map(len, text.splitlines())) <= 70


def test_notes_are_kept_and_the_generation_advances():
    head = "#CXRLE Pos=0,0 Gen=7\n#N Glider\n#O A finder\n#C One.\n#C\n#C  Two.\n"
    Path("a.rle").write_text(f"{head}x = 3, y = 3, rule = B3/S23\nbo$2bo$3o!\n")
    pl.save("b.rle", pl.load_pattern("a.rle"))
    assert Path("b.rle").read_text() == Path("a.rle").read_text()
    cli("automata run a.rle --steps 8 -o c.rle")
    assert Path("c.rle").read_text().startswith(head.replace("0,0 Gen=7", "2,2 Gen=15"))


def test_a_pattern_serves_as_a_grid_under_its_own_rule_and_the_reverse():
    assert population(GLIDER, 4).tolist() == [5] * 5
    assert_same(evolve(GLIDER, 4), GLIDER.evolve(4))
    assert_same(evolve(GLIDER, 1, rule="moore-parity", boundary="fixed"), evolve(GLIDER.cells, 1))
    assert np.array_equal(pl.automata.window(GLIDER, 4, 3, origin=(1, 1)), GLIDER)
    assert np.array_equal(pl.weaving.Draft.from_grid(GLIDER).drawdown(), GLIDER)
    assert cycle(GLIDER.cells) == cycle(GLIDER) == (4, (1, 1))
    assert_same(film(GLIDER.cells, 8).frames, film(GLIDER, 8).frames)
    assert np.ones((2, 2)).tolist() == (GLIDER & np.zeros((1, 1)) | np.ones((2, 2))).cells.tolist()
    with pytest.raises(TypeError, match="whole numbers"):
        evolve([[0.5]], 1)


def test_pictures_and_films_have_the_rules_palette():
    brain = Pattern(soup((9, 9), 3), rule="briansbrain", boundary="wrap")
    wanted = [list(bytes.fromhex(colour[1:])) for colour in brain.rule.palette]
    pl.save("a.png", brain)
    pl.save("a.gif", film(brain, 5))
    assert_same(pl.load_grid("a.png"), brain.placed())
    assert np.array_equal(pl.load_picture("a.png"), np.array(wanted)[brain.cells])
    assert np.array_equal(pl.load_picture("a.gif", frame=2), np.array(wanted)[brain.evolve(2)])


@pytest.mark.parametrize(("shape", "period"), [(300, 1200), ((600, 900), 7200), (7, 28)])
def test_a_glider_comes_round_a_torus(shape, period):
    pl.save("a.rle", GLIDER.in_world(boundary="wrap", shape=shape))
    assert json.loads(cli("automata run a.rle --steps 5000 --json").stdout)["period"] == period


def test_gliders_that_take_each_others_places_have_a_shorter_period():
    one = GLIDER.in_world(boundary="wrap", shape=600)
    assert cycle(one | one.translate(200, 200) | one.translate(400, 400)).period == 800


def test_a_search_for_a_period_says_how_far_it_looked():
    pl.save("a.rle", Pattern.from_rle("b2o$2o$bo!"))
    assert "1,024 steps" in cli("automata run a.rle --steps 0").stderr
    assert cycle(GLIDER, steps=3) is None
    assert cycle(Pattern([[1, 1], [2, 2]], rule="/2/3")) == (1, (-1, 0))


@pytest.mark.parametrize(
    ("head", "steps", "literal", "golly"),
    [
        ("x = 3, y = 3, rule = B0123478/S01234678:T12,12", 4, 144, 5),
        ("#CXRLE Pos=-1,-1 Gen=1\nx = 3, y = 3, rule = B03/S23:T12,12", 1, 127, 1),
        ("x = 3, y = 3, rule = B03/S23:P12,12", 2, 10, 6),
    ],
)
def test_b0_in_a_bounded_world_is_literal_with_a_warning(head, steps, literal, golly):
    Path("a.rle").write_text(f"{head}\nbo$2bo$3o!")
    for option, expected in [("", literal), ("--b0 literal", literal), ("--b0 golly", golly)]:
        result = cli(f"automata run a.rle --steps {steps} --json {option}")
        assert json.loads(result.stdout)["population"] == expected
        assert ("Golly" in result.stderr) == (not option)


TORUS = GLIDER.in_world(boundary="wrap", shape=(6, 9))


def test_a_pattern_brings_its_rule_and_world_to_a_batch_and_to_dask():
    assert population([[TORUS, TORUS.flip()]], 30).tolist() == [[[5] * 31] * 2]
    assert pl.lazy.population(TORUS, 30).compute().tolist() == [5] * 31
    later = evolve(TORUS, 30)
    assert_same(pl.lazy.evolve(TORUS, 30).compute(), later)
    assert_same(list(pl.lazy.generations([TORUS], 30, every=30))[1].compute()[0], later)
    sums = pl.automata.additive(TORUS.placed(), 9, boundary="wrap")
    assert_same(pl.automata.additive(TORUS, 9), sums)
    assert_same(pl.lazy.additive(TORUS, 9).compute(), sums)


def test_a_batch_of_unlike_patterns_is_refused():
    with pytest.raises(ValueError, match="boundary must be given"):
        evolve([TORUS, TORUS.in_world(boundary="fixed")], 1)
    with pytest.raises(ValueError, match="rule must be given"):
        evolve([TORUS, TORUS.placed()], 1)
    with pytest.raises(ValueError, match="must be run alone"):
        pl.lazy.evolve(Pattern(TORUS, rule="B0/S8", boundary="wrap", b0="golly"), 1)


def test_a_grid_on_the_left_of_an_operator_lies_at_the_origin():
    grid, moved = GLIDER.placed(), GLIDER.translate(1, 1)
    assert (grid | moved, grid & moved) == (GLIDER | moved, GLIDER & moved)
    assert (grid ^ moved, grid - moved) == (GLIDER ^ moved, GLIDER - moved)


def test_larger_than_life_with_b0_is_never_in_negative():
    rule, grid = "R2,C0,M0,S2..9,B0..3,NM", GLIDER.in_world(shape=12).placed()
    for b0 in (None, "golly"):
        later = Pattern(grid, rule=rule, boundary="wrap", b0=b0).evolve(5)
        assert_same(later, evolve(grid, 5, rule=rule, boundary="wrap"))
    with pytest.raises(ValueError, match="comes alive"):
        Pattern(grid, rule=rule).advance(1)


def test_states_with_no_rule_in_the_text_take_the_rule_that_is_given():
    assert Pattern.from_rle("AB$.B!", rule="/2/3").cells.tolist() == [[1, 2], [0, 2]]
    with pytest.raises(ValueError, match="more than the two states"):
        Pattern.from_rle("AB$.B!")


def test_sheets_and_animations_of_patterns_have_the_palette_of_their_rule():
    brain = Pattern([[1, 2], [1, 2]], rule="/2/3")
    palette, grids = brain.rule.palette, [brain.cells]
    assert_same(pl.contact_sheet([brain]), pl.contact_sheet(grids, palette=palette))
    pl.save_animation("own.gif", iter([brain]))
    pl.save_animation("given.gif", grids, palette=palette)
    assert Path("own.gif").read_bytes() == Path("given.gif").read_bytes()
