//! Glider textures of three or more levels, at one byte per cell.
//!
//! Everything is built on one vector operation, a + w·b modulo the levels. An input in the
//! target's own row gives y[c] = t[c] + w·y[c - d]. Substituting that into itself gives
//! y[c] = (t[c] + w·t[c - d]) + w²·y[c - 2d]: the same form, with twice the lag. A few such
//! passes make the lag a whole vector long, and then a vector of cells can be solved at once.

use super::Recurrence;
use super::border::Border;
use crate::grid::task_rows;
use crate::random::{BLOCK, Categorical, Source};
use crate::simd::dispatch;
use crate::{GridMut, Result, Runtime, memory};

/// Cells handled at once. Rows are padded to a multiple of it.
const LANES: usize = 64;
/// Zeros before a working row, for the longest lag to read.
const LEAD: usize = 2 * LANES;

pub(super) fn texture(
    runtime: Runtime,
    rule: Recurrence,
    border: &Border,
    defects: Option<(&Categorical, Source)>,
    out: GridMut,
) -> Result {
    let GridMut { cells, rows, cols } = out;
    if let Some((die, source)) = defects {
        let (nanos, blocks) = (cells.len() / 2, (0..).step_by(BLOCK).zip(cells.chunks_mut(BLOCK)));
        runtime.for_each(nanos, blocks, |(first, cells)| {
            dispatch!(runtime, simd => die.sample(
                simd,
                source,
                (first, cells.len()),
                #[inline(always)]
                |at, samples| for (cell, &sample) in cells[at..].iter_mut().zip(samples) {
                    *cell = sample as u8;
                },
            ));
            Ok(())
        })?;
    }
    let mut solver = Solver::new(rule, border, cols, defects.is_some())?;
    for first in (0..rows).step_by(task_rows(cols)) {
        dispatch!(runtime, _ => for row in first..rows.min(first + task_rows(cols)) {
            solver.solve(row, &mut cells[row * cols..][..cols]);
        });
        runtime.check()?;
    }
    Ok(())
}

/// Rows of scratch, each aligned, and with [`LEAD`] zeros before it and a spare vector after it.
struct Rows {
    bytes: Vec<u8>,
    origin: usize,
    pitch: usize,
}

impl Rows {
    fn new(count: usize, width: usize) -> Result<Self> {
        let pitch = LEAD + width + LANES;
        let bytes = memory::filled(count * pitch + LANES, 0u8)?;
        Ok(Self { origin: bytes.as_ptr().align_offset(LANES).min(LANES), bytes, pitch })
    }

    /// A row with its padding.
    #[inline(always)]
    fn get(&mut self, row: usize) -> &mut [u8] {
        &mut self.bytes[self.origin + row * self.pitch..][..self.pitch]
    }
}

struct Solver<'a> {
    rule: Recurrence<'a>,
    lags: Vec<(usize, u8)>,
    border: &'a Border<'a>,
    has_defects: bool,
    width: usize,
    /// The latest rows of the texture; row r is at `r % depth`.
    history: Rows,
    depth: usize,
    /// Passes read one of these and write the other.
    work: [Rows; 2],
}

impl<'a> Solver<'a> {
    fn new(
        rule: Recurrence<'a>,
        border: &'a Border,
        cols: usize,
        has_defects: bool,
    ) -> Result<Self> {
        let (width, depth) = (cols.next_multiple_of(LANES), border.margins.top.clamp(1, 32));
        let (history, work) =
            (Rows::new(depth, width)?, [Rows::new(1, width)?, Rows::new(1, width)?]);
        Ok(Self { rule, lags: rule.lags(), border, has_defects, width, history, depth, work })
    }

