//! AVX2 and AVX-512. This is the only unsafe code in the project.
//!
//! Every block relies on one fact: a value of any type here exists only after `detect` has found
//! its instructions. Blocks that touch memory say why the access is in bounds as well.

use std::arch::x86_64::*;
use std::ops::{BitAnd, BitOr, BitXor, Not};

use super::portable::Pair;
use super::{ModFactor, SearchTree, Simd, Vector};

macro_rules! instruction_set {
    ($name:ident: $($feature:tt),*) => {
        /// Proof that the processor has this instruction set.
        #[derive(Clone, Copy, Debug)]
        pub struct $name(());

        impl $name {
            pub(super) fn detect() -> Option<Self> {
                ($(is_x86_feature_detected!($feature))&&*).then_some(Self(()))
            }

            /// Calls `body` from a function that is compiled for this instruction set.
            pub(crate) fn vectorise<R>(self, body: impl FnOnce(Self) -> R) -> R {
                $(#[target_feature(enable = $feature)])*
                fn enabled<R>(token: $name, body: impl FnOnce($name) -> R) -> R {
                    body(token)
                }
                // SAFETY: `self` shows that these features were detected.
                unsafe { enabled(self, body) }
            }
        }
    };
}
instruction_set!(Avx2: "avx2", "bmi1", "bmi2", "popcnt");
instruction_set!(Avx512: "avx512f", "avx512bw", "avx512dq", "avx512vl", "bmi1", "bmi2", "popcnt");

macro_rules! vector {
    (
        $name:ident($register:ty; $lanes:literal), $token:ty,
        $splat:ident, $load:ident, $store:ident, $add:ident,
        $mul:ident, $shl:ident, $shr:ident, $test:ident,
        $sub_bytes:ident, $min_bytes:ident, $slide:ident, $broadcast:ident, $shuffle:ident,
        $align:ident,
        $($operator:ident $method:ident $intrinsic:ident),* $(; $ternary:ident)?
    ) => {
        #[derive(Clone, Copy)]
        pub(crate) struct $name($register);

        $(impl $operator for $name {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                // SAFETY: the instructions were detected.
                Self(unsafe { $intrinsic(self.0, other.0) })
            }
        })*

        impl $name {
            /// The entry for the low four bits of each byte. No byte may be over 127.
            #[inline(always)]
            fn lookup(self, table: &[u8; 16]) -> Self {
                // SAFETY: detected; the table is as long as what is loaded.
                Self(unsafe { $shuffle($broadcast(_mm_loadu_si128(table.as_ptr().cast())), self.0) })
            }
        }

        impl Not for $name {
            type Output = Self;
            #[inline(always)]
            fn not(self) -> Self {
                // SAFETY: the instructions were detected.
                self ^ Self(unsafe { $splat(-1) })
            }
        }

        impl Vector for $name {
            type Token = $token;
            const LANES: usize = $lanes;
            const HAS_SHUFFLE: bool = true;

            #[inline(always)]
            fn splat(_: $token, word: u64) -> Self {
                // SAFETY: the instructions were detected.
                Self(unsafe { $splat(word as i64) })
            }
            #[inline(always)]
            fn load(_: $token, words: &[u64]) -> Self {
                // SAFETY: detected; the slice is one vector long, and needs no alignment.
                Self(unsafe { $load(words[..$lanes].as_ptr().cast()) })
            }
            #[inline(always)]
            fn store(self, words: &mut [u64]) {
                // SAFETY: detected; the slice is one vector long, and needs no alignment.
                unsafe { $store(words[..$lanes].as_mut_ptr().cast(), self.0) }
            }
            #[inline(always)]
            fn wrapping_add(self, other: Self) -> Self {
                // SAFETY: the instructions were detected.
                Self(unsafe { $add(self.0, other.0) })
            }
            #[inline(always)]
            fn widening_mul(self, factor: u64) -> [Self; 2] {
                // SAFETY: the instructions were detected.
                unsafe {
                    // Long multiplication in halves of 32 bits, of which the instruction takes the
                    // low one. A product of two halves has room for two more halves to be added.
                    let (low, high) = ($splat(factor as i64), $splat((factor >> 32) as i64));
                    let (top, mask) = (self.shr(32), Self($splat(u32::MAX.into())));
                    let bottom = Self($mul(self.0, low));
                    let cross = Self($mul(top.0, low)).wrapping_add(bottom.shr(32));
                    let middle = Self($mul(self.0, high)).wrapping_add(cross & mask);
                    let carries = cross.shr(32).wrapping_add(middle.shr(32));
                    [Self($mul(top.0, high)).wrapping_add(carries), middle.shl(32) | (bottom & mask)]
                }
            }
            #[inline(always)]
            fn shl(self, bits: u32) -> Self {
                // SAFETY: the instructions were detected.
                Self(unsafe { $shl(self.0, $splat(bits.into())) })
            }
            #[inline(always)]
            fn shr(self, bits: u32) -> Self {
                // SAFETY: the instructions were detected.
                Self(unsafe { $shr(self.0, $splat(bits.into())) })
            }
            #[inline(always)]
            fn is_zero(self) -> bool {
                // SAFETY: the instructions were detected.
                unsafe { $test(self.0) }
            }
            #[inline(always)]
            fn load_bytes(_: $token, bytes: &[u8]) -> Self {
                // SAFETY: detected; the slice is one vector long, and needs no alignment.
                Self(unsafe { $load(bytes[..8 * $lanes].as_ptr().cast()) })
            }
            #[inline(always)]
            fn store_bytes(self, bytes: &mut [u8]) {
                // SAFETY: detected; the slice is one vector long, and needs no alignment.
                unsafe { $store(bytes[..8 * $lanes].as_mut_ptr().cast(), self.0) }
            }
            #[inline(always)]
            fn reduce_bytes(self, modulus: Self) -> Self {
                // A difference below zero wraps to something larger, and loses the comparison.
                // SAFETY: the instructions were detected.
                Self(unsafe { $min_bytes(self.0, $sub_bytes(self.0, modulus.0)) })
            }
            #[inline(always)]
            fn mul_mod_bytes(self, factor: &ModFactor, modulus: Self) -> Self {
                // SAFETY: the instructions were detected.
                let tops = self.shr(4) & Self(unsafe { $splat(0x0f0f_0f0f_0f0f_0f0f) });
                let [low, high] = &factor.products;
                self.lookup(low).wrapping_add(tops.lookup(high)).reduce_bytes(modulus)
            }
            #[inline(always)]
            fn mul_mod_nibbles(self, factor: &ModFactor, _: Self) -> Self {
                self.lookup(&factor.products[0])
            }
            #[inline(always)]
            fn popcount_bytes(self, token: $token) -> Self {
                let mask = Self::splat(token, 0x0f0f_0f0f_0f0f_0f0f);
                let table = &[0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4];
                (self & mask).lookup(table).wrapping_add((self.shr(4) & mask).lookup(table))
            }
            $(const HAS_TERNARY: bool = true;
            #[inline(always)]
            fn ternary<const TABLE: i32>(self, second: Self, third: Self) -> Option<Self> {
                // SAFETY: the instructions were detected.
                Some(Self(unsafe { $ternary::<TABLE>(self.0, second.0, third.0) }))
            })?
            #[inline(always)]
            fn slide(self, previous: Self, lanes: usize) -> Self {
                // SAFETY: the instructions were detected.
                Self(unsafe { $slide(self.0, previous.0, lanes) })
            }
            #[inline(always)]
            fn slide_bytes(self, previous: Self, bytes: u32) -> Self {
                // The instruction moves bytes within each pair of lanes, and fills from another.
                let below = self.slide(previous, 2).0;
                // SAFETY: the instructions were detected.
                Self(unsafe {
                    match bytes {
                        1 => $align::<15>(self.0, below),
                        2 => $align::<14>(self.0, below),
                        _ => $align::<12>(self.0, below),
                    }
                })
            }
        }
    };
}
vector!(
    Vector256(__m256i; 4), Avx2,
    _mm256_set1_epi64x, _mm256_loadu_si256, _mm256_storeu_si256, _mm256_add_epi64,
    _mm256_mul_epu32, _mm256_sllv_epi64, _mm256_srlv_epi64, is_zero_256,
    _mm256_sub_epi8, _mm256_min_epu8, slide_256, _mm256_broadcastsi128_si256, _mm256_shuffle_epi8,
    _mm256_alignr_epi8,
    BitAnd bitand _mm256_and_si256, BitOr bitor _mm256_or_si256, BitXor bitxor _mm256_xor_si256
);
vector!(
    Vector512(__m512i; 8), Avx512,
    _mm512_set1_epi64, _mm512_loadu_si512, _mm512_storeu_si512, _mm512_add_epi64,
    _mm512_mul_epu32, _mm512_sllv_epi64, _mm512_srlv_epi64, is_zero_512,
    _mm512_sub_epi8, _mm512_min_epu8, slide_512, _mm512_broadcast_i32x4, _mm512_shuffle_epi8,
    _mm512_alignr_epi8,
    BitAnd bitand _mm512_and_si512, BitOr bitor _mm512_or_si512, BitXor bitxor _mm512_xor_si512;
    _mm512_ternarylogic_epi64
);

