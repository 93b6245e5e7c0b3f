"""Pictures that remake themselves. The files in recipes-1 must replay in every later release."""

import json
import re
import shutil
from base64 import b64encode
from hashlib import sha256
from importlib.resources import files
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

import patternloom as pl
from commands import PICTURES, every_command
from patternloom.cli import main
from patternloom.cli._framework.parameters import label
from patternloom.formats.images.png_writer import add_text
from support import assert_same, cli, drawn, soup

STORED = sorted(Path(__file__).with_name("recipes-1").iterdir())
EVOLVE = {"format": 1, "command": ["automata", "evolve"], "parameters": {"MOTIF": "hook"}}


def forged(recipe):
    pl.save("forged.png", [[1]])
    text = recipe if isinstance(recipe, str) else json.dumps(recipe)
    pieces = add_text(Path("forged.png").read_bytes(), "patternloom recipe", text)
    Path("forged.png").write_bytes(b"".join(pieces))
    return "forged.png"


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.name)
def test_files_of_format_one_replay(path):
    cli("replay", path, "-o", path.name)
    if path.suffix == ".png":
        assert_same(pl.load_picture(path.name), pl.load_picture(path))
    else:
        assert drawn(Path(path.name)) == drawn(path)


def test_another_scale_is_the_same_pattern():
    cli("textures glider --shape 9 -o a.png")
    cli("replay a.png --scale 3 -o b.png")
    assert pl.load_picture("b.png").shape == (27, 27)
    assert_same(pl.load_grid("b.png"), pl.load_grid("a.png"))


def test_a_large_input_is_found_by_its_digest():
    pl.save_picture("large.png", soup((300, 300), 256))
    cli("channels gaussian large.png --sigma 9 -o a.png")
    assert json.loads(cli("replay a.png").stdout)["parameters"]["PICTURE"].keys() == {
        "name",
        "sha256",
    }
    cli("replay a.png -o b.png")
    Path("large.png").rename("moved.png")
    pl.save_picture("large.png", soup((300, 300), 256, 1))
    assert (
        "made from large.png; give that very file" in cli("replay a.png -o c.png", status=2).stderr
    )
    cli("replay a.png --input moved.png -o c.png")
    assert np.array_equal(
        [pl.load_picture(f"{n}.png") for n in "bc"], [pl.load_picture("a.png")] * 2
    )


def with_parameters(**parameters):
    return EVOLVE | {"parameters": EVOLVE["parameters"] | parameters}


@pytest.mark.parametrize(
    ("recipe", "message"),
    [
        ("{", "not JSON"),
        ("[" * 100_000, "not JSON"),
        (EVOLVE | {"format": 3}, "has format 3"),
        (EVOLVE | {"format": 2, "chosen": "--rule"}, "a list of its parameters"),
        (EVOLVE | {"format": 2, "chosen": ["--rule"]}, "a list of its parameters"),
        (
            with_parameters(**{"--steps": "1"}) | {"format": 2, "chosen": ["--steps"]},
            "cannot have been",
        ),
        (
            with_parameters(**{"--scale": "x"}) | {"format": 2, "chosen": ["--scale"]},
            "cannot be run",
        ),
        (EVOLVE | {"command": ["stimuli", "set"]}, "makes no picture"),
        (EVOLVE | {"command": ["replay", "x"]}, "makes no picture"),
        (EVOLVE | {"command": ["os", "system"]}, "makes no picture"),
        (with_parameters(**{"--output": "elsewhere.png"}), "unknown parameter '--output'"),
        (with_parameters(**{"--steps": "1 -o elsewhere.png"}), "cannot be run"),
        (with_parameters(MOTIF="drawn.png"), "MOTIF is 'drawn.png'"),
        (
            with_parameters(MOTIF={"name": "../elsewhere.png", "sha256": ""}),
            "not a plain file name",
        ),
        (with_parameters(MOTIF={"name": "a", "sha256": "", "base64": "AA=="}), "does not match"),
        ({"format": 1, "command": ["textures", "glider"], "parameters": {}}, "no seed"),
        (
            {
                "format": 1,
                "command": ["repeats", "shifts"],
                "parameters": {"ROW": "-oelsewhere.png"},
            },
            "row must be digits",
        ),
    ],
    ids=lambda value: str(value)[-40:],
)
def test_a_recipe_is_only_data(recipe, message):
    assert message in cli("replay", forged(recipe), "-o", "a.png", status=2).stderr
    assert not list(Path().glob("[ae]*.png"))


values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.text(max_size=2),
    lambda inner: (
        st.lists(inner) | st.dictionaries(st.sampled_from(["name", "sha256", "base64"]), inner)
    ),
    max_leaves=4,
)


@given(
    st.sampled_from(["format", "command", "parameters", "chosen", "MOTIF", "--steps", "--rule"]),
    values,
)
def test_any_value_anywhere_gives_a_picture_or_a_refusal(key, value):
    second = EVOLVE | {"format": 2, "chosen": []}
    recipe = second | {key: value} if key in second else with_parameters(**{key: value})
    result = CliRunner().invoke(
        main, ["replay", forged(recipe), "-o", "a.png"], catch_exceptions=False
    )
    assert result.exit_code in (0, 2)


