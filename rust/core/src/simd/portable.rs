//! Vectors in plain Rust, which the compiler maps to SSE2 or NEON where it can.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use super::{Simd, Vector};

/// The instruction set that every processor has.
#[derive(Clone, Copy, Debug)]
pub struct Portable;

impl Simd for Portable {
    #[cfg(not(feature = "eight-lanes"))]
    type Native = Pair<u64>;
    #[cfg(feature = "eight-lanes")]
    type Native = Self::U64x8;
    type U64x8 = Pair<Pair<Pair<u64>>>;

    #[inline(always)]
    fn pack(self, cells: &[u8; 64]) -> u64 {
        // The multiplier has bits 56 - 7k, which move bit 8k to 56 + k. No two terms collide.
        let gather = |eight| (u64::from_le_bytes(eight).wrapping_mul(0x0102_0408_1020_4080)) >> 56;
        cells.as_chunks().0.iter().rev().fold(0, |bits, &eight| bits << 8 | gather(eight))
    }

    #[inline(always)]
    fn unpack(self, bits: u64, cells: &mut [u8; 64]) {
        for (eight, byte) in cells.as_chunks_mut().0.iter_mut().zip(bits.to_le_bytes()) {
            *eight = BYTE_TO_BITS[usize::from(byte)];
        }
    }
}

/// The bits of each byte, lowest first.
static BYTE_TO_BITS: [[u8; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut i = 0;
    while i < 256 * 8 {
        table[i / 8][i % 8] = ((i / 8) >> (i % 8)) as u8 & 1;
        i += 1;
    }
    table
};

impl Vector for u64 {
    type Token = Portable;
    const LANES: usize = 1;

    #[inline(always)]
    fn splat(_: Portable, word: u64) -> Self {
        word
    }
    #[inline(always)]
    fn load(_: Portable, words: &[u64]) -> Self {
        words[0]
    }
    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        words[0] = self;
    }
    #[inline(always)]
    fn wrapping_add(self, other: Self) -> Self {
        u64::wrapping_add(self, other)
    }
    #[inline(always)]
    fn widening_mul(self, factor: u64) -> [Self; 2] {
        let product = u128::from(self) * u128::from(factor);
        [(product >> 64) as u64, product as u64]
    }
    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        self << bits
    }
    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        self >> bits
    }
    #[inline(always)]
    fn is_zero(self) -> bool {
        self == 0
    }
    #[inline(always)]
    fn load_bytes(_: Portable, bytes: &[u8]) -> Self {
        Self::from_le_bytes(bytes[..8].as_chunks().0[0])
    }
    #[inline(always)]
    fn store_bytes(self, bytes: &mut [u8]) {
        bytes[..8].copy_from_slice(&self.to_le_bytes());
    }
    #[inline(always)]
    fn reduce_bytes(self, modulus: Self) -> Self {
        // Adding 128 - modulus sets the top bit of just the bytes that are too large.
        const HIGH_BITS: u64 = 0x8080_8080_8080_8080;
        let large = (self + (HIGH_BITS - modulus)) & HIGH_BITS;
        self - (modulus & (large | (large - (large >> 7))))
    }
    #[inline(always)]
    fn slide(self, previous: Self, _: usize) -> Self {
        previous
    }
}

/// Two vectors side by side, as one of twice the width.
#[derive(Clone, Copy)]
pub(crate) struct Pair<V>(V, V);

macro_rules! lanewise {
    ($($operator:ident $method:ident),*) => {$(
        impl<V: Vector> $operator for Pair<V> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0), self.1.$method(other.1))
            }
        }
    )*};
}
lanewise!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl<V: Vector> Not for Pair<V> {
    type Output = Self;
    #[inline(always)]
    fn not(self) -> Self {
        Self(!self.0, !self.1)
    }
}

impl<V: Vector> Vector for Pair<V> {
    type Token = V::Token;
    const LANES: usize = 2 * V::LANES;
    const HAS_TERNARY: bool = cfg!(feature = "eight-lanes");

    #[inline(always)]
    fn splat(token: V::Token, word: u64) -> Self {
        Self(V::splat(token, word), V::splat(token, word))
    }
    #[inline(always)]
    fn load(token: V::Token, words: &[u64]) -> Self {
        let (low, high) = words[..Self::LANES].split_at(V::LANES);
        Self(V::load(token, low), V::load(token, high))
    }
    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        let (low, high) = words[..Self::LANES].split_at_mut(V::LANES);
        self.0.store(low);
        self.1.store(high);
    }
    #[inline(always)]
    fn wrapping_add(self, other: Self) -> Self {
        Self(self.0.wrapping_add(other.0), self.1.wrapping_add(other.1))
    }
    #[inline(always)]
    fn widening_mul(self, factor: u64) -> [Self; 2] {
        let (first, second) = (self.0.widening_mul(factor), self.1.widening_mul(factor));
        [Self(first[0], second[0]), Self(first[1], second[1])]
    }
    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        Self(self.0.shl(bits), self.1.shl(bits))
    }
    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        Self(self.0.shr(bits), self.1.shr(bits))
    }
    #[inline(always)]
    fn is_zero(self) -> bool {
        (self.0 | self.1).is_zero()
    }
    #[inline(always)]
    fn load_bytes(token: V::Token, bytes: &[u8]) -> Self {
        let (low, high) = bytes[..8 * Self::LANES].split_at(8 * V::LANES);
        Self(V::load_bytes(token, low), V::load_bytes(token, high))
    }
    #[inline(always)]
    fn store_bytes(self, bytes: &mut [u8]) {
        let (low, high) = bytes[..8 * Self::LANES].split_at_mut(8 * V::LANES);
        self.0.store_bytes(low);
        self.1.store_bytes(high);
    }
    #[inline(always)]
    fn reduce_bytes(self, modulus: Self) -> Self {
        Self(self.0.reduce_bytes(modulus.0), self.1.reduce_bytes(modulus.1))
    }
    #[inline(always)]
    fn slide(self, previous: Self, lanes: usize) -> Self {
        if lanes == Self::LANES {
            return previous;
        }
        Self(self.0.slide(previous.1, lanes), self.1.slide(self.0, lanes))
    }
    /// Emulates `vpternlog`: bit `4a + 2b + c` of the table is the result for a, b and c.
    #[cfg(feature = "eight-lanes")]
    #[inline(always)]
    fn ternary<const TABLE: i32>(self, second: Self, third: Self) -> Option<Self> {
        let is = |input: Self, bit: i32| if bit == 0 { !input } else { input };
        let rows = (0..8).filter(|row| TABLE >> row & 1 == 1);
        rows.map(|row| is(self, row & 4) & is(second, row & 2) & is(third, row & 1))
            .reduce(BitOr::bitor)
    }
}
