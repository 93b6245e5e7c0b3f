"""Making a command's files as its options say, with the defaults that suit each format."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._render.plots import axes
from ..._shared.errors import pluralise
from ..._shared.log import log
from ...formats import _save
from ...formats._registry import Format, Kind, by_suffix, suffixes
from .arguments import Arguments
from .console import CommandError
from .options import PAGE

if TYPE_CHECKING:
    from ..._page.layout import Layout
    from ...weaving import Draft

#: The least length of a picture's longer side, and of a shaped cell, unless --scale is given.
_MIN_SIDE, _MIN_SHAPED_CELL = 512, 16
#: A float past this is worth a word, if no limit was given.
DEFAULT_MAX_FLOAT = 7
_UNKNOWN = Format("unknown", ("",))


def output_format(args: Arguments) -> Format:
    """The format of --output. A suffix that names none is refused when the file is made."""
    return by_suffix(args.output) or _UNKNOWN


def save(args: Arguments, thing: Any, path: Path | None = None, **options: Any) -> None:
    """Make --output, or another file, as `patternloom.save` would."""
    args.outputs[path or args.output] = _save.encode(path or args.output, thing, **options)
    if args.has("width_mm") and output_format(args).content != "picture":
        args.discard("scale")  # The width leaves it nothing to decide.


def save_plot(args: Arguments, ax: Any) -> None:
    """Make --output of Matplotlib's axes. A scale affects only what is drawn in pixels."""
    save(args, ax, **args.pick("scale"))
    figure, is_vector = ax.figure, output_format(args).content != "picture"
    if is_vector and not (
        any(a.images for a in figure.axes) or figure.findobj(lambda a: a.get_rasterized())
    ):
        args.discard("scale")


def save_picture(args: Arguments, picture: Any, **options: Any) -> None:
    """Make --output as `patternloom.save_picture` would."""
    args.outputs[args.output] = _save.encode_picture(args.output, picture, **options)


def save_animation(args: Arguments, frames: Any, **options: Any) -> None:
    """Make --output as `patternloom.save_animation` would."""
    args.outputs[args.output] = _save.encode_animation(args.output, frames, **options)


def save_sheet(
    args: Arguments, grids: Any, labels: Iterable[str], palette: Any, levels: int | None = None
) -> None:
    """Make --output a contact sheet, with a default palette."""
    from ..._render.sheets import compose

    columns = args.resolve("columns") if "columns" in args.values else None
    palette = args.resolve("palette", palette)
    sheet = compose(grids, labels, columns, levels, args.resolve("scale"), palette)
    args.record(scale=sheet.scale, columns=sheet.columns)
    save_picture(args, sheet.picture)


def comfortable_scale(shape: tuple[int, ...]) -> int:
    """A scale at which a grid is large enough to see."""
    return -(-_MIN_SIDE // max(shape))


def is_on_a_page(args: Arguments, kind: Kind) -> bool:
    """Whether a kind of thing is laid out first, for the options' sake or for its format's."""
    writers = output_format(args).writers
    return bool(args.has(*PAGE)) or (kind not in writers and Kind.LAYOUT in writers)


def save_on_a_page(args: Arguments, thing: Any, **look: Any) -> "Layout":
    """Lay a pattern out by the options of the page, and make --output of it."""
    preview, *for_machines = suffixes(Kind.LAYOUT)
    require_suffix("on a page, --output", args.output, *for_machines, preview)
    settled = ("margin_mm", "pen_mm", "kerf_mm", "least_mm", "palette")
    how = {name: args.resolve(name) for name in settled if name not in look}
    how = args.pick_set(*PAGE, "width_mm", "scale") | {
        n: v for n, v in how.items() if v is not None
    }
    suffix = output_format(args).suffixes[0]
    layout, scale = _save.lay_out_for(suffix, thing, **how, **look)
    args.record(**dict(layout._settled))
    if layout.kind == "cut" and suffix != ".png":  # Only the preview of a cut has colours.
        args.discard("palette")
    is_why_on_a_page = args.has(*PAGE) == ["ground"] and suffix == ".png"
    if layout.kind != "drawing" and not is_why_on_a_page:
        args.discard("ground")
    save(args, layout, scale=scale, **args.pick("title"))
    return layout


def save_grid(
    args: Arguments, grid: Any, palette: Any, *, levels: int | None = None, ink: str | None = None
) -> None:
    """Make --output of a grid or a pattern, by the options of `options.look`.

    A file for the eye gets a size and a default `palette`. Any other is exact and plain, but that
    a bitmap for a machine has the default palette `ink`.
    """
    target = output_format(args)
    if is_on_a_page(args, Kind.GRID):
        is_lines = args.has("pens", "pen_mm", "cut", "stencil") or not target.has_colour
        look = {} if is_lines else {"palette": args.resolve("palette", palette)}
        cell = args.resolve("cell", "square")
        save_on_a_page(args, getattr(grid, "cells", grid), cell=cell, levels=levels, **look)
        return
    look = args.pick_set("palette", "cell", "scale", "width_mm")
    if target.is_for_viewing:
        look |= {
            "cell": args.resolve("cell", "square"),
            "palette": args.resolve("palette", palette),
        }
        least = 1 if look["cell"] == "square" else _MIN_SHAPED_CELL
        look["scale"] = args.resolve("scale", max(comfortable_scale(grid.shape), least))
    elif target.has_colour:
        look.setdefault("palette", ink)
    save(
        args, grid, levels=levels if "levels" in target.writer_options(Kind.GRID) else None, **look
    )
    if target.content == "draft":
        from ...weaving import Draft

        advise(Draft.from_grid(grid), DEFAULT_MAX_FLOAT, wrap=True)


def save_printed(args: Arguments, thing: Any, kind: Kind) -> None:
    """Make --output of a draft, a fitted design or a chart, as `options.printing` says."""
    from ..._render.pages import DEFAULT_PAPER
    from ..._render.printed_drafts import DEFAULT_FIRST_END

    accepted, look = (
        output_format(args).writer_options(kind),
        args.pick("page", "first_end", "scale"),
    )
    for name, usual in (("page", DEFAULT_PAPER), ("first_end", DEFAULT_FIRST_END), ("title", None)):
        if name in accepted:
            look[name] = args.resolve(name, usual)
    save(args, thing, **look)


def advise(draft: "Draft", max_float: int, *, wrap: bool) -> None:
    """Say what a draft needs, and what is wrong with its cloth."""
    found = draft.report(max_float=2**31, wrap=wrap)
    longest = max(found.longest_warp_float, found.longest_weft_float)
    remedy = "see 'patternloom weaving fit', or --max-float of 'patternloom weaving draft'"
    log.info("%s.", str(draft).strip("<>"))
    if not found.picks:
        return
    if longest > max_float:
        what = "A thread is never bound" if longest == np.inf else f"A float is {longest} long"
        log.info("%s; %s.", what, remedy)
    if not found.holds_together:
        log.info("The cloth will not hold together; %s.", remedy)


def announce_set(folder: Path, files: int) -> None:
    """Say that a set is written."""
    log.info("Wrote manifest.csv and its %s in %s", pluralise(files, "file"), folder)


def new_axes() -> Any:
    """Axes that need no screen."""
    return axes(None, on_screen=False)


def require_suffix(option: str, path: Path | None, *allowed: str) -> None:
    """Refuse a name before the work is done."""
    if path is not None and path.suffix.lower() not in allowed:
        raise CommandError(f"{option} must end in {' or '.join(allowed)}; it is {path}")
