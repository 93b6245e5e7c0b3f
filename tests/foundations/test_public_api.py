"""What is public stays for good, and imports point one way."""

import ast
import inspect
import os
import re
from pathlib import Path

import click
import pytest

import patternloom as pl
from calls import public
from commands import every_command

SNAPSHOT = Path(__file__).with_name("public_api.txt")
PACKAGE = Path(pl.__file__).parent
#: A part may import only those of a lower layer, and any shared part of layer 0.
LAYERS = {
    **{
        "__main__": 9,
        "studio": 9,
        "cli": 8,
        "_experiments": 7,
        "_verify": 7,
        "formats": 6,
        "lazy": 6,
    },
    **{name: 5 for name in pl.__all__ if (PACKAGE / name).is_dir()},
    **{
        "_preparing": 4.5,
        "_plotting": 4.5,
        "_drawing": 4,
        "_painting": 3,
        "_random": 2,
        "_kernels": 1,
    },
}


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
                assert any(is_within(words_of(option), words_of(form)) for form in forms), option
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


def imports(part):
    """What a part of the package takes from the others, as dotted names from its top."""
    for path in [*PACKAGE.glob(f"{part}.py*"), *PACKAGE.glob(f"{part}/*.py")]:
        depth = len(path.relative_to(PACKAGE).parts)
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == depth:
                yield from (".".join(filter(None, [node.module, n.name])) for n in node.names)


PARTS = sorted(p.stem for p in PACKAGE.iterdir() if not re.search(r"__|\.(so|pyd|typed)", p.name))


@pytest.mark.parametrize("part", PARTS)
def test_imports_point_one_way(part):
    imported, own = {name.split(".")[0] for name in imports(part)}, max(LAYERS.get(part, 0), 1)
    assert {name for name in imported if LAYERS.get(name, 0) >= own} == set()


def test_the_oracle_stands_alone():
    users = {part for part in PARTS if any(n.startswith("reference") for n in imports(part))}
    assert users == {"_kernels"}
    assert {name.split(".")[0] for name in imports("reference")} == {"_arrays", "_records"}


def test_the_command_line_uses_no_private_format_but_recipes():
    private = {name for name in imports("cli") if name.startswith("formats._")}
    assert private == {"formats._recipe"}
