//! Running a rule that takes a byte for each cell, on any boundary, batch and number of threads.
//!
//! Small grids lie side by side on one canvas, each within a border of its own, so that rows are
//! long. A large grid is cut into bands. In one round a band advances g generations alone, within a
//! halo of g times the rule's reach, which spoils by one reach a generation.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::batch::{Batch, estimate};
use super::edge::Edge;
use crate::simd::dispatch;
use crate::{Result, Runtime, memory};

/// How many cells past the end of its last row a rule may read.
pub(super) const BLOCK: usize = 64;
/// The width up to which small grids are laid side by side.
const CANVAS_COLS: usize = 1024;
/// The cells in a band. A smaller one would stay in a nearer cache, but be more halo.
const BAND_CELLS: usize = 1 << 19;
/// The most generations in a round, and the nanoseconds between two looks for an interruption.
const MAX_ROUND: usize = 32;
const POLL_NANOS: usize = 2_000_000;

/// A rule that makes a row from the rows about it.
pub(super) trait Stencil: Sync {
    /// What the rule keeps from one row to the next.
    type Scratch;

    /// How far the neighbourhood extends on each side.
    fn reach(&self) -> usize;
    /// About how long a thousand cells take.
    fn nanos(&self) -> usize;
    fn scratch(&self, pitch: usize) -> Result<Self::Scratch>;
    /// Fills `out`, which is a row of `pitch` less its border.
    ///
    /// `rows` begins `reach` rows above it. Unless it `is_first`, the row above was the last made.
    fn row(&self, scratch: &mut Self::Scratch, rows: &[u8], is_first: bool, out: &mut [u8]);
}

/// Advances every grid of a batch by `steps` generations.
pub(super) fn run(
    runtime: Runtime,
    batch: Batch,
    stencil: &impl Stencil,
    edge: Edge,
    steps: u64,
) -> Result {
    batch.require_results(steps)?;
    let reach = stencil.reach();
    let nanos = estimate((batch.size() * stencil.nanos()).div_ceil(1000), steps, 1);
    let shares = runtime.threads_for(nanos.saturating_mul(batch.len()));
    let group = (CANVAS_COLS / (batch.cols + 2 * reach)).min(BAND_CELLS / batch.size());
    let group = group.min(batch.len().div_ceil(shares)).max(1);
    batch.for_each_group(runtime, group, nanos, |runtime, _, group| {
        let Batch { cells, rows, cols, out, counts } = group;
        let mut totals = Vec::new();
        memory::reserve(&mut totals, counts.len())?;
        totals.resize_with(counts.len(), AtomicU64::default);
        let job = Job { runtime, stencil, edge, rows, cols, steps, counts: &totals };

        let threads = runtime.threads_for(nanos);
        let bands =
            (rows * cols).div_ceil(BAND_CELLS).next_multiple_of(threads).min(rows / (16 * reach));
        if bands < 2 || cells.len() > rows * cols {
            job.advance(cells, 0..rows, 0..steps, out)?;
        } else {
            job.advance_in_bands(cells, bands, nanos, out)?;
        }
        counts.iter_mut().zip(totals).for_each(|(count, total)| *count = total.into_inner());
        Ok(())
    })
}

struct Job<'a, S> {
    runtime: Runtime<'a>,
    stencil: &'a S,
    edge: Edge,
    rows: usize,
    cols: usize,
    steps: u64,
    counts: &'a [AtomicU64],
}

