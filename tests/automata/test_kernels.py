"""The kernels of automata against their twins, and against NumPy at sizes past the twins' reach."""

import numpy as np
import pytest
from hypothesis import event, example, given
from hypothesis import strategies as st

from patternloom.automata import Pattern, Rule, _quadtree, elementary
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
    st.builds(lambda b, s: records.LifeLike(b, s, True), masks(9), masks(9)),
    st.just(LIFE),
    st.builds(lambda b, s: records.LifeLike(b, s, False), masks(5), masks(5)),
    st.binary(min_size=64, max_size=64).map(rule_of_blocks),
)
edges = st.sampled_from(["dead", "wrap", "reflect"])
PADDING = {"dead": "constant", "wrap": "wrap", "reflect": "symmetric"}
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


#: Few grids run one by one. Many run side by side, in groups of 128, 256 or 512.
batch_shapes = st.tuples(st.integers(2, 20), sizes(3, 5), sizes(3, 5)) | st.tuples(
    around(128, 256, 512), sizes(2, 2), sizes(2, 2)
)
#: On and beside each number of states that needs another plane of ages.
state_counts = st.sampled_from([2, 2, 3, 4, 5, 6, 9, 10, 129, 130, 256])


def ran(kernel, grids, rule, edge, steps):
    """The last generation of each grid, and its populations. Anything missed stands out."""
    out = np.full(grids.shape, 0xA5, np.uint8)
    counts = np.full((len(grids), steps), 0xA5, np.uint64)
    kernel(grids, rule, edge, steps, out, counts)
    return out, counts


def with_states(grids, levels):
    """Grids of 0 and 1 in which some dead cells are dying, many of them for the last time."""
    dying = np.minimum(soup(grids.shape, 2 * levels if levels < 128 else 256), levels - 1)
    return np.where((grids == 0) & (soup(grids.shape, 3, 1) == 0) & (dying > 1), dying, grids)


@pytest.mark.kernel("step")
@many
@given(runs, rules, edges, state_counts)
@example((soup((3, 9)), 0), LIFE, "wrap", 2)
def test_step(run, rule, edge, levels):
    grids, rule = with_states(run[0][None], levels), rule._replace(levels=levels)
    last, _ = assert_twins_agree(lambda: ran(kernels.step, grids, rule, edge, run[1]))
    event("the grid changes", not np.array_equal(last, grids))


@pytest.mark.kernel("step")
@given(cells(batch_shapes), rules, edges, state_counts, st.integers(1, 2), st.booleans())
@example(soup((300, 1, 1)), LIFE, "wrap", 2, 0, False)
@example(np.ones((40, 17, 16), np.uint8), LIFE._replace(survival=511), "dead", 2, 1, False)
def test_step_in_batches(grids, rule, edge, levels, steps, has_each):
    each = soup((len(grids), 2), 512) if has_each and not rule.fates else None
    grids, rule = with_states(grids, levels), rule._replace(levels=levels, each=each)
    assert_twins_agree(lambda: ran(kernels.step, grids, rule, edge, steps))


