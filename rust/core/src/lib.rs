//! The kernels of patternloom.
//!
//! Each kernel fills memory that its caller owns, and gives the same bytes on every [`Backend`]
//! and thread count. The definitions that they are held to are the Python functions in
//! `patternloom.reference`.

pub mod automata;
pub mod channels;
pub mod formats;
pub mod growth;
pub mod radix;
pub mod random;
pub mod repeats;
pub mod stimuli;
pub mod textures;

mod bitgrid;
mod chain;
mod cores;
mod error;
mod grid;
mod level;
mod memory;
mod paint;
mod route;
mod runtime;
mod simd;
mod transpose;

pub use error::{Error, Result};
pub use grid::{Grid, GridMut};
pub use level::Level;
pub use paint::paint;
pub use route::route;
pub use runtime::{Runtime, Watch};
pub use simd::Backend;
pub use transpose::transpose;
