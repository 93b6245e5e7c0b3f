"""The pure-Python twin of every kernel: the definition that the Rust code is held to.

These are loops over Python numbers and lists, written to be read. Arrays appear only to carry
values in and out. Run them with ``patternloom.using(backend="reference")``; their signatures are
internal, and may change.
"""
