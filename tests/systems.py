"""Random number systems."""

from hypothesis import strategies as st

from patternloom.radix import Gaussian, NumberSystem


def gaussians(size):
    return st.builds(Gaussian, st.integers(-size, size), st.integers(-size, size))


@st.composite
def systems(draw, ring="gaussian", spread=1):
    """Each default digit is moved by a multiple of the base."""

    def numbers(size):
        return gaussians(size) if ring == "gaussian" else st.integers(-size, size).map(Gaussian)

    base = draw(numbers(3).filter(lambda z: z.norm > 1))
    digits = NumberSystem(base, ring=ring).digits
    return NumberSystem(base, [digit + base * draw(numbers(spread)) for digit in digits], ring=ring)


@st.composite
def with_numbers(draw, size=10**30, spread=1):
    """A system over either ring, and one of its numbers."""
    system = draw(systems(spread=spread) | systems("integers", 4 * spread))
    z = draw(gaussians(size))
    return system, z if system.ring == "gaussian" else Gaussian(z.real)
