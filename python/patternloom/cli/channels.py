"""``patternloom channels``."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import click

import patternloom as pl

from .._arrays import Picture
from .._choices import note
from . import _controls as controls
from . import _files
from . import _options as options
from ._command import Group, report, tell
from ._recipes import is_of_first_format

_CODE = options.Parsed(
    "CODE", lambda text: text if text.isalpha() else options.INTEGERS(text), "gray or 0,1,3,2"
)
_RATES = options.Parsed("P", lambda t: options.NUMBERS(t) if "," in t else float(t), "0.01")

requantised = options.together(
    click.option("--bits", type=int, help="Change the picture to this depth first."),
    options.reading(*options.OF_PICTURES),
)
sending = options.together(click.argument("picture", type=options.INPUT), requantised)
code = click.option(
    "--code",
    type=_CODE,
    default="natural",
    shell_complete=controls.among(["natural", "gray", "folded"]),
    help="natural, gray, folded, or the word for each value.",
)
chance = click.option("-p", "--p", "p", type=float, required=True, help="The chance of a flip.")
metric = click.option(
    "--metric",
    type=click.Choice(["mse", "mae"]),
    default="mse",
    help="The mean square or mean absolute error.",
)
matching = click.option(
    "--match",
    type=click.Choice(["nominal", "achieved"]),
    default="nominal",
    help="Match the paper's formula, or the error after rounding and clipping.",
)
source_options = options.together(
    click.option("--bits", default=8, help="The length of a word."),
    metric,
    click.option("--picture", type=options.INPUT, help="Take the histogram from this picture."),
    options.reading(*options.OF_PICTURES),
)


def _load(path: Path, bits: int | None, *, greys: bool = False) -> "pl.Photograph":
    """A picture at its own depth. Black and white gets 8 bits if the noise needs `greys`."""
    load = partial(pl.load_photograph, path, **options.how_to_read(*options.OF_PICTURES))
    photo = load(to_bits=bits)
    if bits is None and (is_of_first_format() or (greys and photo.bits == 1)):
        photo = load(to_bits=8 * photo.values.itemsize)
    if bits is None and photo.bits not in (8, 16):
        tell(f"Read {path.name} as {photo.bits} bit{'s' * (photo.bits > 1)} (see --bits).")
    note(bits=photo.bits)
    return photo


def _send(
    channel: Callable[..., Picture],
    picture: Path,
    bits: int | None,
    seed: int,
    output: Path,
    **given: Any,
) -> None:
    sent = _load(picture, bits, greys=channel is pl.channels.gaussian)
    received = channel(sent, bits=sent.bits, alpha=sent.alpha, **given, rng=seed)
    pl.save_picture(output, received, like=sent)


def _source(bits: int, metric: str, picture: Path | None) -> dict[str, Any]:
    source: dict[str, Any] = {"bits": bits, "metric": metric}
    if picture is not None:
        photo = _load(picture, bits)
        source["histogram"] = pl.channels.histogram(photo, bits=bits, alpha=photo.alpha)
    return source


@click.group(cls=Group)
def channels() -> None:
    """Send pictures through noisy channels. An alpha channel is spared.

    The result keeps the picture's depth, colour profile and resolution.
    """


@channels.command()
@sending
@click.option(
    "-p",
    "--p",
    "p",
    type=controls.magnitude(1e-4, 0.5, _RATES),
    required=True,
    help="The chance of a flip, or one for each bit.",
)
@code
@options.seed
@options.output(controls.PICTURE)
def bsc(**given: Any) -> None:
    """Send a PICTURE through a binary symmetric channel."""
    _send(pl.channels.bsc, **given)


@channels.command()
@sending
@click.option(
    "--sigma",
    type=controls.real(0, 80, 0.5),
    required=True,
    help="The standard deviation, in grey levels.",
)
@options.seed
@options.output(controls.PICTURE)
def gaussian(**given: Any) -> None:
    """Add Gaussian noise to a PICTURE."""
    _send(pl.channels.gaussian, **given)


@channels.command()
@sending
@click.option("-p", "--p", "p", default=0.5, help="The chance of a flip within a burst.")
@click.option(
    "--length", default=200.0, type=controls.magnitude(10, 1e4), help="The mean bits in a burst."
)
@click.option(
    "--gap",
    default=20_000.0,
    type=controls.magnitude(100, 1e6),
    help="The mean bits between bursts.",
)
@click.option("--p-gap", default=0.0, help="The chance of a flip between bursts.")
@code
@options.seed
@options.output(controls.PICTURE)
def bursts(**given: Any) -> None:
    """Send a PICTURE through a channel whose flips come in bursts."""
    _send(pl.channels.bursts, **given)


@channels.command()
@sending
@click.option(
    "--snr",
    default=20.0,
    type=controls.real(10, 40, 0.5),
    help="The ratio of signal to noise, in decibels.",
)
@matching
@click.option(
    "--show",
    type=click.Choice(["both", "bsc", "gaussian"]),
    default="both",
    help="Which noise to write.",
)
@options.seed
@options.as_json
@options.output(controls.PICTURE)
def pair(
    picture: Path, bits: int | None, show: str, seed: int, as_json: bool, output: Path, **level: Any
) -> None:
    """Give a PICTURE both kinds of noise at one S/N: BSC at the left, Gaussian at the right."""
    sent = _load(picture, bits, greys=True)
    both = pl.channels.matched_pair(sent, **level, bits=sent.bits, alpha=sent.alpha, rng=seed)
    shown = both.side_by_side() if show == "both" else getattr(both, show)
    pl.save_picture(output, shown, like=sent)
    if show == "both" or as_json:
        names = ("match", "p", "sigma", "bsc_snr", "gaussian_snr")
        report({name: getattr(both, name) for name in names}, as_json)


@channels.command()
@click.argument("sent", type=options.INPUT)
@click.argument("received", type=options.INPUT)
@requantised
@options.as_json
def compare(sent: Path, received: Path, bits: int | None, as_json: bool) -> None:
    """Measure how far a RECEIVED picture is from the SENT one."""
    paths = (sent, received)
    before, after = (_load_either(path, bits) for path in paths)
    # One file may have lost the depth that the other states. Black and white is measured as greys.
    if before.bits != after.bits or (before.bits == 1 and bits is None):
        depths = [8 * photo.values.itemsize for photo in (before, after)]
        if before.bits != after.bits and ".npy" in (sent.suffix, received.suffix):
            depths = [before.bits if received.suffix == ".npy" else after.bits] * 2
        before, after = map(_load_either, paths, depths)
    depth = before.bits if before.bits == after.bits else None
    report(pl.channels.compare(before, after, bits=depth, alpha=before.alpha)._asdict(), as_json)


def _load_either(path: Path, bits: int | None) -> "pl.Photograph":
    """One of two pictures. --frame and --depth are for whichever of them they suit."""
    load = partial(pl.load_photograph, path, to_bits=bits)
    how = options.how_to_read(*options.OF_PICTURES)
    try:
        return load(**how)
    except pl.FileFormatError as error:
        if error.argument not in how:
            raise
        return load(**{name: value for name, value in how.items() if name != error.argument})


@channels.command()
@click.option("-p", "--p", "p", type=float, help="The chance of a flip.")
@click.option("--sigma", type=float, help="The standard deviation, in grey levels.")
@click.option("--snr", type=float, help="The ratio of signal to noise, in decibels.")
@click.option("--bits", default=8, help="The depth.")
@options.as_json
def level(as_json: bool, **given: Any) -> None:
    """Convert one of p, sigma and S/N to the others."""
    report(pl.channels.noise_level(**given)._asdict(), as_json)


@channels.command()
@chance
@code
@source_options
@options.as_json
def error(p: float, code: Any, as_json: bool, **given: Any) -> None:
    """Print the exact error of a code, and its coefficients of 1, p, p², ..."""
    source = _source(**given)
    polynomial = pl.channels.error_polynomial(code, **source)
    found = {
        "error": polynomial.at(p),
        "polynomial": polynomial,
        "harper": pl.channels.is_harper(code, bits=source["bits"]),
    }
    report(found, as_json)


@channels.command()
@chance
@source_options
@click.option("--tries", default=64, help="More take longer, and may find a better code.")
@options.seed
@options.as_json
def search(p: float, tries: int, seed: int, as_json: bool, **given: Any) -> None:
    """Look for a code that suits a picture's histogram."""
    source = _source(**given)
    best = pl.channels.search_code(p, **source, tries=tries, rng=seed)
    found = {
        "natural_error": pl.channels.expected_error("natural", p, **source),
        "error": pl.channels.expected_error(best, p, **source),
        "code": best if as_json else ",".join(map(str, best)),
    }
    report(found, as_json)


