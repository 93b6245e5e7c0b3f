//! Any generation of a linear rule by repeated squaring: one pass per set bit of its number.
//!
//! Over GF(2), squaring a sum squares each term, so 2ᵏ steps are one step with every neighbour
//! 2ᵏ times as far away. That holds on a torus. A fixed grid of n cells a side behaves as part of
//! a torus of 2n + 2 that also holds its mirror image: the line between the two has equal
//! neighbours on both sides, which cancel, so it stays dead.
//!
//! The image is never stored. A mirrored row is found by its index, and a mirrored run of cells in
//! a reversed copy of the few rows in hand.

use super::batch::{Batch, estimate};
use crate::grid::bitgrid::{BitGrid, prefix_mask};
use crate::simd::{Portable, Simd, Vector, dispatch};
use crate::{Grid, GridMut, Result, Runtime};

/// The words of a tile, three of which fit in the first-level cache with room to spare.
const TILE_WORDS: usize = 1024;
/// Eight words of zeros, and then eight of ones.
const OVERLAP_MASK: [u64; 16] = [0, 0, 0, 0, 0, 0, 0, 0, !0, !0, !0, !0, !0, !0, !0, !0];

/// A rule under which a cell becomes the XOR of its neighbours.
#[derive(Clone, Copy)]
pub struct LinearRule {
    /// Eight neighbours if true, four if false.
    pub moore: bool,
    /// Whether the cell itself is part of the XOR.
    pub keeps_self: bool,
}

/// Advances every grid of a batch by `steps`, a number given by its bytes from the lowest up.
pub fn jump(runtime: Runtime, batch: Batch, rule: LinearRule, wrap: bool, steps: &[u8]) -> Result {
    batch.require_results(0)?;
    let passes = steps.iter().map(|byte| u64::from(byte.count_ones())).sum();
    let nanos = estimate(500 + batch.rows * batch.cols.div_ceil(64), passes, 8);
    batch.for_each_group(runtime, 1, nanos, |runtime, _, item| {
        let (grid, out, _) = item.single()?;
        jump_one(runtime, grid, rule, wrap, steps, out)
    })
}

fn jump_one(
    runtime: Runtime,
    grid: Grid,
    rule: LinearRule,
    wrap: bool,
    steps: &[u8],
    out: GridMut,
) -> Result {
    let period = |side: usize| if wrap { side } else { 2 * side + 2 };
    let (height, width) = (period(grid.rows), period(grid.cols));
    let mut now = BitGrid::pack(runtime, grid, grid.cols)?;
    let mut next = BitGrid::new(grid.rows, grid.cols)?;
    let (whole, runtime) = (runtime, runtime.fit_vectors(now.stride));
    let (mut down, mut across) = (1 % height, 1 % width);
    for bit in 0..8 * steps.len() {
        if steps[bit / 8] >> (bit % 8) & 1 == 1 {
            let shifted_terms = shifted_terms(grid.cols, width, across)?;
            let pass = Pass { rule, cells: &now, height, down, shifted_terms };
            runtime.for_each(
                now.words.len(),
                next.bands(),
                |(first, band)| dispatch!(runtime, simd => pass.compute_band(simd, first, band)),
            )?;
            std::mem::swap(&mut now, &mut next);
            runtime.progress(bit as u64, 8 * steps.len() as u64)?;
        }
        (down, across) = (2 * down % height, 2 * across % width);
    }
    now.unpack(whole, out)
}

/// Where some of a row's cells find their left or right neighbours.
struct ShiftedTerm {
    /// Whether the neighbours are read from the reversed row.
    is_mirrored: bool,
    /// The distance in bits from a cell to its neighbour.
    offset: isize,
    cells: Vec<u64>,
}

/// The terms for neighbours `across` columns away, on a torus of `width` that holds `cols` cells.
fn shifted_terms(cols: usize, width: usize, across: usize) -> Result<Vec<ShiftedTerm>> {
    let (stride, n, mut found) = (cols.div_ceil(64), cols as isize, Vec::new());
    let (width, across) = (width as isize, across as isize);
    for shift in [across, across - width, width - across, -across] {
        // Place k of the torus shows cell k, or from n + 1 on cell 2n - k, which is at bit
        // 64 * stride - 1 - 2n + k of the reversed row.
        for (start, along) in [(0, 0), (n + 1, 64 * stride as isize - 1 - 2 * n)] {
            let [from, to] = [start, start + n].map(|k| (k - shift).clamp(0, n) as usize);
            if start < width && from < to {
                let (mut cells, before) = (prefix_mask(stride, to)?, prefix_mask(stride, from)?);
                cells.iter_mut().zip(before).for_each(|(cells, before)| *cells ^= before);
                found.push(ShiftedTerm { is_mirrored: start > 0, offset: shift + along, cells });
            }
        }
    }
    Ok(found)
}

