"""Veins that fill an outline. For a pen plotter, save as .svg with pens=1."""

import patternloom as pl

leaf = pl.growth.grow(None, rules="veins", outline=pl.growth.OUTLINES["leaf"], rng=2)
pl.save("leaf.png", leaf)
