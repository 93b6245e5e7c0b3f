//! Two-level glider textures, at one bit per cell.
//!
//! Inputs in earlier rows are XORed in as shifted words. Inputs in the target's own row make it
//! a recurrence y = t + Qy, where Q is a sum of shifts. Over GF(2) its solution is
//! y = (1 + Q)(1 + Q²)(1 + Q⁴)... t, and Q² is Q with every shift doubled.

use std::ops::Range;

use crate::grid::bitgrid::{BitGrid, pack_row, set_bit};
use crate::simd::{Portable, Simd, Vector, dispatch, strip_starts};
use crate::textures::Recurrence;
use crate::textures::border::{Border, Margins};
use crate::textures::pipeline::solve_in_bands;
use crate::{GridMut, Result, Runtime, memory};

/// Fills a texture. `flips` has the words of each row's defects, or is empty.
pub(super) fn generate(
    runtime: Runtime,
    rule: Recurrence,
    border: &Border,
    flips: &[u64],
    out: GridMut,
) -> Result {
    let (cols, stride) = (out.cols, out.cols.div_ceil(64));
    let back = |up: usize, right: isize| (64 * up * stride).wrapping_add_signed(-right);
    let solver = Solver {
        rule,
        above: rule.above().map(|input| back(input.up, input.right)).collect(),
        lags: rule.lags().iter().map(|&(lag, _)| lag).collect(),
        constant: u64::from(rule.constant).wrapping_neg(),
        border,
        cols,
    };
    let (mut sums, narrowed) = (memory::filled(stride, 0)?, runtime.fit_vectors(stride));
    solve_in_bands(runtime, (1, rule.height()), false, out, |grid, rows| {
        if let Some(flips) = flips.get(rows.start * stride..rows.end * stride) {
            let start = grid.start(rows.start);
            grid.words[start..][..flips.len()].copy_from_slice(flips);
        }
        dispatch!(narrowed, simd => match solver.lags[..] {
            [] if stride == 1 => solver.solve_words(&[], rows, grid),
            [1] if stride == 1 => solver.solve_words(&[1], rows, grid),
            _ => for row in rows {
                solver.solve(simd, row, &mut sums, grid);
            },
        });
    })
}

struct Solver<'a> {
    rule: Recurrence<'a>,
    /// How many bits before the target each input of an earlier row is.
    above: Vec<usize>,
    /// How many bits before the target each input of its own row is.
    lags: Vec<usize>,
    constant: u64,
    border: &'a Border<'a>,
    cols: usize,
}

