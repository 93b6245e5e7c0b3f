//! Binary Markov textures, in which each cell D is drawn given the rest of its block `A B / C D`.

mod rotated;
mod sampler;

pub use self::sampler::Transitions;
use self::sampler::{RowSampler, Rule};
use super::Batch;
use super::pipeline::solve_in_bands;
use crate::random::{Key, Purpose, Source};
use crate::{Result, Runtime};

/// How the cells that are drawn, in reading order, are laid in a texture.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// The cells lie as they were drawn.
    Plain,
    /// Left and right are exchanged.
    Mirrored,
    /// Two textures rotated by 45°, on the black and the white squares of a chessboard.
    Rotated,
}

/// Fills a batch with Markov textures, the first of which is item number `first`.
pub fn markov(
    runtime: Runtime,
    chances: Transitions,
    layout: Layout,
    key: Key,
    first: u64,
    batch: Batch,
) -> Result {
    let rule = Rule::new(chances);
    batch.for_each(runtime, |runtime, item, out| {
        let item = first.wrapping_add(item as u64);
        let rows = |item, cols| {
            RowSampler::new(&rule, Source { key, purpose: Purpose::MARKOV, item }, cols)
        };
        if layout == Layout::Rotated {
            let (side, even) = (rotated::side(out.rows, out.cols), item.wrapping_mul(2));
            return rotated::generate(runtime, [rows(even, side)?, rows(even + 1, side)?], out);
        }
        let mut rows = rows(item, out.cols)?;
        solve_in_bands(runtime, (1, 1), layout == Layout::Mirrored, out, |grid, run| {
            rows.draw(runtime, grid, run);
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn certain_chances_make_the_even_box_texture() {
        let inner = std::array::from_fn(|case| u64::from(case.count_ones() % 2).wrapping_neg());
        let chances =
            Transitions { first: 1 << 63, across: [1 << 63; 2], down: [1 << 63; 2], inner };
        for runtime in Runtime::all() {
            let (mut cells, cols) = (vec![9; 5 * 600], 600);
            markov(
                runtime,
                chances,
                Layout::Plain,
                [1, 2],
                0,
                Batch { cells: &mut cells, rows: 5, cols },
            )
            .unwrap();
            assert!(cells.contains(&0) && cells.contains(&1));
            for at in (cols..cells.len()).filter(|at| at % cols > 0) {
                assert_eq!(cells[at], cells[at - 1] ^ cells[at - cols] ^ cells[at - cols - 1]);
            }
        }
    }
}
