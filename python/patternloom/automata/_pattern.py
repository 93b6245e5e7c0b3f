"""Cells together with the world that they live in, as pattern files hold them."""

import operator
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from .._render import notebook
from .._render.palettes import colours
from .._shared import arrays, scalars
from .._shared.arrays import Grid, Shape
from .._shared.errors import (
    Argument,
    ArgumentWarning,
    BadTypeError,
    BadValueError,
    FileFormatError,
    format_count,
    pluralise,
    prefix_errors,
    rename_arguments,
)
from .._shared.objects import Immutable
from .._shared.records import Counts, Quadtree, Tiles
from . import _live, _quadtree, _rle, _tiles
from ._batch import BOUNDARIES, MAX_STEPS, check_boundary, check_steps
from ._live import Live
from ._ornament import check_origin
from ._parsed import Notes, Parsed, require_within_reach
from ._plane import Patch, advance_patch, combine_tiles, enclose
from ._rules.rule import Rule
from ._step import advance, advance_inverted, pad
from ._tiles import Box
from ._world import World

B0_CHOICES = ("literal", "golly")
#: The cells along the longer side of a picture in a notebook.
_PREVIEW_SIDE = 400
MAX_CELLS = 1 << 30


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Pattern(Immutable):
    """Cells with their rule and world, as `load_pattern` and `save` take them.

    A pattern never changes. Two are equal, and hash alike, if they have the same states in the same
    places, and the same rule, world, title and `b0`. ``a | b``, ``a & b``, ``a ^ b`` and ``a - b``
    combine them as sets of cells. A pattern serves wherever a grid does, as `placed` gives it.

    Attributes
    ----------
    cells : ndarray of uint8
        A read-only grid of states. A pattern that is spread over more than 2³⁰ cells has none, and
        raises an error here, but can be advanced, saved and filmed.
    rule : Rule or None
        None if the file names none, which stands for Life. A name or spelling is accepted.
    boundary : {"grow", "fixed", "wrap", "reflect"}
        As in `evolve`.
    bounds : (rows, cols) or None
        The size of a bounded world; by default that of `cells`.
    origin : (row, col) or None
        Where the top left cell lies in such a world; by default the cells are in the middle. On the
        plane, None is the same as (0, 0).
    title, author : str or None
        The pattern's name, and who found it.
    comments : tuple of str
        Lines of remarks.
    generation : int or None
        If it is known, `advance` adds to it.
    b0 : {"literal", "golly"} or None
        How a rule with B0 runs in a bounded world: as it is defined, or as Golly shows it, in
        negative whenever the background is alive. None is the first, with a warning.

    Examples
    --------
    >>> glider = pl.automata.Pattern.from_rle("bo$2bo$3o!")
    >>> glider.advance(4) == glider.translate(1, 1)
    True
    >>> (glider | glider.rotate(2).translate(9, 9)).advance(40).population
    4
    """

    cells: Grid
    rule: Rule | None
    boundary: str
    bounds: tuple[int, int] | None
    origin: tuple[int, int] | None
    title: str | None
    author: str | None = None
    comments: tuple[str, ...] = ()
    generation: int | None = None
    b0: str | None = None
    #: This makes NumPy leave ``grid | pattern`` to the pattern, which knows where it lies.
    __array_priority__ = 1

    def __init__(
        self,
        cells: ArrayLike,
        *,
        rule: str | Rule | None = None,
        boundary: str = "grow",
        bounds: Shape | None = None,
        origin: tuple[int, int] | None = None,
        title: str | None = None,
        author: str | None = None,
        comments: Iterable[str] = (),
        generation: int | None = None,
        b0: str | None = None,
    ) -> None:
        if isinstance(cells, str):
            raise BadTypeError("cells", "is text; read RLE with Pattern.from_rle")
        rule = None if rule is None else Rule.parse(rule)
        hint = "; more states need another ", Argument("rule")
        grid, world = arrays.grid("cells", cells, rule.levels if rule else 2, hint=hint), None
        if (boundary := scalars.choice("boundary", boundary, BOUNDARIES)) != "grow":
            world = scalars.shape(grid.shape if bounds is None else bounds, "bounds")
            origin = check_origin(grid.shape, world, origin, "bounds")
        elif bounds is not None:
            raise BadValueError("bounds", "cannot go with ", Argument("boundary", "grow"))
        elif origin is not None:
            origin = scalars.position("origin", origin)
            if max(map(abs, origin)) >= _tiles.MAX_COORDINATE:
                raise BadValueError("origin", "must be within 2^62 of (0, 0)")
        lines = comments.splitlines() if isinstance(comments, str) else comments
        vars(self).update(
            cells=arrays.read_only_copy(grid),
            rule=rule,
            boundary=boundary,
            bounds=world,
            origin=origin,
            title=None if title is None else scalars.instance("title", title, str),
            author=None if author is None else scalars.instance("author", author, str),
            comments=tuple(
                scalars.instance("comments", line, str)
                for line in scalars.items("comments", lines, 0, 1 << 24)
            ),
            generation=scalars.optional_integer("generation", generation, 0),
            b0=None if b0 is None else scalars.choice("b0", b0, B0_CHOICES),
        )

    @classmethod
    def from_rle(cls, text: str, *, rule: str | Rule | None = None) -> "Pattern":
        """Read a pattern from RLE text, as Golly copies it and LifeWiki shows it.

        Parameters
        ----------
        text : str
            The runs, with or without a header and comments.
        rule : str or Rule, optional
            One to use in place of the text's own.

        Returns
        -------
        Pattern
            The cells, with the rule, world and notes that the text gives.
        """
        lines = scalars.instance("text", text, str).splitlines()
        if not any(line.strip() for line in lines):
            raise BadValueError("text", "is blank")
        rule = None if rule is None else Rule.parse(rule)
        with prefix_errors("in ", Argument("text"), ", "):
            return cls._from_parsed(_rle.decode("\n".join(map(str.strip, lines))), rule)

    def to_rle(self) -> str:
        """The pattern as RLE text, which Golly and `from_rle` read.

        Returns
        -------
        str
            The comments, the header and the runs.
        """
        cells: Any = None
        if (
            "cells" not in vars(self)
            and self.shape[0] * self.shape[1] > 1000 * self.population + 4096 > 4096
        ):
            cells = self.live() - (self.origin or 0)
        notes = Notes(self.author, self.comments, self.generation)
        cells = self.cells if cells is None else cells
        return _rle.encode(cells, self.shape, self.rule, self._world(), self.title, notes)

    @classmethod
    def _from_parsed(cls, parsed: Parsed, rule: Rule | None, b0: str | None = None) -> "Pattern":
        """The cells of a file in their world, under another rule if one is given."""
        if isinstance(own := rule or parsed.rule, FileFormatError):
            raise own
        if not isinstance(parsed.live, Quadtree):
            require_within_reach(parsed.corner or (0, 0), (0, 0))
        about = {"rule": own, "title": parsed.title, "b0": b0, **parsed.notes._asdict()}
        if (placed := parsed.placed()) is None and parsed.live is not None:
            pattern = cls([[0]], **about)._with_cells(origin=parsed.corner)._with_live(parsed.live)
            if isinstance(parsed.grid, tuple):
                return pattern._with_cells(origin=parsed.corner, _spread=(parsed.live, parsed.grid))
            return pattern
        cells, world = placed or (parsed.cells, World(origin=parsed.corner))
        if cells.max() >= (levels := own.levels if own else 2):
            count = "two" if levels == 2 else levels
            raise FileFormatError(f"it has more than the {count} states of its ", Argument("rule"))
        return cls(cells, **world._asdict(), **about)

    def _key(self) -> tuple[object, ...]:
        """All that equality depends on."""
        rule = self._rule()
        if rule.levels > 2 or self.bounds:
            cells, origin = self._patch().cropped()
            content: object = (cells.tobytes(), cells.shape, origin) if cells.any() else None
        else:
            content = _live.key(self._live())
        is_golly = bool(rule._shows_negative and self.bounds and self.b0 == "golly")
        return rule, self.boundary, self.bounds, self.title, is_golly, content

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Pattern) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False and self.bounds:
            raise BadValueError("copy", "cannot be False, since a bounded world is made afresh")
        return np.asarray(self.cells if copy is False else self.placed(), dtype)

    def _repr_png_(self) -> bytes:
        box = (0, 0, *self.bounds) if self.bounds else self._box()
        cells = self._picture(box, -(-max(box[2:]) // _PREVIEW_SIDE))
        palette = colours(self._rule().palette or "indigo", self._rule().levels)
        return notebook.grid_png(
            np.pad(cells, 1), palette, min(_PREVIEW_SIDE // max(cells.shape), 16)
        )

    def __repr__(self) -> str:
        cells, rows = pluralise(self.population, "live cell"), pluralise(self.shape[0], "row")
        size = f"{cells} in {rows} of {format_count(self.shape[1])}"
        return f"<Pattern of {size}, under {self._rule()}>"

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Grid:
            # A pattern that came from tiles makes its grid only if that is asked for.
            if name != "cells" or "_spread" not in vars(self):
                raise AttributeError(f"'Pattern' object has no attribute {name!r}")
            if self.shape[0] * self.shape[1] > MAX_CELLS:
                rows, cols = map(format_count, self.shape)
                problem = f"spans {cols} by {rows} cells, and a grid may have {MAX_CELLS:,}"
                raise BadValueError("the pattern", f"{problem}; a .mc or .png file can hold it")
            cells = _live.to_grid("the pattern", self._live(), self._box())
            return vars(self).setdefault(name, arrays.read_only_copy(cells))

    def _with_cells(self, **own: object) -> "Pattern":
        """A copy with other `cells` or `_spread`, and any other attributes, all unchecked."""
        pattern = object.__new__(Pattern)
        kept = {
            name: value for name, value in vars(self).items() if name not in ("cells", "_spread")
        }
        vars(pattern).update(kept | own)
        return pattern

    def _with_live(self, live: Live, **own: object) -> "Pattern":
        """A pattern in this world with other cells, cropped to those that live."""
        top, left, rows, cols = _live.bounding_box(live) or (*(self.origin or (0, 0)), 1, 1)
        return self._with_cells(origin=(top, left), _spread=(live, (rows, cols)), **own)

    def _with_patch(self, patch: Patch, **own: object) -> "Pattern":
        """A pattern in this world with other cells, cropped to those that are not 0."""
        cells, origin = patch.cropped()
        origin = origin if cells.any() else self.origin or (0, 0)
        return self._with_cells(cells=arrays.read_only_copy(cells), origin=origin, **own)

    def _patch(self) -> Patch:
        return Patch(self.cells, self.origin or (0, 0))

    def _box(self) -> Box:
        return *(self.origin or (0, 0)), *self.shape

    def _window(self, name: str, box: Box) -> Grid:
        """The states in a box, whose size the argument `name` decided."""
        if "cells" in vars(self):
            return self._patch().window(name, box)
        return _live.to_grid(name, self._live(), box)

    def _picture(self, box: Box, reduction: int, *, is_sampled: bool = False) -> Grid:
        """A box, with one cell for each square: its first, or else any that lives."""
        if reduction == 1:
            return self._window("steps", box)
        if self._rule().levels > 2 and is_sampled:
            return self._window("steps", box)[::reduction, ::reduction]
        out = np.zeros((-(-box[2] // reduction), -(-box[3] // reduction)), np.uint8)
        _live.downsample(out, self._live(), box, reduction, 1 if is_sampled else reduction)
        return out

    def _live(self) -> Live:
        if spread := vars(self).get("_spread"):
            return spread[0] if isinstance(spread[0], Quadtree) else Tiles(*spread[0])
        return _tiles.from_grid(self.cells, self.origin or (0, 0))

    def _tiles(self) -> Tiles:
        live = self._live()
        return live if isinstance(live, Tiles) else _quadtree.to_tiles(live, self._box())

    def _rule(self) -> Rule:
        return self.rule or Rule.parse("life")

    def _check_steps(self, steps: int) -> int:
        rule = self._rule()
        check_boundary(self.boundary, rule)
        if rule._shows_negative and self.bounds and self.b0 is None:
            difference = f"{rule} has B0, and is run as it is defined, whereas Golly shows the "
            when = "negative whenever the background is alive; choose with "
            choices = Argument("b0", "golly"), " or ", Argument("b0", "literal")
            warnings.warn(ArgumentWarning(difference, when, *choices), stacklevel=3)
        if not self.bounds and rule._fits_tiles:
            return check_steps(steps, _live.MAX_STEPS)
        steps = check_steps(steps, None)
        if steps > MAX_STEPS and not (self.bounds and rule.is_linear):
            reason = "in a bounded world" if self.bounds else f"the rule {rule}"
            problem = f"must be at most {MAX_STEPS:,}, since HashLife does not run {reason}"
            raise BadValueError("steps", problem)
        return steps

    @property
    def shape(self) -> tuple[int, int]:
        """The rows and columns of `cells`."""
        rows, cols = vars(self)["_spread"][1] if "_spread" in vars(self) else self.cells.shape
        return rows, cols

    @property
    def population(self) -> int:
        """How many cells are not in state 0."""
        if "_spread" not in vars(self):
            return int(np.count_nonzero(self.cells))
        return _live.population(self._live())

    def live(self) -> NDArray[np.int64]:
        """The coordinates of the live cells, however widely they are spread.

        Returns
        -------
        ndarray of int64, shape (population, 2)
            The (row, col) of each in its world, in reading order.
        """
        tiles = self._tiles()
        arrays.check_size("the pattern", _tiles.population(tiles), 100)
        places = _tiles.coordinates(tiles)
        return places[np.lexsort(places.T[::-1])]

    def advance(self, steps: int) -> "Pattern":
        """A later generation, under the pattern's own rule or else Life.

        On the plane, time and memory go with the cells that are active, and a long run passes to
        HashLife once the pattern is regular. But under a rule of more states, a wider range, a
        table or B0, they go with the box about the cells.

        Parameters
        ----------
        steps : int
            How many generations to advance, up to ``10**300`` where HashLife can run, and
            otherwise ``10**10``.

        Returns
        -------
        Pattern
            It has the same rule and world. Its cells are cropped to those that live, and its
            `origin` says where they are. If none does, it is one dead cell.

        Examples
        --------
        >>> later = pl.automata.Pattern([[0, 1, 0], [0, 0, 1], [1, 1, 1]]).advance(4000)
        >>> later.shape, later.origin, later.population
        ((3, 3), (1000, 1000), 5)
        """
        return self._advance(self._check_steps(steps))

    def _advance(self, steps: int) -> "Pattern":
        rule, now = self._rule(), self.generation or 0
        # What Golly shows under B0 depends on whether the generation is odd.
        is_counted = self.generation is not None or (
            rule._shows_negative and (self.b0 == "golly" or not self.bounds)
        )
        generation = now + steps if is_counted else None
        if self.bounds:
            return self._with_patch(Patch(self._evolve(steps), (0, 0)), generation=generation)
        if rule._fits_tiles:
            return self._with_live(_live.advance(self._live(), rule, steps), generation=generation)
        return self._with_patch(
            advance_patch(self._patch(), rule, steps, now), generation=generation
        )

    def translate(self, rows: int, cols: int) -> "Pattern":
        """The pattern, moved down and to the right.

        Parameters
        ----------
        rows, cols : int
            How far. On a torus the cells go round, and in any other world they must stay inside.

        Returns
        -------
        Pattern
            The same cells at another `origin`.
        """
        down, across = scalars.integer("rows", rows), scalars.integer("cols", cols)
        if self.bounds and self.boundary == "wrap":
            shift = down % self.bounds[0], across % self.bounds[1]
            return self._with_patch(Patch(np.roll(self.placed(), shift, (0, 1)), (0, 0)))
        live = self._with_patch(self._patch()) if self.bounds else self
        top, left, height, width = live._box()
        origin, reach = (top + down, left + across), 1 << _live.MAX_LEVEL - 2
        low, (bottom, right) = (0, self.bounds) if self.bounds else (1 - reach, (reach, reach))
        if min(origin) < low or origin[0] + height > bottom or origin[1] + width > right:
            where = "out of their world" if self.bounds else f"past 2^{_live.MAX_LEVEL - 2}"
            raise BadValueError("`rows` and `cols`", f"would move cells {where}")
        if "cells" in vars(live) and _tiles.is_within_reach((*origin, height, width)):
            return live._with_cells(cells=live.cells, origin=origin)
        moved = _live.move(live._live(), live._box(), down, across)
        return live._with_cells(origin=origin, _spread=(moved, live.shape))

    def rotate(self, turns: int = 1) -> "Pattern":
        """The pattern, turned anticlockwise as by `numpy.rot90`.

        Parameters
        ----------
        turns : int
            How many quarter turns.

        Returns
        -------
        Pattern
            On the plane it is cropped to its live cells, whose box keeps its top left corner. A
            bounded world is turned whole.
        """
        turns = scalars.integer("turns", turns) % 4
        return self._reorient(turns % 2 == 1, turns in (1, 2), turns in (2, 3))

    def flip(self, axis: int = 1) -> "Pattern":
        """The pattern's mirror image, as by `numpy.flip`.

        Parameters
        ----------
        axis : {1, 0}
            With 1, left and right are swapped; with 0, top and bottom.

        Returns
        -------
        Pattern
            On the plane it is cropped to its live cells, which keep their box. A bounded world is
            flipped whole.
        """
        axis = scalars.integer("axis", axis, -2, 1) % 2
        return self._reorient(False, axis == 0, axis == 1)

    def _reorient(self, is_transposed: bool, *is_flipped: bool) -> "Pattern":
        """Perhaps swap the axes, and then reverse each or not."""
        order, signs = -1 if is_transposed else 1, [-1 if flip else 1 for flip in is_flipped]
        if self.bounds or "cells" in vars(self):
            grid, origin = (self.placed(), (0, 0)) if self.bounds else self._patch().cropped()
            cells = (grid.T if is_transposed else grid)[:: signs[0], :: signs[1]]
            world = self._with_cells(origin=None) if self.bounds else self
            return world._with_patch(Patch(cells, origin), bounds=self.bounds and cells.shape)
        cropped = self._with_live(self._tiles())
        origin, shape = cropped._box()[:2], cropped.shape[::order]
        live = (self.live() - origin)[:, ::order] * signs + np.subtract(shape, 1) * is_flipped
        return self._with_live(_tiles.from_words(live + origin, np.ones(len(live), np.uint64)))

    def _operand(self, given: ArrayLike) -> "Pattern":
        """Another pattern, or a grid as a pattern at the origin of this one's world."""
        world = self._world()._replace(origin=(0, 0))._asdict()
        with rename_arguments(cells="other"):
            return given if isinstance(given, Pattern) else Pattern(given, rule=self.rule, **world)

    def _combine(self, given: ArrayLike, operation: Callable[[Any, Any], Any]) -> "Pattern":
        """Combine the places of two patterns' cells. Where both are kept, the other's state is."""
        other = self._operand(given)
        if (self.boundary, self.bounds) != (other.boundary, other.bounds):
            raise BadValueError("the patterns", "are in different worlds; see Pattern.in_world")
        if self.rule and other.rule and self.rule != other.rule:
            raise BadValueError(
                "the patterns", f"have different rules, {self.rule} and {other.rule}"
            )
        rule = self.rule or other.rule
        if rule is None or rule.levels == 2:
            return self._with_live(
                combine_tiles(self._tiles(), other._tiles(), operation), rule=rule
            )
        box = enclose(self._box(), other._box())
        mine, theirs = (each._window("the patterns", box) for each in (self, other))
        cells = np.where(theirs > 0, theirs, mine) * operation(mine > 0, theirs > 0)
        return self._with_patch(Patch(cells, box[:2]), rule=rule)

    def __or__(self, other: ArrayLike) -> "Pattern":
        return self._combine(other, operator.or_)

    def __and__(self, other: ArrayLike) -> "Pattern":
        return self._combine(other, operator.and_)

    def __xor__(self, other: ArrayLike) -> "Pattern":
        return self._combine(other, operator.xor)

    def __sub__(self, other: ArrayLike) -> "Pattern":
        return self._combine(other, lambda mine, theirs: mine & ~theirs)

    def __ror__(self, other: ArrayLike) -> "Pattern":
        return self._operand(other) | self

    def __rand__(self, other: ArrayLike) -> "Pattern":
        return self._operand(other) & self

    def __rxor__(self, other: ArrayLike) -> "Pattern":
        return self._operand(other) ^ self

    def __rsub__(self, other: ArrayLike) -> "Pattern":
        return self._operand(other) - self

    def _world(self) -> World:
        return World(self.boundary, self.bounds, self.origin)

    def in_world(self, *, boundary: str | None = None, shape: Shape | None = None) -> "Pattern":
        """The pattern with another boundary, or in a world of another size, as the commands put it.

        Parameters
        ----------
        boundary : {"grow", "fixed", "wrap", "reflect"}, optional
            By default the pattern's own, or ``"fixed"`` if it is on the plane and `shape` is given.
        shape : int or (rows, cols), optional
            The new bounds, in whose middle the cells are put. Without it they keep their place in a
            bounded world, and a pattern from the plane is bounded by its own box.

        Returns
        -------
        Pattern
            The same cells, rule and notes.

        Examples
        --------
        >>> corner = pl.automata.Pattern([[1, 1, 1]], boundary="wrap", bounds=8, origin=(0, 0))
        >>> [corner.in_world(boundary=edge).advance(2).population for edge in ("wrap", "fixed")]
        [3, 0]
        """
        edge = None if boundary is None else scalars.choice("boundary", boundary, BOUNDARIES)
        world = self._world().override(edge, None if shape is None else scalars.shape(shape))
        if world == self._world():
            return self
        with rename_arguments(bounds="shape"):
            placed = Pattern(self.cells, rule=self.rule, **world._asdict())
        return self._with_cells(cells=placed.cells, **placed._world()._asdict())

    def placed(self) -> Grid:
        """The pattern as a grid: the whole of a bounded world, or else just the cells.

        Returns
        -------
        ndarray of uint8
            The cells at `origin` in a grid of the shape `bounds`. With ``"grow"`` it is a copy of
            `cells`.
        """
        return self._world().canvas(self.cells) if self.bounds else self.cells.copy()

    def evolve(self, steps: int) -> Grid:
        """Run the pattern's own rule in its own world. With no rule it is Life, as in Golly.

        Parameters
        ----------
        steps : int
            How many generations to advance.

        Returns
        -------
        ndarray of uint8
            Generation `steps`, in the shape `bounds`. With ``"grow"`` it is larger than `cells` by
            `steps` times the rule's radius on every side.
        """
        is_jump = self._rule().is_linear
        return self._evolve(check_steps(steps, None) if is_jump else self._check_steps(steps))

    def _evolve(self, steps: int, counts: Counts = None) -> Grid:
        cells, rule, now = self.placed(), self._rule(), self.generation or 0
        if not (self.bounds and self.b0 == "golly" and rule._shows_negative):
            return advance(cells, steps, rule, self.boundary, counts, now)
        if self.boundary != "fixed":
            return advance_inverted(cells, steps, rule, self.boundary, counts, now)
        for step in range(steps):  # What lies outside is the background, whichever state that has.
            cells = advance_inverted(pad(cells, 1), 1, rule, "wrap", None, now + step)
            cells = cells[1:-1, 1:-1].copy()
            if counts is not None:
                counts[step] = np.count_nonzero(cells)
        return cells


def as_pattern(name: str, value: "Pattern | ArrayLike") -> Pattern:
    """Check an argument that is a pattern, or else a grid, which is on the plane under Life."""
    with rename_arguments(cells=name):
        return value if isinstance(value, Pattern) else Pattern(value)
