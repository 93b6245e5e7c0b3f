"""One table of commands, through one suite."""

import json
import re
import shutil
from pathlib import Path

import click
import pytest
from click.testing import CliRunner

import patternloom as pl
from commands import PICTURES, REPORTS, SETS, every_command
from patternloom.cli import main
from patternloom.cli._framework import types
from support import cli

COMMANDS = dict(every_command())
#: The first use of each command.
USES = {tuple(line.split()[:2]): line for line in reversed([*PICTURES, *REPORTS, *SETS])}


def test_the_table_has_every_command():
    assert USES.keys() | {("demo",), ("replay",), ("studio",), ("verify",)} == COMMANDS.keys()


@pytest.mark.parametrize("line", PICTURES)
def test_a_picture_replays_with_its_inputs_gone(line):
    result, made = cli(line), Path(line.split()[-1])
    takes_seed = any(param.name == "seed" for param in COMMANDS[tuple(line.split()[:2])].params)
    assert ("Seed: " in result.stderr) == takes_seed
    for path in Path().iterdir():
        if path != made:
            shutil.rmtree(path) if path.is_dir() else path.unlink()
    cli("replay", made, "-o", made.with_stem("again"))
    assert made.with_stem("again").read_bytes() == made.read_bytes()


@pytest.mark.parametrize("line", REPORTS)
def test_a_report_is_text_or_strict_json(line):
    found = json.loads(cli(line, "--json").stdout, parse_constant=pytest.fail)
    text = cli(line).stdout
    # A lone numeral or number is printed bare, so that it can be given to the next command.
    assert all(name in text for name in found) or [text.strip()] == list(found.values())


def assert_refused(result):
    assert result.exit_code == 2, result.output
    assert result.stderr.splitlines()[-1].startswith("Error: ")


@pytest.mark.parametrize("line", [*PICTURES, *SETS])
def test_missing_files_and_folders(line):
    Path("file").touch()
    before = set(Path().iterdir())
    for folder in ("file",) if line in SETS else ("file", "absent"):
        result = cli(line.replace("-o out", f"-o {folder}/out"), status=2)
        assert f"{folder}/out" in result.stderr.splitlines()[-1]
    for name in {"drawn.png", "photo.png", "ranks.csv", "glider.rle"}.intersection(line.split()):
        assert "absent" in cli(line.replace(name, "absent"), status=2).stderr
        assert "file: " in cli(line.replace(name, "file"), status=2).stderr
    assert set(Path().iterdir()) == before


#: Options whose odd values are sound, but leave another option wrong or wanting.
BLAMES = {"--weights": "--levels", "--motif-scale": "--figure"}
BLAMES |= dict.fromkeys(["--text", "--obstacle-text"], "--root")


def is_named(param, message):
    """Whether a refusal names the option that was at fault, or the one that would mend it."""
    return any(name in message or BLAMES.get(name, name) in message for name in param.opts)


@pytest.mark.parametrize("names", USES, ids=" ".join)
def test_odd_values_give_a_result_or_one_line_that_names_the_option(names):
    line, faults = USES[names], []
    output = Path(line.split()[-1]) if " -o " in line else None
    for param in COMMANDS[names].params:
        is_plain = param.type in (types.OUTPUT, types.FOLDER) or isinstance(
            param.type, click.Choice
        )
        if isinstance(param, click.Argument) or param.is_flag or is_plain:
            continue
        for value in ("0", "-1", "nan", "9" * 30, ""):
            if output and output.exists():
                shutil.rmtree(output) if output.is_dir() else output.unlink()
            words = [*line.split(), f"{param.opts[-1]}={value}"]
            result = CliRunner().invoke(main, words, catch_exceptions=False)
            is_made = output.exists() if output else bool(result.stdout)
            assert is_made == (result.exit_code == 0), words
            if result.exit_code:
                assert_refused(result)
                if not is_named(param, message := result.stderr.splitlines()[-1]):
                    faults.append(f"{words[-1]}: {message}")
    assert not faults, f"{line}: {faults}"


def test_the_demo_writes_a_picture_from_each_family():
    assert "Warning" not in cli("demo").stderr
    pictures = {path.stem: pl.load_picture(path, frame=0) for path in Path("demo").iterdir()}
    assert pictures.keys() == {names[0] for names in USES}
    assert all(picture.std() > 20 and len(picture) > 400 for picture in pictures.values())


def test_the_demo_copies_the_samples_but_spares_a_file_of_such_a_name():
    Path("demo").mkdir()
    Path("demo/heart.png").write_text("mine")
    cli("demo --samples")
    assert Path("demo/heart.png").read_text() == "mine"
    assert pl.load_pattern("demo/acorn.rle").population == 7


def test_every_option_says_what_it_is_for():
    options = {p for c in COMMANDS.values() for p in c.params if isinstance(p, click.Option)}
    assert [p.opts for p in options if (p.help or "[").startswith("[")] == []


@pytest.mark.parametrize("names", COMMANDS, ids=" ".join)
def test_the_help_has_no_long_run_of_options_under_one_heading(names):
    text = cli(" ".join(names), "--help").stdout
    groups = re.findall(r"^(\w[\w ]*):\n((?:  .*\n)+)", text, re.MULTILINE)
    counts = {heading: len(re.findall("^  -", lines, re.MULTILINE)) for heading, lines in groups}
    options = [param for param in COMMANDS[names].params if isinstance(param, click.Option)]
    assert sum(counts.values()) == len(options) + 1
    assert max(counts.values()) <= 13
