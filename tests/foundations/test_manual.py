"""Every example in the README and the manual runs."""

import doctest
import re
import runpy
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest

import fake_psychopy
import patternloom as pl
from patternloom.cli.demo import SAMPLES
from support import cli

ROOT = Path(__file__).parents[2]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [
    p
    for p in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))
    if "```" in p.read_text("utf-8")
]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_of_a_page(page):
    shutil.copytree(SAMPLES, ".", dirs_exist_ok=True)
    names = {"pl": pl, "np": np, "__name__": "__main__"}
    for language, source in BLOCK.findall(page.read_text("utf-8")):
        if language == "python" and "psychopy import" in source:
            assert len(fake_psychopy.run(source, "block")) == 160
        elif language == "python":
            exec(source, names)
        elif language == "pycon":
            example = doctest.DocTestParser().get_doctest(source, names, page.name, None, 0)
            assert not doctest.DocTestRunner().run(example, clear_globs=False).failed
            names = example.globs
        else:
            assert language == "sh"
            for command, *words in (
                shlex.split(line, comments=True) for line in source.splitlines()
            ):
                # Installing is checked by .ci/check-install, and the studio has tests of its own.
                if command not in ("make", "pip", "source", "cd") and words != ["studio"]:
                    assert command == "patternloom"
                    cli("", *words)
        if page.name == "python.md":  # It writes each set twice, and a set is never overwritten.
            shutil.rmtree("set", ignore_errors=True)


def files(folder):
    """The contents of what is in a folder, but for recipes, which only a command writes."""

    def content(path):
        if path.suffix in (".png", ".jpg"):
            return pl.load_picture(path).tolist()
        return re.sub(r"<metadata.*\n", "", path.read_text())

    return {p.relative_to(folder): content(p) for p in folder.rglob("*") if p.is_file()}


def test_the_readmes_commands_and_their_python_equals_give_the_same_files(tmp_path, monkeypatch):
    def commands(page):
        lines = (line for _, source in BLOCK.findall(page) for line in source.splitlines())
        return [shlex.split(line, comments=True)[1:] for line in lines if " -o " in line]

    page = (ROOT / "docs/python.md").read_text("utf-8").split("## Other jobs")[0]
    assert commands(page) == commands((ROOT / "README.md").read_text("utf-8"))
    blocks = [source for _, source in BLOCK.findall(page)]
    for number, (words, source) in enumerate(zip(commands(page), blocks[1::2], strict=True)):
        typed, called = tmp_path / f"typed-{number}", tmp_path / f"called-{number}"
        for folder in (typed, called):
            folder.mkdir()
            monkeypatch.chdir(folder)
            shutil.copytree(SAMPLES, ".", dirs_exist_ok=True)
            cli("", *words) if folder is typed else exec(source, {"pl": pl})
        assert (typed / words[-1]).exists()
        assert files(typed) == files(called)


def test_the_gallery_makes_the_pictures_that_the_manual_shows():
    runpy.run_path(str(ROOT / "docs/make_pictures.py"))["main"](Path())
    committed = {path.name: path for path in ROOT.glob("docs/pictures/*.png")}
    assert {path.name for path in Path().iterdir()} == committed.keys()
    assert max(path.stat().st_size for path in committed.values()) < 400_000
    for name in ("ornament.png", "paisley.png", "triangles.png", "stimulus.png", "noise.png"):
        assert np.array_equal(pl.load_picture(name), pl.load_picture(committed[name]))


def test_the_command_reference_is_that_of_the_commands():
    made = runpy.run_path(str(ROOT / "docs/make_reference.py"))["reference"]()
    assert made == (ROOT / "docs/commands.md").read_text("utf-8"), "run `make reference`"
