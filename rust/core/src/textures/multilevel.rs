//! Glider textures of three or more levels, at one byte per cell.
//!
//! An input in the target's own row gives y[c] = t[c] ± y[c - d]. Substituting that into itself
//! gives y[c] = (t[c] ± t[c - d]) + y[c - 2d]: the same form, with twice the lag. A few such stages
//! make the lag a whole vector long, and then a vector of cells can be solved at once.

use super::Recurrence;
use super::border::Border;
use crate::grid::task_rows;
use crate::random::{BLOCK, Categorical, Source};
use crate::simd::{Simd, Words, dispatch};
use crate::{GridMut, Result, Runtime, memory};

/// The bytes of the widest vector. Working rows are padded to a multiple of it.
const WIDEST: usize = 64;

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
                |at, samples: &[u16]| {
                    cells[at..].iter_mut().zip(samples).for_each(|(cell, &sample)| *cell = sample as u8);
                    true
                },
            ));
            Ok(())
        })?;
    }
    let width = cols.next_multiple_of(WIDEST);
    let (pitch, depth) = (width + 2 * WIDEST, border.margins.top.clamp(1, 32));
    let mut bytes = memory::filled((depth + 1) * pitch + WIDEST, 0u8)?;
    let aligned = bytes.as_ptr().align_offset(WIDEST).min(WIDEST);
    let (sums, history) = bytes[aligned..].split_at_mut(pitch);
    let (sums, has_defects) = (&mut sums[..width], defects.is_some());
    let mut solver =
        Solver { rule, lags: rule.lags(), border, has_defects, sums, history, pitch, depth };
    for first in (0..rows).step_by(task_rows(cols)) {
        dispatch!(runtime, simd => for row in first..rows.min(first + task_rows(cols)) {
            solver.solve(simd, runtime, row, &mut cells[row * cols..][..cols]);
        });
        runtime.check()?;
    }
    Ok(())
}

struct Solver<'a> {
    rule: Recurrence<'a>,
    lags: Vec<(usize, u8)>,
    border: &'a Border<'a>,
    has_defects: bool,
    /// The terms t of the row in hand.
    sums: &'a mut [u8],
    /// The latest `depth` rows, `pitch` bytes apart, with room to read past either end.
    history: &'a mut [u8],
    pitch: usize,
    depth: usize,
}

impl Solver<'_> {
    #[inline(always)]
    fn start(&self, row: usize) -> usize {
        row % self.depth * self.pitch + WIDEST
    }

    /// Replaces the defects in one row by its cells.
    #[inline(always)]
    fn solve<S: Simd>(&mut self, simd: S, runtime: Runtime, row: usize, cells: &mut [u8]) {
        let (cols, levels, start) = (cells.len(), self.rule.levels, self.start(row));
        if row < self.border.margins.top {
            cells.copy_from_slice(self.border.top_row(row));
            return self.history[start..][..cols].copy_from_slice(cells);
        }
        let ring = Ring::<S::Native>::new(simd, levels);
        self.sums.fill(self.rule.constant);
        if self.has_defects {
            for (sum, &defect) in self.sums.iter_mut().zip(&*cells) {
                *sum = add(*sum, defect, levels);
            }
        }
        for input in self.rule.above() {
            let source =
                &self.history[self.start(row - input.up).wrapping_add_signed(input.right)..];
            ring.multiply_add(self.sums, input.weight, source);
        }

        let (left, right) = self.border.ends(row);
        let solved = &mut self.history[start..][..self.sums.len()];
        let mut written = 0;
        match self.lags[..] {
            [(lag @ (1 | 2), weight)] if weight == 1 || weight == levels - 1 => {
                for (col, &state) in left.iter().enumerate() {
                    // Cancel in advance what the recurrence is about to add to this border cell.
                    let added = if col < lag { 0 } else { left[col - lag] };
                    self.sums[col] =
                        add(state, if weight == 1 { levels - added } else { added }, levels);
                }
                written = match lag {
                    1 => ring.scan::<1>(self.sums, weight != 1, solved, cells),
                    _ => ring.scan::<2>(self.sums, weight != 1, solved, cells),
                };
            }
            _ => {
                solved.copy_from_slice(self.sums);
                solved[..left.len()].copy_from_slice(left);
                for first in (left.len()..cols).step_by(1 << 20) {
                    let end = cols.min(first + (1 << 20));
                    scan_by_cells(&mut solved[..end], first, &self.lags, levels);
                    if end < cols && runtime.check().is_err() {
                        break;
                    }
                }
            }
        }
        solved[cols - right.len()..cols].copy_from_slice(right);
        let rest = written.min(cols - right.len());
        cells[rest..].copy_from_slice(&solved[rest..cols]);
    }
}

