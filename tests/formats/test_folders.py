"""Many files in one folder, each of which is written entirely or not at all."""

import errno
import os

import pytest

import patternloom as pl
from patternloom.formats._disk import Folder


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_folder_is_made_with_its_first_file(tmp_path):
    files = Folder(place := tmp_path / "a" / "b")
    assert not place.parent.exists()
    files.write("one", [b"1", memoryview(b"23")])
    files.write("two", [bytes(1 << 17), b"4"])
    assert contents(place) == {"one": b"123", "two": bytes(1 << 17) + b"4"}


@pytest.mark.parametrize("is_new", [True, False])
def test_a_full_disk_leaves_only_whole_files(tmp_path, monkeypatch, is_new):
    def full(*_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    files = Folder(place := tmp_path / "set" if is_new else tmp_path)
    files.write("one", [b"1"])
    with monkeypatch.context() as patch:
        patch.setattr(os, "write", full)
        with pytest.raises(OSError, match="space") as caught:
            files.write("two", [b"2"])
    assert caught.value.filename == str(place / "two")
    assert contents(place) == {"one": b"1"}


@pytest.mark.skipif(os.name != "posix", reason="it needs links and modes")
def test_what_is_in_an_old_folder_keeps_its_links_and_modes(tmp_path):
    (tmp_path / "real").write_bytes(b"old")
    (tmp_path / "real").chmod(0o600)
    (tmp_path / "link").symlink_to("real")
    Folder(tmp_path).write("link", [b"new"])
    assert (tmp_path / "link").is_symlink()
    assert contents(tmp_path) == {"link": b"new", "real": b"new"}
    assert (tmp_path / "real").stat().st_mode & 0o777 == 0o600


def test_a_set_is_not_replaced_by_way_of_a_missing_folder(tmp_path):
    pl.save_stimulus_set(tmp_path / "set", "box", count=2, rng=1)
    before = contents(tmp_path / "set")
    with pytest.raises(ValueError, match="holds a set already"):
        pl.save_stimulus_set(tmp_path / "missing" / ".." / "set", "box", count=2, rng=2)
    assert contents(tmp_path / "set") == before


def test_what_is_left_of_an_unfinished_set_is_pointed_out(tmp_path):
    pl.save_stimulus_set(tmp_path, "box", count=5, rng=1)
    (tmp_path / "manifest.csv").rename(tmp_path / "notes.png")
    with pytest.warns(UserWarning, match="holds 3 files from before, such as 000002.png"):
        pl.save_stimulus_set(tmp_path, "box", count=2, rng=2)
    (tmp_path / "manifest.csv").unlink()
    assert len(pl.save_stimulus_set(tmp_path, "box", count=5, rng=2)) == 5  # With no warning.
