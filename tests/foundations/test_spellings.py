"""Where one idea has two spellings, both are accepted everywhere, and the manual uses one."""

import inspect
import re
from pathlib import Path

import click
import pytest

import patternloom as pl
from calls import GRID, good_calls, plain, write_inputs
from commands import every_command
from patternloom._shared.spellings import OTHER_SPELLING, SPELLINGS
from support import cli

VALUES = {"center": 0, "colours": 2, "grey": True}
KEYWORDS = {
    f"{name} {keyword}": (function, arguments, keyword)
    for name, function, arguments in good_calls()
    for keyword in inspect.signature(function).parameters
    if keyword in OTHER_SPELLING
}
OPTIONS = {
    f"{' '.join(names)} {spelling}": (command, spelling)
    for names, command in every_command()
    for option in command.params
    for spelling in option.opts
    if isinstance(option, click.Option) and spelling[2:].replace("-", "_") in OTHER_SPELLING
}


@pytest.mark.parametrize("name", KEYWORDS)
def test_a_function_takes_either_keyword_but_not_both(name):
    write_inputs()
    function, arguments, keyword = KEYWORDS[name]
    others = {n: v for n, v in arguments.items() if n != keyword}
    others |= {"rng": 1} if "rng" in inspect.signature(function).parameters else {}
    value = VALUES.get(keyword, 9)
    assert plain(function(**others, **{OTHER_SPELLING[keyword]: value})) == plain(
        function(**others, **{keyword: value})
    )
    with pytest.raises(TypeError, match="another spelling"):
        function(**others, **{keyword: value, OTHER_SPELLING[keyword]: value})


def test_the_other_spelling_is_not_merely_ignored():
    with pytest.raises(ValueError, match="shafts is 2"):
        pl.weaving.Draft.from_grid(GRID, shafts=2)
    system = pl.radix.PRESETS["twindragon"]
    assert system.depth(1, centre=2).item() == 4


@pytest.mark.parametrize("name", OPTIONS)
def test_a_command_takes_either_option(name):
    command, spelling = OPTIONS[name]
    other = "--" + OTHER_SPELLING[spelling[2:].replace("-", "_")].replace("_", "-")
    one, twin = (
        command.make_context("", [word, "7"], resilient_parsing=True).params
        for word in (spelling, other)
    )
    assert one == twin != command.make_context("", [], resilient_parsing=True).params


def test_a_value_may_be_spelled_either_way():
    made = [
        pl.weaving.stitches(GRID, needles=9, across=way).tolist() for way in ("centre", "center")
    ]
    assert made[0] == made[1] != pl.weaving.stitches(GRID, needles=9, across="tile").tolist()
    for name, words in (("a", "centre --palette grey"), ("b", "center --palette gray")):
        cli(f"weaving stitches hook --needles 20 --across {words} -o {name}.bmp")
    assert Path("a.bmp").read_bytes() == Path("b.bmp").read_bytes()


def test_the_manual_uses_one_spelling():
    root, others = Path(__file__).parents[2], "|".join(SPELLINGS).replace("_", "[-_]")
    pages = {root / "README.md", *root.glob("docs/*.md")} - {root / "docs/commands.md"}
    used = re.compile(rf"--({others})\b|\b({others})=|--across centre|\"centre\"")
    lines = (line for page in pages for line in page.read_text("utf-8").splitlines())
    assert [line for line in lines if used.search(line) and "spelling" not in line] == []
