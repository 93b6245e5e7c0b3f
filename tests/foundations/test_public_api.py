"""What is public stays for good."""

import inspect
import os
import re
from pathlib import Path

import click
import pytest

from calls import public
from commands import every_command

SNAPSHOT = Path(__file__).with_name("public_api.txt")


def signature(value):
    if hasattr(value, "keys"):
        return f": {' '.join(value)}"
    if not callable(value) or (inspect.isclass(value) and issubclass(value, Exception)):
        return ""
    bare = [p.replace(annotation=p.empty) for p in inspect.signature(value).parameters.values()]
    return str(inspect.Signature(bare))


def option(param):
    choices = f"={'|'.join(param.type.choices)}" if isinstance(param.type, click.Choice) else ""
    has_default = isinstance(param.default, str | int | float | list) and param.default is not False
    return (
        "/".join(param.opts + param.secondary_opts) + choices + f"[{param.default}]" * has_default
    )


def test_the_signatures_and_flags_are_those_recorded():
    lines = [name + signature(value) for name, value in public()]
    lines += [
        " ".join(["patternloom", *names, *map(option, c.params)]) for names, c in every_command()
    ]
    if os.environ.get("PATTERNLOOM_UPDATE_API"):
        SNAPSHOT.write_text("\n".join(lines) + "\n")
    assert lines == SNAPSHOT.read_text().splitlines()


@pytest.mark.parametrize("release", ["0.1", "0.2"])
def test_what_was_released_is_still_there(release):
    """Each name keeps its arguments in their order, and each command its options and choices."""
    now = {line_name(line): line for line in SNAPSHOT.read_text().splitlines()}
    for line in SNAPSHOT.with_name(f"public_api-{release}.txt").read_text().splitlines():
        line = line.replace("--center[0]", "--center")  # The command now chooses that same value.
        later = now[line_name(line)]
        if line.startswith("patternloom "):  # Options have no order, but arguments do.
            assert is_within(re.findall(r" [a-z]+", line), re.findall(r" [a-z]+", later)), line
            for option in re.findall(r"(?<= )-.*?(?= -| [a-z]|$)", line):
                forms = re.findall(r"(?<= )-.*?(?= -| [a-z]|$)", later)
                assert any({*words_of(option)} <= {*words_of(form)} for form in forms), option
        else:
            assert is_within(words_of(line), words_of(later)), line


def is_within(some, others):
    """Whether some words are among others, in the same order."""
    rest = iter(others)
    return all(word in rest for word in some)


def line_name(line):
    return re.match(r"patternloom( [a-z]+\b(?=.* -))*|[\w.]+", line)[0]


def words_of(line):
    """The words of a line of the snapshot, without the defaults of a function."""
    return re.findall(r"[-\w.]+|\*", re.sub(r"=(\([^()]*\)|[^,)]*)(?=[,)])", "", line))
