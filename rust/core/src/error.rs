//! The ways in which a kernel can fail.

use std::fmt;

/// Why a kernel stopped without a result.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Error {
    /// An argument breaks the kernel's contract; the text says what was expected.
    Invalid(&'static str),
    /// Scratch memory of this many bytes was not to be had.
    OutOfMemory(usize),
    /// The caller's [`Monitor`](crate::Monitor) asked for a stop.
    Interrupted,
}

/// The result of a kernel.
pub type Result<T = ()> = std::result::Result<T, Error>;

/// Fails with [`Error::Invalid`] unless `holds`.
pub(crate) fn require(holds: bool, expected: &'static str) -> Result {
    if holds { Ok(()) } else { Err(Error::Invalid(expected)) }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid(expected) => f.write_str(expected),
            Self::OutOfMemory(bytes) => write!(f, "no memory for {bytes} bytes of working space"),
            Self::Interrupted => f.write_str("interrupted"),
        }
    }
}

impl std::error::Error for Error {}
