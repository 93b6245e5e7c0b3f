"""Kolers' spiral, as a loop at 60 frames a second."""

import patternloom as pl

pl.save_animation("spiral.png", pl.stimuli.Spiral(diameter=8).frames(60), fps=60, levels=256)
