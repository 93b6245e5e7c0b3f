"""Noisy picture channels, the errors of codes, and the picture-quality experiment.

After Huang, Gabrielian and Chikhaoui, "Picture Processing", in Quarterly Progress Report 82.
"""

from .._shared.pickles import claim_classes as _claim_classes
from ._codes import code_words, harper_code, is_harper
from ._expected import (
    CodeClass,
    Polynomial,
    classify_codes,
    error_polynomial,
    expected_error,
    gray_mse,
    harper_mae,
    natural_mse,
)
from ._experiment import PAPER_COMPARISONS, PAPER_RANKS, Comparisons, Isopreference, Ranks
from ._matching import MatchedPair, NoiseLevel, matched_pair, noise_level
from ._measures import Distortion, compare, histogram, mae, mse, psnr, requantise
from ._noise import bsc, bursts, gaussian, gaussian_float
from ._plot import plot_results
from ._search import search_code

__all__ = [
    "PAPER_COMPARISONS",
    "PAPER_RANKS",
    "CodeClass",
    "Comparisons",
    "Distortion",
    "Isopreference",
    "MatchedPair",
    "NoiseLevel",
    "Polynomial",
    "Ranks",
    "bsc",
    "bursts",
    "classify_codes",
    "code_words",
    "compare",
    "error_polynomial",
    "expected_error",
    "gaussian",
    "gaussian_float",
    "gray_mse",
    "harper_code",
    "harper_mae",
    "histogram",
    "is_harper",
    "mae",
    "matched_pair",
    "mse",
    "natural_mse",
    "noise_level",
    "plot_results",
    "psnr",
    "requantise",
    "search_code",
]

_claim_classes(__name__)
