//! Turning cells into pixels, and segments into the path of a pen.

mod paint;
mod route;

pub use paint::paint;
pub use route::route;
