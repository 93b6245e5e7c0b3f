"""One good call of every public function and method, with all its arguments named."""

import inspect
from pathlib import Path

import numpy as np

import patternloom as pl
from patternloom import automata, channels, growth, radix, repeats, stimuli, textures, weaving
from support import soup

GRID, PICTURE = soup((6, 6)), soup((6, 6), 256)
PATTERN = automata.Pattern(GRID, rule="life", boundary="wrap")
REPEAT, DRAFT = repeats.Repeat("0011101", 3), weaving.Draft.from_grid(GRID)
SYSTEM, TREE = radix.PRESETS["pebble"], growth.grow(40, rng=1)
SPIRAL, DISPLAY = stimuli.Spiral(diameter=0.3), stimuli.Display()
RANKS, Z = channels.PAPER_RANKS["face"], radix.Gaussian(2, 1)
PATCHES = textures.patch_statistics(soup((24, 24), 256), block=1, patch=8)

#: The first that has an argument's name gives its value, unless the call below does.
USUAL = {
    **dict.fromkeys(
        ["grid", "motif", "cells", "half", "unit", "ground", "target", "thing", "mask"], GRID
    ),
    **dict.fromkeys(["picture", "sent", "received"], PICTURE),
    **dict.fromkeys(["steps", "level", "length", "count", "tries", "iteration", "exponent"], 2),
    **dict.fromkeys(["times", "right", "down", "shift", "z", "number", "max_error", "sigma"], 2),
    **dict.fromkeys(["max_float", "to_bits", "degrees", "pixels"], 3),
    **dict.fromkeys(["frames", "grids"], (GRID, GRID)),
    **dict.fromkeys(["system", "other"], SYSTEM),
    **{"shape": 6, "p": 0.1, "snr": 20, "code": "gray", "base": "2+i", "repeat": REPEAT},
    "pattern": PATTERN,
}
#: Further arguments for some, by their full names.
SPECIAL = {
    "automata.Rule": {"birth": [1], "survival": [2]},
    "automata.elementary": {"row": GRID[0]},
    "lazy.elementary": {"row": GRID[0]},
    "automata.Pattern.from_rle": {"text": "bo$2bo$3o!"},
    "automata.Pattern.translate": {"rows": 1, "cols": 2},
    "automata.Rule.from_function": {"function": np.max, "neighbourhood": "von-neumann"},
    "load_rule": {"path": "in.rule"},
    "automata.film": {"steps": 2},
    "automata.Rule.parse": {"rule": "life"},
    "channels.Comparisons": {"snr": [1, 2], "bsc": [1, 2], "gaussian": [2, 1]},
    "channels.Ranks": {"snr": [1, 2], "ranks": [1, 2]},
    "channels.classify_codes": {"bits": 2},
    "channels.code_words": {"bits": 3},
    "channels.is_harper": {"bits": 3},
    "channels.noise_level": {"snr": 20},
    "channels.plot_results": {"results": channels.PAPER_RANKS},
    "channels.search_code": {"tries": 1},
    "growth.Bias": {"strength": 0.1},
    "growth.grow": {"nodes": 20},
    "growth.portrait": {"width": 12},
    "lettering": {"text": "i"},
    "radix.NumberSystem.puzzle": {"pieces": 5, "level": 2},
    "lazy.evolve": {"grid": soup((300, 300))},
    "radix.Quadratic": {"x": 1, "y": 2, "ring": "eisenstein"},
    "radix.NumberSystem.parse_numeral": {"numeral": "1.1"},
    # At a huge zoom, the twins would take minutes to find the edge and to number fine pieces.
    "radix.draw_smooth": {"shape": 3, "to_edge": False, "level": 1},
    "radix.Gaussian": {"real": 1},
    "radix.NumberSystem.evaluate": {"prefix": [1]},
    "radix.NumberSystem.evaluate_array": {"digits": [1]},
    "radix.NumberSystem.expand_array": {"real": [1]},
    "radix.NumberSystem.outline": {"level": 2},
    "radix.contact_sheet": {"systems": [SYSTEM], "shape": 9},
    "repeats.Repeat": {"row": [0, 1]},
    "repeats.Repeat.from_grid": {"grid": REPEAT.render(20)},
    "repeats.Repeat.from_vectors": {"first": (7, 1), "second": (0, 9), "unit": [[1]]},
    "repeats.Repeat.parse": {"notation": "2:(01)|1"},
    "repeats.contact_sheet": {"repeats": [REPEAT]},
    "repeats.search": {"width": 9, "tries": 9},
    "stimuli.embed": {"where": "top"},
    "textures.explain": {"rules": ["box"]},
    "textures.from_rule_map": {"choices": GRID, "rules": ["box", "el"]},
    "textures.from_rule_switch": {"rules": ["box"], "switch": lambda *_: 0},
    "textures.from_tiles": {"tiles": GRID},
    "textures.next_tile": {"glider": "box", "neighbours": {"top": 1, "left": 2, "top-left": 3}},
    "textures.symmetric_patches": {"symmetries": ["up-down"]},
    "textures.symmetry_classes": {"symmetries": ["up-down"]},
    "weaving.Draft": {"threading": GRID, "treadling": GRID},
    "weaving.fit": {"grid": GRID[:3, :4], "shafts": 8},
    "prepare_drawing": {"figure": "dark"},
    "weaving.structure": {"name": "plain"},
    "load_drawing": {"figure": "dark"},
    "load_motif": {"figure": "dark"},
    "load_recipe": {"path": "in/000000.png"},
    "replay": {"path": "in/000000.png", "output": "out.png"},
    "save_noise_set": {"picture": "in.png", "snr": [20]},
    "save_stimulus_set": {"textures": ["box"], "count": 1, "shape": 4},
    "stimulus": {"texture": "box", "ground": "random", "shape": 8},
    "radix.draw": {"show": "tiles", "shape": 9},
    "textures.Rule.parse": {"text": "box constant=1"},
    "textures.Texture": {"text": "alpha=0.5"},
    "load_luminances": {"path": "in.txt"},
    "load_pictures": {"paths": "in"},
    "load_textures": {"paths": "in"},
    "save_trials": {"rays": ["alpha"], "steps": 1, "repeats": 1, "shape": 4},
    "textures.from_groups": {"groups": {"AB_1_1": (0.6, 0.2, 0.2)}},
    "textures.mix": {"sweeps": 2},
    "textures.patch_statistics": {"pictures": soup((24, 24), 256), "block": 1, "patch": 8},
    "textures.PatchStatistics.threshold": {"direction": {"alpha": 1}},
    "textures.plane": {"across": "alpha", "up": "gamma", "steps": 2, "patch": 2},
    "textures.plot_statistics": {"found": PATCHES},
    "load_draft": {"path": "in.wif"},
    "load_pattern": {"path": "in.rle"},
    "load_results": {"path": "in.csv"},
}
OWNERS = [
    *(PATTERN, REPEAT, DRAFT, SYSTEM, TREE, SPIRAL, DISPLAY, RANKS, Z, growth.Rules()),
    *(PATTERN.rule, automata.decompose(GRID, 9), channels.PAPER_COMPARISONS["crowd"]),
    *(textures.Rule(), textures.Texture("box"), channels.error_polynomial("gray", bits=2)),
    *(channels.matched_pair(PICTURE, 20, rng=1), weaving.fit(GRID, 8), weaving.Chart(GRID)),
    *(PATCHES, radix.Quadratic(1, 2, "eisenstein")),
]
#: The library makes these, and users only read them.
RESULTS = (
    *(automata.Decomposition, channels.MatchedPair, growth.Tree, radix.Mosaic, radix.Outline),
    *(pl.Drawing, pl.Photograph, weaving.Fit, textures.PatchStatistics, pl.Layout),
    *(pl.Recipe, weaving.Report, tuple, Exception),
)


