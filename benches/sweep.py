"""Look for cliffs: calls that cost over ten times their neighbour, cell for cell.

Each function runs on a square of a million cells, on one thread. Then one thing at a time is
changed: the shape, the type or layout of the input, the backend, or an option. A test checks that
every public function of cells is here.
"""

import argparse
import math
import tempfile
import time
import timeit
from functools import partial
from pathlib import Path

import numpy as np

import patternloom as pl
from harness import table, under
from patternloom import automata, channels, lazy, radix, repeats, stimuli, textures, weaving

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
            is_draft = suffix == ".wif"  # Its cells are those of a liftplan.
            thing = weaving.Draft(cells[:1], cells) if is_draft else cells
            (pl.save if cells.max() < 2 else pl.save_picture)(path, thing)
        return load(path, **options)

    return call


def of_shape(function):
    """A function of what another makes from cells, which is made once for each shape."""

    def wrapper(make):
        made = {}

        def call(cells, **options):
            if (key := getattr(cells, "shape", cells)) not in made:
                made[key] = make(cells)
            return function(made[key], **options)

        return call

    return wrapper


def draft_like(cells):
    """A twill on four shafts, of the same shape."""
    threading, treadling = (np.eye(4, dtype=np.uint8)[np.arange(n) % 4] for n in cells.shape[::-1])
    return weaving.Draft(threading, treadling, tieup=weaving.structure("twill 2/2"))


def life(cells):
    return automata.Pattern(cells, rule="life")


def computed(function):
    return lambda *given, **options: function(*given, **options).compute(scheduler="synchronous")


def into_new_folder(save):
    return lambda *given, **options: save(tempfile.mkdtemp(dir=FOLDER.name), *given, **options)


def noise_set(picture, **options):
    pl.save_picture(path := Path(FOLDER.name, "sent.png"), picture)
    return into_new_folder(pl.save_noise_set)(path, **options)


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
GLIDERS = [{"glider": "cross"}, {"glider": "foot"}, {"strength": 0.5}, {"levels": 3}]
PAIRS = [
    {"alpha": None, **some}
    for some in (
        {"theta_tl": 0.5},
        {"theta_br": 0.5},
        {"beta_h": 0.3, "beta_v": 0.3},
        {"beta_diag": 0.3, "beta_anti": 0.3},
    )
]
TWO_RULES, LIFE = ["box", "el"], {"steps": 20, "rule": "life"}
REPEAT = repeats.Repeat("0011101", 3)
TWILL = of_shape(lambda draft, method, **options: getattr(draft, method)(**options))(draft_like)
SOUP = of_shape(lambda pattern, call, **options: call(pattern, **options))(life)

