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
mod products;
mod recurrence;
mod runs;

pub use batch::Batch;
pub use census::census;
pub use conditional::conditional;
pub use glider::{Noise, glider};
pub use markov::{Chances, Layout, markov};
pub use mix::mix;
pub use parities::parities;
pub use patchwork::patchwork;
pub use products::matrix_products;
pub use recurrence::{Input, Recurrence};
