"""Every option of every command changes the result, is refused, or draws a warning."""

import re
import shutil
from importlib.resources import files
from pathlib import Path

import click
import numpy as np
import pytest
from click.testing import CliRunner

import patternloom as pl
from commands import every_command
from patternloom.cli import main
from patternloom.cli._framework.command import Command
from patternloom.cli._framework.parameters import label
from support import cli, photograph, soup

COMMANDS = dict(every_command())
#: Uses of each command, between them with each kind of input and output. A seed is added.
LINES = """
automata evolve star --steps 2 --scale 1 -o out.png
automata evolve tulip.png --steps 2 -o out.npy
automata evolve glider.rle --steps 30 -o out.rle
automata evolve grid.csv --steps 1 --width-mm 50 -o out.svg
automata evolve tulip --steps 1 --pens 2 -o out.svg
automata evolve tulip --steps 1 -o out.dxf
automata evolve tulip.png --steps 1 --stencil -o out.pdf
automata additive tulip.png --steps 2 --levels 7 --scale 1 -o out.png
automata run glider.rle --steps 30
automata run glider.rle --steps 30 -o out.svg
automata run tulip.png --steps 3 --scale 1 -o out.gif
automata elementary --steps 9 --width 9 -o out.bmp
automata elementary random --steps 9 --width 9 -o out.txt
automata window hook --steps 3 --shape 9 -o out.txt
automata sheet tulip.png --steps 4 -o out.png
automata animate tulip.png --steps 4 --scale 1 -o out.gif
automata structure tulip.png
automata structure tulip.png --steps 9 -o out.png
automata population hook --steps 9
repeats render 0011101 --shift 3 -o out.txt
repeats info 0010100 --shift 1
repeats design hook
repeats design hook --vectors 8,3,-2,11 -o out.txt
repeats recover repeat.png
repeats search --width 12 --tries 50
repeats search --width 12 --tries 50 --count 3 --kind spots -o out.png
repeats shifts 0011 --shape 8 -o out.png
weaving fit tulip.png -o out.wif
weaving fit hook --liftplan -o out.bmp
weaving draft hook -o out.tif
weaving draft hook --liftplan -o out.svg
weaving draft twill.wif -o out.png
weaving report hook
weaving report twill.wif
weaving stitches tulip.png -o out.png
weaving stitches hook -o out.txt
weaving chart hook -o out.svg
weaving chart 6:(011010)|2;01 --punchcard -o out.svg
weaving chart twill.wif -o out.svg
textures glider --shape 9 -o out.txt
textures maxent --shape 16 -o out.txt
textures hide hook --patch 3 -o out.txt
textures product outer --shape 18 -o out.txt
textures product matrix --shape 18 -o out.txt
textures make alpha=0.5 --shape 9 -o out.txt
textures mix grid.csv --sweeps 2 -o out.txt
textures mix noise.png --sweeps 2 -o out.txt
textures plane alpha beta_h --steps 2 --patch 5 -o out.png
textures plane AB_1_1 --steps 2 --patch 5 -o out.png
textures statistics drawn.png
textures statistics grid.csv -o out.csv
textures identify repeat.png
textures census grid.csv repeat.png --patch 2
textures photographs photo.png --patch 8
textures table --patch 2
stimuli spiral --diameter 0.5 --rate 10 -o out.npy
stimuli spiral --diameter 0.5 --time 0.1 -o out.png
stimuli grid --size 2 -o out.png
stimuli item box --shape 8 --contrast 0.3 -o out.png
stimuli set box --count 1 --shape 8 -o out
stimuli trials alpha --steps 1 --repeats 1 --shape 8 -o out
channels bsc photo.png -p 0.1 -o out.png
channels gaussian photo.png --sigma 5 -o out.npy
channels bursts photo.png -o out.png
channels pair photo.png -o out.png
channels compare photo.png darker.png
channels level --snr 20
channels error -p 0.1 --bits 3
channels search -p 0.1 --bits 4 --tries 1 --picture darker.png
channels classify
channels set photo.png --snr 20 -o out
channels results paper-ranks
channels results ranks.csv -o out.pdf
radix info
radix numeral 7 --base 3
radix value 101
radix expand 5
radix orbit 5
radix draw --shape 30 -o out.txt
radix draw --show region --level 4 -o out.txt
radix draw --shape 30 --show digit --level 1 --scale 1 -o out.png
radix draw --shape 30 --zoom 3 -o out.png
radix outline --level 4 -o out.svg
radix outline --level 4 --pieces 2 --cut -o out.dxf
radix sheet --ring eisenstein --shape 12 -o out.png
radix sheet --base 1+2i --count 2 --shape 12 -o out.png
radix mosaic photo.png -o out.png
growth grow --nodes 150 -o out.svg
growth grow --mask tulip.png --width 60 --pens 2 -o out.svg
growth grow --portrait darker.png --width 10 -o out.svg
growth animate --nodes 150 -o out.gif
replay ornament.png
replay ornament.png -o out.png
""".strip().splitlines()
#: A value for each option that is not its default, nor that of any line. Any other option gets 3,
#: or its last choice, or is a flag. A name may be given with the command's last word before it.
VALUES = {
    **{"--rule": "B2/S1", "elementary --rule": "110", "hide --rule": "el", "--row": "0"},
    **{"--steps": "6", "--every": "2", "--shape": "15x17", "--origin": "1,1", "--levels": "5"},
    **{"--weights": "1,2,1/2,0,2/1,2,1", "glider --weights": "1,0,1", "--constant": "1"},
    **{"--figure": "light", "--motif-scale": "2", "--medium": "photo", "--cells": "5"},
    **{"--stitches": "5", "--gauge": "20,40", "--colours": "2", "--yarns": "black,red,white"},
    **{"--frame": "1", "--depth": "7", "--encoding": "utf-16", "--sheet": "Foo"},
    **{"--palette": "gold", "--scale": "2", "--cell": "star", "--width-mm": "90", "--fps": "25"},
    **{"--page": "a5", "--pen-mm": "0.7", "--kerf-mm": "0.2", "--least-mm": "2", "--title": "Fern"},
    **{"--pens-by": "thickness", "--boundary": "fixed", "plane --scale": "3"},
    **{"elementary --row": "0110", "--width": "20", "--shift": "2", "--connectivity": "8"},
    **{"--vectors": "9,2,-2,11", "--density": "0.5", "--tries": "9", "--kind": "lattice"},
    **{
        "--max-float": "1",
        "draft --max-float": "2",
        "--max-shafts": "2",
        "--max-treadles": "2",
        "--shafts": "4",
    },
    **{"--at-once": "1", "--structure": "turned-twill", "--structures": "plain,twill 1/3"},
    **{
        "--preview": "preview.png",
        "--plot": "plot.png",
        "--output": "other.svg",
        "--count": "4",
        "--columns": "1",
    },
    **{"--strength": "0.5", "--patch": "4", "census --patch": "1", "--gamma": "0.7"},
    **{f"--{name.replace('_', '-')}": "0.5" for name in pl.textures.Statistics._fields[1:]},
    **{"--pixels": "1000", "--distance-mm": "900", "--duty": "0.3", "--time": "0.05"},
    **{"--spacing": "photo.png", "grid --spacing": "0.3", "--ground": "random", "--mean": "0.4"},
    **{"--contrast": "0.2", "--luminances": "screen.csv", "--p": "0.2", "--p-gap": "0.1"},
    **{"--code": "gray", "--snr": "15", "--sigma": "9", "--bits": "5", "--picture": "photo.png"},
    **{"--picture-column": "snr", "--base": "2+i", "--digits": "0,1,-1", "--symbols": "abc"},
    **{"--center": "0.5", "--zoom": "9", "--pieces": "4", "--preset": "cross", "--nodes": "40"},
    **{"grow --preset": "dense", "animate --preset": "dense", "--bias": "0.5", "--max-order": "1"},
    **{"--root": "12,3,45", "--outline": "circle", "--mask": "drawn.png", "--text": "i"},
    **{"--obstacle": "logo.svg", "--obstacle-text": "i", "--font": "font.ttf", "--reach": "2"},
    **{"--portrait": "photo.png", "--input": "photo.png", "--where": "left", "--ring": "integers"},
}
#: For the lines that have some words, the options that play their part and yet change nothing.
INDIFFERENT = {
    # They ask for what is done anyway.
    "--stencil": "--cut",
    "--zoom 3": "--smooth --to-edge",
    "numeral 7": "--ring",
    "draft twill.wif": "--tieup --max-float --wrap",
    # The input has no margin, only two colours, no blur, no narrow neck, or no float at its edge.
    **dict.fromkeys(["evolve grid.csv", "evolve tulip ", "recover"], "--crop"),
    "evolve star": "--crop --colours --dither",
    "--punchcard": "--crop --colours --dither --wrap",
    "photographs": "--reject-blur",
    "--pieces 2": "--least-mm",
    "report twill.wif": "--wrap",
    # Every seed finds the best code.
    "channels search": "--seed",
}