#: The kind of first argument, the function, its usual options, and changes to those. A name is
#: that of a public function, perhaps with more words after a comma.
CALLS = {
    "automata.evolve": ("grid", automata.evolve, LIFE, RULES),
    "automata.evolve, linear": ("grid", automata.evolve, {"steps": 1023}, [WRAP, {"steps": 10**6}]),
    "automata.evolve, generations": ("grid", automata.evolve, {**LIFE, "rule": "345/2/4"}, [WRAP]),
    "automata.evolve, larger": ("grid", automata.evolve, {**LIFE, "rule": "bosco"}, [WRAP]),
    "automata.evolve, table": ("grid", automata.evolve, {**LIFE, "rule": "wireworld"}, [WRAP]),
    "automata.population": ("grid", automata.population, LIFE, RULES),
    "automata.generations": (
        "grid",
        lambda g, **o: list(automata.generations(g, **o)),
        LIFE,
        RULES,
    ),
    "automata.ornament": ("grid", automata.ornament, {"steps": 7}, [WRAP]),
    "automata.frame": ("grid", automata.frame, {"steps": 7}, [{"rule": "parity"}]),
    "automata.decompose": ("grid", automata.decompose, {"steps": 3}, [{"rule": "parity"}]),
    "automata.place": ("grid", lambda g: automata.place(g, np.add(g.shape, 2)), {}, []),
    "automata.window": (
        "shape",
        lambda shape, **options: automata.window(automata.MOTIFS["star"], shape=shape, **options),
        {"steps": 10**6},
        [{"steps": 10**18}, {"origin": (10**5, 0)}],
    ),
    "automata.elementary": (
        "grid",
        lambda g, **options: automata.elementary(g[0], len(g), **options),
        {},
        [{"rule": 110}, {"boundary": "fixed"}],
    ),
    "automata.additive": (
        "grid",
        automata.additive,
        {"steps": 40},
        [WRAP, {"levels": 7}, {"steps": 3**30}],
    ),
    "automata.Pattern.advance": ("grid", lambda g: life(g).advance(20), {}, []),
    "automata.Pattern.live": ("grid", lambda g: life(g).live(), {}, []),
    "automata.cycle": ("grid", partial(SOUP, call=automata.cycle), {}, []),
    "automata.film": (
        "grid",
        partial(SOUP, call=lambda p: automata.film(p, 4, count=4).steps),
        {},
        [],
    ),
    "repeats.Repeat.render": ("shape", REPEAT.render, {}, [{"origin": (5, 10**9)}]),
    "textures.glider": ("shape", textures.glider, {"glider": "zigzag", **SEED}, GLIDERS),
    "textures.glider, 3 levels": (
        "shape",
        textures.glider,
        {"glider": "zigzag", "levels": 3, **SEED},
        GLIDERS[:3],
    ),
    "textures.glider, 5 levels": (
        "shape",
        textures.glider,
        {"glider": "zigzag", "levels": 5, **SEED},
        [{"weights": (1, 1, 2)}, {"glider": "foot"}, {"strength": 0.5}, {"levels": 127}],
    ),
    "textures.maxent": ("shape", partial(textures.maxent, **SEED), {"alpha": 0.6}, PAIRS),
    "textures.Texture.make": ("shape", textures.Texture("cross strength=0.5").make, SEED, []),
    "textures.tiling": ("shape", textures.tiling, SEED, [{"glider": "el"}]),
    "textures.outer_product": ("shape", textures.outer_product, SEED, []),
    "textures.matrix_product": ("shape", textures.matrix_product, SEED, []),
    "textures.from_rule_map": ("grid", textures.from_rule_map, {"rules": TWO_RULES, **SEED}, []),
    "textures.from_rule_switch": (
        "shape",
        partial(textures.from_rule_switch, switch=lambda *tiles: sum(tiles) % 2),
        {"rules": TWO_RULES, **SEED},
        [],
    ),
    "textures.explain": ("grid", textures.explain, {"rules": TWO_RULES}, []),
    "textures.to_tiles": ("grid", textures.to_tiles, {}, [{"levels": 3}]),
    "textures.from_tiles": ("grid", textures.from_tiles, {}, [{"levels": 3}]),
    "textures.statistics": ("grid", textures.statistics, {}, []),
    "textures.census": (
        "grid",
        textures.census,
        {},
        [{"patch": (2, 2)}, {"levels": 3}, {"patch": (4, 4)}],
    ),
    "textures.group_statistics": ("grid", textures.group_statistics, {}, [{"levels": 5}]),
    "textures.mix": ("grid", textures.mix, {"sweeps": 2, **SEED}, [{"levels": 3}]),
    "textures.from_groups": (
        "shape",
        textures.from_groups,
        {"groups": dict.fromkeys(["AB_1_1", "AC_1_1"], (0.5, 0.25, 0.25)), **SEED},
        [{"groups": {"ABC_1_2_2": (0.5, 0.3, 0.2)}}],
    ),
    "stimuli.achieved": ("grid", stimuli.achieved, {}, []),
    "textures.identify": ("grid", textures.identify, {}, [{"levels": 3}]),
    "stimuli.render": (
        "grid",
        stimuli.render,
        {},
        [{"bits": 16}, {"contrast": 0.5}, {"floats": True}],
    ),
    "stimuli.for_psychopy": ("grid", stimuli.for_psychopy, {}, []),
    "stimuli.embed": (
        "grid",
        lambda g, **options: stimuli.embed(g, g, **options),
        {"where": "top"},
        [{"where": "left"}],
    ),
    "stimulus": (
        "shape",
        lambda shape, **options: pl.stimulus("zigzag", shape=shape, **options),
        {"ground": "random", "scale": 1, **SEED},
        [{"bits": 16}],
    ),
    "channels.bsc": (
        "picture",
        with_alpha(channels.bsc),
        {"p": 0.1, **SEED},
        [{"p": 0.01}, {"code": "gray"}, {"p": [0.1, 0.2] * 4}, ALPHA],
    ),
    "channels.gaussian": (
        "picture",
        with_alpha(channels.gaussian),
        {"sigma": 10, **SEED},
        [{"sigma": 80}, {"sigma": 2570, "bits": 16}, ALPHA],
    ),
    "channels.gaussian_float": (
        "picture",
        with_alpha(channels.gaussian_float),
        {"sigma": 9, **SEED},
        [ALPHA],
    ),
    "channels.bursts": (
        "picture",
        with_alpha(channels.bursts),
        SEED,
        [{"p_gap": 0.01}, {"gap": 500}, ALPHA],
    ),
    **{
        f"channels.{name}": ("picture", between(getattr(channels, name)), {}, [ALPHA])
        for name in ("psnr", "mse", "mae", "compare")
    },
    "channels.histogram": ("picture", with_alpha(channels.histogram), {}, [ALPHA]),
    "channels.requantise": ("picture", channels.requantise, {"to_bits": 4}, [{"to_bits": 12}]),
    "channels.matched_pair": (
        "picture",
        channels.matched_pair,
        {"snr": 20, **SEED},
        [{"match": "achieved"}],
    ),
    "radix.NumberSystem.depth": ("shape", SYSTEM.depth, {}, FAR),
    "radix.NumberSystem.basins": ("shape", radix.NumberSystem("2+i").basins, {}, FAR),
    "radix.NumberSystem.digit": (
        "shape",
        SYSTEM.digit,
        {"level": 10},
        [{"level": 0}, {"level": 40}, *FAR],
    ),
    "radix.NumberSystem.tiles": (
        "shape",
        SYSTEM.tiles,
        {"level": 10},
        [{"level": 1}, {"level": 40}, *FAR],
    ),
    "radix.NumberSystem.limit_set": ("shape", SYSTEM.limit_set, {}, [{"by_digit": True}]),
    "radix.NumberSystem.expand_array": ("grid", SYSTEM.expand_array, {"length": 4}, []),
    "radix.NumberSystem.evaluate_array": (
        "grid",
        lambda g: SYSTEM.evaluate_array(g.reshape(len(g), -1, 3)),
        {},
        [],
    ),
    "radix.draw_smooth": (
        "shape",
        lambda shape, **o: radix.draw_smooth(radix.PRESETS["twindragon"], shape, **o),
        {},
        [{"level": 4}],
    ),
    "radix.draw": (
        "shape",
        partial(radix.draw, SYSTEM),
        {},
        [{"show": "depth"}, {"show": "tiles"}],
    ),
    "radix.scan_order": ("shape", radix.scan_order, {"system": SYSTEM}, []),
    "radix.mosaic": ("picture", radix.mosaic, {"system": SYSTEM, "level": 8}, [{"level": 1}]),
    "radix.adaptive_mosaic": ("picture", radix.adaptive_mosaic, {"system": SYSTEM}, []),
    "weaving.weave": ("grid", weaving.weave, {"block": 1}, []),
    "weaving.bind": ("grid", weaving.bind, {"max_float": 5}, [{"wrap": False}, {"max_float": 40}]),
    "weaving.stitches": ("grid", weaving.stitches, {}, [{"mirror": True}]),
    "weaving.knitted_floats": ("grid", weaving.knitted_floats, {"max_float": 30}, [{"wrap": True}]),
    "weaving.Draft.altered": ("grid", partial(TWILL, method="altered"), {"max_float": 5}, []),
    "prepare_drawing": (
        "picture",
        lambda picture, **options: pl.prepare_drawing(
            picture, cells=min(picture.shape[1] // 3, 8192), **options
        ),
        {"colours": 4},
        [{"dither": True}, {"medium": "photo"}, {"colours": 32}],
    ),
    "weaving.Draft.from_grid": ("grid", weaving.Draft.from_grid, {}, [{"liftplan": True}]),
    "weaving.Draft.from_drawing": ("grid", weaving.Draft.from_drawing, {}, [{"max_float": 9}]),
    "weaving.Draft.drawdown": ("grid", partial(TWILL, method="drawdown"), {}, []),
    "weaving.Draft.report": ("grid", partial(TWILL, method="report"), {}, [{"wrap": False}]),
    "lazy.evolve": ("grid", computed(lazy.evolve), LIFE, [WRAP]),
    "lazy.generations": (
        "grid",
        lambda g, **o: list(lazy.generations(g, **o))[-1].compute(),
        LIFE,
        [],
    ),
    "lazy.population": ("grid", computed(lazy.population), LIFE, []),
    "lazy.additive": ("grid", computed(lazy.additive), {"steps": 40}, []),
    "lazy.glider": ("shape", computed(lazy.glider), {"count": 1, **SEED}, []),
    "lazy.maxent": ("shape", computed(lazy.maxent), {"count": 1, "alpha": 0.6, **SEED}, []),
    "lazy.render": ("shape", computed(partial(lazy.render, REPEAT)), {}, []),
    "lazy.radix": ("shape", computed(partial(lazy.radix, SYSTEM)), {}, FAR),
    "lazy.bsc": ("picture", computed(lazy.bsc), {"p": 0.1, **SEED}, []),
    "lazy.bursts": ("picture", computed(lazy.bursts), SEED, []),
    "lazy.gaussian": ("picture", computed(lazy.gaussian), {"sigma": 10, **SEED}, []),
    "contact_sheet": ("grid", lambda g: pl.contact_sheet([g, g], scale=1), {}, []),
    **{
        f"save, {s}": ("grid", saving(pl.save, s), {}, [])
        for s in (".png", ".tif", ".bmp", ".rle", ".csv", ".cells", ".npy")
    },
    "save_picture": ("picture", saving(pl.save_picture, ".png"), {}, []),
    "save_animation": ("grid", lambda g: saving(pl.save_animation, ".png")([g, g]), {}, []),
    "save_noise_set": ("picture", noise_set, {"snr": [20], **SEED}, [{"match": "achieved"}]),
    "save_stimulus_set": (
        "shape",
        lambda shape, **o: into_new_folder(pl.save_stimulus_set)("zigzag", shape=shape, **o),
        {"count": 1, "scale": 1, **SEED},
        [{"bits": 16}],
    ),
    **{
        f"load_grid, {s}": ("grid", loading(pl.load_grid, s), {}, [])
        for s in (".png", ".tif", ".rle", ".csv", ".txt", ".cells", ".npy")
    },
    **{
        load.__name__: ("grid", loading(load, ".png"), {}, [])
        for load in (pl.load_drawing, pl.load_texture, pl.load_motif_colours)
    },
    "load_pattern": ("grid", loading(pl.load_pattern, ".rle"), {}, []),
    "load_draft": ("grid", loading(pl.load_draft, ".wif"), {}, []),
    "load_picture": ("picture", loading(pl.load_picture, ".png"), {}, [{"to_bits": 4}]),
    "load_photograph": ("picture", loading(pl.load_photograph, ".png"), {}, [{"to_bits": 4}]),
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


def cells_of(result):
    """How many a result has, in all its parts."""
    if hasattr(result, "shape"):
        return math.prod(result.shape)
    parts = result if isinstance(result, tuple) else getattr(result, "__dict__", {}).values()
    return sum(math.prod(part.shape) for part in parts if isinstance(part, np.ndarray))


def nanoseconds(call):
    """In the best of a few runs, for a cell of the input or the result, whichever has more."""
    start = time.perf_counter()
    cells = max(cells_of(call()), math.prod(SQUARE))
    runs = 6 if time.perf_counter() - start < 0.1 else 1
    return 1e9 * min(timeit.repeat(call, number=1, repeat=runs)) / cells


def line(name):
    (_, usual), *others = ((label, nanoseconds(call)) for label, call in neighbours(*CALLS[name]))
    label, most = max(others, key=lambda other: other[1])
    cliffs = [f"{label} ({ns / usual:.0f}×)" for label, ns in others if ns > CLIFF * usual]
    return [name, f"{usual:.2f}", label, f"{most:.2f}", "; ".join(cliffs)]


def report(names=CALLS):
    with pl.using(threads=1):
        table(["Call", "ns a cell", "Dearest neighbour", "Its ns", "Cliffs"], map(line, names))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("calls", nargs="*", help="by default, all")
    report(parser.parse_args().calls or CALLS)
