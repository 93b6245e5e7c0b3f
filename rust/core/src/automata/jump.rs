//! Any generation of a linear rule, in one pass per set bit of its number.
//!
//! Over GF(2), squaring a sum squares each term, so 2ᵏ steps are one step with every neighbour
//! 2ᵏ times as far away. That holds on a torus. A fixed grid of n cells a side behaves as part of
//! a torus of 2n + 2 that also holds its mirror image: the line between the two has equal
//! neighbours on both sides, which cancel, so it stays dead.
//!
//! Columns are stored for the whole torus. Rows are not: a mirrored row is found by its index.

use super::require_same_shape;
use crate::bitgrid::{BitGrid, prefix_mask};
use crate::simd::{Portable, Simd, Words, dispatch};
use crate::{Grid, GridMut, Result, Runtime, memory};

/// The words of a tile, two of which fit in the first-level cache with room to spare.
const TILE_WORDS: usize = 1024;

/// A rule under which a cell becomes the XOR of its neighbours.
#[derive(Clone, Copy)]
pub struct Linear {
    /// Eight neighbours if true, four if false.
    pub moore: bool,
    /// Whether the cell itself is part of the XOR.
    pub keeps_self: bool,
}

/// Advances `grid` by `steps` generations, a number given by its bytes from the lowest up.
pub fn jump(
    runtime: Runtime,
    grid: Grid,
    rule: Linear,
    wrap: bool,
    steps: &[u8],
    out: GridMut,
) -> Result {
    require_same_shape(grid, &out)?;
    let period = |side: usize| if wrap { side } else { 2 * side + 2 };
    let (height, width) = (period(grid.rows), period(grid.cols));
    let mut now = BitGrid::pack(runtime, grid, width)?;
    if !wrap {
        runtime.for_each(now.words.len(), now.bands(), |(_, band)| {
            let mut reversed = memory::filled(band.len() + 2, 0)?;
            dispatch!(runtime, _ => mirror(band, width.div_ceil(64), grid.cols, &mut reversed));
            Ok(())
        })?;
    }
    let mut next = BitGrid::new(grid.rows, width)?;
    let (mut down, mut across) = (1 % height, 1 % width);
    for bit in 0..8 * steps.len() {
        if steps[bit / 8] >> (bit % 8) & 1 == 1 {
            let pass = Pass::new(rule, &now, (height, width), (down, across))?;
            runtime.for_each(
                now.words.len(),
                next.bands(),
                |(first, band)| dispatch!(runtime, simd => pass.band(simd, first, band)),
            )?;
            std::mem::swap(&mut now, &mut next);
            runtime.progress(bit as u64, 8 * steps.len() as u64)?;
        }
        (down, across) = (2 * down % height, 2 * across % width);
    }
    now.unpack(runtime, out)
}

/// Copies each cell c of the first `cols` in a row, the rest of which is dead, to 2 * cols - c.
#[inline(always)]
fn mirror(band: &mut [u64], stride: usize, cols: usize, reversed: &mut [u64]) {
    for (to, from) in reversed.iter_mut().zip(band.iter().rev()) {
        *to = from.reverse_bits();
    }
    // Reversing a row moves cell c to 64 * stride - 1 - c, which is this much too far.
    let excess = (64 * stride - 1 - 2 * cols) as u32;
    for (row, back) in band.chunks_mut(stride).rev().zip((0..).step_by(stride)) {
        let source = &reversed[back..][..=stride];
        for (word, (low, high)) in
            row.iter_mut().zip(source.iter().zip(&source[1..])).skip(cols / 64)
        {
            *word |= low >> excess | high << 1 << (63 - excess);
        }
    }
}

/// One step, with the neighbours `down` rows and some columns away round the torus.
struct Pass<'a> {
    rule: Linear,
    cells: &'a BitGrid,
    height: usize,
    width: usize,
    down: usize,
    /// The right and left neighbours, each before and past the end of the row: how many bits along
    /// it is, and the cells for which it is there.
    sources: [(isize, Vec<u64>); 4],
}

