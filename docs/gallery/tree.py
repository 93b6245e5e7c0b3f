"""Growth that is biased upward."""

import patternloom as pl

pl.save("tree.png", pl.growth.grow(6000, rules="tree", rng=1))
