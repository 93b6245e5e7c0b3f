//! Three-level glider textures with no defects, at two bits per cell.
//!
//! A row is two bit strings, which mark its 1s and its 2s. As for two levels, an input in the
//! target's own row is solved inside each word by doubling its lag, and earlier words then only add
//! their last cells over and over.

use crate::grid::bitgrid::{BitGrid, set_bit};
use crate::simd::{Portable, Simd, Vector, dispatch};
use crate::textures::Recurrence;
use crate::textures::border::Border;
use crate::textures::pipeline::solve_in_bands;
use crate::{GridMut, Result, Runtime, memory};

/// Whether [`generate`] can solve a rule.
pub(super) fn applies(rule: Recurrence) -> bool {
    rule.levels == 3 && matches!(rule.lags()[..], [] | [(1 | 2, _)])
}

/// Bit-sliced ternary digits: the marks of the 1s, and of the 2s.
#[derive(Clone, Copy)]
struct Trits<V>(V, V);

impl<V: Vector> Trits<V> {
    /// The sum modulo 3 of a and b, whose marks are a₁, a₂, b₁ and b₂.
    ///
    /// `differ` is (a₁ | b₂) ^ (a₂ | b₁), which is 1 just where a ≠ b. Where a = b the sum is
    /// 2a = -a, whose marks are those of a swapped: a₂ | b₂ for 1, and a₁ | b₁ for 2. Where a ≠ b
    /// it is 1 if neither is a 2 (0 + 1), and 2 if neither is a 1 (0 + 2): the same marks, negated.
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let differ = (self.0 | other.1) ^ (self.1 | other.0);
        Self((self.1 | other.1) ^ differ, (self.0 | other.0) ^ differ)
    }

    /// Doubles, which is to negate, the cells that `mask` marks.
    #[inline(always)]
    fn negate(self, mask: V) -> Self {
        let change = (self.0 ^ self.1) & mask;
        Self(self.0 ^ change, self.1 ^ change)
    }
}

pub(super) fn generate(
    runtime: Runtime,
    rule: Recurrence,
    border: &Border,
    out: GridMut,
) -> Result {
    let stride = out.cols.div_ceil(64);
    // A weight of 2 is a weight of 1 with the two strings swapped.
    let back = |up: usize, right: isize, plane: usize| {
        (64 * (2 * up - plane) * stride).wrapping_add_signed(-right)
    };
    let above =
        rule.above().map(|i| [0, 1].map(|k| back(i.up, i.right, k ^ usize::from(i.weight / 2))));
    let (lag, weight) = rule.lags().first().copied().unwrap_or((64, 1));
    let padded = stride.next_multiple_of(8);
    let mut solver = Solver {
        above: above.collect(),
        weight,
        constant: rule.constant,
        border,
        cols: out.cols,
        scratch: memory::filled(4 * padded, 0)?,
    };
    solve_in_bands(runtime, (2, rule.height()), false, out, |grid, rows| {
        dispatch!(runtime, simd => for row in rows {
            match lag {
                1 => solver.solve::<_, 1>(simd, row, grid),
                2 => solver.solve::<_, 2>(simd, row, grid),
                _ => solver.solve::<_, 64>(simd, row, grid),
            }
        });
    })
}

struct Solver<'a> {
    /// How many bits before the target each input's two marks are.
    above: Vec<[usize; 2]>,
    /// The weight of the input in the target's own row.
    weight: u8,
    constant: u8,
    border: &'a Border<'a>,
    cols: usize,
    /// Two strings for the row in hand, and two for what earlier words add to each of its words.
    scratch: Vec<u64>,
}

fn set_cells(grid: &mut BitGrid, row: usize, first: usize, states: &[u8]) {
    for (col, &state) in (first..).zip(states) {
        set_bit(grid.row_mut(2 * row), col, (state & 1).into());
        set_bit(grid.row_mut(2 * row + 1), col, (state >> 1).into());
    }
}

