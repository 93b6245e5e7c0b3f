"""``patternloom radix``."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

import patternloom as pl

from .._choices import chosen, note
from .._errors import retold
from ..radix import PRESETS, NumberSystem
from ..radix._draw import VIEWS
from . import _controls as controls
from . import _files
from . import _options as options
from ._command import Failure, Group, report, tell

#: A number such as -3 must not be taken for an option.
_NEGATIVE = {"ignore_unknown_options": True}
_SMOOTH = ("smooth", "zoom", "to_edge")
#: Below the first, the cells of a print can be seen; at the second they cannot.
_LEAST_DPI, _FINE_DPI = 100, 200


class _Ring(click.Choice):  # type: ignore[type-arg]  # Older clicks take no argument.
    """A ring's name, or else the equation of its w."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return value if "=" in str(value) else super().convert(value, param, ctx)


ring = click.option(
    "--ring",
    type=_Ring(["integers", "gaussian", "eisenstein"]),
    help="The whole numbers: a name, or the equation of w, as in w^2=w-2; numbers are "
    "then written like 2+w.",
)
symbols = click.option("--symbols", help="A character for each digit, as in T01.")
system_options = options.together(
    click.option(
        "--preset", type=click.Choice(list(PRESETS)), help="A named system.  [default: twindragon]"
    ),
    click.option("--base", help="In place of a preset, a base: 10, -1+i, 3i or 2+j, say."),
    click.option(
        "--digits",
        type=options.WORDS,
        help="Its digits: one for each remainder that the base can leave.",
    ),
    ring,
)


def system_of(given: dict[str, Any], *, drawn: bool = False) -> NumberSystem:
    """Remove the system's options from a command's arguments, and build it."""
    preset, base, digits, ring = map(given.pop, ("preset", "base", "digits", "ring"))
    if base is None:
        if digits or ring:
            raise Failure("--base must be given with --digits or --ring")
        return PRESETS[chosen("preset", preset, "twindragon")]
    if preset:
        raise Failure("--preset has a base of its own, so leave out --base")
    ring = chosen("ring", ring, "gaussian" if drawn and not digits else None)
    system = NumberSystem(base, chosen("digits", digits, None), ring=ring)
    note(digits=system.digits, ring=system.ring)
    return system


def _for_numerals(given: dict[str, Any]) -> NumberSystem:
    """The same, with a word on digits that nobody would expect."""
    is_chosen, system = given["base"] and not given["digits"], system_of(given)
    if is_chosen and system.digits != tuple(range(len(system.digits))):
        some = ", ".join(map(str, system.digits[:12])) + ", ..." * (len(system.digits) > 12)
        knuth = "; for Knuth's base 2i, give --preset quater-imaginary" * (system.base == 2j)
        tell(f"The digits are {some} (see --digits){knuth}.")
    return system


@click.group(cls=Group)
def radix() -> None:
    """Explore number systems and their fractal tiles."""


@radix.command()
@system_options
@options.as_json
def info(as_json: bool, **given: Any) -> None:
    """Print a system's cycles, and its tile's neighbours and dimension."""
    system = system_of(given)
    found: dict[str, Any] = {
        name: getattr(system, name) for name in ("base", "digits", "ring", "radius")
    }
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
            tell(f"No {name.replace('_', ' ')}: {error}")
    report(found, as_json)


@radix.command(context_settings=_NEGATIVE)
@click.argument("number")
@system_options
@symbols
@options.as_json
def numeral(number: str, symbols: str | None, as_json: bool, **given: Any) -> None:
    """Write a NUMBER, such as 2, 0.1 or 1/2+i, as a numeral."""
    written = _for_numerals(given).numeral(number, symbols=symbols)
    report({"numeral": written}, True) if as_json else click.echo(written)


@radix.command(context_settings=_NEGATIVE)
@click.argument("numeral")
@system_options
@symbols
@options.as_json
def value(numeral: str, symbols: str | None, as_json: bool, **given: Any) -> None:
    """Print the number that a NUMERAL, such as 1100 or 0.(01), stands for."""
    with retold(names={"numeral": "NUMERAL"}):
        number = _for_numerals(given).parse_numeral(numeral, symbols=symbols)
    report({"value": number}, True) if as_json else click.echo(number)


@radix.command(context_settings=_NEGATIVE)
@click.argument("number")
@system_options
@options.as_json
def expand(number: str, as_json: bool, **given: Any) -> None:
    """Print the digits of a NUMBER, least significant first."""
    report(system_of(given).expand(number)._asdict(), as_json)


