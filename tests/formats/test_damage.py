"""Damaged input gives a result or our error, and a failed write loses nothing."""

import gzip
import os
from functools import cache
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import tifffile
from hypothesis import given, settings
from hypothesis import strategies as st

import patternloom as pl
from support import assert_same, soup

GRID = soup((5, 9))


def write_workbook(path):
    book = openpyxl.Workbook()
    book.active.append([0, 1, 1])
    book.save(path)


WRITERS = {
    **{
        f"a.{s}": lambda p: pl.save(p, GRID)
        for s in ("png", "tif", "bmp", "gif", "pbm", "pgm", "npy")
    },
    **{f"a.{s}": lambda p: pl.save(p, GRID) for s in ("cells", "txt", "csv", "wif")},
    "a.rle": lambda p: pl.save(
        p, pl.automata.Pattern(GRID, rule="life", boundary="wrap", title="A")
    ),
    "a.lif": lambda p: Path(p).write_text("#Life 1.05\n#R 23/3\n#P -1 2\n.*\n**\n#P 5 5\n*"),
    "b.lif": lambda p: Path(p).write_text("#Life 1.06\n0 1\n-3 4\n"),
    "a.mc": lambda p: Path(p).write_text("[M2]\n#R B3/S23\n.*$**$\n4 1 0 0 1\n5 2 2 0 0\n"),
    "b.rle": lambda p: Path(p).write_text("x = 50000, y = 50000\n3o40000$39998b3o!"),
    "a.gz": lambda p: Path(p).write_bytes(gzip.compress(b"x = 2, y = 2\no$2o!", mtime=0)),
    "b.png": lambda p: pl.save_picture(p, soup((3, 3, 3), 65536)),
    "b.tif": lambda p: tifffile.imwrite(p, soup((3, 5), 65536), bigtiff=True, byteorder=">"),
    "a.xlsx": write_workbook,
    "b.csv": lambda p: pl.save(p, pl.channels.PAPER_RANKS),
}
LOADERS = [getattr(pl, name) for name in pl.__all__ if name.startswith("load_")]
PIECES = [
    b"0",
    b"-",
    b"99999999999",
    b"\n",
    b",",
    b";",
    b'"',
    b"=",
    b"$",
    b"\0",
    b"\xff",
    b"[",
    b"#",
    b" ",
    "²".encode(),
]
edits = st.lists(
    st.tuples(
        st.floats(0, 1),
        st.integers(0, 3) | st.just(999),
        st.sampled_from(PIECES) | st.binary(max_size=2),
    ),
    min_size=1,
    max_size=3,
)


@pytest.fixture(autouse=True)
def _small_limit(monkeypatch):
    """A changed header can make a valid picture of a billion pixels, which is only slow."""
    monkeypatch.setattr("patternloom.formats.images.decoded.MAX_PIXELS", 1 << 20)


@cache
def sample(name):
    """A file that is read while it is whole, so that any refusal comes of the damage."""
    WRITERS[name](name)
    {"b.rle": pl.load_pattern, "b.csv": pl.load_results}.get(name, pl.load_grid)(name)
    return Path(name).read_bytes()


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", WRITERS)
@settings(max_examples=settings().max_examples // 2)
@given(edits)
def test_damage_gives_a_result_or_our_error(name, edits):
    data = sample(name)
    for place, removed, inserted in edits:
        at = int(place * len(data))
        data = data[:at] + inserted + data[at + removed :]
    Path(name).write_bytes(data)
    messages, results = [], {}
    for load in LOADERS:
        try:
            is_many = load in (pl.load_pictures, pl.load_textures)
            results[load] = list(load(name)) if is_many else load(name)
        except pl.FileFormatError as error:
            messages.append(str(error))
    assert all(message.startswith(f"{name}: ") and "\n" not in message for message in messages)
    for load in results.keys() & {pl.load_grid, pl.load_motif, pl.load_texture}:
        pl.save("again.npy", results[load])
        assert_same(results[load], pl.load_grid("again.npy"))


@pytest.mark.parametrize("failure", [KeyboardInterrupt, OSError(28, "No space left on device")])
@pytest.mark.parametrize("name", ["a.png", "a.rle", "a.wif", "b.png"])
def test_a_failed_write_leaves_the_old_file_whole(monkeypatch, name, failure):
    def failing(handle, data, write=os.write):
        write(handle, data[:9])
        raise failure

    Path(name).write_text("precious")
    with monkeypatch.context() as patch:
        patch.setattr(os, "write", failing)
        with pytest.raises((KeyboardInterrupt, OSError)):
            WRITERS[name](name)
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [(name, "precious")]


@pytest.mark.skipif(os.name != "posix", reason="needs links and modes")
def test_a_write_goes_through_a_link_and_keeps_the_mode():
    Path("real.txt").touch(0o600)
    Path("link.txt").symlink_to("real.txt")
    pl.save("link.txt", GRID)
    assert np.array_equal(pl.load_grid("real.txt"), GRID)
    assert Path("real.txt").stat().st_mode & 0o777 == 0o600


def test_a_system_that_takes_a_few_bytes_at_a_time_gets_them_all(monkeypatch):
    pl.save("whole.png", np.eye(9, dtype=int))
    with monkeypatch.context() as patch:
        patch.setattr(os, "write", lambda handle, data, write=os.write: write(handle, data[:7]))
        pl.save("slow.png", np.eye(9, dtype=int))
    assert Path("slow.png").read_bytes() == Path("whole.png").read_bytes()
