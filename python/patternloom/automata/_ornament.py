"""From a motif to an ornament."""

from numpy.typing import ArrayLike

from .._shared import arrays, scalars
from .._shared.arrays import Grid, Shape
from .._shared.errors import Argument, BadValueError, Part, quote
from ._batch import GROW, MAX_STEPS, PARITY, check_start, check_steps
from ._rules.rule import Rule
from ._step import advance, colour_planes, overlay


def place(motif: ArrayLike, shape: Shape, *, origin: tuple[int, int] | None = None) -> Grid:
    """A motif on an empty canvas.

    Parameters
    ----------
    motif : array_like
        A grid of any states.
    shape : int or (rows, cols)
        The size of the canvas, which must hold the whole motif.
    origin : (row, col), optional
        Where the motif's top left cell goes. By default the motif is centred.

    Returns
    -------
    ndarray of uint8, shape (rows, cols)
        The canvas, which is 0 outside the motif.

    Examples
    --------
    >>> pl.automata.place([[1, 2]], (1, 6)).tolist()
    [[0, 0, 1, 2, 0, 0]]
    """
    cells, shape = arrays.grid("motif", motif), scalars.shape(shape)
    top, left = check_origin(cells.shape, shape, origin, "shape")
    return arrays.crop_or_pad(cells, shape, (-top, -left))


def check_origin(
    size: tuple[int, ...], canvas: tuple[int, int], origin: tuple[int, int] | None, name: str
) -> tuple[int, int]:
    """Check that a motif lies wholly on the canvas, the argument `name`, and return its origin."""
    if size[0] > canvas[0] or size[1] > canvas[1]:
        raise BadValueError(name, f"is {quote(canvas)}, too small for a motif of shape {size}")
    at = (
        arrays.centred_origin(size, canvas)
        if origin is None
        else scalars.position("origin", origin)
    )
    last = (canvas[0] - size[0], canvas[1] - size[1])
    if not (0 <= at[0] <= last[0] and 0 <= at[1] <= last[1]):
        raise BadValueError(
            "origin", f"must be from (0, 0) to {quote(last)} for the motif to fit, not {quote(at)}"
        )
    return at


def ornament(
    motif: ArrayLike, steps: int, *, rule: str | Rule = PARITY, boundary: str = GROW
) -> Grid:
    """Evolve a motif of several colours.

    Each colour but 0 evolves as a plane of its own. Where planes overlap the highest colour is on
    top. Under a rule of more than two states, the colours are its states.

    Parameters
    ----------
    motif : array_like
        A grid of any states, in which 0 is the ground.
    steps : int
        How many generations to advance.
    rule, boundary
        As in `evolve`. With ``"wrap"`` the result tiles without a seam.

    Returns
    -------
    ndarray of uint8
        Generation `steps`, in the shape that `evolve` gives.

    Examples
    --------
    >>> pl.automata.ornament([[1, 2]], 1, rule="parity").tolist()
    [[0, 1, 2, 0], [1, 2, 1, 2], [0, 1, 2, 0]]
    """
    cells, rules, edge = check_start(motif, rule, boundary, has_colours=True, name="motif")
    steps = check_steps(steps, None if rules.is_linear else MAX_STEPS)
    planes = colour_planes(cells, rules).items()
    return overlay((colour, advance(plane, steps, rules, edge)) for colour, plane in planes)


def diagnose_blank(motif: Grid, rule: str | Rule, boundary: str) -> list[Part]:
    """The likely reason that a motif's ornament has no live cell, and what to try."""
    shape, steps = Argument("shape"), Argument("steps")
    if not motif.any():
        return ["the motif has no live cell; see ", Argument("figure")]
    if not Rule.parse(rule).is_linear:
        return [f"the pattern has died out under {rule}"]
    sides = [side + (boundary == "fixed") for side in motif.shape]
    if boundary in ("fixed", "wrap") and any(side & (side - 1) == 0 for side in sides):
        sizes = "are powers of two" if boundary == "wrap" else "are one under a power of two"
        cause = f"copies of the motif meet and cancel on a {boundary} grid whose sides {sizes}"
        return [f"{cause}; try another ", shape, " or fewer ", steps]
    return [
        "the copies of the motif have cancelled one another; try another ",
        shape,
        " or ",
        steps,
    ]
