"""What must hold of each of our parsers for any bytes, for the property tests and the fuzzer.

Each gives a value or our own error, and a value is the same once it is written and read again.
The checks write their files in the current folder.
"""

import json
import warnings
from collections.abc import Callable
from contextlib import suppress
from html import escape
from pathlib import Path
from typing import NamedTuple

import numpy as np

import patternloom as pl
from patternloom.automata import _tiles
from patternloom.cli.replay import _parse_recipe
from patternloom.formats import _recipe

#: A value with more cells than this is not written again, which would only be slow.
MAX_CELLS = 100_000
SYSTEMS = [
    pl.radix.NumberSystem(10),
    pl.radix.NumberSystem("-1+i"),
    pl.radix.NumberSystem(3, [-1, 0, 1]),
    pl.radix.PRESETS["gosper"],
]


def loaded(load, name, data):
    """The value in some bytes, or None if they are refused in one line that names the file."""
    Path(name).write_bytes(data)
    try:
        return load(name)
    except pl.FileFormatError as error:
        message = str(error)
    assert message.startswith(f"{name}: ")
    assert "\n" not in message
    return None


def again(load, name, value):
    """A value once it is saved and loaded; or itself, if the format says it cannot hold it."""
    try:
        pl.save(name, value)
    except pl.ArgumentError:
        return value
    return load(name)


def check_pattern(data):
    pattern = loaded(pl.load_pattern, "in.mc", data)
    if pattern is None:
        return
    if pattern._rule().levels == 2 and max(pattern.bounds or (0,)) < 1000:
        assert again(pl.load_pattern, "out.mc", pattern).population == pattern.population
    if pattern.population < MAX_CELLS and _tiles.is_within_reach(pattern._box()):
        back = again(pl.load_pattern, "out.rle", pattern)
        assert np.array_equal(back.live(), pattern.live())
        assert (back.shape, back.bounds, back.boundary) == (
            pattern.shape,
            pattern.bounds,
            pattern.boundary,
        )
        assert back.rule == pattern.rule or (pattern.rule is None and pattern.bounds)


def check_rule(data):
    rules = [loaded(pl.load_rule, "in.rule", data)]
    with suppress(pl.ArgumentError):
        rules.append(pl.automata.Rule.parse(data.decode(errors="replace")))
        assert pl.automata.Rule.parse(str(rules[-1])) == rules[-1]
    for rule in filter(None, rules):
        grid = np.arange(12).reshape(3, 4) % rule.levels
        assert pl.automata.evolve(grid, 2, rule=rule).max() < rule.levels


def check_wif(data):
    draft = loaded(pl.load_draft, "in.wif", data)
    if draft is not None and draft.threading.size + draft.treadling.size < MAX_CELLS:
        back = again(pl.load_draft, "out.wif", draft)
        for name in ("threading", "tieup", "rising", "warp", "weft"):
            assert np.array_equal(getattr(back, name), getattr(draft, name)), name
        # In a file that mixes two encodings, the title can only be guessed.
        assert back.title == draft.title or data.decode(errors="ignore").encode() != data
        # The manual says that presses of a treadle that is tied to nothing are left out.
        is_tied = 1 if draft.tieup is None else draft.tieup.any(axis=1)
        assert np.array_equal(back.treadling, draft.treadling & is_tied)


def check_grid(data):
    for name in ("in.txt", "in.csv"):
        grid = loaded(pl.load_grid, name, data)
        if grid is not None and grid.size < MAX_CELLS:
            for suffix in (".txt", ".csv", ".cells"):
                assert np.array_equal(again(pl.load_grid, f"out{suffix}", grid), grid)


def check_results(data):
    loaded(pl.load_luminances, "in.csv", data)
    if (results := loaded(pl.load_results, "in.csv", data)) is not None:
        assert again(pl.load_results, "out.csv", results) == results


def check_numeral(data):
    text = data.decode(errors="replace")
    for system in SYSTEMS:
        with suppress(pl.ArgumentError):
            system.orbit(text)
        try:
            value = system.parse_numeral(text)
            written = system.numeral(value) if len(text) < 10 else None
        except pl.ArgumentError:
            continue
        assert written is None or system.parse_numeral(written) == value


def check_recipe(data):
    """A recipe is read, and parsed as a command, but not run."""
    element = f'<metadata id="patternloom-recipe">{escape(data.decode("latin-1"))}</metadata>'
    recipe = loaded(pl.load_recipe, "in.svg", f"<svg>{element}</svg>".encode("latin-1"))
    if recipe is not None:
        back = _recipe.read(b"".join(_recipe.embed(b"<?xml?><svg></svg>", recipe)))
        assert (back.command, sorted(back.chosen)) == (recipe.command, sorted(recipe.chosen))
        assert json.dumps(back.parameters, sort_keys=True) == json.dumps(
            recipe.parameters, sort_keys=True
        )
        with suppress(pl.FileFormatError), _parse_recipe("in.svg", "out.png", None, ()):
            pass


class Parser(NamedTuple):
    """A check, inputs that pass it with a value, and the words of their language."""

    check: Callable[[bytes], None]
    samples: list[str]
    words: list[str]

    def run(self, data):
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            self.check(data)


