//! Textures made by local rules, and their statistics.

mod binary;
mod border;
mod census;
mod conditional;
mod defects;
mod glider;
mod markov;
mod mix;
mod multilevel;
mod narrow;
mod parities;
mod patchwork;
mod patchwork_bits;
mod products;
mod runs;
mod ternary;
mod turned;

pub use census::census;
pub use conditional::conditional;
pub use glider::{Batch, Input, Noise, Recurrence, glider};
pub use markov::{Chances, Layout, markov};
pub use mix::mix;
pub use parities::parities;
pub use patchwork::patchwork;
pub use products::matrix_products;
