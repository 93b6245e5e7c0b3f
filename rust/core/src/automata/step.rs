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

use super::bitslice::BitSlices;
use super::rule::{CompiledRule, Rule, with_network};
use crate::grid::require_same_shape;
use crate::runtime::lock;
use crate::simd::{Simd, dispatch};
use crate::{Grid, GridMut, Result, Runtime, memory};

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
    run(runtime, grid, rule, wrap, steps, &[], out.cells)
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
    run(runtime, grid, rule, wrap, counts.len() as u64, &shared, &mut [])?;
    counts.iter_mut().zip(shared).for_each(|(count, shared)| *count = shared.into_inner());
    Ok(())
}

/// Steps a grid, adding populations to `counts` and writing the result to `out`, unless empty.
fn run(
    runtime: Runtime,
    grid: Grid,
    rule: Rule,
    wrap: bool,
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
            (count > 1 && (wrap || is_inside)).then_some(other % count)
        };
        let (above, below) =
            (beside(index + count - 1, index > 0), beside(index + 1, index + 1 < count));
        let (buffers, outboxes, rounds) = (Mutex::new((None, out)), Default::default(), 0.into());
        memory::push(&mut bands, Band { rows, above, below, buffers, outboxes, rounds })?;
    }
    let job =
        Stepper { runtime, grid, logic: CompiledRule::new(rule), wrap, steps, halo, counts, bands };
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
    /// The band's cells and spare buffer between rounds, and its part of the output.
    buffers: Mutex<(Option<[BitSlices; 2]>, &'a mut [u8])>,
    /// The band's first and last g rows after the latest even round, and after the latest odd one.
    outboxes: [Mutex<Option<BitSlices>>; 2],
    /// How many rounds the band has finished.
    rounds: AtomicU64,
}

struct Stepper<'a> {
    runtime: Runtime<'a>,
    grid: Grid<'a>,
    logic: CompiledRule<'a>,
    wrap: bool,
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
        let allocate = |rows| BitSlices::new(rows, grid.cols, 8 * runtime.backend.lanes());
        let (buffers, out) = &mut *lock(&band.buffers);
        let [mut now, mut next] = match buffers.take() {
            Some(both) => both,
            None => [allocate(own.end - 1 + below)?, allocate(own.end - 1 + below)?],
        };

        if round == 0 {
            let top = band.rows.start + grid.rows - above;
            let wrapped =
                |row: usize| (0..2).fold(row, |row, _| row.min(row.wrapping_sub(grid.rows)));
            dispatch!(runtime, _ => now.pack(|row| grid.row(wrapped(top + row))));
        }
        for (other, from, to) in [(beside[0], 1 + halo, 1), (beside[1], 1, own.end)] {
            if let Some(other) = other.filter(|_| round > 0)
                && let Some(outbox) = &*lock(&other.outboxes[(round - 1) as usize % 2])
            {
                dispatch!(runtime, _ => now.copy_rows(to, outbox, from..from + halo));
            }
        }

        let first = round * halo as u64;
        let last = self.steps.min(first.saturating_add(halo as u64));
        // A band that is the whole torus is its own halo.
        let is_torus = self.wrap && self.bands.len() == 1;
        for generation in first..last {
            dispatch!(runtime, simd => {
                now.fill_border(is_torus, self.wrap);
                self.apply_rule(simd, &now, &mut next);
            });
            std::mem::swap(&mut now, &mut next);
            if let Some(count) = self.counts.get(generation as usize) {
                count.fetch_add(dispatch!(runtime, _ => now.population(own.clone())), Relaxed);
            }
            if own.len() * grid.cols > 2 * BAND_CELLS {
                runtime.check_interrupt()?;
            }
        }

        if last == self.steps {
            dispatch!(runtime, _ => now.unpack(own.start, out));
            return Ok(());
        }
        if self.bands.len() > 1 {
            let slot = &mut *lock(&band.outboxes[round as usize % 2]);
            let mut outbox = slot.take().map_or_else(|| allocate(2 * halo), Ok)?;
            dispatch!(runtime, _ => {
                outbox.copy_rows(1, &now, own.start..own.start + halo);
                outbox.copy_rows(1 + halo, &now, own.end - halo..own.end);
            });
            *slot = Some(outbox);
        }
        *buffers = Some([now, next]);
        Ok(())
    }

    #[inline(always)]
    fn apply_rule<S: Simd>(&self, simd: S, now: &BitSlices, next: &mut BitSlices) {
        with_network!(self.logic, S::Native, simd, network => now.sweep(simd, network, next));
    }
}