_NUMBERS = ["0", "1", "2", "5", "62", "255", "256", "1048576", "9" * 19, "9" * 5000, "-", "²", "٣"]
_SPACES = ["\n", " ", "\t", "\r", "\xa0", "\x0c", "\u2028", "\0"]
_WIF = """[WIF]\nVersion=1.1\n[CONTENTS]\nTHREADING=true\nTIEUP=yes\nTREADLING=1
[TEXT]\nTitle=Köper
[WEAVING]\nShafts=2\nTreadles=2\nRising Shed=no\n[WARP]\nThreads=3\nColor=1\nSpacing=0.2 ; cm
[COLOR PALETTE]\nRange=0,999\n[COLOR TABLE]\n1=999,0,0\n2=0,0,500\n[WEFT COLORS]\n2=2
[NOTES]\n1=a note\n[PRIVATE X]\nkept\n[THREADING]\n1=1\n2=2\n3=1,2
[TIEUP]\n1=1\n2=2\n[TREADLING]\n1=1\n2=2\n"""
_FAR = [f"{level} {level - 3} 0 0 {(level - 3) * (level > 59)}\n" for level in range(4, 63)]
_RECIPES = [
    {"command": ["textures", "glider"], "parameters": {"GLIDER": "box", "--seed": "1"}},
    {
        "command": ["automata", "evolve"],
        "parameters": {"MOTIF": "star", "--steps": "2^6", "--palette": "red,blue", "--cut": False},
        "chosen": ["--palette"],
    },
    {
        "command": ["weaving", "draft"],
        "parameters": {"GRID": {"name": "a.txt", "sha256": "0", "base64": "MDEK"}},
    },
]
PARSERS = {
    "macrocell": Parser(
        check_pattern,
        [
            "[M2] (golly)\n#R B36/S23\n.*$..*$***$\n4 1 0 0 1\n5 2 2 0 2\n",
            "[M2]\n#R LifeHistory\n1 1 0 3 2\n2 1 1 0 1\n3 0 2 2 0\n",
            "[M2]\n#R B3/S23:T40,40\n$$**$**\n4 0 0 0 1\n",
            "[M2]\n**$**$\n" + "".join(_FAR),
        ],
        [*_NUMBERS, *_SPACES, "$", "*", ".", "#R ", "#G ", ":P", ":T", ",", "4 1 1 1 1\n"],
    ),
    "life": Parser(
        check_pattern,
        [
            "#CXRLE Pos=-3,1\n#N A name\nx = 3, y = 3, rule = B3/S23:T9,9\nbo$2bo$3o!",
            "x = 50000, y = 50000\n3o40000$39998b3o!",
            "#Life 1.05\n#R 23/3\n#P -1 2\n.*\n**\n#P 5 5\n*",
            "#CXRLE Gen=3\n#O Me\n#C A note\nx = 4, y = 2, rule = 345/2/30\n.A2B$pA!",
            "#Life 1.06\n0 1\n-3 4\n",
            "!Name: A name\n.O\n\n2.O\n",
        ],
        [*_NUMBERS, *_SPACES, *"$*.bo!OAx=,", "#P ", "#N ", "#R ", "History"],
    ),
    "rule": Parser(
        check_rule,
        [
            "@RULE A\n@TABLE\nn_states:3\nneighborhood:vonNeumann\nsymmetries:rotate4\n"
            "var a={1,2}\nvar b={0,a}\n0,a,b,0,0,a\n100002\n@COLORS\n1 255 0 0\n0 0 0 9 9 9\n",
            "@TREE\nnum_states=2\nnum_neighbors=4\nnum_nodes=5\n"
            "1 0 1\n2 0 0\n3 1 1\n4 2 2\n5 3 3\n",
            "B2-a/S12/4",
            "R2,C3,M1,S3..9,B4..7,NC",
            "MAPF7gZaA==/3",
        ],
        [*_NUMBERS, *_SPACES, *"{},:=#/@HVa", "permute", "Moore", "hexagonal", "reflect", "var "],
    ),
    "wif": Parser(
        check_wif,
        [_WIF, "[wif]\n[THREADING]\n1=1\n2=2\n[LIFTPLAN]\n1=1,2\n2=0\n"],
        [*_NUMBERS, *_SPACES, *"[]=,;", "false", "[WARP COLORS]\n", "[LIFTPLAN]\n", "é", "顔"],
    ),
    "grid": Parser(
        check_grid,
        [
            "An arrow\n.#.\n###\n",
            ",1,2,3\n1,,x,\n2,x,x,x\n3,,,x\nby a weaver,,,",
            'sep=;\n"0";1,0;2\n255;0;1\n',
            "  1 2 3\n1 . # .\n2 # # #\n3 . . #",
            "123\n3 .#.\n2 ###\n1 ..#",
            "top\t\tx\nlow\tx\tx\n",
            " # \n# #\n",
        ],
        [*_NUMBERS, *_SPACES, *'.#xO,;"■', "true", "row", "sep="],
    ),
    "results": Parser(
        check_results,
        [
            "picture,snr,rank\n,dB,\nface,20,1\nface,12,2\nTotal,32,3\n",
            "Observer;Image;S/N;preferred\nA;é;16,5;bsc\nB;é;12 dB;gaussian\n",
            "snr\tbsc\tgaussian\n20\t3\t4\n12\t5\t0\n",
        ],
        [*_NUMBERS, *_SPACES, *",;\"'=.", "1e99", "total", "file", "bsc"],
    ),
    "numeral": Parser(
        check_numeral,
        ["1100", "-1.01(10)", "(1)0.1", "1[-1]0", "[1+w].[w]"],
        [*_NUMBERS, *"()[].+iw/*e_ ", "1e4000"],
    ),
    "recipe": Parser(
        check_recipe,
        [json.dumps({"format": 2, "version": "0.2.0", **recipe}) for recipe in _RECIPES],
        [*_NUMBERS, *'{}[]",:\\', "null", "true", "NaN", "\\u0000", "\\ud800", "../", "--scale"],
    ),
}
