"""The stimuli of Huang and Chikhaoui's experiment, as a set of files."""

from collections.abc import Iterator, Sequence
from functools import partial
from numbers import Real

from .. import _random, _scalars
from .._errors import BadValueError, retold
from .._random import Rng
from ..channels import matched_pair
from ..channels._experiment import MOST_LEVELS
from ..channels._matching import noise_for
from ..formats import _pictures, _recipe, _sets, _shell, _source
from ..formats._disk import FilePath, as_path
from ..formats._load_pictures import photograph_in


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
    given = _scalars.items("snr", [snr] if isinstance(snr, Real) else snr, 1, MOST_LEVELS)
    levels = sorted((_scalars.real("snr", level, -1000, 1000) for level in given), reverse=True)
    if len(set(levels)) < len(levels):
        raise BadValueError("snr", "has a value twice")
    path, seed = as_path(picture, "picture"), _random.seed(rng)
    with retold(names={"to_bits": "bits"}), _source.reading(path, _source.choices(frame)) as source:
        photo = photograph_in(source, depth, bits)
        if photo.bits == 1 and bits is None:
            photo = photograph_in(source, depth, 8)
    sent, bits, alpha = photo.values, photo.bits, photo.alpha
    reading = {
        name: value
        for name, value in {"--frame": frame, "--depth": depth}.items()
        if value is not None
    }
    stored = _recipe.spelled(source)

    def members(place: int, level: float) -> Iterator[_sets.Member]:
        # Each level has a seed of its own, so that the same dots do not recur.
        own = seed * 10**7 + round(1000 * level) % 10**7
        pair = matched_pair(sent, level, match=match, bits=bits, alpha=alpha, rng=own)
        options = {"--snr": level, "--match": match, "--bits": bits, "--seed": own, **reading}
        for noise in ("bsc", "gaussian"):
            typed = {name: str(value) for name, value in (options | {"--show": noise}).items()}
            row = {"file": f"{place}-{noise}.png", "noise": noise, "snr": level, "place": place}
            row |= {"picture": path.name, "seed": own, "match": match, "p": pair.p}
            yield _sets.Member(
                row | {"sigma": pair.sigma, "measured_snr": getattr(pair, f"{noise}_snr")},
                [_shell.argument(path), *(f"{name}={value}" for name, value in typed.items())],
                _recipe.Recipe(("channels", "pair"), {"PICTURE": stored, **typed}),
                _pictures.encode_picture(getattr(pair, noise), bits, ".png", photo),
            )

    # Only the noisiest level can be refused, and that must not leave half a set.
    noise_for(sent, levels[-1], match, bits, alpha)
    return _sets.write(folder, [partial(members, *pair) for pair in enumerate(levels, 1)])
