//! The addresses of random numbers: a key, a purpose, an item and a position.

use super::philox::{self, Key};
use crate::simd::Simd;

/// How many samples come from one stream.
pub(crate) const BLOCK: usize = 1 << 14;

/// The four state words of xoshiro256++, for each of eight lanes.
pub(crate) type StreamState = [[u64; 8]; 4];

/// What some random numbers are for, so that two uses of one key are independent.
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
const POSITION_LANE: u64 = 8;

impl Source {
    /// The Philox output for a position and lane. Lanes 0 to 7 seed the stream of block `position`.
    #[inline(always)]
    fn lane(self, position: u64, lane: u64) -> [u64; 4] {
        philox::philox([position, self.item, self.purpose.0, lane], self.key)
    }

    /// The state in which a block's `Stream` begins.
    pub fn state(self, block: u64) -> StreamState {
        let lanes: [_; 8] = std::array::from_fn(|lane| self.lane(block, lane as u64));
        std::array::from_fn(|word| lanes.map(|state| state[word]))
    }

    /// Four words that belong to one position, apart from any stream.
    #[inline(always)]
    pub fn at(self, position: u64) -> [u64; 4] {
        self.lane(position, POSITION_LANE)
    }

    /// Replaces each of the first so many positions by the first word of [`at`](Self::at).
    /// They must be followed by [`philox::MAX_COUNTERS`] spare words.
    #[inline(always)]
    pub(super) fn at_each<S: Simd>(self, simd: S, positions: (&mut [u64], usize)) {
        let rest = [self.item, self.purpose.0, POSITION_LANE];
        philox::first_words::<S::Native>(simd, positions, rest, self.key);
    }
}