    /// Replaces the defects in one row by its cells.
    #[inline(always)]
    fn solve(&mut self, row: usize, cells: &mut [u8]) {
        let (cols, width, levels) = (cells.len(), self.width, self.rule.levels);
        if row < self.border.margins.top {
            cells.copy_from_slice(self.border.top_row(row));
            return self.history.get(row % self.depth)[LEAD..][..cols].copy_from_slice(cells);
        }
        let [now, next] = &mut self.work;
        let (mut now, mut next) = (now.get(0), next.get(0));

        now[LEAD..][..width].fill(self.rule.constant);
        if self.has_defects {
            for (sum, &defect) in now[LEAD..].iter_mut().zip(cells.iter()) {
                *sum = reduce(*sum + defect, levels);
            }
        }
        for input in self.rule.above() {
            let source = self.history.get((row - input.up) % self.depth);
            let source = &source[LEAD.wrapping_add_signed(input.right)..];
            multiply_add(&now[LEAD..], input.weight, source, levels, &mut next[LEAD..][..width]);
            (now, next) = (next, now);
        }

        let (left, right) = self.border.ends(row);
        let solved = self.history.get(row % self.depth);
        if let [(mut lag, mut weight)] = self.lags[..] {
            for (col, &state) in left.iter().enumerate() {
                // Cancel in advance what the recurrence is about to add to this border cell.
                let added = if col < lag { 0 } else { multiply(weight, left[col - lag], levels) };
                now[LEAD + col] = reduce(state + (levels - added), levels);
            }
            while lag < LANES {
                multiply_add(
                    &now[LEAD..],
                    weight,
                    &now[LEAD - lag..],
                    levels,
                    &mut next[LEAD..][..width],
                );
                (now, next) = (next, now);
                (lag, weight) = (2 * lag, multiply(weight, weight, levels));
            }
            for at in (LEAD..LEAD + width).step_by(LANES) {
                let (before, vector) = solved.split_at_mut(at);
                multiply_add(&now[at..], weight, &before[at - lag..], levels, &mut vector[..LANES]);
            }
        } else {
            solved[LEAD..][..width].copy_from_slice(&now[LEAD..][..width]);
            solved[LEAD..][..left.len()].copy_from_slice(left);
            if !self.lags.is_empty() {
                scan(&mut solved[LEAD..][..cols], left.len(), &self.lags, levels);
            }
        }
        solved[LEAD + cols - right.len()..][..right.len()].copy_from_slice(right);
        cells.copy_from_slice(&solved[LEAD..][..cols]);
    }
}

/// Solves a row with several inputs of its own, cell by cell from column `first`.
fn scan(row: &mut [u8], first: usize, lags: &[(usize, u8)], levels: u8) {
    for col in first..row.len() {
        for &(lag, weight) in lags {
            row[col] = reduce(row[col] + multiply(weight, row[col - lag], levels), levels);
        }
    }
}

/// `value` modulo `levels`, for a value under twice that: a subtraction that goes below zero
/// wraps to something larger, and loses the comparison.
#[inline(always)]
fn reduce(value: u8, levels: u8) -> u8 {
    value.min(value.wrapping_sub(levels))
}

#[inline(always)]
fn multiply(a: u8, b: u8, levels: u8) -> u8 {
    if a == 1 { b } else { (u16::from(a) * u16::from(b) % u16::from(levels)) as u8 }
}

/// Sets `out`, a whole number of vectors, to a + weight·b modulo `levels`.
#[inline(always)]
fn multiply_add(a: &[u8], weight: u8, b: &[u8], levels: u8, out: &mut [u8]) {
    #[inline(always)]
    fn each(a: &[u8], b: &[u8], levels: u8, out: &mut [u8], scaled: impl Fn(u8) -> u8) {
        let inputs = a.as_chunks::<LANES>().0.iter().zip(b.as_chunks::<LANES>().0);
        for (out, (&a, &b)) in out.as_chunks_mut::<LANES>().0.iter_mut().zip(inputs) {
            for lane in 0..LANES {
                out[lane] = reduce(a[lane] + scaled(b[lane]), levels);
            }
        }
    }
    if weight == 1 {
        each(a, b, levels, out, |b| b);
    } else if weight == levels - 1 {
        each(a, b, levels, out, |b| levels - b);
    } else {
        // 256·weight/levels, rounded down, finds the quotient or one less, since b is under 256.
        let ratio = (u16::from(weight) << 8) / u16::from(levels);
        each(a, b, levels, out, |b| {
            let quotient = ((u16::from(b) * ratio) >> 8) as u8;
            reduce(b.wrapping_mul(weight).wrapping_sub(quotient.wrapping_mul(levels)), levels)
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn multiply_add_is_exact_for_every_modulus() {
        for levels in 3..=128u8 {
            let (a, b) =
                ([levels - 1; 128], std::array::from_fn::<_, 128, _>(|i| i as u8 % levels));
            for weight in 0..levels {
                let mut out = [0; 128];
                multiply_add(&a, weight, &b, levels, &mut out);
                let exact =
                    |b| (u16::from(a[0]) + u16::from(weight) * u16::from(b)) % u16::from(levels);
                assert_eq!(out.map(u16::from), b.map(exact));
            }
        }
    }
}
