//! Cellular automata on the square grid, at one bit per cell if they have two states.

mod additive;
mod batch;
mod bdd;
mod bitslice;
mod compiled;
mod decay;
mod edge;
mod elementary;
mod hashlife;
mod jump;
mod lanes;
mod larger;
mod network;
mod plane;
mod rule;
mod stencil;
mod step;
mod tree;

pub use additive::additive;
pub use batch::Batch;
pub use edge::Edge;
pub use elementary::{LineRule, elementary};
pub use hashlife::{Budget, Leaf, Quad, Quadtree, hashlife};
pub use jump::{LinearRule, jump};
pub use larger::{LargerRule, step_larger};
pub use plane::{TileCoords, TileRows, plane};
pub use rule::Rule;
pub use step::step;
pub use tree::{DecisionTree, step_tree};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Grid, Runtime};

    fn stepped(runtime: Runtime, grid: Grid, rule: Rule, wrap: bool, steps: u64) -> Vec<u8> {
        let mut out = vec![9; grid.cells.len()];
        let batch = Batch::new(grid.cells, (grid.rows, grid.cols), &mut out, &mut []).unwrap();
        step(runtime, batch, rule, if wrap { Edge::Wrap } else { Edge::Dead }, steps).unwrap();
        out
    }

    #[test]
    fn a_glider_circles_the_torus() {
        for runtime in Runtime::all() {
            for side in [8, 63, 64, 65, 520] {
                let mut cells = vec![0; side * side];
                for (row, col) in [(0, 1), (1, 2), (2, 0), (2, 1), (2, 2)] {
                    cells[row * side + col] = 1;
                }
                let grid = Grid::new(&cells, side).unwrap();
                assert_ne!(stepped(runtime, grid, Rule::LIFE, true, 4), cells);
                assert_eq!(stepped(runtime, grid, Rule::LIFE, true, 4 * side as u64), cells);
            }
        }
    }

    #[test]
    fn jumping_equals_stepping() {
        for runtime in Runtime::all() {
            for (cols, variant) in
                [1, 31, 64, 257].into_iter().flat_map(|c| (0..8).map(move |v| (c, v)))
            {
                let (moore, keeps_self, wrap) =
                    (variant & 1 != 0, variant & 2 != 0, variant & 4 != 0);
                let cells: Vec<u8> = (0..11 * cols).map(|i| (i * i / 5 % 2) as u8).collect();
                let grid = Grid::new(&cells, cols).unwrap();
                let rule = Rule {
                    birth: 0xaa,
                    survival: if keeps_self { 0x155 } else { 0xaa },
                    moore,
                    ..Rule::LIFE
                };
                let mut jumped = vec![9; cells.len()];
                let batch = Batch::new(&cells, (11, cols), &mut jumped, &mut []).unwrap();
                jump(runtime, batch, LinearRule { moore, keeps_self }, wrap, &[45, 1]).unwrap();
                assert_eq!(jumped, stepped(runtime, grid, rule, wrap, 301));
            }
        }
    }
}
