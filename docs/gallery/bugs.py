"""Bosco's rule, of Larger than Life. The last 24 generations are overlaid, the newest brightest."""

import numpy as np

import patternloom as pl

soup = np.random.default_rng(3).random((300, 400)) < 0.5
frames = list(pl.automata.generations(soup, 90, rule="Bosco", boundary="wrap"))[-24:]
trails = np.max([frame * age for age, frame in enumerate(frames, 1)], axis=0)
pl.save("bugs.png", trails, palette="ember", scale=2)
