"""Settings for the tests, and for the examples in docstrings and the manual."""

import os

import numpy as np
import pytest
from hypothesis import HealthCheck, settings

import patternloom as pl

_RELAXED = {"deadline": None, "suppress_health_check": list(HealthCheck), "database": None}
settings.register_profile("quick", max_examples=25, derandomize=True, **_RELAXED)
settings.register_profile("deep", max_examples=500, derandomize=False, **_RELAXED)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.fixture(autouse=True)
def _scratch_folder(tmp_path, monkeypatch, doctest_namespace):
    """Every test and example runs in an empty folder of its own."""
    monkeypatch.chdir(tmp_path)
    doctest_namespace.update(pl=pl, np=np)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """Where every oracle is meant to be present, a skipped test is a failed one."""
    report = yield
    if report.skipped and os.environ.get("PATTERNLOOM_NO_SKIPS"):
        report.outcome = "failed"
    return report
