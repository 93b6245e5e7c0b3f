import json
import warnings
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from scipy import ndimage

import patternloom as pl
from patternloom.weaving import fit
from strategies import grids
from support import cli, soup
from textiles import HEART, STRIPED, YARNS, assert_oracle_agrees, heart, lit_unevenly

STAR = pl.automata.MOTIFS["star"]
small = st.tuples(st.integers(1, 14), st.integers(1, 14))


def quietly(*given, **options):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".* of the cells had to change")
        return fit(*given, **options)


def seen(made):
    """The state that shows most in each cell, from the draft alone and its threads' spacing."""
    draft, (rows, cols) = made.draft, made.design.shape
    face = np.where(draft.drawdown()[..., None], draft.warp, draft.weft[:, None])
    sizes = []
    for side, threads in (("WEFT", len(draft.weft)), ("WARP", len(draft.warp))):
        sizes.append(np.full(threads, float(draft.details[side][1].partition("=")[2])))
        for line in draft.details.get(f"{side} SPACING", ()):
            sizes[-1][int(line.partition("=")[0]) - 1] = float(line.partition("=")[2])
    area = np.outer(*sizes)
    if made.structure == "taquete":  # The wefts cover the warp.
        area *= 1 - draft.drawdown()
    shares = [(face == yarn).all(axis=2) * area for yarn in made.palette]
    return (
        np.reshape(shares, (-1, rows, len(face) // rows, cols, face.shape[1] // cols))
        .sum((2, 4))
        .argmax(0)
    )


def assert_sound(made, shafts, treadles, at_once=2):
    draft, yarns = made.draft, len(np.unique(made.profile))
    longest = max(3, 2 * yarns - 2) if made.structure == "taquete" else 3
    report = draft.report(max_float=longest)
    assert (report.floats, report.holds_together) == ((), True)
    assert draft.shafts <= shafts
    assert draft.treadles <= treadles
    assert not draft.treadles or draft.treadling.sum(axis=1).max() <= at_once
    assert np.array_equal(seen(made), made.profile)
    assert made.changed == np.count_nonzero(made.profile != made.design)
    pl.save("cloth.wif", made)
    assert_oracle_agrees("cloth.wif", draft)


@settings(max_examples=120)
@given(
    grids(shapes=small),
    st.integers(3, 16),
    st.integers(6, 14),
    st.sampled_from([1, 2, 9]),
    st.sampled_from([None, "summer-winter", "taquete", "turned-twill"]),
    st.booleans(),
)
def test_any_design_fits_holds_and_shows(design, shafts, treadles, at_once, structure, is_square):
    if is_square:
        design = np.triu(design[: min(design.shape), : min(design.shape)])
        design = design | design.T
    shafts = max(shafts, 6) if structure == "turned-twill" else shafts
    treadles = max(treadles, 8) if structure == "taquete" else treadles
    made = quietly(design, shafts, treadles=treadles, at_once=at_once, structure=structure)
    assert made.structure == (structure or made.structure)
    assert_sound(made, shafts, treadles, at_once)


@given(grids(levels=5, shapes=small), st.integers(3, 16))
def test_any_design_in_colours(design, shafts):
    assert_sound(quietly(design, shafts, liftplan=True, palette="tiles"), shafts, 0)


@given(grids(shapes=small), st.integers(4, 12), st.integers(6, 12))
def test_mirrors_survive(half, shafts, treadles):
    design = np.hstack([half, half[:, ::-1]])
    profile = quietly(np.vstack([design, design[::-1]]), shafts, treadles=treadles).profile
    assert np.array_equal(profile, profile[::-1])
    assert np.array_equal(profile, profile[:, ::-1])


@pytest.mark.parametrize("seed", range(5))
def test_no_choice_of_columns_changes_fewer_cells(seed):
    design = soup((12, 9), seed=seed)
    gaps = (design[:, :, None] != design[:, None]).sum(axis=0)
    least = min(gaps[:, some].min(axis=1).sum() for some in combinations(range(9), 4))
    assert quietly(design, 6, liftplan=True, structure="taquete").changed <= least


def test_summer_and_winter_is_threaded_and_woven_as_weavers_do():
    draft = fit([[1, 0], [0, 1]], 4, structure="summer-winter").draft
    assert (draft.threading.argmax(axis=1) + 1).tolist() == [1, 3, 2, 3, 1, 4, 2, 4]
    lifts = [(np.flatnonzero(pick) + 1).tolist() for pick in draft.liftplan()[:8]]
    assert lifts == [[1, 2], [1, 4], [3, 4], [2, 4]] * 2
    assert (draft.treadles, draft.treadling.sum(axis=1).max()) == (6, 1)
    assert draft.tieup[:2].tolist() == [[1, 1, 0, 0], [0, 0, 1, 1]]


@pytest.mark.parametrize(("shafts", "side"), [(6, 3), (8, 4)])
def test_two_blocks_get_a_turned_twill_with_clean_cuts(shafts, side):
    made = fit([[1, 0], [0, 1]], shafts)
    cloth = made.draft.drawdown()
    assert (made.structure, cloth.shape) == ("turned-twill", (2 * side, 2 * side))
    assert (cloth[side - 1] != cloth[side]).all()
    assert (cloth[:, side - 1] != cloth[:, side]).all()


def assert_a_heart(profile):
    """One piece, with two lobes at the top, that narrows toward the bottom."""
    rows = profile[profile.any(axis=1)]
    assert ndimage.label(profile)[1] == 1
    assert ndimage.label(rows[0])[1] == 2
    assert 2 * rows[-1].sum() < rows.sum(axis=1).max()
    assert len(np.unique(rows[len(rows) // 3 :].sum(axis=1))) >= 3


@pytest.mark.parametrize(("shafts", "most"), [(4, 0.08), (8, 0.025)])
@pytest.mark.parametrize("name", ["heart.png", "photo.jpg"])
def test_a_heart_goes_to_a_loom_in_one_command(name, shafts, most):
    pl.save_picture("heart.png", 255 - 255 * HEART)
    with pytest.warns(UserWarning, match="JPEG changes"):
        pl.save_picture("photo.jpg", lit_unevenly(heart(300, 400, 0.8)))
    done = cli(f"weaving fit {name} --shafts {shafts} --json --preview look.png -o a.wif")
    found = json.loads(done.stdout)
    drawing = pl.load_drawing(name, figure="ink")
    made = fit(pl.prepare_drawing(drawing, cells=min(drawing.shape[1], 40)), shafts)
    assert pl.load_draft("a.wif") == made.draft
    assert np.array_equal(pl.load_picture("look.png"), made.picture())
    assert found["changed"] == made.changed <= most * found["cells"]
    assert_sound(made, shafts, shafts + 2)
    assert_a_heart(made.profile)


def test_a_star_is_whole_on_eight_shafts_and_an_ornament_keeps_its_symmetry():
    assert fit(STAR, 8).changed == 0
    assert_sound(fit(STAR, 4), 4, 6)
    profile = quietly(pl.automata.ornament(STAR, 14), 8).profile
    assert np.array_equal(profile, profile.T)


def test_each_colour_gets_its_own_weft():
    made = fit(pl.Drawing(STRIPED, YARNS), 10, liftplan=True)
    assert (made.structure, made.changed) == ("taquete", 0)
    assert made.draft.weft[:4].tolist() == YARNS.tolist()


def test_the_picture_has_the_design_and_then_cloth_that_looks_like_it():
    picture = fit(HEART, 8, palette="ink").picture()[24:-48, 24:-24, 0]
    design, cloth = (
        np.asarray(Image.fromarray(part).resize((15, 15), Image.Resampling.BOX))
        for part in (picture[:, : len(picture)], picture[:, -len(picture) :])
    )
    assert np.array_equal(design < 128, HEART)
    assert np.count_nonzero((cloth < 128) != HEART) <= 6


def test_it_says_what_more_would_bring():
    pl.save("a.png", STRIPED, palette=YARNS)
    assert "a higher --at-once or --liftplan, only" in cli("weaving fit a.png -o a.wif").stderr
    with pytest.warns(UserWarning, match="of the cells had to change.* more shafts"):
        fit(soup((30, 30)), 4)


def test_the_notation_of_a_repeat_is_a_grid():
    notation = json.loads(cli("repeats search --width 8 --seed 1 --json").stdout)["found"][0][
        "repeat"
    ]
    panel = pl.repeats.Repeat.parse(notation).panel()
    cli("weaving draft -o a.wif", notation)
    assert np.array_equal(pl.load_grid("a.wif"), panel)
    assert json.loads(cli("weaving fit --json -o a.png", notation).stdout)["cells"] == panel.size


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"shafts": 2}, "shafts must be a whole number from 3 to 64"),
        ({"treadles": 2}, "treadles is 2, which is too few.*at_once.*liftplan"),
        ({"shafts": 4, "structure": "turned-twill"}, "two blocks of .* need 6"),
        ({"grid": STRIPED, "structure": "summer-winter"}, "has 4; use structure='taquete'"),
        ({"liftplan": True, "treadles": 6}, "treadles must be left out with liftplan"),
        ({"repeat": 99}, "repeat makes 1,485 cells along a side"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(ValueError, match=message):
        fit(**{"grid": HEART, "shafts": 8} | options)


def test_a_preview_is_a_second_png_file_that_no_recipe_names():
    for preview in ("a.png", "b.svg"):
        assert "--preview" in cli(f"weaving fit star --preview {preview} -o a.png", status=2).stderr
    cli("weaving fit star --preview b.png -o a.wif")
    assert "--preview" not in pl.load_recipe("b.png").parameters


def test_the_warning_names_the_treadles_if_they_are_what_is_short():
    with pytest.warns(UserWarning, match="hard to know; with more treadles"):
        pl.weaving.fit(STRIPED, 16, treadles=10, at_once=1)