#[inline]
#[target_feature(enable = "avx2")]
fn is_zero_256(vector: __m256i) -> bool {
    _mm256_testz_si256(vector, vector) != 0
}

#[inline]
#[target_feature(enable = "avx512f")]
fn is_zero_512(vector: __m512i) -> bool {
    _mm512_test_epi64_mask(vector, vector) == 0
}

#[inline]
#[target_feature(enable = "avx2")]
fn slide_256(vector: __m256i, previous: __m256i, lanes: usize) -> __m256i {
    let by_two = _mm256_permute2x128_si256::<0x21>(previous, vector);
    match lanes {
        1 => _mm256_alignr_epi8::<8>(vector, by_two),
        2 => by_two,
        _ => previous,
    }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn slide_512(vector: __m512i, previous: __m512i, lanes: usize) -> __m512i {
    match lanes {
        1 => _mm512_alignr_epi64::<7>(vector, previous),
        2 => _mm512_alignr_epi64::<6>(vector, previous),
        4 => _mm512_alignr_epi64::<4>(vector, previous),
        _ => previous,
    }
}

#[inline(always)]
fn prefetch<T>(item: &T) {
    // SAFETY: every x86-64 processor has the instruction, and it accepts any address.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(item).cast()) }
}

impl Simd for Avx2 {
    type Native = Vector256;
    type U64x8 = Pair<Vector256>;

    #[inline(always)]
    fn prefetch<T>(self, item: &T) {
        prefetch(item);
    }

    #[inline(always)]
    fn pack(self, cells: &[u8; 64]) -> u64 {
        let mut bits = 0;
        for (half, cells) in cells.as_chunks::<32>().0.iter().enumerate() {
            // SAFETY: detected; `cells` is one vector long.
            let signs = unsafe {
                let bytes = _mm256_loadu_si256(cells.as_ptr().cast());
                _mm256_movemask_epi8(_mm256_slli_epi64::<7>(bytes))
            };
            bits |= u64::from(signs as u32) << (32 * half);
        }
        bits
    }

    #[inline(always)]
    fn unpack(self, bits: u64, cells: &mut [u8; 64]) {
        const BYTES: i64 = 0x0101_0101_0101_0101;
        for (half, cells) in cells.as_chunks_mut::<32>().0.iter_mut().enumerate() {
            // SAFETY: detected; `cells` is one vector long.
            unsafe {
                // Copy each byte of bits into eight cells, and keep another bit in each cell.
                let word = _mm256_set1_epi32((bits >> (32 * half)) as i32);
                let copies =
                    _mm256_shuffle_epi8(word, _mm256_setr_epi64x(0, BYTES, 2 * BYTES, 3 * BYTES));
                let own_bit = _mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64);
                let ones = _mm256_min_epu8(_mm256_and_si256(copies, own_bit), _mm256_set1_epi8(1));
                _mm256_storeu_si256(cells.as_mut_ptr().cast(), ones);
            }
        }
    }

    #[inline(always)]
    fn rank(self, tree: &SearchTree, keys: &[u16; 64], ranks: &mut [u16; 64]) -> Option<u64> {
        // SAFETY: detected; each quarter of `keys` and `ranks` is one vector long.
        unsafe {
            let (mask, sign, zero) =
                (_mm256_set1_epi16(255), _mm256_set1_epi8(-128), _mm256_setzero_si256());
            let (mut high, mut low) = ([zero; 2], [zero; 2]);
            for half in 0..2 {
                let a = _mm256_loadu_si256(keys[32 * half..][..16].as_ptr().cast());
                let b = _mm256_loadu_si256(keys[32 * half + 16..][..16].as_ptr().cast());
                let tops =
                    _mm256_packus_epi16(_mm256_srli_epi16::<8>(a), _mm256_srli_epi16::<8>(b));
                let rests =
                    _mm256_packus_epi16(_mm256_and_si256(a, mask), _mm256_and_si256(b, mask));
                (high[half], low[half]) =
                    (_mm256_xor_si256(tops, sign), _mm256_xor_si256(rests, sign));
            }
            // The halves descend together, so that each fills the other's waits.
            let (mut places, mut nearest) = ([zero; 2], [sign; 2]);
            for level in 0..7 {
                for half in 0..2 {
                    let at = places[half];
                    let above = _mm256_subs_epi8(high[half], lookup_256(&tree.bytes[0], level, at));
                    let value = lookup_256(&tree.bytes[1], level, at);
                    let differs = _mm256_or_si256(above, _mm256_xor_si256(low[half], value));
                    nearest[half] = _mm256_min_epu8(nearest[half], differs);
                    // A greater low byte gives -1, so that equal high bytes are then enough.
                    let right = _mm256_cmpgt_epi8(above, _mm256_cmpgt_epi8(low[half], value));
                    places[half] = _mm256_sub_epi8(_mm256_add_epi8(at, at), right);
                }
            }
            // Unpacking undoes the order that packing left; for the ties, a permutation does.
            let mut ties = 0;
            for (half, ranks) in ranks.as_chunks_mut::<32>().0.iter_mut().enumerate() {
                let (first, second) = (
                    _mm256_unpacklo_epi8(places[half], zero),
                    _mm256_unpackhi_epi8(places[half], zero),
                );
                _mm256_storeu_si256(ranks[..16].as_mut_ptr().cast(), first);
                _mm256_storeu_si256(ranks[16..].as_mut_ptr().cast(), second);
                let tied = _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_cmpeq_epi8(
                    nearest[half],
                    zero,
                ));
                ties |= u64::from(_mm256_movemask_epi8(tied) as u32) << (32 * half);
            }
            Some(ties)
        }
    }
}

