"""A star on six shafts."""

import numpy as np

import patternloom as pl

cloth = np.tile(pl.automata.MOTIFS["star"], (2, 3))
pl.save("draft.png", pl.weaving.Draft.from_grid(cloth, palette="madder"), scale=2)
