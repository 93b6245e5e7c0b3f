import numpy as np

import patternloom as pl
from harness import Job, Row, noise

WIDTH, SHIFT = 50, 21


def repeat(side):
    row = noise(WIDTH, 2)[0]

    def tile():
        t, i = np.ogrid[:WIDTH, :WIDTH]
        return np.tile(row[(i - t * SHIFT) % WIDTH], (side // WIDTH + 1,) * 2)[:side, :side]

    return Job(lambda: pl.repeats.Repeat(row, SHIFT).render(side), tile)


ROWS = [Row("repeat", "width 50, 4096²", "NumPy tile", 1.5, 3, 4096, repeat)]
