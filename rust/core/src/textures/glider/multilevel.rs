//! Glider textures of three or more levels, at one byte per cell, by recursive doubling.
//!
//! Inputs in the target's own row make it a recurrence D(x)·y = t, where x moves a row one cell to
//! the right and D is 1 less a weighted sum of powers of x. Multiply both sides by D(-x). On the
//! left, D(x)·D(-x) has only even powers: it is a recurrence of the same form, with every lag
//! doubled. On the right it is one pass over the row. A few such passes make every lag at least a
//! vector long, and then a vector of cells can be solved at once.
//!
//! The usual case is `y[c] = t[c] + w·y[c - d]`, for d of 1 or 2. Its passes have the factors w,
//! w², w⁴, ..., and are made in registers.

use crate::grid::task_rows;
use crate::simd::{ModFactor, Simd, Vector, dispatch};
use crate::textures::Recurrence;
use crate::textures::border::Border;
use crate::{GridMut, Result, Runtime, memory};

/// The bytes of the widest vector. Working rows are padded to a multiple of it.
const MAX_VECTOR_BYTES: usize = 64;

/// A lag, and the factor on the cell that far to the left.
type Term = (usize, ModFactor);

/// How the rows of a rule are solved.
pub(super) struct Plan {
    /// The factor on each input in an earlier row.
    above: Vec<ModFactor>,
    lags: Vec<(usize, u8)>,
    /// The terms that each pass adds to t.
    passes: Vec<Vec<Term>>,
    /// The terms of the recurrence that is left after the passes.
    last: Vec<Term>,
    /// The lag d and the factors of the usual case, unless one of the factors is 0.
    single_lag: Option<(usize, [ModFactor; 7])>,
}

impl Plan {
    pub fn new(rule: Recurrence) -> Self {
        let (lags, levels) = (rule.lags(), i32::from(rule.levels));
        // The coefficients of D, as a polynomial in x to the power `unit`.
        let mut d = vec![0; lags.iter().map(|&(lag, _)| lag).fold(0, usize::max) + 1];
        lags.iter().for_each(|&(lag, weight)| d[lag] -= i32::from(weight));
        d[0] = 1;
        let terms = |d: &[i32], unit: usize, sign: fn(usize) -> i32| {
            let weights =
                (1..d.len()).map(|k| (k * unit, (sign(k) * d[k]).rem_euclid(levels) as u8));
            let counted = weights.filter(|&(_, weight)| weight != 0);
            Vec::from_iter(counted.map(|(lag, weight)| (lag, ModFactor::new(weight, rule.levels))))
        };
        let alternate = |k: usize| 1 - 2 * (k as i32 % 2);
        let mut passes = Vec::new();
        for unit in (0..MAX_VECTOR_BYTES.ilog2()).map(|doubling| 1 << doubling) {
            if d.iter().skip(1).step_by(2).all(|odd| odd % levels == 0) {
                d = d.into_iter().step_by(2).collect();
                continue;
            }
            passes.push(terms(&d, unit, alternate));
            let product = |k: usize| -> i32 {
                let pairs = (0..d.len()).filter_map(|j| Some((j, d.get(k.checked_sub(j)?)?)));
                pairs.map(|(j, other)| alternate(j) * d[j] * other).sum()
            };
            d = (0..d.len()).map(|k| product(2 * k) % levels).collect();
        }
        let above = rule.above().map(|input| ModFactor::new(input.weight, rule.levels)).collect();
        let single_lag = match lags[..] {
            [(lag @ (1 | 2), weight)] => {
                let power =
                    |squarings| (0..squarings).fold(weight.into(), |w: i32, _| w * w % levels);
                let factors = std::array::from_fn(|k| ModFactor::new(power(k) as u8, rule.levels));
                (power(6) != 0).then_some((lag, factors))
            }
            _ => None,
        };
        Self { above, lags, passes, last: terms(&d, MAX_VECTOR_BYTES, |_| -1), single_lag }
    }

    /// The longest lag that matters in a row of `cols` cells.
    fn max_lag(&self, cols: usize) -> usize {
        let lags = self.passes.iter().chain([&self.last]).flatten().map(|&(lag, _)| lag);
        lags.filter(|&lag| lag < cols).fold(0, usize::max)
    }
}

