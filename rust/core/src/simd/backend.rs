//! Detecting instruction sets, and running a kernel on one of them.

#[cfg(target_arch = "x86_64")]
use super::x86;
use super::{Portable, Simd, Vector};

/// An instruction set, chosen at run time from those that this machine has.
#[derive(Clone, Copy, Debug)]
pub enum Backend {
    /// Plain Rust, for any processor.
    Portable(Portable),
    /// AVX2, with 256-bit vectors.
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    /// AVX-512, with 512-bit vectors.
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

    /// The number of words in the backend's widest vector.
    pub(crate) fn lanes(self) -> usize {
        fn lanes_of<S: Simd>(_: S) -> usize {
            S::Native::LANES
        }
        match self {
            Self::Portable(simd) => lanes_of(simd),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) => lanes_of(simd),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(simd) => lanes_of(simd),
        }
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

/// `dispatch!(runtime, simd => body)` evaluates `body` on the runtime's backend.
/// The body is compiled for every backend, with `simd` bound to that backend's [`Simd`] value.
macro_rules! dispatch {
    ($runtime:expr, $simd:pat => $body:expr) => {
        match $runtime.backend {
            $crate::Backend::Portable($simd) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::Backend::Avx2(token) => token.vectorise(
                #[inline(always)]
                |$simd| $body,
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::Backend::Avx512(token) => token.vectorise(
                #[inline(always)]
                |$simd| $body,
            ),
        }
    };
}
pub(crate) use dispatch;
