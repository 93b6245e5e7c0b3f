"""``patternloom radix``."""

import warnings
from collections.abc import Callable
from typing import Any

import click

import patternloom as pl

from .._render import outlines
from .._render.images import check_pixels
from .._shared import scalars
from .._shared.errors import pluralise, rename_arguments
from .._shared.log import log
from ..formats._registry import Kind
from ..radix import PRESETS, NumberSystem, _coverage, _draw, _gallery, _mosaic, _outline
from ..radix._draw import VIEWS
from ._framework import console, controls, options, reading, types, writing
from ._framework.arguments import Arguments
from ._framework.command import Group
from ._framework.console import CommandError, Report

#: A number such as -3 must not be taken for an option.
_NEGATIVE = {"ignore_unknown_options": True}
#: Below the first, the cells of a print can be seen; at the second they cannot.
_MIN_DPI, _FINE_DPI = 100, 200


class _Ring(click.Choice):  # type: ignore[type-arg]  # Older clicks take no argument.
    """A ring's name, or else the equation of its w."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return value if "=" in str(value) else super().convert(value, param, ctx)


_system = options.under("Number system")
ring = _system(
    "--ring",
    type=_Ring(["integers", "gaussian", "eisenstein"]),
    help="The whole numbers: a name, or the equation of w, as in w^2=w-2; numbers are "
    "then written like 2+w.",
)
symbols = click.option("--symbols", help="A character for each digit, as in T01.")
system_options = options.together(
    _system(
        "--preset", type=click.Choice(list(PRESETS)), help="A named system.  [default: twindragon]"
    ),
    _system("--base", help="In place of a preset, a base: 10, -1+i, 3i or 2+j, say."),
    _system(
        "--digits",
        type=types.WORDS,
        help="Its digits: one for each remainder that the base can leave.",
    ),
    ring,
)


def system_of(args: Arguments, *, drawn: bool = False) -> NumberSystem:
    """The system that `system_options` describe."""
    if args.base is None:
        if args.has("digits", "ring"):
            raise CommandError("--base must be given with --digits or --ring")
        return PRESETS[args.resolve("preset", "twindragon")]
    if args.has("preset"):
        raise CommandError("--preset has a base of its own, so leave out --base")
    ring = args.resolve("ring", "gaussian" if drawn and not args.has("digits") else None)
    system = NumberSystem(args.base, args.resolve("digits"), ring=ring)
    args.record(digits=system.digits, ring=system.ring)
    return system


def _numeral_system(args: Arguments) -> NumberSystem:
    """The system of a numeral, with a word on default digits that nobody would expect."""
    system = system_of(args)
    if args.base and not args.digits and system.digits != tuple(range(len(system.digits))):
        some = ", ".join(map(str, system.digits[:12])) + ", ..." * (len(system.digits) > 12)
        knuth = "; for Knuth's base 2i, give --preset quater-imaginary" * (system.base == 2j)
        log.info("The digits are %s (see --digits)%s.", some, knuth)
    return system


def _draw_smooth(args: Arguments, system: NumberSystem, asked: str) -> int:
    """Make a picture by coverage, for the sake of the option `asked`. Give its width in pixels."""
    if args.show != "limit":
        raise CommandError(f"{asked} is for the limit set, and does not go with --show {args.show}")
    if args.has("cell") or writing.is_on_a_page(args, Kind.GRID):
        raise CommandError(
            f"{asked} makes pixels, which have no --cell and go on no page; give --width-mm "
            "and a .png or .tif file, or for lines, see 'patternloom radix outline'"
        )
    scale = scalars.integer("scale", args.resolve("scale", 1), 1)
    rows, cols = (side * scale for side in scalars.shape(args.shape))
    check_pixels("shape" if scale == 1 else "`shape` at this `scale`", rows * cols)
    zoom = args.resolve("zoom", 1.0)
    picture = pl.radix.draw_smooth(
        system,
        (rows, cols),
        zoom=zoom,
        center=args.center,
        to_edge=args.to_edge or None,
        level=args.resolve("level", _coverage.default_level(system, zoom)),
        palette=args.resolve("palette", "sea"),
    )
    writing.save_picture(args, picture, width_mm=args.width_mm)
    return cols


@click.group(cls=Group)
def radix() -> None:
    """Explore number systems and their fractal tiles."""


@radix.command()
@system_options
@options.as_json
def info(args: Arguments) -> Report:
    """Print a system's cycles, and its tile's neighbours and dimension."""
    system = system_of(args)
    found = {name: getattr(system, name) for name in ("base", "digits", "ring", "radius")}
    found["fixed_points"] = system.fixed_points()
    searches: dict[str, Callable[[], Any]] = {
        "cycles": lambda: list(system.cycles()),
        "finite": system.is_finite,
        "neighbours": system.neighbours,
        "boundary_dimension": system.boundary_dimension,
    }
    for name, find in searches.items():
        try:
            found[name] = find()
        except pl.ArgumentError as error:
            log.info("No %s: %s", name.replace("_", " "), error)
    return found


@radix.command(context_settings=_NEGATIVE)
@click.argument("number")
@system_options
@symbols
@click.option("--places", type=int, help="Write only so many digits after the point.")
@options.as_json
def numeral(args: Arguments) -> Report | str:
    """Write a NUMBER, such as 2, 0.1 or 1/2+i, as a numeral."""
    written = _numeral_system(args).numeral(args.number, symbols=args.symbols, places=args.places)
    return {"numeral": written} if args.as_json else written


@radix.command(context_settings=_NEGATIVE)
@click.argument("numeral")
@system_options
@symbols
@options.as_json
def value(args: Arguments) -> Report | str:
    """Print the number that a NUMERAL, such as 1100 or 0.(01), stands for."""
    with rename_arguments(numeral="NUMERAL"):
        number = _numeral_system(args).parse_numeral(args.numeral, symbols=args.symbols)
    with console.long_integers():
        return {"value": number} if args.as_json else str(number)


@radix.command(context_settings=_NEGATIVE)
@click.argument("number")
@system_options
@options.as_json
def expand(args: Arguments) -> Report:
    """Print the digits of a NUMBER, least significant first."""
    return system_of(args).expand(args.number)._asdict()


@radix.command(context_settings=_NEGATIVE)
@click.argument("number")
@system_options
@options.as_json
@options.zoom
@options.output(Kind.PLOT, text="A plot.", required=False)
def orbit(args: Arguments) -> Report:
    """Print or plot the quotients of a NUMBER."""
    system = system_of(args)
    if args.output:
        writing.save_plot(args, pl.radix.plot_orbit(system, args.number, ax=writing.new_axes()))
    return system.orbit(args.number)._asdict()


@radix.command()
@system_options
@click.option(
    "--show",
    type=click.Choice(VIEWS),
    default="limit",
    help="The limit set; the numbers of --level digits; or a window, coloured by the steps to a "
    "cycle, the cycle, the digit at --level, or the tile at --level.",
)
@click.option(
    "--level", type=int, help="How many digits count.  [default: one that suits the size]"
)
@options.shape("600x800")
@click.option(
    "--center", "--centre", help="The number in the middle.  [default: 0, or as --zoom has it]"
)
@click.option("--smooth", is_flag=True, help="Draw the limit set by coverage, with smooth edges.")
@click.option(
    "--zoom",
    type=controls.magnitude(1, 1e12),
    help="Enlarge the limit set, about a place on its edge or --center.",
)
@click.option("--to-edge", is_flag=True, help="Move --center to the nearest place on the edge.")
@options.look
@options.output(Kind.GRID, Kind.PICTURE)
def draw(args: Arguments) -> None:
    """Draw a system's fractal."""
    system, show = system_of(args, drawn=True), args.show
    if asked := args.pick_set("smooth", "zoom", "to_edge"):
        cols = _draw_smooth(args, system, f"--{next(iter(asked)).replace('_', '-')}")
    else:
        level = args.resolve("level", _draw.default_level(system, args.shape, show))
        states = pl.radix.draw(
            system, args.shape, show=show, level=level, center=args.resolve("center", "0")
        )
        if show == "region" and args.has("level"):  # A region is as large as its level makes it.
            args.discard("shape")
        writing.save_grid(args, states, "sea" if show in ("limit", "region", "depth") else "tiles")
        cols = states.shape[1]
    is_printed = show == "limit" and args.width_mm and not args.has(*options.PAGE)
    if is_printed and (dpi := 25.4 * cols / args.width_mm) < _MIN_DPI:
        fine = "x".join(str(round(side * _FINE_DPI / dpi)) for side in args.shape)
        advice = f"it has only {dpi:.0f} dpi; for a print, give --smooth --shape {fine}"
        warnings.warn(advice, stacklevel=1)


