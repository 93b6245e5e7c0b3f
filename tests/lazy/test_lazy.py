"""Dask arrays equal the calls in memory, whatever the chunks."""

import os
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import patternloom as pl
from strategies import few, seeds
from support import assert_same, kernels, python, soup

da = pytest.importorskip("dask.array")
sizes = st.integers(3, 40)
pairs = st.tuples(sizes, sizes)


def same(lazy, eager):
    assert (lazy.dtype, lazy.shape) == (eager.dtype, eager.shape)
    assert_same(np.ascontiguousarray(lazy.compute(scheduler="sync")), eager)


@few
@given(st.integers(1, 9), seeds)
def test_batches(chunks, seed):
    rule = {"levels": 3, "strength": 0.8, "count": 8, "rng": seed}
    same(
        pl.lazy.glider((5, 9), "el", **rule, chunks=chunks),
        pl.textures.glider((5, 9), "el", **rule),
    )
    point = {"beta_diag": 0.3, "beta_anti": 0.2, "count": 8, "rng": seed}
    same(pl.lazy.maxent(7, **point, chunks=chunks), pl.textures.maxent(7, **point))


@few
@given(
    st.sampled_from([("bsc", 0.01), ("bsc", 0.3), ("gaussian", 9), ("bursts", 0.5)]),
    st.tuples(st.integers(1, 3), st.integers(20, 50), st.integers(30, 70), st.integers(1, 4)),
    st.sampled_from([7, 12]),
    st.booleans(),
)
def test_noise(channel, chunks, bits, alpha):
    (name, amount), stack = channel, soup((3, 50, 70, 4), 2**bits)
    settings = {"bits": bits, "alpha": alpha, "rng": 1}
    lazy = getattr(pl.lazy, name)(da.from_array(stack, chunks), amount, **settings)
    same(lazy, getattr(pl.channels, name)(stack, amount, **settings))


@few
@given(pairs, st.integers(-(10**20), 10**20))
def test_windows(chunks, far):
    repeat, system = pl.repeats.Repeat("0010111", 3, invert=True), pl.radix.PRESETS["pebble"]
    same(
        pl.lazy.render(repeat, (41, 30), origin=(far, 5), chunks=chunks),
        repeat.render((41, 30), origin=(far, 5)),
    )
    for measure, level in (("depth", {}), ("basins", {}), ("digit", {"level": 2})):
        lazy = pl.lazy.radix(system, (41, 30), measure, center=far, chunks=chunks, **level)
        same(lazy, getattr(system, measure)((41, 30), center=far, **level))


@few
@given(
    st.tuples(st.integers(7, 40), st.integers(7, 40)),
    st.integers(0, 20),
    st.sampled_from(["life", "moore-parity", "B13/S024V", "B01/S2"]),
    st.sampled_from(["fixed", "wrap", "grow"]),
)
def test_automata(chunks, steps, rule, boundary):
    grid, run = (
        soup((23, 31)),
        {"rule": rule, "boundary": "wrap" if rule[:2] == "B0" and boundary == "grow" else boundary},
    )
    same(
        pl.lazy.evolve(da.from_array(grid, chunks), steps, **run),
        pl.automata.evolve(grid, steps, **run),
    )


def test_the_settings_are_carried_into_other_threads(monkeypatch):
    seen, kernel = set(), kernels.glider.compiled
    monkeypatch.setattr(
        kernels.glider, "compiled", lambda s, *rest: (seen.add(s[:2]), kernel(s, *rest))[1]
    )
    with pl.using(backend="portable", threads=7):
        lazy = pl.lazy.glider(8, count=4, chunks=1, rng=1)
    lazy.compute(scheduler="threads")
    assert seen == {("portable", 7)}


def test_an_unseeded_array_is_still_one_array():
    first, second = (pl.lazy.glider(16, count=2) for _ in range(2))
    assert np.array_equal(first.compute(), first.compute())
    assert (first != second).any().compute()


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="kills a process")
def test_a_cluster_writes_zarr_although_a_worker_is_lost():
    pytest.importorskip("distributed")
    zarr = pytest.importorskip("zarr")
    source = """
        import os
        from distributed import Client, LocalCluster

        def die_once(block, block_id):
            if block_id[0] == 11 and not os.path.exists("died"):
                open("died", "w").close()
                os._exit(1)
            return block

        settings = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
        with LocalCluster(n_workers=2, processes=True, **settings) as cluster, Client(cluster):
            textures = pl.lazy.glider(64, "wye", count=2000, rng=1, chunks=100)
            noisy = pl.lazy.bsc(textures, 0.05, bits=1, rng=2)
            noisy.map_blocks(die_once, meta=noisy._meta).to_zarr("set.zarr")
    """
    python(source)
    textures = pl.textures.glider(64, "wye", count=2000, rng=1)
    assert Path("died").exists()
    assert_same(zarr.open_array("set.zarr")[:], pl.channels.bsc(textures, 0.05, bits=1, rng=2))


@pytest.mark.parametrize(
    "chunks", ["1KiB", {0: 2}, {2: 8, 0: "auto"}, (2, 16, 16), [3, 8, 4], (2, None, -1)]
)
def test_a_batch_takes_chunks_as_dask_does(chunks):
    batch, whole = (
        pl.lazy.glider(16, count=10, rng=1, chunks=chunks),
        pl.textures.glider(16, count=10, rng=1),
    )
    np.testing.assert_array_equal(batch.compute(), whole)
    if not isinstance(chunks, str):
        assert batch.chunks == da.empty(whole.shape, dtype="u1", chunks=chunks).chunks
    assert batch.chunksize[0] == 4 or chunks != "1KiB"


def test_numbers_that_add_up_to_the_count_are_its_chunks():
    assert pl.lazy.maxent(16, count=34, rng=1, chunks=(2, 16, 16)).chunks[0] == (2, 16, 16)


@pytest.mark.parametrize("chunks", ["1KiB", {0: 20}, [20, 30]])
def test_a_window_takes_chunks_as_dask_does(chunks):
    repeat = pl.repeats.Repeat("0011101", 3)
    window = pl.lazy.render(repeat, 64, chunks=chunks)
    assert window.chunks == da.empty((64, 64), dtype="u1", chunks=chunks).chunks
    np.testing.assert_array_equal(window.compute(), repeat.render(64))
