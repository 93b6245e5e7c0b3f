"""Patterns from their files to a result."""

import json
from pathlib import Path

import pytest
from PIL import Image

import patternloom as pl
from support import assert_same, cli

ACORN = "x = 7, y = 3, rule = B3/S23\nbo$3bo$2o2b3o!"
GUN = """x = 36, y = 9
24bo$22bobo$12b2o6b2o12b2o$11bo3bo4b2o12b2o$2o8bo5bo3b2o$2o8bo3bob2o4bobo$10bo5bo7bo$11bo3bo$12b2o!"""
BLINKERS = {
    "plain.cells": "!Name: blinker\nOOO",
    "counted.rle": "! blinker\n2.3O",
    "history.rle": "x = 5, y = 1, rule = LifeHistory\nBACED!",
    "super.rle": "x = 4, y = 1, rule = LifeSuper\nGpAApB!",
    "marked.rle": "x = 3, y = 1, rule = B3/S23\noxo!",
    "list.lif": "#Life 1.06\n5 -7\n6 -7\n7 -7",
    "tree.mc": "[M2] (golly 4.2)\n#R B3/S23\n$.***$\n4 0 0 0 1",
    "history.mc": "[M2]\n#R LifeHistory\n1 1 3 2 0\n1 5 0 0 0\n2 1 2 0 0",
}


def run(text, options="", name="a.rle"):
    Path(name).write_text(text)
    return json.loads(cli(f"automata run {name} --json {options}").stdout)


@pytest.mark.parametrize("name", BLINKERS)
def test_each_form_is_a_blinker(name):
    found = run(BLINKERS[name], "--steps 1", name)
    box = found.pop("bounding_box")
    assert (box["rows"], box["cols"]) == (3, 1)
    assert found == {
        "rule": "B3/S23",
        "steps": 1,
        "population": 3,
        "period": 2,
        "displacement": [0, 0],
    }


def test_a_position_is_kept():
    run(BLINKERS["list.lif"], "--steps 1 -o b.rle", "a.lif")
    assert pl.load_pattern("a.lif").origin == (-7, 5)
    assert pl.load_pattern("b.rle").live().tolist() == [[-8, 6], [-7, 6], [-6, 6]]


def test_a_wall_is_told_of():
    Path("a.rle").write_text("x = 4, y = 1, rule = LifeHistory\n3AF!")
    assert "state 6" in cli("automata run a.rle").stderr


@pytest.mark.parametrize("header", ["x = 40001, y = 40001\n", "x = 1, y = 1\n", ""])
def test_a_sparse_pattern_runs_and_is_saved(header):
    assert run(f"{header}3o40000$39998b3o!", "--steps 2 -o b.rle")["population"] == 6
    assert pl.load_pattern("b.rle").live()[-1].tolist() == [40000, 40000]
    assert "scaled down" in cli("automata run a.rle -o b.png").stderr
    with pytest.raises(pl.FileFormatError, match=r"limit .* for a grid"):
        pl.load_grid("a.rle")


def test_a_world_that_cannot_be_run_is_not_taken_for_the_plane():
    Path("a.rle").write_text("x = 3, y = 1, rule = B2/S:S30\n3o!")
    assert "a sphere" in cli("automata run a.rle", status=2).stderr


def test_the_options_give_a_world():
    found = run("bo$2bo$3o!", "--shape 8 --boundary wrap -o b.rle")
    assert (found["period"], pl.load_pattern("b.rle").bounds) == (32, (8, 8))


@pytest.mark.parametrize("steps", [100, 238])
def test_a_blinker_blinks(steps):
    run("3o!", f"--steps {steps} -o a.gif")
    with Image.open("a.gif") as image:
        assert image.n_frames > 70


def test_a_wide_pattern_keeps_its_box_without_making_a_grid():
    Path("a.rle").write_text("x = 6000, y = 5000\n$b3o!")
    pattern = pl.load_pattern("a.rle")
    assert "cells" not in vars(pattern)
    pl.save("b.rle", pattern)
    assert pl.load_pattern("b.rle") == pl.automata.Pattern(pl.load_grid("a.rle")) == pattern


def test_the_acorn():
    found = run(ACORN, "--steps 10000")
    assert (found["population"], found["period"]) == (633, None)


def test_a_gun_is_framed_and_sampled():
    run(GUN, "--steps 1000 -o a.gif")
    run(GUN, "--steps 1000 --scale 1 -o a.png")
    assert max(pl.load_grid("a.png").shape) < 300
    with Image.open("a.gif") as image:
        assert 50 < image.n_frames <= 120


