"""The rules of Windows, simulated, and file names that shells and parsers stumble on."""

import csv
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import patternloom as pl
from patternloom._recipes import shell
from support import photograph, python


def run(*words, **environment):
    command = [sys.executable, "-m", "patternloom", *words]
    done = subprocess.run(command, capture_output=True, env=os.environ | environment)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("encoding", ["cp1252", "cp932", "cp437:surrogateescape", "ascii"])
def test_output_in_any_code_page(encoding):
    Path("a.csv").write_text("picture,snr,rank\n얼굴,24,1\n얼굴,12,2", "utf-8")
    assert b"crossover" in run("channels", "results", "a.csv", PYTHONIOENCODING=encoding)
    assert b"exact error" in run("channels", "error", "--help", PYTHONIOENCODING=encoding)


def test_arguments_are_as_typed_on_windows():
    pl.save("scan[1].png", [[1, 0]])
    pl.save("scan1.png", [[1, 1]])
    source = """
        import os, sys, types, click.core
        from patternloom.__main__ import start
        click.core.os = types.SimpleNamespace(**vars(os) | {"name": "nt"})
        sys.argv[1:] = ["weaving", "draft", "scan[1].png", "--title", "$HOME", "-o", "a.wif"]
        start()
    """
    python(source, HOME="somewhere")
    draft = pl.load_draft("a.wif")
    assert (draft.title, draft.drawdown().tolist()) == ("$HOME", [[1, 0]])


@pytest.mark.skipif(sys.platform != "linux", reason="it needs a name that is not UTF-8")
@pytest.mark.parametrize("name", [b"-x.png", b"caf\xe9 1.png", b"it's $5 [a].png"])
def test_a_set_is_whole_and_its_commands_can_be_pasted(name):
    pl.save_picture(os.fsdecode(name), photograph())
    run("channels", "set", b"./" + name, "--snr", "20", "-o", "set")
    rows = list(csv.DictReader(Path("set/manifest.csv").read_text("utf-8-sig").splitlines()))
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    subprocess.run(rows[1]["command"], shell=True, check=True, env=os.environ | {"PATH": path})
    assert Path("1-gaussian.png").read_bytes() == Path("set/1-gaussian.png").read_bytes()


def as_windows_splits(line):
    """The words that a program gets from the Command Prompt, by Microsoft's published rules."""
    assert not re.search(r"%[^^]*%|[&|<>(]", re.sub(r'"[^"%]*"', "", line))
    line = re.sub(r'("[^"]*")|\^(.)', lambda found: found[1] or found[2], line)
    words, is_quoted = [""], False
    for slashes, token in re.findall(r'(\\*)(""(?=.)|.|$)', line):
        if token.startswith('"') and len(slashes) % 2 == 0:
            words[-1] += slashes[::2] + '"' * (is_quoted and token == '""')
            is_quoted ^= token == '"'
        elif token == " " and not is_quoted:
            words[-1:] = words[-1] + slashes, ""
        else:
            words[-1] += slashes + token
    return words


def test_commands_are_quoted_for_the_command_prompt(monkeypatch):
    words = [
        "a",
        "box levels=3",
        r"C:\My scans\a&b.png",
        "dir \\",
        "it's",
        "1,-1",
        "a%TEMP%b",
        'a"b',
    ]
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        line = shell.join(words)
        (row,) = pl.save_stimulus_set("set", "box levels=3", count=1, shape=4, rng=1)
    assert as_windows_splits(line) == words
    assert row["command"].startswith('patternloom stimuli item "box levels=3" --item=0')
