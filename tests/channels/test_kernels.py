"""The kernels of channels against their twins, and against laws at sizes past the twins' reach."""

import numpy as np
import pytest
from hypothesis import event, example, given
from hypothesis import strategies as st

from strategies import BLOCK, TASK_CELLS, WORD, around, cells, chances, few, keys, many, sizes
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

#: Up to this chance, the gaps between flips are drawn.
RARE = WORD // 64
any_chances = chances | st.sampled_from([WORD, 0, WORD // 2])
rare_chances = st.sampled_from([RARE, RARE + 1, RARE - 1, RARE // 8, RARE // 30])
alphas = st.sampled_from([0, 0, 2, 4])
depths = st.sampled_from([8, 1, 16, 7, 9]) | st.integers(1, 16)
# Flips are made 128 or 256 elements at a time, and samples 512.
lengths = sizes(9, 70) | around(128, 256, 512)
starts = st.integers(0, 9) | around(128, 256, 512)
#: A twin must make a block from its start, so these are early in theirs.
offsets = st.builds(
    lambda block, start: block * BLOCK + start, st.sampled_from([0, 1, 2**18, 2**47]), starts
)


@st.composite
def transfers(draw, bits, lengths=lengths, offsets=offsets):
    """A transfer with no output yet. Its length and offset are rounded up to whole pixels."""
    alpha, length, offset = draw(alphas), draw(lengths), draw(offsets)
    sent = draw(cells((length + -length % (alpha or 1),), 1 << bits))
    if draw(st.booleans()):
        sent = sent.astype(np.uint16)
    return records.Transfer(sent, None, draw(keys), offset + -offset % max(alpha - 1, 1), alpha)


def transfer_of(sent, offset=0, key=(0, 0)):
    return records.Transfer(sent, None, key, offset)


@st.composite
def codes(draw, bits):
    if not draw(st.booleans()):
        return None
    encode = np.random.default_rng(draw(st.integers(0, 99))).permutation(1 << bits)
    return records.CodeTables(encode.astype(np.uint16), np.argsort(encode).astype(np.uint16))


@st.composite
def bsc_uses(draw, **extent):
    bits = draw(depths)
    planes = [draw(any_chances | rare_chances)] * bits
    for plane in draw(st.sampled_from([[], [], [-1], [0, bits // 2], range(bits)])):
        planes[plane] = draw(any_chances)
    return "bsc", draw(transfers(bits, **extent)), planes, draw(codes(bits))


@st.composite
def bursts_uses(draw, offsets=starts, **extent):
    bits, pairs = draw(depths), st.tuples(any_chances, any_chances)
    channel = draw(st.builds(records.Bursts, any_chances, pairs, pairs))
    return (
        "bursts",
        draw(transfers(bits, offsets=offsets, **extent)),
        channel,
        bits,
        draw(codes(bits)),
    )


@st.composite
def thresholds(draw):
    """A table that is searched in registers, by a guide (from 127), or by a fine one (4,096)."""
    count = 2 * draw(st.integers(1, 9) | around(64, 2048) | st.just(20_000))
    rng = np.random.default_rng(draw(st.integers(0, 99)))
    return np.sort(rng.integers(0, WORD, count, np.uint64))


@st.composite
def gaussian_uses(draw, **extent):
    bits = draw(depths)
    return "gaussian", draw(transfers(bits, **extent)), draw(thresholds()), (1 << bits) - 1


@st.composite
def normal_uses(draw, **extent):
    transfer = draw(transfers(draw(depths), **extent))
    if kind := draw(st.sampled_from([None, np.float32, np.float64])):
        transfer = transfer._replace(sent=(transfer.sent / 7 - 9).astype(kind))
    return "normal", transfer, draw(thresholds()), draw(st.floats(0.001, 100))


def send(name, transfer, *arguments):
    received = np.full(len(transfer.sent), 0xA5, float if name == "normal" else transfer.sent.dtype)
    getattr(kernels, name)(transfer._replace(received=received), *arguments)
    return received


def assert_received_alike(use):
    received = assert_twins_agree(lambda: send(*use))
    event("some element changes", not np.array_equal(received, use[1].sent))


@pytest.mark.kernel("bsc")
@many
@given(bsc_uses())
@example(("bsc", transfer_of(soup(99, 256), BLOCK - 50), [WORD // 4] * 8, None))
@example(("bsc", transfer_of(soup(999, 256), BLOCK - 501), [RARE] * 8, None))
# This key draws a gap of 511 bits, the longest that ends in a flip.
@example(("bsc", transfer_of(soup(4096, 256), key=(0, 1)), [RARE // 8] * 8, None))
def test_bsc(use):
    assert_received_alike(use)


#: The state shows in every bit. About once in a block, the chain forgets it.
SELDOM = WORD // (2 * BLOCK)
LASTING = records.Bursts(WORD, (SELDOM, WORD - SELDOM), (0, WORD))
ALTERNATING = records.Bursts(0, (WORD - SELDOM, SELDOM), (0, WORD))


@pytest.mark.kernel("bursts")
@many
@given(bursts_uses(lengths=sizes(9, 70) | around(128), offsets=st.integers(0, 70)))
# With these keys, a state is remembered through a whole block: as it was, and inverted.
@example(("bursts", transfer_of(soup(9), 2 * BLOCK - 5, (0, 3)), LASTING, 1, None))
@example(("bursts", transfer_of(soup(9), 2 * BLOCK, (0, 122_097)), ALTERNATING, 1, None))
def test_bursts(use):
    assert_received_alike(use)


@pytest.mark.kernel("gaussian")
@many
@given(gaussian_uses(offsets=offsets | around(BLOCK - 30)))
def test_gaussian(use):
    assert_received_alike(use)


@pytest.mark.kernel("normal")
@many
@given(normal_uses(offsets=offsets | around(BLOCK - 30)))
def test_normal(use):
    assert_received_alike(use)


# A task is eight blocks, or two blocks of pixels with alpha.
@pytest.mark.parametrize("uses", [bsc_uses, bursts_uses, gaussian_uses, normal_uses])
@given(st.data(), st.integers(1, 9) | around(512, BLOCK, 2 * BLOCK))
def test_any_part_can_be_sent_alone(uses, data, skipped):
    extent = {"lengths": around(9 * BLOCK, 17 * BLOCK), "offsets": st.just(0)}
    name, whole, *arguments = data.draw(uses(**extent))
    start = skipped * (whole.alpha or 1)
    part = whole._replace(sent=whole.sent[start:], offset=skipped * max(whole.alpha - 1, 1))
    found = assert_threads_agree(lambda: send(name, part, *arguments))
    assert_same(found, send(name, whole, *arguments)[start:])


@st.composite
def comparisons(draw, lengths):
    """Two runs of elements, the channels if one is alpha, and whether errors are squared."""
    alpha, length, levels = draw(alphas), draw(lengths), draw(st.sampled_from([256, 65536]))
    sent = draw(cells((length + -length % (alpha or 1),), levels))
    received = draw(st.just(~sent) | cells(sent.shape, levels) | cells(sent.shape, levels))
    return sent, received, alpha, draw(st.booleans())


# There are 64 lanes of sums.
@pytest.mark.kernel("error_sum")
@many
@given(comparisons(sizes(9, 70) | around(64, 128, 512)))
def test_error_sum(case):
    event("the pictures differ", assert_twins_agree(lambda: kernels.error_sum(*case)) > 0)


# Squares of bytes are summed 2¹⁵ at a time.
@given(comparisons(around(1 << 15, 1 << 16, TASK_CELLS, 2 * TASK_CELLS)))
@example((np.zeros(TASK_CELLS, np.uint8), np.full(TASK_CELLS, 255, np.uint8), 0, True))
def test_tasks_of_an_error_sum(case):
    sent, received, alpha, squared = case
    errors = abs(sent.astype(np.int64) - received) ** (1 + squared)
    expected = errors.reshape(-1, alpha)[:, :-1].sum() if alpha else errors.sum()
    assert assert_threads_agree(lambda: kernels.error_sum(*case)) == expected


def palettes(bits):
    return cells(st.tuples(st.integers(1, 3), bits.map(lambda bits: 1 << bits)), 65536)


def distance_sums(points, squared):
    shape = points.shape[1], points.shape[1].bit_length()
    return filled(kernels.distance_sums, points, squared, shape=shape, dtype=np.uint64)


# Words are taken in runs of 64.
@pytest.mark.kernel("distance_sums")
@many
@given(palettes(st.integers(1, 7)), st.booleans())
def test_distance_sums(points, squared):
    assert_twins_agree(lambda: distance_sums(points, squared))


@few
@given(palettes(st.integers(8, 10)), st.booleans(), st.integers(1, 500))
def test_distance_sums_of_many_runs(points, squared, word):
    word = -word % points.shape[1]
    found = assert_threads_agree(lambda: distance_sums(points, squared))[word]
    gaps = abs(points.astype(np.int64) - points[:, [word]]) ** (1 + squared)
    flips = np.array([(word ^ other).bit_count() for other in range(points.shape[1])])
    assert found.tolist() == [gaps[:, flips == k].sum() for k in range(len(found))]


@st.composite
def switchings(draw):
    """Costs and chances of few values, so that gains often tie, and codes to start from."""
    size = draw(st.sampled_from([4, 8, 4, 8, 16]))
    costs = draw(cells((size, size), draw(st.sampled_from([3, 256])))) + np.arange(size) % 3
    costs = np.triu(costs, 1).astype(float)
    flips = (draw(cells((size,), 5)) + np.arange(size) % 3) / draw(st.sampled_from([8, 7]))
    words = draw(st.lists(st.permutations(range(size)), min_size=1, max_size=2))
    return costs + costs.T, flips.tolist(), 1e-6, np.array(words, np.uint16)


@pytest.mark.kernel("switch_codes")
@many
@given(switchings())
@example((1 - np.eye(2), [0.0, 0.1], 1e-6, np.array([[1, 0]], np.uint16)))
def test_switch_codes(case):
    found = assert_twins_agree(lambda: changed(kernels.switch_codes, *case))
    event("some words are swapped", not np.array_equal(found, case[-1]))
