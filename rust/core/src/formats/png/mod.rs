//! PNG, through the `png` crate.

mod compress;
mod decode;
mod encode;

pub use decode::{Header, Metadata, decode, header};
pub use encode::{Image, encode};
