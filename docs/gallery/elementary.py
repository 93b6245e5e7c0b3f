"""Rule 73 from one live cell."""

import patternloom as pl

row = pl.automata.place([[1]], (1, 161))[0]
pl.save("elementary.png", pl.automata.elementary(row, 160, rule=73), palette="indigo", scale=3)
