//! Eight lanes of xoshiro256++, side by side.
//! It is from Blackman and Vigna, "Scrambled Linear Pseudorandom Number Generators".

use super::{Key, Purpose, Source, StreamState};
use crate::error::require;
use crate::simd::{Simd, Vector, dispatch};
use crate::{Result, Runtime};

/// The random words of one block, eight at a time.
pub(crate) struct Stream<S: Simd> {
    pub simd: S,
    state: [S::U64x8; 4],
}

impl<S: Simd> Stream<S> {
    #[inline(always)]
    pub fn new(simd: S, source: Source, block: u64) -> Self {
        Self::from_state(simd, &source.state(block))
    }

    #[inline(always)]
    pub fn from_state(simd: S, [a, b, c, d]: &StreamState) -> Self {
        let load = S::U64x8::load;
        Self { simd, state: [load(simd, a), load(simd, b), load(simd, c), load(simd, d)] }
    }

    /// The present state, from which to go on later.
    #[inline(always)]
    pub fn state(&self) -> StreamState {
        let mut seeds = [[0; 8]; 4];
        for (state, words) in self.state.iter().zip(&mut seeds) {
            state.store(words);
        }
        seeds
    }

    #[inline(always)]
    pub fn draw(&mut self) -> S::U64x8 {
        let [a, b, c, d] = self.state;
        self.state = [a ^ b ^ d, a ^ b ^ c, a ^ c ^ b.shl(17), (b ^ d).rotl(45)];
        a.wrapping_add(d).rotl(23).wrapping_add(a)
    }

    /// Fills `words`, whose length is a multiple of eight.
    #[inline(always)]
    pub fn fill(&mut self, words: &mut [u64]) {
        for eight in words.chunks_exact_mut(8) {
            self.draw().store(eight);
        }
    }
}

/// Fills `out` with the first words of the stream of block 0, for draws that the facade makes.
pub fn random_words(
    runtime: Runtime,
    key: Key,
    purpose: Purpose,
    item: u64,
    out: &mut [u64],
) -> Result {
    require(out.len().is_multiple_of(8), "words are drawn eight at a time")?;
    let source = Source { key, purpose, item };
    dispatch!(runtime, simd => Stream::new(simd, source, 0).fill(out));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The output of the authors' C program from the state 1, 2, 3, 4.
    #[test]
    fn published_vectors() {
        let expected =
            [41943041, 58720359, 3588806011781223, 3591011842654386, 9228616714210784205];
        let seeds = [[1; 8], [2; 8], [3; 8], [4; 8]];
        for runtime in Runtime::all() {
            let mut words = [0; 40];
            dispatch!(runtime, simd => Stream::from_state(simd, &seeds).fill(&mut words));
            assert_eq!(words, std::array::from_fn(|i| expected[i / 8]));
        }
    }
}
