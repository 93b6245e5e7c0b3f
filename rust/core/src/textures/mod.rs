//! Textures made by local rules, and their statistics.

mod batch;
mod border;
mod census;
mod conditional;
mod glider;
mod markov;
mod mix;
mod parities;
mod patchwork;
mod pipeline;
mod products;
mod recurrence;

pub use batch::Batch;
pub use census::census;
pub use conditional::conditional;
pub use glider::{Noise, glider};
pub use markov::{Layout, Transitions, markov};
pub use mix::mix;
pub use parities::parities;
pub use patchwork::patchwork;
pub use products::matrix_products;
pub use recurrence::{Input, Recurrence};
