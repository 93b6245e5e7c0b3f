//! The operations that every instruction set provides.

use std::ops::{BitAnd, BitOr, BitXor, Not};

/// A vector of 64-bit lanes.
pub(crate) trait Vector:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> + Not<Output = Self>
{
    /// The evidence that this machine can run the vector's instructions.
    type Token: Copy;
    const LANES: usize;
    /// Whether [`ternary`](Self::ternary) has an instruction.
    const HAS_TERNARY: bool = false;
    /// Whether a byte shuffle makes [`mul_mod_nibbles`](Self::mul_mod_nibbles) one instruction.
    const HAS_SHUFFLE: bool = false;

    fn splat(token: Self::Token, word: u64) -> Self;
    /// Reads the first `LANES` words.
    fn load(token: Self::Token, words: &[u64]) -> Self;
    /// Writes the first `LANES` words.
    fn store(self, words: &mut [u64]);
    fn wrapping_add(self, other: Self) -> Self;
    /// The high and the low word of each lane times `factor`.
    fn widening_mul(self, factor: u64) -> [Self; 2];
    /// Shifts each lane left by `bits`, which is under 64.
    fn shl(self, bits: u32) -> Self;
    /// Shifts each lane right by `bits`, which is under 64.
    fn shr(self, bits: u32) -> Self;
    fn is_zero(self) -> bool;

    /// Reads the first `8 * LANES` bytes, lowest first.
    fn load_bytes(token: Self::Token, bytes: &[u8]) -> Self;
    /// Writes the first `8 * LANES` bytes, lowest first.
    fn store_bytes(self, bytes: &mut [u8]);
    /// Each byte modulo that of `modulus`, which is at most 128 and more than half of it.
    fn reduce_bytes(self, modulus: Self) -> Self;
    /// Each byte, which is under the modulus, times a factor and modulo that.
    #[inline(always)]
    fn mul_mod_bytes(self, factor: &ModFactor, modulus: Self) -> Self {
        let mut product = self;
        for bit in (0..factor.value.ilog2()).rev() {
            product = product.wrapping_add(product).reduce_bytes(modulus);
            if factor.value >> bit & 1 == 1 {
                product = product.wrapping_add(self).reduce_bytes(modulus);
            }
        }
        product
    }
    /// Each byte, which is under 16 and under the modulus, times a factor and modulo that.
    #[inline(always)]
    fn mul_mod_nibbles(self, factor: &ModFactor, modulus: Self) -> Self {
        self.mul_mod_bytes(factor, modulus)
    }
    /// The number of 1s in each byte, by SWAR unless the set has something better.
    #[inline(always)]
    fn popcount_bytes(self, token: Self::Token) -> Self {
        // Neighbouring counts of 1, 2 and then 4 bits are added.
        let mut counts = self;
        for (bits, mask) in [(1, 0x55), (2, 0x33), (4, 0x0f)] {
            let mask = Self::splat(token, u64::from_le_bytes([mask; 8]));
            counts = (counts & mask).wrapping_add(counts.shr(bits) & mask);
        }
        counts
    }
    /// Moves lanes up by `lanes`, a power of two up to `LANES`, filling from the end of `previous`.
    fn slide(self, previous: Self, lanes: usize) -> Self;
    /// Moves bytes up by 1, 2 or 4, filling from the end of `previous`.
    #[inline(always)]
    fn slide_bytes(self, previous: Self, bytes: u32) -> Self {
        self.shl(8 * bytes) | self.slide(previous, 1).shr(64 - 8 * bytes)
    }

    #[inline(always)]
    fn rotl(self, bits: u32) -> Self {
        self.shl(bits) | self.shr(64 - bits)
    }

    /// Any function of three bits in one instruction, if the set has that. See [`gate!`].
    #[inline(always)]
    fn ternary<const TABLE: i32>(self, _second: Self, _third: Self) -> Option<Self> {
        None
    }

    /// Bit by bit, `set` where `self` is 1 and `clear` where it is 0.
    #[inline(always)]
    fn select(self, set: Self, clear: Self) -> Self {
        clear ^ (self & (set ^ clear))
    }

    /// Reads `64 * LANES` bits from bit `shift` of the first word on. One more word must follow.
    #[inline(always)]
    fn load_shifted(token: Self::Token, words: &[u64], shift: u32) -> Self {
        // The next word moves up by 64 - shift. That is done in two steps, as 64 is no valid shift.
        let words = &words[..Self::LANES + 1];
        Self::load(token, words).shr(shift) | Self::load(token, &words[1..]).shl(1).shl(63 - shift)
    }
}

