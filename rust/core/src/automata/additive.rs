//! Additive rules: each cell becomes a weighted sum of others, modulo the number of levels.

use super::batch::{Batch, estimate};
use super::edge::Edge;
use crate::error::require;
use crate::math::FastMod;
use crate::simd::dispatch;
use crate::{Grid, GridMut, Result, Runtime, memory, transpose};

/// The most terms, so that a sum of products of two bytes stays under 2²⁴.
const MAX_TERMS: usize = 256;
/// Grids narrower than this are run so many at a time, with their cells interleaved.
const LANES: usize = 64;

/// A stretch of an axis that is read from the grid.
struct Run {
    len: usize,
    /// The index of the run's first cell, unless the run is all zeros.
    from: Option<usize>,
    /// Whether the run goes backward.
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
            Self::Reflect => index.rem_euclid(2 * size as i64) as usize,
            Self::Negate => index.rem_euclid(2 * size as i64 + 2) as usize,
        };
        match at {
            _ if at < size => Run { len: size - at, from: Some(at), is_mirrored: false },
            _ if self == Self::Reflect => {
                Run { len: 2 * size - at, from: Some(2 * size - 1 - at), is_mirrored: true }
            }
            _ if at == size || at > 2 * size => zeros(1),
            _ => Run { len: 2 * size + 1 - at, from: Some(2 * size - at), is_mirrored: true },
        }
    }
}

/// Applies an additive rule `passes` times. A term is an offset down and right, and a weight.
pub fn additive(
    runtime: Runtime,
    batch: Batch,
    (terms, levels): (&[[i64; 3]], u8),
    edge: Edge,
    passes: u64,
) -> Result {
    batch.require_results(0)?;
    require(levels > 1 && terms.len() <= MAX_TERMS, "there are too few levels or too many terms")?;
    let is_valid = |&[down, right, weight]: &[i64; 3]| {
        (down.unsigned_abs() | right.unsigned_abs()) < 1 << 60
            && (1..levels.into()).contains(&weight)
    };
    require(terms.iter().all(is_valid), "a weight must be a state, and an offset not too large")?;
    let group =
        if batch.cols < LANES && batch.len() >= 16 && batch.size() <= 1 << 14 { LANES } else { 1 };
    let nanos = estimate((batch.size() * terms.len()).div_ceil(8), passes, 1);
    batch.for_each_group(runtime, group, nanos, |runtime, _, group| {
        let (lanes, size, cols) = (group.len(), group.size(), group.cols);
        let pass = Pass { terms, levels, edge, lanes };
        if lanes == 1 {
            let (grid, out, _) = group.single()?;
            return repeat(runtime, grid, pass, passes, out);
        }
        let (mut before, mut after) =
            (memory::filled(size * lanes, 0)?, memory::filled(size * lanes, 0)?);
        transpose(runtime, Grid::new(group.cells, size)?, GridMut::new(&mut before, lanes)?)?;
        repeat(
            runtime,
            Grid::new(&before, cols * lanes)?,
            pass,
            passes,
            GridMut::new(&mut after, cols * lanes)?,
        )?;
        transpose(runtime, Grid::new(&after, lanes)?, GridMut::new(group.out, size)?)
    })
}

#[derive(Clone, Copy)]
struct Pass<'a> {
    terms: &'a [[i64; 3]],
    levels: u8,
    edge: Edge,
    /// How many grids have their cells interleaved.
    lanes: usize,
}

fn repeat(runtime: Runtime, grid: Grid, rule: Pass, passes: u64, out: GridMut) -> Result {
    let Pass { terms, levels, .. } = rule;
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
                    add_term(source, row, term, rule, &mut sums);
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
    Pass { levels, edge, lanes, .. }: Pass,
    sums: &mut [u32],
) {
    let line = edge.run(row as i64 + down, grid.rows);
    let Some(cells) = line.from.map(|row| grid.row(row)) else { return };
    let (mut col, cols) = (0, grid.cols / lanes);
    while col < cols {
        let run = edge.run(col as i64 + right, cols);
        let len = run.len.min(cols - col);
        let is_negated = edge == Edge::Negate && run.is_mirrored != line.is_mirrored;
        let weight = if is_negated { i64::from(levels) - weight } else { weight };
        let add =
            |(sum, &cell): (&mut u32, &u8)| *sum += u32::from(u16::from(cell) * weight as u16);
        let sums = &mut sums[col * lanes..][..len * lanes];
        match run.from {
            Some(from) if !run.is_mirrored => {
                sums.iter_mut().zip(&cells[from * lanes..]).for_each(add)
            }
            Some(from) if lanes == 1 => {
                sums.iter_mut().zip(cells[..=from].iter().rev()).for_each(add)
            }
            Some(from) => {
                let backward = cells[..(from + 1) * lanes].rchunks_exact(lanes);
                for (sums, cells) in sums.chunks_exact_mut(lanes).zip(backward) {
                    sums.iter_mut().zip(cells).for_each(add);
                }
            }
            None => {}
        }
        col += len;
    }
}
