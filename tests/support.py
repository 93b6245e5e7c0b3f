"""Assertions and helpers that the tests share."""

import os
import re
import shutil
import subprocess
import sys
import textwrap
from collections import Counter
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

import patternloom as pl
from patternloom import _kernels
from patternloom._shared import records as _records
from patternloom.cli import main
from strategies import LAYOUTS as LAYOUTS
from strategies import grids as grids
from strategies import seeds as seeds
from strategies import shapes as shapes

COMPILED = pl.backends()[1:]
#: For tests that call a kernel itself, to reach what its facade seldom or never asks of it.
kernels, records = _kernels, _records


def soup(shape, levels=2, seed=0):
    return np.random.default_rng(seed).integers(
        0, levels, shape, np.uint8 if levels <= 256 else np.uint16
    )


def filled(kernel, *arguments, shape, dtype=np.uint8):
    """What a kernel writes to its last argument, in which a cell that it misses stands out."""
    out = np.full(shape, 0xA5, dtype)
    kernel(*arguments, out)
    return out


def changed(kernel, *arguments):
    """What a kernel that works in place makes of a copy of its last argument."""
    out = arguments[-1].copy()
    kernel(*arguments[:-1], out)
    return out


def assert_same(actual, expected):
    if isinstance(expected, np.ndarray):
        assert type(actual) is np.ndarray
        assert actual.flags.c_contiguous
        # NumPy's assertion explains a difference, but is several times slower to find none.
        if actual.dtype != expected.dtype or not np.array_equal(actual, expected):
            np.testing.assert_array_equal(actual, expected, strict=True)
    elif type(expected) is tuple:
        assert isinstance(actual, tuple)
        for part, expected_part in zip(actual, expected, strict=True):
            assert_same(part, expected_part)
    else:
        assert actual == expected


def assert_twins_agree(call):
    """Every compiled backend gives what the reference gives."""
    with pl.using(backend="reference"):
        expected = call()
    for backend in COMPILED:
        with pl.using(backend=backend):
            assert_same(call(), expected)
    return expected


def assert_threads_agree(call):
    """For sizes past the reference's reach: every backend and thread count gives one result."""
    with pl.using(backend="portable", threads=1):
        expected = call()
    for backend in COMPILED:
        for threads in (2, 5):
            with pl.using(backend=backend, threads=threads):
                assert_same(call(), expected)
    return expected


def program(name):
    """The path of an outside program. The test is skipped without it."""
    beside_python = shutil.which(name, path=Path(sys.executable).parent)
    return beside_python or shutil.which(name) or pytest.skip(f"{name} is not installed")


def corpus(folder, pattern):
    """Public test files. The test is skipped without them."""
    root = os.environ.get("PATTERNLOOM_CORPUS") or pytest.skip("PATTERNLOOM_CORPUS is not set")
    files = sorted(Path(root, folder).glob(pattern))
    assert files, f"no {pattern} in {folder} of PATTERNLOOM_CORPUS"
    return files


def python(source, **environment):
    """What a script prints in a fresh interpreter, which must exit cleanly."""
    command = [
        sys.executable,
        "-c",
        "import numpy as np, patternloom as pl\n" + textwrap.dedent(source),
    ]
    done = subprocess.run(
        command, capture_output=True, text=True, timeout=120, env=os.environ | environment
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def cli(command, *more, status=0):
    """Run the command line, and check its exit status."""
    result = CliRunner().invoke(main, [*command.split(), *map(str, more)], catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


#: The ways in which editors and spreadsheets save one text.
ENCODINGS = {
    "utf-8": str.encode,
    "mark and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-be"),
    "cp1252 and CR": lambda text: text.replace("\n", "\r").encode("cp1252"),
}


def photograph(shape=(96, 128)):
    """A smooth grey picture that reaches black and white."""
    y, x = np.indices(shape)
    return np.clip(128 + 150 * np.sin(x / 17) * np.cos(y / 11), 0, 255).astype(np.uint8)


def drawn(path):
    """An SVG file without its recipe. A pen's paths become their segments, in no order."""
    text, found = re.sub(r"<metadata.*</metadata>\n", "", path.read_text("utf-8")), []
    for line in text.splitlines():
        if "groupmode" in text and (points := re.fullmatch(r'<path d="M(.*)"/>', line)):
            places = np.array(points[1].split(), float).reshape(-1, 2).tolist()
            found[-1].update(str(sorted(ends)) for ends in pairwise(places))
        else:
            found += [line, Counter()]
    return found
