//! Larger than Life, by running sums.
//!
//! From one row to the next, each column of the neighbourhood gains a cell and loses one. In a
//! square all the columns are alike, so each is summed once, and then a window of those sums.

use std::num::Wrapping;
use std::ops::{Add, Sub};

use super::batch::Batch;
use super::edge::Edge;
use super::stencil::{self, BLOCK, Stencil};
use crate::error::require;
use crate::simd::strip_starts;
use crate::{Result, Runtime, memory};

/// A rule on the number of cells of state 1 in a wide neighbourhood, the middle one among them.
#[derive(Clone, Copy)]
pub struct LargerRule<'a> {
    /// For each column of the neighbourhood, how far it extends above and below the middle.
    pub heights: &'a [usize],
    /// The least and the greatest count at which a dead cell is born.
    pub birth: (u32, u32),
    /// The least and the greatest count at which a live cell survives.
    pub survival: (u32, u32),
    /// The number of states. Those above 1 count up, and then return to 0.
    pub levels: u16,
}

/// Advances every grid of a batch by `steps` generations of a Larger than Life rule.
pub fn step_larger(
    runtime: Runtime,
    batch: Batch,
    rule: LargerRule,
    edge: Edge,
    steps: u64,
) -> Result {
    let reach = rule.heights.len() / 2;
    let is_valid =
        rule.heights.len() % 2 == 1 && rule.heights.iter().all(|&height| height <= reach);
    require(is_valid && (1..=1000).contains(&reach), "a neighbourhood lies within a square")?;
    require((2..=256).contains(&rule.levels), "a rule has from 2 to 256 states")?;
    // The narrowest sums that hold every count fill the most lanes. One more stands for "never".
    match rule.heights.iter().map(|height| 2 * height + 1).sum::<usize>() {
        ..255 => stencil::run(runtime, batch, &Sums::<Wrapping<u8>>::new(rule), edge, steps),
        255..65535 => stencil::run(runtime, batch, &Sums::<Wrapping<u16>>::new(rule), edge, steps),
        _ => stencil::run(runtime, batch, &Sums::<Wrapping<u32>>::new(rule), edge, steps),
    }
}

/// A count of cells, which may wrap round on the way.
trait Count: Copy + Default + Ord + Sync + Add<Output = Self> + Sub<Output = Self> {
    /// A number, or the greatest count if it is larger.
    fn saturating(number: u32) -> Self;

    #[inline(always)]
    fn of(cell: u8) -> Self {
        Self::saturating((cell == 1).into())
    }
}

macro_rules! counts {
    ($($kind:ty),*) => {$(
        impl Count for Wrapping<$kind> {
            #[inline(always)]
            fn saturating(number: u32) -> Self {
                Self(number.min(<$kind>::MAX.into()) as $kind)
            }
        }
    )*};
}
counts!(u8, u16, u32);

struct Sums<'a, C> {
    rule: LargerRule<'a>,
    is_square: bool,
    /// The least and greatest counts for birth, and then for survival.
    limits: [C; 4],
}

struct Scratch<C> {
    /// In a square, the sum of each column. Otherwise that of each whole neighbourhood.
    running: Vec<C>,
    totals: Vec<C>,
    /// Sums of a power of four columns, and of the next such power.
    windows: [Vec<C>; 2],
}

impl<'a, C: Count> Sums<'a, C> {
    fn new(rule: LargerRule<'a>) -> Self {
        let is_square = rule.heights.iter().all(|&height| height == rule.heights.len() / 2);
        let limits = [rule.birth.0, rule.birth.1, rule.survival.0, rule.survival.1];
        Self { rule, is_square, limits: limits.map(C::saturating) }
    }
}