@radix.command()
@system_options
@click.option(
    "--level",
    type=int,
    help="Digits; more give finer detail.  [default: the most that make up to 20,000 cells, or 130 "
    "in a piece of a puzzle]",
)
@click.option(
    "--pieces", type=controls.whole(2, 64), help="Make it a puzzle of so many smaller copies."
)
@click.option("--apart", is_flag=True, help="Lay those out in rows, each with its own contour.")
@options.palette
@options.width_mm
@options.on_a_page
@options.zoom
@options.output(Kind.OUTLINE, text="Lines for a plotter or cutter, or a picture as .png.")
def outline(args: Arguments) -> None:
    """Write the edge of a system's tile as closed lines, or the tile as a puzzle."""
    system, pieces = system_of(args, drawn=True), args.pieces
    if pieces is None and args.has("apart"):
        raise CommandError("--apart needs --pieces")
    level = args.resolve("level", _outline.default_level(system._divider, pieces))
    edge = (
        system.outline(level) if pieces is None else system.puzzle(pieces, level, apart=args.apart)
    )
    if writing.is_on_a_page(args, Kind.OUTLINE):
        writing.save_on_a_page(args, edge)
    else:
        palette = args.resolve("palette", outlines.DEFAULT_PALETTE)
        writing.save(args, edge, palette=palette, **args.pick("scale", "width_mm"))
    if len(edge.loops) > 1 and not args.has("apart", *options.PAGE):
        loops = pluralise(len(edge.loops), "loop")
        log.info("It has %s: holes, or parts that would fall apart if cut.", loops)


