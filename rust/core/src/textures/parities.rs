//! The counts behind the ten texture coordinates.

use std::sync::atomic::{AtomicU8, AtomicU64, Ordering::Relaxed};

use crate::error::require;
use crate::grid::bitgrid::{pack_row, prefix_mask};
use crate::grid::task_rows;
use crate::simd::{Simd, Vector, dispatch};
use crate::{Grid, Result, Runtime, memory};

/// Counts, for each item of `rows` rows, the blocks `A B / C D` with odd parity in ten subsets.
/// The subsets are A, AB, AC, AD, BC, BCD, ACD, ABC, ABD and ABCD.
///
/// Returns whether every cell is 0 or 1, which saves the caller a pass over them.
pub fn parities(
    runtime: Runtime,
    items: Grid,
    rows: usize,
    counts: &mut [[u64; 10]],
) -> Result<bool> {
    require(rows.checked_mul(counts.len()) == Some(items.rows), "each item must have its counts")?;
    let (stride, band) = (items.cols.div_ceil(64), task_rows(items.cols));
    let runtime = runtime.fit_vectors(stride);
    let stride = stride.next_multiple_of(runtime.backend.lanes());
    let inside = prefix_mask(stride, items.cols - 1)?;
    let seen = AtomicU8::new(0);
    let mut totals = Vec::new();
    memory::reserve(&mut totals, counts.len())?;
    totals.resize_with(counts.len(), <[AtomicU64; 10]>::default);

    runtime.for_each(items.cells.len() / 8, (0..items.rows).step_by(band), |first| {
        let (mut upper, mut lower) =
            (memory::filled(stride + 1, 0)?, memory::filled(stride + 1, 0)?);
        let last = items.rows.min(first + band);
        dispatch!(runtime, simd => {
            let (mut bits, mut counters) = (0, Counters::new(simd));
            pack_row(simd, items.row(first.saturating_sub(1)), &mut lower);
            let (mut item, mut place) = (first / rows, first % rows);
            for row in first..last {
                std::mem::swap(&mut upper, &mut lower);
                pack_row(simd, items.row(row), &mut lower);
                bits |= items.row(row).iter().fold(0, |bits, cell| bits | cell);
                match place {
                    0 => counters.add_row::<2>(&upper, &lower, &inside),
                    _ => counters.add_row::<10>(&upper, &lower, &inside),
                }
                place += 1;
                if place == rows || row + 1 == last {
                    counters.flush();
                    for (total, sum) in totals[item].iter().zip(std::mem::take(&mut counters.sums)) {
                        total.fetch_add(sum, Relaxed);
                    }
                    (item, place) = (item + 1, 0);
                }
            }
            seen.fetch_or(bits, Relaxed);
        });
        Ok(())
    })?;
    for (counts, totals) in counts.iter_mut().zip(totals) {
        *counts = totals.map(AtomicU64::into_inner);
    }
    Ok(seen.into_inner() < 2)
}

/// Ten counts, of which the latest part is kept in the bytes of vectors.
struct Counters<S: Simd> {
    simd: S,
    sums: [u64; 10],
    bytes: [S::Native; 10],
    /// How many more vectors the bytes are sure to hold.
    headroom: usize,
}

impl<S: Simd> Counters<S> {
    #[inline(always)]
    fn new(simd: S) -> Self {
        Self { simd, sums: [0; 10], bytes: [S::Native::splat(simd, 0); 10], headroom: 255 / 8 }
    }

    /// Adds the first `N` counts, at the places whose lowest cell is in the row `lower`.
    /// Both rows end in a spare zero word.
    #[inline(always)]
    fn add_row<const N: usize>(&mut self, upper: &[u64], lower: &[u64], inside: &[u64]) {
        let (simd, load) = (self.simd, S::Native::load);
        for at in (0..inside.len()).step_by(S::Native::LANES) {
            let (top, bottom) = (load(simd, &upper[at..]), load(simd, &lower[at..]));
            let inside = load(simd, &inside[at..]);
            let (a, c) = (top & inside, bottom & inside);
            // Past the last cell there are only zeros, so these two need no mask.
            let b = top.shr(1) | load(simd, &upper[at + 1..]).shl(63);
            let d = bottom.shr(1) | load(simd, &lower[at + 1..]).shl(63);
            let all = a ^ b ^ c ^ d;
            let odd = [
                bottom,
                c ^ d,
                top ^ bottom,
                a ^ d,
                b ^ c,
                all ^ a,
                all ^ b,
                all ^ d,
                all ^ c,
                all,
            ];
            for (bytes, odd) in self.bytes[..N].iter_mut().zip(odd) {
                *bytes = bytes.wrapping_add(odd.popcount_bytes(simd));
            }
            self.headroom -= 1;
            if self.headroom == 0 {
                self.flush();
            }
        }
    }

    /// Moves the counts from the bytes to the sums.
    #[inline(always)]
    fn flush(&mut self) {
        let mask = S::Native::splat(self.simd, 0x00ff_00ff_00ff_00ff);
        for (sum, bytes) in self.sums.iter_mut().zip(self.bytes) {
            let mut words = [0; 8];
            (bytes & mask).wrapping_add(bytes.shr(8) & mask).store(&mut words);
            // No quarter of a word overflows, and the product has the sum of the four on top.
            *sum += words.iter().sum::<u64>().wrapping_mul(0x0001_0001_0001_0001) >> 48;
        }
        *self = Self { sums: self.sums, ..Self::new(self.simd) };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_white_corner() {
        for runtime in Runtime::all() {
            let mut counts = [[9; 10]];
            parities(runtime, Grid::new(&[1, 0, 0, 0], 2).unwrap(), 2, &mut counts).unwrap();
            assert_eq!(counts, [[1, 1, 1, 1, 0, 0, 1, 1, 1, 1]]);
        }
    }
}
