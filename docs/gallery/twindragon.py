"""The limit set of base -1+i, coloured by first digit."""

import patternloom as pl

dragon = pl.radix.NumberSystem("-1+i").limit_set(402, by_digit=True)
pl.save("twindragon.png", dragon, palette="sea")