/// Fills a texture, whose cells hold their defects if it has any.
pub(super) fn generate(
    runtime: Runtime,
    (rule, plan): (Recurrence, &Plan),
    border: &Border,
    has_defects: bool,
    out: GridMut,
) -> Result {
    let GridMut { cells, rows, cols } = out;
    let width = cols.next_multiple_of(MAX_VECTOR_BYTES);
    let (pitch, depth) = (width + 2 * MAX_VECTOR_BYTES, border.margins.top.clamp(1, 32));
    let margin = plan.max_lag(cols).next_multiple_of(MAX_VECTOR_BYTES);
    let mut bytes = memory::filled(margin + (depth + 1) * pitch + MAX_VECTOR_BYTES, 0u8)?;
    let aligned = bytes.as_ptr().align_offset(MAX_VECTOR_BYTES).min(MAX_VECTOR_BYTES);
    let (sums, history) = bytes[aligned..].split_at_mut(margin + pitch);
    let sums = &mut sums[..margin + width];
    let mut solver =
        Solver { rule, plan, border, has_defects, sums, margin, history, pitch, depth };
    for first in (0..rows).step_by(task_rows(cols)) {
        dispatch!(runtime, simd => for row in first..rows.min(first + task_rows(cols)) {
            solver.solve(simd, runtime, row, &mut cells[row * cols..][..cols]);
        });
        runtime.check_interrupt()?;
    }
    Ok(())
}

struct Solver<'a> {
    rule: Recurrence<'a>,
    plan: &'a Plan,
    border: &'a Border<'a>,
    has_defects: bool,
    /// The terms t of the row in hand, after `margin` zeros.
    sums: &'a mut [u8],
    margin: usize,
    /// The latest `depth` rows, `pitch` bytes apart, with room to read past either end.
    history: &'a mut [u8],
    pitch: usize,
    depth: usize,
}

impl Solver<'_> {
    #[inline(always)]
    fn start(&self, row: usize) -> usize {
        row % self.depth * self.pitch + MAX_VECTOR_BYTES
    }

    /// Replaces the defects in one row by its cells.
    #[inline(always)]
    fn solve<S: Simd>(&mut self, simd: S, runtime: Runtime, row: usize, cells: &mut [u8]) {
        match self.rule.levels {
            levels @ ..=16 if S::Native::HAS_SHUFFLE => {
                self.solve_in(ModRing::<S::Native, true>::new(simd, levels), runtime, row, cells)
            }
            levels => {
                self.solve_in(ModRing::<S::Native, false>::new(simd, levels), runtime, row, cells)
            }
        }
    }

    #[inline(always)]
    fn solve_in<V: Vector, const SMALL: bool>(
        &mut self,
        ring: ModRing<V, SMALL>,
        runtime: Runtime,
        row: usize,
        cells: &mut [u8],
    ) {
        let (cols, levels, start) = (cells.len(), self.rule.levels, self.start(row));
        if row < self.border.margins.top {
            cells.copy_from_slice(self.border.top_row(row));
            return self.history[start..][..cols].copy_from_slice(cells);
        }
        let (margin, plan) = (self.margin, self.plan);
        let mut terms = self.rule.above().zip(&plan.above).map(|(input, factor)| {
            let start = (row - input.up) % self.depth * self.pitch + MAX_VECTOR_BYTES;
            (factor, &self.history[start.wrapping_add_signed(input.right)..])
        });
        let (sums, constant) = (&mut self.sums[margin..], self.rule.constant);
        // Most rules have two inputs or more above, and those two take one pass.
        match [terms.next(), terms.next()] {
            [Some(first), Some(second)] => ring.init(sums, constant, first, second),
            [first, _] => {
                sums.fill(constant);
                if let Some((factor, source)) = first {
                    ring.multiply_add(sums, factor, source);
                }
            }
        }
        for (factor, source) in terms {
            ring.multiply_add(sums, factor, source);
        }
        if self.has_defects {
            for (sum, &defect) in sums.iter_mut().zip(&*cells) {
                *sum = add(*sum, defect, levels);
            }
        }
        let (left, right) = self.border.ends(row);
        for (col, &state) in left.iter().enumerate() {
            // Cancel in advance what the recurrence is about to add to this border cell.
            let added = plan.lags.iter().filter(|&&(lag, _)| lag <= col);
            let added: u32 = added.map(|&(lag, w)| u32::from(w) * u32::from(left[col - lag])).sum();
            let added = if added == 0 { 0 } else { (added % u32::from(levels)) as u8 };
            self.sums[margin + col] = add(state, levels - added, levels);
        }

        let solved = &mut self.history[start..][..self.sums.len() - margin];
        let written = match &plan.single_lag {
            Some((1, factors)) => ring.scan::<1>(&self.sums[margin..], factors, solved, cells),
            Some((_, factors)) => ring.scan::<2>(&self.sums[margin..], factors, solved, cells),
            None => {
                let starts = (margin..self.sums.len()).step_by(8 * V::LANES);
                for terms in &plan.passes {
                    // From the right, each vector is read before it is changed.
                    ring.add_lagged(self.sums, starts.clone().rev(), terms, cols);
                    if cols > task_rows(1) && runtime.check_interrupt().is_err() {
                        return;
                    }
                }
                ring.add_lagged(self.sums, starts, &plan.last, cols);
                solved.copy_from_slice(&self.sums[margin..]);
                0
            }
        };
        solved[cols - right.len()..cols].copy_from_slice(right);
        let rest = written.min(cols - right.len());
        cells[rest..].copy_from_slice(&solved[rest..cols]);
    }
}

