//! Drawing the rows of a Markov texture, 512 cells at a time.
//!
//! A toss for chance p is p's binary digit at a random place, which is the first with chance ½,
//! the second with chance ¼, and so on. The place does not depend on p. So 512 cells find their
//! places together, and read the digits both for C = 0 and for C = 1, with A and B known from the
//! row above. What remains is a chain along the row.

use std::ops::Range;

use crate::grid::bitgrid::{BitGrid, bit};
use crate::math::markov_chain;
use crate::random::{Source, Stream, StreamState};
use crate::simd::{Simd, Vector, dispatch};
use crate::{Result, Runtime, memory};

/// Digits read between two looks at whether every toss is settled.
const DIGITS_PER_CHECK: usize = 4;

/// A Markov texture's probabilities of a 1, in units of 2⁻⁶⁴.
#[derive(Clone, Copy)]
pub struct Transitions {
    /// The probability for the first cell.
    pub first: u64,
    /// The probabilities for the rest of the first row, by the cell to the left.
    pub across: [u64; 2],
    /// The probabilities for the rest of the first column, by the cell above.
    pub down: [u64; 2],
    /// The probabilities for every other cell, by A + 2B + 4C.
    pub inner: [u64; 8],
}

/// For each place and each C, the digit as a truth table of A + 2B.
type Digits = [[u8; 2]; 64];

fn digits(chances: [u64; 8]) -> Digits {
    let table = |place: usize, four: &[u64]| {
        four.iter().rev().fold(0, |table, chance| table << 1 | (chance >> (63 - place)) as u8 & 1)
    };
    std::array::from_fn(|place| [table(place, &chances[..4]), table(place, &chances[4..])])
}

pub(super) struct Rule {
    chances: Transitions,
    /// The digits of the chances in the first row, and in the others.
    top: Digits,
    inner: Digits,
}

impl Rule {
    pub fn new(chances: Transitions) -> Self {
        let top = digits(std::array::from_fn(|case| chances.across[case / 4]));
        Self { chances, top, inner: digits(chances.inner) }
    }
}

/// The rows of one texture, which must be drawn in order.
pub(super) struct RowSampler<'a> {
    rule: &'a Rule,
    source: Source,
    stream: StreamState,
    /// The chain of the row in hand.
    d: Vec<u64>,
    g: Vec<u64>,
}

impl<'a> RowSampler<'a> {
    pub fn new(rule: &'a Rule, source: Source, cols: usize) -> Result<Self> {
        let padded = cols.div_ceil(64).next_multiple_of(8);
        let (d, g) = (memory::filled(padded, 0)?, memory::filled(padded, 0)?);
        Ok(Self { rule, source, stream: source.state(0), d, g })
    }

    /// Draws the next rows into a grid that holds the one before them.
    pub fn draw(&mut self, runtime: Runtime, grid: &mut BitGrid, rows: Range<usize>) {
        let Self { rule, source, d, g, .. } = self;
        dispatch!(runtime, simd => {
            let mut stream = Stream::from_state(simd, &self.stream);
            for row in rows {
                let (chance, digits) = match row {
                    0 => (rule.chances.first, &rule.top),
                    _ => (rule.chances.down[bit(grid.row(row - 1), 0) as usize], &rule.inner),
                };
                let start = source.at(row as u64)[0] < chance;
                // Above the first row, and beside every row, there are words to read.
                let above = &grid.words[grid.start(row) - grid.stride - 1..];
                if grid.stride == 1 {
                    let cells = draw_word(&mut stream, digits, above[1], start);
                    grid.row_mut(row)[0] = cells;
                    continue;
                }
                draw_row(&mut stream, digits, above, start, d, g);
                markov_chain::propagate_carry(d, g, false);
                let cells = grid.row_mut(row);
                cells.copy_from_slice(&d[..cells.len()]);
            }
            self.stream = stream.state();
        });
    }
}

/// The chain of one row, which begins with `start`. `above` begins one word before the last row.
#[inline(always)]
fn draw_row<S: Simd>(
    stream: &mut Stream<S>,
    digits: &Digits,
    above: &[u64],
    start: bool,
    d: &mut [u64],
    g: &mut [u64],
) {
    let simd = stream.simd;
    let zero = S::U64x8::splat(simd, 0);
    let corner = S::U64x8::load(simd, &[1, 0, 0, 0, 0, 0, 0, 0]);
    for at in (0..d.len()).step_by(8) {
        let a = S::U64x8::load_shifted(simd, &above[at..], 63);
        let b = S::U64x8::load(simd, &above[at + 1..]);
        let mut after = sample_cells(
            stream,
            digits,
            [a, b],
            #[inline(always)]
            |lanes| lanes,
        );
        if at == 0 {
            let start = if start { corner } else { zero };
            after = [corner.select(start, after[0]), corner.select(start, after[1])];
        }
        let solved = markov_chain::prefix_scan(after);
        solved.0.store(&mut d[at..]);
        solved.1.store(&mut g[at..]);
    }
}

/// The cells of a row of one word. It draws as much as any row does, but looks at less.
#[inline(always)]
fn draw_word<S: Simd>(stream: &mut Stream<S>, digits: &Digits, above: u64, start: bool) -> u64 {
    let after = sample_cells(
        stream,
        digits,
        [above << 1, above],
        #[inline(always)]
        |lanes| {
            let mut words = [0; 8];
            lanes.store(&mut words);
            words[0]
        },
    );
    markov_chain::prefix_scan(after.map(|cells| cells & !1 | u64::from(start))).0
}

/// What cells would be after a 0 and after a 1. Of the 512 tosses, `kept` gives those that count.
#[inline(always)]
fn sample_cells<S: Simd, V: Vector>(
    stream: &mut Stream<S>,
    digits: &Digits,
    [a, b]: [V; 2],
    kept: impl Fn(S::U64x8) -> V,
) -> [V; 2] {
    let mut undecided = S::U64x8::splat(stream.simd, !0);
    let zero = kept(!undecided);
    let (mut tables, mut after) = ([zero; 16], [zero; 2]);
    for (case, holds) in [!(a | b), a & !b, b & !a, a & b].into_iter().enumerate() {
        for lower in 0..1 << case {
            tables[1 << case | lower] = tables[lower] | holds;
        }
    }
    for group in digits.as_chunks::<DIGITS_PER_CHECK>().0 {
        for digit in group {
            let settled = undecided & stream.draw();
            undecided = undecided ^ settled;
            after[0] = after[0] | (kept(settled) & tables[usize::from(digit[0] & 15)]);
            after[1] = after[1] | (kept(settled) & tables[usize::from(digit[1] & 15)]);
        }
        if undecided.is_zero() {
            break;
        }
    }
    after
}
