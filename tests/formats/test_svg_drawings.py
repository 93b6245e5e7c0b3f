"""Reading SVG drawings, beside librsvg."""

import gzip
import subprocess
from pathlib import Path

import numpy as np
import pytest

import patternloom as pl
from support import ENCODINGS, program

DISC = '<circle cx="50" cy="50" r="40"/>'
BODIES = {
    "curves": '<path d="M10 80C10 0 90 0 90 80A60 30 0 0 1 10 80z"/>',
    "a hole": '<path fill-rule="evenodd" d="M5 5H95V95H5zM30 30h40v40H30z"/>',
    "transforms": f'<g transform="translate(50 5) rotate(30) scale(.5 .8) skewX(9)">{DISC}</g>',
    "a white hole": f'{DISC}<circle cx="50" cy="50" r="15" fill="#fff"/>',
    "paper": f'<rect width="100" height="100" fill="white"/>{DISC}',
    "strokes": '<path d="M9 9 90 50 9 90" fill="none" stroke="navy" stroke-width="9"/>',
    "styles": '<style>.a{fill:none}</style><rect class="a" width="99" height="99"/>' + DISC,
    "copies": '<defs><rect id="a" width="20" height="70"/></defs><use href="#a" x="9" y="9"/>',
    "a clip": '<clipPath id="c"><rect width="50" height="99"/></clipPath>'
    f'<g clip-path="url(#c)">{DISC}</g>',
    "colours": '<circle cx="30" cy="50" r="20" fill="gold"/><circle cx="70" cy="50" r="19"/>',
}


def svg(body):
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100">\n{body}</svg>'


def figure(data):
    Path("a.svg").write_bytes(data if isinstance(data, bytes) else data.encode())
    return pl.load_drawing("a.svg").cells > 0


@pytest.mark.parametrize("name", BODIES)
def test_the_figure_is_what_librsvg_inks(name):
    ours = figure(svg(BODIES[name]))
    draw = f"-b white -w {len(ours)} a.svg -o a.png"
    subprocess.run([program("rsvg-convert"), *draw.split()], check=True)
    theirs = pl.load_picture("a.png")[..., :3].min(axis=2) < 190
    assert 0.1 < theirs.mean() < 0.7
    assert np.mean(ours != theirs) < 0.003


@pytest.mark.parametrize("encode", [*ENCODINGS.values(), lambda text: gzip.compress(text.encode())])
def test_any_encoding_and_prologue(encode):
    prologue = '\n<?xml version="1.0"?>\n<!-- <é> -->\n<!DOCTYPE svg [<!ENTITY a "b">]>\n'
    assert figure(encode(prologue + svg(DISC))).mean() == pytest.approx(0.16 * np.pi, abs=1e-3)


def test_a_white_logo_is_still_a_figure():
    assert figure(svg(f'<g fill="white">{DISC}</g>')).mean() == pytest.approx(0.503, abs=1e-3)


def test_text_and_pictures_are_warned_of_and_no_other_file_is_read():
    Path("other.svg").write_text(svg('<rect width="100" height="100"/>'))
    with pytest.warns(UserWarning, match="pictures within"):
        assert figure(svg(f'{DISC}<image href="other.svg" width="100" height="100"/>')).mean() < 0.6
    with pytest.warns(UserWarning, match="convert it to paths"):
        assert figure(svg('<text y="70" font-size="60">ab</text>')).mean() > 0.05


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (svg(DISC)[:-9], "damaged"),
        (svg(""), "nothing on its page"),
        (svg('<circle cx="500" r="9"/>'), "nothing on its page"),
        (svg("<g>" * 5000 + DISC + "</g>" * 5000), "damaged"),
        (svg('<g id="a"><use href="#a"/></g>'), "nothing on its page"),
    ],
    ids=lambda text: text[-20:],
)
def test_a_bad_drawing_is_refused(text, message):
    with pytest.raises(pl.FileFormatError, match=message):
        figure(text)


def test_lettering_is_cropped_and_has_its_holes():
    letter = pl.lettering(" O ")
    assert letter[0].any() & letter[-1].any() & letter[:, 0].any() & letter[:, -1].any()
    assert not letter[len(letter) // 2, letter.shape[1] // 2]
    assert pl.lettering("<&>", margin=0.1)[:150].sum() == 0
