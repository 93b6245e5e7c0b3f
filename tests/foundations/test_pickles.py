"""Every kind of object that the library gives out pickles and copies, and stays what it was.

Each pickles-*.pickle maps expressions to what that release made of them, and is never edited.
"""

import copy
import dataclasses
import inspect
import pickle
import re
import shutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

import patternloom as pl
from calls import GRID, OWNERS, PICTURE, RANKS, REPEAT, SYSTEM, plain, public
from patternloom import automata, channels, growth, radix, textures, weaving


def raised(call):
    with pytest.raises((pl.ArgumentError, pl.FileFormatError)) as caught:
        call()
    return caught.value


REPORT = weaving.Draft.from_grid(GRID).report(max_float=1)
EXPANDED = SYSTEM.expand_array([1, 2], length=2)
BLINKER = automata.Pattern([[1, 1, 1]], rule="life")
OBJECTS = [
    *OWNERS,
    *(REPORT, REPORT.floats[0], EXPANDED, EXPANDED.quotients, SYSTEM.orbit(9), SYSTEM.expand(9)),
    *(SYSTEM.outline(2), radix.mosaic(PICTURE, SYSTEM, 1), REPEAT.score_parts()),
    *(REPEAT.vectors()[0], RANKS.isopreference(), channels.noise_level(snr=20)),
    *(channels.classify_codes(bits=2)[0], channels.compare(PICTURE, PICTURE)),
    *(growth.Bias(0.1, toward=(1, 2)), growth.Change(after=9, wander=1), growth.Fan()),
    *(textures.statistics(GRID), textures.identify(GRID)[0], growth.StalledWarning("no room")),
    *(pl.Drawing(GRID, PICTURE[:2, :3], "colours", 2), pl.Recipe(("a", "b"), {"--seed": "1"})),
    *(pl.lay_out(GRID, pens=1), growth.grow(60, loops=True, rng=1)),
    *(pl.Photograph(PICTURE, 8), pl.stimuli.achieved(GRID)),
    *(automata.cycle(BLINKER), automata.film(BLINKER), BLINKER.advance(1)),
    raised(lambda: automata.evolve(GRID, -1)),
    raised(lambda: automata.evolve(GRID, "many")),
    raised(lambda: automata.evolve(GRID, 130_000, boundary="grow")),
    pl.FileFormatError("a.png: it is damaged"),
    *(value for _, value in public() if isinstance(value, Mapping)),
]
COPIERS = {
    **{
        f"protocol {n}": lambda value, n=n: pickle.loads(pickle.dumps(value, n))
        for n in (2, pickle.DEFAULT_PROTOCOL, pickle.HIGHEST_PROTOCOL)
    },
    "deepcopy": copy.deepcopy,
}


def state(value):
    """All that can be seen of an object, with whether each of its arrays can be written to."""
    if isinstance(value, np.ndarray):
        return value.dtype, value.tolist(), value.flags.writeable
    if isinstance(value, Exception):
        return type(value), str(value), getattr(value, "arguments", None)
    if dataclasses.is_dataclass(value):
        return type(value), [state(getattr(value, f.name)) for f in dataclasses.fields(value)]
    if isinstance(value, Mapping):
        return type(value), {name: state(part) for name, part in value.items()}
    return (type(value), list(map(state, value))) if isinstance(value, tuple) else value


def test_there_is_an_object_of_every_public_class():
    classes = [value for _, value in public() if inspect.isclass(value)]
    assert [kind for kind in classes if not any(isinstance(x, kind) for x in OBJECTS)] == []


@pytest.mark.parametrize("way", COPIERS)
@pytest.mark.parametrize("original", OBJECTS, ids=lambda value: type(value).__name__)
def test_a_copy_is_the_same_and_as_immutable(original, way):
    assert state(COPIERS[way](original)) == state(original)


def test_an_unpickled_repeat_cannot_be_changed():
    with pytest.raises(ValueError, match="read-only"):
        pickle.loads(pickle.dumps(REPEAT)).row[0] = 1


HERE = Path(__file__).parent
RELEASED = {
    (path.stem, expression): data
    for path in sorted(HERE.glob("pickles-*.pickle"))
    for expression, data in pickle.loads(path.read_bytes()).items()
}
NAMES = {name: getattr(pl, name) for name in pl.__all__} | {
    "np": np,
    "raised": raised,
    "GRID": np.tri(6, dtype=np.uint8)[::-1] ^ np.eye(6, dtype=np.uint8),
    "PICTURE": (np.arange(576).reshape(24, 24) ** 2 % 251).astype(np.uint8),
}


def behaviour(value):
    """What an object gives for each public attribute, and each method that needs no argument."""
    if isinstance(value, Exception):
        return type(value), getattr(value, "argument", None)
    if isinstance(value, Mapping):
        return {name: behaviour(part) for name, part in value.items()}
    if isinstance(value, np.ndarray) or callable(value):
        return plain(value)
    found = {"type": type(value), "repr": repr(value)}
    for name in dir(value):
        if name[0] != "_" or name == "_repr_png_":
            part = getattr(value, name)
            with suppress(TypeError, pl.ArgumentError):
                seeded = {"shape": 4, "rng": 1} if name == "make" else {}
                found[name] = plain(part(**seeded) if callable(part) else part)
    return found


@pytest.mark.parametrize(("release", "expression"), RELEASED)
def test_what_a_release_pickled_behaves_as_a_new_object_does(release, expression):
    if "puts/" in expression:
        shutil.copytree(HERE.parent / "cli/released-0.2", ".", dirs_exist_ok=True)
    old, new = (
        behaviour(pickle.loads(RELEASED[release, expression])),
        behaviour(eval(expression, NAMES)),
    )
    if expression == "radix.PRESETS":  # Later releases have more.
        new = {name: new[name] for name in old}
    if release == "pickles-0.1" and expression.startswith("load_draft("):  # It kept no details.
        new["details"] = {}
    if release == "pickles-0.1" and "polynomial(" in expression:  # It gave a plain tuple.
        new = behaviour(tuple(eval(expression, NAMES)))
    is_same = old == new or repr(old) == repr(new)  # NaN is like itself only as text.
    assert is_same


def test_the_last_release_pickled_every_class_that_it_had():
    kinds = {type(pickle.loads(data)) for data in RELEASED.values()}
    names = re.findall(
        r"^((?:[a-z]+\.)?[A-Z][a-z]\w*)(?:\(|$)", (HERE / "public_api-0.2.txt").read_text(), re.M
    )
    classes = [eval(name, NAMES) for name in names]
    assert len(classes) > 40
    assert [c for c in classes if not any(issubclass(kind, c) for kind in kinds)] == []


def test_every_public_class_names_a_public_module():
    classes = [value for _, value in public() if inspect.isclass(value)]
    assert [kind for kind in classes if "._" in kind.__module__] == []
