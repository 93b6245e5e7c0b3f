"""``patternloom channels``."""

from collections.abc import Callable
from typing import Any

import click

import patternloom as pl

from .._shared.arrays import Picture
from .._shared.errors import pluralise
from .._shared.log import log
from ..formats._registry import Kind
from ..formats._source import InputFile
from ..formats.loaders.pictures import load_for_noise, load_to_compare
from ._framework import controls, options, reading, types, writing
from ._framework.arguments import Arguments
from ._framework.command import Group
from ._framework.console import Report

_CODE = types.Parsed(
    "CODE", lambda text: text if text.isalpha() else types.INTEGERS(text), "gray or 0,1,3,2"
)
_RATES = types.Parsed("P", lambda t: types.NUMBERS(t) if "," in t else float(t), "0.01")

requantised = options.together(
    click.option("--bits", type=int, help="Change the picture to this depth first."),
    options.reading(*options.PICTURE_FILE),
)
sending = options.together(click.argument("picture", type=types.INPUT), requantised)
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
    click.option("--picture", type=types.INPUT, help="Take the histogram from this picture."),
    options.reading(*options.PICTURE_FILE),
)


def _load(args: Arguments, *, needs_greys: bool = False) -> "pl.Photograph":
    """The PICTURE to send, at its own depth unless --bits is given."""
    how = reading.options(args, *options.PICTURE_FILE)
    photo = load_for_noise(
        args.picture, needs_greys=needs_greys, to_bits=args.resolve("bits"), **how
    )
    if not args.has("bits") and photo.bits not in (8, 16):
        log.info(
            "Read %s as %s (see --bits).", args.picture.path.name, pluralise(photo.bits, "bit")
        )
    args.record(bits=photo.bits)
    return photo


def _send(args: Arguments, channel: Callable[..., Picture], *names: str) -> None:
    """Send the PICTURE through a channel that takes the options of these names."""
    sent = _load(args, needs_greys=channel is pl.channels.gaussian)
    received = channel(sent, bits=sent.bits, alpha=sent.alpha, **args.pick(*names), rng=args.seed)
    writing.save_picture(args, received, like=sent)


def _source(args: Arguments) -> dict[str, Any]:
    """The arguments that `source_options` stand for."""
    source = args.pick("bits", "metric")
    if args.picture is not None:
        photo = _load(args)
        source["histogram"] = pl.channels.histogram(photo, bits=args.bits, alpha=photo.alpha)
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
@options.output(Kind.PICTURE)
def bsc(args: Arguments) -> None:
    """Send a PICTURE through a binary symmetric channel."""
    _send(args, pl.channels.bsc, "p", "code")


@channels.command()
@sending
@click.option(
    "--sigma",
    type=controls.real(0, 80, 0.5),
    required=True,
    help="The standard deviation, in grey levels.",
)
@options.seed
@options.output(Kind.PICTURE)
def gaussian(args: Arguments) -> None:
    """Add Gaussian noise to a PICTURE."""
    _send(args, pl.channels.gaussian, "sigma")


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
@options.output(Kind.PICTURE)
def bursts(args: Arguments) -> None:
    """Send a PICTURE through a channel whose flips come in bursts."""
    _send(args, pl.channels.bursts, "p", "length", "gap", "p_gap", "code")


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
@options.output(Kind.PICTURE)
def pair(args: Arguments) -> Report | None:
    """Give a PICTURE both kinds of noise at one S/N: BSC at the left, Gaussian at the right."""
    sent = _load(args, needs_greys=True)
    both = pl.channels.matched_pair(
        sent, args.snr, match=args.match, bits=sent.bits, alpha=sent.alpha, rng=args.seed
    )
    shown = both.side_by_side() if args.show == "both" else getattr(both, args.show)
    writing.save_picture(args, shown, like=sent)
    names = ("match", "p", "sigma", "bsc_snr", "gaussian_snr")
    return {n: getattr(both, n) for n in names} if args.show == "both" or args.as_json else None


@channels.command()
@click.argument("sent", type=types.INPUT)
@click.argument("received", type=types.INPUT)
@requantised
@options.as_json
def compare(args: Arguments) -> Report:
    """Measure how far a RECEIVED picture is from the SENT one."""
    how = reading.options(args, *options.PICTURE_FILE)
    before, after = load_to_compare(args.sent, args.received, to_bits=args.bits, **how)
    args.discard(*how.keys() - args.sent.options_used - args.received.options_used)
    depth = before.bits if before.bits == after.bits else None
    return pl.channels.compare(before, after, bits=depth, alpha=before.alpha)._asdict()


