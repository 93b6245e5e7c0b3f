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


def bsc(p, side):
    picture = noise(side, 256)

    def gaps():
        bits = 8 * picture.size
        flips = np.cumsum(np.random.default_rng(1).geometric(p, int(bits * p * 1.01) + 100)) - 1
        flips, out = flips[: np.searchsorted(flips, bits)], picture.copy()
        np.bitwise_xor.at(out.reshape(-1), flips >> 3, np.uint8(1) << (flips & 7).astype(np.uint8))
        return out

    def same(*results):
        return all(abs(np.unpackbits(result ^ picture).mean() / p - 1) < 0.01 for result in results)

    return Job(lambda: pl.channels.bsc(picture, p, rng=1), gaps, same, picture)


ROWS = [
    Row("gaussian", "sigma 10, 4096²", "OpenCV randn and add", 10, 30, 4096, gaussian),
    Row("bsc-rare", "p = 0.01, 4096²", "NumPy, geometric gaps", 10, 25, 4096, partial(bsc, 0.01)),
    Row("bsc-dense", "p = 0.1, 4096²", "NumPy, geometric gaps", 50, 150, 4096, partial(bsc, 0.1)),
]
