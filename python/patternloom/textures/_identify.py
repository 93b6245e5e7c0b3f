"""Which rule made a texture."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._shared import scalars
from .._shared.errors import Argument, BadValueError
from . import _batch
from ._histograms import Counts, glider_histograms
from ._rule import GLIDERS, Glider, Offsets, Rule, all_rules, check_levels

#: The most combinations of states of a glider's cells.
MAX_CASES = 1 << 17


class Match(NamedTuple):
    """A rule, and how closely a texture follows it.

    Attributes
    ----------
    glider : str or tuple
        A name in `GLIDERS`, or the (row, col) offsets of the inputs.
    weights : tuple of int
        One for each input, as in `Rule`.
    constant : int
        The rule's constant, from 0 to ``levels - 1``.
    strength : float
        The `strength`, from 0 to 1, at which `glider` would make a texture follow the rule as
        often.
    """

    glider: str | Offsets
    weights: tuple[int, ...]
    constant: int
    strength: float


def identify(
    grid: ArrayLike, *, levels: int = 2, gliders: Sequence[Glider] | None = None
) -> list[Match]:
    """For each glider, the rule that a texture follows most.

    The rules that are tried are those of `all_rules`. A strength near 0 is what chance gives.

    Parameters
    ----------
    grid : array_like, shape (rows, cols) or (count, rows, cols)
        A texture, or a batch that is taken as a whole.
    levels : int
        The number of states.
    gliders : sequence, optional
        Names or offsets; by default all of `GLIDERS`. Those too large for the grid are left out.

    Returns
    -------
    list of Match
        One for each glider that fits, best first. Equal matches keep the order of `gliders`, so by
        default the simpler is first: a Box texture follows Oblong and Corner too.

    Examples
    --------
    >>> pl.textures.identify(pl.textures.glider(64, "wye", constant=1, rng=1))[0]
    Match(glider='wye', weights=(1, 1, 1), constant=1, strength=1.0)
    """
    levels = check_levels(levels)
    cells = _batch.check_textures(
        grid, levels, ["; see ", Argument("levels", levels + 1), " and up"]
    )
    tried = scalars.each("gliders", list(GLIDERS) if gliders is None else gliders, Rule, 10_000)
    items = cells.reshape(-1, *cells.shape[-2:])
    for rule in tried:
        if levels ** (len(rule.offsets) + 1) > MAX_CASES:
            raise BadValueError(
                "levels", f"is {levels}, which gives a glider over {MAX_CASES:,} cases"
            )
    tallies = zip(
        tried,
        glider_histograms(items, [((0, 0), *rule.offsets) for rule in tried], levels),
        strict=True,
    )
    matches = [_best_rule(counts, rule.glider, levels) for rule, counts in tallies if counts.any()]
    if not matches:
        raise BadValueError("grid", f"has the shape {cells.shape}, in which no glider fits")
    return sorted(matches, key=lambda match: -match.strength)


def _best_rule(counts: Counts, glider: Glider, levels: int) -> Match:
    # The histogram's Fourier transform at (k, -k·weights) is that of target - weights · inputs.
    spectrum = np.fft.fftn(counts)
    rules = all_rules(glider, levels=levels)
    factors = np.array([(1, *(-w for w in rule.weights)) for rule in rules[::levels]])
    lines = spectrum[tuple(factors.T[..., None] * np.arange(levels) % levels)]
    obeying = np.rint(np.fft.ifft(lines).real).ravel()
    best = rules[obeying.argmax()]
    strength = (levels * float(obeying.max()) / int(counts.sum()) - 1) / (levels - 1)
    return Match(best.glider, best.weights, best.constant, strength)
