"""What is public stays for good, and imports point one way."""

import ast
import inspect
import os
import pickle
import re
from pathlib import Path

import click
import pytest

import patternloom as pl
from calls import public
from commands import every_command

SNAPSHOT = Path(__file__).with_name("public_api.txt")
PACKAGE = Path(pl.__file__).parent
FAMILIES = {"automata", "channels", "growth", "radix", "repeats", "stimuli", "textures", "weaving"}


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


def test_every_public_function_is_documented():
    assert [name for name, value in public() if callable(value) and not value.__doc__] == []


def test_the_constants_pickle():
    tables = [value for _, value in public() if hasattr(value, "keys")]
    assert [list(pickle.loads(pickle.dumps(table))) for table in tables] == list(map(list, tables))


def layer(name):
    if name in FAMILIES:
        return 2
    return {"cli": 5, "__main__": 6, "formats": 3, "lazy": 3, "_verify": 3, "_kernels": 1}.get(
        name, 0
    )


@pytest.mark.parametrize(
    "part",
    sorted(p.stem for p in PACKAGE.iterdir() if not re.search("__|\\.(so|pyd|pyi|typed)", p.name)),
)
def test_imports_point_one_way(part):
    imported = set()
    for path in [*PACKAGE.glob(f"{part}.py"), *PACKAGE.glob(f"{part}/*.py")]:
        depth = len(path.relative_to(PACKAGE).parts)
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == depth:
                imported |= (
                    {node.module.split(".")[0]} if node.module else {n.name for n in node.names}
                )
    assert {name for name in imported if layer(name) >= max(layer(part), 1)} == set()
    assert part != "reference" or "_core" not in imported
