"""The kernels of automata against their twins, and against NumPy at sizes past the twins' reach."""

import numpy as np
import pytest
from hypothesis import event, example, given
from hypothesis import strategies as st

from patternloom.automata import Pattern, elementary
from strategies import around, banded_shapes, cells, few, many, shapes_within, sizes, widths, words
from support import (
    assert_same,
    assert_threads_agree,
    assert_twins_agree,
    filled,
    kernels,
    records,
    soup,
)

LIFE = records.LifeLike(0b1000, 0b1100, True)
GLIDER = np.array([[0, 1, 0], [0, 0, 1], [1, 1, 1]])
#: Their two phases differ in population.
BEACON = np.kron(np.eye(2, dtype=int), np.ones((2, 2), int))


def masks(bits):
    """Any set of bits. It shrinks to 1 to 4, with which a lone cell spreads."""
    return words.map(lambda word: (word ^ 0b11110) % (1 << bits))


def rule_of_blocks(raw):
    return records.LifeLike(
        0, 0, True, np.unpackbits(np.frombuffer(raw, np.uint8) ^ 0x69).tobytes()
    )


#: One of each kind that has a network of gates to itself.
rules = st.one_of(
    st.builds(records.LifeLike, masks(9), masks(9), st.just(True), st.none()),
    st.just(LIFE),
    st.builds(records.LifeLike, masks(5), masks(5), st.just(False), st.none()),
    st.binary(min_size=64, max_size=64).map(rule_of_blocks),
)
linear_rules = st.builds(records.LinearRule, st.booleans(), st.booleans())

# Rows and their border of two fold sixteen at a time, and 72 lines of 8 make a tile. A cell is a
# byte of a word or vector. A round of one band is 128 generations.
runs = st.one_of(
    st.tuples(cells(st.tuples(sizes(3, 33), sizes(3, 18))), st.integers(1, 4)),
    st.tuples(
        cells(shapes_within(800, sizes(2, 17), around(8, 16, 32, 64, 128, 512))),
        st.integers(1, 3),
    ),
    st.tuples(cells(st.tuples(around(574, 590), st.integers(1, 3))), st.integers(1, 2)),
    st.tuples(cells(st.tuples(st.integers(3, 5), st.integers(3, 5))), around(128)),
)


@pytest.mark.kernel("step")
@many
@given(runs, rules, st.booleans())
@example((soup((3, 9)), 0), LIFE, True)
def test_step(run, rule, wrap):
    grid, steps = run
    last = assert_twins_agree(
        lambda: filled(kernels.step, grid, rule, wrap, steps, shape=grid.shape)
    )
    event("the grid changes", not np.array_equal(last, grid))


@pytest.mark.kernel("population")
@many
@given(runs, rules, st.booleans())
@example((soup((3, 9)), 0), LIFE, True)
def test_population(run, rule, wrap):
    grid, steps = run
    counts = assert_twins_agree(
        lambda: filled(kernels.population, grid, rule, wrap, shape=steps, dtype=np.uint64)
    )
    event("some cell lives", counts.any())


def stepped(grid, rule, wrap, steps):
    """Each block of nine is looked up in a table."""
    blocks = np.arange(512)[:, None] >> np.arange(9) & 1
    counts = blocks[:, [1, 3, 5, 7] + [0, 2, 6, 8] * rule.moore].sum(axis=1)
    table = np.where(blocks[:, 4], rule.survival, rule.birth) >> counts & 1
    table = np.array(list(rule.fates or table), np.uint16)
    for _ in range(steps):
        padded = np.pad(grid.astype(np.uint16), 1, "wrap" if wrap else "constant")
        threes = padded[:, :-2] | padded[:, 1:-1] << 1 | padded[:, 2:] << 2
        grid = table.take(threes[:-2] | threes[1:-1] << 3 | threes[2:] << 6)
    return grid.astype(np.uint8)


# A second band comes with 2²⁰ cells and 513 rows, or with a thread, and needs 64 rows. A round is
# an eighth of a band's rows, and at most 16 generations.
@few
@given(
    cells(st.tuples(around(513), around(2048)) | st.tuples(around(64, 160), around(18_000))),
    rules,
    st.booleans(),
    around(4, 16, 32, 48),
)
@example(soup((165, 18_001)), records.LifeLike(0b1001000, 0b100110, True), False, 41)
def test_bands_of_steps(grid, rule, wrap, steps):
    """Bands span the width, so strips at the sides, beyond the middle's reach, show them all."""
    last = assert_threads_agree(
        lambda: filled(kernels.step, grid, rule, wrap, steps, shape=grid.shape)
    )
    sides, inner = np.r_[: steps + 9, -steps - 9 : 0], np.r_[:9, -9:0]
    assert np.array_equal(last[:, inner], stepped(grid[:, sides], rule, wrap, steps)[:, inner])
    counts = assert_threads_agree(
        lambda: filled(kernels.population, grid, rule, wrap, shape=steps + 1, dtype=np.uint64)
    )
    assert counts[-2] == np.count_nonzero(last)


