"""As much of PsychoPy as the manual's script uses, with an observer who always presses up."""

import csv
import runpy
import sys
from pathlib import Path
from unittest import mock

import patternloom as pl


def run(source, folder):
    """Run the script from inside a block's folder, and give what it recorded for each trial."""
    fake, recorded = mock.MagicMock(), []
    rows = list(csv.DictReader(Path(folder, "trials.csv").read_text().splitlines()))

    def conditions(path):
        assert Path(path).samefile(Path(folder, "trials.csv"))
        return rows

    fake.data.importConditions = conditions
    fake.data.TrialHandler.return_value.__iter__.side_effect = lambda: iter(rows)
    fake.data.TrialHandler.return_value.addData = lambda name, x: recorded.append((name, x))
    fake.visual.ImageStim = lambda _, path, **__: mock.Mock(pixels=pl.load_picture(path))
    fake.visual.Window.return_value.getActualFrameRate.return_value = 60
    fake.event.waitKeys.return_value = ["up"]
    Path(folder, "run.py").write_text(source)
    with mock.patch.dict(sys.modules, psychopy=fake):
        runpy.run_path(str(Path(folder, "run.py")))
    correct = [value for name, value in recorded if name == "correct"]
    assert correct == [row["side"] == "top" for row in rows]
    return correct
