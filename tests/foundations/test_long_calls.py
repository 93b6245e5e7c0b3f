"""The GIL, Ctrl-C, forks and impossible sizes. Each runs in a process of its own."""

import sys

import pytest

from support import python

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs fork and signals")

SOUP = "soup = np.random.default_rng(0).integers(0, 2, (3000, 3000), np.uint8)"
#: Each would run for minutes or more.
ENDLESS = [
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
        from patternloom import _arrays
        _arrays._memory = lambda: 2**34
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
