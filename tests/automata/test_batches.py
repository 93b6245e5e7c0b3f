"""Leading axes are a batch, in NumPy and in Dask, and each item is as it would be alone."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import patternloom as pl
from patternloom import _kernels
from patternloom.automata import Rule, additive, evolve, generations, population
from strategies import cells, few, sizes
from support import assert_same, soup

RULES = ["life", "moore-parity", "B2/S013V", "B03/S23", "B0123478/S01234678", "B3/S2-i34q"]
RULES += ["B2/S34H", "345/2/4", "R2,C3,M1,S3..9,B4..7,NM", "WireWorld", "B/S012345678"]
boundaries = st.sampled_from(["fixed", "wrap", "grow", "reflect"])
batches = cells(st.tuples(sizes(2, 3), sizes(4, 9), sizes(4, 7), sizes(4, 7)))


def each(function, grids):
    return np.array([[function(grid) for grid in row] for row in grids])


@given(batches, st.sampled_from(RULES), boundaries, st.integers(0, 5))
def test_a_batch_is_its_items(grids, rule, boundary, steps):
    how = {"rule": rule, "boundary": boundary}
    last = evolve(grids, steps, **how)
    assert_same(last, each(lambda grid: evolve(grid, steps, **how), grids))
    history = list(generations(grids, steps, **how))
    assert_same(history[-1], last)
    counts = [np.count_nonzero(later, axis=(-2, -1)) for later in history]
    assert np.array_equal(population(grids, steps, **how), np.moveaxis(counts, 0, -1))


@given(batches, st.lists(st.sampled_from(RULES), min_size=1, max_size=5), boundaries)
def test_rules_broadcast_with_grids(grids, rules, boundary):
    found = evolve(grids[0], 3, rule=np.array(rules)[:, None], boundary=boundary)
    counts = population(grids[0], 3, rule=[[rule] for rule in rules], boundary=boundary)
    for later, count, rule in zip(found, counts, rules, strict=True):
        alone = evolve(grids[0], 3, rule=rule, boundary=boundary)
        margin = (later.shape[-1] - alone.shape[-1]) // 2
        assert_same(later, np.pad(alone, [(0, 0), (margin, margin), (margin, margin)]))
        assert_same(count, population(grids[0], 3, rule=rule, boundary=boundary))


def test_a_survey_of_rules_that_count_is_one_call(monkeypatch):
    calls, run = [], _kernels.step.compiled
    monkeypatch.setattr(_kernels.step, "compiled", lambda *given: calls.append(run(*given)))
    rules = [Rule({b, 3}, {s, 2}) for b in range(9) for s in range(9)] + ["moore-parity"]
    assert evolve(soup((9, 9)), 4, rule=rules).shape == (82, 9, 9)
    assert len(calls) == 1


@few
@given(batches, st.sampled_from(["parity", "moore-parity", "B1357/S02468"]), boundaries)
def test_a_linear_rule_jumps_to_where_it_would_step(grids, rule, boundary):
    how, steps = {"rule": rule, "boundary": boundary}, 20 if boundary == "grow" else 300
    assert_same(evolve(grids, steps, **how), list(generations(grids, steps, **how))[-1])


@few
@given(
    cells(st.tuples(st.just(2), sizes(9, 40), sizes(4, 6), sizes(4, 6)), 5),
    st.sampled_from([None, [[1, 2, 0]], [[1, 0, 3, 0, 1]]]),
    boundaries,
)
def test_an_additive_batch_is_its_items_stepped(grids, weights, boundary):
    how = {"levels": 5, "weights": weights, "boundary": boundary}
    stepped = each(lambda grid: list(generations(grid, 7, **how))[-1], grids[:, :2])
    assert np.array_equal(additive(grids, 7, **how)[:, :2], stepped)


@pytest.mark.parametrize("rule", [rule for rule in RULES if "B0" not in rule])
def test_a_reflecting_edge_sees_a_copy_of_itself(rule):
    grid, radius = soup((7, 9), Rule.parse(rule).levels), Rule.parse(rule).radius
    wide = evolve(np.pad(grid, radius, "symmetric"), 1, rule=rule)
    found = evolve(grid, 1, rule=rule, boundary="reflect")
    assert np.array_equal(found, wide[radius:-radius, radius:-radius])


def test_an_item_with_more_states_than_its_own_rule_is_refused():
    with pytest.raises(ValueError, match="more states than its rule"):
        evolve([[[2]], [[2]]], 1, rule=["/2/3", "life"])
    with pytest.raises(ValueError, match="broadcast"):
        evolve(soup((3, 4, 4)), 1, rule=["life", "seeds"])


@pytest.mark.parametrize("boundary", ["fixed", "wrap", "grow", "reflect"])
@pytest.mark.parametrize("chunks", [(3, -1, -1), (7, 5, 6)])
def test_dask_gives_the_same(boundary, chunks):
    grids = soup((7, 12, 13))
    lazy, how = pytest.importorskip("dask.array").from_array(grids, chunks), {"boundary": boundary}
    for name, first, options in [
        ("evolve", lazy, {"rule": "345/2/4"}),
        ("evolve", lazy, {"rule": RULES[2:9]}),
        ("evolve", lazy[0], {"rule": RULES}),
        *(("evolve", lazy[0], {"rule": rule}) for rule in RULES[3:10]),
        ("population", lazy, {"rule": [["life"], ["seeds"]]}),
        ("population", lazy[0], {}),
        ("additive", lazy, {"weights": [[1, 0, 2]]}),
        ("elementary", lazy, {"rule": 110}),
        ("elementary", lazy[0], {"rule": [[3**20], [99]], "radius": 2, "history": False}),
    ]:
        found = getattr(pl.lazy, name)(first, 5, **options, **how)
        expected = getattr(pl.automata, name)(np.asarray(first), 5, **options, **how)
        assert (found.shape, found.dtype) == (expected.shape, expected.dtype)
        assert np.array_equal(found.compute(), expected), (name, options)
    how |= {"rule": "B03/S23", "every": 3}
    pairs = zip(pl.lazy.generations(lazy, 7, **how), generations(grids, 7, **how), strict=True)
    assert all(np.array_equal(found.compute(), expected) for found, expected in pairs)
