"""The seven systems of Agui, Nagae and Nakajima's Fig. 5, and four of other rings."""

import patternloom as pl

sheet = pl.radix.contact_sheet(pl.radix.PRESETS.values(), shape=280, columns=4)
pl.save_picture("systems.png", sheet)
