"""Imports point down the layers of the architecture page, and no files import one another."""

import ast
import re
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

import patternloom as pl

PACKAGE = Path(pl.__file__).parent
FAMILIES = [name for name in pl.__all__ if (PACKAGE / name).is_dir() and name != "lazy"]
#: From the top down. A part may import only those on later lines.
LAYERS = [
    ["__main__", "studio"],
    ["cli"],
    ["_experiments", "_verify"],
    ["_recipes"],
    ["formats", "lazy"],
    ["_page"],
    FAMILIES,
    ["_imaging"],
    ["_render"],
    ["_kernels"],
    ["reference"],
    ["_shared"],
]
DEPTHS = {part: depth for depth, layer in enumerate(LAYERS) for part in layer}


def module_name(path):
    return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(
        ".__init__"
    )


def imports(path):
    """The package's modules that a file imports anywhere, for types alone too."""
    package = module_name(path.with_name("__init__.py"))
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names if alias.name in MODULES)
        elif isinstance(node, ast.ImportFrom) and node.level:
            base = resolve_name("." * node.level + (node.module or ""), package)
            names = (f"{base}.{alias.name}" for alias in node.names)
            yield from (name if name in MODULES else base for name in names)


FILES = sorted(path for path in PACKAGE.rglob("*.py*") if path.suffix in (".py", ".pyi"))
MODULES = set(map(module_name, FILES))
GRAPH = {module: set() for module in MODULES}
for each in FILES:
    GRAPH[module_name(each)].update(imports(each))


def part_of(module):
    return [*module.split("."), None][1]


def parts_used_by(part):
    used = (name for module in MODULES if part_of(module) == part for name in GRAPH[module])
    return set(map(part_of, used)) - {part, "_core"}


def test_every_part_has_its_layer_and_its_line_on_the_architecture_page():
    assert set(map(part_of, MODULES)) - {None} == {*DEPTHS, "_core"}
    page = (Path(__file__).parents[2] / "docs/architecture.md").read_text("utf-8")
    listed = re.findall(r"`(\w+)(?:/|\.py)`", page.split("##")[1])
    assert [DEPTHS[part] for part in listed if part in DEPTHS] == sorted(DEPTHS.values())[1:]


@pytest.mark.parametrize("part", DEPTHS)
def test_imports_point_down(part):
    used = parts_used_by(part)
    if part in ("cli", "studio", "_verify"):  # These use the public names, as any program does.
        used.discard(None)
    assert {other for other in used if DEPTHS.get(other, -1) <= DEPTHS[part]} == set()


def test_there_is_no_cycle_of_files():
    TopologicalSorter(GRAPH).prepare()


def test_the_oracle_stands_alone():
    assert {part for part in DEPTHS if "reference" in parts_used_by(part)} == {"_kernels"}
    used = {name for module in MODULES if part_of(module) == "reference" for name in GRAPH[module]}
    outside = {name.rpartition(".")[2] for name in used if part_of(name) != "reference"}
    assert outside == {"arrays", "records"}


def test_only_the_settings_of_using_travel_by_context_variable():
    users = [
        path.name for path in FILES if re.search(r"ContextVar|ctx\.meta", path.read_text("utf-8"))
    ]
    assert users == ["settings.py"]
