"""A texture of three levels."""

import patternloom as pl

texture = pl.textures.glider(67, "cross", levels=3, weights=(-1, 1, 1), rng=1)
pl.save("ternary.png", texture, palette="indigo", scale=6)