@pytest.fixture(autouse=True)
def _more_inputs(_inputs):
    pl.save("grid.csv", soup((30, 30)))
    pl.save_picture("noise.png", 255 * soup((30, 30)).repeat(4, 0).repeat(4, 1))
    yarns = np.array([(255, 255, 255), (250, 200, 0), (0, 150, 0), (160, 0, 0)], np.uint8)
    lopsided = np.pad(pl.automata.MOTIFS["tulip"], ((0, 2), (3, 0)))
    pl.save_picture("tulip.png", yarns[lopsided].repeat(4, 0).repeat(4, 1))
    pl.save("twill.wif", pl.weaving.structure("twill 2/2"))
    pl.save_picture("darker.png", photograph() // 2)
    shutil.copy(files("reportlab") / "fonts/Vera.ttf", "font.ttf")
    cli("automata evolve hook --steps 2 --scale 1 -o ornament.png")


def content(path):
    """A file without its recipe, which names every option, or the dates of a DXF file."""
    data = path.read_bytes()
    data = re.sub(rb'(?s)....tEXtpatternloom recipe\0\{.*?"chosen": \[.*?\]\}....', b"", data)
    if path.suffix == ".dxf":
        data = data[data.index(b"\nTABLES") : data.index(b"\nOBJECTS")]
    return re.sub(rb"<metadata.*</metadata>", b"", data)


def outcome(words):
    """What a command printed and wrote, and apart from that, the options that it warned of."""
    before = set(Path().iterdir())
    result = CliRunner().invoke(main, words, catch_exceptions=False)
    made = sorted(set(Path().iterdir()) - before)
    written = {file: content(file) for path in made for file in [*path.glob("*")] or [path]}
    for path in made:
        shutil.rmtree(path) if path.is_dir() else path.unlink()
    warning = r"Warning: (\S+) has no effect .*\n"
    said = re.sub(warning, "", result.stderr)
    return (result.exit_code, result.stdout, said, written), re.findall(warning, result.stderr)


def another_value(option, command):
    """The word that gives an option a value other than its default."""
    if option.is_flag:
        return (option.secondary_opts if option.default is True else option.opts)[0]
    name, choices = label(option), getattr(option.type, "choices", None)
    value = VALUES.get(f"{command} {name}") or VALUES.get(name, "3")
    if choices and value not in choices:
        value = [choice for choice in choices if choice != option.default][-1]
    return f"{name}={value}"


def faults(line):
    """Each option that is dropped in silence, or that has an effect and is said to have none."""
    words = line.split()
    names = tuple(words[:2]) if tuple(words[:2]) in COMMANDS else (words[0],)
    options = [param for param in COMMANDS[names].params if isinstance(param, click.Option)]
    if seed := [word for option in options for word in ["--seed=1"] if option.name == "seed"]:
        words += seed
    usual, idle = outcome(words)
    assert usual[0] == 0, usual
    assert set(idle) <= {"--seed"}
    for option in options:
        if option.name == "output" and "-o" in words:
            continue
        word = another_value(option, names[-1])
        if word in words:
            continue
        result, warned = outcome([*words, word])
        is_warned = not set(warned).isdisjoint(option.opts + option.secondary_opts)
        if is_warned != (result == usual) and result[0] == 0:
            yield f"{label(option)} {'has an effect' if is_warned else 'is dropped in silence'}"


def test_every_command_is_tried():
    tried = {names for names in COMMANDS for line in LINES if line.startswith(" ".join(names))}
    assert COMMANDS.keys() - tried == {("demo",), ("studio",), ("verify",)}


@pytest.mark.parametrize("line", LINES)
def test_an_option_changes_the_result_or_is_refused_or_draws_a_warning(line):
    indifferent = (some.split() for words, some in INDIFFERENT.items() if words in line)
    expected = [f"{name} is dropped in silence" for name in set().union(*indifferent)]
    found = sorted(faults(line))
    assert found == sorted(expected), f"{line}: {found}"


@pytest.mark.parametrize(
    ("line", "options"),
    [
        ("growth grow --nodes 9 --cells 24 --dither -o a.svg", "--cells --dither"),
        ("growth grow --portrait photo.png --width 10 --crop -o a.svg", "--crop"),
        ("automata evolve star --figure light -o a.png", "--figure"),
        ("weaving stitches heart.png --sheet Foo -o a.png", "--sheet"),
        ("automata run glider.rle --fps 10 -o a.svg", "--fps"),
        ("channels results paper-ranks --scale 3 -o a.pdf", "--scale"),
        ("automata evolve star --steps 1 --pens 1 --no-ground -o a.svg", "--no-ground"),
        ("radix orbit 3+2i --scale 2 -o a.svg", ""),
        ("radix outline --level 4 --no-ground -o a.png", ""),
        ("growth grow --mask drawn.png --obstacle grid.csv --width 99 --labels none -o a.svg", ""),
    ],
)
def test_a_warning_names_each_idle_option_and_the_file_is_still_made(line, options):
    assert re.findall(r"Warning: (\S+) has no effect", cli(line).stderr) == options.split()
    assert Path(line.split()[-1]).exists()


def test_an_option_that_a_command_forgets_to_read_is_noticed():
    @click.command(cls=Command)
    @click.option("--read", type=int)
    @click.option("--forgotten", type=int)
    @click.option("--left-out", type=int)
    def forgetful(args):
        return str(args.read)

    result = CliRunner().invoke(forgetful, ["--read=1", "--forgotten=2"])
    assert result.stdout == "1\n"
    assert result.stderr == "Warning: --forgotten has no effect with these inputs and options\n"
