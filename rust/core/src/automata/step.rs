//! Stepping any Life-like rule, by temporal blocking with halo exchange.
//!
//! The grid is cut into bands that fit in a cache. A band has a halo of g rows on each side, and in
//! one round advances g generations alone; the halo spoils by one row a generation, so the band
//! itself comes out right. It then posts its outer g rows, which are its neighbours' next halos. A
//! task is one round of one band, and waits only for tasks that were handed out before it, so the
//! same threads see all the rounds through, however few of them there are.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::batch::{Batch, estimate};
use super::bdd::Bdd;
use super::bitslice::BitSlices;
use super::compiled::{CompiledRule, with_network};
use super::decay::{age_planes, decay, occupied};
use super::edge::Edge;
use super::lanes::{self, Lanes};
use super::rule::Rule;
use crate::error::require;
use crate::runtime::lock;
use crate::simd::{Simd, dispatch};
use crate::{Grid, Result, Runtime, memory};

/// The cells in a band, if two copies and their halos are to fit in 512 KiB of second-level cache.
const BAND_CELLS: usize = 1 << 20;
/// The rows in a band of a wide grid, where one of [`BAND_CELLS`] would be mostly halo.
const BAND_ROWS: usize = 512;
/// The most cells in a band of a wide grid, which take 2 MiB of the third-level cache.
const MAX_BAND_CELLS: usize = 1 << 23;
/// The fewest rows in a band, and the fewest cells that are worth a thread of their own.
const MIN_BAND_ROWS: usize = 32;
const MIN_THREAD_CELLS: usize = 1 << 16;
/// The deepest halo, which is also the most generations in a round.
const MAX_HALO: usize = 16;

/// Advances every grid of a batch by `steps` generations of a Life-like or Generations rule.
pub fn step(runtime: Runtime, batch: Batch, rule: Rule, edge: Edge, steps: u64) -> Result {
    batch.require_results(steps)?;
    require((2..=256).contains(&rule.levels), "a rule has from 2 to 256 states")?;
    require(rule.each.is_none_or(|each| each.len() == batch.len()), "each item has a rule")?;
    // The vectors for each step. A grid that runs alone has a fixed cost too.
    let alone =
        40 + batch.rows.div_ceil(8) * (2 + batch.cols.div_ceil(8 * runtime.backend.lanes()));
    let together = batch.len().div_ceil(Lanes::capacity(runtime)) * batch.size();
    if batch.len() > 1 && batch.size() <= lanes::MAX_CELLS && together < batch.len() * alone {
        return lanes::step(runtime, batch, rule, edge, steps);
    }
    let bdd = rule.fates.map(Bdd::new);
    batch.for_each_group(runtime, 1, estimate(2 * alone, steps, 16), |runtime, item, group| {
        let (grid, out, counts) = group.single()?;
        let logic = CompiledRule { rule: rule.for_items(item, 1), bdd: bdd.clone() };
        let mut shared = Vec::new();
        memory::reserve(&mut shared, counts.len())?;
        shared.resize_with(counts.len(), AtomicU64::default);
        run(runtime, grid, logic, edge, steps, &shared, out.cells)?;
        counts.iter_mut().zip(shared).for_each(|(count, shared)| *count = shared.into_inner());
        Ok(())
    })
}

/// Steps a grid, adding its populations to `counts` unless that is empty.
fn run(
    runtime: Runtime,
    grid: Grid,
    logic: CompiledRule,
    edge: Edge,
    steps: u64,
    counts: &[AtomicU64],
    mut out: &mut [u8],
) -> Result {
    // A short row is padded to a whole vector, which takes no longer than any part of one.
    let runtime = runtime.fit_vectors(grid.cols.div_ceil(8).next_power_of_two());
    let cells = grid.rows * grid.cols.next_multiple_of(16);
    let nanos = (cells / 128).saturating_mul(steps.saturating_add(16).min(1 << 30) as usize);
    let threads = runtime.threads_for(nanos).min((cells / MIN_THREAD_CELLS).max(1));
    let count = cells.div_ceil(BAND_CELLS).min(grid.rows.div_ceil(BAND_ROWS));
    let count = count.max(cells.div_ceil(MAX_BAND_CELLS)).next_multiple_of(threads);
    let count = count.min(grid.rows / MIN_BAND_ROWS).max(1);
    let longest = if count > 1 { (grid.rows / count / 8).min(MAX_HALO) } else { 128 };
    let halo = steps.clamp(1, longest as u64) as usize;
    let rounds = steps.div_ceil(halo as u64).max(1);

    let mut bands = Vec::new();
    for index in 0..count {
        let rows = grid.rows * index / count..grid.rows * (index + 1) / count;
        let out = out.split_off_mut(..rows.len() * grid.cols).unwrap_or_default();
        let beside = |other: usize, is_inside: bool| {
            (count > 1 && (edge == Edge::Wrap || is_inside)).then_some(other % count)
        };
        let (above, below) =
            (beside(index + count - 1, index > 0), beside(index + 1, index + 1 < count));
        let (buffers, outboxes, rounds) =
            (Mutex::new((Vec::new(), out)), Default::default(), 0.into());
        memory::push(&mut bands, Band { rows, above, below, buffers, outboxes, rounds })?;
    }
    let job = Stepper { runtime, grid, logic, edge, steps, halo, counts, bands };
    let tasks = (0..rounds).flat_map(|round| job.bands.iter().map(move |band| (round, band)));
    runtime.max_threads(threads.min(count)).for_each(nanos, tasks, |(round, band)| {
        let outcome = job.run_round(round, band);
        // After a failure nobody may be left waiting.
        band.rounds.store(if outcome.is_ok() { round + 1 } else { u64::MAX }, Release);
        outcome.and_then(|()| runtime.progress(round + 1, rounds))
    })
}

