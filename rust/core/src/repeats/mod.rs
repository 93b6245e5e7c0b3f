//! Shift repeats: one row, moved along by a fixed amount on every line.

mod render;

pub use render::render;