impl<'a> Pass<'a> {
    fn new(
        rule: Linear,
        cells: &'a BitGrid,
        (height, width): (usize, usize),
        (down, across): (usize, usize),
    ) -> Result<Self> {
        let source = |turn: usize, is_past: bool| {
            let mut mask = prefix_mask(cells.stride, width - turn)?;
            if is_past {
                let inside = prefix_mask(cells.stride, width)?;
                mask.iter_mut().zip(inside).for_each(|(mask, inside)| *mask ^= inside);
            }
            Ok((turn as isize - isize::from(is_past) * width as isize, mask))
        };
        let back = width - across;
        let sources = [
            source(across, false)?,
            source(across, true)?,
            source(back, false)?,
            source(back, true)?,
        ];
        Ok(Self { rule, cells, height, width, down, sources })
    }

    /// Computes the rows of `band`, from row `first` on, a tile at a time.
    #[inline(always)]
    fn band<S: Simd>(&self, simd: S, first: usize, band: &mut [u64]) -> Result {
        let stride = self.cells.stride;
        let rows = TILE_WORDS.div_ceil(stride).min(band.len() / stride);
        let mut spread = BitGrid::new(rows, self.width)?;
        for (first, tile) in (first..).step_by(rows).zip(band.chunks_mut(rows * stride)) {
            self.upright(first, tile, spread.body_mut());
            if stride >= S::Native::LANES {
                self.sideways::<S::Native>(simd, &spread, tile);
            } else {
                self.sideways::<u64>(Portable, &spread, tile);
            }
        }
        Ok(())
    }

    /// The stored row that row `index` of the torus shows. A dead line shows the zeros that
    /// follow the last row.
    #[inline(always)]
    fn stored(&self, index: usize) -> &[u64] {
        let index = if index < self.height { index } else { index - self.height };
        let rows = self.cells.rows;
        self.cells.row(if index <= rows {
            index
        } else {
            (2 * rows).checked_sub(index).unwrap_or(rows)
        })
    }

    /// Sets `tile` to the terms from each cell's own column, and `spread` to what that column
    /// gives to the columns on either side.
    #[inline(always)]
    fn upright(&self, first: usize, tile: &mut [u64], spread: &mut [u64]) {
        let Linear { moore, keeps_self } = self.rule;
        let [corners, own] = [moore, keeps_self].map(|counts| u64::from(counts).wrapping_neg());
        let stride = self.cells.stride;
        let rows = tile.chunks_exact_mut(stride).zip(spread.chunks_exact_mut(stride));
        for (row, (tile, spread)) in (first..).zip(rows) {
            let (above, below) =
                (self.stored(row + self.height - self.down), self.stored(row + self.down));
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
    fn sideways<V: Words>(&self, proof: V::Proof, spread: &BitGrid, tile: &mut [u64]) {
        let stride = spread.stride;
        for (offset, mask) in &self.sources {
            let from = (64 * spread.start(0)).wrapping_add_signed(*offset);
            for strip in (0..stride).step_by(V::LANES) {
                // The last strip may overlap the one before, and must not add to those words again.
                let start = strip.min(stride - V::LANES);
                let fresh =
                    &[0, 0, 0, 0, 0, 0, 0, 0, !0, !0, !0, !0, !0, !0, !0, !0][8 + start - strip..];
                let mask = V::load(proof, &mask[start..]) & V::load(proof, fresh);
                if mask.is_zero() {
                    continue;
                }
                let source = &spread.words[from / 64 + start..][..tile.len() + V::LANES];
                for at in (0..tile.len()).step_by(stride) {
                    let added = V::load_shifted(proof, &source[at..], from as u32 % 64) & mask;
                    let words = &mut tile[at + start..];
                    (V::load(proof, words) ^ added).store(words);
                }
            }
        }
    }
}
