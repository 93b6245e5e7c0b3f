from functools import partial

import cv2
import numpy as np

import patternloom as pl
from harness import Job, Row, noise


def gaussian(side):
    picture = noise(side, 256)

    def opencv():
        added = np.empty(picture.shape, np.int16)
        cv2.randn(added, 0, 10)
        return cv2.add(picture, added, dtype=cv2.CV_8U)

    def same(*results):
        ours, theirs = ((result.astype(np.float32) - picture).std() for result in results)
        return abs(ours - theirs) < 0.05

    return Job(lambda: pl.channels.gaussian(picture, 10, rng=1), opencv, same, picture)


def gaussian_float(side):
    picture = noise(side, 256)

    def numpy():
        added = np.random.Generator(np.random.SFC64(1)).normal(0, 10, picture.shape)
        added += picture
        return added

    def same(*results):
        return all(abs((result - picture).std() - 10) < 0.05 for result in results)

    return Job(lambda: pl.channels.gaussian_float(picture, 10, rng=1), numpy, same, picture)


def psnr(side):
    sent = noise(side, 256)
    received = pl.channels.gaussian(sent, 10, rng=1)
    both = partial(pl.channels.psnr, sent, received), partial(cv2.PSNR, sent, received)
    return Job(*both, np.isclose, np.stack([sent, received]))


def by_gaps(picture, p):
    bits = 8 * picture.size
    flips = np.cumsum(np.random.default_rng(1).geometric(p, int(bits * p * 1.01) + 100)) - 1
    flips, out = flips[: np.searchsorted(flips, bits)], picture.copy()
    np.bitwise_xor.at(out.reshape(-1), flips >> 3, np.uint8(1) << (flips & 7).astype(np.uint8))
    return out


def by_digits(picture, p):
    """From p's last digit to its first, OR with random bits for a 1, and AND for a 0."""
    source, digits, out = np.random.SFC64(1), round(p * 2**24), picture.copy()
    for words in np.array_split(out.reshape(-1).view(np.uint64), out.size // 2**18 + 1):
        flips = np.zeros_like(words)
        for place in range(24):
            combine = np.bitwise_or if digits >> place & 1 else np.bitwise_and
            combine(flips, source.random_raw(len(words)), out=flips)
        words ^= flips
    return out


def bsc(p, peer, side):
    picture = noise(side, 256)

    def same(*results):
        return all(abs(np.unpackbits(result ^ picture).mean() / p - 1) < 0.01 for result in results)

    return Job(lambda: pl.channels.bsc(picture, p, rng=1), lambda: peer(picture, p), same, picture)


RARE, DENSE = partial(bsc, 0.01, by_gaps), partial(bsc, 0.1, by_digits)
ROWS = [
    Row("gaussian", "sigma 10, `uint8`", "OpenCV `randn` and `add`", 10, 25, 4096, gaussian),
    Row("float", "`gaussian_float`", "NumPy SFC64 `normal`", 4, 8, 4096, gaussian_float),
    Row("psnr", "Two `uint8` pictures", "OpenCV `PSNR`", 0.9, 1.8, 4096, psnr),
    Row("bsc-rare", "p = 0.01", "NumPy, geometric gaps", 10, 30, 4096, RARE),
    Row("bsc-dense", "p = 0.1", "NumPy, AND and OR of `random_raw` words", 10, 40, 4096, DENSE),
]
