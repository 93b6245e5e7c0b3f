"""RLE, plaintext and Life files, and grids typed as text."""

import gzip
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import patternloom as pl
from patternloom.automata import Pattern, Rule
from support import ENCODINGS, assert_same, grids

GLIDER = [[0, 1, 0], [0, 0, 1], [1, 1, 1]]
FORMS = {
    "plain.rle": "x = 3, y = 3, rule = B3/S23\nbo$2bo$3o!\n",
    "tight.rle": "#C é\nX=3,Y=3,RULE=23/3\nbob$2bo$3o",
    "capitals.rle": "x = 3, y = 3\nBO$2BO$3O!",
    "headless.txt": "#N Glider\nbo$2bo$3o!\nx = 9 is in the notes",
    "remarks.rle": "x = 3, y = 3\nbo$\n#C 5o! between\n2bo$3o! 7$ and more",
    "small.rle": "x = 1, y = 0\nbo$2bo$3o!",
    "states.rle": "x = 3, y = 3, rule = S23/B3\n.A$2.A$3A!",
    "ragged.cells": "!Name: Glider\n!\n.O\n..O\nOOO\n\n \n",
    "stars.cells": ".*.\n..*\n***",
    "blocks.lif": "#Life 1.05\n#D Glider\n#N\n#P -1 -1\n.*\n..*\n#P -1 1\n***\n",
    "list.lif": "#Life 1.06\n0 -1\n1 0\n-1 1\n0 1\n1 1\n",
    "remarked.lif": "#D First\n#Life 1.06\n1 0\n2 1\n0 2\n1 2\n2 2\n",
    "bare.lif": "1 0\n2 1\n0 2\n1 2\n2 2\n",
    "noted.rle": "BO$2BO$3O!\nx = 1, y = 1\n",
    "digits.txt": "010\n001\n111\n\n",
    "titled.txt": "My first glider, drawn in café\n\n.#.\n\n..#  \n###\n",
    "spaced.txt": "A glider\n0 1 0\n0  0 1\n 1 1 1",
    "letters.txt": ".X.\n..x\nXxX",
    "comma.csv": "0,1,0\n0,0,1\n1,1,1\n",
    "headed.csv": 'Glider; by me,,\nleft,middle,right\n"0", 1,0\n,,\n0,0,1\n1,1,1\n,,\n',
    "german.csv": "sep=;\n0,0;1,0;0,0\n0,0;0,0;1,0\n1,0;1,0;1,0\n",
    "margin.csv": ";0;1;0;\n;0;0;1;\n;1;1;1;\n",
    "sparse.csv": ",x,\n,,x\nx,x,x\n",
    "truth.tsv": "FALSE\tTRUE\tFALSE\nFALSE\tFALSE\tTRUE\nTRUE\tTRUE\tTRUE\n",
}


def load(name, text, loader=pl.load_grid):
    Path(name).write_text(text)
    return loader(name)


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("name", FORMS)
def test_every_form_is_the_glider(name, encoding):
    Path(name).write_bytes(ENCODINGS[encoding](FORMS[name]))
    assert pl.load_grid(name).tolist() == GLIDER


def test_content_decides_and_not_the_name():
    Path("a.rle").write_bytes(gzip.compress(FORMS["plain.rle"].encode()))
    assert pl.load_grid("a.rle").tolist() == load("b.rle.gz", FORMS["plain.rle"]).tolist() == GLIDER


def test_counts_before_a_break_and_across_lines():
    assert load("a.rle", "x = 0, y = 0\no2$1\n2o!").tolist() == [[1] + [0] * 11, [0] * 12, [1] * 12]


def test_a_blank_row_is_dead_in_plaintext_and_in_a_sparse_sheet():
    expected = [[0, 1], [0, 0], [1, 0]]
    assert (
        load("a.cells", ".O\n\nO\n").tolist() == load("a.csv", ",1\n,\n1,\n").tolist() == expected
    )


