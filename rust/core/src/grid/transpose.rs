//! Swapping the rows and columns of a grid, for an array that comes in Fortran order.

use crate::error::require;
use crate::grid::task_rows;
use crate::{Grid, GridMut, Result, Runtime, Sample};

/// The side of a tile. Its rows are whole cache lines, both where it is read and where it goes.
const TILE: usize = 64;

/// Fills each row of `out` with a column of `grid`.
pub fn transpose<T: Sample>(runtime: Runtime, grid: Grid<T>, out: GridMut<T>) -> Result {
    require((out.rows, out.cols) == (grid.cols, grid.rows), "the sides must be swapped")?;
    let height = task_rows(out.cols).next_multiple_of(TILE);
    let bands = (0..).step_by(height).zip(out.cells.chunks_mut(height * out.cols));
    runtime.for_each(grid.cells.len() / 4, bands, |(first, band)| {
        let cells = &grid.cells[first..];
        match size_of::<T>() {
            1 => fill_band::<T, 8>(cells, grid.cols, band, grid.rows),
            2 => fill_band::<T, 4>(cells, grid.cols, band, grid.rows),
            _ => fill_band::<T, 2>(cells, grid.cols, band, grid.rows),
        }
        Ok(())
    })
}

/// Fills the rows of `band`, which have `cols` cells, from as many columns of `cells`.
/// The rows of `cells` are `pitch` apart. A word holds `N` cells.
fn fill_band<T: Sample, const N: usize>(cells: &[T], pitch: usize, band: &mut [T], cols: usize) {
    let rows = band.len() / cols;
    let (whole_rows, whole_cols) = (rows / N * N, cols / N * N);
    for top in (0..whole_rows).step_by(TILE) {
        for left in (0..whole_cols).step_by(TILE) {
            for row in (top..whole_rows.min(top + TILE)).step_by(N) {
                for col in (left..whole_cols.min(left + TILE)).step_by(N) {
                    let (from, to) = (&cells[col * pitch + row..], &mut band[row * cols + col..]);
                    transpose_tile::<T, N>(from, pitch, to, cols);
                }
            }
        }
    }
    for col in whole_cols..cols {
        let column = band[col..].iter_mut().step_by(cols);
        column.zip(&cells[col * pitch..][..whole_rows]).for_each(|(to, from)| *to = *from);
    }
    for (row, line) in band.chunks_exact_mut(cols).enumerate().skip(whole_rows) {
        line.iter_mut().zip(cells[row..].iter().step_by(pitch)).for_each(|(to, from)| *to = *from);
    }
}

/// Transposes `N` by `N` cells by SWAR, swapping the far corners of squares of each size in turn.
#[inline(always)]
fn transpose_tile<T: Sample, const N: usize>(from: &[T], pitch: usize, to: &mut [T], cols: usize) {
    let mut words: [u64; N] = std::array::from_fn(|k| {
        u64::from_le(bytemuck::pod_read_unaligned(bytemuck::cast_slice(&from[k * pitch..][..N])))
    });
    for half in (0..N.ilog2()).map(|power| 1 << power) {
        let bits = half * 64 / N;
        let low_halves = u64::MAX / ((1 << bits) + 1);
        for k in (0..N).filter(|k| k & half == 0) {
            let differences = (words[k] >> bits ^ words[k + half]) & low_halves;
            words[k] ^= differences << bits;
            words[k + half] ^= differences;
        }
    }
    for (k, word) in words.iter().enumerate() {
        bytemuck::cast_slice_mut(&mut to[k * cols..][..N]).copy_from_slice(&word.to_le_bytes());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check<T: Sample + PartialEq>(rows: usize, cols: usize) {
        let value = |at: usize| T::truncate((at as u32).wrapping_mul(0x9e37_79b9) >> 7);
        let cells = Vec::from_iter((0..rows * cols).map(value));
        for runtime in Runtime::all() {
            let mut out = vec![T::truncate(0); cells.len()];
            let transposed = GridMut::new(&mut out, rows).unwrap();
            transpose(runtime, Grid::new(&cells, cols).unwrap(), transposed).unwrap();
            assert!((0..out.len()).all(|at| out[at] == cells[at % rows * cols + at / rows]));
        }
    }

    #[test]
    fn columns_become_rows() {
        for (rows, cols) in [(1, 1), (3, 70), (70, 3), (8, 8), (65, 135), (4100, 131)] {
            check::<u8>(rows, cols);
            check::<u16>(rows, cols);
            check::<u32>(rows, cols);
        }
    }
}
