"""Sixteen generations of an almond, to pick one by eye."""

import patternloom as pl

steps = range(0, 32, 2)
history = pl.automata.generations(pl.automata.MOTIFS["almond"], 30, every=2, boundary="grow")
sheet = pl.contact_sheet(history, labels=steps, columns=8, scale=1, palette="indigo")
pl.save_picture("generations.png", sheet)
