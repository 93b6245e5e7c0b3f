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
use crate::{Grid, GridMut, Result, Runtime, memory};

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

/// Half of a step: a way to compute rows of a new grid.
trait Pass {
    fn stride(&self) -> usize;
    fn rows<V: Words>(&self, proof: V::Proof, first: usize, band: &mut [u64]);
}

fn run(runtime: Runtime, pass: &impl Pass, (first, band): (usize, &mut [u64])) -> Result {
    #[inline(always)]
    fn widest<S: Simd>(simd: S, pass: &impl Pass, first: usize, band: &mut [u64]) {
        if pass.stride() >= S::Native::LANES {
            pass.rows::<S::Native>(simd, first, band);
        } else {
            pass.rows::<u64>(Portable, first, band);
        }
    }
    dispatch!(runtime, simd => widest(simd, pass, first, band));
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
    fn rows<V: Words>(&self, proof: V::Proof, first: usize, band: &mut [u64]) {
        let stride = self.stride();
        let [(right, near_right), (left, near_left)] = &self.turns;
        for strip in strips(stride, V::LANES) {
            let mask = |mask: &[u64]| V::load(proof, &mask[strip..]);
            let (near_right, near_left, inside) =
                (mask(near_right), mask(near_left), mask(&self.inside));
            let (here, len) =
                (64 * (self.cells.start(first) + strip), band.len() - stride + V::LANES + 1);
            let sources =
                [here + right, here + right - self.width, here + left, here + left - self.width]
                    .map(|bit| (&self.cells.words[bit / 64..][..len], bit as u32 % 64));
            for at in (0..band.len()).step_by(stride) {
                let [a, b, c, d] = sources;
                let to_right = near_right.select(
                    V::load_shifted(proof, &a.0[at..], a.1),
                    V::load_shifted(proof, &b.0[at..], b.1),
                );
                let to_left = near_left.select(
                    V::load_shifted(proof, &c.0[at..], c.1),
                    V::load_shifted(proof, &d.0[at..], d.1),
                );
                ((to_right ^ to_left) & inside).store(&mut band[at + strip..]);
            }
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
    fn rows<V: Words>(&self, proof: V::Proof, first: usize, band: &mut [u64]) {
        let (cells, sides, dead) = (self.cells, self.sides, self.cells.rows);
        for (row, out) in (first..).zip(band.chunks_exact_mut(self.stride())) {
            let (above, below) =
                (self.stored(row + self.height - self.down), self.stored(row + self.down));
            let corners = if self.rule.moore { [above, below] } else { [dead; 2] };
            let terms = [
                sides.row(row),
                cells.row(above),
                cells.row(below),
                sides.row(corners[0]),
                sides.row(corners[1]),
                cells.row(if self.rule.keeps_self { row } else { dead }),
            ];
            for strip in strips(out.len(), V::LANES) {
                let mut sum = V::splat(proof, 0);
                for term in terms {
                    sum = sum ^ V::load(proof, &term[..out.len()][strip..]);
                }
                sum.store(&mut out[strip..]);
            }
        }
    }
}
