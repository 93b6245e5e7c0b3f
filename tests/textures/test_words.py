"""Rules and textures that are described in words."""

import pytest

from patternloom.textures import Rule, Texture, glider, maxent
from support import assert_same


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        ("el", Rule("el")),
        (" el  constant = 1 ", Rule("el", constant=1)),
        (
            "(-1, 0) (0,-2) levels=5 weights=2, -1",
            Rule([(-1, 0), (0, -2)], levels=5, weights=(2, -1)),
        ),
    ],
)
def test_a_rule(text, rule):
    assert Rule.parse(text) == rule


@pytest.mark.parametrize(
    ("text", "make"),
    [
        ("wye strength=0.5", lambda **batch: glider(9, "wye", strength=0.5, **batch)),
        ("random levels=4", lambda **batch: glider(9, levels=4, strength=0, **batch)),
        ("alpha = 0.5 beta-h=-0.1", lambda **batch: maxent(9, alpha=0.5, beta_h=-0.1, **batch)),
    ],
)
def test_a_texture(text, make):
    batch = {"count": 2, "first": 5, "rng": 1}
    assert_same(Texture(text).make(9, **batch), make(**batch))
    assert str(Texture(text)) == text


@pytest.mark.parametrize("text", ["", "box levels=x", "box alpha=1", "alpha=2", "box strength=2"])
def test_a_slip_is_refused_with_the_words_that_have_it(text):
    with pytest.raises(ValueError, match=f"text is '{text}', in which"):
        Texture(text)
