"""The benchmark that looks for cliffs must know every function that works on cells."""

import importlib
import re
from pathlib import Path

HERE = Path(__file__).parent
CELL_FILE = re.compile(
    r"([\w.]*\b[a-z]\w*)\((?:self, |\w+, )?(grids?|shape|picture|motif|sent|choices|tiles|frames)\b"
)
#: These take a tile or a small motif, draw a plot, or cost by their nodes and not their cells.
SMALL = {
    "automata.plot_population",
    "automata.primitives",
    "automata.stages",
    "growth.portrait",
    "repeats.Repeat.from_grid",
    "repeats.Repeat.from_motif",
    "textures.patch_number",
    "weaving.fit",
}


def test_the_sweep_has_every_public_function_of_cells(monkeypatch):
    monkeypatch.syspath_prepend(HERE.parents[1] / "benches")
    sweep = importlib.import_module("sweep")
    sweep.FOLDER.cleanup()
    lines = (HERE / "public_api.txt").read_text().splitlines()
    wanted = {found[1] for line in lines if (found := CELL_FILE.match(line))}
    assert len(wanted) > 50
    assert wanted - SMALL - {name.partition(",")[0] for name in sweep.CALLS} == set()
