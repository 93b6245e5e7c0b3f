"""Look for cliffs: calls that cost over ten times their neighbour, cell for cell.

Each function runs on a square of a million cells, on one thread. Then one thing at a time is
changed: the shape, the type or layout of the input, the backend, or an option.
"""

import argparse
import tempfile
import timeit
from functools import partial
from pathlib import Path

import numpy as np

import patternloom as pl
from harness import table, under
from patternloom import automata, channels, radix, repeats, stimuli, textures, weaving

CLIFF = 10
SQUARE = (1020, 1020)
#: Every side is a multiple of 3, for the textures that are made of tiles.
SHAPES = {"odd": (1017, 1023), "narrow": (10509, 99), "thin": (9, 115599), "tall": (115599, 9)}
INPUTS = {
    "int64": lambda a: a.astype(np.int64),
    "bool": lambda a: a.astype(bool),
    "uint16": lambda a: a.astype(np.uint16) * 257,
    "transposed": np.asfortranarray,
    "strided": lambda a: a.repeat(2, 1)[:, ::2],
}
#: For each kind of first argument, its levels and the other forms that it can take.
KINDS = {
    "shape": (2, []),
    "grid": (2, ["int64", "bool", "transposed", "strided"]),
    "picture": (256, ["uint16", "transposed", "strided"]),
}
FOLDER = tempfile.TemporaryDirectory()
SYSTEM = radix.NumberSystem("-1+i")
SEED = {"rng": 1}


def loading(load, suffix):
    """A call that reads a file, which is written the first time that it is asked for."""

    def call(cells, **options):
        path = Path(FOLDER.name, f"{load.__name__}{cells.shape}{suffix}")
        if not path.exists():
            (pl.save if cells.max() < 2 else pl.save_picture)(path, cells)
        return load(path, **options)

    return call


def saving(save, suffix):
    return lambda cells, **options: save(Path(FOLDER.name, f"out{suffix}"), cells, **options)


def with_alpha(function):
    """The same cells, as pixels of four channels if `alpha` is set."""

    def call(picture, *, alpha=False, **options):
        return function(picture.reshape(510, -1, 4) if alpha else picture, alpha=alpha, **options)

    return call


def between(measure):
    return with_alpha(lambda picture, **options: measure(picture, picture, **options))


