//! The best repeats among random rows.
//!
//! The pairs of figure cells at offset (x, y) number R(y·d - x), where R is the row's cyclic
//! autocorrelation. So half a width of popcounts scores every shift d. Rows are drawn and scored a
//! block at a time, with word w of all rows side by side, so that every loop runs across rows.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::Mutex;

use super::pattern::least_rotation;
use super::{Filter, Pattern};
use crate::error::require;
use crate::grid::bitgrid::pack_row;
use crate::random::{Key, Purpose, Source, Stream, split_le};
use crate::runtime::lock;
use crate::simd::{Simd, dispatch};
use crate::{Result, Runtime};

/// How many rows come from one stream.
const BLOCK_ROWS: usize = 256;
const MAX_WIDTH: usize = 4096;

/// One word of each row of a block.
type Column = [u64; BLOCK_ROWS];
/// One number for each row of a block.
type Counts = [i32; BLOCK_ROWS];

/// The random rows of a search.
#[derive(Clone, Copy)]
pub struct RandomRows {
    /// The length of a row.
    pub width: usize,
    /// How many cells of a row are 1.
    pub figure: usize,
    /// Whether odd lines are inverted.
    pub invert: bool,
    /// How many rows to draw.
    pub tries: u64,
    /// The seed.
    pub key: Key,
}

/// The best patterns so far. The bits of a score, which is never negative, sort as it does.
struct TopK {
    found: BTreeSet<(Reverse<u64>, Vec<u8>, usize)>,
    max: usize,
}

impl TopK {
    /// The score below which nothing can be among the best.
    fn cutoff(&self) -> f64 {
        let worst = self.found.last().filter(|_| self.found.len() == self.max);
        worst.map_or(0.0, |(score, ..)| f64::from_bits(score.0))
    }

    fn insert(&mut self, score: f64, row: Vec<u8>, shift: usize) {
        self.found.insert((Reverse(score.to_bits()), row, shift));
        if self.found.len() > self.max {
            self.found.pop_last();
        }
    }
}

/// The `max` best (row, shift) that pass the filter, with each row in its least rotation.
///
/// The score of shift d is `weights[d]` times the figure's links: 4 for each pair of cells that
/// share an edge, and 1 for each pair that share a corner.
pub fn search(
    runtime: Runtime,
    rows: RandomRows,
    weights: &[f64],
    filter: Filter,
    max: usize,
) -> Result<Vec<(Vec<u8>, usize)>> {
    let RandomRows { width, figure, invert, tries, .. } = rows;
    require(0 < figure && figure < width && width <= MAX_WIDTH, "a row must have both states")?;
    require(weights.len() <= width && weights.iter().all(|&w| w > 0.0), "bad weights")?;
    let best = Mutex::new(TopK { found: BTreeSet::new(), max });

    // With inversion, a cell pairs with the next line's where that line's row has no figure.
    let (figure, ground) = (figure as i32, (width - figure) as i32);
    let (base, along, across) = if invert { (4 * ground + 8 * figure, 8, -2) } else { (0, 4, 1) };
    // The most that one lag's pairs, which number 0 to `figure`, can add to the links.
    let max_across = (across * figure).max(0);
    let (blocks, group) = (tries.div_ceil(BLOCK_ROWS as u64), (MAX_WIDTH / width) as u64);

    let nanos = (tries as usize).saturating_mul(width) / 4;
    runtime.for_each(nanos, 0..blocks.div_ceil(group), |task| {
        let mut cutoff = lock(&best).cutoff();
        for block in task * group..blocks.min((task + 1) * group) {
            let used = (tries - block * BLOCK_ROWS as u64).min(BLOCK_ROWS as u64) as usize;
            dispatch!(runtime, simd => {
                let bits = sample_rows(simd, rows, block);
                let beside = autocorrelate(&bits, width, 1).map(|pairs| base + along * pairs);
                let max_beside = beside.iter().copied().fold(0, i32::max);
                for (shift, &weight) in weights.iter().enumerate() {
                    if shift % 64 == 63 {
                        runtime.check_interrupt()?;
                    }
                    // Most shifts, and then most rows, fall short whatever their other pairs are.
                    let needed = (cutoff / weight) as i32 - 2 * max_across;
                    if max_beside + 4 * max_across < needed {
                        continue;
                    }
                    let mut edges = autocorrelate(&bits, width, shift);
                    edges.iter_mut().zip(beside).for_each(|(n, beside)| *n = beside + 4 * across * *n);
                    for r in rows_at_least(simd, &edges, needed).take_while(|&r| r < used) {
                        let [before, after] = [shift.abs_diff(1), shift + 1];
                        let corners = pairs(&bits, width, before, r) + pairs(&bits, width, after, r);
                        let score = weight * f64::from(edges[r] + across * corners);
                        if score >= cutoff {
                            runtime.check_interrupt()?;
                            let row = unpack(&bits, width, r);
                            if filter.passes(runtime, Pattern { row: &row, shift, invert })? {
                                let (row, mut best) = (least_rotation(&row).0, lock(&best));
                                best.insert(score, row, shift);
                                cutoff = best.cutoff();
                            }
                        }
                    }
                }
                Ok(())
            })?;
        }
        runtime.progress(task * group, blocks)
    })?;
    Ok(std::mem::take(&mut lock(&best).found)
        .into_iter()
        .map(|(_, row, shift)| (row, shift))
        .collect())
}