impl Solver<'_> {
    /// Makes one row. A `LAG` of 64 stands for no input in that row.
    #[inline(always)]
    fn solve<S: Simd, const LAG: usize>(&mut self, simd: S, row: usize, grid: &mut BitGrid) {
        if row < self.border.margins.top {
            return set_cells(grid, row, 0, self.border.top_row(row));
        }
        let ((left, right), start) = (self.border.ends(row), grid.start(2 * row));
        let mut first = self.sum::<u64>(Portable, &grid.words, start);
        for (col, &state) in left.iter().enumerate() {
            // Cancel in advance what the recurrence is about to add to this border cell. Modulo 3,
            // to add twice a number is to subtract it.
            let term = (state + 2 * self.weight * col.checked_sub(LAG).map_or(0, |c| left[c])) % 3;
            let marked = |marks: u64, mark: u8| marks & !(1 << col) | u64::from(mark) << col;
            first = Trits(marked(first.0, term & 1), marked(first.1, term >> 1));
        }

        if grid.stride == 1 {
            let Trits(ones, twos) = self.scan::<u64, LAG>(Portable, first);
            let inner = self.cols - right.len();
            for (plane, solved) in [ones, twos].into_iter().enumerate() {
                let last =
                    right.iter().rfold(0, |bits, state| bits << 1 | u64::from(state >> plane & 1));
                grid.words[start + plane] =
                    solved & u64::MAX >> (64 - inner) | last << (inner % 64);
            }
            return;
        }
        let mut scratch = std::mem::take(&mut self.scratch);
        let padded = scratch.len() / 4;
        let (own, added) = scratch.split_at_mut(2 * padded);
        let ((ones, twos), (more_ones, more_twos)) =
            (own.split_at_mut(padded), added.split_at_mut(padded));
        let stride = grid.stride;
        for at in (0..stride).step_by(S::Native::LANES) {
            let solved = self.scan::<S::Native, LAG>(simd, self.sum(simd, &grid.words, start + at));
            solved.0.store(&mut ones[at..]);
            solved.1.store(&mut twos[at..]);
        }
        Trits(ones[0], twos[0]) = self.scan::<u64, LAG>(Portable, first);

        if LAG < 64 {
            // 1 + 2ᴸ + 2²ᴸ + ... for L = `LAG`: a factor that repeats L cells along a word.
            let repeat = u64::MAX / (u64::MAX >> (64 - LAG));
            let mut carry = Trits(0, 0);
            for at in 0..stride {
                (more_ones[at], more_twos[at]) = (carry.0 * repeat, carry.1 * repeat);
                carry = carry.add(Trits(ones[at] >> (64 - LAG), twos[at] >> (64 - LAG)));
            }
            // With a weight of -1, what is added changes sign at every lag: it is negative in
            // cells 0, 2, 4, ... for a lag of 1, and in 0, 1, 4, 5, ... for a lag of 2.
            let flips = [0x5555_5555_5555_5555, 0x3333_3333_3333_3333][LAG / 2 % 2]
                * u64::from(self.weight / 2);
            for at in 0..stride {
                let more = Trits(more_ones[at], more_twos[at]).negate(flips);
                Trits(ones[at], twos[at]) = Trits(ones[at], twos[at]).add(more);
            }
        }
        grid.row_mut(2 * row).copy_from_slice(&ones[..stride]);
        grid.row_mut(2 * row + 1).copy_from_slice(&twos[..stride]);
        self.scratch = scratch;
        set_cells(grid, row, self.cols - right.len(), right);
    }

    /// The sum of the constant and the inputs of earlier rows, for the vector at `words[at]`.
    /// What is read past a row's ends spoils only border cells.
    #[inline(always)]
    fn sum<V: Vector>(&self, token: V::Token, words: &[u64], at: usize) -> Trits<V> {
        let [ones, twos] = [1, 2].map(|state| u64::from(self.constant == state).wrapping_neg());
        let mut sum = Trits(V::splat(token, ones), V::splat(token, twos));
        for &[ones, twos] in &self.above {
            let shift = ones.wrapping_neg() as u32 % 64;
            sum = sum.add(Trits(
                V::load_shifted(token, &words[at - ones.div_ceil(64)..], shift),
                V::load_shifted(token, &words[at - twos.div_ceil(64)..], shift),
            ));
        }
        sum
    }

    /// Solves the recurrence inside each word. The weight's square is 1, so it counts only once.
    #[inline(always)]
    fn scan<V: Vector, const LAG: usize>(&self, token: V::Token, mut sum: Trits<V>) -> Trits<V> {
        let negative = V::splat(token, u64::from(self.weight / 2).wrapping_neg());
        for doubling in LAG.ilog2()..6 {
            let lagged = Trits(sum.0.shl(1 << doubling), sum.1.shl(1 << doubling));
            sum = sum.add(if 1 << doubling == LAG { lagged.negate(negative) } else { lagged });
        }
        sum
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addition_is_modulo_three() {
        for (a, b) in (0..9u64).map(|case| (case / 3, case % 3)) {
            let Trits(one, two) = Trits(a & 1, a >> 1).add(Trits(b & 1, b >> 1));
            assert_eq!(one + 2 * two, (a + b) % 3);
        }
    }
}
