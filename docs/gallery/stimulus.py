"""A strip of even texture in a random one."""

import patternloom as pl

ground, target = pl.textures.maxent(64, rng=1), pl.textures.maxent(64, alpha=0.9, rng=2)
trial = pl.stimuli.embed(ground, target, "left")
pl.save_picture("stimulus.png", pl.stimuli.render(trial, scale=5, contrast=0.8))
