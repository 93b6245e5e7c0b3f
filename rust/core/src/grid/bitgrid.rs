//! Binary grids at one bit per cell.

use crate::grid::task_rows;
use crate::simd::{Simd, dispatch};
use crate::{Grid, GridMut, Result, Runtime, memory};

/// Rows of `stride` words, in which cell `c` is bit `c % 64` of word `c / 64`.
///
/// Two rows' worth of zero words or more lie before and after the grid, so that a kernel can read
/// past an edge and mask the result.
pub(crate) struct BitGrid {
    pub words: Vec<u64>,
    origin: usize,
    /// The number of the first row, if these are only some rows of a grid.
    pub first: usize,
    pub rows: usize,
    pub stride: usize,
}

impl BitGrid {
    /// A dead grid with room for `width` bits a row.
    pub fn new(rows: usize, width: usize) -> Result<Self> {
        let stride = width.div_ceil(64);
        let margin = 2 * stride + 16;
        let words = memory::filled(rows.saturating_mul(stride).saturating_add(2 * margin + 8), 0)?;
        // Vectors are quicker when they do not straddle cache lines.
        let origin = margin + words[margin..].as_ptr().align_offset(64).min(7);
        Ok(Self { words, origin, first: 0, rows, stride })
    }

    /// Packs a grid of zeros and ones into rows of `width` bits, which is at least its own width.
    pub fn pack(runtime: Runtime, grid: Grid, width: usize) -> Result<Self> {
        let mut packed = Self::new(grid.rows, width)?;
        let stride = packed.stride;
        runtime.for_each(grid.cells.len() / 12, packed.bands(), |(first, band)| {
            dispatch!(runtime, simd => for (row, words) in (first..).zip(band.chunks_mut(stride)) {
                pack_row(simd, grid.row(row), words);
            });
            Ok(())
        })?;
        Ok(packed)
    }

    /// Writes the first `out.cols` cells of each row.
    pub fn unpack(&self, runtime: Runtime, out: GridMut) -> Result {
        let cols = out.cols;
        runtime.for_each(out.cells.len() / 12, out.bands(), |(first, band)| {
            dispatch!(runtime, simd => for (row, cells) in (first..).zip(band.chunks_mut(cols)) {
                unpack_row(simd, self.row(row), cells);
            });
            Ok(())
        })
    }

    /// The index in `words` at which a row begins.
    #[inline(always)]
    pub fn start(&self, row: usize) -> usize {
        self.origin + (row - self.first) * self.stride
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[u64] {
        &self.words[self.start(row)..][..self.stride]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [u64] {
        let start = self.start(row);
        &mut self.words[start..][..self.stride]
    }

    /// Every row, end to end.
    pub fn all_rows_mut(&mut self) -> &mut [u64] {
        &mut self.words[self.origin..][..self.rows * self.stride]
    }

    /// Task-sized runs of whole rows, each with the number of its first row.
    pub fn bands(&mut self) -> impl Iterator<Item = (usize, &mut [u64])> {
        let (rows, stride) = (task_rows(64 * self.stride), self.stride);
        (0..).step_by(rows).zip(self.all_rows_mut().chunks_mut(rows * stride))
    }
}

#[inline(always)]
pub(crate) fn pack_row(simd: impl Simd, cells: &[u8], words: &mut [u64]) {
    let (whole, rest) = cells.as_chunks();
    for (word, cells) in words.iter_mut().zip(whole) {
        *word = simd.pack(cells);
    }
    if !rest.is_empty() {
        words[whole.len()] = match cells.last_chunk() {
            Some(last) => simd.pack(last) >> (64 - rest.len()),
            None => rest.iter().rev().fold(0, |bits, &cell| bits << 1 | u64::from(cell & 1)),
        };
    }
}

#[inline(always)]
pub(crate) fn unpack_row(simd: impl Simd, words: &[u64], cells: &mut [u8]) {
    let (whole, rest) = cells.as_chunks_mut();
    for (cells, &word) in whole.iter_mut().zip(words) {
        simd.unpack(word, cells);
    }
    let (rest, last) = (rest.len(), whole.len());
    if rest > 0 {
        match cells.last_chunk_mut() {
            Some(cells) => simd.unpack(words[last - 1] >> rest | words[last] << (64 - rest), cells),
            None => (0..).zip(cells).for_each(|(bit, cell)| *cell = (words[0] >> bit) as u8 & 1),
        }
    }
}

/// Unpacks a row of `cols` at the start of `cells`, and may spill into the rows to follow.
/// A short row is quickest as a whole word.
#[inline(always)]
pub(crate) fn unpack_spilling(simd: impl Simd, words: &[u64], cols: usize, cells: &mut [u8]) {
    match cells.first_chunk_mut() {
        Some(cells) if cols <= 64 => simd.unpack(words[0], cells),
        _ => unpack_row(simd, words, &mut cells[..cols]),
    }
}

/// One bit of a bit string.
#[inline(always)]
pub(crate) fn bit(words: &[u64], index: usize) -> u64 {
    words[index / 64] >> (index % 64) & 1
}

/// Sets one bit of a bit string to `value`, which is 0 or 1.
#[inline(always)]
pub(crate) fn set_bit(words: &mut [u64], index: usize, value: u64) {
    words[index / 64] ^= (bit(words, index) ^ value) << (index % 64);
}

/// A row of `stride` words whose first `ones` bits are set.
pub(crate) fn prefix_mask(stride: usize, ones: usize) -> Result<Vec<u64>> {
    let mut mask = memory::filled(stride, 0)?;
    mask[..ones / 64].fill(!0);
    if !ones.is_multiple_of(64) {
        mask[ones / 64] = (1 << (ones % 64)) - 1;
    }
    Ok(mask)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn packing_round_trips_beside_every_word_boundary() {
        for runtime in Runtime::all() {
            for cols in [1, 63, 64, 65, 127, 128, 129] {
                let cells: Vec<u8> = (0..3 * cols).map(|i| (i * i / 7 % 2) as u8).collect();
                let packed =
                    BitGrid::pack(runtime, Grid::new(&cells, cols).unwrap(), cols).unwrap();
                assert_eq!(bit(packed.row(2), cols - 1), cells[3 * cols - 1].into());
                let mut out = vec![9; cells.len()];
                packed.unpack(runtime, GridMut::new(&mut out, cols).unwrap()).unwrap();
                assert_eq!(out, cells);
            }
        }
    }
}