/// a + b modulo `levels`, for a sum under twice that.
/// If the sum is under `levels`, the difference wraps to something larger, and loses the
/// comparison.
#[inline(always)]
fn add(a: u8, b: u8, levels: u8) -> u8 {
    (a + b).min((a + b).wrapping_sub(levels))
}

/// SWAR arithmetic modulo the levels, on every byte of a vector. No sum carries into the next.
/// It may be `SMALL` for up to 16 levels, and any product is then one instruction.
struct ModRing<V: Vector, const SMALL: bool> {
    token: V::Token,
    levels: u8,
    modulus: V,
}

impl<V: Vector, const SMALL: bool> ModRing<V, SMALL> {
    const BYTES: usize = 8 * V::LANES;

    #[inline(always)]
    fn new(token: V::Token, levels: u8) -> Self {
        Self { token, levels, modulus: V::splat(token, u64::from_le_bytes([levels; 8])) }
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

    #[inline(always)]
    fn mul(&self, factor: &ModFactor, term: V) -> V {
        match factor.value {
            _ if SMALL => term.mul_mod_nibbles(factor, self.modulus),
            1 => term,
            value if value + 1 == self.levels => self.negate(term),
            _ => term.mul_mod_bytes(factor, self.modulus),
        }
    }

    /// Sets `sums` to a constant and two multiples.
    #[inline(always)]
    fn init(&self, sums: &mut [u8], constant: u8, a: (&ModFactor, &[u8]), b: (&ModFactor, &[u8])) {
        // Copies of the factors can stay in registers.
        let (constant, factors) =
            (V::splat(self.token, u64::from_le_bytes([constant; 8])), [*a.0, *b.0]);
        let sources = a.1.chunks_exact(Self::BYTES).zip(b.1.chunks_exact(Self::BYTES));
        for (sum, (a, b)) in sums.chunks_exact_mut(Self::BYTES).zip(sources) {
            let a = self.mul(&factors[0], V::load_bytes(self.token, a));
            let b = self.mul(&factors[1], V::load_bytes(self.token, b));
            self.add(self.add(constant, a), b).store_bytes(sum);
        }
    }

    /// Adds `factor` times `source` to `sums`.
    #[inline(always)]
    fn multiply_add(&self, sums: &mut [u8], factor: &ModFactor, source: &[u8]) {
        for (sum, term) in sums.chunks_exact_mut(Self::BYTES).zip(source.chunks_exact(Self::BYTES))
        {
            let term = self.mul(factor, V::load_bytes(self.token, term));
            self.add(V::load_bytes(self.token, sum), term).store_bytes(sum);
        }
    }

    /// Adds to the vector at each of `starts` in turn those `terms` that a row of `cols` can feel.
    #[inline(always)]
    fn add_lagged(
        &self,
        row: &mut [u8],
        starts: impl Iterator<Item = usize>,
        terms: &[Term],
        cols: usize,
    ) {
        match &terms[..terms.partition_point(|&(lag, _)| lag < cols)] {
            [] => {}
            &[term] => self.add_terms(row, starts, &[term]),
            terms => self.add_terms(row, starts, terms),
        }
    }

    /// Adds lagged terms. It is compiled apart for a single one, whose tables stay in registers.
    #[inline(always)]
    fn add_terms(&self, row: &mut [u8], starts: impl Iterator<Item = usize>, terms: &[Term]) {
        for at in starts {
            let mut sum = V::load_bytes(self.token, &row[at..]);
            for (lag, factor) in terms {
                sum = self.add(sum, self.mul(factor, V::load_bytes(self.token, &row[at - lag..])));
            }
            sum.store_bytes(&mut row[at..]);
        }
    }

    /// Solves `y[c] = t[c] + w·y[c - LAG]` into `solved`, and into the whole vectors of `cells`.
    /// Returns how many cells those hold.
    #[inline(always)]
    fn scan<const LAG: usize>(
        &self,
        sums: &[u8],
        factors: &[ModFactor; 7],
        solved: &mut [u8],
        cells: &mut [u8],
    ) -> usize {
        let (written, factors) = (cells.len() / Self::BYTES * Self::BYTES, &factors.clone());
        let (zero, stages) = (V::splat(self.token, 0), (Self::BYTES / LAG).ilog2() as usize);
        // What each stage took in and gave out last, and the latest result.
        let (mut held, mut result) = ([[zero; 2]; 6], zero);
        for at in (0..sums.len() + stages * Self::BYTES).step_by(Self::BYTES) {
            let mut sum = sums.get(at..at + Self::BYTES).map_or(
                zero,
                #[inline(always)]
                |sum| V::load_bytes(self.token, sum),
            );
            // Written out, since the compiler would leave a loop of this size rolled up.
            sum = self.stage::<0, LAG>(sum, &mut held, factors);
            sum = self.stage::<1, LAG>(sum, &mut held, factors);
            sum = self.stage::<2, LAG>(sum, &mut held, factors);
            sum = self.stage::<3, LAG>(sum, &mut held, factors);
            sum = self.stage::<4, LAG>(sum, &mut held, factors);
            sum = self.stage::<5, LAG>(sum, &mut held, factors);
            result = self.add(sum, self.mul(&factors[stages], result));
            if let Some(at) = at.checked_sub(stages * Self::BYTES) {
                result.store_bytes(&mut solved[at..]);
                if at < written {
                    result.store_bytes(&mut cells[at..]);
                }
            }
        }
        written
    }

    /// The pass that adds the terms 2ᴷ cells to the left, if there is one in a vector.
    /// It gives its answer a turn late, so that no stage waits for another.
    #[inline(always)]
    fn stage<const K: usize, const LAG: usize>(
        &self,
        sum: V,
        held: &mut [[V; 2]; 6],
        factors: &[ModFactor; 7],
    ) -> V {
        if !(LAG..Self::BYTES).contains(&(1 << K)) {
            return sum;
        }
        let [previous, answer] = held[K];
        let lagged = match K.checked_sub(3) {
            None => sum.slide_bytes(previous, 1 << K),
            Some(doublings) => sum.slide(previous, 1 << doublings),
        };
        held[K] = [sum, self.add(sum, self.mul(&factors[K - LAG.ilog2() as usize], lagged))];
        answer
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[inline(always)]
    fn multiply_add<S: Simd>(simd: S, levels: u8, sums: &mut [u8], weight: u8, source: &[u8]) {
        let factor = &ModFactor::new(weight, levels);
        match levels {
            ..=16 => {
                ModRing::<S::Native, true>::new(simd, levels).multiply_add(sums, factor, source)
            }
            _ => ModRing::<S::Native, false>::new(simd, levels).multiply_add(sums, factor, source),
        }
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
