//! Additive rules: each cell becomes a weighted sum of others, modulo the number of levels.

use crate::error::require;
use crate::grid::require_same_shape;
use crate::math::FastMod;
use crate::simd::dispatch;
use crate::{Grid, GridMut, Result, Runtime, memory};

/// The most terms, so that a sum of products of two bytes stays under 2²⁴.
const MAX_TERMS: usize = 256;

/// What lies beyond the grid.
#[derive(Clone, Copy, PartialEq)]
pub enum Edge {
    /// Zeros lie beyond the grid.
    Dead,
    /// The grid repeats, as on a torus.
    Wrap,
    /// A line of zeros, the grid's negated mirror image, another such line, and the grid again.
    Mirror,
}

/// A stretch of an axis that is read from the grid.
struct Run {
    len: usize,
    /// The index of the run's first cell, unless the run is all zeros.
    from: Option<usize>,
    /// Whether the run goes backward, and is negated.
    is_mirrored: bool,
}

impl Edge {
    /// The stretch that begins at `index`, on an axis of `size` cells.
    fn run(self, index: i64, size: usize) -> Run {
        let zeros = |len| Run { len, from: None, is_mirrored: false };
        let at = match self {
            Self::Dead if index < 0 => return zeros(index.unsigned_abs() as usize),
            Self::Dead if index >= size as i64 => return zeros(usize::MAX),
            Self::Dead => index as usize,
            Self::Wrap => index.rem_euclid(size as i64) as usize,
            Self::Mirror => index.rem_euclid(2 * size as i64 + 2) as usize,
        };
        match at {
            _ if at < size => Run { len: size - at, from: Some(at), is_mirrored: false },
            _ if at == size || at > 2 * size => zeros(1),
            _ => Run { len: 2 * size + 1 - at, from: Some(2 * size - at), is_mirrored: true },
        }
    }
}

/// Applies an additive rule `passes` times. A term is an offset down and right, and a weight.
pub fn additive(
    runtime: Runtime,
    grid: Grid,
    (terms, levels): (&[[i64; 3]], u8),
    edge: Edge,
    passes: u64,
    out: GridMut,
) -> Result {
    require_same_shape(grid, &out)?;
    require(levels > 1 && terms.len() <= MAX_TERMS, "there are too few levels or too many terms")?;
    let is_valid = |&[down, right, weight]: &[i64; 3]| {
        (down.unsigned_abs() | right.unsigned_abs()) < 1 << 60
            && (1..levels.into()).contains(&weight)
    };
    require(terms.iter().all(is_valid), "a weight must be a state, and an offset not too large")?;
    if passes == 0 {
        out.cells.copy_from_slice(grid.cells);
    }
    let (cols, mut before) = (grid.cols, Vec::new());
    for pass in 0..passes {
        if pass > 0 {
            before.clear();
            memory::reserve(&mut before, out.cells.len())?;
            before.extend_from_slice(out.cells);
        }
        let source = if pass == 0 { grid } else { Grid::new(&before, cols)? };
        let bands = GridMut::new(out.cells, cols)?.bands();
        runtime.for_each(source.cells.len() * terms.len() / 8, bands, |(first, band)| {
            let (mut sums, modulus) = (memory::filled(cols, 0u32)?, FastMod::new(levels));
            dispatch!(runtime, _ => for (row, cells) in (first..).zip(band.chunks_mut(cols)) {
                for &term in terms {
                    add_term(source, row, term, (levels, edge), &mut sums);
                }
                for (cell, sum) in cells.iter_mut().zip(&mut sums) {
                    *cell = modulus.reduce(std::mem::take(sum));
                }
            });
            Ok(())
        })?;
        runtime.progress(pass, passes)?;
    }
    Ok(())
}

#[inline(always)]
fn add_term(
    grid: Grid,
    row: usize,
    [down, right, weight]: [i64; 3],
    (levels, edge): (u8, Edge),
    sums: &mut [u32],
) {
    let line = edge.run(row as i64 + down, grid.rows);
    let Some(cells) = line.from.map(|row| grid.row(row)) else { return };
    let mut col = 0;
    while col < sums.len() {
        let run = edge.run(col as i64 + right, grid.cols);
        let len = run.len.min(sums.len() - col);
        let weight =
            if run.is_mirrored == line.is_mirrored { weight } else { i64::from(levels) - weight };
        let add =
            |(sum, &cell): (&mut u32, &u8)| *sum += u32::from(u16::from(cell) * weight as u16);
        let sums = sums[col..][..len].iter_mut();
        match run.from {
            Some(from) if run.is_mirrored => sums.zip(cells[..=from].iter().rev()).for_each(add),
            Some(from) => sums.zip(&cells[from..]).for_each(add),
            None => {}
        }
        col += len;
    }
}