@radix.command()
@click.option("--base", help="Draw random digit sets for this base.  [default: the ring's presets]")
@click.option("--count", default=12, type=controls.whole(1, 30), help="How many systems.")
@click.option("--reach", default=1.0, help="How large a digit may be, in units of the base.")
@ring
@options.seed
@options.shape("240")
@options.columns
@options.palette
@options.scale
@options.output(Kind.PICTURE)
def sheet(args: Arguments) -> str:
    """Show many systems on a contact sheet, and print their digits."""
    if args.base is None:
        # The paper's seven; each other ring's are shown if it is named.
        named = NumberSystem(2, ring=args.ring or "gaussian").ring
        if not (systems := [system for system in PRESETS.values() if system.ring == named]):
            raise CommandError(f"no preset has the ring {named}; give a --base")
    else:
        ring = args.resolve("ring", "gaussian")
        systems = pl.radix.random_systems(
            args.base, args.count, reach=args.reach, ring=ring, rng=args.seed
        )
    writing.save_sheet(args, *_gallery.sheet_items(systems, args.shape), "sea")
    return "\n".join(
        f"{number}  --base={system.base} --digits={','.join(map(str, system.digits))}"
        + f" --ring={system.ring}" * (system.ring != "gaussian")
        for number, system in enumerate(systems)
    )


@radix.command()
@click.argument("picture", type=types.INPUT)
@options.reading(*options.PICTURE_FILE)
@system_options
@click.option("--level", type=int, help="The level of every tile.")
@click.option(
    "--max-error",
    type=controls.real(0, 150, 1),
    help="Instead, split tiles until no value is further off.  [default: 70 of 255]",
)
@options.as_json
@options.output(Kind.PICTURE)
def mosaic(args: Arguments) -> Report:
    """Divide a PICTURE into a system's tiles, each of one colour."""
    if args.has("level") and args.has("max_error"):
        raise CommandError("give --level or --max-error, but not both")
    how, system = reading.options(args, *options.PICTURE_FILE), system_of(args, drawn=True)
    values = pl.load_picture(args.picture, **how)
    like = pl.load_photograph(args.picture, **how, to_bits=8 * values.itemsize)
    if args.level is None:
        max_error = args.resolve("max_error", _mosaic.default_max_error(values))
        made = pl.radix.adaptive_mosaic(values, system, max_error)
    else:
        made = pl.radix.mosaic(values, system, args.level)
    writing.save_picture(args, made.picture, like=like)
    return {"tiles": made.tiles, "psnr": pl.channels.psnr(values, made.picture)}
