"""Noisy picture channels.

After Huang, Gabrielian and Chikhaoui, "Picture Processing", in Quarterly Progress Report 82.
"""

from ._noise import bsc, gaussian

__all__ = ["bsc", "gaussian"]