/// The bytes at `places` along one level of a tree.
#[inline]
#[target_feature(enable = "avx2")]
fn lookup_256(nodes: &[u8; 128], level: usize, places: __m256i) -> __m256i {
    let part = |k: usize| {
        // SAFETY: the slice is as long as what is loaded.
        let sixteen =
            unsafe { _mm_loadu_si128(nodes[(1 << level) + 16 * k..][..16].as_ptr().cast()) };
        _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(sixteen), places)
    };
    let pair = |k| _mm256_blendv_epi8(part(k), part(k + 1), _mm256_slli_epi16::<3>(places));
    match level {
        0..5 => part(0),
        5 => pair(0),
        _ => _mm256_blendv_epi8(pair(0), pair(2), _mm256_slli_epi16::<2>(places)),
    }
}

impl Simd for Avx512 {
    type Native = Vector512;
    type U64x8 = Vector512;

    #[inline(always)]
    fn prefetch<T>(self, item: &T) {
        prefetch(item);
    }

    #[inline(always)]
    fn pack(self, cells: &[u8; 64]) -> u64 {
        // SAFETY: detected; `cells` is one vector long.
        unsafe {
            let bytes = _mm512_loadu_si512(cells.as_ptr().cast());
            _mm512_test_epi8_mask(bytes, bytes)
        }
    }

