"""A room to grow in, and the preset, size and width that suit it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._shared.arrays import Grid, Picture
from ._environment import Environment, build_environment
from ._masks import DEFAULT_WIDTH, room_width
from ._presets import OUTLINES

_DEFAULT_NODES = 6000


class Room(NamedTuple):
    """The arguments of `grow` that bound the growth. With none of them, it is free."""

    outline: str | None = None
    mask: Grid | None = None
    obstacle_mask: Grid | None = None
    spacing: Picture | None = None

    @property
    def is_bounded(self) -> bool:
        """Whether anything bounds the growth."""
        return any(part is not None for part in self)

    @property
    def _is_plain_outline(self) -> bool:
        return self.outline is not None and self.obstacle_mask is None

    def default_nodes(self) -> int | None:
        """The default number of nodes for free growth; or None, which fills a room."""
        return None if self.is_bounded else _DEFAULT_NODES

    def default_preset(self, *, has_roots: bool) -> str | None:
        """The name of the rules that look best here, or None for the plain rules."""
        if self._is_plain_outline and self.outline == "leaf":
            return "veins"
        return None if self.is_bounded or has_roots else "tree"

    def default_width(self, *, is_cut: bool, is_vector: bool) -> float | None:
        """The steps across the room, or None where `grow` chooses them from the mask's parts.

        A mask that `is_vector` came from lettering or an SVG file, so its pixels say nothing.
        """
        if self.outline is not None and self._is_plain_outline:
            return float(np.ptp(OUTLINES[self.outline][:, 0]))
        if is_cut:  # Finer branches would merge at the least width that can be cut.
            return DEFAULT_WIDTH
        return room_width(self.mask) if is_vector and self.mask is not None else None

    def environment(
        self, roots: Sequence[Sequence[float]], width: float | None, *, framed: bool = False
    ) -> Environment:
        """The walls and roots for the kernel. A root of two numbers heads upward."""
        starts = [(*root, 90) if len(root) == 2 else root for root in roots] or None
        masks = self.mask, self.obstacle_mask
        return build_environment(starts, self.outline, (), *masks, self.spacing, width, framed)
