"""A knitting chart and a punchcard, as they are printed."""

import numpy as np

import patternloom as pl

star = np.pad(pl.automata.MOTIFS["star"], ((0, 1), (0, 1)))
pages = []
for thing in (
    pl.weaving.Chart(np.tile(pl.automata.MOTIFS["tulip"], (3, 3)), palette="madder"),
    pl.weaving.Chart(star, punchcard=True),
):
    pl.save("pages.png", thing, page="180x235")
    pages.append(pl.load_picture("pages.png"))
pl.save_picture("pages.png", np.hstack(pages))
