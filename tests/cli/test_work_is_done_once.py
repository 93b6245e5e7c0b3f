"""A command decodes each input once, and works nothing out twice."""

import shlex

import click
import pytest

import patternloom as pl
from commands import PICTURES, REPORTS, SETS
from patternloom import _kernels
from patternloom.formats.images import npy, png_reader
from patternloom.formats.life import rle
from patternloom.formats.wif import reader
from support import cli, photograph


@pytest.fixture
def count(monkeypatch):
    """Starts to count the calls of a function, in a list."""

    def start(owner, name):
        calls, function = [], getattr(owner, name)

        def counted(*given, **named):
            calls.append(given)
            return function(*given, **named)

        monkeypatch.setattr(owner, name, counted)
        return calls

    return start


INPUTS = ("drawn.png", "photo.png", "repeat.png", "glider.rle", "cloth.wif", "values.npy")
MORE = [
    "automata evolve repeat.png --steps 2 -o out.png",
    "automata evolve values.npy --figure dark --steps 2 -o out.png",
    "weaving draft drawn.png -o out.wif",
    "weaving draft cloth.wif -o out.png",
    "weaving draft cloth.wif --repeat 2 -o out.png",
    "textures identify values.npy --levels 4",
]


@pytest.mark.parametrize(
    "line", [x for x in (*PICTURES, *REPORTS, *SETS, *MORE) if set(x.split()) & set(INPUTS)]
)
def test_an_input_is_decoded_once(count, line):
    pl.save("cloth.wif", pl.weaving.structure("satin 5"))
    pl.save_picture("values.npy", photograph() // 64)
    decodings = [count(reader, "decode") for reader in (png_reader, npy, rle, reader)]
    cli(line)
    assert sum(map(len, decodings)) == len(set(line.split()) & set(INPUTS))


@pytest.mark.parametrize("line", SETS)
def test_a_set_parses_one_command_line(count, line):
    parsings = count(click.Command, "parse_args")
    cli(line)
    assert len(parsings) <= 3  # Those of patternloom, the family and the command.


@pytest.mark.parametrize(
    ("line", "kernel", "calls"),
    [
        ("channels error -p 0.1", "distance_sums", 1),
        ("channels set photo.png --snr 20,12 -o out", "bsc", 2),
        ("automata population hook --steps 3 --rule parity --json -o a.png", "step", 1),
    ],
)
def test_a_kernel_is_not_run_again_for_the_same_result(count, line, kernel, calls):
    runs = count(getattr(_kernels, kernel), "compiled")
    cli("", *shlex.split(line))
    assert len(runs) == calls
