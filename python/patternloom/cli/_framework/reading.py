"""Reading a command's inputs as its options say, with a word on how they were read."""

from typing import TYPE_CHECKING, Any

import numpy as np

from ... import formats
from ..._render.palettes import as_hex
from ..._shared.errors import FileFormatError, pluralise, rename_arguments
from ..._shared.log import log
from ...formats._source import InputFile
from .arguments import BY_CONTENT, Arguments
from .options import CELL_FILE, PREPARING

if TYPE_CHECKING:
    from ..._imaging.drawing import Drawing
    from ...weaving import Draft

_MEDIA = {"flat": ", in flat colours,", "chart": ", a chart,", "photo": ", a photo of a drawing,"}


def options(args: Arguments, *names: str) -> dict[str, Any]:
    """The named options that were given, as keyword arguments for a ``load_*`` function."""
    sure = args.pick_set(*set(names) - BY_CONTENT)
    return sure | {name: args.values[name] for name in args.has(*BY_CONTENT.intersection(names))}


def load_drawing(
    args: Arguments, source: str | InputFile, *, usual: str = "auto", **more: Any
) -> "Drawing":
    """A built-in motif, a repeat, or the drawing in a file, whose figure is by default `usual`."""
    how = args.pick_set(*PREPARING) | more
    if isinstance(source, str):
        from ... import automata, repeats

        cells = automata.MOTIFS.get(source)
        cells = repeats.Repeat.parse(source).panel() if cells is None else cells
        return formats.prepare_drawing(formats.Drawing(cells), **how)
    how |= {"medium": args.resolve("medium", "auto"), "colours": args.resolve("colours")}
    how |= {"figure": args.resolve("figure", usual), "scale": args.resolve("motif_scale")}
    with rename_arguments(scale="motif_scale"):
        drawing = formats.load_drawing(source, **how, **options(args, *CELL_FILE))
    _account_for(args, drawing, has_yarns="yarns" in how)
    if drawing.figure is not None:
        (rows, cols), medium = drawing.shape, _MEDIA.get(drawing.medium or "", "")
        size = f"{pluralise(rows, 'row')} of {pluralise(cols, 'cell')}"
        share = np.count_nonzero(drawing.cells) / drawing.cells.size
        found = f"{size} in {levels_of(drawing.cells)} colours, {share:.0%} figure"
        see = "--medium" if medium else "--motif-scale"
        log.info("Read %s%s as %s (see --figure and %s).", source, medium, found, see)
    return drawing


def _account_for(args: Arguments, drawing: "Drawing", *, has_yarns: bool) -> None:
    """Record what was detected in a drawing, and discard the options that it did not follow."""
    is_exact = drawing.medium == "pixels" and drawing.figure != "states"  # That states its scale.
    is_counted = drawing.medium not in ("pixels", None) and not has_yarns
    args.record(
        figure=drawing.figure,
        motif_scale=drawing.scale if is_exact else None,
        medium=drawing.medium,
        colours=(2 if drawing.palette is None else len(drawing.palette)) if is_counted else None,
    )
    if drawing.figure is None:
        args.discard("figure", "medium")
    elif drawing.figure == "colours" and args.values["figure"] in ("dark", "light", "opaque"):
        args.discard("figure")
    if drawing.medium == "chart":
        args.discard("motif_scale")


def own_draft(args: Arguments, source: str | InputFile) -> "Draft | None":
    """The draft in a WIF file. One that is damaged is refused when it is read as a drawing."""
    if isinstance(source, str):
        return None
    try:
        return formats.load_draft(source, **options(args, "encoding"))
    except FileFormatError:
        return None


def levels_of(cells: Any) -> int:
    """How many states a motif has, whichever of them its pattern comes to show."""
    return max(int(cells.max()) + 1, 2)


def palette_of(drawing: "Drawing", usual: str) -> str | tuple[str, ...]:
    """A drawing's own colours if it has several, as --palette would give them."""
    return usual if drawing.palette is None else tuple(map(as_hex, drawing.palette))
