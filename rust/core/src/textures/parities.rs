//! The counts behind the ten texture coordinates.

use std::sync::atomic::{AtomicU8, AtomicU64, Ordering::Relaxed};

use crate::bitgrid::{pack_row, prefix_mask};
use crate::error::require;
use crate::grid::task_rows;
use crate::simd::dispatch;
use crate::{Grid, Result, Runtime, memory};

/// Counts, for each item of `rows` rows, the places at which these cells of a block `A B / C D`
/// hold an odd number of 1s: A, AB, AC, AD, BC, BCD, ACD, ABC, ABD and ABCD.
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
    let inside = prefix_mask(stride, items.cols - 1)?;
    let seen = AtomicU8::new(0);
    let mut totals = Vec::new();
    memory::reserve(&mut totals, counts.len())?;
    totals.resize_with(counts.len(), <[AtomicU64; 10]>::default);

    runtime.for_each(items.cells.len() / 8, (0..items.rows).step_by(band), |first| {
        let (mut upper, mut lower) =
            (memory::filled(stride + 1, 0)?, memory::filled(stride + 1, 0)?);
        let (mut sums, last) = ([0; 10], items.rows.min(first + band));
        dispatch!(runtime, simd => {
            let mut bits = 0;
            pack_row(simd, items.row(first.saturating_sub(1)), &mut lower);
            for row in first..last {
                std::mem::swap(&mut upper, &mut lower);
                pack_row(simd, items.row(row), &mut lower);
                bits |= items.row(row).iter().fold(0, |bits, cell| bits | cell);
                add_row(&upper, &lower, &inside, row % rows > 0, &mut sums);
                if (row + 1) % rows == 0 || row + 1 == last {
                    for (total, sum) in totals[row / rows].iter().zip(std::mem::take(&mut sums)) {
                        total.fetch_add(sum, Relaxed);
                    }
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

/// Adds the places whose lowest cell is in the row `lower`. Both rows end in a spare zero word.
#[inline(always)]
fn add_row(upper: &[u64], lower: &[u64], inside: &[u64], has_upper: bool, sums: &mut [u64; 10]) {
    let (words, mut row) = (inside.len(), [0; 10]);
    let (upper, lower) = (&upper[..=words], &lower[..=words]);
    for (at, &inside) in inside.iter().enumerate() {
        let b = (upper[at] >> 1 | upper[at + 1] << 63) & inside;
        let d = (lower[at] >> 1 | lower[at + 1] << 63) & inside;
        let (a, c) = (upper[at] & inside, lower[at] & inside);
        let all = a ^ b ^ c ^ d;
        let upright = upper[at] ^ lower[at];
        let odd =
            [lower[at], c ^ d, upright, a ^ d, b ^ c, all ^ a, all ^ b, all ^ d, all ^ c, all];
        for (count, odd) in row.iter_mut().zip(odd) {
            *count += u64::from(odd.count_ones());
        }
    }
    let counted = if has_upper { 10 } else { 2 };
    sums.iter_mut().zip(row).take(counted).for_each(|(sum, count)| *sum += count);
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
