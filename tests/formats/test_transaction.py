"""A job writes all of its files or none, and never replaces one that it reads."""

import errno
import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest

import patternloom as pl
from patternloom.formats import _lock, _transaction
from patternloom.formats._transaction import Transaction
from support import cli, photograph, python, soup

posix_only = pytest.mark.skipif(os.name != "posix", reason="it needs links, modes or signals")


def contents(folder="."):
    paths = Path(folder).rglob("*")
    return {p.relative_to(folder).as_posix(): p.is_file() and p.read_bytes() for p in paths}


def refused(line):
    """The message of a command that must fail, and leave every file as it was."""
    before = contents()
    message = cli(line, status=2).stderr
    assert contents() == before
    return message


def write_three():
    with Transaction() as files:
        files.make_folder(Path("a/b"))
        for name in ("old", "a/b/new", "last"):
            files.write(name, [b"new ", memoryview(name.encode()), bytes(1 << 17)])


def fail_once(monkeypatch, call, turn, error, *, after=False):
    """Make a system call raise an error on one of its turns, before or after it does its work."""
    real, turns = getattr(os, call), iter(range(1000))

    def faulty(*arguments):
        is_due = next(turns) == turn
        result = real(*arguments) if after or not is_due else None
        if is_due:
            raise error
        return result

    monkeypatch.setattr(os, call, faulty)


@pytest.fixture
def old():
    Path("old").write_bytes(b"old")
    Path("last").write_bytes(b"last")
    return contents()


def test_every_file_takes_its_place(old):
    write_three()
    made = {name: f"new {name}".encode() + bytes(1 << 17) for name in ("old", "a/b/new", "last")}
    assert contents() == made | {"a": False, "a/b": False}


@pytest.mark.parametrize("has_links", [True, False])
@pytest.mark.parametrize("error", [OSError(errno.ENOSPC, "no space"), KeyboardInterrupt()])
@pytest.mark.parametrize(
    ("call", "turn", "after"),
    [("write", n, False) for n in (0, 4, 8)]
    + [("replace", n, False) for n in (0, 1, 2)]
    + [("replace", n, True) for n in (0, 1)],
)
def test_a_failure_at_any_step_changes_nothing(
    monkeypatch, old, call, turn, after, error, has_links
):
    fail_once(monkeypatch, call, turn, error, after=after)
    if not has_links:
        fail_once(monkeypatch, "link", 0, OSError(errno.EPERM, "no links"))
    with pytest.raises(type(error)) as caught:
        write_three()
    assert contents() == old
    assert getattr(caught.value, "filename", "old") in ("old", "a/b/new", "last")


def test_ctrl_c_after_the_last_file_keeps_them_all(monkeypatch, old):
    fail_once(monkeypatch, "replace", 2, KeyboardInterrupt(), after=True)
    with pytest.raises(KeyboardInterrupt):
        write_three()
    assert [data[:4] for data in contents().values() if data] == [b"new "] * 3


def test_a_brief_lock_on_a_file_is_waited_for(monkeypatch):
    for _ in range(3):
        fail_once(monkeypatch, "replace", 0, PermissionError(errno.EACCES, "in use"))
    pl.save("a.txt", [[0, 1]])
    assert contents() == {"a.txt": b"01\n"}


def test_a_lasting_lock_on_a_file_is_reported(monkeypatch):
    monkeypatch.setattr(_transaction, "_RETRY_DELAYS", (0,))
    for _ in range(2):
        fail_once(monkeypatch, "replace", 0, PermissionError(errno.EACCES, "in use"))
    with pytest.raises(PermissionError, match=r"a\.txt"):
        pl.save("a.txt", [[0, 1]])
    assert contents() == {}


def test_two_new_names_that_prove_to_be_one_file_are_refused():
    def write_twice():
        with Transaction() as files:
            files.write("name", [b"1"])
            files.write("./name", [b"2"])

    with pytest.raises(FileExistsError):
        write_twice()
    assert contents() == {}


@posix_only
def test_links_and_modes_are_kept():
    Path("real").write_bytes(b"old")
    Path("real").chmod(0o600)
    Path("link").symlink_to("real")
    _transaction.write("link", b"new")
    assert Path("link").is_symlink()
    assert contents() == {"link": b"new", "real": b"new"}
    assert Path("real").stat().st_mode & 0o777 == 0o600


@posix_only
def test_a_link_to_a_pipe_is_fed():
    Path("out.txt").symlink_to("/dev/stdout")
    assert python("pl.save('out.txt', [[0, 1]])") == "01"


def test_a_command_writes_both_of_its_files_or_neither():
    Path("keep.wif").write_text("mine")
    assert "nodir" in refused("weaving fit star --preview nodir/p.png -o keep.wif")
    assert "two files" in refused("weaving fit star --preview a.png -o ./a.png")
    Path("demo/radix.png").mkdir(parents=True)
    assert "radix.png" in refused("demo --samples -o demo")


