"""Three designs, and the cloth that four and eight shafts make of each."""

import numpy as np
from PIL import Image, ImageOps

import patternloom as pl

y, x = np.mgrid[1.45:-1.25:300j, -1.35:1.35:300j]
ink = (x * x + y * y - 1) ** 3 < x * x * y**3
snapshot = np.where(ink, 40, 235) * np.linspace(1, 0.4, 300)
designs = [
    pl.prepare_drawing(np.where(ink, 0, 255), cells=15),
    pl.prepare_drawing(snapshot.astype(np.uint8), cells=25),
    pl.automata.ornament(pl.automata.MOTIFS["star"], 3),
]
rows = []
for design, palette in zip(designs, ["madder", "indigo", "moss"], strict=True):
    four, eight = (pl.weaving.fit(design, shafts, palette=palette).picture() for shafts in (4, 8))
    eight = np.array(Image.fromarray(eight).resize(four.shape[1::-1], Image.Resampling.BOX))
    row = Image.fromarray(np.hstack([four, eight[:, eight.shape[1] // 2 + 12 :]]))
    rows.append(ImageOps.contain(row, (1300, 1300)))
pl.save_picture("fits.png", np.vstack(rows))