def test_the_rule_and_bounds_are_available():
    pattern = load(
        "a.rle", "#CXRLE Pos=-5,-2\n#N Two\nx=2,y=1,rule=b13s13v:T10,4\n2o!", pl.load_pattern
    )
    world = {"boundary": "wrap", "bounds": (4, 10), "origin": (0, 0)}
    assert pattern == Pattern([[1, 1]], rule="parity", title="Two", **world)
    assert load("a.lif", "#Life 1.05\n#R 23/36\n*", pl.load_pattern).rule == Rule.parse("B36/S23")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.rle", "x = 3, y = 3\nbo$\n2bk$3o!", "line 3, column 3: 'k' is no cell"),
        (
            "a.rle",
            "x = 3, y = 3, rule = Life\n.A$2.B!",
            "line 2, column 6: 'B' is a state of a multi-state",
        ),
        ("a.rle", "x = 3, y = 1, rule = Evoloop\n3A!", "line 1, column 22: the rule 'Evoloop'"),
        ("a.rle", "x = 3, y = 1, rule = 23/3/4\n3D!", "more than the 4 states"),
        ("a.rle", "x = 3\n3o!", "line 1, column 1: the header"),
        ("a.rle", "x = 3, y = 1\no12!", "line 2, column 2: a count has no cell"),
        ("a.rle", "x = 3, y = 1\no" + "9" * 5000 + "o!", "line 2, column 2: a count must be"),
        ("a.rle", "x = 99999, y = 99999\no999999999o!", "line 2, column 2: .* the limit"),
        ("a.rle", "x = 99999, y = 99999\no$k!", "line 2, column 3: expected b"),
        ("a.rle", "x = 1, y = 1, rule = B3/S23:K9,9\no!", "Klein bottle"),
        ("a.rle", "x = 3, y = 1, rule = B3/S23:T2,2\n3o!", "outside the bounds"),
        ("a.rle", "x = 1, y = 1, rule = B3/S23:T99999,99999\no!", "the limit"),
        ("a.lif", "#Life 1.06\n0 0\n1 x", "line 3, column 1: expected two"),
        ("a.cells", "!\n.O\n.Q", "line 3, column 2: 'Q' is no cell"),
        ("a.mc", "[M2]\n*$\n4 1 2 0 0", "line 3, column 1: each quarter must be an earlier"),
        ("a.mc", "[M2]\n*********$", "line 2, column 1: expected a leaf"),
        ("a.txt", "01l0\n0110", "line 1, column 3: 'l' is no cell"),
        ("a.txt", "0110\n011", "line 2: the row has 3 cells"),
        ("a.csv", "0,1,0\n0,,1", "line 2, column 2: the cell is empty"),
        ("a.csv", "0;1\n0,5;1", "line 2, column 1: '0,5' is no cell"),
        ("a.txt", "0ll0\n0110", "line 1, column 2: 'l' is no cell"),
        ("a.txt", "XOX\nOXO", "the marks o and x"),
        ("a.txt", "  #.\n #.\n##", "line 2, column 1: it is indented"),
        ("a.cells", "!\n O\n  O\nOOO", "line 3, column 1: it is indented"),
        ("a.csv", '0,1\n1,"0\n1,1', "line 2: a quote is never closed"),
        ("a.csv", "\n", "the file is empty"),
    ],
)
def test_a_broken_file_is_told_with_its_place(name, text, message):
    with pytest.raises(pl.FileFormatError, match=f"^{name}: .*{message}"):
        load(name, text, pl.load_pattern)


@pytest.mark.parametrize(
    ("name", "text", "place", "alive"),
    [
        ("a.rle", "x = 99999, y = 99999\no!", "line 1, column 1", 1),
        ("a.rle", "x = 1, y = 1\n99999o99999$o!", "line 2, column 13", 100_000),
        ("a.lif", "#Life 1.06\n0 0\n99999 99999", "line 3, column 1", 2),
    ],
)
def test_a_pattern_that_is_too_wide_is_refused_only_as_a_grid(name, text, place, alive):
    with pytest.raises(pl.FileFormatError, match=f"{place}: .* limit is 1,073,741,824"):
        load(name, text, pl.load_grid)
    assert pl.load_pattern(name).population == alive


@given(grids(), st.sampled_from(["rle", "cells", "txt", "csv", "npy", "wif"]))
def test_a_binary_grid_round_trips(grid, suffix):
    pl.save(f"a.{suffix}", grid)
    assert_same(pl.load_grid(f"a.{suffix}"), grid.astype(np.uint8))


@given(grids(256) | grids(10))
def test_any_states_round_trip_as_csv(grid):
    pl.save("a.csv", grid)
    assert_same(pl.load_grid("a.csv"), grid.astype(np.uint8))


@given(grids(), st.sampled_from(["fixed", "wrap"]), st.integers(0, 3), st.integers(0, 3))
def test_a_pattern_round_trips_in_short_lines(grid, boundary, top, left):
    world = {"bounds": np.add(grid.shape, (3, 4)), "origin": (top, left)}
    pattern = Pattern(grid, rule="B2/S013V", boundary=boundary, title="x = 1 é!", **world)
    pl.save("a.rle", pattern)
    assert pl.load_pattern("a.rle") == pattern
    assert max(map(len, Path("a.rle").read_text("utf-8").splitlines())) <= 70
