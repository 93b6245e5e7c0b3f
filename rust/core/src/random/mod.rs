//! Seeded randomness, addressed by position.
//!
//! Philox4x64-10 turns a key and an address into random words. It is too slow for bulk work, so
//! for each block of output it seeds eight xoshiro256++ generators that run side by side. Any
//! block can be made alone, which is why threads and chunks cannot change a result.
//!
//! Everything in this module is part of what a seed means.

mod bernoulli;
mod categorical;
mod guide_table;
mod philox;
mod slices;
mod source;
mod stream;

pub(crate) use bernoulli::Bernoulli;
pub use bernoulli::Probability;
pub(crate) use categorical::Categorical;
pub(crate) use guide_table::BATCH;
pub use philox::Key;
pub(crate) use slices::{aligned_chunks, split_le};
pub use source::Purpose;
pub(crate) use source::{BLOCK, Source, StreamState};
pub(crate) use stream::Stream;
pub use stream::random_words;
