"""A lozenge after 44 steps of adding modulo 3."""

import patternloom as pl

rug = pl.automata.additive(pl.automata.MOTIFS["lozenge"], 44, boundary="grow")
pl.save("rug.png", rug, palette="madder", scale=5)