def test_save_writes_no_recipe():
    assert "has no recipe" in cli("replay repeat.png -o a.png", status=2).stderr


#: To leave one of these out is to ask for nothing, or for another way to say the same thing.
OPTIONAL = {
    *("--rule-file", "--b0"),
    *("--width-mm", "--title", "--pens", "--time", "--ground", "--kind", "--bias", "--max-order"),
    *("--max-float", "--max-shafts", "--max-treadles", "--needles", "--vectors", "--base"),
    *("--outline", "--mask", "--spacing", "--preview", "--across"),
    *("--page", "--margin-mm", "--pens-by", "--pen-mm", "--kerf-mm", "--least-mm", "--pieces"),
    *("--text", "--obstacle", "--obstacle-text", "--font", "--portrait", "--zoom"),
    *("--luminances", "--pixels", "--distance-mm"),
    *("--cells", "--stitches", "--gauge", "--colours", "--yarns"),
    *("--frame", "--depth", "--encoding", "--sheet", "--labels", "--picture-column"),
    *(f"--{name.replace('_', '-')}" for name in pl.textures.Statistics._fields),
}
#: For a line with these words, the options that play no part in it.
IDLE = {
    "automata": "--shape --levels --weights",
    "run glider": "--frames",
    "run hook": "--cell",
    "elementary": "--row --motif-scale",
    "tulip": "--motif-scale",
    **dict.fromkeys(["hook", "star", "lozenge", "glider.rle", "--nodes"], "--motif-scale"),
    "item box": "--where",
    "textures mix": "--motif-scale",
    "draft tulip": "--page --first-end",
    "draft hook": "--structures --block",
    "fit drawn": "--page --first-end",
    "fit photo": "--treadles",
    "weaving chart": "--first-end --motif-scale",
    "--vectors": "--drop",
    "--nodes 400": "--width",
    "--nodes 60": "--width",
    "--mask": "--nodes",
    **dict.fromkeys(["--text", "--obstacle"], "--nodes --motif-scale"),
    "--portrait": "--nodes --motif-scale --preset --root --density-limit --branch-density-limit "
    "--persistence --branch-persistence --branch-angle --base-gap --apex-gap --wander",
    "--zoom": "--center --cell --digits --ring",
    "--base w": "--preset",
    "--stencil": "--scale",
    "draw --shape": "--level",
    "depth": "--level",
    "mosaic": "--level --digits --ring",
    "radix draw --base": "--preset",
    **dict.fromkeys(["radix orbit", "radix draw --shape", "radix outline"], "--digits --ring"),
}


@pytest.mark.parametrize("line", PICTURES)
def test_a_recipe_has_every_value_that_was_used(line):
    cli(line)
    recipe = pl.load_recipe(line.split()[-1])
    labels = {label(p) for p in dict(every_command())[recipe.command].params}
    idle = {label for words, some in IDLE.items() if words in line for label in some.split()}
    assert labels - recipe.parameters.keys() - OPTIONAL - idle <= {"--output", "--json"}
    assert not set(recipe.chosen) & {word.partition("=")[0] for word in line.split()}


def test_what_a_command_chose_is_stored():
    cli("automata evolve drawn.png --steps 4 -o a.png")
    recipe = pl.load_recipe("a.png")
    assert (recipe.format, recipe.command) == (2, ("automata", "evolve"))
    assert {label: recipe.parameters[label] for label in recipe.chosen} == {
        "--boundary": "grow",
        "--cell": "square",
        "--figure": "dark",
        "--medium": "pixels",
        "--motif-scale": "4",
        "--palette": "indigo",
        "--rule": "moore-parity",
        "--scale": "22",
    }


@pytest.mark.parametrize(
    ("line", "label", "value"),
    [
        ("automata evolve drawn.png --steps 4", "--rule", "life"),
        ("automata evolve drawn.png --steps 4", "--palette", "gold"),
        ("automata evolve drawn.png --steps 4 --scale 2", "--figure", "light"),
        ("automata evolve drawn.png --steps 4 --scale 2", "--motif-scale", "2"),
        ("automata sheet hook --steps 3", "--scale", "3"),
        ("automata sheet hook --steps 3", "--columns", "1"),
        ("radix draw --shape 40", "--preset", "cross"),
        ("radix draw --shape 40 --show tiles", "--level", "2"),
        ("weaving draft tulip", "--block", "2"),
        ("growth grow --nodes 50 --preset bare --seed 1", "--root", "5,5,0"),
        ("growth grow --nodes 50 --seed 1", "--palette", "gold"),
    ],
)
def test_a_stored_choice_wins_over_the_present_default(line, label, value):
    """This is the file of a release that chose otherwise."""
    cli(f"{line} -o a.png")
    recipe = json.loads(cli("replay a.png").stdout)
    assert label in recipe["chosen"]
    recipe["parameters"][label] = [value] if label == "--root" else value
    cli("replay", forged(recipe), "-o", "replayed.png")
    cli(f"{line} {label} {value} -o typed.png")
    assert_same(pl.load_picture("replayed.png"), pl.load_picture("typed.png"))
    assert not np.array_equal(pl.load_picture("replayed.png"), pl.load_picture("a.png"))


