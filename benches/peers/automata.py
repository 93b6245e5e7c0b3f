"""The quickest Numba code that we could write for single automata. Packing counts in its time."""

import numba
import numpy as np

u8, u32 = np.uint8, np.uint32


@numba.njit(inline="always")
def _life(a0, b0, c0, a1, b1, c1, cell):
    """The next cells, from the low and high bits of three rows' sums of three."""
    s0, carry = a0 ^ b0 ^ c0, a0 & b0 | (a0 ^ b0) & c0
    twos, fours = a1 ^ b1 ^ c1, a1 & b1 | (a1 ^ b1) & c1
    s1, s2 = twos ^ carry, fours ^ (twos & carry)
    return s0 & s1 & ~s2 | ~s0 & ~s1 & s2 & cell


@numba.njit(parallel=True)
def _tori(rows, steps):
    for b in numba.prange((len(rows) + 63) // 64):
        part, g = rows[64 * b : 64 * b + 64], np.zeros((32, 64), u32)
        g[:, : len(part)] = part.T
        g = g.ravel()
        lo, hi = np.empty(34 * 64, u32), np.empty(34 * 64, u32)
        b0, b1, c0, c1 = lo[64:], hi[64:], lo[128:], hi[128:]
        for _ in range(steps):
            for i in range(2048):
                m = g[i]
                x, y = u32(m << u32(1) | m >> u32(31)), u32(m >> u32(1) | m << u32(31))
                b0[i], b1[i] = x ^ y ^ m, x & y | (x ^ y) & m
            for i in range(64):
                lo[i], hi[i], lo[2112 + i], hi[2112 + i] = (
                    lo[2048 + i],
                    hi[2048 + i],
                    lo[64 + i],
                    hi[64 + i],
                )
            for i in range(2048):
                g[i] = _life(lo[i], b0[i], c0[i], hi[i], b1[i], c1[i], g[i])
        part[:] = g.reshape(32, 64)[:, : len(part)].T


def batch(grids, steps):
    """Life on tori of 32×32. A row is a word, and 64 grids lie side by side."""
    rows = np.packbits(grids.ravel(), bitorder="little").view(u32).reshape(-1, 32)
    _tori(rows, steps)
    return np.unpackbits(rows.view(u8).ravel(), bitorder="little").reshape(grids.shape)


@numba.njit(parallel=True)
def radius_three(rows, table, steps):
    """The last generation of wrapping rows, under a table of 128 entries."""
    out, n = np.empty_like(rows), rows.shape[1]
    for r in numba.prange(len(rows)):
        a, code = np.empty(n + 6, u8), np.empty(n, u8)
        a[3:-3] = rows[r]
        for _ in range(steps):
            for k in range(3):
                a[k], a[n + 3 + k] = a[n + k], a[3 + k]
            for c in range(n):
                code[c] = (
                    a[c] * 64
                    + a[c + 1] * 32
                    + a[c + 2] * 16
                    + a[c + 3] * 8
                    + a[c + 4] * 4
                    + a[c + 5] * 2
                    + a[c + 6]
                )
            for c in range(n):
                a[c + 3] = table[code[c]]
        out[r] = a[3:-3]
    return out


@numba.njit(parallel=True)
def generations(grid, steps, low, high, states):
    """Birth on 2 and survival from `low` to `high`, on a square torus. Give the three as uint8."""
    n = len(grid)
    a, b = np.zeros((n + 2, n + 2), u8), np.zeros((n + 2, n + 2), u8)
    a[1:-1, 1:-1] = grid
    for _ in range(steps):
        for k in range(n + 2):
            a[0, k], a[-1, k] = a[-2, k], a[1, k]
        for k in range(n + 2):
            a[k, 0], a[k, -1] = a[k, -2], a[k, 1]
        for r in numba.prange(n):
            p, q, s, o, column = a[r], a[r + 1], a[r + 2], b[r + 1], np.empty(n + 2, u8)
            for c in range(n + 2):
                column[c] = u8(p[c] == 1) + u8(q[c] == 1) + u8(s[c] == 1)
            for c in range(n):
                k, m = u8(column[c] + column[c + 1] + column[c + 2]), q[c + 1]
                stays = (m == 0) & (k != 2) | (m == 1) & (k > low) & (k <= u8(high + 1))
                later = u8(m + u8(not stays))
                o[c + 1] = later if later != states else u8(0)
        a, b = b, a
    return a[1:-1, 1:-1]


@numba.njit(parallel=True)
def bosco(grid, steps):
    """R5,C0,M1,S34..58,B34..45,NM on a square torus, by running sums down the columns."""
    n = len(grid)
    a, b = grid.copy(), grid.copy()
    for _ in range(steps):
        for half in numba.prange(2):
            top, s = np.int64(half) * n // 2, np.zeros(n + 10, u8)
            mid = s[5:-5]
            for r in range(top - 6, top + 5):
                mid += a[r % n]
            for r in range(top, top + n // 2):
                new, old, m, o = a[(r + 5) % n], a[(r - 6) % n], a[r], b[r]
                for c in range(n):
                    mid[c] += new[c] - old[c]
                for c in range(5):
                    s[c], s[n + 5 + c] = s[n + c], s[5 + c]
                for c in range(n):
                    k = u8(
                        s[c]
                        + s[c + 1]
                        + s[c + 2]
                        + s[c + 3]
                        + s[c + 4]
                        + s[c + 5]
                        + s[c + 6]
                        + s[c + 7]
                        + s[c + 8]
                        + s[c + 9]
                        + s[c + 10]
                    )
                    o[c] = (k >= u8(34)) & (k <= u8(45 + 13 * m[c]))
        a, b = b, a
    return a
