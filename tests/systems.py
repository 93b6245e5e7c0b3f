"""Random number systems."""

from functools import cache, partial
from itertools import product, starmap

from hypothesis import strategies as st

from patternloom.radix import Gaussian, NumberSystem, Quadratic


def gaussians(size):
    return st.builds(Gaussian, st.integers(-size, size), st.integers(-size, size))


#: Each but the first is sheared or stretched, in a raster of its parts.
RINGS = ("gaussian", "eisenstein", "w^2=-w-1", "w^2=w-2", "w^2=-2", "w^2=-4", "w^2=w-5")


def numbers(ring, size):
    if ring in ("gaussian", "integers"):
        return gaussians(size) if ring == "gaussian" else st.integers(-size, size).map(Gaussian)
    return st.builds(Quadratic, *[st.integers(-size, size)] * 2, st.just(ring))


@cache
def _bases(ring):
    """From the least norm up. To filter drawn numbers would reject many, with 0 the likeliest."""
    parts = product(range(-3, 4), [0] if ring == "integers" else range(-3, 4))
    kind = Gaussian if ring in ("gaussian", "integers") else partial(Quadratic, ring=ring)
    return sorted((z for z in starmap(kind, parts) if 1 < z.norm < 20), key=lambda z: z.norm)


@st.composite
def systems(draw, ring="gaussian", spread=1):
    """Each default digit is moved by a multiple of the base."""
    base = draw(st.sampled_from(_bases(ring)))
    digits = NumberSystem(base, ring=ring).digits
    moved = [digit + base * draw(numbers(ring, spread)) for digit in digits]
    return NumberSystem(base, moved, ring=ring)


def of_any_ring(spread=1):
    return st.sampled_from(RINGS[1:]).flatmap(lambda ring: systems(ring, spread))


@st.composite
def with_numbers(draw, size=10**30, spread=1):
    """A system over either ring, and one of its numbers."""
    system = draw(systems(spread=spread) | systems("integers", 4 * spread))
    z = draw(gaussians(size))
    return system, z if system.ring == "gaussian" else Gaussian(z.real)
