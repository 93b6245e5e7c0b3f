//! Stimuli for experiments on vision.

mod spiral;

pub use spiral::{Spiral, spiral};