def test_a_file_in_a_folder_that_is_read_is_an_input():
    Path("ph/more").mkdir(parents=True)
    for name in ("p.png", "more/q.png"):
        pl.save_picture(f"ph/{name}", photograph())
        assert "an input" in refused(f"textures photographs ph --plot ph/{name}")
    Path("tx").mkdir()
    for name in ("a.csv", "b.png", "c.png"):
        pl.save(f"tx/{name}", soup((9, 9)))
    assert "an input" in refused("textures statistics tx -o tx/a.csv")
    for command in ("census", "statistics", "census"):  # An earlier result is no input.
        cli(f"textures {command} tx -o tx/table.csv")


@posix_only
def test_an_input_is_known_by_any_of_its_names():
    Path("ph").mkdir()
    pl.save_picture("outside.png", photograph())
    Path("ph/link.png").symlink_to("../outside.png")
    Path("other").symlink_to("ph")
    os.link("outside.png", "hard.png")
    for name in ("outside.png", "hard.png", "other/link.png"):
        assert "an input" in refused(f"textures photographs ph --plot {name}")


def test_a_set_spares_its_input_and_files_that_are_not_its_own():
    pl.save_picture("photo.png", photograph())
    cli("channels set photo.png -o cs")
    Path("cs/manifest.csv").unlink()
    assert "an input" in refused("channels set cs/1-bsc.png -o cs")
    with pytest.raises(ValueError, match="an input"):
        pl.save_noise_set("cs", "cs/2-gaussian.png")
    for name in ("trials.csv", "000003.png"):
        Path("mine").mkdir(exist_ok=True)
        Path("mine", name).write_bytes(b"trial,file,mask,ray,strength\n1,000001.png,\n")
        assert name in refused("stimuli trials alpha --steps 1 --shape 16 -o mine")
        Path("mine", name).unlink()


def test_a_set_without_its_manifest_is_written_again():
    pl.save_trials("block", "alpha", steps=1, shape=16, rng=1)
    Path("block/manifest.csv").unlink()
    for folder in ("block", "fresh"):
        pl.save_trials(folder, "alpha", steps=1, shape=16, rng=2)
    assert contents("block") == contents("fresh")
    Path("block/manifest.csv").unlink()
    table = Path("block/trials.csv")
    table.write_bytes(table.read_bytes().replace(b"\r\n", b",response\r\n"))
    assert "trials.csv" in refused("stimuli trials alpha --steps 1 --shape 16 -o block")


def test_a_set_is_not_replaced_by_way_of_a_missing_folder():
    cli("stimuli set box --count 2 -o set")
    assert "holds a set already" in refused("stimuli set box --count 2 -o missing/../set")


def test_what_is_left_of_an_unfinished_set_is_pointed_out(tmp_path):
    pl.save_stimulus_set(tmp_path, "box", count=5, rng=1)
    (tmp_path / "manifest.csv").rename(tmp_path / "notes.png")
    with pytest.warns(UserWarning, match="holds 3 files from before, such as 000002.png"):
        pl.save_stimulus_set(tmp_path, "box", count=2, rng=2)
    (tmp_path / "manifest.csv").unlink()
    assert len(pl.save_stimulus_set(tmp_path, "box", count=5, rng=2)) == 5  # With no warning.


def test_of_many_sets_at_once_in_one_folder_just_one_is_written():
    start, winners = threading.Barrier(6), []

    def race(seed):
        start.wait()
        try:
            pl.save_trials("block", "alpha", steps=2, shape=16, rng=seed)
        except ValueError:
            return
        winners.append(seed)

    threads = [threading.Thread(target=race, args=[seed]) for seed in range(6)]
    for step in ("start", "join"):
        for thread in threads:
            getattr(thread, step)()
    [seed] = winners
    pl.save_trials("alone", "alpha", steps=2, shape=16, rng=seed)
    assert contents("block") == contents("alone")


def test_a_disk_without_locks_still_has_one_writer(monkeypatch):
    monkeypatch.setattr(_lock, "_try_lock", lambda handle: False)
    with Transaction() as files:
        files.own("folder", Path("set"))
        with pytest.raises(ValueError, match=r"another run.*or else remove"):
            pl.save_stimulus_set("set", "box", count=1)


@pytest.fixture
def writer():
    """A process in the middle of writing a long set."""
    line = "stimuli set box --count 900000 --shape 8 -o set"
    with subprocess.Popen([sys.executable, "-m", "patternloom", *line.split()]) as process:
        while not Path("set/.patternloom.part/0").exists():
            assert process.poll() is None
            time.sleep(0.01)
        yield process
        process.kill()


def test_a_folder_is_held_by_its_writer_but_not_after_a_crash(writer):
    assert "another run" in cli("stimuli set box --count 1 -o set", status=2).stderr
    writer.kill()
    writer.wait()
    cli("stimuli set box --count 1 -o set")
    assert contents("set").keys() == {"000000.png", "manifest.csv"}


@posix_only
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_command_that_is_told_to_end_leaves_nothing(writer, name):
    if signal.getsignal(number := getattr(signal, name)) is signal.SIG_IGN:
        pytest.skip("the signal is ignored here, as under nohup")
    writer.send_signal(number)
    assert writer.wait() == -number
    assert contents() == {}
