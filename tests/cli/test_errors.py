"""How a command tells of a refusal, and what it does not take for one."""

import re

import numpy as np
import pytest
from click.testing import CliRunner

import patternloom as pl
from patternloom.cli import main
from support import cli


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("textures glider --strength 2", "--strength must be"),
        ("textures glider --item -1", "--item must be"),
        (
            "textures maxent --beta-h 0.9 --gamma 0.99",
            "--beta-h must be from 0.98 to 1 when --gamma",
        ),
        ("textures hide star --rule nonsense", "--rule is 'nonsense', in which glider must"),
        ("automata evolve drawn.png --motif-scale 5 --scale 2", "which --motif-scale 5 does not"),
        ("automata evolve glider.rle --figure dark", "to which --figure dark does not apply"),
        ("repeats design tulip --drop 2", "or use --drop 1"),
        ("radix draw --level 3", "--level does not apply to --show limit"),
        ("stimuli item box --where top", "--where needs a --ground"),
        ("stimuli item box --ground levels=3", "--ground is 'levels=3', in which"),
        ("growth grow --outline leaf --root 900,0", "--root has (900, 0)"),
        ("channels gaussian photo.png --sigma 1 --bits 17", "--bits must be"),
    ],
)
def test_an_argument_is_spelled_as_its_option(line, words):
    assert words in cli(f"{line} -o a.png", status=2).stderr


def test_what_a_user_typed_is_never_taken_for_an_argument():
    assert (
        "not 'scale=`steps`'"
        in cli("automata evolve star --rule scale=`steps` -o a.png", status=2).stderr
    )


@pytest.mark.parametrize("fault", [TypeError, ValueError, ImportError, KeyError])
def test_a_fault_of_ours_is_not_reported_as_bad_usage(monkeypatch, fault):
    def broken(*_, **__):
        raise fault("shape must be")

    monkeypatch.setattr(pl.textures, "glider", broken)
    result = CliRunner().invoke(main, ["textures", "glider", "-o", "a.png"])
    assert (result.exit_code, type(result.exception)) == (1, fault)


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ("--smooth --scale 0", {"--scale"}),
        ("--smooth --scale 999", {"--scale", "--shape"}),
        ("--smooth --base 31+6i --shape 50", {"--base"}),
        ("--smooth --level 60", {"--level"}),
    ],
)
def test_an_error_names_only_what_was_given_or_would_mend_it(options, named):
    message = cli(f"radix draw {options} -o a.png", status=2).stderr
    assert set(re.findall("--[a-z-]+", message)) == named


def test_memos_are_left_out_of_a_page_with_a_warning():
    with pytest.warns(UserWarning, match="memos"):
        pl.save("a.png", pl.Drawing(np.eye(3, dtype=np.uint8), memos="123"), page="a5")
    assert pl.load_photograph("a.png").values.shape[0] == 1600
