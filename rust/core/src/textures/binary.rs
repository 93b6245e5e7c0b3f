//! Two-level glider textures, at one bit per cell.
//!
//! Inputs in earlier rows are XORed in as shifted words. Inputs in the target's own row make it
//! a recurrence y = t + Qy, where Q is a sum of shifts. Over GF(2) its solution is
//! y = (1 + Q)(1 + Q²)(1 + Q⁴)... t, and Q² is Q with every shift doubled.

use super::Recurrence;
use super::border::Border;
use crate::bitgrid::{BitGrid, pack_row, set_bit};
use crate::grid::task_rows;
use crate::random::{BLOCK, Bernoulli, Source, Stream};
use crate::simd::{Simd, dispatch};
use crate::{GridMut, Result, Runtime};

pub(super) fn texture(
    runtime: Runtime,
    rule: Recurrence,
    border: &Border,
    defects: Option<(&Bernoulli, Source)>,
    out: GridMut,
) -> Result {
    let (rows, cols) = (out.rows, out.cols);
    let mut grid = BitGrid::new(rows, cols)?;
    if let Some((coin, source)) = defects {
        let words = grid.body_mut();
        runtime.for_each(
            4 * words.len(),
            (0..).zip(words.chunks_mut(BLOCK / 8)),
            |(block, words)| {
                dispatch!(runtime, simd => coin.fill(&mut Stream::new(simd, source, block), words));
                Ok(())
            },
        )?;
    }
    let lags: Vec<usize> = rule.lags().iter().map(|&(lag, _)| lag).collect();
    for first in (0..rows).step_by(task_rows(cols)) {
        dispatch!(runtime, simd => for row in first..rows.min(first + task_rows(cols)) {
            solve_row(simd, rule, &lags, border, (row, cols), &mut grid);
        });
        runtime.check()?;
    }
    grid.unpack(runtime, out)
}

/// Replaces the defects in one row by its cells.
#[inline(always)]
fn solve_row(
    simd: impl Simd,
    rule: Recurrence,
    lags: &[usize],
    border: &Border,
    (row, cols): (usize, usize),
    grid: &mut BitGrid,
) {
    if row < border.margins.top {
        return pack_row(simd, border.top_row(row), grid.row_mut(row));
    }
    let (start, stride) = (grid.start(row), grid.stride);
    let (earlier, words) = grid.words.split_at_mut(start);
    let words = &mut words[..stride];

    let constant = u64::from(rule.constant).wrapping_neg();
    for word in words.iter_mut() {
        *word ^= constant;
    }
    for input in rule.above() {
        xor_shifted(words, &earlier[start - input.up * stride..][..stride], input.right);
    }

    let (left, right) = border.ends(row);
    for (col, &state) in left.iter().enumerate() {
        // Cancel in advance what the recurrence is about to add to this border cell.
        let added =
            lags.iter().filter(|&&lag| lag <= col).fold(0, |sum, lag| sum ^ left[col - lag]);
        set_bit(words, col, (state ^ added).into());
    }
    match lags {
        [] => {}
        [1] => scan_one_lag::<1>(words),
        [2] => scan_one_lag::<2>(words),
        _ => scan(words, lags),
    }
    for (col, &state) in (cols - right.len()..).zip(right) {
        set_bit(words, col, state.into());
    }
}

/// XORs cell `c + right` of `source` into each cell `c`.
#[inline(always)]
fn xor_shifted(words: &mut [u64], source: &[u64], right: isize) {
    let (shift, last) = (right.unsigned_abs(), words.len() - 1);
    let pairs = source.iter().zip(&source[1..]);
    if right >= 0 {
        for (word, (here, next)) in words.iter_mut().zip(pairs) {
            *word ^= here >> shift | next << 1 << (63 - shift);
        }
        words[last] ^= source[last] >> shift;
    } else {
        words[0] ^= source[0] << shift;
        for (word, (previous, here)) in words[1..].iter_mut().zip(pairs) {
            *word ^= here << shift | previous >> (64 - shift);
        }
    }
}

/// Solves the recurrence inside one word.
#[inline(always)]
fn scan_word(mut word: u64, lags: &[usize]) -> u64 {
    for doubling in 0..6 {
        let before = word;
        for lag in lags {
            word ^= before.unbounded_shl((lag << doubling) as u32);
        }
    }
    word
}

/// Solves the recurrence word by word, feeding each the cells that it needs of the one before.
#[inline(always)]
fn scan(words: &mut [u64], lags: &[usize]) {
    let mut previous = 0;
    for word in words {
        *word = scan_word(lags.iter().fold(*word, |sum, lag| sum ^ previous >> (64 - lag)), lags);
        previous = *word;
    }
}

/// With one lag that divides 64, earlier words only add their last `LAG` cells over and over, so
/// all words can be scanned at once and mended afterwards.
#[inline(always)]
fn scan_one_lag<const LAG: usize>(words: &mut [u64]) {
    for word in words.iter_mut() {
        *word = scan_word(*word, &[LAG]);
    }
    let repeat = u64::MAX / ((1 << LAG) - 1);
    let mut carry = 0;
    for word in words {
        let last = *word >> (64 - LAG);
        *word ^= carry * repeat;
        carry ^= last;
    }
}
