//! Any rule of any number of states, as a decision tree that looks at one neighbour on each level.

use super::batch::Batch;
use super::edge::Edge;
use super::stencil::{self, Stencil};
use crate::error::require;
use crate::{Result, Runtime, memory};

/// A decision tree whose equal branches are shared.
#[derive(Clone, Copy)]
pub struct DecisionTree<'a> {
    /// How far down and to the right the cell for each level is.
    pub offsets: &'a [[i64; 2]],
    /// For each node, an entry for each state: where a child's entries begin, or else the result.
    pub nodes: &'a [u32],
    /// Where the root's entries begin.
    pub root: u32,
}

/// Advances every grid of a batch by `steps` generations of a decision tree.
pub fn step_tree(
    runtime: Runtime,
    batch: Batch,
    tree: DecisionTree,
    edge: Edge,
    steps: u64,
) -> Result {
    let is_near = tree.offsets.as_flattened().iter().all(|offset| (-1..=1).contains(offset));
    require(is_near && !tree.offsets.is_empty(), "a tree looks at a cell's nearest neighbours")?;
    require((1..1 << 31).contains(&tree.nodes.len()), "a tree has from 1 to 2^31 entries")?;
    stencil::run(runtime, batch, &tree, edge, steps)
}

impl Stencil for DecisionTree<'_> {
    /// The node that each cell of a row has reached.
    type Scratch = Vec<u32>;

    fn reach(&self) -> usize {
        1
    }

    fn nanos(&self) -> usize {
        250 * self.offsets.len()
    }

    fn scratch(&self, pitch: usize) -> Result<Vec<u32>> {
        memory::filled(pitch - 2, 0)
    }

    /// A whole row descends one level at a time, so that no lookup waits for the one before.
    #[inline(always)]
    fn row(&self, reached: &mut Vec<u32>, rows: &[u8], _: bool, out: &mut [u8]) {
        let Some(last) = self.nodes.len().checked_sub(1) else { return };
        reached.fill(self.root);
        for &[down, right] in self.offsets {
            let cells = &rows[(down + 1) as usize * (out.len() + 2) + (right + 1) as usize..];
            for (node, &cell) in reached.iter_mut().zip(cells) {
                *node = self.nodes[(*node as usize + usize::from(cell)).min(last)];
            }
        }
        out.iter_mut().zip(reached.iter()).for_each(|(cell, &state)| *cell = state as u8);
    }
}
