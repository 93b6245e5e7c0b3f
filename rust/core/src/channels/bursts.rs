//! The Gilbert–Elliott channel, whose flips come in bursts.
//!
//! Its state is one Markov chain over all the bits of a picture. A block learns the state before
//! it by looking back until the chain has forgotten its past, which takes about one burst's length.

use super::Transfer;
use super::bsc::{Code, flip as flip_words};
use crate::error::require;
use crate::math::markov_chain;
use crate::random::{BLOCK, Bernoulli, Key, Probability, Purpose, Source, Stream, split_le};
use crate::simd::{Simd, Vector, dispatch};
use crate::{Result, Runtime, Sample};

/// The probabilities of a Gilbert–Elliott channel. Each pair is for a gap and for a burst.
#[derive(Clone, Copy)]
pub struct Bursts {
    /// The probability that the state before the first bit is a burst.
    pub start: Probability,
    /// The probability that the next bit is in a burst.
    pub next: [Probability; 2],
    /// The probability that a bit flips.
    pub flip: [Probability; 2],
}

/// Samplers for the four probabilities in `next` and `flip`, each with streams of its own.
struct Samplers<'a> {
    runtime: Runtime<'a>,
    key: Key,
    bits: usize,
    samplers: [Bernoulli; 4],
}

impl Samplers<'_> {
    fn source(&self, item: usize) -> Source {
        Source { key: self.key, purpose: Purpose::BURSTS, item: item as u64 }
    }

    fn sample(&self, which: usize, block: u64) -> Vec<u64> {
        let mut words = vec![0; BLOCK * self.bits / 64];
        dispatch!(self.runtime, simd => {
            self.samplers[which].fill(&mut Stream::new(simd, self.source(which), block), &mut words);
        });
        words
    }

    /// A block's states, as `markov_chain::propagate_carry` takes them.
    fn chain(&self, block: u64) -> (Vec<u64>, Vec<u64>) {
        let (mut d, mut g) = (self.sample(0, block), self.sample(1, block));
        dispatch!(self.runtime, simd => scan_words(simd, &mut d, &mut g));
        (d, g)
    }

    fn state_before(&self, block: u64, start: Probability) -> bool {
        let mut is_flipped = false;
        for earlier in (0..block).rev() {
            let (mut d, g) = self.chain(earlier);
            is_flipped ^= markov_chain::propagate_carry(&mut d, &g, false);
            if g.iter().any(|g| g >> 63 == 0) || self.runtime.check_interrupt().is_err() {
                return is_flipped;
            }
        }
        is_flipped ^ (Probability::from(self.source(0).at(0)[0]) < start)
    }
}

#[inline(always)]
fn scan_words<S: Simd>(simd: S, d: &mut [u64], g: &mut [u64]) {
    let lanes = S::Native::LANES;
    for (d, g) in d.chunks_exact_mut(lanes).zip(g.chunks_exact_mut(lanes)) {
        let solved =
            markov_chain::prefix_scan([S::Native::load(simd, d), S::Native::load(simd, g)]);
        solved.0.store(d);
        solved.1.store(g);
    }
}

/// Gives each run of `bits` bits a field of `width` bits to itself.
///
/// A word's fields are taken together. The upper half of them is moved to its place, and then the
/// upper half of each half, and so on.
fn widen(mut flips: Vec<u64>, bits: usize, width: usize) -> Vec<u64> {
    if bits == width {
        return flips;
    }
    let (fields, mut moves) = (64 / width, Vec::new());
    for half in (0..fields.ilog2()).rev().map(|level| 1 << level) {
        // Each group of 2·half fields keeps its lowest half·bits bits, and moves as many more.
        let groups =
            (0..fields).step_by(2 * half).fold(0, |ones, field| ones | 1 << (field * width));
        moves.push((groups * ((1u64 << (half * bits)) - 1), half * bits, half * width));
    }
    flips.push(0);
    let word = |at: usize| {
        let ahead = flips[at / 64] >> (at % 64) | flips[at / 64 + 1] << 1 << (63 - at % 64);
        moves.iter().fold(ahead, |word, &(low, from, to)| word & low | (word >> from & low) << to)
    };
    (0..BLOCK * bits).step_by(fields * bits).map(word).collect()
}

/// Sends each element's code word of `bits` bits, lowest bit first.
pub fn bursts<T: Sample>(
    runtime: Runtime,
    transfer: Transfer<T>,
    Bursts { start, next, flip }: Bursts,
    bits: usize,
    code: Option<Code>,
) -> Result {
    require((1..=8 * size_of::<T>()).contains(&bits), "the depth must fit the elements")?;
    Code::validate(code, bits)?;
    let samplers = [next[0], next[1], flip[0], flip[1]].map(|chance| Bernoulli::new(&[chance]));
    let samplers = Samplers { runtime, key: transfer.key, bits, samplers };
    transfer.for_each_block(runtime, |position, sent, received| {
        let (block, skip) = (position / BLOCK as u64, (position % BLOCK as u64) as usize);
        let (mut flips, g) = samplers.chain(block);
        markov_chain::propagate_carry(&mut flips, &g, samplers.state_before(block, start));
        let samples = samplers.sample(2, block).into_iter().zip(samplers.sample(3, block));
        for (state, (in_gap, in_burst)) in flips.iter_mut().zip(samples) {
            *state = in_gap & !*state | in_burst & *state;
        }
        let mut flips = widen(flips, bits, 8 * size_of::<T>());
        dispatch!(runtime, _ => flip_words(sent, &split_le(&mut flips)[skip..], code, received));
    })?;
    runtime.check_interrupt()
}