@few
@given(st.sampled_from([(1100, 19, 21), (9, 90, 70), (3, 400, 400)]), edges, state_counts)
def test_each_item_of_a_large_batch_is_as_it_would_be_alone(shape, edge, levels):
    grids, each = with_states(soup(shape), levels), soup((shape[0], 2), 512)
    rule = LIFE._replace(levels=levels, each=each)
    last, counts = assert_threads_agree(lambda: ran(kernels.step, grids, rule, edge, 9))
    for item in (0, len(grids) // 2, -1):
        own = records.LifeLike(*each[item].tolist(), True, None, levels)
        alone = ran(kernels.step, grids[item][None], own, edge, 9)
        assert_same((last[item][None], counts[item][None]), alone)


def decayed(grid, lives, levels):
    older = np.where(grid > 0, (grid.astype(int) + 1) % levels, 0)
    return np.where(lives & (grid < 2), 1, older).astype(np.uint8)


def stepped(grid, rule, edge, steps):
    """Each block of nine is looked up in a table."""
    blocks = np.arange(512)[:, None] >> np.arange(9) & 1
    counts = blocks[:, [1, 3, 5, 7] + [0, 2, 6, 8] * rule.moore].sum(axis=1)
    table = np.where(blocks[:, 4], rule.survival, rule.birth) >> counts & 1
    table = np.array(list(rule.fates or table), bool)
    for _ in range(steps):
        padded = np.pad((grid == 1).astype(np.uint16), 1, PADDING[edge])
        threes = padded[:, :-2] | padded[:, 1:-1] << 1 | padded[:, 2:] << 2
        lives = table.take(threes[:-2] | threes[1:-1] << 3 | threes[2:] << 6)
        grid = decayed(grid, lives, rule.levels)
    return grid


# A second band comes with 2²⁰ cells and 513 rows, or with a thread, and needs 64 rows. A round is
# an eighth of a band's rows, and at most 16 generations.
@few
@given(
    cells(st.tuples(around(513), around(2048)) | st.tuples(around(64, 160), around(18_000))),
    rules,
    edges,
    around(4, 16, 32, 48),
    st.sampled_from([2, 2, 4, 7]),
)
@example(soup((165, 18_001)), records.LifeLike(0b1001000, 0b100110, True), "dead", 41, 2)
def test_bands_of_steps(grid, rule, edge, steps, levels):
    """Bands span the width, so strips at the sides, beyond the middle's reach, show them all."""
    grid, rule = with_states(grid, levels), rule._replace(levels=levels)
    (last,), counts = assert_threads_agree(lambda: ran(kernels.step, grid[None], rule, edge, steps))
    sides, inner = np.r_[: steps + 9, -steps - 9 : 0], np.r_[:9, -9:0]
    assert np.array_equal(last[:, inner], stepped(grid[:, sides], rule, edge, steps)[:, inner])
    assert counts[0, -1] == np.count_nonzero(last)


@st.composite
def larger_rules(draw, radii):
    """A square or any other shape, with limits about the count that half-filled noise has."""
    radius = draw(radii)
    heights = st.lists(st.integers(0, radius), min_size=2 * radius + 1, max_size=2 * radius + 1)
    heights = draw(st.just([radius] * (2 * radius + 1)) | heights)
    size = sum(2 * height + 1 for height in heights)
    limits = st.tuples(st.integers(0, size // 2), st.integers(size // 3, size + 1))
    return records.LargerRule(tuple(heights), draw(limits), draw(limits), draw(state_counts))


# Sums are bytes up to a radius of 7, and cells come in blocks of 64.
@pytest.mark.kernel("step_larger")
@many
@given(
    st.tuples(cells(st.tuples(sizes(1, 3), sizes(3, 6), sizes(3, 6))), larger_rules(sizes(2, 9)))
    | st.tuples(
        cells(st.tuples(st.just(1), sizes(2, 3), around(60, 128))), larger_rules(sizes(1, 2))
    ),
    edges,
    st.integers(1, 2),
)
@example(
    (soup((1, 1, 2)), records.LargerRule((128,) * 257, (1, 9), (33_000, 70_000), 2)), "wrap", 1
)
@example((soup((2, 3, 9)), records.LargerRule((1, 1, 1), (3, 3), (3, 4), 2)), "dead", 0)
def test_step_larger(case, edge, steps):
    grids, rule = with_states(case[0], case[1].levels), case[1]
    last, _ = assert_twins_agree(lambda: ran(kernels.step_larger, grids, rule, edge, steps))
    event("the grid changes", not np.array_equal(last, grids))


# A band has 2¹⁹ cells, or a thread. A round is at most 32 generations, or a sixth of its rows.
wide_shapes = st.sampled_from([(1, 700, 800), (1, 131, 2100), (150, 19, 13)])


@few
@given(wide_shapes, larger_rules(sizes(2, 4) | st.just(8)), edges, st.sampled_from([3, 9, 17]))
def test_bands_of_larger_steps(shape, rule, edge, steps):
    grids, radius = with_states(soup(shape), rule.levels), len(rule.heights) // 2
    last, counts = assert_threads_agree(lambda: ran(kernels.step_larger, grids, rule, edge, steps))
    grid = grids[-1][:, : 12 + radius * steps]  # Its left is beyond the reach of the cut.
    is_cut = grid.shape != shape[1:]
    grid = np.hstack([grid, grids[-1][:, -radius * steps :]]) if is_cut else grid
    for _ in range(steps):
        sums = np.pad(np.pad(grid == 1, radius, PADDING[edge]).cumsum(0), [(1, 0), (0, 0)])
        total = sum(
            (sums[radius + h + 1 :][: len(grid)] - sums[radius - h :][: len(grid)])[:, col:][
                :, : grid.shape[1]
            ]
            for col, h in enumerate(rule.heights)
        )
        low, high = np.where(grid[..., None] > 0, rule.survival, rule.birth).transpose(2, 0, 1)
        grid = decayed(grid, (low <= total) & (total <= high), rule.levels)
    assert np.array_equal(last[-1][:, :12], grid[:, :12])
    assert np.array_equal(counts[:, -1], np.count_nonzero(last, axis=(1, 2)))


@st.composite
def decision_trees(draw):
    """Three nodes on each level, with random entries; and the number of states."""
    places = draw(st.permutations(range(9)))[: draw(sizes(5, 9))]
    levels, seed = draw(st.sampled_from([3, 2, 7, 256])), draw(st.integers(0, 999))
    entries = soup((len(places), 3, levels), 256, seed).astype(np.uint32)
    below = 3 * np.arange(1, len(places), dtype=np.uint32)[:, None, None]
    nodes = np.concatenate([(entries[:-1] % 3 + below) * levels, entries[-1:] % levels])
    offsets = np.array([(place // 3 - 1, place % 3 - 1) for place in places], np.int64)
    return records.DecisionTree(offsets, nodes.ravel().astype(np.uint32), levels), levels


@pytest.mark.kernel("step_tree")
@many
@given(decision_trees(), st.tuples(sizes(1, 4), sizes(3, 7), sizes(3, 20)), edges, st.data())
def test_step_tree(case, shape, edge, data):
    grids, steps = data.draw(cells(shape, case[1])), data.draw(st.sampled_from([1, 2, 3, 0]))
    last, _ = assert_twins_agree(lambda: ran(kernels.step_tree, grids, case[0], edge, steps))
    event("the grid changes", not np.array_equal(last, grids))


@few
@given(wide_shapes, edges, st.sampled_from([2, 33]))
def test_bands_of_a_tree_are_those_of_the_bit_planes(shape, edge, steps):
    """Two unlike kernels run Brian's Brain."""
    grids = soup(shape, 3)
    assert_same(
        assert_threads_agree(lambda: ran(kernels.step_tree, grids, BRAIN._record, edge, steps)),
        ran(kernels.step, grids, records.LifeLike(0b100, 0, True, None, 3), edge, steps),
    )


BRAIN = Rule.from_function(lambda b: [int((b == 1).sum() == 2), 2, 0][b[1, 1]], levels=3)

#: A jump is a pass for each set bit.
powers = st.lists(st.integers(0, 3) | st.integers(0, 80), min_size=1, max_size=3).map(set)


def jump(grid, rule, wrap, powers):
    steps = sum(1 << power for power in powers).to_bytes(11, "little")
    grids = grid.reshape(-1, *grid.shape[-2:])
    return filled(kernels.jump, grids, rule, wrap, steps, shape=grids.shape).reshape(grid.shape)


# A tile is 1,024 words, and a row's last vector overlaps the one before by up to seven.
@pytest.mark.kernel("jump")
@many
@given(
    cells(
        shapes_within(1100, sizes(3, 20), widths | around(320, 576))
        | st.tuples(around(1025), st.just(2))
        | st.tuples(sizes(2, 5), sizes(3, 6), sizes(3, 9))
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


@pytest.mark.kernel("hashlife")
@many
@given(
    st.lists(st.tuples(motifs, offsets, offsets), min_size=1, max_size=3),
    rules.map(without_b0),
    st.integers(0, 9),
)
@example([([[0]], 0, 0)], LIFE, 5)
@example([(GLIDER, 28, -35), (BEACON, -2, -2)], LIFE, 16 + 32 + 256 + 3)
def test_hashlife(pieces, rule, steps):
    tree = _quadtree.from_tiles(tiles_of(pieces))

    def advance():
        leaves, levels = kernels.hashlife(tree, rule, steps.to_bytes(2, "little"), 1 << 20, 1 << 20)
        return leaves, *levels

    event("some cell lives", assert_twins_agree(advance)[0].any())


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


@st.composite
def line_runs(draw):
    """Rows, and tables for one or for each: on bits along or across the rows, or looked up."""
    radius, levels, is_sum = draw(
        st.tuples(sizes(1, 4), st.just(2), st.just(False))
        | st.tuples(sizes(1, 2), st.integers(3, 4), st.just(False))
        | st.tuples(sizes(1, 9), st.sampled_from([3, 2, 200]), st.just(True))
    )
    shape = draw(
        st.tuples(sizes(1, 3), st.just(1), sizes(3, 20) | around(58, 64, 128, 512))
        | st.tuples(sizes(9, 40) | around(128, 512), st.just(1), sizes(3, 4))
    )
    entries = (2 * radius + 1) * (levels - 1) + 1 if is_sum else levels ** (2 * radius + 1)
    tables = soup((draw(st.sampled_from([1, shape[0]])), entries), levels, draw(st.integers(0, 99)))
    return draw(cells(shape, levels)), records.LineRule(tables, radius, 1 if is_sum else levels)


@pytest.mark.kernel("elementary")
@many
@given(line_runs(), edges, st.sampled_from([2, 3, 1, 0]), st.booleans())
def test_any_rule_of_one_dimension(run, edge, steps, is_kept):
    shape = len(run[0]), 1 + steps * is_kept, run[0].shape[2]
    assert_twins_agree(lambda: filled(kernels.elementary, *run, edge, steps, shape=shape))


@few
@given(st.sampled_from([(1500, 149), (40, 3000)]), sizes(1, 5), st.sampled_from(["wrap", "fixed"]))
def test_the_last_generation_of_many_rows_is_that_of_their_histories(shape, radius, boundary):
    rules = [3 ** (n + 300) % 2 ** (2 << 2 * radius) for n in range(shape[0])]
    how = {"rule": rules, "radius": radius, "boundary": boundary}
    last = assert_threads_agree(lambda: elementary(soup(shape), 12, history=False, **how))
    assert np.array_equal(last, elementary(soup(shape), 12, **how)[:, -1])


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
    edge = draw(st.sampled_from(["wrap", "negate", "dead", "reflect"]))
    near = [draw(st.tuples(st.integers(-1, 1), st.integers(-1, 1), st.just(1)))]
    return draw(cells(shapes, levels)), records.AdditiveRule(
        np.array(near + draw(terms)), levels, edge
    )


def additive(grid, sums, passes):
    grids = grid.reshape(-1, *grid.shape[-2:])
    return filled(kernels.additive, grids, sums, passes, shape=grids.shape).reshape(grid.shape)


@pytest.mark.kernel("additive")
@many
@given(
    sums(shapes_within(300, sizes(3, 9), sizes(3, 9) | around(16, 32, 64, 128)))
    | sums(st.tuples(st.just(2) | around(16, 64), sizes(2, 2), sizes(3, 3))),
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
    plane = mirrored(grid.astype(np.int16), np.negative) if edge == "negate" else grid
    plane = np.pad(grid, [(0, rows), (0, cols)], "symmetric") if edge == "reflect" else plane
    for down, right, weight in terms.tolist():
        r, c = np.arange(rows) + down, np.arange(cols) + right
        seen = plane[r % len(plane)][:, c % plane.shape[1]].astype(np.int32)
        if edge == "dead":
            seen *= np.outer(r // rows == 0, c // cols == 0)
        total += weight * seen
    found = assert_threads_agree(lambda: additive(*case, 1))
    assert_same(found, (total % levels).astype(np.uint8))