/// One step, with the neighbours `down` rows and some columns away round the torus.
struct Pass<'a> {
    rule: LinearRule,
    cells: &'a BitGrid,
    height: usize,
    down: usize,
    shifted_terms: Vec<ShiftedTerm>,
}

impl Pass<'_> {
    /// Computes the rows of `band`, from row `first` on, a tile at a time.
    #[inline(always)]
    fn compute_band<S: Simd>(&self, simd: S, first: usize, band: &mut [u64]) -> Result {
        let stride = self.cells.stride;
        let rows = TILE_WORDS.div_ceil(stride).min(band.len() / stride);
        let (mut spread, mut reversed) =
            (BitGrid::new(rows, 64 * stride)?, BitGrid::new(rows, 64 * stride)?);
        for (first, tile) in (first..).step_by(rows).zip(band.chunks_mut(rows * stride)) {
            self.sum_columns(first, tile, spread.all_rows_mut());
            if self.shifted_terms.iter().any(|source| source.is_mirrored) {
                let backward = spread.all_rows_mut()[..tile.len()].iter().rev();
                for (to, from) in reversed.all_rows_mut().iter_mut().zip(backward) {
                    *to = from.reverse_bits();
                }
            }
            if stride >= S::Native::LANES {
                self.add_sides::<S::Native>(simd, [&spread, &reversed], tile);
            } else {
                self.add_sides::<u64>(Portable, [&spread, &reversed], tile);
            }
        }
        Ok(())
    }

    /// The stored row at `index` on the torus. A dead line is the zeros after the last row.
    #[inline(always)]
    fn torus_row(&self, index: usize) -> &[u64] {
        let index = if index < self.height { index } else { index - self.height };
        let rows = self.cells.rows;
        self.cells.row(if index <= rows {
            index
        } else {
            (2 * rows).checked_sub(index).unwrap_or(rows)
        })
    }

    /// Sets `tile` to the terms from each cell's column, and `spread` to those for its neighbours.
    #[inline(always)]
    fn sum_columns(&self, first: usize, tile: &mut [u64], spread: &mut [u64]) {
        let LinearRule { moore, keeps_self } = self.rule;
        let [corners, own] = [moore, keeps_self].map(|counts| u64::from(counts).wrapping_neg());
        let stride = self.cells.stride;
        let rows = tile.chunks_exact_mut(stride).zip(spread.chunks_exact_mut(stride));
        for (row, (tile, spread)) in (first..).zip(rows) {
            let (above, below) =
                (self.torus_row(row + self.height - self.down), self.torus_row(row + self.down));
            let column = self.cells.row(row).iter().zip(above.iter().zip(below));
            for ((tile, spread), (here, (above, below))) in tile.iter_mut().zip(spread).zip(column)
            {
                *tile = above ^ below ^ (here & own);
                *spread = here ^ ((above ^ below) & corners);
            }
        }
    }

    /// Adds to `tile` what the columns on either side give.
    #[inline(always)]
    fn add_sides<V: Vector>(&self, token: V::Token, spreads: [&BitGrid; 2], tile: &mut [u64]) {
        let stride = self.cells.stride;
        for ShiftedTerm { is_mirrored, offset, cells } in &self.shifted_terms {
            let spread = spreads[usize::from(*is_mirrored)];
            let from = (64 * spread.start(0)).wrapping_add_signed(*offset);
            for strip in (0..stride).step_by(V::LANES) {
                // The last strip is moved back by o = strip - start words, so that it ends with the
                // row. Adding to those words again would cancel them. `OVERLAP_MASK` from 8 - o
                // is o words of zeros and then ones, which masks out just that overlap.
                let start = strip.min(stride - V::LANES);
                let unseen = &OVERLAP_MASK[8 - (strip - start)..];
                let mask = V::load(token, &cells[start..]) & V::load(token, unseen);
                if mask.is_zero() {
                    continue;
                }
                let source = &spread.words[from / 64 + start..][..tile.len() + V::LANES];
                for at in (0..tile.len()).step_by(stride) {
                    // Cell c takes bit c + offset of its row, which is bit from + c of `spread`:
                    // word from / 64 on, shifted down by from % 64.
                    // Reversing the tile has reversed the order of its rows too.
                    let row = if *is_mirrored { tile.len() - stride - at } else { at };
                    let added = V::load_shifted(token, &source[row..], from as u32 % 64) & mask;
                    let words = &mut tile[at + start..];
                    (V::load(token, words) ^ added).store(words);
                }
            }
        }
    }
}
