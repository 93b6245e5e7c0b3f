//! Seeded randomness, addressed by position.
//!
//! Philox4x64-10 turns a key and an address into random words. It is too slow for bulk work, so
//! for each block of output it seeds eight xoshiro256++ generators that run side by side. Any
//! block can be made alone, which is why threads and chunks cannot change a result.
//!
//! Everything in this module is part of what a seed means.

mod bernoulli;
mod categorical;
mod fine;
mod philox;
mod stream;

pub(crate) use bernoulli::Bernoulli;
pub use bernoulli::Chance;
pub(crate) use categorical::{BATCH, Categorical};
pub use stream::random_words;
pub(crate) use stream::{Seeds, Stream};

use crate::simd::Simd;

/// The 128 bits from which a call derives all its randomness.
pub type Key = [u64; 2];

/// How many samples come from one stream.
pub(crate) const BLOCK: usize = 1 << 14;

/// What the numbers are for, so that two uses of one key are independent.
#[derive(Clone, Copy)]
pub struct Purpose(pub u64);

impl Purpose {
    pub(crate) const FLIPS: Self = Self(1);
    pub(crate) const GAUSSIAN: Self = Self(2);
    pub(crate) const BORDER: Self = Self(3);
    pub(crate) const DEFECTS: Self = Self(4);
    pub(crate) const GROWTH: Self = Self(5);
    pub(crate) const GAPS: Self = Self(6);
    pub(crate) const ROWS: Self = Self(7);
    pub(crate) const MARKOV: Self = Self(8);
    pub(crate) const BURSTS: Self = Self(9);
    pub(crate) const CONDITIONAL: Self = Self(12);
    pub(crate) const MIX: Self = Self(13);
}

/// The randomness for one purpose and one item of a batch.
#[derive(Clone, Copy)]
pub(crate) struct Source {
    pub key: Key,
    pub purpose: Purpose,
    pub item: u64,
}

/// The lane of [`Source::at`].
const OWN_LANE: u64 = 8;

impl Source {
    /// Lanes 0 to 7 seed the stream of block `position`.
    #[inline(always)]
    fn lane(self, position: u64, lane: u64) -> [u64; 4] {
        philox::philox([position, self.item, self.purpose.0, lane], self.key)
    }

    /// The state in which a block's [`Stream`] begins.
    pub fn seeds(self, block: u64) -> Seeds {
        let lanes: [_; 8] = std::array::from_fn(|lane| self.lane(block, lane as u64));
        std::array::from_fn(|word| lanes.map(|state| state[word]))
    }

    /// Four words that belong to one position, apart from any stream.
    #[inline(always)]
    pub fn at(self, position: u64) -> [u64; 4] {
        self.lane(position, OWN_LANE)
    }

    /// Replaces the first so many positions by the first word of [`at`](Self::at) for each. They
    /// must be followed by [`philox::MOST_AT_ONCE`] spare words.
    #[inline(always)]
    fn at_each<S: Simd>(self, simd: S, positions: (&mut [u64], usize)) {
        let rest = [self.item, self.purpose.0, OWN_LANE];
        philox::first_words::<S::Native>(simd, positions, rest, self.key);
    }
}

/// Cuts `items`, the first of which is at position `offset`, wherever the position is a multiple
/// of `size`. Each piece comes with its own first position.
pub(crate) fn aligned_chunks<T>(
    items: &mut [T],
    offset: u64,
    size: usize,
) -> impl Iterator<Item = (u64, &mut [T])> {
    let head = (size - (offset % size as u64) as usize).min(items.len());
    let (head, rest) = items.split_at_mut(head);
    let positions = (offset + head.len() as u64..).step_by(size);
    std::iter::once((offset, head)).chain(positions.zip(rest.chunks_mut(size)))
}

/// Cuts each word into narrower numbers, lowest bits first, on a machine of either byte order.
#[inline(always)]
pub(crate) fn little_endian<T: bytemuck::Pod>(words: &mut [u64]) -> &[T] {
    if cfg!(target_endian = "big") {
        for word in words.iter_mut() {
            bytemuck::cast_slice_mut::<u64, T>(std::slice::from_mut(word)).reverse();
        }
    }
    bytemuck::cast_slice(words)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn chunks_end_on_multiples_of_their_size() {
        let mut items = [0; 10];
        let pieces: Vec<_> =
            aligned_chunks(&mut items, 7, 4).map(|(at, s)| (at, s.len())).collect();
        assert_eq!(pieces, [(7, 1), (8, 4), (12, 4), (16, 1)]);
    }
}
