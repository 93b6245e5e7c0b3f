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
use crate::simd::{Portable, Simd, Words, dispatch, strips};
use crate::{Grid, GridMut, Result, Runtime};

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
            band.chunks_mut(width.div_ceil(64)).for_each(|row| mirror(row, grid.cols));
            Ok(())
        })?;
    }
    let (mut sides, mut next) = (BitGrid::new(grid.rows, width)?, BitGrid::new(grid.rows, width)?);
    let nanos = now.words.len() / 2;

    let (mut down, mut across) = (1 % height, 1 % width);
    for bit in 0..8 * steps.len() {
        if steps[bit / 8] >> (bit % 8) & 1 == 1 {
            let pass = Sideways::new(&now, width, across)?;
            runtime.for_each(nanos, sides.bands(), |band| run(runtime, &pass, band))?;
            let pass = Upright { rule, cells: &now, sides: &sides, height, down };
            runtime.for_each(nanos, next.bands(), |band| run(runtime, &pass, band))?;
            std::mem::swap(&mut now, &mut next);
            runtime.progress(bit as u64, 8 * steps.len() as u64)?;
        }
        (down, across) = (2 * down % height, 2 * across % width);
    }
    now.unpack(runtime, out)
}

/// Copies each cell c of a row's first `cols` to 2 * cols - c.
fn mirror(row: &mut [u64], cols: usize) {
    for word in 0..cols.div_ceil(64) {
        let own = !0 >> (64 * (word + 1)).saturating_sub(cols);
        // The word's first cell lands on bit `end`, and the others below it.
        let (reversed, end) = ((row[word] & own).reverse_bits(), 2 * cols - 64 * word);
        row[end / 64] |= reversed >> (63 - end % 64);
        if end >= 64 {
            row[end / 64 - 1] |= reversed << 1 << (end % 64);
        }
    }
}

/// Half of a step: a way to compute one row of a new grid.
trait Pass {
    fn stride(&self) -> usize;
    fn row<V: Words>(&self, proof: V::Proof, row: usize, out: &mut [u64]);
}

fn run(runtime: Runtime, pass: &impl Pass, (first, band): (usize, &mut [u64])) -> Result {
    #[inline(always)]
    fn rows<S: Simd>(simd: S, pass: &impl Pass, first: usize, band: &mut [u64]) {
        for (row, out) in (first..).zip(band.chunks_mut(pass.stride())) {
            if out.len() >= S::Native::LANES {
                pass.row::<S::Native>(simd, row, out);
            } else {
                pass.row::<u64>(Portable, row, out);
            }
        }
    }
    dispatch!(runtime, simd => rows(simd, pass, first, band));
    Ok(())
}

/// The XOR of each cell's left and right neighbours, `across` columns away round the torus.
struct Sideways<'a> {
    cells: &'a BitGrid,
    width: usize,
    /// For each neighbour, how far to the right it is, and the cells that reach it without
    /// passing the end of the row.
    turns: [(usize, Vec<u64>); 2],
    inside: Vec<u64>,
}

impl<'a> Sideways<'a> {
    fn new(cells: &'a BitGrid, width: usize, across: usize) -> Result<Self> {
        let mask = |ones| prefix_mask(cells.stride, ones);
        let turns = [(across, mask(width - across)?), (width - across, mask(across)?)];
        Ok(Self { cells, width, turns, inside: mask(width)? })
    }
}

impl Pass for Sideways<'_> {
    fn stride(&self) -> usize {
        self.cells.stride
    }

    #[inline(always)]
    fn row<V: Words>(&self, proof: V::Proof, row: usize, out: &mut [u64]) {
        let words = &self.cells.words[..];
        for strip in strips(out.len(), V::LANES) {
            let here = 64 * (self.cells.start(row) + strip);
            let mut sum = V::splat(proof, 0);
            for (distance, direct) in &self.turns {
                let ahead = V::load_bits(proof, words, here + distance);
                let wrapped = V::load_bits(proof, words, here + distance - self.width);
                sum = sum ^ V::load(proof, &direct[strip..]).select(ahead, wrapped);
            }
            (sum & V::load(proof, &self.inside[strip..])).store(&mut out[strip..]);
        }
    }
}

/// Adds to `sides` the neighbours in the rows `down` above and below.
struct Upright<'a> {
    rule: Linear,
    cells: &'a BitGrid,
    sides: &'a BitGrid,
    height: usize,
    down: usize,
}

impl Upright<'_> {
    /// The stored row that row `index` of the torus shows. A dead line shows the zeros that
    /// follow the last row.
    #[inline(always)]
    fn stored(&self, index: usize) -> usize {
        let index = if index < self.height { index } else { index - self.height };
        let rows = self.cells.rows;
        if index <= rows { index } else { (2 * rows).checked_sub(index).unwrap_or(rows) }
    }
}

impl Pass for Upright<'_> {
    fn stride(&self) -> usize {
        self.cells.stride
    }

    #[inline(always)]
    fn row<V: Words>(&self, proof: V::Proof, row: usize, out: &mut [u64]) {
        let (above, below) =
            (self.stored(row + self.height - self.down), self.stored(row + self.down));
        let optional = |wanted: bool, row: usize| if wanted { row } else { self.cells.rows };
        let terms = [
            self.sides.row(row),
            self.cells.row(above),
            self.cells.row(below),
            self.sides.row(optional(self.rule.moore, above)),
            self.sides.row(optional(self.rule.moore, below)),
            self.cells.row(optional(self.rule.keeps_self, row)),
        ];
        for strip in strips(out.len(), V::LANES) {
            let mut sum = V::splat(proof, 0);
            for term in terms {
                sum = sum ^ V::load(proof, &term[strip..]);
            }
            sum.store(&mut out[strip..]);
        }
    }
}
