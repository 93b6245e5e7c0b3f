import json
import subprocess
import sys
from pathlib import Path

import pytest

import patternloom as pl
from patternloom import _kernels, _verify
from support import cli

KERNELS = {name: k for name, k in vars(_kernels).items() if isinstance(k, _kernels.Kernel)}


def test_every_kernel_agrees():
    assert json.loads(cli("verify --json").stdout) == dict.fromkeys(KERNELS, "agrees")


@pytest.mark.parametrize("name", KERNELS)
def test_each_case_reaches_its_kernel(monkeypatch, name):
    def reached(*_):
        raise InterruptedError

    monkeypatch.setattr(KERNELS[name], "compiled", reached)
    with pl.using(backend="portable"), pytest.raises(InterruptedError):
        _verify.CASES[name](_verify.SMALL)


@pytest.mark.parametrize(("backend", "threads"), [("portable", 1), (pl.backends()[-1], 3)])
def test_one_wrong_cell_is_caught(monkeypatch, backend, threads):
    right = _kernels.render.compiled

    def wrong(settings, even, odd, shift, out):
        right(settings, even, odd, shift, out)
        out[-1, -1] ^= settings[:2] == (backend, threads)

    monkeypatch.setattr(_kernels.render, "compiled", wrong)
    monkeypatch.setattr(_verify, "CASES", {"render": _verify.CASES["render"]})
    assert f"{backend}/{threads}" in cli("verify", status=1).stdout


def test_the_stubs_match_the_extension():
    Path("allowed").write_text("patternloom._core.__all__")  # It would only repeat the names.
    command = [sys.executable, "-m", "mypy.stubtest", "--allowlist=allowed", "patternloom._core"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