@channels.command()
@click.option("-p", "--p", "p", type=float, help="The chance of a flip.")
@click.option("--sigma", type=float, help="The standard deviation, in grey levels.")
@click.option("--snr", type=float, help="The ratio of signal to noise, in decibels.")
@click.option("--bits", default=8, help="The depth.")
@options.as_json
def level(args: Arguments) -> Report:
    """Convert one of p, sigma and S/N to the others."""
    return pl.channels.noise_level(**args.pick("p", "sigma", "snr", "bits"))._asdict()


@channels.command()
@chance
@code
@source_options
@options.as_json
def error(args: Arguments) -> Report:
    """Print the exact error of a code, and its coefficients of 1, p, p², ..."""
    polynomial = pl.channels.error_polynomial(args.code, **_source(args))
    return {
        "error": polynomial.at(args.p),
        "polynomial": polynomial,
        "harper": pl.channels.is_harper(args.code, bits=args.bits),
    }


@channels.command()
@chance
@source_options
@click.option("--tries", default=64, help="More take longer, and may find a better code.")
@options.seed
@options.as_json
def search(args: Arguments) -> Report:
    """Look for a code that suits a picture's histogram."""
    source = _source(args)
    best = pl.channels.search_code(args.p, **source, tries=args.tries, rng=args.seed)
    return {
        "natural_error": pl.channels.expected_error("natural", args.p, **source),
        "error": pl.channels.expected_error(best, args.p, **source),
        "code": best if args.as_json else ",".join(map(str, best)),
    }


@channels.command()
@metric
@options.as_json
def classify(args: Arguments) -> Report:
    """Sort all 40,320 codes of 3 bits by their error, best first."""
    classes = pl.channels.classify_codes(metric=args.metric)
    return {"count": len(classes), "classes": classes}


@channels.command("set")
@sending
@click.option(
    "--snr",
    type=types.NUMBERS,
    default="24,22,20,16.5,12",
    help="The ratios of signal to noise, in decibels.",
)
@matching
@options.seed
@options.folder()
def write_set(args: Arguments) -> None:
    """Write the experiment's stimuli for a PICTURE, and a manifest."""
    how = args.pick("snr", "match", "bits", *options.PICTURE_FILE)
    rows = pl.save_noise_set(args.output, args.picture, **how, rng=args.seed)
    writing.announce_set(args.output, len(rows))


@channels.command()
@click.argument("table", type=types.Input("paper-ranks", "paper-comparisons"))
@click.option("--picture-column", help="The heading over the pictures' names.  [default: detected]")
@options.reading("encoding", "sheet")
@options.as_json
@options.zoom
@options.output(
    Kind.PLOT, Kind.RESULTS, text="A plot, or the pooled table as .csv.", required=False
)
def results(args: Arguments) -> Report:
    """Analyse observers' results.

    TABLE is a CSV or .xlsx file with the columns picture, snr, and rank or preferred; or
    paper-ranks or paper-comparisons for the data of Huang and Chikhaoui.
    """
    loaded: Any
    if isinstance(args.table, InputFile):
        how = reading.options(args, "encoding", "sheet")
        loaded = pl.load_results(args.table, picture_column=args.picture_column, **how)
    else:
        loaded = (
            pl.channels.PAPER_RANKS
            if args.table == "paper-ranks"
            else pl.channels.PAPER_COMPARISONS
        )
    if args.output and Kind.RESULTS in writing.output_format(args).writers:
        writing.save(args, loaded, scale=args.scale)
    elif args.output:
        writing.save_plot(args, pl.channels.plot_results(loaded, ax=writing.new_axes()))
    found: dict[str, Any] = {}
    for name, result in loaded.items():
        parts = {"snr": result.snr, "crossover": result.crossover()}
        if isinstance(result, pl.channels.Ranks):
            parts |= {"equivalent_snr": result.equivalent_snr(), **result.isopreference()._asdict()}
        else:
            parts |= {"preferred_bsc": result.bsc, "preferred_gaussian": result.gaussian}
        found[name] = parts if args.as_json else [dict([part]) for part in parts.items()]
    return found
