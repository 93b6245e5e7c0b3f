//! Bit-sliced Bernoulli sampling: biased coin tosses, 512 at a time.
//!
//! A toss succeeds when a uniform number u is under p. Compare them digit by digit from the top:
//! at the first digit where they differ, u < p exactly if p has the 1. Each digit settles half of
//! the open tosses, so about twelve draws settle all 512, whatever p is.

use super::Stream;
use crate::simd::{Simd, Vector};

/// A probability in units of 2⁻⁶⁴. Certainty is 2⁶⁴.
pub type Probability = u128;

/// Digits compared between two looks at whether every toss is settled.
const DIGITS_PER_CHECK: usize = 4;

/// A Bernoulli sampler with a probability for each bit of a word.
pub(crate) struct Bernoulli {
    /// Bit `b` of `digits[k]` is binary digit `k` of bit `b`'s chance.
    digits: [u64; 64],
    /// How many groups of digits it takes to reach the last 1 of any chance.
    groups: usize,
    certain: u64,
    uncertain: u64,
}

impl Bernoulli {
    /// Makes a sampler in which `chances`, whose length divides 64, repeats along the word.
    pub fn new(chances: &[Probability]) -> Self {
        let spread = |has: &dyn Fn(Probability) -> bool| {
            let once = chances.iter().rev().fold(0, |bits, &p| bits << 1 | u64::from(has(p)));
            // (2⁶⁴ - 1) / (2ⁿ - 1) = 1 + 2ⁿ + 2²ⁿ + ..., so the product repeats n bits along a word.
            once * (u64::MAX / (u64::MAX >> (64 - chances.len())))
        };
        let digits: [u64; 64] = std::array::from_fn(|k| spread(&|p| p >> (63 - k) & 1 == 1));
        let length = digits.iter().rposition(|&digit| digit != 0).map_or(0, |last| last + 1);
        Self {
            digits,
            groups: length.div_ceil(DIGITS_PER_CHECK),
            certain: spread(&|p| p >> 64 != 0),
            uncertain: spread(&|p| p as u64 != 0),
        }
    }

    #[inline(always)]
    fn sample<S: Simd>(&self, stream: &mut Stream<S>) -> S::U64x8 {
        let simd = stream.simd;
        let mut successes = S::U64x8::splat(simd, self.certain);
        let mut undecided = S::U64x8::splat(simd, self.uncertain);
        for group in &self.digits.as_chunks::<DIGITS_PER_CHECK>().0[..self.groups] {
            for &digit in group {
                // A random 1 stands for "u's digit differs from p's", which is as likely as not.
                let differs = stream.draw();
                successes = successes | (undecided & differs & S::U64x8::splat(simd, digit));
                undecided = undecided & !differs;
            }
            if undecided.is_zero() {
                break;
            }
        }
        successes
    }

    /// Fills `words` with tosses. A last part of fewer than eight words uses up a whole toss.
    #[inline(always)]
    pub fn fill<S: Simd>(&self, stream: &mut Stream<S>, words: &mut [u64]) {
        let (whole, rest) = words.as_chunks_mut::<8>();
        for eight in whole {
            self.sample(stream).store(eight);
        }
        if !rest.is_empty() {
            let mut last = [0; 8];
            self.sample(stream).store(&mut last);
            rest.copy_from_slice(&last[..rest.len()]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Runtime;
    use crate::random::{Purpose, Source};
    use crate::simd::dispatch;

    #[test]
    fn each_bit_has_its_own_chance() {
        let sampler = Bernoulli::new(&[0, 1 << 64, 1 << 63, (1 << 64) / 10]);
        let source = Source { key: [1, 2], purpose: Purpose::FLIPS, item: 0 };
        for runtime in Runtime::all() {
            let mut words = [0; 4099];
            dispatch!(runtime, simd => sampler.fill(&mut Stream::new(simd, source, 0), &mut words));
            for (bit, p) in [0.0, 1.0, 0.5, 0.1].into_iter().enumerate() {
                let mask = 0x1111_1111_1111_1111 << bit;
                let wins: u32 = words.iter().map(|word| (word & mask).count_ones()).sum();
                let tosses = 16.0 * words.len() as f64;
                assert!(
                    (f64::from(wins) - p * tosses).abs() <= 4.0 * (tosses * p * (1.0 - p)).sqrt()
                );
            }
        }
    }
}
