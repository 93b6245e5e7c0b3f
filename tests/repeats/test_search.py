from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import patternloom as pl
from patternloom.repeats import Repeat, search
from strategies import few, seeds
from support import assert_threads_agree, assert_twins_agree

filters = st.fixed_dictionaries(
    {"invert": st.booleans(), "connectivity": st.sampled_from([4, 8])},
    optional={
        "kind": st.sampled_from(["spots", "stripes", "lattice"]),
        "max_float": st.integers(1, 30),
        "max_shafts": st.integers(1, 12),
    },
)


@given(st.integers(3, 14), st.sampled_from([0.3, 0.5, 0.7]), st.integers(1, 12), filters, seeds)
def test_twins_agree(width, density, tries, wanted, seed):
    assert_twins_agree(lambda: search(width, density=density, tries=tries, rng=seed, **wanted))


@pytest.mark.parametrize(("width", "tries"), [(63, 2), (64, 2), (65, 2), (129, 1), (9, 300)])
def test_twins_agree_beside_the_ends_of_words_and_blocks(width, tries):
    assert assert_twins_agree(lambda: search(width, tries=tries, count=3, rng=1))


def test_threads_agree():
    best = assert_threads_agree(lambda: search(50, tries=100_000, kind="spots", rng=1))
    assert len(best) == 12
    assert best[0].score > 6.87  # The better of the paper's two examples.


@few
@given(filters)
def test_enough_tries_find_the_best_of_all(wanted):
    def passes(repeat):
        report = pl.weaving.Draft.from_grid(repeat.panel()).report()
        return (
            repeat.kind(wanted["connectivity"])
            == wanted.get("kind", repeat.kind(wanted["connectivity"]))
            and max(report.longest_warp_float, report.longest_weft_float)
            <= wanted.get("max_float", np.inf)
            and report.shafts <= wanted.get("max_shafts", 99)
        )

    every = (
        Repeat(np.isin(range(8), (0, *cells)), shift, invert=wanted["invert"])
        for cells in combinations(range(1, 8), 2)
        for shift in range(5)
    )
    scores = {}
    for repeat in filter(passes, every):
        form = repeat.canonical(congruent=True)
        scores[form] = max(scores.get(form, 0), repeat.score)
    found = search(8, density=3 / 8, tries=3000, count=5, rng=1, **wanted)
    assert [r.score for r in found] == pytest.approx(sorted(scores.values(), reverse=True)[:5])


def test_a_function_reranks_the_shortlist():
    shortlist = search(30, tries=500, count=40, rng=1)
    best = search(30, tries=500, count=3, shortlist=40, rerank=lambda r: -r.score, rng=1)
    assert [r.score for r in best] == sorted(r.score for r in shortlist)[:3]


@given(st.lists(st.integers(0, 1), min_size=1, max_size=70), st.integers(0, 69), st.booleans())
def test_every_backend_finds_the_same_kind(row, shift, invert):
    assert_twins_agree(lambda: [Repeat(row, shift, invert=invert).kind(n) for n in (4, 8)])
