//! Two-dimensional arrays, as borrowed cells or as packed bits.

pub(crate) mod bitgrid;
mod sample;
mod transpose;
mod view;

pub use sample::Sample;
pub use transpose::transpose;
pub(crate) use view::task_rows;
pub use view::{Grid, GridMut};