/// `gate!(a, b, c => expression)` is a bitwise function of three vectors, as one instruction.
/// That needs ternary logic. Left alone, the compiler shares terms between gates, and so needs
/// more.
macro_rules! gate {
    ($a:ident, $b:ident, $c:ident => $expression:expr) => {
        $a.ternary::<{
            // The eight bits of these three run through every input, so this is the truth table.
            let ($a, $b, $c) = (0xf0, 0xcc, 0xaa);
            $expression & 0xff
        }>($b, $c)
            .unwrap_or($expression)
    };
}
pub(crate) use gate;

/// The starts of vectors of `lanes` that cover `words` ≥ `lanes` words. The last two may overlap.
#[inline(always)]
pub(crate) fn strip_starts(words: usize, lanes: usize) -> impl Iterator<Item = usize> {
    (0..words.div_ceil(lanes)).map(move |strip| (strip * lanes).min(words - lanes))
}

/// A number by which bytes are multiplied, modulo some number of levels. It is not 0.
#[derive(Clone, Copy)]
#[cfg_attr(not(target_arch = "x86_64"), expect(dead_code, reason = "only x86 has the tables"))]
pub(crate) struct ModFactor {
    pub value: u8,
    /// The products of the low and of the high four bits of a byte, which add up to its own.
    pub(super) products: [[u8; 16]; 2],
}

impl ModFactor {
    pub fn new(value: u8, levels: u8) -> Self {
        let product = |byte: usize| (byte * usize::from(value) % usize::from(levels)) as u8;
        let products = [1, 16].map(|unit| std::array::from_fn(|k| product(k * unit)));
        Self { value, products }
    }
}

/// 127 values in Eytzinger layout: node 1 is the root, and n has the children 2n and 2n + 1.
#[cfg_attr(not(target_arch = "x86_64"), expect(dead_code, reason = "only x86 ranks"))]
pub(crate) struct SearchTree {
    pub(super) values: [u16; 128],
    /// The high and the low bytes less 128, for sets that can look up and compare only those.
    #[cfg(target_arch = "x86_64")]
    pub(super) bytes: [[u8; 128]; 2],
}

impl SearchTree {
    /// Builds the tree of `value(0)` to `value(126)`, which must ascend.
    pub fn new(value: impl Fn(usize) -> u16) -> Self {
        // Node n is on level d = ⌊log₂ n⌋, where it is number j = n - 2ᵈ. Its subtree and the gap
        // after it span 2⁷⁻ᵈ places, and it is in the middle, at (2j + 1)·2⁶⁻ᵈ - 1. As
        // 2·2ᵈ·2⁶⁻ᵈ = 128, that is (2n + 1)·2⁶⁻ᵈ - 129.
        let place = |node: usize| ((2 * node + 1) << (6 - node.ilog2())) - 129;
        let values = std::array::from_fn(|node| value(place(node.max(1))));
        Self {
            values,
            #[cfg(target_arch = "x86_64")]
            bytes: [8, 0].map(|shift| values.map(|value| (value >> shift) as u8 ^ 128)),
        }
    }
}

/// An instruction set that this machine has.
pub(crate) trait Simd: Copy {
    /// The widest vector that fits a register.
    type Native: Vector<Token = Self>;
    /// Eight lanes, however many registers that takes: the width of a random stream.
    type U64x8: Vector<Token = Self>;

    /// Packs 64 cells, each 0 or 1, so that bit `i` of the result is `cells[i]`.
    fn pack(self, cells: &[u8; 64]) -> u64;
    /// The inverse of [`pack`](Self::pack).
    fn unpack(self, bits: u64, cells: &mut [u8; 64]);

    /// Asks for an item to be brought to the cache, and does not wait for it.
    #[inline(always)]
    fn prefetch<T>(self, _item: &T) {}

    /// Finds how many values of `tree` are under each key, unless a table in memory is quicker.
    /// Bit `i` of the result says that key `i` equals one of them.
    #[inline(always)]
    fn rank(self, _tree: &SearchTree, _keys: &[u16; 64], _ranks: &mut [u16; 64]) -> Option<u64> {
        None
    }
}