def test_the_cells_of_any_rule_can_be_had():
    Path("a.rle").write_text("x = 3, y = 1, rule = Langtons-Loops\n3o!")
    assert pl.load_grid("a.rle").tolist() == [[1, 1, 1]]
    assert (
        "load its .rule file, or give another --rule" in cli("automata run a.rle", status=2).stderr
    )
    assert run(Path("a.rle").read_text(), "--rule life")["population"] == 3
    cli("automata evolve a.rle --rule parity -o a.png")


def test_evolve_names_the_rule_that_it_chose():
    Path("a.cells").write_text("OOO")
    told = cli("automata evolve a.cells --steps 2 -o a.png").stderr
    assert "moore-parity is used; for Life, see 'automata run'" in told


def test_an_elementary_history_goes_to_a_machine_and_a_loom():
    history = pl.automata.elementary([0, 0, 1, 1, 0, 0], 7, rule=150)
    for name in ("a.bmp", "a.wif"):
        cli("automata elementary --row 11 --width 6 --rule 150 --steps 7 -o", name)
    assert_same(pl.load_picture("a.bmp"), 255 - 255 * history)
    assert_same(pl.load_grid("a.wif"), history)
    cli("automata elementary a.bmp --rule 150 --steps 7 -o b.npy")
    assert_same(pl.load_grid("b.npy"), history)


def test_an_additive_rule_is_drawn_and_animated():
    options = "lozenge --levels 5 --weights 1,2,1/2,0,2/1,2,1 --steps 6"
    rule = {"levels": 5, "weights": [[1, 2, 1], [2, 0, 2], [1, 2, 1]], "boundary": "grow"}
    expected = pl.automata.additive(pl.automata.MOTIFS["lozenge"], 6, **rule)
    cli(f"automata additive {options} --scale 1 -o a.png")
    cli(f"automata animate {options} --every 3 --scale 1 -o b.png")
    assert_same(pl.load_grid("a.png"), expected)
    assert_same(pl.load_picture("b.png", frame=2), pl.load_picture("a.png"))


CORNER = "#CXRLE Pos=-4,-3\nx = 3, y = 1, rule = B3/S23:T8,6\n3o!"


@pytest.mark.parametrize("rule", ["", "--rule life"])
@pytest.mark.parametrize(
    ("world", "population"),
    [
        ("", 3),
        ("--boundary fixed", 0),
        ("--boundary grow", 3),
        ("--shape 5", 3),
        ("--shape 1x3 --boundary fixed", 0),
    ],
)
def test_every_command_gives_a_pattern_the_same_world(world, population, rule):
    options = f"--steps 2 {world} {rule}"
    assert run(CORNER, f"{options} -o run.rle")["population"] == population
    (counts,) = json.loads(cli(f"automata population a.rle --json {options}").stdout).values()
    assert counts[-1] == population
    cli(f"automata evolve a.rle {options} -o evolve.rle")
    ran, evolved = pl.load_pattern("run.rle"), pl.load_pattern("evolve.rle")
    assert (ran.boundary, ran.bounds) == (evolved.boundary, evolved.bounds)
    if ran.bounds:
        assert_same(ran.placed(), evolved.placed())


def test_a_pattern_keeps_its_rule_when_it_is_cropped():
    assert run("x = 5, y = 1, rule = B36/S23\nb3o!", "--crop")["rule"] == "B36/S23"


@pytest.mark.parametrize("options", ["--crop", "--dither", "--colours 2", "--colours 2 --crop"])
def test_live_cells_on_the_border_are_not_taken_for_the_ground(options):
    assert run("x = 3, y = 3\nbo$2bo$3o!", f"--steps 0 {options}")["population"] == 5


@pytest.mark.parametrize("command", ["run", "evolve"])
def test_bounds_are_not_left_out_in_silence(command):
    Path("a.rle").write_text("x = 3, y = 3, rule = B3/S23:T20,16\nbo$2bo$3o!")
    line = f"automata {command} a.rle --crop --steps 2 -o b.rle"
    assert "Warning: the file's bounds are left out" in cli(line).stderr
    assert "Warning" not in cli(line, "--shape", "16x20", "--boundary", "wrap").stderr


def test_additive_generations_are_those_of_the_rule():
    motif, rule = pl.automata.MOTIFS["tulip"], {"levels": 5, "boundary": "grow"}
    history = list(pl.automata.generations(motif, 7, every=3, **rule))
    assert len(history) == 3
    for steps, grid in zip((0, 3, 6), history, strict=True):
        assert_same(grid, pl.automata.additive(motif, steps, **rule))
    with pytest.raises(ValueError, match="rule does not go with levels"):
        pl.automata.generations(motif, rule="life", levels=5)
