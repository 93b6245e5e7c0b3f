"""The GIL, Ctrl-C, forks and impossible sizes. Most run in a process of their own."""

import sys
from contextlib import suppress

import numpy as np
import pytest

import patternloom as pl
from support import assert_same, python

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs fork and signals")

SOUP = "soup = np.random.default_rng(0).integers(0, 2, (3000, 3000), np.uint8)"
#: Each would run for minutes or more.
ENDLESS = [
    "pl.automata.Pattern(soup, rule='highlife').advance(10**9)",
    "pl.automata.Pattern(soup[:99, :99], rule='B2/S').translate(2**70, 0).advance(10**9)",
    "pl.automata.additive(soup, 10**9, weights=[[1, 0, 2]])",
    "pl.automata.evolve(soup, 10**9, rule='B36/S23')",
    "pl.automata.evolve(soup[:5, :5], 10**10, rule='life', boundary='wrap')",
    "pl.automata.evolve(soup, 2**1_000_000 - 1)",
    "pl.radix.NumberSystem('1+i', [0, 301]).depth(2000, center=2**9000)",
    "pl.growth.grow(20_000_000, rng=1)",
    "pl.repeats.search(50, tries=10**12, kind='lattice')",
    "pl.channels.search_code(0.1, bits=10, palette=soup[:1024, :3], tries=10**5)",
]


@posix_only
@pytest.mark.parametrize("threads", ["1", "3"])
@pytest.mark.parametrize("call", ENDLESS)
def test_another_thread_runs_and_its_ctrl_c_stops_the_kernel(call, threads):
    # The signal is sent only after the kernel has reported progress, by a thread that needs the
    # GIL. Had the kernel kept the GIL or ignored the signal, this would time out.
    source = f"""
        import os, signal, threading, time
        {SOUP}
        started = threading.Event()
        def interrupt():
            started.wait()
            time.sleep(0.3)
            os.kill(os.getpid(), signal.SIGINT)
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Thread(target=interrupt).start()
        try:
            with pl.using(progress=lambda share: started.set()):
                {call}
        except KeyboardInterrupt:
            print("stopped", pl.automata.evolve([[1]], 1, boundary="grow").sum())
    """
    assert python(source, PATTERNLOOM_THREADS=threads) == "stopped 8"


#: Each has a shape or setting that makes one task, row or node as much work as can be.
LABORIOUS = [
    "pl.repeats.search(3000, density=1/3000, max_shafts=2999)",
    "pl.repeats.search(4096, density=1/4096, max_float=8000, kind='lattice')",
    "pl.repeats.search(4096, density=0.5, tries=10**9)",
    "pl.growth.grow(10**6, roots=crowd)",
    "pl.textures.from_rule_map([[0]], [[(0, -k) for k in range(1, 17)]], (1, 5 * 10**7))",
    "pl.textures.glider((2, 4 * 10**7), [(0, -k) for k in range(1, 17)], levels=7)",
    "pl.textures.census(np.broadcast_to(soup[0], (9000, 3000)), 5)",
]


@posix_only
@pytest.mark.parametrize("call", [*ENDLESS, *LABORIOUS])
def test_the_work_between_two_looks_for_ctrl_c_is_bounded(call):
    # Each look reports progress, and is granted half a second of the processor's own time for the
    # next. If that runs out the process is killed, however busy or idle the machine is.
    source = f"""
        import signal
        {SOUP}
        crowd = np.random.default_rng(0).random((100_000, 2))
        from patternloom import _kernels
        looks, run = [], _kernels.Kernel.__call__
        def look(_):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.5)
            looks.append(1)
            if len(looks) == 20:
                raise KeyboardInterrupt
        def bounded(*given):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.5)
            try:
                return run(*given)
            finally:
                signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        _kernels.Kernel.__call__ = bounded
        try:
            with pl.using(progress=look, threads=1):
                {call}
        except KeyboardInterrupt:
            pass
        print("ended")
    """
    assert python(source) == "ended"


