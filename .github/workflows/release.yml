# Builds a wheel for each platform, checks it there, and gathers them with the sdist as artifacts.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  wheel:
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm, macos-15-intel, macos-15, windows-2025, windows-11-arm]
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.13"
      - uses: dtolnay/rust-toolchain@stable
      - run: python -m pip install "pip>=25.1" && python -m pip install --group wheel
      - run: >
          maturin build --locked --release --out dist
          ${{ runner.os == 'Linux' && '--zig --compatibility manylinux2014' || '' }}
      - name: Check the wheel, and that seeds mean the same here
        run: |
          python -m pip install dist/*.whl pytest hypothesis
          patternloom demo -o "$RUNNER_TEMP/demo"
          patternloom verify
          pytest tests/foundations/test_frozen_vectors.py
      - uses: actions/upload-artifact@v7
        with:
          name: wheel-${{ matrix.runner }}
          path: dist

  sdist:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - run: pipx run maturin sdist --out dist
      - uses: actions/upload-artifact@v7
        with:
          name: sdist
          path: dist