@channels.command()
@metric
@options.as_json
def classify(metric: str, as_json: bool) -> None:
    """Sort all 40,320 codes of 3 bits by their error, best first."""
    classes = pl.channels.classify_codes(metric=metric)
    report({"count": len(classes), "classes": classes}, as_json)


@channels.command("set")
@sending
@click.option(
    "--snr",
    type=options.NUMBERS,
    default="24,22,20,16.5,12",
    help="The ratios of signal to noise, in decibels.",
)
@matching
@options.seed
@options.folder()
def write_set(picture: Path, seed: int, output: Path, **given: Any) -> None:
    """Write the experiment's stimuli for a PICTURE, and a manifest."""
    given |= options.how_to_read(*options.OF_PICTURES)
    _files.announce_set(output, len(pl.save_noise_set(output, picture, **given, rng=seed)))


@channels.command()
@click.argument("table", type=options.Input("paper-ranks", "paper-comparisons"))
@click.option("--picture-column", help="The heading over the pictures' names.  [default: detected]")
@options.reading("encoding", "sheet")
@options.as_json
@options.zoom
@options.output(
    (*controls.PLOT, ".csv"),
    "A plot as .png, .svg or .pdf, or the pooled table as .csv.",
    required=False,
)
def results(
    table: str | Path, picture_column: str | None, as_json: bool, scale: int, output: Path | None
) -> None:
    """Analyse observers' results.

    TABLE is a CSV or .xlsx file with the columns picture, snr, and rank or preferred; or
    paper-ranks or paper-comparisons for the data of Huang and Chikhaoui.
    """
    paper = pl.channels.PAPER_RANKS if table == "paper-ranks" else pl.channels.PAPER_COMPARISONS
    how = options.how_to_read("encoding", "sheet") | {"picture_column": picture_column}
    loaded: Any = pl.load_results(table, **how) if isinstance(table, Path) else paper
    if output:
        is_table = output.suffix.lower() == ".csv"
        thing = loaded if is_table else pl.channels.plot_results(loaded, ax=_files.new_axes())
        pl.save(output, thing, scale=scale)
    found: dict[str, Any] = {}
    for name, result in loaded.items():
        parts = {"snr": result.snr, "crossover": result.crossover()}
        if isinstance(result, pl.channels.Ranks):
            parts |= {"equivalent_snr": result.equivalent_snr(), **result.isopreference()._asdict()}
        else:
            parts |= {"preferred_bsc": result.bsc, "preferred_gaussian": result.gaussian}
        found[name] = parts if as_json else [dict([part]) for part in parts.items()]
    report(found, as_json)
