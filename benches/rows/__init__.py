"""The benchmark rows, with a file for each family."""

import pkgutil
from importlib import import_module

ROWS = {
    row.name: row
    for family in pkgutil.iter_modules(__path__)
    for row in import_module(f".{family.name}", __name__).ROWS
}
