//! The kernels of patternloom.
//!
//! Each kernel fills memory that its caller owns, and gives the same bytes on every [`Backend`]
//! and thread count. The definitions that they are held to are the Python functions in
//! `patternloom.reference`.

pub mod automata;
pub mod channels;
pub mod drawing;
pub mod formats;
pub mod growth;
pub mod radix;
pub mod random;
pub mod repeats;
pub mod stimuli;
pub mod textures;

mod error;
mod grid;
mod math;
mod runtime;
mod simd;

pub use error::{Error, Result};
pub use grid::{Grid, GridMut, Sample, transpose};
use runtime::memory;
pub use runtime::{Monitor, Runtime};
pub use simd::Backend;
