//! Any rule on nine cells, as a binary decision diagram (BDD) whose every node is one gate.

use super::network::{Network, Triple};
use crate::simd::{Vector, gate};

/// A choice between two values by one input. Nine inputs need at most 141 nodes.
/// Values 0 and 1 are dead and alive, and node k makes value k + 2.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Node {
    input: u8,
    low: u8,
    high: u8,
}

/// A reduced, ordered binary decision diagram, with each node after those that it needs.
#[derive(Clone)]
pub(super) struct Bdd {
    nodes: Vec<Node>,
    result: u8,
}

impl Bdd {
    /// Builds the diagram from `fates`, indexed by a block's cells in reading order from bit 0.
    pub fn new(fates: &[u8; 512]) -> Self {
        let (mut nodes, mut values) = (Vec::new(), fates.map(|outcome| outcome & 1).to_vec());
        // Each round decides on the lowest input that is left, and so halves the table.
        for input in 0..9 {
            let decide = |&[low, high]: &[u8; 2]| {
                if low == high {
                    return low;
                }
                let node = Node { input, low, high };
                let known = nodes.iter().position(|other| *other == node);
                2 + known.unwrap_or_else(|| {
                    nodes.push(node);
                    nodes.len() - 1
                }) as u8
            };
            values = values.as_chunks().0.iter().map(decide).collect();
        }
        Self { nodes, result: values[0] }
    }
}

/// A decision diagram, with scratch space for the value of each node.
pub(super) struct BddNetwork<'a, V> {
    bdd: &'a Bdd,
    values: [V; 256],
}

impl<'a, V: Vector> BddNetwork<'a, V> {
    #[inline(always)]
    pub fn new(token: V::Token, bdd: &'a Bdd) -> Self {
        let mut values = [V::splat(token, 0); 256];
        values[1] = !values[0];
        Self { bdd, values }
    }
}

impl<V: Vector> Network<V> for BddNetwork<'_, V> {
    #[inline(always)]
    fn next(&mut self, a: Triple<V>, b: Triple<V>, c: Triple<V>) -> V {
        let inputs = [a.left, a.cell, a.right, b.left, b.cell, b.right, c.left, c.cell, c.right];
        for (k, node) in (2u8..).zip(&self.bdd.nodes) {
            let input = inputs[usize::from(node.input)];
            let (low, high) =
                (self.values[usize::from(node.low)], self.values[usize::from(node.high)]);
            self.values[usize::from(k)] = gate!(input, low, high => low ^ (input & (low ^ high)));
        }
        self.values[usize::from(self.bdd.result)]
    }
}
