//! Textures made by local rules.

mod binary;
mod border;
mod glider;
mod multilevel;

pub use glider::{Batch, Input, Noise, Recurrence, glider};
