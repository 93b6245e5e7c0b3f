//! Textures made by local rules, and their statistics.

mod binary;
mod border;
mod census;
mod glider;
mod markov;
mod multilevel;
mod parities;
mod patchwork;
mod runs;
mod ternary;

pub use census::census;
pub use glider::{Batch, Input, Noise, Recurrence, glider};
pub use markov::{Chances, markov};
pub use parities::parities;
pub use patchwork::patchwork;
