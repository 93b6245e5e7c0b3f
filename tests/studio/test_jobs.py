"""The studio runs the commands, and its files are theirs."""

import json
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

import patternloom as pl
from commands import PICTURES, write_inputs
from patternloom.cli import main
from patternloom.formats._registry import Kind, suffixes
from patternloom.studio import _definitions
from studios import design
from support import cli

DEFINED = _definitions.describe_all()
MODES = {mode["command"]: mode for view in DEFINED["views"] for mode in view["modes"]}
SUFFIXES = set(suffixes(*Kind))


def example(studio, command):
    sample = json.loads(studio.ask("definitions").body)["sample"]
    Path(sample["name"]).write_bytes(studio.ask(sample["name"]).body)
    given = MODES[command]["example"]
    for drawn in (value for value in given.values() if isinstance(value, dict) and "text" in value):
        Path(drawn["name"]).write_text(drawn["text"])
    return {"command": command, "parameters": {n: v or sample for n, v in given.items()}}


def typed(answer):
    """The file that the commands which the page shows make."""
    for line in answer["commands"]:
        cli("", *shlex.split(line)[1:])
    return Path(answer["name"]).read_bytes()


def test_every_command_with_a_recipe_has_a_view_whose_controls_are_its_own():
    assert MODES.keys() == DEFINED["commands"].keys()
    for command, mode in MODES.items():
        labels = {control["label"] for control in DEFINED["commands"][command]["controls"]}
        assert labels >= {*mode["shown"], *mode.get("receives", ()), *mode.get("sends", ())}


@pytest.mark.parametrize("command", MODES)
def test_an_example_gives_the_commands_file_with_no_warning(studio, command):
    answer = studio.job(example(studio, command))
    assert answer["data"] == typed(answer)
    assert not [message for message in answer["messages"] if "Warning" in message]


@pytest.mark.parametrize("command", MODES)
def test_the_formats_on_offer_are_those_that_the_command_writes(studio, command):
    *earlier, last = studio.job(example(studio, command))["commands"]
    typed({"commands": earlier, "name": __file__})
    offered = set(DEFINED["commands"][command]["suffixes"])
    for suffix in SUFFIXES - offered:
        words = shlex.split(last)[1:]
        words[words.index("-o") + 1] = f"out{suffix}"
        assert CliRunner().invoke(main, words).exit_code == 2, suffix
    # These two write pictures of another kind with other options.
    others = {"radix draw": {".jpg", ".webp", ".ppm"}, "stimuli spiral": {".apng"}}
    for suffix in offered - others.get(command, set()):
        assert "must end in" not in studio.job(example(studio, command), suffix).get("error", "")


@pytest.mark.parametrize("line", PICTURES)
def test_any_picture_of_a_command_reopens_as_the_same_file(studio, line):
    write_inputs()
    cli(line)
    made = Path(line.split()[-1])
    answer = studio.job(studio.upload(made.name, made.read_bytes())["design"], made.suffix)
    assert answer["data"] == made.read_bytes()


@pytest.mark.parametrize("path", sorted(Path(__file__).parents[1].glob("cli/recipes-1/*")), ids=str)
def test_a_picture_of_an_earlier_release_reopens_as_replay_makes_it(studio, path):
    shutil.copy(path, ".")
    answer = studio.job(studio.upload(path.name, path.read_bytes())["design"], path.suffix)
    assert answer["commands"][0].startswith(f"patternloom replay {path.name}")
    assert answer["data"] == typed(answer)


def test_a_design_that_was_sent_on_comes_back_whole(studio):
    motif = {"name": "motif.txt", "text": "010\n121\n010\n"}
    source = design("automata evolve", MOTIF=motif, steps="5")
    made = studio.job(design("weaving fit", GRID={"name": "design.png", "design": source}))
    Path("motif.txt").write_text(motif["text"])
    assert made["data"] == typed(made)
    again = studio.upload("cloth.png", made["data"])["design"]["parameters"]["GRID"]["design"]
    assert again["parameters"].items() >= source["parameters"].items()


def test_an_input_too_large_for_its_recipe_is_asked_for(studio):
    pl.save_picture("big.png", np.random.default_rng(5).integers(0, 256, (300, 300), np.uint8))
    cli("channels bsc big.png -p 0.1 -o out.png")
    reopened = studio.upload("out.png", Path("out.png").read_bytes())["design"]
    assert studio.job(reopened)["label"] == "PICTURE"
    studio.upload("renamed.png", Path("big.png").read_bytes())
    assert studio.job(reopened)["data"] == Path("out.png").read_bytes()


def test_a_damaged_recipe_is_told_of(studio):
    answer = studio.upload("a.svg", b'<svg><metadata id="patternloom-recipe">{</metadata></svg>')
    assert answer["problem"] == "a.svg: its recipe is damaged: it is not JSON"


def test_an_option_that_a_format_lacks_is_left_out_and_that_is_said(studio):
    answer = studio.job(design("automata evolve", MOTIF="star", palette="gold", scale="3"), ".rle")
    assert answer["commands"] == ["patternloom automata evolve star -o evolve.rle"]
    assert "A .rle file has no --palette, so that is left out." in answer["messages"]


@pytest.mark.parametrize(
    ("asked", "label"),
    [
        (design("automata evolve", MOTIF="star", steps="x"), "--steps"),
        (design("automata evolve", MOTIF="star", rule="B9"), "--rule"),
        (design("automata evolve", MOTIF={"name": "a.png", "text": "<"}), "MOTIF"),
        (design("automata evolve"), "MOTIF"),
        (design("repeats render", REPEAT="0011"), "--shift"),
        (design("textures glider", GLIDER="knot", seed="1"), "GLIDER"),
        (design("weaving fit", GRID="star", shafts="1"), "--shafts"),
    ],
)
def test_an_error_names_its_control(studio, asked, label):
    assert studio.job(asked)["label"] == label
    sent = studio.job(design("weaving fit", GRID={"name": "design.png", "design": asked}))
    assert (sent["label"], sent["depth"]) == (label, 1)


@pytest.mark.parametrize("preset", ["pebble", "gosper", "quater-imaginary"])
def test_any_number_on_the_lattice_can_replace_its_digit(studio, preset):
    found = studio.job(design("radix draw", preset=preset), aid="lattice")
    assert {point["number"] for point in found["points"]} > set(found["digits"])
    for point in found["points"]:
        digits = [
            point["number"] if n == point["digit"] else d for n, d in enumerate(found["digits"])
        ]
        system = pl.radix.NumberSystem(found["base"], digits, ring=found["ring"])
        assert complex(system.digits[point["digit"]]) == complex(point["x"], point["y"])


@pytest.mark.parametrize(("preset", "zoom"), [("twindragon", 1), ("gosper", 1e40)])
def test_a_place_in_the_picture_comes_to_its_middle(studio, preset, zoom):
    asked = design("radix draw", preset=preset, shape="100x200", zoom=str(zoom))
    place = studio.job(asked, aid="place", question=[0.6, 0.3])["number"]
    draw = pl.radix.draw_smooth
    system = pl.radix.PRESETS[preset]
    before = draw(system, (100, 200), zoom=zoom)[10:50, 100:140].astype(int)
    after = draw(system, (100, 200), zoom=zoom, center=place)[30:70, 80:120]
    assert before.std() > 10
    assert abs(before - after).mean() < 1
