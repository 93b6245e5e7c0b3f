//! A pipeline for textures whose rows must be made in order, at a bit or two per cell.
//!
//! The queue solves a run of rows as it hands it out, while other threads unpack earlier runs.
//! Only the runs in hand are ever held as bits, so they stay in the cache.

use std::ops::Range;

use crate::grid::bitgrid::{BitGrid, unpack_spilling};
use crate::grid::task_rows;
use crate::simd::{Simd, dispatch};
use crate::{GridMut, Result, Runtime, memory};

/// Calls `solve` on runs of `out`'s rows in order, and writes each out.
///
/// It gets a grid of zeros for the run, below the `history` rows before it. With two `planes`, rows
/// 2r and 2r + 1 of the grid are the low and the high bits of row r. If `is_mirrored`, each
/// row is written from right to left.
pub(super) fn solve_in_bands(
    runtime: Runtime,
    (planes, history): (usize, usize),
    is_mirrored: bool,
    out: GridMut,
    mut solve: impl FnMut(&mut BitGrid, Range<usize>) + Send,
) -> Result {
    let GridMut { cells, cols, .. } = out;
    let (run, nanos, mut latest) = (4 * task_rows(cols), planes * cells.len() / 6, Vec::new());
    let runs = (0..).step_by(run).zip(cells.chunks_mut(run * cols));
    let solved = runs.map(|(first, cells): (usize, _)| {
        let (top, last) = (first.saturating_sub(history), first + cells.len() / cols);
        let mut grid = BitGrid::new(planes * (last - top), cols)?;
        grid.first = planes * top;
        grid.all_rows_mut().iter_mut().zip(&latest).for_each(|(word, kept)| *word = *kept);
        solve(&mut grid, first..last);
        let kept = grid.start(planes * last.saturating_sub(history))..grid.start(planes * last);
        latest = memory::copied(&grid.words[kept])?;
        Ok((grid, first, cells))
    });
    runtime.for_each(nanos, solved, |run: Result<_>| {
        let (grid, first, cells) = run?;
        dispatch!(runtime, simd => for (row, at) in (first..).zip((0..cells.len()).step_by(cols)) {
            match planes {
                1 => unpack_spilling(simd, grid.row(row), cols, &mut cells[at..]),
                _ => {
                    let spill = (at + cols.max(64)).min(cells.len());
                    unpack_pairs(simd, grid.row(2 * row), grid.row(2 * row + 1), &mut cells[at..spill]);
                }
            }
            if is_mirrored {
                cells[at..at + cols].reverse();
            }
        });
        Ok(())
    })
}

/// Writes cells from their low and their high bits.
#[inline(always)]
fn unpack_pairs(simd: impl Simd, low: &[u64], high: &[u64], cells: &mut [u8]) {
    #[inline(always)]
    fn write(simd: impl Simd, low: u64, high: u64, cells: &mut [u8]) {
        let (mut ones, mut twos) = ([0; 64], [0; 64]);
        simd.unpack(low, &mut ones);
        simd.unpack(high, &mut twos);
        for (cell, (one, two)) in cells.iter_mut().zip(ones.iter().zip(&twos)) {
            *cell = one | two << 1;
        }
    }
    let (whole, rest) = cells.as_chunks_mut::<64>();
    for (cells, (&low, &high)) in whole.iter_mut().zip(low.iter().zip(high)) {
        write(simd, low, high, cells);
    }
    if !rest.is_empty() {
        write(simd, low[whole.len()], high[whole.len()], rest);
    }
}
