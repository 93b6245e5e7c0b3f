//! Stepping any Life-like rule.
//!
//! The grid is cut into bands that fit the second-level cache. A band is copied out with a halo
//! of g rows on each side and advanced g generations alone; the halo spoils by one row a
//! generation, so the band itself comes out right. Threads therefore meet once in g generations.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::require_same_shape;
use super::rule::{Life, Network, Rule, Table, Triple};
use crate::bitgrid::{BitGrid, bit, prefix_mask, set_bit};
use crate::simd::{Portable, Simd, Words, dispatch, strips};
use crate::{Grid, GridMut, Result, Runtime, memory};

/// The most words in a band. Two copies and their halos fit in 1 MiB.
const BAND_WORDS: usize = 40_000;
/// The most generations between two meetings of the threads.
const MOST_GENERATIONS: usize = 128;
/// Rows that one strip covers before the next strip takes its turn, while they are still cached.
const TILE_ROWS: usize = 64;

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
    // Two spare bits a row stand for the neighbours beyond the right and left edges. A short row is
    // padded to a whole vector, which takes no longer than any part of one.
    let words = (grid.cols + 2).div_ceil(64);
    let stride = if words < runtime.backend.lanes() { words.next_power_of_two() } else { words };
    let mut now = BitGrid::pack(runtime, grid, 64 * stride)?;
    let mut next = BitGrid::new(grid.rows, 64 * stride)?;
    let (rows, runtime) = (grid.rows, runtime.within(stride));
    let world = World { rule, wrap, cols: grid.cols, inside: prefix_mask(stride, grid.cols)? };

    let nanos = |generations: usize| (rows * stride).saturating_mul(generations) / 2;
    let cap = |generations: usize| steps.min(generations as u64) as usize;
    let threads = runtime.threads_for(nanos(cap((rows / 8).min(MOST_GENERATIONS))));
    let bands = (rows * stride).div_ceil(BAND_WORDS).next_multiple_of(threads);
    let band_rows = rows.div_ceil(bands).max(16);
    let has_halo = wrap || band_rows < rows;
    let reach = cap(if has_halo { band_rows / 4 } else { usize::MAX }).min(MOST_GENERATIONS);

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

struct World {
    rule: Rule,
    wrap: bool,
    cols: usize,
    /// The bits of a row that are cells.
    inside: Vec<u64>,
}

impl World {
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
        let halo = |room: usize| if self.wrap { generations } else { generations.min(room) };
        let (above, below) = (halo(first), halo(grid.rows - first - rows));
        let height = above + rows + below;
        let mut now = BitGrid::new(height, 64 * grid.stride)?;
        let mut next = BitGrid::new(height, 64 * grid.stride)?;
        let top = first + grid.rows - above % grid.rows;
        for row in 0..height {
            now.row_mut(row).copy_from_slice(grid.row((top + row) % grid.rows));
        }

        let needed = |left: usize| above.saturating_sub(left)..(above + rows + left).min(height);
        for left in (0..generations).rev() {
            if self.wrap {
                self.join_edges(&mut now, needed(left + 1));
            }
            dispatch!(runtime, simd => self.generation(simd, &now, needed(left), &mut next));
            std::mem::swap(&mut now, &mut next);
            if let Some(count) = counts.get(generations - 1 - left) {
                let own = &now.words[now.start(above)..][..band.len()];
                let live =
                    dispatch!(runtime, _ => own.iter().map(|w| u64::from(w.count_ones())).sum());
                count.fetch_add(live, Relaxed);
            }
            if band.len() > BAND_WORDS {
                runtime.check()?;
            }
        }
        band.copy_from_slice(&now.words[now.start(above)..][..band.len()]);
        Ok(())
    }

    /// Copies each row's first cell to just after its end, and its last to just before its start.
    fn join_edges(&self, grid: &mut BitGrid, rows: Range<usize>) {
        for row in rows {
            let start = 64 * grid.start(row);
            let (first, last) = (bit(&grid.words, start), bit(&grid.words, start + self.cols - 1));
            set_bit(&mut grid.words, start + self.cols, first);
            set_bit(&mut grid.words, start - 1, last);
        }
    }

    #[inline(always)]
    fn generation<S: Simd>(&self, simd: S, now: &BitGrid, rows: Range<usize>, next: &mut BitGrid) {
        if now.stride >= S::Native::LANES {
            self.apply_rule::<S::Native>(simd, now, rows, next);
        } else {
            self.apply_rule::<u64>(Portable, now, rows, next);
        }
    }

    #[inline(always)]
    fn apply_rule<V: Words>(
        &self,
        proof: V::Proof,
        now: &BitGrid,
        rows: Range<usize>,
        next: &mut BitGrid,
    ) {
        let rule = self.rule;
        if rule == Rule::LIFE {
            self.sweep::<V>(proof, &Life, now, rows, next);
        } else if rule.moore {
            self.sweep(proof, &Table::<V, true>::new(proof, rule), now, rows, next);
        } else {
            self.sweep(proof, &Table::<V, false>::new(proof, rule), now, rows, next);
        }
    }

    /// Walks down strips one vector wide, so that each row's triples are summed once.
    #[inline(always)]
    fn sweep<V: Words>(
        &self,
        proof: V::Proof,
        network: &impl Network<V>,
        now: &BitGrid,
        rows: Range<usize>,
        next: &mut BitGrid,
    ) {
        let (stride, words) = (now.stride, &now.words[..]);
        for top in rows.clone().step_by(TILE_ROWS) {
            let height = TILE_ROWS.min(rows.end - top);
            let tile = &mut next.body_mut()[top * stride..][..height * stride];
            for strip in strips(stride, V::LANES) {
                let inside = V::load(proof, &self.inside[strip..]);
                let mut at = now.start(top) + strip;
                let mut above = Triple::load(proof, words, at - stride);
                let mut here = Triple::load(proof, words, at);
                for row in 0..height {
                    at += stride;
                    let below = Triple::load(proof, words, at);
                    (network.next(above, here, below) & inside)
                        .store(&mut tile[row * stride + strip..]);
                    (above, here) = (here, below);
                }
            }
        }
    }
}
