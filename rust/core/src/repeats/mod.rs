//! Shift repeats: each line is the one above it, moved to the right.

mod filter;
mod render;
mod search;

pub use filter::Filter;
pub use render::render;
pub use search::{Rows, search};
