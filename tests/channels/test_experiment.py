"""Huang and Chikhaoui's experiment, from the stimuli to Table XX-4."""

from pathlib import Path

import numpy as np
import pytest

import patternloom as pl
from patternloom import channels
from patternloom.channels import PAPER_COMPARISONS, PAPER_RANKS, Comparisons, Ranks
from support import ENCODINGS, photograph


def test_conversions():
    level = channels.noise_level(snr=20, bits=7)
    assert level == pytest.approx((0.029535, 12.7, 20), abs=1e-6)
    assert channels.noise_level(p=level.p, bits=7) == pytest.approx(level)
    assert channels.noise_level(sigma=12.7, bits=7) == pytest.approx(level)
    assert channels.noise_level(p=0) == (0, 0, np.inf)
    assert channels.noise_level(sigma=200).p is None


def test_a_nominal_match_is_cleaner_than_its_label_and_an_achieved_one_is_not():
    picture = channels.requantise(photograph((700, 700)), 7)
    nominal = channels.matched_pair(picture, 12, bits=7, rng=1)
    assert (nominal.p, nominal.sigma) == channels.noise_level(snr=12, bits=7)[:2]
    assert nominal.gaussian_snr > 12.8
    for snr in (12, 24, 50):
        pair = channels.matched_pair(picture, snr, match="achieved", bits=7, rng=1)
        assert channels.psnr(picture, pair.gaussian, bits=7) == pytest.approx(snr, abs=0.05)
        assert pair.bsc_snr == pytest.approx(snr, abs=0.1 if snr < 50 else 2)


@pytest.mark.parametrize(
    ("name", "equivalent", "line", "matching", "paired"),
    [
        ("face", (17.2, 16.4, 16.2, 14.8), (0.3021, 11.278, 16.16), (16, 16.5), None),
        (
            "cameraman",
            (22.6, 21, 19.3, 17.55, 14.25),
            (0.6779, 6.128, 19.02),
            (16.5, 20),
            (16.5, 20),
        ),
        ("crowd", (21.4, 20.2, 18.25, 16.5, 14.4), (0.7149, 5.783, 20.28), (20, 22), (16.5, 20)),
    ],
)
def test_the_papers_results(name, equivalent, line, matching, paired):
    ranks = PAPER_RANKS[name]
    assert ranks.equivalent_snr() == pytest.approx(equivalent)
    assert ranks.isopreference() == pytest.approx(line, rel=3e-4)
    assert ranks.crossover() == matching
    assert paired is None or PAPER_COMPARISONS[name].crossover() == paired


def test_a_mid_grey_picture_is_noisiest_before_every_bit_flips():
    pair = channels.matched_pair(np.full((400, 400), 64), 12, bits=7, match="achieved", rng=1)
    assert pair.p < 0.5
    assert pair.bsc_snr == pytest.approx(12, abs=0.1)


def test_ties_and_no_crossover():
    assert Comparisons([10, 20, 30], [1, 5, 9], [9, 5, 1]).crossover() == (10, 30)
    assert Comparisons([10, 20], [6, 9], [4, 1]).crossover() is None
    assert Ranks([20, 10], [1, 2]).isopreference() == (1, 0, None)


TABLES = [
    "picture,snr,rank\ncafé,20,1.5\ncafé,16.5,1.25\n",
    "Our results, May\n\nObserver;Picture;S/N (dB);RANK\nA;café;16,5;1\n"
    "B;café;16,5;1,5\n;;;\nA;café;20;1,5\n",
    'rank\tsnr\tPicture name\n"1,5"\t20 dB\t café \n1.25\t16.50\tcafé',
]


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("table", TABLES)
def test_tables_as_they_are_saved(table, encoding):
    Path("a.csv").write_bytes(ENCODINGS[encoding](table))
    assert pl.load_results("a.csv") == {"café": Ranks([20, 16.5], [1.5, 1.25])}


def test_two_spellings_of_one_accent_are_one_name():
    Path("a.csv").write_text("picture,snr,rank\n\xe9,20,1\ne\u0301,12,2", "utf-8")
    assert pl.load_results("a.csv") == {"é": Ranks([20, 12], [1, 2])}


def test_single_trials_are_counted():
    Path("a.csv").write_text("snr,preferred\n20,BSC\n20,bsc\n20,Gaussian\n12,gaussian\n")
    assert pl.load_results("a.csv") == {"picture": Comparisons([20, 12], [2, 0], [1, 1])}


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("a,b\n1,2", "no row names the columns"),
        ("snr,rank\n16,5,1", "line 2: .*decimal comma"),
        ("snr,rank\n20,1\n12,", "line 3, column 2: the field is empty"),
        ("snr,rank\n20,first", "line 2, column 2: expected a number"),
        ("snr,rank\n20,0\n20,2\n12,2", "a rank must be from 1 to 2, not 0"),
        ("snr,rank,\n20,1,5\n12,2,", "line 2: .*decimal comma"),
        ('snr,rank,note\n20,1,a\n16,2,"odd\n12,2,b', "line 3: a quote is never closed"),
        ('snr,bsc,gaussian\n20,"1,200",900\n12,5,30', "line 2, column 2: write a count in plain"),
        ("snr,preferred\n20,left", "expected bsc or gaussian"),
        ("picture,snr,rank\nFace,20,1\nface,12,1", "differ only in case"),
    ],
)
def test_a_broken_table_is_told(table, message):
    Path("a.csv").write_text(table)
    with pytest.raises(pl.FileFormatError, match=message):
        pl.load_results("a.csv")


@pytest.mark.parametrize("results", [PAPER_RANKS, PAPER_COMPARISONS])
def test_results_round_trip_and_names_stay_text(results):
    named = {'=1+1, "é"': results["crowd"], "'-x": results["cameraman"]}
    pl.save("a.csv", named)
    assert pl.load_results("a.csv") == named
    assert "\n\"'=1+1" in Path("a.csv").read_text("utf-8")


def test_the_plot_has_the_points_and_the_line():
    figure = pytest.importorskip("matplotlib.figure").Figure()
    line, points, _ = channels.plot_results(
        {"a": PAPER_RANKS["face"]}, ax=figure.add_subplot()
    ).lines
    assert points.get_ydata() == pytest.approx([17.2, 16.4, 16.2, 14.8])
    assert line.get_ydata()[0] == pytest.approx(0.3021 * 20 + 11.278, abs=0.01)


@pytest.mark.parametrize("power", [1e-9, 0.3, 7, 650.25, 16_000, 16_383.9])
@pytest.mark.parametrize("curve", [np.square, lambda s: min(s**3, 16_384), lambda s: s // 1 * 99])
def test_hemming_in_changes_no_result_of_the_bisection(monkeypatch, power, curve):
    matching = pl.channels._matching
    quick = matching._bisect(curve, power, 12_800)
    monkeypatch.setattr(matching, "_bracket", lambda _, __, high: (0, high))
    assert quick == matching._bisect(curve, power, 12_800)
