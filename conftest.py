"""Settings for the tests, and for the examples in docstrings and the manual."""

import os
from collections import Counter

import numpy as np
import pytest
from hypothesis import is_hypothesis_test, settings

import patternloom as pl
from patternloom import _kernels

#: The fewest cases in which a kernel's property test must meet its twin, on each backend.
MIN_EXAMPLES = 100

# Where CI is set, Hypothesis suppresses a health check unless it is told not to.
_COMMON = {"deadline": None, "database": None, "suppress_health_check": ()}
settings.register_profile("quick", max_examples=MIN_EXAMPLES, derandomize=True, **_COMMON)
settings.register_profile("deep", max_examples=10 * MIN_EXAMPLES, derandomize=False, **_COMMON)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


def pytest_configure(config):
    """Register the marks."""
    config.addinivalue_line("markers", "slow: a long check, which is left for a release")
    config.addinivalue_line("markers", "kernel(name): holds that kernel to its twin")


@pytest.fixture(autouse=True)
def _scratch_folder(tmp_path, monkeypatch, doctest_namespace):
    """Every test and example runs in an empty folder of its own."""
    monkeypatch.chdir(tmp_path)
    doctest_namespace.update(pl=pl, np=np)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """A test that is marked as a kernel's fails unless it does run the kernel on every backend."""
    if (marker := item.get_closest_marker("kernel")) is None:
        return (yield)
    assert is_hypothesis_test(item.obj), "a kernel's test must draw its cases"
    kernel, calls = getattr(_kernels, *marker.args), Counter()

    def twin(*arguments, run=kernel.twin):
        calls["reference"] += 1
        return run(*arguments)

    def compiled(chosen, *arguments, run=kernel.compiled):
        calls[chosen.backend] += 1
        return run(chosen, *arguments)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(kernel, "twin", twin)
        patch.setattr(kernel, "compiled", compiled)
        result = yield
    assert all(calls[name] >= MIN_EXAMPLES for name in pl.backends()), f"too few calls: {calls}"
    return result


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """Where every oracle is meant to be present, a skipped test is a failed one."""
    report = yield
    if report.skipped and os.environ.get("PATTERNLOOM_NO_SKIPS"):
        report.outcome = "failed"
    return report
