"""A set of strips of texture on a random ground, as a user of NumPy and OpenCV would write it."""

import csv
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import cv2
import numpy as np

folder, count, threads = Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3])
folder.mkdir()
rng, rows, grids = np.random.default_rng(1), [], []
STRIPS = {
    "top": np.s_[8:24],
    "bottom": np.s_[40:56],
    "left": np.s_[:, 8:24],
    "right": np.s_[:, 40:56],
}
for alpha in map(float, sys.argv[4:]):
    odd = rng.random((count, 64, 64), np.float32) < (1 - alpha) / 2
    odd[:, 0], odd[:, :, 0] = rng.integers(0, 2, (2, count, 64))
    figures = np.bitwise_xor.accumulate(np.bitwise_xor.accumulate(odd.view(np.uint8), 1), 2)
    for number, ground in enumerate(rng.integers(0, 2, (count, 64, 64), np.uint8)):
        side = list(STRIPS)[number % 4]
        ground[STRIPS[side]] = figures[number][STRIPS[side]]
        rows.append([f"{len(rows):06}.png", alpha, side])
        grids.append(255 * ground)


def write(row, grid):
    cv2.imwrite(str(folder / row[0]), cv2.resize(grid, (512, 512), interpolation=cv2.INTER_NEAREST))


list((ThreadPoolExecutor(threads).map if threads > 1 else map)(write, rows, grids))
with (folder / "manifest.csv").open("w", newline="") as file:
    csv.writer(file).writerows([["file", "alpha", "where"], *rows])
