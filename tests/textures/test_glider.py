import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from patternloom.textures import GLIDERS, Rule, glider
from strategies import EDGE_WIDTHS, seeds, shapes
from support import assert_threads_agree, assert_twins_agree, soup

offsets = st.tuples(st.integers(-3, 0), st.integers(-4, 4) | st.integers(-32, 32))
own_gliders = st.lists(
    offsets.filter(lambda offset: offset < (0, 0)), min_size=1, max_size=5, unique=True
)


@st.composite
def rules(draw):
    shape = draw(st.sampled_from(list(GLIDERS)) | own_gliders)
    levels = draw(st.sampled_from([2, 2, 3, 4, 7, 128]))
    weights = [draw(st.integers(-200, 200)) for _ in Rule(shape).offsets]
    return Rule(shape, levels=levels, weights=weights, constant=draw(st.integers(-5, 5)))


def residues(texture, rule):
    """Each inner cell less what the rule says that it should be."""
    total = texture.astype(int) - rule.constant
    for offset, weight in zip(rule.offsets, rule.weights, strict=True):
        total -= weight * np.roll(texture.astype(int), np.negative(offset), (0, 1))
    return total[rule._interior(texture.shape)] % rule.levels


@given(shapes, rules(), st.sampled_from([1, 0.9, 0.25, 0]), st.sampled_from([None, 2]), seeds)
def test_backends_equal_the_reference(shape, rule, strength, count, seed):
    assert_twins_agree(lambda: glider(shape, rule, strength=strength, count=count, rng=seed))


@pytest.mark.parametrize("levels", [2, 3])
@pytest.mark.parametrize("name", GLIDERS)
def test_every_glider_at_every_edge_width(name, levels):
    rule = Rule(name, levels=levels, weights=(1, -1, -1), constant=1)
    for width in EDGE_WIDTHS:
        texture = assert_twins_agree(lambda width=width: glider((5, width), rule, rng=1))
        assert not residues(texture, rule).any()


@pytest.mark.parametrize("levels", [2, 3, 5])
def test_a_cell_obeys_with_the_given_strength(levels):
    rule = Rule("zigzag", levels=levels)
    texture = assert_threads_agree(lambda: glider((2600, 2500), rule, strength=0.7, rng=1))
    shares = np.bincount(residues(texture, rule).ravel()) / (2599 * 2498)
    assert shares == pytest.approx([0.7 + 0.3 / levels] + [0.3 / levels] * (levels - 1), abs=1e-3)


@pytest.mark.parametrize("levels", [2, 3])
def test_an_item_does_not_depend_on_its_batch(levels):
    options = {"levels": levels, "strength": 0.9, "rng": 1}
    batch = assert_threads_agree(lambda: glider(40, count=2000, **options))
    assert np.array_equal(batch[0], glider(40, **options))
    assert np.array_equal(batch[1234:1237], glider(40, count=3, first=1234, **options))
    assert len({item.tobytes() for item in batch}) == 2000


@given(shapes, rules(), seeds)
def test_a_given_border_is_kept(shape, rule, seed):
    border = soup(shape, rule.levels, seed)
    texture = assert_twins_agree(lambda: glider(shape, rule, border=border))
    assert not residues(texture, rule).any()
    border[rule._interior(shape)] = texture[rule._interior(shape)]
    assert np.array_equal(texture, border)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"glider": "square"}, "glider must be one of 'box'"),
        ({"glider": [(0, 1)]}, "before its target"),
        ({"glider": [(-1, 0), (-1, 0)]}, "twice"),
        ({"glider": Rule(), "constant": 1}, "must be left out"),
        ({"levels": 1}, "levels must be"),
        ({"weights": (1, 1)}, "weights must have 3 items, not 2"),
        ({"strength": 1.5}, "strength must be"),
        ({"border": [[0]]}, "border must have the texture's shape"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ValueError, match=message):
        glider(8, **arguments)


@given(st.sampled_from(list(GLIDERS)) | own_gliders, st.data(), shapes, seeds)
def test_any_ternary_rule_equals_the_reference(shape_of_glider, data, shape, seed):
    weights = [data.draw(st.integers(0, 2)) for _ in Rule(shape_of_glider).offsets]
    rule = Rule(shape_of_glider, levels=3, weights=weights, constant=seed)
    assert_twins_agree(lambda: glider((shape[0] + 3, shape[1]), rule, rng=seed))


@pytest.mark.parametrize("name", ["zigzag", "corner", "cross"])
def test_a_large_ternary_texture_obeys_on_threads(name):
    rule = Rule(name, levels=3, weights=(-1, 1, -1), constant=2)
    assert not residues(assert_threads_agree(lambda: glider((1500, 2111), rule, rng=1)), rule).any()


@pytest.mark.parametrize("lag", [1, 2, 3])
@pytest.mark.parametrize(("levels", "weight"), [(5, 2), (4, 2), (12, 2), (17, 3), (127, 100)])
def test_any_weight_within_a_row(levels, weight, lag):
    rule = Rule([(-1, 0), (0, -lag)], levels=levels, weights=[1, weight])
    assert_twins_agree(lambda: glider((3, 300), rule, rng=1))
