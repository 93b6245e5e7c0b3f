"""Every public function, through one suite of odd input."""

import inspect
import pickle
import re
import sys
import warnings

import numpy as np
import pytest

import patternloom as pl
from calls import good_calls, plain, write_inputs
from support import LAYOUTS, python

pytest.importorskip("dask")
pytest.importorskip("matplotlib").use("Agg")

CALLS = {name: (function, arguments) for name, function, arguments in good_calls()}
ODD = {
    "empty": np.zeros((0, 0), np.uint8),
    "one cell": np.ones((1, 1), np.uint8),
    "floats": np.full((6, 6), 0.5),
    "words": np.full((6, 6), "a"),
    "rank 5": np.ones((2,) * 5, np.uint8),
    "negative cells": np.full((6, 6), -1),
    "huge cells": np.full((6, 6), 2**40),
    "NaN cells": np.full((6, 6), np.nan),
    "ragged": [[1], [1, 0]],
    "vast": np.broadcast_to(np.uint8(1), (2**20, 2**20)),
    "nothing": [],
    "NaN": float("nan"),
    "infinity": float("inf"),
    "negative": -1,
    "zero": 0,
    "half": 0.5,
    "huge": 10**30,
    "text": "nonsense",
    "None": None,
}


@pytest.fixture(autouse=True)
def _files_and_figures(_scratch_folder):
    write_inputs()
    yield
    if "matplotlib.pyplot" in sys.modules:
        sys.modules["matplotlib.pyplot"].close("all")


def call(function, arguments):
    seeded = {"rng": 1} if "rng" in inspect.signature(function).parameters else {}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pl.growth.StalledWarning)
        warnings.filterwarnings("ignore", "More than 20 figures")
        result = function(**seeded | arguments)
    if hasattr(result, "__enter__"):
        with result:
            return None
    return plain(result)


@pytest.mark.parametrize("name", CALLS)
def test_odd_input_gives_a_result_or_one_line_that_names_an_argument(name):
    function, arguments = CALLS[name]
    call(function, arguments)
    parameters, faults = inspect.signature(function).parameters, []
    for argument in (n for n, p in parameters.items() if p.kind != p.VAR_KEYWORD):
        for label, value in ODD.items():
            try:
                call(function, arguments | {argument: value})
            except FileNotFoundError as error:
                faults += [(argument, label, error)] * (error.filename != value)
            except (ValueError, TypeError, MemoryError) as error:
                is_named = re.search(rf"\b({'|'.join(parameters)})\b", str(error))
                faults += [(argument, label, error)] * (not is_named or "\n" in str(error))
    assert not faults


@pytest.mark.parametrize("name", CALLS)
def test_layout_changes_nothing_and_input_is_never_changed(name):
    function, arguments = CALLS[name]
    expected = call(function, arguments)
    if "plot" in name:
        assert expected.lines
        return
    for argument, value in arguments.items():
        for layout in LAYOUTS.values() if isinstance(value, np.ndarray) else ():
            given = layout(value.copy())
            assert call(function, arguments | {argument: given}) == expected
            assert np.array_equal(given, value)
    assert plain(pickle.loads(pickle.dumps(expected))) == plain(expected)


#: Each is one step past a limit that the manual states, or far past it.
PAST_THE_LIMITS = """
    pl.automata.evolve([[1]], 10**10 + 1, rule="life")
    pl.automata.evolve([[1]], 10**6, boundary="grow")
    pl.automata.population([[1]], 10**6, boundary="grow")
    pl.automata.window([[1]], 2**100_000, 4)
    pl.repeats.Repeat([0, 1], 1).render(2**18 + 1)
    pl.repeats.Repeat([0, 1], 1).widen(2**23 + 1)
    pl.repeats.Repeat.from_vectors((10**6, 1), (0, 10**6), [[1]])
    pl.repeats.search(4097)
    pl.repeats.search(50, tries=10**12 + 1)
    pl.weaving.weave([[0, 1]], block=2**14)
    pl.textures.glider(2**10, count=2**16 + 1)
    pl.textures.census([[1] * 9] * 9, (3, 9))
    pl.textures.allowed_patches("wye", (7, 9))
    pl.textures.symmetry_table(5)
    pl.textures.identify([[1] * 9] * 9, levels=19)
    pl.textures.tiling(4098)
    pl.stimuli.Spiral(diameter=170)
    pl.channels.search_code(0.1, bits=11)
    pl.channels.classify_codes(bits=4)
    pl.radix.NumberSystem(1025 + 1j)
    pl.radix.NumberSystem(2, [0, 10**30 + 1]).cycles()
    pl.radix.NumberSystem("1+i", [0, 10**6 + 1]).depth(4)
    pl.radix.NumberSystem("2+i", [0, 1, -1, 1j, 5000 - 1j]).boundary_dimension()
    pl.radix.NumberSystem(10).expand(2**14_000)
    pl.radix.NumberSystem(2).numbers(27)
    pl.radix.NumberSystem("1+i").outline(21)
    pl.radix.NumberSystem(2).power(21)
    pl.radix.NumberSystem("1+i").limit_set(2**14 + 1)
    pl.growth.grow(50_000_001)
    pl.save("a.png", [[1, 1]], scale=2**15)
    pl.save("a.png", pl.growth.grow(9), scale=14)
    pl.contact_sheet([[[1]]], scale=2**15)
    pl.lazy.render(pl.repeats.Repeat([0, 1], 1), 10**9, chunks=1000)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs limits on memory and processor time")
def test_past_a_limit_the_refusal_comes_before_the_work():
    """With 200 MB and 20 s of processor time to spare, doing any of these would be fatal."""
    source = f"""
        import resource
        pl.lazy, pl.save
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + 200 * 2**20,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
        for line in {PAST_THE_LIMITS.strip().splitlines()!r}:
            try:
                eval(line)
            except ValueError:
                continue
            print(line)
    """
    assert python(source) == ""
