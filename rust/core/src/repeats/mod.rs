//! Shift repeats: each line is the one above it, moved to the right.

mod filter;
mod pattern;
mod render;
mod search;

pub use filter::Filter;
pub use pattern::{Pattern, kind};
pub use render::render;
pub use search::{RandomRows, search};
