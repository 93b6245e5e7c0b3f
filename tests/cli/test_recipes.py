"""Pictures that remake themselves. The files in recipes-1 must replay in every later release."""

import json
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

import patternloom as pl
from patternloom.cli import main
from patternloom.formats import _png
from support import assert_same, cli, soup

STORED = sorted(Path(__file__).with_name("recipes-1").iterdir())
EVOLVE = {"format": 1, "command": ["automata", "evolve"], "parameters": {"MOTIF": "hook"}}


def forged(recipe):
    pl.save("forged.png", [[1]])
    text = recipe if isinstance(recipe, str) else json.dumps(recipe)
    data = _png.with_text(Path("forged.png").read_bytes(), "patternloom recipe", text)
    Path("forged.png").write_bytes(data)
    return "forged.png"


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.name)
def test_files_of_format_one_replay(path):
    cli("replay", path, "-o", path.name)
    if path.suffix == ".png":
        assert_same(pl.load_picture(path.name), pl.load_picture(path))
    else:
        new, old = (p.read_text("utf-8").split("<metadata")[0] for p in (Path(path.name), path))
        assert new == old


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
        (EVOLVE | {"format": 2}, "has format 2"),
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


@given(st.sampled_from(["format", "command", "parameters", "MOTIF", "--steps", "--rule"]), values)
def test_any_value_anywhere_gives_a_picture_or_a_refusal(key, value):
    recipe = EVOLVE | {key: value} if key in EVOLVE else with_parameters(**{key: value})
    result = CliRunner().invoke(
        main, ["replay", forged(recipe), "-o", "a.png"], catch_exceptions=False
    )
    assert result.exit_code in (0, 2)


def test_the_library_writes_no_recipe():
    assert "has no recipe" in cli("replay repeat.png -o a.png", status=2).stderr
