//! A texture that is two others, rotated by 45°, on the two colours of a chessboard.
//!
//! The cell at (r, c) lies on the diagonal s = r + c. It is taken from texture s mod 2, at row
//! ⌊s / 2⌋ and column ⌊(r - c + cols + 1) / 2⌋. So a diagonal is a stretch of one row, in the order
//! of r. Sixty-four diagonals are drawn at a time, and each square of 64 bits a side is transposed,
//! which makes its words runs of cells along the rows of the result. Nothing else is kept.

use super::sampler::RowSampler;
use crate::grid::bitgrid::BitGrid;
use crate::simd::{Portable, Simd, Vector, dispatch};
use crate::{GridMut, Result, Runtime};

/// The side of each of the two textures.
pub(super) fn side(rows: usize, cols: usize) -> usize {
    (rows + cols) / 2 + 2
}

pub(super) fn generate(runtime: Runtime, mut textures: [RowSampler; 2], out: GridMut) -> Result {
    let GridMut { cells, rows, cols } = out;
    // Each holds its latest 32 rows, below the one before them.
    let mut grids = [BitGrid::new(33, side(rows, cols))?, BitGrid::new(33, side(rows, cols))?];
    for first in (0..rows + cols - 1).step_by(64) {
        runtime.progress(first as u64, (rows + cols) as u64)?;
        for (texture, grid) in textures.iter_mut().zip(&mut grids) {
            if first > 0 {
                let (last, top, stride) =
                    (grid.start(first / 2 - 1), grid.start(grid.first), grid.stride);
                grid.words.copy_within(last..last + stride, top);
                grid.first = first / 2 - 1;
            }
            texture.draw(runtime, grid, first / 2..first / 2 + 32);
        }
        let (top, bottom) = ((first + 1).saturating_sub(cols), rows.min(first + 64));
        dispatch!(runtime, simd => for upper in (top..bottom).step_by(64) {
            let mut square: [u64; 64] = std::array::from_fn(|k| {
                let (s, grid) = (first + k, &grids[k % 2]);
                // The column is r + ⌊(cols + 1 - s) / 2⌋. Off the grid, it finds only spare words.
                let at = (128 * grid.start(s / 2) + 2 * upper + cols + 1 - s) / 2;
                u64::load_shifted(Portable, &grid.words[at / 64..], at as u32 % 64)
            });
            transpose(&mut square);
            for (r, word) in (upper..bottom).zip(square) {
                write_clipped(simd, word, first as isize - r as isize, &mut cells[r * cols..][..cols]);
            }
        });
    }
    Ok(())
}

/// Transposes a 64×64 bit matrix by swapping its off-diagonal quarters, then theirs, and so on.
#[inline(always)]
fn transpose(square: &mut [u64; 64]) {
    for half in [32, 16, 8, 4, 2, 1] {
        // The lower half of every 2·half bits: (2⁶⁴ - 1) / (2ʰ + 1) = (2ʰ - 1)(1 + 2²ʰ + 2⁴ʰ + ...).
        let low = u64::MAX / ((1 << half) + 1);
        for pair in square.chunks_exact_mut(2 * half) {
            let (upper, lower) = pair.split_at_mut(half);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let differing = (*upper >> half ^ *lower) & low;
                (*upper, *lower) = (*upper ^ differing << half, *lower ^ differing);
            }
        }
    }
}

/// Writes those of 64 cells, from column `first` on, that lie in a row.
#[inline(always)]
fn write_clipped(simd: impl Simd, word: u64, first: isize, row: &mut [u8]) {
    if let Some(whole) = row.get_mut(first as usize..).and_then(<[u8]>::first_chunk_mut) {
        return simd.unpack(word, whole);
    }
    let (mut cells, skip) = ([0; 64], first.min(0).unsigned_abs());
    simd.unpack(word, &mut cells);
    let row = &mut row[first.max(0) as usize..];
    let len = row.len().min(64 - skip);
    row[..len].copy_from_slice(&cells[skip..][..len]);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn transposing_exchanges_rows_and_columns() {
        let square: [u64; 64] = std::array::from_fn(|k| (k as u64 + 7).wrapping_pow(23));
        let mut transposed = square;
        transpose(&mut transposed);
        assert!(
            (0..64 * 64)
                .all(|at| transposed[at / 64] >> (at % 64) & 1 == square[at % 64] >> (at / 64) & 1)
        );
    }
}
