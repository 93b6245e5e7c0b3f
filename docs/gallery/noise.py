"""A shaded ball with BSC noise and with Gaussian noise, both at 20 dB."""

import numpy as np

import patternloom as pl

y, x = np.mgrid[1.3:-1.3:160j, -1.3:1.3:160j]
z = np.sqrt(np.maximum(1 - x * x - y * y, 0))
light = np.where(z > 0, np.clip(0.35 + 0.4 * (z + y - x), 0.05, 1), 0.45 - 0.15 * y)
ball = np.rint(127 * light).astype(np.uint8)

pair = pl.channels.matched_pair(ball, 20, match="achieved", bits=7, rng=1)
pl.save_picture("noise.png", np.hstack([ball, pair.bsc, pair.gaussian]), bits=7)