#: A jump is a pass for each set bit.
powers = st.lists(st.integers(0, 3) | st.integers(0, 80), min_size=1, max_size=3).map(set)


def jump(grid, rule, wrap, powers):
    steps = sum(1 << power for power in powers).to_bytes(11, "little")
    return filled(kernels.jump, grid, rule, wrap, steps, shape=grid.shape)


# A tile is 1,024 words, and a row's last vector overlaps the one before by up to seven.
@pytest.mark.kernel("jump")
@many
@given(
    cells(
        shapes_within(1100, sizes(3, 20), widths | around(320, 576))
        | st.tuples(around(1025), st.just(2))
    ),
    linear_rules,
    st.booleans(),
    powers,
)
@example(soup((3, 9)), records.LinearRule(True, False), True, set())
def test_jump(grid, rule, wrap, powers):
    last = assert_twins_agree(lambda: jump(grid, rule, wrap, powers))
    event("the grid changes", not np.array_equal(last, grid))


def mirrored(grid, negate):
    """The torus on which a grid lies beside its mirror images, with lines of zeros between."""
    for _ in range(2):
        line = np.zeros_like(grid[:1])
        grid = np.vstack([grid, line, negate(grid[::-1]), line]).T
    return grid


@given(cells(banded_shapes(around(64, 384, 512, 1088))), linear_rules, st.booleans(), powers)
@example(soup((520_000, 3)), records.LinearRule(True, False), False, {80})  # Words for two threads.
def test_bands_of_jumps(grid, rule, wrap, powers):
    torus = np.ascontiguousarray(grid if wrap else mirrored(grid, np.positive))
    for far in (1 << power for power in powers):
        down, across = (far % side for side in torus.shape)
        upright = np.roll(torus, down, 0) ^ np.roll(torus, -down, 0)
        column = torus ^ upright * rule.moore
        sideways = np.roll(column, across, 1) ^ np.roll(column, -across, 1)
        torus = upright ^ sideways ^ torus * rule.keeps_self
    found = assert_threads_agree(lambda: jump(grid, rule, wrap, powers))
    assert_same(found, torus[: len(grid), : grid.shape[1]])


