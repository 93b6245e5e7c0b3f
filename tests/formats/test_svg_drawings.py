"""Reading SVG drawings, beside librsvg."""

import gzip
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import patternloom as pl
from patternloom._render import resvg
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
        (svg("<g>" * 1100 + DISC + "</g>" * 1100), "over 1,024 deep"),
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


PAGE = '<rect width="100" height="100" {}/>'.format


def pattern(name, side, body):
    size = f'width="{side}" height="{side}" patternUnits="userSpaceOnUse"'
    return f'<pattern id="{name}" {size}>{body}</pattern>'


def chain(template, user, depth, copies):
    """Definitions that each use the one before so many times, and a use of the last."""
    bodies = [DISC] + [user.format(f"n{level}") * copies for level in range(depth)]
    parts = "".join(template.format(f"n{level}", body) for level, body in enumerate(bodies))
    return f"<defs>{parts}</defs>{user.format(f'n{depth}')}"


TILE, FILLED = pattern("{}", 100, "{}"), PAGE('fill="url(#{})"')
MARKED = '<path d="M0 0 9 9 5 7 3 3 8 1 9 9" stroke="red" marker-mid="url(#{})"/>'
WIDE = 'x="-2" y="-2" width="5" height="5"'
COSTLY = {
    "a huge tile": (pattern("p", 30000, DISC) + FILLED.format("p"), "2 GiB"),
    "nested layers": ('<g opacity=".9">' * 400 + PAGE("") + "</g>" * 400, "2 GiB"),
    "many layers": (PAGE('opacity=".5"') * 5000, "work"),
    "nested tiles": (chain(TILE, FILLED, 7, 4), "work"),
    "nested masks": (chain('<mask id="{}">{}</mask>', PAGE('mask="url(#{})"'), 7, 4), "work"),
    "nested clips": (
        chain('<clipPath id="{}">{}</clipPath>', PAGE('clip-path="url(#{})"'), 7, 4),
        "work",
    ),
    "nested copies": (chain('<g id="{}">{}</g>', '<use href="#{}"/>', 9, 10), "references"),
    "nested markers": (chain('<marker id="{}">{}</marker>', MARKED, 20, 1), "references"),
    "a long filter": (
        f'<filter id="f" {WIDE}>{"<feGaussianBlur/>" * 99}</filter>' + PAGE('filter="url(#f)"'),
        "work",
    ),
    "fine dashes": ('<path d="M0 0 99 99" stroke="red" stroke-dasharray=".0002"/>' * 99, "work"),
}


@pytest.mark.parametrize("name", COSTLY)
def test_a_costly_drawing_is_refused_before_it_is_drawn(name):
    body, message = COSTLY[name]
    with pytest.raises(pl.FileFormatError, match=message):
        figure(svg(body))


def test_a_busy_drawing_is_within_the_limits():
    blur = '<filter id="f"><feGaussianBlur stdDeviation=".1"/></filter>'
    marks = "".join(
        f'<rect x="{n % 90}" y="{n % 89}" width="2" height="2" {style}/>'
        for n in range(500)
        for style in ('filter="url(#f)"', 'fill="url(#p)"', 'opacity=".9"')
    )
    lines = '<path d="M0 0 100 99" stroke="red" stroke-width=".1"/>' * 5000
    coast = " ".join(f"{n % 97},{n % 89}" for n in range(20_000))
    lines += f'<clipPath id="c"><polygon points="{coast}"/></clipPath>'
    lines += '<rect width=".1" height=".1" clip-path="url(#c)"/>' * 300
    lines += '<path d="M0 0h.1L100 100z" fill-opacity=".5"/>' * 6000
    nested = '<g opacity=".99">' * 8 + DISC + "</g>" * 8
    assert figure(svg(blur + pattern("p", 1, DISC) + marks + lines + nested)).any()


@pytest.fixture
def workers(monkeypatch):
    """Every process that is started to draw."""
    started, start = [], subprocess.Popen
    monkeypatch.setattr(
        subprocess, "Popen", lambda *a, **k: started.append(start(*a, **k)) or started[-1]
    )
    return started


SLOW = svg(PAGE('opacity=".5"') * 500)


def test_ctrl_c_leaves_nothing_running(workers):
    def interrupt(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), pl.using(progress=interrupt):
        figure(SLOW)
    assert [worker.returncode not in (None, 0) for worker in workers] == [True]


def test_a_cost_that_was_not_foreseen_is_still_bounded(monkeypatch, workers):
    with (
        pytest.raises(pl.FileFormatError, match="memory"),
        pl.using(progress=lambda _: workers[0].kill()),
    ):
        figure(SLOW)
    monkeypatch.setattr(resvg, "MAX_SECONDS", 0.1)
    with pytest.raises(pl.FileFormatError, match=r"over 0\.1 s"):
        figure(SLOW)


@pytest.mark.parametrize("executable", ["", "application", "missing/python"])
def test_where_no_process_can_be_started_the_drawing_is_the_same(monkeypatch, executable):
    usual = figure(svg(DISC))
    monkeypatch.setattr(sys, "executable", executable)
    assert np.array_equal(figure(svg(DISC)), usual)
    with pytest.raises(pl.FileFormatError, match="2 GiB"):
        figure(svg(COSTLY["a huge tile"][0]))
