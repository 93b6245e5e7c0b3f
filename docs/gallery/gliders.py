"""The even binary texture of each glider."""

import patternloom as pl

names = list(pl.textures.GLIDERS)
textures = [pl.textures.glider(56, name, rng=1) for name in names]
pl.save_picture("gliders.png", pl.contact_sheet(textures, labels=names, columns=3, scale=5))