impl<C: Count> Stencil for Sums<'_, C> {
    type Scratch = Scratch<C>;

    fn reach(&self) -> usize {
        self.rule.heights.len() / 2
    }

    fn nanos(&self) -> usize {
        size_of::<C>() * if self.is_square { 80 } else { 20 * self.rule.heights.len() }
    }

    fn scratch(&self, pitch: usize) -> Result<Scratch<C>> {
        let row = || memory::filled(pitch + BLOCK, C::default());
        Ok(Scratch { running: row()?, totals: row()?, windows: [row()?, row()?] })
    }

    #[inline(always)]
    fn row(&self, scratch: &mut Scratch<C>, rows: &[u8], is_first: bool, out: &mut [u8]) {
        let (reach, Scratch { running, totals, windows }) = (self.reach(), scratch);
        let (pitch, cols) = (out.len() + 2 * reach, out.len());
        let (heights, len) =
            if self.is_square { (&[reach][..], pitch) } else { (self.rule.heights, cols) };
        if is_first {
            running.fill(C::default());
            for (col, height) in heights.iter().enumerate() {
                for row in reach - height..reach + height {
                    let cells = running[..len].iter_mut().zip(&rows[row * pitch + col..]);
                    cells.for_each(|(sum, &cell)| *sum = *sum + C::of(cell));
                }
            }
        }
        // Between rows, the sums lack the lowest cell of each column, and have lost the highest.
        let whole = len.next_multiple_of(BLOCK);
        for (col, height) in heights.iter().enumerate() {
            let [lowest, highest] =
                [reach + height, reach - height].map(|row| &rows[row * pitch + col..][..whole]);
            let sums = running[..whole]
                .iter_mut()
                .zip(&mut totals[..whole])
                .zip(lowest.iter().zip(highest));
            if col == 0 {
                for ((sum, total), (&lowest, &highest)) in sums {
                    *total = *sum + C::of(lowest);
                    *sum = *total - C::of(highest);
                }
            } else {
                for ((sum, total), (&lowest, &highest)) in sums {
                    *total = *total + C::of(lowest);
                    *sum = *sum + C::of(lowest) - C::of(highest);
                }
            }
        }
        // A window of a known width is summed in registers.
        let cells = &rows[reach * pitch + reach..];
        match if self.is_square { 2 * reach + 1 } else { 1 } {
            1 => self.apply::<1>(totals, cells, out),
            5 => self.apply::<5>(totals, cells, out),
            7 => self.apply::<7>(totals, cells, out),
            9 => self.apply::<9>(totals, cells, out),
            11 => self.apply::<11>(totals, cells, out),
            width => self.apply::<1>(sum_windows(totals, pitch, width, windows), cells, out),
        }
    }
}

impl<C: Count> Sums<'_, C> {
    /// Writes the next states of `cells`, whose counts are the sums of `WIDTH` neighbouring `sums`.
    #[inline(always)]
    fn apply<const WIDTH: usize>(&self, sums: &[C], cells: &[u8], out: &mut [u8]) {
        let cols = out.len();
        if cols < BLOCK {
            return out.copy_from_slice(&self.next_states::<WIDTH>(sums, block(cells, 0))[..cols]);
        }
        for at in strip_starts(cols, BLOCK) {
            out[at..][..BLOCK]
                .copy_from_slice(&self.next_states::<WIDTH>(&sums[at..], block(cells, at)));
        }
    }

    #[inline(always)]
    fn next_states<const WIDTH: usize>(&self, sums: &[C], mut cells: [u8; BLOCK]) -> [u8; BLOCK] {
        let (sums, mut totals) = (&sums[..BLOCK + WIDTH - 1], [C::default(); BLOCK]);
        for at in 0..WIDTH {
            totals = add(totals, block(sums, at));
        }
        let ([born_from, born_to, kept_from, kept_to], last) =
            (self.limits, (self.rule.levels - 1) as u8);
        for (cell, total) in cells.iter_mut().zip(totals) {
            let is_born = (*cell == 0) & (born_from <= total) & (total <= born_to);
            let is_kept = (*cell == 1) & (kept_from <= total) & (total <= kept_to);
            let older = if (*cell == 0) | (*cell == last) { 0 } else { cell.wrapping_add(1) };
            *cell = if is_born | is_kept { 1 } else { older };
        }
        cells
    }
}

/// The values from `at` on. Loops over these have no remainder, and so become vectors whole.
#[inline(always)]
fn block<T: Copy>(values: &[T], at: usize) -> [T; BLOCK] {
    values[at..][..BLOCK].as_chunks().0[0]
}

#[inline(always)]
fn add<C: Count>(mut sums: [C; BLOCK], terms: [C; BLOCK]) -> [C; BLOCK] {
    for (sum, &term) in sums.iter_mut().zip(&terms) {
        *sum = *sum + term;
    }
    sums
}

/// The sum of every `width` neighbours among `len` values, by Horner's rule on the width in base 4.
///
/// A window of 4w + d values is four windows of w, end to end, and d values more.
#[inline(always)]
fn sum_windows<'a, C: Count>(
    values: &[C],
    len: usize,
    width: usize,
    windows: &'a mut [Vec<C>; 2],
) -> &'a [C] {
    let [done, next] = windows;
    let (mut done, mut next) = (&mut done[..], &mut next[..]);
    for shift in (0..=width.ilog2() / 2).rev().map(|digit| 2 * digit) {
        let (part, window) = (width >> shift >> 2, width >> shift);
        for at in (0..=len - window).step_by(BLOCK) {
            let mut sums = [C::default(); BLOCK];
            if part > 0 {
                for k in 0..4 {
                    sums = add(sums, block(done, at + k * part));
                }
            }
            for k in 4 * part..window {
                sums = add(sums, block(values, at + k));
            }
            next[at..][..BLOCK].copy_from_slice(&sums);
        }
        std::mem::swap(&mut done, &mut next);
    }
    done
}
