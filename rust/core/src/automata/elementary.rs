//! Wolfram's elementary rules, on 64 cells of a row at a time.

use crate::error::require;
use crate::grid::bitgrid::{bit, pack_row, set_bit, unpack_row, unpack_spilling};
use crate::grid::task_rows;
use crate::simd::{Vector, dispatch};
use crate::{GridMut, Result, Runtime, memory};

/// Fills `out` with generations 0, 1, 2, ... of a row, which is a ring if `wrap`.
///
/// Bit 4·left + 2·cell + right of `rule` is a cell's next state.
pub fn elementary(runtime: Runtime, row: &[u8], rule: u8, wrap: bool, out: GridMut) -> Result {
    let GridMut { cells, rows, cols } = out;
    require(row.len() == cols, "the history must be as wide as the row")?;
    // A word before the row, and the bit after it, stand for the neighbours beyond its ends.
    let mut now = memory::filled(cols / 64 + 3, 0u64)?;
    let mut next = memory::copied(&now)?;
    dispatch!(runtime, simd => pack_row(simd, row, &mut now[1..]));
    let outcomes: [u64; 8] =
        std::array::from_fn(|block| u64::from(rule >> block & 1).wrapping_neg());
    let outcome = |left: u64, cell: u64, right: u64| {
        let pair = |block: usize| right.select(outcomes[block + 1], outcomes[block]);
        left.select(cell.select(pair(6), pair(4)), cell.select(pair(2), pair(0)))
    };

    let size = task_rows(cols.max(64));
    for (first, band) in (0..).step_by(size).zip(cells.chunks_mut(size * cols)) {
        dispatch!(runtime, simd => if cols < 64 {
            // A short row stays in a register.
            let (mut word, seam) = (now[1], u64::from(wrap));
            for at in (0..band.len()).step_by(cols) {
                unpack_spilling(simd, &[word], cols, &mut band[at..]);
                let (left, right) = (word << 1 | word >> (cols - 1) & seam, word >> 1 | (word & seam) << (cols - 1));
                word = outcome(left, word, right) & !(u64::MAX << cols);
            }
            now[1] = word;
        } else {
            for line in band.chunks_mut(cols) {
                unpack_row(simd, &now[1..], line);
                let (first, last) = (bit(&now, 64), bit(&now, 63 + cols));
                set_bit(&mut now, 63, last & u64::from(wrap));
                set_bit(&mut now, 64 + cols, first & u64::from(wrap));
                for (word, near) in next[1..].iter_mut().zip(now.windows(3)) {
                    *word = outcome(near[1] << 1 | near[0] >> 63, near[1], near[1] >> 1 | near[2] << 63);
                }
                std::mem::swap(&mut now, &mut next);
            }
        });
        runtime.progress(first, rows as u64)?;
    }
    Ok(())
}
