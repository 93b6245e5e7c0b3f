"""Two planes of binary textures, and two of ternary ones."""

import numpy as np

import patternloom as pl

axes = [("beta_h", "alpha"), ("beta_diag", "theta_tl"), ("AB_1_2:0", "AC_1_2:0"), ("AD_1_2",)]
planes = [pl.textures.plane(*names, steps=11, patch=18, rng=1) for names in axes]
pl.save_picture("planes.png", np.vstack([np.hstack(planes[:2]), np.hstack(planes[2:])]))
