//! Any rule on a block of nine cells, as a decision diagram whose every node is one gate.

use super::network::{Network, Triple};
use crate::simd::{Words, gate};

/// Values 0 and 1 are dead and alive, and node k makes value k + 2. Nine inputs need at most 141.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Node {
    input: u8,
    clear: u8,
    set: u8,
}

/// The gates of a rule, each after those that it needs.
pub(super) struct Diagram {
    nodes: Vec<Node>,
    result: u8,
}

impl Diagram {
    /// `fates` has an entry for each block, whose cells in reading order are its bits from 0.
    pub fn new(fates: &[u8; 512]) -> Self {
        let (mut nodes, mut values) = (Vec::new(), fates.map(|fate| fate & 1).to_vec());
        // Each round decides on the lowest input that is left, and so halves the table.
        for input in 0..9 {
            let decide = |&[clear, set]: &[u8; 2]| {
                if clear == set {
                    return clear;
                }
                let node = Node { input, clear, set };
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

/// A diagram, with room for the value of each node.
pub(super) struct Circuit<'a, V> {
    diagram: &'a Diagram,
    values: [V; 256],
}

impl<'a, V: Words> Circuit<'a, V> {
    #[inline(always)]
    pub fn new(proof: V::Proof, diagram: &'a Diagram) -> Self {
        let mut values = [V::splat(proof, 0); 256];
        values[1] = !values[0];
        Self { diagram, values }
    }
}

impl<V: Words> Network<V> for Circuit<'_, V> {
    #[inline(always)]
    fn next(&mut self, a: Triple<V>, b: Triple<V>, c: Triple<V>) -> V {
        let inputs = [a.left, a.cell, a.right, b.left, b.cell, b.right, c.left, c.cell, c.right];
        for (k, node) in (2u8..).zip(&self.diagram.nodes) {
            let input = inputs[usize::from(node.input)];
            let (clear, set) =
                (self.values[usize::from(node.clear)], self.values[usize::from(node.set)]);
            self.values[usize::from(k)] =
                gate!(input, clear, set => clear ^ (input & (clear ^ set)));
        }
        self.values[usize::from(self.diagram.result)]
    }
}