    #[inline(always)]
    fn unpack(self, bits: u64, cells: &mut [u8; 64]) {
        // SAFETY: detected; `cells` is one vector long.
        unsafe { _mm512_storeu_si512(cells.as_mut_ptr().cast(), _mm512_maskz_set1_epi8(bits, 1)) }
    }

    #[inline(always)]
    fn rank(self, tree: &SearchTree, keys: &[u16; 64], ranks: &mut [u16; 64]) -> Option<u64> {
        let (keys, ranks) = (keys.as_chunks().0, ranks.as_chunks_mut().0);
        let first = self.rank_half(&tree.values, &keys[0], &mut ranks[0]);
        let second = self.rank_half(&tree.values, &keys[1], &mut ranks[1]);
        Some(u64::from(first) | u64::from(second) << 32)
    }
}

impl Avx512 {
    #[inline(always)]
    fn rank_half(self, tree: &[u16; 128], keys: &[u16; 32], ranks: &mut [u16; 32]) -> u32 {
        // SAFETY: detected; every slice that is read or written is one vector long.
        unsafe {
            let quarter = |k: usize| tree[32 * k..][..32].as_ptr().cast();
            let (keys, one) = (_mm512_loadu_si512(keys.as_ptr().cast()), _mm512_set1_epi16(1));
            let (mut nodes, mut distinct) = (one, u32::MAX);
            for level in 0..7 {
                // The permutations ignore the high bits of a node's number.
                let values = match level {
                    0 => _mm512_set1_epi16(tree[1] as i16),
                    1..5 => _mm512_permutexvar_epi16(nodes, _mm512_loadu_si512(quarter(0))),
                    5 => _mm512_permutexvar_epi16(nodes, _mm512_loadu_si512(quarter(1))),
                    _ => _mm512_permutex2var_epi16(
                        _mm512_loadu_si512(quarter(2)),
                        nodes,
                        _mm512_loadu_si512(quarter(3)),
                    ),
                };
                distinct = _mm512_mask_cmpneq_epu16_mask(distinct, values, keys);
                let right = _mm512_min_epu16(_mm512_subs_epu16(keys, values), one);
                nodes = _mm512_add_epi16(_mm512_add_epi16(nodes, nodes), right);
            }
            _mm512_storeu_si512(
                ranks.as_mut_ptr().cast(),
                _mm512_and_si512(nodes, _mm512_set1_epi16(127)),
            );
            !distinct
        }
    }
}