def test_a_progress_callback_that_spoils_an_input_gets_an_error_or_the_right_result():
    choices = np.zeros((1500, 1500), np.uint8)
    glider = [(0, -k) for k in range(1, 17)]
    with pl.using(progress=lambda _: choices.fill(200)), suppress(ValueError):
        made = pl.textures.from_rule_map(choices, [glider], 4, rng=1)
        assert_same(made, pl.textures.from_rule_map(0 * choices, [glider], 4, rng=1))
    assert choices.min() == 200


#: Each holds its thread in the midst of the work until `hold` returns.
PAUSED = {
    "decoding": (
        "from PIL import JpegImagePlugin as plugin; load = plugin.JpegImageFile.load; "
        "plugin.JpegImageFile.load = lambda image: hold() or load(image)",
        "pl.load_picture('a.jpg').shape",
    ),
    "a cached property": (
        "from patternloom.radix import _system; find = _system.find_cycles; "
        "_system.find_cycles = lambda divider: hold() or find(divider)",
        "pl.radix.NumberSystem('2+i').cycles()",
    ),
}


@posix_only
@pytest.mark.parametrize("work", PAUSED)
def test_work_in_one_thread_neither_holds_up_nor_changes_others_or_a_forked_child(work):
    pause, call = PAUSED[work]
    source = f"""
        import os, signal, threading, warnings
        from PIL import Image
        Image.new("L", (8, 8)).save("a.jpg")
        inside, released = threading.Event(), threading.Event()
        def hold():
            if threading.current_thread().name == "held":
                inside.set()
                released.wait()
        {pause}
        expected, settings = {call}, (Image.MAX_IMAGE_PIXELS, list(warnings.filters))
        threading.Thread(target=lambda: {call}, name="held", daemon=True).start()
        inside.wait()
        signal.alarm(20)
        assert (Image.MAX_IMAGE_PIXELS, warnings.filters) == settings
        if os.fork() == 0:
            signal.alarm(20)
            os._exit({call} != expected)
        print(os.wait()[1], {call} == expected)
        released.set()
    """
    assert python(source) == "0 True"


@posix_only
def test_a_forked_child_can_use_threads():
    source = f"""
        import multiprocessing
        {SOUP}
        def work(_):
            noisy = pl.channels.bsc(soup, 0.1, rng=1)
            return int(noisy.sum()), int(pl.automata.evolve(soup, 20, rule="life").sum())
        in_parent = work(0)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(pool.map(work, range(2)) == [in_parent] * 2)
    """
    assert python(source, PATTERNLOOM_THREADS="3") == "True"


@pytest.mark.parametrize("side", [250_000, 2**32, 10**30])
def test_an_impossible_size_is_an_exception(side):
    source = f"""
        from patternloom._shared import arrays
        arrays._memory = lambda: 2**34
        for call in [
            lambda: pl.automata.evolve([[1]], {side}, boundary="grow"),
            lambda: pl.repeats.Repeat([0, 1], 1).render({side}),
            lambda: pl.textures.glider({side}),
            lambda: pl.textures.glider(64, count={side}**2),
            lambda: pl.radix.NumberSystem("-1+i").depth({side}),
            lambda: pl.growth.grow({side}**2),
            lambda: pl.channels.bsc(np.broadcast_to(np.uint8(0), (250_000, 250_000)), 0.1),
        ]:
            try:
                call()
            except (ValueError, MemoryError) as error:
                print(str(error).split()[0])
    """
    assert python(source).split() == [
        "steps",
        "shape",
        "shape",
        "count",
        "shape",
        "nodes",
        "picture",
    ]


@pytest.mark.skipif(sys.platform != "linux", reason="needs an address-space limit")
def test_a_failed_allocation_in_rust_is_an_exception():
    # The output fits, and the kernel's scratch of a word for each one-cell row does not.
    source = """
        import resource
        pl.textures.glider(2)
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + 2**29, used + 2**29))
        try:
            pl.textures.glider((10**8, 1), strength=0.5)
        except MemoryError as error:
            print(error)
    """
    assert "working space" in python(source)