impl Solver<'_> {
    /// Replaces the defects in one row by its cells.
    #[inline(always)]
    fn solve<S: Simd>(&self, simd: S, row: usize, sums: &mut [u64], grid: &mut BitGrid) {
        if row < self.border.margins.top {
            return pack_row(simd, self.border.top_row(row), grid.row_mut(row));
        }
        let (left, right) = self.border.ends(row);
        let mut first = self.sum::<u64>(Portable, &grid.words, grid.start(row));
        for (col, &state) in left.iter().enumerate() {
            // Cancel in advance what the recurrence is about to add to this border cell.
            let added = self
                .lags
                .iter()
                .filter(|&&lag| lag <= col)
                .fold(0, |sum, lag| sum ^ left[col - lag]);
            set_bit(std::slice::from_mut(&mut first), col, (state ^ added).into());
        }
        match self.lags[..] {
            [] => self.scan_by_vectors::<S, 64>(simd, first, row, sums, grid),
            [1] => self.scan_by_vectors::<S, 1>(simd, first, row, sums, grid),
            [2] => self.scan_by_vectors::<S, 2>(simd, first, row, sums, grid),
            _ => self.scan_by_words(first, row, grid),
        }
        for (col, &state) in (self.cols - right.len()..).zip(right) {
            set_bit(grid.row_mut(row), col, state.into());
        }
    }

    /// Replaces defects by cells in rows of one word, whose `lags` are known to the compiler.
    #[inline(always)]
    fn solve_words(&self, lags: &[usize], rows: Range<usize>, grid: &mut BitGrid) {
        let Margins { top, left, right, .. } = self.border.margins;
        let first = top.clamp(rows.start, rows.end);
        for row in rows.start..first {
            pack_row(Portable, self.border.top_row(row), grid.row_mut(row));
        }
        if first == rows.end {
            return;
        }
        let (start, end) = (grid.start(first), grid.start(rows.end));
        let (at_left, at_right) = (!(u64::MAX << left), u64::MAX << 1 << (self.cols - right - 1));
        let (inner, own) = (!(at_left | at_right), &mut grid.words[start..end]);
        own.iter_mut().for_each(|word| *word = (*word ^ self.constant) & inner);
        for (col, states) in self.border.sides(first) {
            own.iter_mut().zip(states).for_each(|(word, state)| *word |= u64::from(state) << col);
        }
        let above = Vec::from_iter(self.rule.above().map(|input| (input.up, input.right as u32)));
        let words = &mut grid.words[..end];
        for at in start..end {
            // What a turn brings round the ends spoils only border cells.
            let inputs = above.iter().map(|&(up, right)| words[at - up].rotate_right(right));
            let (own, sum) = (words[at], inputs.fold(0, |sum, input| sum ^ input));
            // Cancel in advance what the recurrence is about to add to the border cells.
            let given = lags.iter().fold(own, |given, lag| given ^ own << lag & at_left);
            words[at] = at_right.select(own, scan_lanes(given ^ sum & inner, lags));
        }
    }

    /// The term t for the vector at `words[at]`. Reads past a row's ends spoil only border cells.
    #[inline(always)]
    fn sum<V: Vector>(&self, token: V::Token, words: &[u64], at: usize) -> V {
        let mut sum = V::load(token, &words[at..]) ^ V::splat(token, self.constant);
        for &back in &self.above {
            sum = sum
                ^ V::load_shifted(
                    token,
                    &words[at - back.div_ceil(64)..],
                    back.wrapping_neg() as u32 % 64,
                );
        }
        sum
    }

    /// Solves all words of a row at once, for one `LAG` that divides 64, or none if it is 64.
    /// Earlier words only add their last `LAG` cells over and over, which is mended afterwards.
    #[inline(always)]
    fn scan_by_vectors<S: Simd, const LAG: usize>(
        &self,
        simd: S,
        first: u64,
        row: usize,
        sums: &mut [u64],
        grid: &mut BitGrid,
    ) {
        let (words, start) = (&grid.words[..], grid.start(row));
        if sums.len() >= S::Native::LANES {
            for strip in strip_starts(sums.len(), S::Native::LANES) {
                let sum = self.sum::<S::Native>(simd, words, start + strip);
                scan_lanes(sum, &[LAG]).store(&mut sums[strip..]);
            }
        } else {
            for (at, sum) in (start..).zip(sums.iter_mut()).skip(1) {
                *sum = scan_lanes(self.sum::<u64>(Portable, words, at), &[LAG]);
            }
        }
        sums[0] = scan_lanes(first, &[LAG]);
        // 1 + 2ᴸ + 2²ᴸ + ... for L = `LAG`: a factor that repeats L cells along a word.
        let repeat = if LAG < 64 { u64::MAX / (u64::MAX >> (64 - LAG)) } else { 0 };
        let mut carry = 0;
        for (word, sum) in grid.row_mut(row).iter_mut().zip(sums) {
            *word = *sum ^ (carry * repeat);
            carry ^= *sum >> (64 - LAG);
        }
    }

    /// Solves word by word, feeding each the cells that it needs of the one before.
    #[inline(always)]
    fn scan_by_words(&self, first: u64, row: usize, grid: &mut BitGrid) {
        let start = grid.start(row);
        grid.words[start] = scan_lanes(first, &self.lags);
        for at in start + 1..start + grid.stride {
            let fed = self.lags.iter().fold(0, |fed, lag| fed ^ grid.words[at - 1] >> (64 - lag));
            grid.words[at] =
                scan_lanes(self.sum::<u64>(Portable, &grid.words, at) ^ fed, &self.lags);
        }
    }
}

/// Solves the recurrence inside each word, by a prefix scan.
#[inline(always)]
fn scan_lanes<V: Vector>(mut words: V, lags: &[usize]) -> V {
    for doubling in 0..6 {
        let before = words;
        for lag in lags.iter().filter(|&lag| lag << doubling < 64) {
            words = words ^ before.shl((lag << doubling) as u32);
        }
    }
    words
}
