"""Digests of results that no release may change. A new kernel adds lines; none is ever edited."""

import hashlib
import json
from pathlib import Path

import numpy as np
import pytest

import patternloom as pl

VECTORS = json.loads(Path(__file__).with_name("frozen_vectors.json").read_text())


def ramp(rows, cols, levels):
    """An input that depends on no random generator."""
    return np.arange(rows * cols).reshape(rows, cols) ** 2 // 7 % levels


def digest(expression):
    array = np.asarray(eval(expression, {"pl": pl, "np": np, "ramp": ramp}))
    header = f"{array.dtype.name} {array.shape}".encode()
    return hashlib.sha256(
        header + array.astype(array.dtype.newbyteorder("<")).tobytes()
    ).hexdigest()[:20]


@pytest.mark.parametrize("backend", pl.backends())
@pytest.mark.parametrize("expression", VECTORS)
def test_the_result_is_frozen(expression, backend):
    with pl.using(backend=backend):
        assert digest(expression) == VECTORS[expression]
