"""Every public function, through one suite of odd input."""

import inspect
import shutil
import sys
import warnings

import numpy as np
import pytest

import patternloom as pl
from calls import good_calls, plain, write_inputs
from patternloom import _kernels
from support import COMPILED, LAYOUTS, python

pytest.importorskip("dask")
pytest.importorskip("matplotlib").use("Agg")

CALLS = {name: (function, arguments) for name, function, arguments in good_calls()}
WITH_ARRAYS = [
    name
    for name, (_, arguments) in CALLS.items()
    if any(isinstance(value, np.ndarray) for value in arguments.values())
]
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
ANY_WHOLE, ANY_CELLS = "negative, zero, huge", "floats, negative cells, huge cells"
#: The odd values that mean something, by an argument's name or by "function.argument". Every other
#: must be refused, but for None where that is the default.
MEANINGFUL = {
    "zero": "after background col first frame inset item level max_order number row steps sweeps "
    "report.max_float knitted_floats.max_float Chart.max_float places",
    "negative, zero": "flip.axis",
    "zero, one cell, rank 5": "elementary.rule",
    "half": "branch_density_limit density density_limit diameter distance_mm widths.exponent "
    "Display.gamma patch_statistics.gamma save_animation.fps size line_grid.spacing turns width_mm "
    "pen_mm",
    "zero, half": "apex_gap base_gap branch_angle branch_persistence contrast degrees duty mean p "
    "p_gap persistence rate strength wander margin_mm lettering.margin",
    "negative, zero, half": " ".join(pl.textures.Statistics._fields)
    + " draw_smooth.center Bias.direction Bias.strength",
    "zero, half, huge": "max_error to_degrees.pixels sigma",
    "zero, huge": "generation iteration rng evolve.steps generations.steps stages.steps "
    "window.steps additive.steps",
    ANY_WHOLE: "center constant down imag real right shift z parse.number x y "
    "rotate.turns translate.rows translate.cols",
    "negative, zero, half, huge": "time numeral.z",
    "negative, zero, half, infinity": "noise_level.snr",
    "negative": "drop",
    "half, huge": "zoom",
    "negative, huge": "chunks",
    "huge": "every max_shafts max_treadles needles load_texture.scale load_textures.scale "
    "in_world.shape",
    "one cell, huge cells, negative cells": "additive.weights generations.weights",
    "one cell": "pattern cells choices grid half mask motif picture thing tiles unit grow.spacing "
    "obstacle_mask portrait.picture",
    "one cell, rank 5": "evaluate_array.digits bsc.picture bursts.picture gaussian.picture "
    "histogram.picture matched_pair.picture requantise.picture evolve.grid generations.grid "
    "population.grid additive.grid ornament.motif elementary.row",
    f"one cell, rank 5, {ANY_CELLS}": "gaussian_float.picture",
    f"one cell, rank 5, negative cells, huge cells, {ANY_WHOLE}": "expand_array.real "
    "expand_array.imag",
    ANY_CELLS: "mse.sent mse.received mae.sent mae.received",
    "floats": "psnr.received",
    "empty, nothing": "birth survival arrangements changes obstacles prefix cycle",
    "rank 5, ragged": "contact_sheet.labels",
    "text": "author folder title sheet lettering.text",
    "empty, nothing, text": "replay.inputs comments",
    "None": "palette",
}
ALLOWED = {
    name: set(odd.split(", ")) for odd, names in MEANINGFUL.items() for name in names.split()
}


@pytest.fixture(autouse=True)
def _files_and_figures(_scratch_folder):
    write_inputs()
    yield
    if "matplotlib.pyplot" in sys.modules:
        sys.modules["matplotlib.pyplot"].close("all")


def call(function, arguments):
    for folder in ("out", "nonsense"):
        shutil.rmtree(folder, ignore_errors=True)
    seeded = {"rng": 1} if "rng" in inspect.signature(function).parameters else {}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pl.growth.StalledWarning)
        warnings.filterwarnings("ignore", "inputs has no effect")
        warnings.filterwarnings("ignore", "More than 20 figures")
        warnings.filterwarnings("ignore", "contrast of .* would become 0 on")
        result = function(**seeded | arguments)
    if hasattr(result, "__enter__"):
        with result:
            return None
    return plain(result)


def faults(name, function, arguments):
    """Each way in which odd input is not met with the right result or a clear refusal."""
    for argument, parameter in inspect.signature(function).parameters.items():
        if parameter.kind == parameter.VAR_KEYWORD:
            continue
        allowed = ALLOWED.get(f"{name.split('.')[-1]}.{argument}") or ALLOWED.get(argument, ())
        for label, value in ODD.items():
            if value is None and parameter.default is None:
                continue
            odd = arguments | {argument: value}
            try:
                result = call(function, odd)
            except FileNotFoundError as error:
                if error.filename != value:
                    yield argument, label, "another file is blamed"
            except (pl.ArgumentError, pl.FileFormatError) as error:
                if argument not in error.arguments or argument not in str(error):
                    yield argument, label, f"it is not named in: {error}"
                elif "\n" in str(error):
                    yield argument, label, "the message has several lines"
            else:
                if label not in allowed:
                    yield argument, label, "it is accepted"
                elif "plot" not in name:
                    with pl.using(backend="reference"):
                        if call(function, odd) != result:  # NaN differs even from itself.
                            yield argument, label, "the result is not that of the twins"


@pytest.mark.parametrize("name", CALLS)
def test_odd_input_gives_the_right_result_or_one_line_that_names_it(name):
    function, arguments = CALLS[name]
    call(function, arguments)
    assert list(faults(name, function, arguments)) == []


def careless(scale=1):
    return 1


def blaming_another(scale=1):
    pl.textures.glider(0)


def unsound(sigma=1):
    pl.channels.gaussian([0], sigma)
    return float("nan")


@pytest.mark.parametrize(
    ("function", "fault"),
    [(careless, "it is accepted"), (blaming_another, "it is not named"), (unsound, "the result")],
)
def test_that_suite_finds_each_kind_of_fault(function, fault):
    found = [problem for _, _, problem in faults("function", function, {})]
    assert found
    assert all(problem.startswith(fault) for problem in found)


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


@pytest.mark.parametrize("backend", COMPILED)
@pytest.mark.parametrize("name", WITH_ARRAYS)
def test_no_change_to_an_input_during_a_call_makes_a_kernel_panic(monkeypatch, name, backend):
    """The arrays are spoiled at the worst moment: after the checks, as each kernel begins."""
    function, arguments = CALLS[name]
    own = {n: v.copy() for n, v in arguments.items() if isinstance(v, np.ndarray)}
    run = _kernels.Kernel.__call__

    def spoil_and_run(kernel, *given):
        for array in own.values():
            array.fill(255)
        return run(kernel, *given)

    monkeypatch.setattr(_kernels.Kernel, "__call__", spoil_and_run)
    with pl.using(backend=backend):
        try:
            call(function, arguments | own)
        except BaseException as error:  # A panic is no Exception.
            raised = error
        else:
            raised = None
    assert raised is None or isinstance(raised, ValueError)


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
