"""A motif in a half-drop repeat."""

import numpy as np

import patternloom as pl

motif = np.pad(pl.automata.MOTIFS["paisley"], 1)
repeat = pl.repeats.Repeat.from_motif(motif, drop=8)
pl.save("paisley.png", repeat.render(85), palette="madder", scale=10)
