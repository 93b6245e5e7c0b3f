//! Philox4x64-10, from Salmon, Moraes, Dror and Shaw, "Parallel Random Numbers: As Easy as 1, 2, 3".

use std::ops::Range;

use crate::simd::{Portable, Vector};

/// The 128 bits from which a call derives all its randomness.
pub type Key = [u64; 2];

const MULTIPLIERS: [u64; 2] = [0xd2e7_470e_e14c_6c93, 0xca5a_8263_9512_1157];
const WEYL_CONSTANTS: [u64; 2] = [0x9e37_79b9_7f4a_7c15, 0xbb67_ae85_84ca_a73b];
/// The counters that [`first_words`] takes singly, beside each vector of them.
const SCALAR_COUNTERS: usize = 4;
/// The most counters that [`first_words`] takes at once.
pub(super) const MAX_COUNTERS: usize = 8 + SCALAR_COUNTERS;

#[inline(always)]
pub(super) fn philox(counter: [u64; 4], key: Key) -> [u64; 4] {
    rounds(Portable, counter, key, 0..10)
}

#[inline(always)]
fn rounds<V: Vector>(token: V::Token, mut counter: [V; 4], key: Key, rounds: Range<u64>) -> [V; 4] {
    for round in rounds {
        let key = [0, 1].map(|k| key[k].wrapping_add(WEYL_CONSTANTS[k].wrapping_mul(round)));
        let first = counter[0].widening_mul(MULTIPLIERS[0]);
        let second = counter[2].widening_mul(MULTIPLIERS[1]);
        counter = [
            second[0] ^ counter[1] ^ V::splat(token, key[0]),
            second[1],
            first[0] ^ counter[3] ^ V::splat(token, key[1]),
            first[1],
        ];
    }
    counter
}

/// Replaces each of the first `len` words by Philox's first word for the counter `[word, rest]`.
/// Up to [`MAX_COUNTERS`] words after them are spoiled.
///
/// Vectors are no quicker at this than single words, but they use other parts of the processor. So
/// the two take turns, in pieces short enough to be worked on together.
#[inline(always)]
pub(super) fn first_words<V: Vector>(
    token: V::Token,
    (words, len): (&mut [u64], usize),
    rest: [u64; 3],
    key: Key,
) {
    let ([b, c, d], step) = (rest, V::LANES + SCALAR_COUNTERS);
    for some in words[..len.next_multiple_of(step)].chunks_exact_mut(step) {
        let (scalars, lanes) = some.split_at_mut(SCALAR_COUNTERS);
        let mut vector =
            [V::load(token, lanes), V::splat(token, b), V::splat(token, c), V::splat(token, d)];
        // Written out, since the compiler would leave a loop of this size rolled up.
        vector = rounds(token, vector, key, 0..2);
        scalars[0] = philox([scalars[0], b, c, d], key)[0];
        vector = rounds(token, vector, key, 2..4);
        scalars[1] = philox([scalars[1], b, c, d], key)[0];
        vector = rounds(token, vector, key, 4..6);
        scalars[2] = philox([scalars[2], b, c, d], key)[0];
        vector = rounds(token, vector, key, 6..8);
        scalars[3] = philox([scalars[3], b, c, d], key)[0];
        rounds(token, vector, key, 8..10)[0].store(lanes);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Runtime;
    use crate::simd::{Simd, dispatch};

    #[inline(always)]
    fn many<S: Simd>(simd: S, words: &mut [u64], len: usize) {
        first_words::<S::Native>(simd, (words, len), [!0, 5, 1 << 32], [!0, 7]);
    }

    #[test]
    fn many_at_once_are_as_one_at_a_time() {
        let starts = Vec::from_iter((0..64).flat_map(|bit| [1 << bit, !0 << bit, !0 >> bit]));
        let singly = |&start: &u64| philox([start, !0, 5, 1 << 32], [!0, 7])[0];
        for (runtime, len) in Runtime::all().flat_map(|r| [0, 1, 13, 192].map(|len| (r, len))) {
            let mut words = [&starts[..len], &[0; MAX_COUNTERS]].concat();
            dispatch!(runtime, simd => many(simd, &mut words, len));
            assert_eq!(words[..len], Vec::from_iter(starts[..len].iter().map(singly)));
        }
    }

    /// The three answers for philox4x64 with 10 rounds in Random123's `kat_vectors`.
    #[test]
    fn published_vectors() {
        assert_eq!(
            philox([0; 4], [0; 2]),
            [0x16554d9eca36314c, 0xdb20fe9d672d0fdc, 0xd7e772cee186176b, 0x7e68b68aec7ba23b]
        );
        assert_eq!(
            philox([!0; 4], [!0; 2]),
            [0x87b092c3013fe90b, 0x438c3c67be8d0224, 0x9cc7d7c69cd777b6, 0xa09caebf594f0ba0]
        );
        assert_eq!(
            philox(
                [0x243f6a8885a308d3, 0x13198a2e03707344, 0xa4093822299f31d0, 0x082efa98ec4e6c89],
                [0x452821e638d01377, 0xbe5466cf34e90c6c]
            ),
            [0xa528f45403e61d95, 0x38c72dbd566e9788, 0xa5a1610e72fd18b5, 0x57bd43b5e52b7fe6]
        );
    }
}