ALPHA, WRAP = {"alpha": True}, {"boundary": "wrap"}
RULES = [WRAP, {"rule": "B36/S23"}, {"rule": "B2/S013V"}, {"rule": "parity"}]
FAR = [{"center": 10**6}, {"center": 10**30}]
#: The kind of first argument, the function, its usual options, and changes to those.
CALLS = {
    "evolve": ("grid", automata.evolve, {"steps": 20, "rule": "life"}, RULES),
    "evolve, linear": ("grid", automata.evolve, {"steps": 1023}, [WRAP, {"steps": 10**6}]),
    "population": ("grid", automata.population, {"steps": 20, "rule": "life"}, RULES),
    "ornament": ("grid", automata.ornament, {"steps": 7}, [WRAP]),
    "additive": ("grid", automata.additive, {"steps": 40}, [WRAP, {"levels": 7}, {"steps": 3**30}]),
    "Repeat.render": ("shape", repeats.Repeat("0011101", 3).render, {}, [{"origin": (5, 10**9)}]),
    "glider": (
        "shape",
        textures.glider,
        {"glider": "zigzag", **SEED},
        [{"glider": "cross"}, {"glider": "foot"}, {"strength": 0.5}, {"levels": 3}],
    ),
    "glider, 5 levels": (
        "shape",
        textures.glider,
        {"glider": "zigzag", "levels": 5, **SEED},
        [{"weights": (1, 1, 2)}, {"glider": "foot"}, {"strength": 0.5}, {"levels": 127}],
    ),
    "maxent": (
        "shape",
        partial(textures.maxent, **SEED),
        {"alpha": 0.6},
        [
            {"alpha": None, "theta_tl": 0.5},
            {"alpha": None, "theta_br": 0.5},
            {"alpha": None, "beta_h": 0.3, "beta_v": 0.3},
            {"alpha": None, "beta_diag": 0.3, "beta_anti": 0.3},
        ],
    ),
    "tiling": ("shape", textures.tiling, SEED, [{"glider": "el"}]),
    "outer_product": ("shape", textures.outer_product, SEED, []),
    "matrix_product": ("shape", textures.matrix_product, SEED, []),
    "from_rule_map": ("grid", textures.from_rule_map, {"rules": ["box", "el"], **SEED}, []),
    "statistics": ("grid", textures.statistics, {}, []),
    "census": ("grid", textures.census, {}, [{"patch": (2, 2)}, {"levels": 3}, {"patch": (4, 4)}]),
    "identify": ("grid", textures.identify, {}, [{"levels": 3}]),
    "stimuli.render": ("grid", stimuli.render, {}, [{"bits": 16}, {"contrast": 0.5}]),
    "for_psychopy": ("grid", stimuli.for_psychopy, {}, []),
    "bsc": (
        "picture",
        with_alpha(channels.bsc),
        {"p": 0.1, **SEED},
        [{"p": 0.01}, {"code": "gray"}, {"p": [0.1, 0.2] * 4}, ALPHA],
    ),
    "gaussian": (
        "picture",
        with_alpha(channels.gaussian),
        {"sigma": 10, **SEED},
        [{"sigma": 80}, ALPHA],
    ),
    "gaussian_float": (
        "picture",
        with_alpha(channels.gaussian_float),
        {"sigma": 9, **SEED},
        [ALPHA],
    ),
    "bursts": (
        "picture",
        with_alpha(channels.bursts),
        SEED,
        [{"p_gap": 0.01}, {"gap": 500}, ALPHA],
    ),
    "psnr": ("picture", between(channels.psnr), {}, [ALPHA]),
    "mae": ("picture", between(channels.mae), {}, [ALPHA]),
    "histogram": ("picture", with_alpha(channels.histogram), {}, [ALPHA]),
    "requantise": ("picture", channels.requantise, {"to_bits": 4}, [{"to_bits": 12}]),
    "matched_pair": (
        "picture",
        channels.matched_pair,
        {"snr": 20, **SEED},
        [{"match": "achieved"}],
    ),
    "depth": ("shape", SYSTEM.depth, {}, FAR),
    "basins": ("shape", radix.NumberSystem("2+i").basins, {}, FAR),
    "digit": ("shape", SYSTEM.digit, {"level": 10}, [{"level": 0}, {"level": 40}, *FAR]),
    "tiles": ("shape", SYSTEM.tiles, {"level": 10}, [{"level": 1}, {"level": 40}, *FAR]),
    "limit_set": ("shape", SYSTEM.limit_set, {}, [{"by_digit": True}]),
    "scan_order": ("shape", radix.scan_order, {"system": SYSTEM}, []),
    "mosaic": ("picture", radix.mosaic, {"system": SYSTEM, "level": 8}, [{"level": 1}]),
    "adaptive_mosaic": ("picture", radix.adaptive_mosaic, {"system": SYSTEM}, []),
    "weave": ("grid", weaving.weave, {"block": 1}, []),
    "stitches": ("grid", weaving.stitches, {}, [{"mirror": True}]),
    **{
        f"save {s}": ("grid", saving(pl.save, s), {}, [])
        for s in (".png", ".rle", ".csv", ".cells")
    },
    "save_picture": ("picture", saving(pl.save_picture, ".png"), {}, []),
    **{
        f"load_grid {s}": ("grid", loading(pl.load_grid, s), {}, [])
        for s in (".png", ".rle", ".csv", ".txt", ".cells")
    },
    "load_picture": ("picture", loading(pl.load_picture, ".png"), {}, [{"to_bits": 4}]),
    "load_motif": ("picture", loading(pl.load_motif, ".png"), {"figure": "dark"}, [{"scale": 1}]),
}


def first_argument(kind, shape):
    cells = np.random.default_rng(0).integers(0, KINDS[kind][0], shape, np.uint8)
    return shape if kind == "shape" else cells


def neighbours(kind, function, usual, changes):
    """The usual call and then each one beside it, with a word on how it differs."""
    square = first_argument(kind, SQUARE)
    call = partial(function, square, **usual)
    yield "", call
    for name, shape in SHAPES.items():
        yield name, partial(function, first_argument(kind, shape), **usual)
    for name in KINDS[kind][1]:
        yield name, partial(function, INPUTS[name](square), **usual)
    for backend in pl.backends()[1:-1]:
        yield backend, partial(under, call, backend=backend)
    for change in changes:
        words = (f"{name}={value}" for name, value in change.items() if value is not None)
        yield ", ".join(words), partial(function, square, **usual | change)


def nanoseconds(call):
    """For a cell, in the best of a few runs."""
    return 1e9 * min(timeit.repeat(call, number=1, repeat=6)) / np.prod(SQUARE)


def line(name):
    (_, usual), *others = ((label, nanoseconds(call)) for label, call in neighbours(*CALLS[name]))
    label, most = max(others, key=lambda other: other[1])
    cliffs = [f"{label} ({time / usual:.0f}×)" for label, time in others if time > CLIFF * usual]
    return [name, f"{usual:.2f}", label, f"{most:.2f}", "; ".join(cliffs)]


def report(names=CALLS):
    with pl.using(threads=1):
        table(["Call", "ns a cell", "Dearest neighbour", "Its ns", "Cliffs"], map(line, names))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("calls", nargs="*", help="by default, all")
    report(parser.parse_args().calls or CALLS)
