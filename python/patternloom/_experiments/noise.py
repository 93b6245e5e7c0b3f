"""The stimuli of Huang and Chikhaoui's experiment, as a set of files."""

from collections.abc import Iterator, Sequence
from functools import partial
from numbers import Real

from .._recipes import shell
from .._recipes.recording import serialise_value
from .._shared import scalars, seeds
from .._shared.errors import BadValueError, rename_arguments
from .._shared.seeds import Rng
from ..channels import matched_pair
from ..channels._experiment import MAX_LEVELS
from ..formats import _recipe
from ..formats._disk import FilePath
from ..formats._source import as_input
from ..formats.loaders.pictures import load_for_noise
from ..formats.writers import pictures
from . import sets


def save_noise_set(
    folder: FilePath,
    picture: FilePath,
    *,
    snr: float | Sequence[float] = (24, 22, 20, 16.5, 12),
    match: str = "nominal",
    bits: int | None = None,
    rng: Rng = None,
    frame: int | None = None,
    depth: int | None = None,
) -> list[dict[str, object]]:
    """Write a picture with each kind of noise at each S/N, as ``channels set`` does.

    The files are PNG, with ``manifest.csv`` beside them. They keep the picture's depth, colour
    profile and resolution, and an alpha channel is spared. Black and white is sent at 8 bits.

    Parameters
    ----------
    folder : str or Path
        It is made if need be, and must not hold a set already.
    picture : str or Path
        The file of the picture, which the manifest's commands name.
    snr : float or sequence of float
        The S/N values, in decibels. Each has noise of its own.
    match : {"nominal", "achieved"}
        As in `channels.matched_pair`.
    bits : int, optional
        Change the picture to this depth first.
    rng : None, int or numpy.random.Generator
        The seed, from which that of each S/N is derived.
    frame, depth
        As in `load_picture`.

    Returns
    -------
    list of dict
        The rows of the manifest, cleanest first. Each has a file's name, its noise, the S/N that
        was asked for and measured, and the command that makes it again.

    Examples
    --------
    >>> pl.save_picture("ramp.png", np.arange(256).reshape(16, 16))
    >>> [row["file"] for row in pl.save_noise_set("set", "ramp.png", snr=[12, 20], rng=1)]
    ['1-bsc.png', '1-gaussian.png', '2-bsc.png', '2-gaussian.png']
    """
    given = scalars.items("snr", [snr] if isinstance(snr, Real) else snr, 1, MAX_LEVELS)
    levels = sorted((scalars.real("snr", level, -1000, 1000) for level in given), reverse=True)
    if len(set(levels)) < len(levels):
        raise BadValueError("snr", "has a value twice")
    file, seed = as_input(picture, "picture"), seeds.seed(rng)
    with rename_arguments(to_bits="bits"):
        photo = load_for_noise(file, needs_greys=True, to_bits=bits, frame=frame, depth=depth)
    sent, bits, alpha = photo.values, photo.bits, photo.alpha
    reading = {k: v for k, v in {"--frame": frame, "--depth": depth}.items() if v is not None}
    stored = serialise_value(file)

    def members(place: int, level: float) -> Iterator[sets.Member]:
        # Each level has a seed of its own, so that the same dots do not recur.
        own = seed * 10**7 + round(1000 * level) % 10**7
        pair = matched_pair(sent, level, match=match, bits=bits, alpha=alpha, rng=own)
        options = {"--snr": level, "--match": match, "--bits": bits, "--seed": own, **reading}
        for noise in ("bsc", "gaussian"):
            typed = {name: str(value) for name, value in (options | {"--show": noise}).items()}
            row = {"file": f"{place}-{noise}.png", "noise": noise, "snr": level, "place": place}
            row |= {"picture": file.path.name, "seed": own, "match": match, "p": pair.p}
            words = [f"{name}={value}" for name, value in typed.items()]
            yield sets.Member(
                row | {"sigma": pair.sigma, "measured_snr": getattr(pair, f"{noise}_snr")},
                [shell.path_argument(file.path), *words],
                _recipe.Recipe(("channels", "pair"), {"PICTURE": stored, **typed}),
                pictures.encode(getattr(pair, noise), bits, ".png", photo),
            )

    batches = [partial(members, *pair) for pair in enumerate(levels, 1)]
    return sets.write(folder, batches, inputs=[file])