def write_inputs():
    pl.save("in.png", GRID)
    Path("in.txt").write_text("0 1\n255 90")
    Path("in.rule").write_text("n_states:3\nneighborhood:vonNeumann\nsymmetries:none\n010002")
    pl.save("in.wif", DRAFT)
    pl.save("in.rle", PATTERN)
    pl.save("in.csv", channels.PAPER_RANKS)
    pl.save_stimulus_set("in", ["box"], count=1, shape=4, rng=1)


def public(module=pl, prefix=""):
    """Every public name, with what it stands for."""
    for name in module.__all__:
        value = getattr(module, name)
        if inspect.ismodule(value):
            yield from public(value, f"{name}.")
            continue
        yield prefix + name, value
        if inspect.isclass(value):
            for member in sorted(vars(value).keys() | getattr(value, "__annotations__", {}).keys()):
                if not member.startswith("_"):
                    yield f"{prefix}{name}.{member}", getattr(value, member, None)


def good_calls():
    """For each public callable, itself and its arguments."""
    everything = dict(public())
    for name, value in everything.items():
        owner = everything.get(name.rpartition(".")[0])
        if name == "verify":  # It takes seconds, has no arguments, and has tests of its own.
            continue
        if not callable(value) or (inspect.isclass(value) and issubclass(value, RESULTS)):
            continue
        if owner is not None:
            (instance,) = (each for each in OWNERS if type(each) is owner)
            value = getattr(instance, name.rpartition(".")[2])
        usual = USUAL | {
            "bits": 3,
            "folder": "out",
            "path": "in.png" if name.startswith("load") else "out.png",
        }
        parameters = inspect.signature(value).parameters.values()
        needed = [p.name for p in parameters if p.default is p.empty and p.kind != p.VAR_KEYWORD]
        yield name, value, {n: usual.get(n) for n in needed} | SPECIAL.get(name, {})


def plain(result):
    """A result in a form that can be compared."""
    if inspect.isgenerator(result):
        result = [next(result)]
    if hasattr(result, "compute"):
        result = result[(slice(9),) * result.ndim].compute(scheduler="sync")
    if isinstance(result, np.ndarray):
        return result.shape, result.tolist()
    if isinstance(result, dict):
        return {name: plain(value) for name, value in result.items()}
    if isinstance(result, list | tuple):
        return list(map(plain, result))
    is_record = isinstance(result, (*RESULTS[:10], weaving.Chart))
    return plain(list(vars(result).values())) if is_record else result
