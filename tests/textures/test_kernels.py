"""The kernels of textures against their twins, and against NumPy at sizes past the twins' reach."""

import numpy as np
import pytest
from hypothesis import event, example, given
from hypothesis import strategies as st

from strategies import (
    BLOCK,
    TASK_CELLS,
    WORD,
    around,
    banded_shapes,
    cells,
    chances,
    few,
    item_numbers,
    keys,
    many,
    shapes_within,
    sizes,
    widths,
)
from support import (
    assert_same,
    assert_threads_agree,
    assert_twins_agree,
    changed,
    filled,
    kernels,
    records,
    soup,
)

#: Two levels, three, and more have a solver each. Up to 16, a product is one instruction.
LEVELS = {
    "binary": st.just(2),
    "ternary": st.just(3),
    "multilevel": st.sampled_from([4, 5, 12, 16, 17, 127, 128]),
}
any_levels = st.one_of(*LEVELS.values())
counts = st.sampled_from([1, 1, 2])

# An input may be 32 cells away. A lag of 1 or 2 in the target's own row has a path to itself.
earlier_rows = st.lists(
    st.tuples(
        st.sampled_from([-1, -1, -1, -2, -2, -3, -4, -32]),
        st.sampled_from([0, 1, -1, 0, 1, -1, 2, -2, 3, -3, 7, -8, 31, -31, 32, -32]),
    ),
    max_size=4,
    unique=True,
)
lags = st.one_of(
    st.sampled_from([[1], [2], []]),
    st.lists(st.integers(1, 5) | st.sampled_from([8, 16, 31, 32]), max_size=3, unique=True),
)


@st.composite
def recurrences(draw, levels, shape=(99, 99)):
    """A rule whose inputs leave it some cells of a shape, unless that is a single row."""
    offsets = draw(earlier_rows) + [(0, -lag) for lag in draw(lags)]
    offsets = [(r, c) for r, c in offsets if -r < shape[0] and 2 * abs(c) < shape[1]] or [(-1, 0)]
    weights = st.sampled_from([1, levels - 1, 1, 0]) | st.integers(1, levels - 1)
    inputs = tuple(records.Input(*offset, draw(weights)) for offset in offsets)
    return records.Recurrence(inputs, draw(sizes(2, levels)) - 1, levels)


def recurrence(levels, *inputs):
    return records.Recurrence(tuple(records.Input(*term) for term in inputs), 1, levels)


def margins(rule):
    """The rows at the top, and the columns at each side, that have an input outside the grid."""
    downs, rights, _ = zip((0, 0, 0), *rule.inputs, strict=True)
    return -min(downs), -min(rights), max(rights)


def is_inner(rule, shape):
    (top, left, right), found = margins(rule), np.zeros(shape, bool)
    found[top:, left : max(shape[1] - right, 0)] = True
    return found


def obeys(rule, grid):
    total = np.full(grid.shape, rule.constant, np.int32)
    for down, right, weight in rule.inputs:
        total += np.roll(grid.astype(int), (-down, -right), (0, 1)) * weight
    return total % rule.levels == grid


