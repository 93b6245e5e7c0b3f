"""Every public callable describes its parameters and its result, in the manner of numpydoc."""

import doctest
import inspect
import re
from pathlib import Path

import numpy as np
import pytest

import patternloom as pl
from calls import public

CALLABLES = {name: value for name, value in public() if callable(value)}


def sections(docstring):
    """The text under each heading."""
    parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", docstring, flags=re.MULTILINE)
    return dict(zip(parts[1::2], parts[2::2], strict=True))


def entries(section):
    """What stands before the colon of each entry that has a description below it."""
    return re.findall(r"^(\S[^:\n]*?)(?: :.*)?\n {4}\S", section, re.MULTILINE)


def described(section):
    return {name.strip("* ") for entry in entries(section) for name in entry.split(",")}


@pytest.mark.parametrize("name", CALLABLES)
def test_parameters_and_results_are_described(name):
    value = CALLABLES[name]
    assert value.__doc__
    if inspect.isclass(value) and issubclass(value, Exception):
        return
    found, signature = sections(inspect.getdoc(value)), inspect.signature(value)
    parameters = {name for name in signature.parameters if name[0] != "_"} - {"self"}
    if inspect.isclass(value):
        text = found.get("Parameters", "") + found.get("Attributes", "")
        assert described(text) >= parameters - {"iterable"}  # That one is the tuple's own.
        return
    assert described(found.get("Parameters", "")) == parameters
    if signature.return_annotation is not None and name != "using":
        assert entries(found.get("Returns") or found.get("Yields", ""))


#: A class that names a public module is passed over when its own file's examples are collected.
OF_CLASSES = {
    name: value.__doc__
    for name, value in public()
    if re.search(r"(^|\.)[A-Z][a-z]", name) and ">>>" in (value.__doc__ or "")
}


@pytest.mark.parametrize("name", OF_CLASSES)
def test_the_examples_of_a_class_or_its_member_run(name):
    example = doctest.DocTestParser().get_doctest(
        OF_CLASSES[name], {"pl": pl, "np": np}, name, None, 0
    )
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    assert doctest.DocTestRunner(optionflags=flags).run(example).failed == 0


def test_no_first_line_leans_on_the_one_before():
    root = Path(__file__).parents[2]
    leaning = re.compile(r'(?:"""|#:|//[/!]) ?(?:The same|Those|Whether it|The work of)\b.*')
    sources = [*root.glob("python/**/*.py"), *root.glob("rust/*/src/**/*.rs")]
    assert [line for path in sources for line in leaning.findall(path.read_text("utf-8"))] == []