def tiles_of(pieces):
    found = {}
    for piece, top, left in pieces:
        for row, col in (np.argwhere(piece) + np.array([top, left])).tolist():
            found.setdefault((row // 64, col // 64), [0] * 64)[row % 64] |= 1 << col % 64
    places = sorted(found)
    return records.Tiles(
        np.array(places, np.int64).reshape(-1, 2),
        np.array([found[place] for place in places], np.uint64).reshape(-1, 64),
    )


def without_b0(rule):
    return rule._replace(birth=rule.birth & ~1, fates=rule.fates and b"\0" + rule.fates[1:])


#: On and across the edges of strips of 8 rows and tiles of 64, and very far away.
offsets = st.integers(-4, 1) | st.sampled_from([5, 7, 8, 54, 56, 61, 63, -64, 2**60 - 3])
motifs = st.sampled_from([GLIDER, BEACON, np.ones((1, 1))]) | cells(
    st.tuples(sizes(3, 5), sizes(3, 5))
)


@pytest.mark.kernel("plane")
@many
@given(
    st.lists(st.tuples(motifs, offsets, offsets), min_size=1, max_size=3),
    rules.map(without_b0),
    st.integers(1, 7),
    st.booleans(),
)
@example([(GLIDER, 0, 0)], LIFE, 0, False)
# That all has settled is noticed after 4,096 turns, and blank tiles once there are over 64.
@example([(BEACON, -2, -2)], LIFE, 4100, True)
@example([([[1]], 128 * k + 3, 62) for k in range(40)], records.LifeLike(2, 0, True), 3, True)
def test_plane(pieces, rule, steps, is_counted):
    tiles = tiles_of(pieces)

    def advance():
        counts = np.full(steps * is_counted, 0xA5, np.uint64)
        return *kernels.plane(tiles, rule, steps, 1000, counts), counts

    event("some cell lives", assert_twins_agree(advance)[1].any())


@given(st.integers(0, 3), st.integers(20, 300), st.integers(0, 63), st.integers(1, 3))
def test_gliders_pass_through_tiles_that_were_put_aside(turns, gap, offset, aside):
    """Blank tiles are looked for once there are 64 more. Blocks keep some by the gliders' way."""
    start, end = np.zeros((2, 1400, 1700), np.uint8)
    for at in range(0, 3 * gap, gap):
        start[at:, at + offset :][:3, :3] = end[at + 700 :, at + offset + 700 :][:3, :3] = GLIDER
    for at in range(100, 1300, 190):
        for grid in (start, end):
            grid[at:, at + offset + 45 * aside :][:2, :2] = 1
    start, end = (Pattern(np.rot90(grid, turns)) for grid in (start, end))
    assert_same(start.advance(2800).live(), end.live())


# A row of under 64 cells stays in a register, for bands of 4,096 generations.
@pytest.mark.kernel("elementary")
@many
@given(
    st.tuples(cells(st.tuples(widths)), st.integers(1, 9))
    | st.tuples(cells(st.tuples(st.integers(3, 9))), st.integers(1, 70) | around(4096)),
    masks(8),
    st.sampled_from(["wrap", "fixed"]),
)
@example((soup(9), 0), 30, "wrap")
def test_elementary(run, rule, boundary):
    history = assert_twins_agree(lambda: elementary(*run, rule=rule, boundary=boundary))
    event("the row changes", (history != history[0]).any())


@given(
    banded_shapes(around(64, 512)).flatmap(lambda s: st.tuples(cells(s[1:]), st.just(s[0]))),
    st.sampled_from([30, 45, 110, 150]),
    st.sampled_from(["wrap", "fixed"]),
)
def test_bands_of_an_elementary_history(run, rule, boundary):
    history = assert_threads_agree(lambda: elementary(*run, rule=rule, boundary=boundary))
    padded = np.pad(history[:-1], [(0, 0), (1, 1)], "wrap" if boundary == "wrap" else "constant")
    assert_same(history[1:], rule >> 4 * padded[:, :-2] + 2 * padded[:, 1:-1] + padded[:, 2:] & 1)


@st.composite
def sums(draw, shapes):
    """A grid, and a pass over it."""
    levels = draw(st.integers(2, 7) | st.sampled_from([128, 251, 255]))
    reach = st.integers(-3, 3) | st.integers(-140, 140) | st.integers(-(2**59), 2**59)
    terms = st.lists(st.tuples(reach, reach, st.integers(1, levels - 1)), max_size=5)
    edge = draw(st.sampled_from(["wrap", "mirror", "dead"]))
    near = [draw(st.tuples(st.integers(-1, 1), st.integers(-1, 1), st.just(1)))]
    return draw(cells(shapes, levels)), records.AdditiveRule(
        np.array(near + draw(terms)), levels, edge
    )


def additive(grid, sums, passes):
    return filled(kernels.additive, grid, sums, passes, shape=grid.shape)


@pytest.mark.kernel("additive")
@many
@given(
    sums(shapes_within(300, sizes(3, 9), sizes(3, 9) | around(16, 32, 64, 128))),
    st.integers(1, 3),
)
@example((soup((3, 9)), records.AdditiveRule(np.array([[0, 1, 1]]), 2, "wrap")), 0)
def test_additive(case, passes):
    event("some cell is not 0", assert_twins_agree(lambda: additive(*case, passes)).any())


@given(st.integers(2, 255) | st.integers(240, 255), around(128, 255))
def test_the_remainders_of_the_largest_sums(levels, count):
    """Every cell gets the largest product from all terms but one, and then each state in turn."""
    grid = np.stack([np.arange(levels), np.full(levels, levels - 1)]).astype(np.uint8)
    terms = np.array([(0, 0, 1)] + [(1, 0, levels - 1)] * (count - 1))
    found = assert_threads_agree(
        lambda: additive(grid, records.AdditiveRule(terms, levels, "dead"), 1)
    )
    assert np.array_equal(found[0], (np.arange(levels) + count - 1) % levels)


@few
@given(sums(banded_shapes(around(64, 700), tasks=(1, 2))))
def test_bands_of_sums(case):
    grid, (terms, levels, edge) = case
    (rows, cols), total = grid.shape, np.zeros(grid.shape, np.int32)
    plane = mirrored(grid.astype(np.int16), np.negative) if edge == "mirror" else grid
    for down, right, weight in terms.tolist():
        r, c = np.arange(rows) + down, np.arange(cols) + right
        seen = plane[r % len(plane)][:, c % plane.shape[1]].astype(np.int32)
        if edge == "dead":
            seen *= np.outer(r // rows == 0, c // cols == 0)
        total += weight * seen
    found = assert_threads_agree(lambda: additive(*case, 1))
    assert_same(found, (total % levels).astype(np.uint8))
