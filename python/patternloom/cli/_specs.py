"""Textures described in a few words, such as ``zigzag levels=3 weights=1,-1,1``."""

import re
from typing import Any

from .. import textures
from .._arrays import Grid
from .._errors import quote

_OFFSET = r"\((-?[0-9]{1,3}),(-?[0-9]{1,3})\)"
_OF_RULES: dict[str, Any] = {
    "levels": int,
    "weights": lambda text: [int(weight) for weight in text.split(",")],
    "constant": int,
}


def _parse(spec: str, known: dict[str, Any]) -> tuple[Any, dict[str, Any]]:
    """The glider, if there is one, and the settings."""
    words = re.sub(r"\s*([=,(])\s*", r"\1", spec).split()
    glider: Any = words.pop(0) if words and "=" not in words[0] else None
    if glider and re.fullmatch(f"({_OFFSET},?)+", glider):
        glider = [(int(row), int(col)) for row, col in re.findall(_OFFSET, glider)]
    settings = {}
    for name, _, value in (word.partition("=") for word in words):
        try:
            settings[name.replace("-", "_")] = known[name.replace("-", "_")](value)
        except (KeyError, ValueError):
            raise ValueError(
                f"cannot read {quote(name)} in {quote(spec)}; a setting is one of "
                f"{', '.join(known)}, then '=' and a number; quote a texture of several words"
            ) from None
    return glider, settings


def read_rule(spec: str) -> textures.Rule:
    """A glider with its levels, weights and constant."""
    glider, settings = _parse(spec, _OF_RULES)
    return textures.Rule(glider or "", **settings)


def make(spec: str, shape: tuple[int, int], first: int, seed: int) -> tuple[Grid, int]:
    """One item of a glider texture, a maximum-entropy one, or ``random``; and its levels."""
    if "=" in spec.strip().split(" ")[0]:
        _, coordinates = _parse(spec, dict.fromkeys(textures.Statistics._fields, float))
        return textures.maxent(shape, first=first, rng=seed, **coordinates), 2
    glider, settings = _parse(spec, _OF_RULES | {"strength": float})
    if glider == "random":
        glider, settings = "box", settings | {"strength": 0}
    grid = textures.glider(shape, glider or "", first=first, rng=seed, **settings)
    return grid, settings.get("levels", 2)
