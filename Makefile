# Every target sets up what it needs in .venv. It takes Python 3.11 or later, Rust and make.
PYTHON ?= python3
BIN := .venv/bin
SOURCES := $(shell find rust -name '*.rs' -o -name Cargo.toml) Cargo.toml Cargo.lock
# Biome lints the studio's JavaScript. If you lack it, micromamba fetches it.
BIOME ?= $(or $(shell command -v biome),.venv/biome/bin/biome)
# `make test MARKS=` runs the slow tests too.
MARKS ?= not slow
export PYO3_PYTHON := $(CURDIR)/$(BIN)/python

.PHONY: demo test lint bench fuzz fuzz-rle docs reference gallery wheel check-install install clean

demo: install
	$(BIN)/patternloom demo --samples -o demo

test: install .venv/has-dev
	cargo test --locked -p patternloom-core
	$(BIN)/pytest --numprocesses auto --dist worksteal -m "$(MARKS)"

lint: install .venv/has-dev $(BIOME)
	$(BIOME) ci --error-on-warnings --colors=off
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	cargo fmt --check
	cargo clippy --locked --all-targets -- -D warnings
	cargo clippy --locked --all-targets -p patternloom-core --all-features -- -D warnings

bench: install .venv/has-bench
	$(BIN)/python benches/run.py $(ARGS)

fuzz: install .venv/has-fuzz
	for parser in macrocell life rule wif grid results numeral recipe; do \
		$(BIN)/python tests/fuzz.py $$parser -max_len=1500 -max_total_time=$(or $(SECONDS),60) || exit; \
	done

# It needs `cargo install cargo-fuzz`. The core has no unsafe parsing, so no sanitiser is used.
fuzz-rle:
	cargo fuzz run --fuzz-dir rust/fuzz --sanitizer none rle -- -max_total_time=$(or $(SECONDS),60)

docs: .venv/has-docs
	$(BIN)/mkdocs build

reference: install
	$(BIN)/python docs/make_reference.py

# The screenshots need chromium.
gallery: install .venv/has-bench
	$(BIN)/python docs/make_pictures.py docs/pictures
	$(BIN)/python benches/studio.py docs/screenshots

# On Linux, zig links against an old glibc, so that the wheel runs on old systems.
PORTABLE := $(if $(filter Linux,$(shell uname)),--zig --compatibility manylinux2014)

wheel: .venv/has-wheel
	rm -rf dist
	PATH="$(CURDIR)/$(BIN):$$PATH" maturin build --locked --release $(PORTABLE) --out dist
	$(BIN)/maturin sdist --out dist

check-install: wheel
	PYTHON=$(PYTHON) .ci/check-install $(ARGS)

install: .venv/has-patternloom

clean:
	rm -rf .venv target dist demo site python/patternloom/*.so

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/biome/bin/biome: | $(BIN)/python
	micromamba create --quiet --yes --prefix $(CURDIR)/.venv/biome --channel conda-forge 'biome=2.4'

# One stamp for each dependency group of pyproject.toml.
.PRECIOUS: .venv/has-%
.venv/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet 'pip>=25.1'
	$(BIN)/pip install --quiet --group $*
	touch $@

.venv/has-patternloom: pyproject.toml $(SOURCES) | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	touch $@
