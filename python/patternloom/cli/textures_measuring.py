"""The commands of ``patternloom textures`` that measure."""

from collections.abc import Callable
from typing import Any

import click

import patternloom as pl

from .._shared.errors import pluralise, prefix_errors, rename_arguments
from .._shared.log import log
from ..formats._registry import Kind, suffixes
from ..formats.tables import csv_writer
from ._framework import options, reading, types, writing
from ._framework.arguments import Arguments
from ._framework.command import Command
from ._framework.console import CommandError, Report

#: A picture with more greys than this is taken for a photograph, unless --levels is given.
_MAX_GREYS = 13

patch = click.option("--patch", type=types.SHAPE, default="3", help="The size of a mini-texture.")
table = options.extra_output("-o", "--output", kind=Kind.TABLE, text="Write a table.")
texture_options = options.together(
    click.argument("texture", nargs=-1, required=True, type=types.INPUTS),
    click.option(
        "--scale", type=click.IntRange(1), help="Pixels for each check.  [default: detected]"
    ),
    options.reading(*options.CELL_FILE),
)


def _load(args: Arguments) -> list[tuple[str, Any]]:
    how = reading.options(args, *options.CELL_FILE)
    with rename_arguments(paths="TEXTURE"):
        found = list(pl.load_textures(args.texture, scale=args.scale, **how))
    if not any("scale" in file.options_used for file in args.texture):
        args.discard("scale")
    sizes = sorted({checks.shape for _, checks in found})
    read = found[0][0] if len(found) == 1 else pluralise(len(found), "texture")
    listed = ", or ".join(f"{rows} rows of {cols} checks" for rows, cols in sizes[:3])
    log.info("Read %s as %s%s.", read, listed, ", and other sizes" * (len(sizes) > 3))
    return found


def _measure(
    args: Arguments, measure: Callable[[Any], Report], listed: str | None = None
) -> Report | bytes | None:
    """One texture gets a report. Several get a table, with a row for each of what is `listed`."""
    found = []
    for name, checks in _load(args):
        if checks.max() >= max(args.levels or 2, _MAX_GREYS):
            raise CommandError(
                f"{name} has {int(checks.max()) + 1} greys, and no checks can be found in it; "
                "measure a photograph with 'patternloom textures photographs', or give --levels"
            )
        with prefix_errors(f"{name}: "), rename_arguments(grid="the texture"):
            found.append({"file": name, **measure(checks)})
    rows = found
    if listed is not None:
        rows = [
            {"file": each["file"], **(entry._asdict() if hasattr(entry, "_asdict") else entry)}
            for each in found
            for entry in each[listed] or [{}]
        ]
    if args.output is not None:
        writing.save(args, rows)
        if not args.as_json:
            return None
    if len(found) == 1:
        return {name: value for name, value in found[0].items() if name != "file"}
    return {"textures": found} if args.as_json else csv_writer.encode_rows(rows)


@click.command(cls=Command)
@texture_options
@click.option("--levels", type=int, help="The number of states.  [default: as many as are seen]")
@options.as_json
@table
def statistics(args: Arguments) -> Report | bytes | None:
    """Measure the ten coordinates of a binary TEXTURE, or the groups of one of more levels.

    Several files, a folder or a stack give a table in CSV.
    """

    def measure(checks: Any) -> Report:
        if (levels := reading.levels_of(checks) if args.levels is None else args.levels) == 2:
            return pl.textures.statistics(checks)._asdict()
        return pl.textures.group_statistics(checks, levels=levels)

    return _measure(args, measure)


@click.command(cls=Command)
@texture_options
@options.levels
@options.as_json
@table
def identify(args: Arguments) -> Report | bytes | None:
    """Print the rules that a TEXTURE follows, best first. Several give a table."""

    def measure(checks: Any) -> Report:
        return {"matches": pl.textures.identify(checks, levels=args.levels)}

    return _measure(args, measure, "matches")


@click.command(cls=Command)
@texture_options
@patch
@options.levels
@options.as_json
@table
def census(args: Arguments) -> Report | bytes | None:
    """Count the mini-textures in a TEXTURE. Several give a table."""

    def measure(checks: Any) -> Report:
        counts = pl.textures.census(checks, args.patch, levels=args.levels)
        found = [{"number": int(n), "count": int(counts[n])} for n in counts.nonzero()[0]]
        return {"possible": len(counts), "distinct": len(found), "counts": found}

    return _measure(args, measure, "counts")


@click.command(cls=Command)
@click.argument("pictures", nargs=-1, required=True, type=types.INPUTS, metavar="PICTURE...")
@click.option("--block", default=2, help="Pixels along the side of one check.")
@click.option("--patch", default=32, help="Checks along the side of one patch.")
@click.option("--levels", default=2, help="2 for the ten coordinates, or 3 for the 33 groups.")
@click.option("--gamma", default=2.2, help="The power that makes the values luminances.")
@click.option("--whiten/--no-whiten", default=True, help="Take out the mean spectrum.")
@click.option("--reject-blur/--keep-blur", default=True, help="Leave out blurred patches.")
@options.reading(*options.PICTURE_FILE)
@options.as_json
@options.extra_output("--plot", kind=Kind.PLOT, text="Draw the deviations.")
@table
def photographs(args: Arguments) -> Report:
    """Measure the texture statistics of each patch of some photographs.

    A PICTURE is a file, a folder or a stack. The command prints how much each statistic varies, and
    the threshold of sight that this predicts, with the lowest as 1.
    """
    writing.require_suffix("--output", args.output, *suffixes(Kind.TABLE))
    writing.require_suffix("--plot", args.plot, *suffixes(Kind.PLOT))
    axes = writing.new_axes() if args.plot else None
    how = args.pick("block", "patch", "levels", "gamma", "whiten", "reject_blur")
    with rename_arguments(paths="PICTURE", pictures="PICTURE"):
        loaded = pl.load_pictures(args.pictures, **reading.options(args, *options.PICTURE_FILE))
        found = pl.textures.patch_statistics(loaded, **how)
    if args.output is not None:
        writing.save(args, found)
    if args.plot is not None:
        writing.save(args, pl.textures.plot_statistics(found, ax=axes), args.plot)
    if found.in_focus.sum() < 2:
        log.info("One patch cannot vary; give more pictures, a smaller --patch, or --keep-blur.")
    counts = {"pictures": len(found.names), "patches": len(found.row)}
    spreads = {
        name: {"deviation": deviation, "threshold": found.threshold({name: 1})}
        for name, deviation in found.deviations().items()
    }
    return counts | {"in_focus": int(found.in_focus.sum())} | spreads
