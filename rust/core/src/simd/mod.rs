//! Run-time choice of vector instructions.
//!
//! A kernel is written once, generic over [`Simd`], and marked `#[inline(always)]`. [`dispatch!`]
//! inlines it into a function compiled for the chosen instruction set, so its plain loops are
//! vectorised for that set too. Dispatch happens once per task, never per element.
//!
//! A value of an x86 `Simd` type can be made only by detecting its instructions, and a vector
//! only from such a value. That is the whole safety argument for the intrinsics in `x86.rs`.

mod portable;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod x86;

use std::ops::{BitAnd, BitOr, BitXor, Not};

pub use portable::Portable;

/// A vector of 64-bit lanes.
pub(crate) trait Words:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> + Not<Output = Self>
{
    /// The evidence that this machine can run the vector's instructions.
    type Proof: Copy;
    const LANES: usize;

    fn splat(proof: Self::Proof, word: u64) -> Self;
    /// Reads the first `LANES` words.
    fn load(proof: Self::Proof, words: &[u64]) -> Self;
    /// Writes the first `LANES` words.
    fn store(self, words: &mut [u64]);
    fn wrapping_add(self, other: Self) -> Self;
    /// Shifts each lane by `bits`, which is under 64.
    fn shl(self, bits: u32) -> Self;
    /// Shifts each lane by `bits`, which is under 64.
    fn shr(self, bits: u32) -> Self;
    fn is_zero(self) -> bool;

    #[inline(always)]
    fn rotl(self, bits: u32) -> Self {
        self.shl(bits) | self.shr(64 - bits)
    }

    /// Bit by bit, `set` where `self` is 1 and `clear` where it is 0.
    #[inline(always)]
    fn select(self, set: Self, clear: Self) -> Self {
        clear ^ (self & (set ^ clear))
    }

    /// Reads `64 * LANES` bits of a bit string, starting at any bit. One more word must follow.
    #[inline(always)]
    fn load_bits(proof: Self::Proof, words: &[u64], bit: usize) -> Self {
        let (words, shift) = (&words[bit / 64..][..=Self::LANES], bit as u32 % 64);
        Self::load(proof, words).shr(shift) | Self::load(proof, &words[1..]).shl(1).shl(63 - shift)
    }
}

/// Where vectors of `lanes` words start so as to cover `words` words, which is at least `lanes`.
/// The last may overlap the one before it.
#[inline(always)]
pub(crate) fn strips(words: usize, lanes: usize) -> impl Iterator<Item = usize> {
    (0..words.div_ceil(lanes)).map(move |strip| (strip * lanes).min(words - lanes))
}

/// An instruction set that this machine has.
pub(crate) trait Simd: Copy {
    /// The widest vector that fits a register.
    type Native: Words<Proof = Self>;
    /// Eight lanes, however many registers that takes: the width of a random stream.
    type Eight: Words<Proof = Self>;

    /// Bit `i` of the result is `cells[i]`, which is 0 or 1.
    fn pack(self, cells: &[u8; 64]) -> u64;
    /// The inverse of [`pack`](Self::pack).
    fn unpack(self, bits: u64, cells: &mut [u8; 64]);

    /// Looks up the top bits of each key in `table`, whose length is a power of two from 2 to
    /// 2¹⁶. Bit `i` of the result is the top bit of `found[i]`.
    #[inline(always)]
    fn lookup(self, table: &[u32], keys: &[u16; 32], found: &mut [u32; 32]) -> u32 {
        let shift = 16 - table.len().ilog2();
        let mut any = 0;
        for (found, &key) in found.iter_mut().zip(keys) {
            *found = table[usize::from(key) >> shift];
            any |= *found;
        }
        if any >> 31 == 0 {
            return 0;
        }
        found.iter().rev().fold(0, |flags, entry| flags << 1 | entry >> 31)
    }
}

/// An instruction set, chosen at run time from those that this machine has.
#[derive(Clone, Copy, Debug)]
pub enum Backend {
    /// Plain Rust, for any processor.
    Portable(Portable),
    /// 256-bit vectors.
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    /// 512-bit vectors.
    #[cfg(target_arch = "x86_64")]
    Avx512(x86::Avx512),
}

impl Backend {
    /// The backends that this machine can run, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        [
            Some(Self::Portable(Portable)),
            #[cfg(target_arch = "x86_64")]
            x86::Avx2::detect().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            x86::Avx512::detect().map(Self::Avx512),
        ]
        .into_iter()
        .flatten()
    }

    /// The name by which users choose this backend.
    pub fn name(self) -> &'static str {
        match self {
            Self::Portable(_) => "portable",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "avx512",
        }
    }
}

/// `dispatch!(runtime, simd => expression)` compiles the expression for every backend, with
/// `simd` bound to that backend's [`Simd`] value, and evaluates it for the runtime's.
macro_rules! dispatch {
    ($runtime:expr, $simd:pat => $body:expr) => {
        match $runtime.backend {
            $crate::Backend::Portable($simd) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::Backend::Avx2(proof) => proof.enter(
                #[inline(always)]
                |$simd| $body,
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::Backend::Avx512(proof) => proof.enter(
                #[inline(always)]
                |$simd| $body,
            ),
        }
    };
}
pub(crate) use dispatch;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Runtime;

    #[test]
    fn packing_keeps_cell_order() {
        let bits = 0x8123_4567_89ab_cdefu64;
        let cells: [u8; 64] = std::array::from_fn(|i| (bits >> i & 1) as u8);
        for runtime in Runtime::all() {
            let mut unpacked = [9; 64];
            dispatch!(runtime, simd => simd.unpack(bits, &mut unpacked));
            assert_eq!(unpacked, cells);
            assert_eq!(dispatch!(runtime, simd => simd.pack(&cells)), bits);
        }
    }

    #[test]
    fn lookup_takes_top_bits_and_reports_flags() {
        let table = [10, 11 | 1 << 31, 12, 13];
        let keys: [u16; 32] = std::array::from_fn(|i| i as u16 * 2048 + 2047);
        for runtime in Runtime::all() {
            let mut found = [0; 32];
            let flags = dispatch!(runtime, simd => simd.lookup(&table, &keys, &mut found));
            assert_eq!(found, std::array::from_fn(|i| table[i / 8]));
            assert_eq!(flags, 0xff00);
        }
    }

    #[test]
    fn strips_cover_a_row_without_leaving_it() {
        assert_eq!(strips(17, 8).collect::<Vec<_>>(), [0, 8, 9]);
    }
}
