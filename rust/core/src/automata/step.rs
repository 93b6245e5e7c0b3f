//! Stepping any Life-like rule.
//!
//! The grid is cut into bands that fit the second-level cache. A band is copied out with a halo
//! of g rows on each side and advanced g generations alone; the halo spoils by one row a
//! generation, so the band itself comes out right. Threads therefore meet once in g generations.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::planes::Planes;
use super::require_same_shape;
use super::rule::{Logic, Rule, with_network};
use crate::bitgrid::BitGrid;
use crate::simd::{Simd, dispatch};
use crate::{Grid, GridMut, Result, Runtime, memory};

/// The most words in a band. Two copies and their halos fit in 1 MiB.
const BAND_WORDS: usize = 40_000;
/// The most generations between two meetings of the threads.
const MOST_GENERATIONS: usize = 128;

/// Advances `grid` by `steps` generations, on a torus if `wrap` and else amid dead cells.
pub fn step(
    runtime: Runtime,
    grid: Grid,
    rule: Rule,
    wrap: bool,
    steps: u64,
    out: GridMut,
) -> Result {
    require_same_shape(grid, &out)?;
    run(runtime, grid, rule, wrap, steps, &[])?.unpack(runtime, out)
}

/// Counts the live cells of generations 1, 2, 3, ... of [`step`], one for each of `counts`.
pub fn population(
    runtime: Runtime,
    grid: Grid,
    rule: Rule,
    wrap: bool,
    counts: &mut [u64],
) -> Result {
    let mut shared = Vec::new();
    memory::reserve(&mut shared, counts.len())?;
    shared.resize_with(counts.len(), AtomicU64::default);
    run(runtime, grid, rule, wrap, counts.len() as u64, &shared)?;
    counts.iter_mut().zip(shared).for_each(|(count, shared)| *count = shared.into_inner());
    Ok(())
}

/// The grid after `steps`. Each generation's live cells are added to its count, if it has one.
fn run(
    runtime: Runtime,
    grid: Grid,
    rule: Rule,
    wrap: bool,
    steps: u64,
    counts: &[AtomicU64],
) -> Result<BitGrid> {
    let mut now = BitGrid::pack(runtime, grid, grid.cols)?;
    let mut next = BitGrid::new(grid.rows, grid.cols)?;
    let (rows, stride) = (grid.rows, now.stride);
    // A short row is padded to a whole vector, which takes no longer than any part of one.
    let runtime = runtime.within(grid.cols.div_ceil(8).next_power_of_two());
    let world = World { logic: Logic::new(rule), wrap, cols: grid.cols };

    let nanos = |generations: usize| (rows * stride).saturating_mul(generations) / 2;
    let cap = |generations: usize| steps.min(generations as u64) as usize;
    let threads = runtime.threads_for(nanos(cap((rows / 8).min(MOST_GENERATIONS))));
    let bands = (rows * stride).div_ceil(BAND_WORDS).next_multiple_of(threads);
    let band_rows = rows.div_ceil(bands).max(30);
    let reach =
        cap(if band_rows < rows { band_rows / 5 } else { usize::MAX }).min(MOST_GENERATIONS);

    let mut done = 0;
    while done < steps {
        let generations = (steps - done).min(reach as u64) as usize;
        let tasks = (0..).step_by(band_rows).zip(next.body_mut().chunks_mut(band_rows * stride));
        let work = if band_rows < rows { nanos(generations) } else { 0 };
        let counts = counts.get(done as usize..).unwrap_or_default();
        runtime.for_each(work, tasks, |(first, band)| {
            world.advance(runtime, &now, first, generations, band, counts)
        })?;
        std::mem::swap(&mut now, &mut next);
        done += generations as u64;
        runtime.progress(done, steps)?;
    }
    Ok(now)
}

struct World<'a> {
    logic: Logic<'a>,
    wrap: bool,
    cols: usize,
}

impl World<'_> {
    /// Fills `band`, which begins at row `first`, with its state `generations` after `grid`.
    fn advance(
        &self,
        runtime: Runtime,
        grid: &BitGrid,
        first: usize,
        generations: usize,
        band: &mut [u64],
        counts: &[AtomicU64],
    ) -> Result {
        let rows = band.len() / grid.stride;
        // A band that is the whole torus is its own halo.
        let is_torus = self.wrap && rows == grid.rows;
        let halo = |room| if self.wrap && !is_torus { generations } else { generations.min(room) };
        let (above, below) = (halo(first), halo(grid.rows - first - rows));
        let planes = || Planes::new(above + rows + below, self.cols, 8 * runtime.backend.lanes());
        let (mut now, mut next) = (planes()?, planes()?);
        let top = first + grid.rows - above % grid.rows;
        dispatch!(runtime, simd => now.fold(simd, |row| grid.row((top + row) % grid.rows)));

        for generation in 0..generations {
            dispatch!(runtime, simd => {
                now.close(is_torus, self.wrap);
                self.apply_rule(simd, &now, &mut next);
            });
            std::mem::swap(&mut now, &mut next);
            if let Some(count) = counts.get(generation) {
                let live = dispatch!(runtime, _ => now.count(1 + above..1 + above + rows));
                count.fetch_add(live, Relaxed);
            }
            if band.len() > BAND_WORDS {
                runtime.check()?;
            }
        }
        dispatch!(runtime, simd => now.unfold(simd, 1 + above, band));
        Ok(())
    }

    #[inline(always)]
    fn apply_rule<S: Simd>(&self, simd: S, now: &Planes, next: &mut Planes) {
        with_network!(self.logic, S::Native, simd, network => now.sweep(simd, network, next));
    }
}
