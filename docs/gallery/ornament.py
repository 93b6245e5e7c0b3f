"""A star after 28 steps of Moore parity."""

import patternloom as pl

ornament = pl.automata.ornament(pl.automata.MOTIFS["star"], 28)
pl.save("ornament.png", ornament, palette="gold", scale=6)
