//! The pattern so far: nodes, and the unbranched segments that they form.

use super::geometry::{direction, wrap_degrees};
use super::spatial_hash::{Edge, SpatialHash};
use super::{Point, Stage};
use crate::{Result, memory};

/// The parent of a root.
pub(super) const NO_PARENT: u32 = u32::MAX;

/// The least gap factor that counts as more than 0, so that growth ends in good time.
const MIN_GAP_FACTOR: f64 = 0.01;

pub(super) struct Node {
    pub position: Point,
    pub heading: f64,
    /// The distance from the node's root, along the branches.
    distance: f64,
    /// An upper bound on the share of the branching limit that is left here.
    /// Density never falls, so the last probe's answer is a bound on the next.
    pub headroom: f64,
    pub parent: u32,
    segment: u32,
    pub birth: u32,
    pub order: u32,
    pub is_tip: bool,
    /// Whether the node has been found crowded or blocked under the present rules.
    pub finished: bool,
}

/// A chain of nodes from just after one fork or root to the next fork or tip.
struct Segment {
    /// The distance of the fork or root from which the segment starts.
    base: f64,
    apex: u32,
}

#[derive(Default)]
pub(super) struct Tree {
    pub nodes: Vec<Node>,
    segments: Vec<Segment>,
    pub index: SpatialHash,
}

/// A step that a node would like to take.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub heading: f64,
    pub length: f64,
}

/// How a new node is joined to its parent.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Joint {
    /// The node lengthens the segment of a tip.
    Growth,
    /// The node starts a segment of its parent's order.
    Axis,
    /// The node starts a segment of the next order.
    Branch,
}

impl Tree {
    pub fn add_root(&mut self, [x, y, heading]: [f64; 3]) -> Result {
        let segment = self.add_segment(0.0, self.nodes.len() as u32)?;
        let root = Node {
            position: [x, y],
            heading,
            distance: 0.0,
            headroom: 1.0,
            parent: NO_PARENT,
            segment,
            birth: 0,
            order: 0,
            is_tip: true,
            finished: false,
        };
        self.index.insert(Edge { start: root.position, end: root.position, weight: 0.0 })?;
        memory::push(&mut self.nodes, root)
    }

    fn add_segment(&mut self, base: f64, apex: u32) -> Result<u32> {
        memory::push(&mut self.segments, Segment { base, apex })?;
        Ok(self.segments.len() as u32 - 1)
    }

    /// Whether a node's segment ends in a tip that is still growing.
    pub fn is_open(&self, node: &Node) -> bool {
        let apex = &self.nodes[self.segments[node.segment as usize].apex as usize];
        apex.is_tip && !apex.finished
    }

    /// The part of the chance of branching that comes from a node's place in its segment.
    pub fn gap_factor(&self, node: &Node, stage: &Stage) -> f64 {
        if node.order >= stage.max_order || (stage.open_only && !self.is_open(node)) {
            return 0.0;
        }
        let segment = &self.segments[node.segment as usize];
        let share =
            |length: f64, gap: f64| if length > gap { (length - gap) / length } else { 0.0 };
        let to_apex = self.nodes[segment.apex as usize].distance - node.distance;
        let factor =
            share(node.distance - segment.base, stage.base_gap) * share(to_apex, stage.apex_gap);
        if factor < MIN_GAP_FACTOR { 0.0 } else { factor }
    }

    /// Takes a step from node `from`, unless it would touch something. Returns whether it did.
    pub fn extend(&mut self, from: u32, step: Step, joint: Joint, birth: u32) -> Result<bool> {
        let Node { position: start, distance, order, segment, .. } = self.nodes[from as usize];
        let (heading, id) = (wrap_degrees(step.heading), self.nodes.len() as u32);
        let [dx, dy] = direction(heading);
        let end = [start[0] + step.length * dx, start[1] + step.length * dy];
        if self.index.collides([start, end]) {
            return Ok(false);
        }
        let segment = if joint == Joint::Growth {
            self.segments[segment as usize].apex = id;
            segment
        } else {
            self.fork(from)?;
            self.add_segment(distance, id)?
        };
        self.nodes[from as usize].is_tip = false;
        self.index.insert(Edge { start, end, weight: step.length })?;
        let node = Node {
            position: end,
            heading,
            distance: distance + step.length,
            headroom: 1.0,
            parent: from,
            segment,
            birth,
            order: order + u32::from(joint == Joint::Branch),
            is_tip: true,
            finished: false,
        };
        memory::push(&mut self.nodes, node)?;
        Ok(true)
    }

    /// Makes `at` the apex of its segment. The nodes beyond it become a new one.
    fn fork(&mut self, at: u32) -> Result {
        let Node { segment, distance, .. } = self.nodes[at as usize];
        let mut node = std::mem::replace(&mut self.segments[segment as usize].apex, at);
        if node != at {
            let beyond = self.add_segment(distance, node)?;
            while node != at {
                self.nodes[node as usize].segment = beyond;
                node = self.nodes[node as usize].parent;
            }
        }
        Ok(())
    }
}