/// a + b modulo `levels`, for a sum under twice that. If the sum is under `levels`, the difference
/// wraps to something larger, and loses the comparison.
#[inline(always)]
fn add(a: u8, b: u8, levels: u8) -> u8 {
    (a + b).min((a + b).wrapping_sub(levels))
}

/// Solves a row whose own inputs allow no doubling, from column `first` on.
fn scan_by_cells(row: &mut [u8], first: usize, lags: &[(usize, u8)], levels: u8) {
    for col in if lags.is_empty() { 0..0 } else { first..row.len() } {
        let terms = lags.iter().map(|&(lag, weight)| u32::from(weight) * u32::from(row[col - lag]));
        row[col] = ((u32::from(row[col]) + terms.sum::<u32>()) % u32::from(levels)) as u8;
    }
}

/// Arithmetic modulo the levels, on every byte of a vector. No sum carries into the next byte.
struct Ring<V: Words> {
    proof: V::Proof,
    levels: u8,
    modulus: V,
}

impl<V: Words> Ring<V> {
    const BYTES: usize = 8 * V::LANES;

    #[inline(always)]
    fn new(proof: V::Proof, levels: u8) -> Self {
        Self { proof, levels, modulus: V::splat(proof, u64::from_le_bytes([levels; 8])) }
    }

    #[inline(always)]
    fn add(&self, a: V, b: V) -> V {
        a.wrapping_add(b).reduce_bytes(self.modulus)
    }

    /// levels - b. In a byte !x is 255 - x, so !(b + !levels) = 255 - b - (255 - levels).
    #[inline(always)]
    fn negate(&self, b: V) -> V {
        !b.wrapping_add(!self.modulus)
    }

    /// Adds `weight` times `source` to `sums`.
    #[inline(always)]
    fn multiply_add(&self, sums: &mut [u8], weight: u8, source: &[u8]) {
        for (sum, term) in sums.chunks_exact_mut(Self::BYTES).zip(source.chunks_exact(Self::BYTES))
        {
            let term = V::load_bytes(self.proof, term);
            let mut product = term;
            if weight == self.levels - 1 {
                product = self.negate(term);
            } else {
                for bit in (0..weight.ilog2()).rev() {
                    product = self.add(product, product);
                    product =
                        if weight >> bit & 1 == 1 { self.add(product, term) } else { product };
                }
            }
            self.add(V::load_bytes(self.proof, sum), product).store_bytes(sum);
        }
    }

    /// Solves y[c] = t[c] ± y[c - LAG] into `solved`, and into as many whole vectors of `cells` as
    /// there are. Returns how many cells that is.
    #[inline(always)]
    fn scan<const LAG: usize>(
        &self,
        sums: &[u8],
        negative: bool,
        solved: &mut [u8],
        cells: &mut [u8],
    ) -> usize {
        let written = cells.len() / Self::BYTES * Self::BYTES;
        let mut cells = cells.chunks_exact_mut(Self::BYTES);
        // What each stage took in for the vector before, and that vector's result.
        let (mut before, mut result) = ([V::splat(self.proof, 0); 6], V::splat(self.proof, 0));
        for (sum, solved) in
            sums.chunks_exact(Self::BYTES).zip(solved.chunks_exact_mut(Self::BYTES))
        {
            let mut sum = V::load_bytes(self.proof, sum);
            for stage in LAG.ilog2()..Self::BYTES.ilog2() {
                let previous = std::mem::replace(&mut before[stage as usize], sum);
                let lagged = match stage {
                    0..3 => sum.shl(8 << stage) | sum.slide(previous, 1).shr(64 - (8 << stage)),
                    _ => sum.slide(previous, 1 << (stage - 3)),
                };
                sum = self.add(
                    sum,
                    if negative && 1 << stage == LAG { self.negate(lagged) } else { lagged },
                );
            }
            result = self.add(sum, result);
            result.store_bytes(solved);
            if let Some(cells) = cells.next() {
                result.store_bytes(cells);
            }
        }
        written
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[inline(always)]
    fn multiply_add<S: Simd>(simd: S, levels: u8, sums: &mut [u8], weight: u8, source: &[u8]) {
        Ring::<S::Native>::new(simd, levels).multiply_add(sums, weight, source);
    }

    #[test]
    fn multiply_add_is_exact_for_every_modulus() {
        for (runtime, levels) in Runtime::all().flat_map(|r| (3..=128u8).map(move |l| (r, l))) {
            let source: [u8; 128] = std::array::from_fn(|i| i as u8 % levels);
            for weight in 1..levels {
                let mut sums = [levels - 1; 128];
                dispatch!(runtime, simd => multiply_add(simd, levels, &mut sums, weight, &source));
                let exact = |b| {
                    (u16::from(levels - 1) + u16::from(weight) * u16::from(b)) % u16::from(levels)
                };
                assert_eq!(sums.map(u16::from), source.map(exact));
            }
        }
    }
}
