"""The commands give what the library gives."""

import csv
import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import patternloom as pl
from commands import ROW
from support import assert_same, cli, photograph, python, soup

ALMOND = np.pad(pl.automata.MOTIFS["almond"], 2)


def test_a_drawn_motif_becomes_an_ornament():
    cli("automata evolve drawn.png --steps 28 -o a.png")
    assert_same(pl.load_grid("a.png"), pl.automata.evolve(ALMOND, 28, boundary="grow"))


@pytest.mark.parametrize("is_ours", [False, True])
def test_a_coloured_motif_keeps_its_colours(is_ours):
    tulip = np.pad(pl.automata.MOTIFS["tulip"], 1)
    colours = np.array([(9, 9, 60), (250, 250, 0), (0, 200, 0), (200, 0, 0)], np.uint8)
    if is_ours:
        pl.save("in.png", tulip, palette=colours, scale=5)
    else:
        pl.save_picture("in.png", colours[tulip])
    cli("automata evolve in.png --steps 5 --scale 1 -o a.png")
    assert_same(pl.load_picture("a.png"), colours[pl.automata.ornament(tulip, 5)])


def test_a_files_rule_and_bounds_are_used():
    cli("automata evolve glider.rle --steps 96 -o a.rle")
    before, after = pl.load_pattern("glider.rle"), pl.load_pattern("a.rle")
    assert (after.rule, after.boundary, after.bounds) == (before.rule, "wrap", (6, 8))
    assert_same(after.placed(), before.placed())


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ("--shape 32 --boundary wrap", "sides are powers of two"),
        ("--shape 31 --steps 32", "one under a power of two"),
        ("--rule B/S", "cancelled"),
        ("--rule B8/S", "died out"),
    ],
)
def test_a_blank_result_is_explained(options, reason):
    assert reason in cli(f"automata evolve almond {options} -o a.png").stderr


def test_a_photograph_through_a_channel_with_its_alpha_spared():
    picture = np.dstack([photograph(), soup((96, 128), 256)])
    pl.save_picture("in.png", picture)
    seed = int(cli("channels bsc in.png -p 0.01 -o a.png").stderr.removeprefix("Seed: "))
    assert_same(pl.load_picture("a.png"), pl.channels.bsc(picture, 0.01, alpha=True, rng=seed))


def test_a_repeat_is_drawn_seamless_and_read_back():
    cli(f"repeats render {ROW} --shift 21 -o a.png")
    assert pl.load_grid("a.png").shape == (68, 68)
    assert json.loads(cli("repeats recover a.png --json").stdout) == {"repeat": f"34:({ROW})|21;01"}


def test_from_a_drawing_to_a_loom():
    refused = cli("weaving draft drawn.png --max-shafts 4 -o a.wif", status=2)
    assert "--shafts is 4, but this draft needs 6 shafts" in refused.stderr
    assert "never bound" in cli("weaving draft drawn.png -o a.wif").stderr
    cli("weaving draft drawn.png --max-float 5 --title Almond -o a.wif")
    assert_same(pl.load_draft("a.wif").drawdown(), pl.weaving.bind(ALMOND, 5))
    cli("weaving draft a.wif -o b.wif")
    assert pl.load_draft("b.wif") == pl.load_draft("a.wif")


def test_messages_name_options():
    assert "--strength must be" in cli("textures glider --strength 2 -o a.png", status=2).stderr
    assert (
        "--motif-scale 5 does"
        in cli("automata evolve drawn.png --motif-scale 5 -o a.png", status=2).stderr
    )


@pytest.mark.parametrize(
    "line",
    [
        "stimuli set zigzag 'alpha=0.6 gamma=0.1' --ground random --count 4",
        "channels set photo.png --bits 7",
    ],
)
def test_each_item_of_a_set_is_made_again_from_its_manifest(line):
    cli("", *shlex.split(line), "-o", "set")
    with Path("set/manifest.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert (
        len({pl.load_picture(Path("set", row["file"])).tobytes() for row in rows}) == len(rows) >= 8
    )
    for row in rows:
        cli("", *shlex.split(row["command"])[1:])
        assert Path(row["file"]).read_bytes() == Path("set", row["file"]).read_bytes()
    assert "holds a set already" in cli("", *shlex.split(line), "-o", "set", status=2).stderr


def test_importing_and_help_load_nothing_heavy():
    source = """
        import sys
        from patternloom.cli import main
        pl.automata, pl.channels, pl.growth, pl.radix, pl.repeats, pl.stimuli, pl.textures
        pl.weaving, pl.contact_sheet
        print([name for name in ("PIL", "matplotlib", "dask") if name in sys.modules])
    """
    assert python(source) == "[]"


def test_a_warp_faced_drawdown_is_not_turned_over():
    satin = pl.weaving.structure("satin 5")
    pl.save("loom.bmp", pl.weaving.Draft.from_grid(satin))
    assert (
        "5 rows of 5 cells in 2 colours, 80% figure"
        in cli("weaving draft loom.bmp -o a.wif").stderr
    )
    assert_same(pl.load_grid("a.wif"), satin)


def test_an_input_is_never_written_over():
    before = Path("drawn.png").read_bytes()
    assert "is an input" in cli("automata evolve drawn.png -o ./drawn.png", status=2).stderr
    assert Path("drawn.png").read_bytes() == before


def test_any_command_that_writes_a_draft_warns_of_its_floats():
    assert "never bound" in cli("repeats render 0011 --shift 0 -o a.wif").stderr


def test_a_stimulus_is_measured_by_its_checks():
    cli("stimuli item alpha=0.6 --contrast 0.5 --seed 1 -o a.png")
    assert json.loads(cli("textures statistics a.png --json").stdout)["alpha"] == pytest.approx(
        0.6, abs=0.05
    )


def test_a_stimulus_has_no_stray_cue_or_false_contrast():
    cli("stimuli item", "box levels=3", "--ground=random", "--output=a.png")
    assert np.unique(pl.load_picture("a.png")[-64:]).tolist() == [0, 128, 255]
    assert "see --dither" in cli("stimuli item box --contrast 0.003 -o a.png", status=2).stderr


def test_a_shallow_picture_compares_alike_from_any_format():
    for path in ("a.npy", "a.png"):
        cli("channels bsc photo.png --bits 7 -p 0.01 --seed 1 -o", path)
    assert json.loads(cli("channels compare a.npy a.png --bits 7 --json").stdout)["mse"] == 0


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_progress_bar():
    screen, terminal = os.openpty()
    command = [sys.executable, "-m", "patternloom", "growth", "grow", "--nodes=100000", "-oa.swc"]
    subprocess.run(
        command, stderr=terminal, check=True, env=os.environ | {"PATTERNLOOM_BACKEND": "portable"}
    )
    os.close(terminal)
    with os.fdopen(screen, "rb") as shown:
        assert b"%" in shown.read1()