@st.composite
def gliders(draw, levels):
    """A rule, its defects, a border, and a shape that mostly leaves the rule some cells."""
    rule = draw(recurrences(draw(levels)))
    top, left, right = margins(rule)
    cols = draw(st.integers(1, 9).map(lambda inner: left + inner + right) | widths)
    if cols <= left + right and draw(st.integers(0, 7)) < 7:
        cols += left + right
    shape = top + draw(st.integers(1, 2 + 200 // cols)), cols
    defects = []
    if draw(st.booleans()):
        first = draw(chances) or 1
        defects = [first + (WORD - first) * k // (rule.levels - 1) for k in range(rule.levels - 1)]
    border = None
    if draw(st.booleans()):
        border = draw(cells(shape, rule.levels))[~is_inner(rule, shape)].tobytes()
    return rule, defects, border, shape


def glider(rule, defects, border, shape, key=(0, 0), first=0, count=1):
    arguments = rule, np.array(defects, np.uint64), border, key, first
    return filled(kernels.glider, *arguments, shape=(count, *shape))


@pytest.mark.kernel("glider")
@pytest.mark.parametrize("solver", LEVELS)
@many
@given(st.data(), keys, item_numbers, counts)
def test_glider(solver, data, key, first, count):
    rule, *_, shape = case = data.draw(gliders(LEVELS[solver]))
    assert_twins_agree(lambda: glider(*case, key, first, count))
    event("the rule decides some cell", is_inner(rule, shape).any())


@pytest.mark.parametrize(
    ("levels", "defects", "shape"),
    [
        pytest.param(5, [], (2, BLOCK + 9), id="border"),
        pytest.param(2, [WORD // 4], (BLOCK // 8 + 9, 11), id="coin"),
        pytest.param(3, [WORD // 3, WORD // 2], (BLOCK // 40 + 9, 40), id="die"),
    ],
)
def test_a_gliders_randomness_goes_on_into_a_second_block(levels, defects, shape):
    assert_twins_agree(lambda: glider(recurrence(levels, (-1, 1, 1)), defects, None, shape))


# Rows of bits are solved in runs of four tasks.
@few
@given(st.data(), any_levels.flatmap(recurrences), banded_shapes(around(64, 576), tasks=(4,)))
def test_runs_of_a_glider_follow_the_rule_from_the_border(data, rule, shape):
    border, inner = data.draw(cells(shape, rule.levels)), is_inner(rule, shape)
    (texture,) = assert_threads_agree(lambda: glider(rule, [], border[~inner].tobytes(), shape))
    assert np.where(inner, obeys(rule, texture), texture == border).all()


# A block is as many rows as 64 cells hold, and a task is 4,096 blocks. A short batch has none.
@given(st.data(), any_levels, around(4, 9, 21, 31), st.sampled_from([4800, 4800, 4800, 0]))
def test_blocks_of_a_narrow_glider_follow_the_rule_from_the_border(data, levels, cols, rows):
    shape = rows or 64 // cols * 4200, cols
    rule = data.draw(recurrences(levels, shape))
    border, inner = data.draw(cells(shape, levels)), is_inner(rule, shape)
    (texture,) = assert_threads_agree(lambda: glider(rule, [], border[~inner].tobytes(), shape))
    assert np.where(inner, obeys(rule, texture), texture == border).all()


def chances_of(each):
    return st.builds(
        records.Transitions, each, *(st.lists(each, min_size=n, max_size=n) for n in (2, 2, 8))
    )


UNEVEN = records.Transitions(
    *[WORD // 3], *([WORD // k for k in range(2, 2 + n)] for n in (2, 2, 8))
)


# 512 cells are tossed at once. A turned texture is made 64 diagonals at a time.
@pytest.mark.kernel("markov")
@many
@given(
    chances_of(chances),
    st.tuples(st.sampled_from(["plain", "mirrored"]), st.tuples(st.integers(2, 5), widths))
    | st.tuples(st.just("turned"), st.tuples(st.integers(1, 9), st.integers(1, 9))),
    keys,
    item_numbers,
    counts,
)
@example(UNEVEN, ("plain", (1, 1)), (0, 0), 0, 1)
@example(UNEVEN, ("plain", (40, 1025)), (0, 0), 0, 1)
@example(UNEVEN, ("turned", (2, 63)), (0, 0), 0, 1)
@example(UNEVEN, ("turned", (65, 64)), (0, 0), 0, 1)
@example(UNEVEN, ("turned", (140, 193)), (0, 0), 0, 1)
def test_markov(chances, laid, key, first, count):
    layout, shape = laid
    assert_twins_agree(
        lambda: filled(kernels.markov, chances, layout, key, first, shape=(count, *shape))
    )


@few
@given(
    st.sampled_from([0b10010110, 0b01101001, 0b01011010, 0b00011110]),
    banded_shapes(around(64, 512, 1024), tasks=(4,)),
    keys,
)
def test_runs_of_a_markov_texture_follow_certain_chances(table, shape, key):
    certain = UNEVEN._replace(inner=[(WORD - 1) * (table >> case & 1) for case in range(8)])
    (grid,) = assert_threads_agree(
        lambda: filled(kernels.markov, certain, "plain", key, 0, shape=(1, *shape))
    )
    assert_same(table >> grid[:-1, :-1] + 2 * grid[:-1, 1:] + 4 * grid[1:, :-1] & 1, grid[1:, 1:])


def batches(heights, widths):
    return st.tuples(counts, shapes_within(500, heights, widths)).map(lambda s: (s[0], *s[1]))


# The numbers of a row are drawn sixteen at a time.
@pytest.mark.kernel("conditional")
@many
@given(
    st.integers(2, 4).flatmap(lambda levels: cells(((levels + 1) ** 4, levels - 1), 17)),
    batches(st.integers(1, 9), st.integers(1, 9) | around(16, 32, 64)),
    keys,
    item_numbers,
    st.integers(-1, 1),
)
def test_conditional(sixteenths, shape, key, first, miss):
    table = np.sort(sixteenths).astype(np.uint64) << 28
    # The first cell has the table's last row, whose edges are put on or beside its very number.
    source = key, records.Purpose.CONDITIONAL, first
    word = filled(kernels.random_words, *source, shape=8, dtype=np.uint64)[0]
    table[-1] = max(int(word) % 2**32 + miss, 0)
    assert_twins_agree(lambda: filled(kernels.conditional, table, key, first, shape=shape))


@st.composite
def mixable(draw):
    """States on a plain ground, so that rings are often equal."""
    levels = draw(st.sampled_from([2, 3, 2, 5, 256]))
    shape = draw(batches(st.integers(9, 20), st.integers(9, 20) | around(4, 34, 66)))
    is_kept = soup(shape, draw(st.sampled_from([5, 9, 2])), draw(st.integers(0, 99))) == 0
    palette = np.array([levels - 1, 0, 1, levels // 2], np.uint8)
    return levels, palette[draw(cells(shape, 4))] * is_kept


@pytest.mark.kernel("mix")
@many
@given(mixable(), st.integers(1, 3), keys, item_numbers)
@example((2, soup((1, 2, 9))), 1, (0, 0), 0)
@example((2, soup((1, 9, 9))), 0, (0, 0), 0)
@example((2, np.pad(np.ones((1, 1, 1), np.uint8), [(0, 0), (9, 9), (1, 1)])), 3, (0, 0), 0)
def test_mix(case, sweeps, key, first):
    levels, items = case
    mixed = assert_twins_agree(lambda: changed(kernels.mix, levels, sweeps, key, first, items))
    event("some cell moves", not np.array_equal(mixed, items))


@st.composite
def patchworks(draw, shapes):
    """Rules, a choice of one for each tile, and the cells. Over eight rules are looked up."""
    levels, shape = draw(any_levels), draw(shapes)
    rules = draw(st.lists(recurrences(levels, shape), min_size=1, max_size=3))
    if draw(st.booleans()):
        rules = [rules[k % len(rules)]._replace(constant=k % levels) for k in range(10)]
    tiles = [
        draw(st.sampled_from([n for n in (1, 2, 3, 5, 64) if s % n == 0] + [s])) for s in shape
    ]
    choices = draw(cells((shape[0] // tiles[0], shape[1] // tiles[1]), len(rules)))
    return rules, choices, draw(cells(shape, levels))


# Rows of up to 32 cells are made a cell at a time.
@pytest.mark.kernel("patchwork")
@many
@given(
    patchworks(
        st.tuples(sizes(5, 12), sizes(9, 40))
        | shapes_within(2600, st.integers(5, 9) | st.just(36), around(33, 64, 128, 256, 512))
    )
)
def test_patchwork(case):
    made = assert_twins_agree(lambda: changed(kernels.patchwork, *case))
    event("some cell changes", not np.array_equal(made, case[2]))


LONG_ROWS = soup((2, TASK_CELLS + 9), 5)


@given(patchworks(st.tuples(st.integers(33, 40), around(64, 192, 576))))
@example(([recurrence(5, (0, -1, 2))], np.zeros((1, 1), np.uint8), LONG_ROWS))
@example(([recurrence(5, (0, -2, 2), (-1, 0, 1))], np.zeros((1, 1), np.uint8), LONG_ROWS))
def test_each_cell_of_a_patchwork_follows_its_rule_or_is_kept(case):
    rules, choices, before = case
    made = assert_threads_agree(lambda: changed(kernels.patchwork, *case))
    chosen = np.kron(choices, np.ones(np.floor_divide(made.shape, choices.shape), np.uint8))
    for number, rule in enumerate(rules):
        is_right = np.where(is_inner(rule, made.shape), obeys(rule, made), made == before)
        assert is_right[chosen == number].all()


@pytest.mark.kernel("matrix_products")
@many
@given(cells(st.tuples(*[st.integers(2, 6).map(lambda tiles: 3 * tiles)] * 2)))
@example(soup((3, 9)))
@example(soup((9, 3)))
def test_matrix_products(grid):
    assert_twins_agree(lambda: changed(kernels.matrix_products, grid))


def parities(items):
    counts = np.full((len(items), 10), 0xA5, np.uint64)
    return counts if kernels.parities(items, counts) else None


# A byte holds the counts of 31 vectors.
@pytest.mark.kernel("parities")
@many
@given(cells(batches(sizes(2, 9), widths) | batches(around(32), st.integers(8, 12))))
@example(np.ones((1, 33, 9), np.uint8))
@example(np.full((1, 2, 2), 2, np.uint8))
def test_parities(items):
    assert_twins_agree(lambda: parities(items))


def stacks(shapes):
    """The rows of a shape, as one item or cut into several."""
    return st.builds(lambda s, n: (n, -(-s[0] // n), s[1]), shapes, st.sampled_from([1, 2, 7]))


def product_at(items, offsets, combine):
    """At each place of a patch, its cells combined from the last to the first."""
    (_, rows, cols), (down, right) = items.shape, np.max(offsets, axis=0)
    total = 0
    for row, col in reversed(offsets):
        total = combine(total, items[:, row : rows - down + row, col : cols - right + col])
    return total


@given(cells(stacks(banded_shapes(around(64, 512, 2048)))), st.floats(0, 1, exclude_max=True))
def test_bands_of_parities(items, place):
    found = assert_threads_agree(lambda: parities(items))
    for letters, counts in zip(records.PRODUCTS, found.T, strict=True):
        odd = product_at(items, [divmod("ABCD".index(k), 2) for k in letters], np.bitwise_xor)
        assert counts.tolist() == list(map(np.count_nonzero, odd))
    spoiled = items.copy()
    spoiled.flat[int(place * items.size)] = 2
    assert assert_threads_agree(lambda: parities(spoiled)) is None


@st.composite
def censuses(draw, shapes):
    """Items, a patch that fits them, and the levels."""
    levels, most = draw(st.sampled_from([(2, 9), (3, 6), (5, 4), (256, 2), (41, 3)]))
    items = draw(cells(shapes, levels))
    offsets = st.tuples(*(st.integers(0, min(side, 4) - 1) for side in items.shape[1:]))
    return items, draw(st.lists(offsets, min_size=1, max_size=most, unique=True)), levels


def census(items, patch, levels):
    return filled(kernels.census, items, patch, levels, shape=levels ** len(patch), dtype=np.int64)


# Patches are numbered in runs of 4,096, which pay no heed to rows or items.
@pytest.mark.kernel("census")
@many
@given(
    censuses(
        batches(sizes(2, 9), widths) | st.tuples(st.integers(2, 3), st.integers(30, 33), around(64))
    )
)
def test_census(case):
    assert_twins_agree(lambda: census(*case))


# A task is 2²⁰ places, and keeps counts of its own if there are at most 2¹⁶.
@few
@given(censuses(stacks(banded_shapes(around(9, 1024), tasks=(4,)))))
def test_tasks_of_a_census(case):
    items, patch, levels = case
    numbers = product_at(items, patch, lambda total, part: total * levels + part.astype(np.int32))
    expected = np.bincount(numbers.ravel(), minlength=levels ** len(patch)).astype(np.int64)
    assert_same(assert_threads_agree(lambda: census(*case)), expected)
