"""The table of formats is sound, and is what loading, saving, the help and the manual say."""

import re
from pathlib import Path

import numpy as np
import pytest

import patternloom as pl
from patternloom.formats._registry import FORMATS, Kind, by_signature, suffixes
from support import cli, soup

GRID = soup((6, 6))
THINGS = {
    Kind.GRID: lambda: GRID,
    Kind.PATTERN: lambda: pl.automata.Pattern(GRID),
    Kind.TREE: lambda: pl.growth.grow(9, rng=1),
    Kind.OUTLINE: lambda: pl.radix.PRESETS["pebble"].outline(2),
    Kind.LAYOUT: lambda: pl.lay_out(GRID, pens=1),
    Kind.DRAFT: lambda: pl.weaving.Draft.from_grid(GRID),
    Kind.FIT: lambda: pl.weaving.fit(GRID, 8),
    Kind.CHART: lambda: pl.weaving.Chart(GRID),
    Kind.PLOT: lambda: pytest.importorskip("matplotlib.figure").Figure().add_subplot(),
    Kind.TABLE: lambda: [{"a": 1}],
    Kind.RESULTS: lambda: pl.channels.PAPER_RANKS,
    Kind.PICTURE: lambda: GRID.astype(bool),
    Kind.ANIMATION: lambda: [GRID, 1 - GRID],
}
SAVERS = {Kind.PICTURE: pl.save_picture, Kind.ANIMATION: pl.save_animation}


@pytest.mark.parametrize("each", [each for each in FORMATS if each.reader], ids=lambda f: f.name)
def test_a_reader_has_what_is_asked_of_it(each):
    reader = each.load_reader()
    assert callable(reader.decode)
    if each.content in ("pattern", "draft"):
        assert not reader.recognises("0,1\n1,0\n")


@pytest.mark.filterwarnings("ignore:JPEG changes")
@pytest.mark.parametrize("kind", Kind)
def test_a_thing_is_saved_in_the_formats_of_the_table_and_no_others(kind):
    pytest.importorskip("ezdxf")
    thing, save = THINGS[kind](), SAVERS.get(kind, pl.save)
    kind = Kind.GRID if kind is Kind.PATTERN else kind  # A pattern can be saved as its cells.
    for each in FORMATS:
        for suffix in each.suffixes:
            path = Path(f"a{suffix}")
            if each.suffixes[0] not in suffixes(kind):
                with pytest.raises(ValueError, match=re.escape(", ".join(suffixes(kind)))):
                    save(path, thing)
                continue
            save(path, np.dstack([thing] * 3) if suffix == ".ppm" else thing)
            assert by_signature(path.read_bytes()) == (each if each.signature else None) or (
                suffix == ".apng"
            )
            path.unlink()


def test_the_help_lists_the_formats_of_the_table():
    listed = " ".join(cli("growth grow --help").stdout.split())
    assert "Formats: .png .svg .pdf .dxf .swc" in listed


def test_the_manual_names_every_format():
    page = (Path(__file__).parents[2] / "docs/files.md").read_text("utf-8")
    assert [suffix for suffix in suffixes(*Kind) if f"`{suffix}`" not in page] == []
