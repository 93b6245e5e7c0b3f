"""Patterns in each format that can hold one."""

from . import _life, _rle

WRITERS = {".rle": _rle.encode, ".cells": _life.encode_plaintext}
