"""The commands of ``patternloom textures`` that measure."""

import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import click

import patternloom as pl

from .. import _csv
from .._errors import counted, retold
from . import _files
from . import _options as options
from ._command import Command, Failure, report, tell

#: A picture with more greys than this is taken for a photograph, unless --levels is given.
_MOST_GREYS = 13

patch = click.option("--patch", type=options.SHAPE, default="3", help="The size of a mini-texture.")
table = click.option(
    "-o", "--output", type=options.RESULT, help="Write a table, in this .csv file."
)
texture_options = options.together(
    click.argument("texture", nargs=-1, required=True, type=options.INPUTS),
    click.option(
        "--scale", type=click.IntRange(1), help="Pixels for each check.  [default: detected]"
    ),
    options.reading(*options.OF_CELLS),
)
Found = Mapping[str, Any]


def _load(paths: Sequence[Path], scale: int | None) -> list[tuple[str, Any]]:
    with retold(names={"paths": "TEXTURE"}):
        found = list(pl.load_textures(paths, scale=scale, **options.how_to_read(*options.OF_CELLS)))
    sizes = sorted({checks.shape for _, checks in found})
    read = found[0][0] if len(found) == 1 else counted(len(found), "texture")
    listed = ", or ".join(f"{rows} rows of {cols} checks" for rows, cols in sizes[:3])
    tell(f"Read {read} as {listed}{', and other sizes' * (len(sizes) > 3)}.")
    return found


def _measure(
    textures: Sequence[tuple[str, Any]],
    levels: int,
    measure: Callable[[Any], Found],
    listed: str | None,
    as_json: bool,
    output: Path | None,
) -> None:
    """One texture gets a report. Several get a table, with a row for each of what is `listed`."""
    found = []
    for name, checks in textures:
        if checks.max() >= max(levels, _MOST_GREYS):
            raise Failure(
                f"{name} has {int(checks.max()) + 1} greys, and no checks can be found in it; "
                "measure a photograph with 'patternloom textures photographs', or give --levels"
            )
        with retold(f"{name}: ", names={"grid": "the texture"}):
            found.append({"file": name, **measure(checks)})
    rows = found
    if listed is not None:
        rows = [
            {"file": each["file"], **(entry._asdict() if hasattr(entry, "_asdict") else entry)}
            for each in found
            for entry in each[listed] or [{}]
        ]
    if output is not None:
        pl.save(output, rows)
    if len(found) == 1 and (as_json or output is None):
        report({name: value for name, value in found[0].items() if name != "file"}, as_json)
    elif as_json:
        report({"textures": found}, as_json)
    elif output is None:
        sys.stdout.buffer.write(_csv.of_rows(rows))


@click.command(cls=Command)
@texture_options
@click.option("--levels", type=int, help="The number of states.  [default: as many as are seen]")
@options.as_json
@table
def statistics(texture: Sequence[Path], scale: int | None, levels: int | None, **how: Any) -> None:
    """Measure the ten coordinates of a binary TEXTURE, or the groups of one of more levels.

    Several files, a folder or a stack give a table in CSV.
    """

    def measure(checks: Any) -> Found:
        if (own := _files.levels_of(checks) if levels is None else levels) == 2:
            return pl.textures.statistics(checks)._asdict()
        return pl.textures.group_statistics(checks, levels=own)

    _measure(_load(texture, scale), levels or 2, measure, None, **how)


@click.command(cls=Command)
@texture_options
@options.levels
@options.as_json
@table
def identify(texture: Sequence[Path], scale: int | None, levels: int, **how: Any) -> None:
    """Print the rules that a TEXTURE follows, best first. Several give a table."""

    def measure(checks: Any) -> Found:
        return {"matches": pl.textures.identify(checks, levels=levels)}

    _measure(_load(texture, scale), levels, measure, "matches", **how)


@click.command(cls=Command)
@texture_options
@patch
@options.levels
@options.as_json
@table
def census(
    texture: Sequence[Path], scale: int | None, patch: tuple[int, int], levels: int, **how: Any
) -> None:
    """Count the mini-textures in a TEXTURE. Several give a table."""

    def measure(checks: Any) -> Found:
        counts = pl.textures.census(checks, patch, levels=levels)
        found = [{"number": int(n), "count": int(counts[n])} for n in counts.nonzero()[0]]
        return {"possible": len(counts), "distinct": len(found), "counts": found}

    _measure(_load(texture, scale), levels, measure, "counts", **how)


@click.command(cls=Command)
@click.argument("pictures", nargs=-1, required=True, type=options.INPUTS, metavar="PICTURE...")
@click.option("--block", default=2, help="Pixels along the side of one check.")
@click.option("--patch", default=32, help="Checks along the side of one patch.")
@click.option("--levels", default=2, help="2 for the ten coordinates, or 3 for the 33 groups.")
@click.option("--gamma", default=2.2, help="The power that makes the values luminances.")
@click.option("--whiten/--no-whiten", default=True, help="Take out the mean spectrum.")
@click.option("--reject-blur/--keep-blur", default=True, help="Leave out blurred patches.")
@options.reading(*options.OF_PICTURES)
@options.as_json
@click.option("--plot", type=options.RESULT, help="Draw the deviations, as .png, .svg or .pdf.")
@table
def photographs(
    pictures: Sequence[Path], as_json: bool, plot: Path | None, output: Path | None, **given: Any
) -> None:
    """Measure the texture statistics of each patch of some photographs.

    A PICTURE is a file, a folder or a stack. The command prints how much each statistic varies, and
    the threshold of sight that this predicts, with the lowest as 1.
    """
    options.require_suffix("--output", output, ".csv")
    options.require_suffix("--plot", plot, ".png", ".svg", ".pdf")
    axes = _files.new_axes() if plot else None
    with retold(names={"paths": "PICTURE", "pictures": "PICTURE"}):
        loaded = pl.load_pictures(pictures, **options.how_to_read(*options.OF_PICTURES))
        found = pl.textures.patch_statistics(loaded, **given)
    if output is not None:
        pl.save(output, found)
    if plot is not None:
        pl.save(plot, pl.textures.plot_statistics(found, ax=axes))
    if found.in_focus.sum() < 2:
        tell("One patch cannot vary; give more pictures, a smaller --patch, or --keep-blur.")
    counts = {"pictures": len(found.names), "patches": len(found.row)}
    spreads = {
        name: {"deviation": deviation, "threshold": found.threshold({name: 1})}
        for name, deviation in found.deviations().items()
    }
    report(counts | {"in_focus": int(found.in_focus.sum())} | spreads, as_json)