/// The rows, in order, whose count is at least `needed`.
#[inline(always)]
fn rows_at_least(simd: impl Simd, counts: &Counts, needed: i32) -> impl Iterator<Item = usize> {
    let (mut flags, mut words) = ([0; BLOCK_ROWS], [0; BLOCK_ROWS / 64]);
    flags.iter_mut().zip(counts).for_each(|(flag, &count)| *flag = u8::from(count >= needed));
    pack_row(simd, &flags, &mut words);
    let mut at = 0;
    std::iter::from_fn(move || {
        while *words.get(at)? == 0 {
            at += 1;
        }
        let row = 64 * at + words[at].trailing_zeros() as usize;
        words[at] &= words[at] - 1;
        Some(row)
    })
}

/// Samples a block of rows by Floyd's algorithm, each doubled so that a rotation is a shift.
#[inline(always)]
fn sample_rows(
    simd: impl Simd,
    RandomRows { width, figure, key, .. }: RandomRows,
    block: u64,
) -> Vec<Column> {
    let mut stream = Stream::new(simd, Source { key, purpose: Purpose::ROWS, item: 0 }, block);
    let (words, mut random) = (width.div_ceil(64), [0; BLOCK_ROWS / 2]);
    let mut bits = vec![[0; BLOCK_ROWS]; 2 * words + 2];
    for last in width - figure..width {
        stream.fill(&mut random);
        let choices = split_le::<u32>(&mut random).iter();
        let choices = choices.map(|&r| (u64::from(r) * u64::from(last as u32 + 1)) >> 32);
        if words == 1 {
            for (row, choice) in bits[0].iter_mut().zip(choices) {
                // Take `choice`, or `last` if `choice` was taken already.
                *row |= 1 << choice | (*row >> choice & 1) << last;
            }
        } else {
            for (r, choice) in choices.map(|choice| choice as usize).enumerate() {
                let cell =
                    if bits[choice / 64][r] >> (choice % 64) & 1 == 1 { last } else { choice };
                bits[cell / 64][r] |= 1 << (cell % 64);
            }
        }
    }
    for word in (0..words).rev() {
        let (from, to) = (bits[word], word + width / 64);
        for (r, from) in from.into_iter().enumerate() {
            bits[to][r] |= from << (width % 64);
            bits[to + 1][r] |= from >> 1 >> (63 - width % 64);
        }
    }
    bits
}

/// The pairs at a lag whose first cell is in one word of row `r`.
#[inline(always)]
fn pairs_in_word(bits: &[Column], width: usize, lag: usize, word: usize, r: usize) -> i32 {
    let (low, high) = (bits[word + lag / 64][r], bits[word + lag / 64 + 1][r]);
    let inside = u64::MAX >> (64 * word + 64).saturating_sub(width);
    (bits[word][r] & inside & (low >> (lag % 64) | high << 1 << (63 - lag % 64))).count_ones()
        as i32
}

/// The cyclic autocorrelation R(lag) of one row.
#[inline(always)]
fn pairs(bits: &[Column], width: usize, lag: usize, r: usize) -> i32 {
    let mut pairs = 0;
    for word in 0..width.div_ceil(64) {
        pairs += pairs_in_word(bits, width, lag, word, r);
    }
    pairs
}

/// The cyclic autocorrelation R(lag) of every row.
#[inline(always)]
fn autocorrelate(bits: &[Column], width: usize, lag: usize) -> Counts {
    let mut counts = [0; BLOCK_ROWS];
    for word in 0..width.div_ceil(64) {
        for (r, count) in counts.iter_mut().enumerate() {
            *count += pairs_in_word(bits, width, lag, word, r);
        }
    }
    counts
}

fn unpack(bits: &[Column], width: usize, r: usize) -> Vec<u8> {
    (0..width).map(|cell| (bits[cell / 64][r] >> (cell % 64)) as u8 & 1).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_solid_run_has_the_most_links_when_nothing_shifts() {
        for runtime in Runtime::all() {
            let rows = RandomRows { width: 70, figure: 2, invert: false, tries: 9000, key: [1, 2] };
            let best = search(runtime, rows, &[1.0], Filter::default(), 1).unwrap();
            assert_eq!(best, [([vec![0; 68], vec![1; 2]].concat(), 0)]);
        }
    }
}