@radix.command(context_settings=_NEGATIVE)
@click.argument("number")
@system_options
@options.as_json
@options.zoom
@options.output(controls.PLOT, "A plot, as .png, .svg or .pdf.", required=False)
def orbit(number: str, as_json: bool, scale: int, output: Path | None, **given: Any) -> None:
    """Print or plot the quotients of a NUMBER."""
    system = system_of(given)
    if output:
        pl.save(output, pl.radix.plot_orbit(system, number, ax=_files.new_axes()), scale=scale)
    report(system.orbit(number)._asdict(), as_json)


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
@click.option("--center", help="The number in the middle.  [default: 0, or as --zoom has it]")
@click.option("--smooth", is_flag=True, help="Draw the limit set by coverage, with smooth edges.")
@click.option(
    "--zoom",
    type=controls.magnitude(1, 1e12),
    help="Enlarge the limit set, about a place on its edge or --center.",
)
@click.option("--to-edge", is_flag=True, help="Move --center to the nearest place on the edge.")
@options.look
@options.output((*controls.GRID, *controls.PICTURE))
def draw(
    show: str,
    level: int | None,
    shape: tuple[int, int],
    center: str | None,
    output: Path,
    **given: Any,
) -> None:
    """Draw a system's fractal."""
    system, (smooth, zoom, to_edge) = system_of(given, drawn=True), map(given.pop, _SMOOTH)
    if smooth or to_edge or zoom is not None:
        asked = "--smooth" if smooth else "--zoom" if zoom is not None else "--to-edge"
        if show != "limit":
            raise Failure(f"{asked} is for the limit set, and does not go with --show {show}")
        if given["cell"] or _files.is_on_a_page(output):
            raise Failure(
                f"{asked} makes pixels, which have no --cell and go on no page; give --width-mm "
                "and a .png or .tif file, or for lines, see 'patternloom radix outline'"
            )
        scale = chosen("scale", given["scale"], 1)
        picture = pl.radix.draw_smooth(
            system,
            (shape[0] * scale, shape[1] * scale),
            zoom=chosen("zoom", zoom, 1.0),
            center=center,
            to_edge=to_edge or None,
            level=level,
            palette=chosen("palette", given["palette"], "sea"),
        )
        pl.save_picture(output, picture, width_mm=given["width_mm"])
        cols = picture.shape[1]
    else:
        states = pl.radix.draw(
            system, shape, show=show, level=level, center=chosen("center", center, "0")
        )
        usual = "sea" if show in ("limit", "region", "depth") else "tiles"
        _files.save_grid(output, states, usual, **given)
        cols = states.shape[1]
    if show == "limit" and (dpi := 25.4 * cols / (given["width_mm"] or 1e-9)) < _LEAST_DPI:
        fine = "x".join(str(round(side * _FINE_DPI / dpi)) for side in shape)
        if not options.how_to_lay():
            tell(f"Warning: it has only {dpi:.0f} dpi; for a print, give --smooth --shape {fine}")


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
@options.output(
    controls.ON_A_PAGE, "An .svg, .pdf or .dxf file for a plotter or cutter, or a .png."
)
def outline(level: int | None, pieces: int | None, apart: bool, output: Path, **given: Any) -> None:
    """Write the edge of a system's tile as closed lines, or the tile as a puzzle."""
    system = system_of(given, drawn=True)
    if pieces is None and apart:
        raise Failure("--apart needs --pieces")
    edge = system.outline(level) if pieces is None else system.puzzle(pieces, level, apart=apart)
    if _files.is_on_a_page(output):
        _files.save_on_a_page(output, edge, **given)
        return
    pl.save(output, edge, **given)
    if len(edge.loops) > 1 and not apart:
        tell(f"It has {len(edge.loops):,} loops: holes, or parts that would fall apart if cut.")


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
@options.output(controls.PICTURE)
@click.pass_context
def sheet(
    ctx: click.Context,
    /,
    base: str | None,
    count: int,
    reach: float,
    ring: str | None,
    seed: int,
    palette: Any,
    output: Path,
    **layout: Any,
) -> None:
    """Show many systems on a contact sheet, and print their digits."""
    if base is None:
        # The paper's seven; each other ring's are shown if it is named.
        named = NumberSystem(2, ring=ring or "gaussian").ring
        if not (systems := [system for system in PRESETS.values() if system.ring == named]):
            raise Failure(f"no preset has the ring {named}; give a --base")
        ctx.meta.pop("seed was chosen", None)
    else:
        systems = pl.radix.random_systems(
            base, count, reach=reach, ring=chosen("ring", ring, "gaussian"), rng=seed
        )
    palette = chosen("palette", palette or None, "sea")
    pl.save_picture(output, pl.radix.contact_sheet(systems, palette=palette, **layout))
    for number, system in enumerate(systems):
        digits, own = ",".join(map(str, system.digits)), system.ring
        click.echo(
            f"{number}  --base={system.base} --digits={digits}"
            + f" --ring={own}" * (own != "gaussian")
        )


@radix.command()
@click.argument("picture", type=options.INPUT)
@options.reading(*options.OF_PICTURES)
@system_options
@click.option("--level", type=int, help="The level of every tile.")
@click.option(
    "--max-error",
    type=controls.real(0, 150, 1),
    help="Instead, split tiles until no value is further off.  [default: 70 of 255]",
)
@options.as_json
@options.output(controls.PICTURE)
def mosaic(
    picture: Path,
    level: int | None,
    max_error: float | None,
    as_json: bool,
    output: Path,
    **given: Any,
) -> None:
    """Divide a PICTURE into a system's tiles, each of one colour."""
    how, system = options.how_to_read(*options.OF_PICTURES), system_of(given, drawn=True)
    values = pl.load_picture(picture, **how)
    like = pl.load_photograph(picture, **how, to_bits=8 * values.itemsize)
    if level is None:
        made = pl.radix.adaptive_mosaic(values, system, max_error)
    elif max_error is None:
        made = pl.radix.mosaic(values, system, level)
    else:
        raise Failure("give --level or --max-error, but not both")
    pl.save_picture(output, made.picture, like=like)
    report({"tiles": made.tiles, "psnr": pl.channels.psnr(values, made.picture)}, as_json)
