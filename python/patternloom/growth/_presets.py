"""Rules for the figures of Cohen's report."""

from collections.abc import Mapping
from types import MappingProxyType

from ._rules import Rules

PRESETS: Mapping[str, Rules] = MappingProxyType({"even": Rules()})
