"""Every example in the README and the manual runs."""

import doctest
import re
import runpy
import shlex
from pathlib import Path

import numpy as np
import pytest

import patternloom as pl
from commands import write_inputs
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
    write_inputs()
    names = {"pl": pl, "np": np, "__name__": "__main__"}
    for language, source in BLOCK.findall(page.read_text("utf-8")):
        if language == "python":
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
                if command != "make":  # Those targets are what runs these tests.
                    assert command == "patternloom"
                    cli("", *words)


def test_the_gallery_makes_the_pictures_that_the_manual_shows():
    runpy.run_path(str(ROOT / "docs/make_pictures.py"))["main"](Path())
    committed = {path.name: path for path in ROOT.glob("docs/pictures/*.png")}
    assert {path.name for path in Path().iterdir()} == committed.keys()
    assert max(path.stat().st_size for path in committed.values()) < 120_000
    for name in ("ornament.png", "paisley.png", "ternary.png", "stimulus.png", "noise.png"):
        assert np.array_equal(pl.load_picture(name), pl.load_picture(committed[name]))
