"""The best stripes among a million random rows."""

import patternloom as pl

best = pl.repeats.search(44, density=0.4, tries=10**6, count=4, kind="stripes", rng=1)
pl.save_picture("search.png", pl.repeats.contact_sheet(best, columns=4, scale=3))
