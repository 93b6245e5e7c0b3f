//! Seeded randomness, addressed by position.
//!
//! Philox4x64-10 turns a key and an address into random words. It is too slow for bulk work, so
//! for each block of output it seeds eight xoshiro256++ generators that run side by side. Any
//! block can be made alone, which is why threads and chunks cannot change a result.
//!
//! Everything in this module is part of what a seed means.

mod bernoulli;
mod categorical;
mod fine;
mod philox;
mod slices;
mod source;
mod stream;

pub(crate) use bernoulli::Bernoulli;
pub use bernoulli::Chance;
pub(crate) use categorical::Categorical;
pub(crate) use fine::BATCH;
pub use philox::Key;
pub(crate) use slices::{aligned_chunks, little_endian};
pub use source::Purpose;
pub(crate) use source::{BLOCK, Seeds, Source};
pub(crate) use stream::Stream;
pub use stream::random_words;
