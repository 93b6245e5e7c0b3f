"""From photographs to statistics and thresholds."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest
from scipy import ndimage

import patternloom as pl
from patternloom.textures import patch_statistics
from support import cli, photograph, soup


def test_the_published_order():
    data = pytest.importorskip("skimage.data")
    names = ["grass", "gravel", "brick", "camera", "astronaut", "coffee", "chelsea"]
    found = patch_statistics([getattr(data, name)() for name in names], reject_blur=False)
    spread = list(found.deviations().values())
    upright, diagonal, thetas, alpha = spread[:2], spread[2:4], spread[4:8], spread[8]
    assert min(upright) > max(diagonal)
    assert min(diagonal) > alpha > 2 * max(thetas)
    assert [*upright, *diagonal, alpha] == pytest.approx([0.19, 0.23, 0.15, 0.16, 0.14], abs=0.02)
    assert found.threshold({"beta_v": 3}) == pytest.approx(1)
    both = found.threshold({"beta_h": 1, "alpha": 1})
    covariance = np.cov(found.statistics.beta_h, found.statistics.alpha, bias=True)
    assert both == pytest.approx(spread[1] / np.sqrt(covariance.sum() / 2))


def test_white_noise_varies_alike_in_all_nine():
    spread = patch_statistics(soup((1600, 1600), 256), reject_blur=False).deviations()
    assert list(spread.values()) == pytest.approx([0.033] * 9, abs=0.004)


def test_whitening_takes_out_what_all_patches_share():
    smooth = ndimage.gaussian_filter(soup((640, 640), 256) / 255, 1.2)
    plain, white = (patch_statistics(smooth, whiten=w).statistics for w in (False, True))
    assert plain.beta_h.mean() > 0.3
    assert abs(white.beta_h.mean()) < 0.03


def test_blurred_patches_are_rejected_and_blank_ones_dropped():
    sharp = soup((640, 640), 256) / 255
    pictures = {"sharp": sharp, "soft": ndimage.gaussian_filter(sharp, 3), "blank": 0 * sharp}
    found = patch_statistics(pictures)
    assert found.names == ("sharp", "soft", "blank")
    assert found.picture.tolist() == [0] * 100 + [1] * 100
    assert found.in_focus.tolist() == [True] * 100 + [False] * 100


def test_three_levels_have_equal_shares():
    found = patch_statistics(photograph((256, 256)), levels=3)
    assert len(found.statistics) == 33
    assert found.statistics["A_1"] == pytest.approx(np.full((16, 3), 1 / 3), abs=0.02)


def test_from_a_folder_to_a_table_and_a_plot():
    Path("photos/more").mkdir(parents=True)
    for name, shape in (("10.png", (64, 128)), ("9.tif", (64, 64)), ("more/a.png", (130, 70))):
        pl.save_picture(f"photos/{name}", photograph(shape))
    Path("photos/notes.txt").write_text("Taken in May")
    said = json.loads(cli("textures photographs photos -o t.csv --plot p.png --json").stdout)
    rows = list(csv.DictReader(Path("t.csv").read_text().splitlines()))
    assert [(Path(row["picture"]).name, int(row["row"]), int(row["col"])) for row in rows] == [
        *[("9.tif", 0, 0), ("10.png", 0, 0), ("10.png", 0, 64), ("a.png", 0, 0), ("a.png", 64, 0)]
    ]
    assert said["alpha"]["deviation"] == pytest.approx(np.std([float(r["alpha"]) for r in rows]))
    assert pl.load_picture("p.png").std() > 20
