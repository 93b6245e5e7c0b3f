"""Any bytes give a value or our own error, and whatever we write, we read."""

import os
import signal
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import patternloom as pl
from parsers import PARSERS
from support import cli


@st.composite
def inputs(draw, parser):
    """A sample with some edits, a jumble of the language's words, or any bytes."""
    words = st.sampled_from([word.encode() for word in parser.words]) | st.binary(max_size=2)
    if draw(st.integers(0, 4)) == 4:
        return b"".join(draw(st.lists(words, max_size=30)))
    data = draw(st.sampled_from(parser.samples)).encode()
    for _ in range(draw(st.integers(1, 4))):
        at, length = draw(st.integers(0, len(data))), draw(st.integers(0, 12))
        piece = draw(words | st.just(data[at : at + length] * 2))
        data = data[:at] + piece + data[at + draw(st.sampled_from([0, 1, length])) :]
    return data


@pytest.mark.parametrize("name", PARSERS)
@given(st.data())
def test_any_bytes_give_a_value_that_can_be_saved_or_our_error(name, data):
    PARSERS[name].run(data.draw(inputs(PARSERS[name])))


@pytest.mark.filterwarnings("ignore:passed over")
@pytest.mark.parametrize(
    ("name", "load"),
    [
        ("macrocell", pl.load_pattern),
        ("life", pl.load_pattern),
        ("wif", pl.load_draft),
        ("grid", pl.load_grid),
        ("results", pl.load_results),
    ],
)
def test_the_samples_are_sound_before_they_are_edited(name, load):
    for sample in PARSERS[name].samples:
        Path("sample").write_text(sample, "utf-8")
        assert load("sample") is not None


@contextmanager
def watchdog(seconds=20):
    """End the process if the block takes so much of the processor's own time."""
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


#: Each would take many minutes if any step were quadratic.
LONG = {
    "one long row": ("grid", "0," * 100_000 + "\n" + "0,1\n" * 100_000),
    "many headings": ("results", "snr,rank" + ",file" * 100_000 + "\n" + "1,1\n" * 100_000),
    "open brackets": ("numeral", "[" * 300_000),
    "many digits": ("numeral", "1" * 400_000),
    "many factors": ("numeral", "1e4000*" * 2800 + "1"),
    "deep nesting": ("recipe", "[" * 300_000),
    "many nodes": ("macrocell", "[M2]\n" + "*$\n" * 50_000),
    "many sections": ("wif", "[WIF]\n" + "".join(f"[S{n}]\na=1\n" for n in range(50_000))),
}


@pytest.mark.skipif(os.name != "posix", reason="it needs a timer of the processor's time")
@pytest.mark.parametrize("kind", LONG)
def test_a_long_input_is_dealt_with_in_one_pass(kind):
    name, text = LONG[kind]
    with watchdog():
        PARSERS[name].run(text.encode())


far = st.sampled_from([0, 2**61, -(2**61), 2**62 - 70, 1 - 2**62]).flatmap(
    lambda at: st.integers(at, at + 69)
)


@given(st.lists(st.tuples(far, far), min_size=1, max_size=6, unique=True))
def test_cells_anywhere_within_the_limit_come_back(cells):
    cells = sorted(cells)
    top, left = np.min(cells, axis=0).tolist()
    runs, row, col = "", top, left
    for down, across in cells:
        gaps = {"$": down - row, "b": across - (col if down == row else left)}
        runs += "".join(f"{count}{tag}" for tag, count in gaps.items() if count) + "o"
        row, col = down, across + 1
    Path("a.rle").write_text(f"#CXRLE Pos={left},{top}\nx = {2**40}, y = {2**40}\n{runs}!")
    pl.save("b.rle", pl.load_pattern("a.rle"))
    assert pl.load_pattern("b.rle").live().tolist() == [list(cell) for cell in cells]


def test_the_widest_macrocell_file_comes_back_from_rle():
    Path("far.mc").write_text(PARSERS["macrocell"].samples[-1])
    cli("automata run far.mc -o far.rle")
    assert np.array_equal(pl.load_pattern("far.rle").live(), pl.load_pattern("far.mc").live())
    assert pl.load_pattern("far.rle").shape[0] > 2**61


def test_a_file_that_we_could_not_read_is_written_with_a_warning(monkeypatch):
    glider = pl.automata.Pattern([[0, 1, 0], [0, 0, 1], [1, 1, 1]], origin=(2**62 - 9, 0))
    torus = pl.automata.Pattern([[1]], boundary="wrap", bounds=40_000)
    monkeypatch.setattr("patternloom.formats._text.MAX_BYTES", 200)
    for name, thing in [("a.rle", glider.advance(80)), ("a.rle", torus), ("a.csv", np.eye(20) > 0)]:
        with pytest.warns(UserWarning, match="past the limit for reading"):
            pl.save(name, thing)
        with pytest.raises(pl.FileFormatError, match=r"limit|at most"):
            pl.load_pattern(name)


def test_a_macrocell_file_of_very_many_tiles_is_not_expanded():
    lone = "*$\n4 1 0 0 0\n5 2 0 0 0\n6 3 0 0 0\n"
    Path("a.mc").write_text(
        "[M2]\n" + lone + "".join(f"{n + 3} {f'{n} ' * 4}\n" for n in range(4, 16))
    )
    assert pl.load_pattern("a.mc").population == 4**12
    with pytest.raises(pl.FileFormatError, match="the limit is"):
        pl.load_grid("a.mc")