@pytest.mark.parametrize("suffix", ["rle", "txt", "npy", "wif", "pbm"])
def test_a_choice_that_was_made_for_the_eye_is_not_forced_on_another_format(suffix):
    cli("repeats render 0011101 --shift 3 -o a.png")
    cli(f"replay a.png -o a.{suffix}")
    assert_same(pl.load_grid(f"a.{suffix}"), pl.repeats.Repeat("0011101", 3).panel())


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.name)
def test_a_recipe_of_format_one_is_read_as_it_is(path):
    recipe = pl.load_recipe(path)
    assert (recipe.format, recipe.version, recipe.chosen) == (1, "0.1.0", ())
    assert json.dumps(json.loads(str(recipe))).encode() in path.read_bytes()


def test_a_sheet_is_laid_out_afresh_at_another_scale():
    cli("automata sheet star --steps 8 --scale 1 -o a.png")
    cli("replay a.png --scale 9 -o b.png")
    cli("automata sheet star --steps 8 --scale 9 -o c.png")
    assert_same(pl.load_picture("b.png"), pl.load_picture("c.png"))


def test_format_one_replays_a_shallow_picture_at_eight_bits():
    data = b"P5 2 1 127\n\x00\x7f"
    stored = {
        "name": "a.pgm",
        "sha256": sha256(data).hexdigest(),
        "base64": b64encode(data).decode(),
    }
    given = {"PICTURE": stored, "--p": "0.3", "--seed": "1"}
    cli(
        "replay",
        forged({"format": 1, "command": ["channels", "bsc"], "parameters": given}),
        "-o",
        "b.png",
    )
    assert_same(pl.load_picture("b.png"), pl.channels.bsc([[0, 255]], 0.3, rng=1))


def test_format_one_replays_doubled_stitches_as_an_enlargement_and_then_says_so():
    old = Path(__file__).with_name("released-0.1") / "outputs/stitches.png"
    pl.replay(old, "a.png")
    pl.replay("a.png", "b.png")
    assert pl.load_recipe("a.png").parameters["--motif-scale"] == "3"
    assert_same(pl.load_picture("b.png"), pl.load_picture(old))


def test_replay_in_python_writes_what_the_command_does_and_prints_nothing(capsys, caplog):
    cli("weaving fit drawn.png -o a.png")
    cli("replay a.png --scale 2 -o typed.png")
    with caplog.at_level("INFO", "patternloom"):
        pl.replay("a.png", Path("called.png"), scale=2)
    assert Path("called.png").read_bytes() == Path("typed.png").read_bytes()
    assert capsys.readouterr() == ("", "")
    assert "drawn.png as" in caplog.text


def test_replay_in_python_finds_a_large_input_or_names_the_argument():
    pl.save_picture("large.png", soup((300, 300), 256))
    cli("channels gaussian large.png --sigma 9 -o a.png")
    Path("large.png").rename("moved.png")
    with pytest.raises(pl.FileFormatError, match=r"made from large\.png") as caught:
        pl.replay("a.png", "b.png")
    assert caught.value.argument == "inputs"
    pl.replay("a.png", "b.png", inputs="moved.png")
    assert_same(pl.load_picture("b.png"), pl.load_picture("a.png"))


@pytest.mark.parametrize(
    ("arguments", "blamed"),
    [
        ({"output": "a.png"}, "output"),
        ({"output": "b.docx"}, "output"),
        ({"output": "photos"}, "output"),
        ({"output": "b.png", "scale": 2}, "scale"),
    ],
)
def test_replay_in_python_refuses_with_the_librarys_errors(arguments, blamed):
    cli("channels gaussian photo.png --sigma 9 -o a.png")
    before = Path("a.png").read_bytes()
    with pytest.raises(pl.ArgumentError) as caught:
        pl.replay("a.png", **arguments)
    assert caught.value.argument == blamed
    assert Path("a.png").read_bytes() == before


def test_the_pixels_in_a_vector_plot_follow_its_scale():
    cli("radix orbit 3+2i -o a.svg")
    cli("radix orbit 3+2i --scale 2 -o b.svg")
    small, large = (
        re.search(r"base64,([^\"]+)", Path(n).read_text())[1] for n in ("a.svg", "b.svg")
    )
    assert len(large) > len(small)


def test_a_font_is_an_input_of_the_recipe():
    shutil.copy(files("reportlab") / "fonts/VeraIt.ttf", "font.ttf")
    cli("growth grow --text i --font font.ttf --width 9 -o a.svg")
    pl.replay("a.svg", "b.svg")
    assert Path("b.svg").read_bytes() == Path("a.svg").read_bytes()