impl<S: Stencil> Job<'_, S> {
    fn advance_in_bands(&self, cells: &[u8], bands: usize, nanos: usize, out: &mut [u8]) -> Result {
        let round = (self.rows / bands / (6 * self.stencil.reach())).min(MAX_ROUND) as u64;
        let rounds = self.steps.div_ceil(round).max(1);
        let mut spare = memory::filled(if rounds > 1 { cells.len() } else { 0 }, 0)?;
        // The two take turns, so that the last round ends in `out`.
        let (mut source, mut target) = (&mut spare[..], out);
        if rounds.is_multiple_of(2) {
            std::mem::swap(&mut source, &mut target);
        }
        for first in (0..rounds).map(|number| number * round) {
            let (before, mut rest) = (if first == 0 { cells } else { &*source }, &mut *target);
            let tasks = (0..bands).map(|band| {
                let own = self.rows * band / bands..self.rows * (band + 1) / bands;
                (rest.split_off_mut(..own.len() * self.cols).unwrap_or_default(), own)
            });
            let generations = first..self.steps.min(first + round);
            self.runtime.for_each(nanos, tasks, |(out, own)| {
                self.advance(before, own, generations.clone(), out)
            })?;
            std::mem::swap(&mut source, &mut target);
        }
        Ok(())
    }

    /// Advances the rows `own` of each grid in `cells` through some generations.
    fn advance(
        &self,
        cells: &[u8],
        own: Range<usize>,
        generations: Range<u64>,
        out: &mut [u8],
    ) -> Result {
        let Self { runtime, stencil, edge, rows, cols, .. } = *self;
        let (reach, items) = (stencil.reach(), cells.len() / (rows * cols));
        let (slot, pitch) = (cols + 2 * reach, items * (cols + 2 * reach));
        // Rows are numbered as in the grid. A band of a torus has a halo past the grid's edges too.
        let is_band = own.len() < rows;
        let inside =
            if is_band && edge == Edge::Wrap { isize::MIN..isize::MAX } else { 0..rows as isize };
        let sound = |generation: u64| {
            let halo =
                if is_band { (generations.end - generation) as isize * reach as isize } else { 0 };
            (own.start as isize - halo).max(inside.start)..(own.end as isize + halo).min(inside.end)
        };
        let given = sound(generations.start);
        let held = given.start - reach as isize..given.end + reach as isize;
        let start = |row: isize| (row - held.start) as usize * pitch;
        let mut now = memory::filled(held.len().saturating_mul(pitch).saturating_add(BLOCK), 0)?;
        let (mut next, mut scratch) = (memory::copied(&now)?, stencil.scratch(pitch)?);

        let border = edge.border(cols, reach);
        let fill_ends = |line: &mut [u8]| {
            for item in line.chunks_exact_mut(slot) {
                border.iter().for_each(|&(to, from)| item[to] = from.map_or(0, |from| item[from]));
            }
        };
        for row in given {
            let (line, from) =
                (&mut now[start(row)..][..pitch], row.rem_euclid(rows as isize) as usize);
            for (item, grid) in line.chunks_exact_mut(slot).zip(cells.chunks_exact(rows * cols)) {
                item[reach..][..cols].copy_from_slice(&grid[from * cols..][..cols]);
            }
            fill_ends(line);
        }
        let outside = held.clone().filter(|row| !inside.contains(row));
        let copies =
            Vec::from_iter(outside.filter_map(|to| Some((to, edge.fold(to, rows)? as isize))));

        let (polls, mut made) = ((1000 * POLL_NANOS / (pitch * stencil.nanos())).max(1), 0usize);
        for generation in generations.clone() {
            for &(to, from) in &copies {
                now.copy_within(start(from)..start(from) + pitch, start(to));
            }
            let due = sound(generation + 1);
            dispatch!(runtime, _ => {
                for row in due.clone() {
                    let (near, line) = (&now[start(row) - reach * pitch..], &mut next[start(row)..]);
                    stencil.row(&mut scratch, near, row == due.start, &mut line[reach..pitch - reach]);
                    made += 1;
                    if made.is_multiple_of(polls) {
                        runtime.progress(generation, self.steps)?;
                    }
                }
                Ok(())
            })?;
            next[start(due.start)..start(due.end)].chunks_exact_mut(pitch).for_each(fill_ends);
            std::mem::swap(&mut now, &mut next);
            for (item, count) in self
                .counts
                .iter()
                .skip(generation as usize)
                .step_by(self.steps as usize)
                .enumerate()
            {
                let lines = own
                    .clone()
                    .map(|row| &now[start(row as isize) + item * slot + reach..][..cols]);
                let occupied =
                    lines.map(|line| line.iter().map(|&cell| u32::from(cell != 0)).sum::<u32>());
                count.fetch_add(occupied.map(u64::from).sum(), Relaxed);
            }
        }
        for (item, grid) in out.chunks_exact_mut(own.len() * cols).enumerate() {
            for (row, line) in own.clone().zip(grid.chunks_exact_mut(cols)) {
                line.copy_from_slice(&now[start(row as isize) + item * slot + reach..][..cols]);
            }
        }
        runtime.progress(generations.end, self.steps.max(1))
    }
}