struct Band<'a> {
    rows: Range<usize>,
    /// The bands that this band's halos come from.
    above: Option<usize>,
    below: Option<usize>,
    /// The band's spare buffer and its bit planes between rounds, and its part of the output.
    buffers: Mutex<(Vec<BitSlices>, &'a mut [u8])>,
    /// The band's first and last g rows after the latest even round, and after the latest odd one.
    outboxes: [Mutex<Vec<BitSlices>>; 2],
    /// How many rounds the band has finished.
    rounds: AtomicU64,
}

struct Stepper<'a> {
    runtime: Runtime<'a>,
    grid: Grid<'a>,
    logic: CompiledRule<'a>,
    edge: Edge,
    steps: u64,
    /// The rows in a halo and the generations in a round: g.
    halo: usize,
    counts: &'a [AtomicU64],
    bands: Vec<Band<'a>>,
}

impl<'a> Stepper<'a> {
    /// Advances one band through one round.
    fn run_round(&self, round: u64, band: &Band<'a>) -> Result {
        let Self { runtime, grid, halo, .. } = *self;
        let beside = [band.above, band.below].map(|other| other.map(|other| &self.bands[other]));
        for other in beside.into_iter().flatten().chain([band]) {
            while other.rounds.load(Acquire) < round {
                runtime.check_interrupt()?;
                std::thread::yield_now();
            }
        }
        let [above, below] = beside.map(|other| other.map_or(0, |_| halo));
        let own = 1 + above..1 + above + band.rows.len();
        let (levels, width) = (self.logic.rule.levels, 8 * runtime.backend.lanes());
        let allocate = |buffers: &mut Vec<_>, count, rows| {
            (buffers.len()..count)
                .try_for_each(|_| memory::push(buffers, BitSlices::new(rows, grid.cols, width)?))
        };
        let (buffers, out) = &mut *lock(&band.buffers);
        allocate(buffers, 2 + age_planes(levels), own.end - 1 + below)?;
        let Some((next, planes)) = buffers.split_first_mut() else { return Ok(()) };

        if round == 0 {
            let top = band.rows.start + grid.rows - above;
            let wrapped =
                |row: usize| (0..2).fold(row, |row, _| row.min(row.wrapping_sub(grid.rows)));
            for (number, plane) in planes.iter_mut().enumerate() {
                dispatch!(runtime, _ => plane.pack(number, |row| grid.row(wrapped(top + row))));
            }
        }
        for (other, from, to) in [(beside[0], 1 + halo, 1), (beside[1], 1, own.end)] {
            let Some(other) = other.filter(|_| round > 0) else { continue };
            for (plane, outbox) in
                planes.iter_mut().zip(&*lock(&other.outboxes[(round - 1) as usize % 2]))
            {
                dispatch!(runtime, _ => plane.copy_rows(to, outbox, from..from + halo));
            }
        }

        let first = round * halo as u64;
        let last = self.steps.min(first.saturating_add(halo as u64));
        // A band that is the whole torus is its own halo.
        let down =
            if self.edge == Edge::Wrap && self.bands.len() > 1 { Edge::Dead } else { self.edge };
        let Some((now, ages)) = planes.split_first_mut() else { return Ok(()) };
        let mut ages = Vec::from_iter(ages.iter_mut().map(BitSlices::lines));
        for generation in first..last {
            dispatch!(runtime, simd => {
                now.fill_border(down, self.edge);
                self.apply_rule(simd, now, next, &mut ages);
            });
            std::mem::swap(now, next);
            if let Some(count) = self.counts.get(generation as usize) {
                let counted = if ages.is_empty() {
                    &*now
                } else {
                    occupied(now.lines(), &ages, next.lines());
                    &*next
                };
                count.fetch_add(dispatch!(runtime, _ => counted.population(own.clone())), Relaxed);
            }
            if own.len() * grid.cols > 2 * BAND_CELLS {
                runtime.check_interrupt()?;
            }
        }

        if last == self.steps {
            for (number, plane) in planes.iter().enumerate() {
                dispatch!(runtime, _ => plane.unpack(number, own.start, out));
            }
            buffers.clear();
        } else if self.bands.len() > 1 {
            let outboxes = &mut *lock(&band.outboxes[round as usize % 2]);
            allocate(outboxes, planes.len(), 2 * halo)?;
            dispatch!(runtime, _ => for (outbox, plane) in outboxes.iter_mut().zip(&*planes) {
                outbox.copy_rows(1, plane, own.start..own.start + halo);
                outbox.copy_rows(1 + halo, plane, own.end - halo..own.end);
            });
        }
        Ok(())
    }

    #[inline(always)]
    fn apply_rule<S: Simd>(
        &self,
        simd: S,
        now: &mut BitSlices,
        next: &mut BitSlices,
        ages: &mut [&mut [u8]],
    ) {
        with_network!(self.logic, S::Native, simd, network => now.sweep(simd, network, next));
        decay::<S::Native>(simd, self.logic.rule.levels, now.lines(), next.lines(), ages);
    }
}
