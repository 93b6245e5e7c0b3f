//! The growth loop: all nodes decide against one pattern, and then take their steps in order.
//!
//! Only the growing front is visited, and a node is probed only when its random draw is under a
//! bound on its chance, so the time is linear in the size of the pattern.

use super::field::{Densities, SampleRing, blend_headings};
use super::geometry::wrap_degrees;
use super::spatial_hash::Edge;
use super::tree::{Joint, NO_PARENT, Node, Step, Tree};
use super::{Fan, Plan, Point, Stage};
use crate::error::require;
use crate::random::{Key, Purpose, Source};
use crate::simd::dispatch;
use crate::{Result, Runtime, memory};

/// A node with less than this share of a density limit left is crowded.
const MIN_HEADROOM: f64 = 0.1;

/// Where a pattern is written: one entry for each node that is asked for.
pub struct NodeArrays<'a> {
    /// Each node's position.
    pub points: &'a mut [Point],
    /// Each node's parent, or -1 for a root.
    pub parents: &'a mut [i64],
    /// The iteration that made each node.
    pub births: &'a mut [i32],
    /// How many side branches lie between each node and its root.
    pub orders: &'a mut [i32],
    /// 1 for each node that could still grow or branch.
    pub alive: &'a mut [u8],
}

/// Grows until `out` is full or nothing can grow, and returns the number of nodes.
pub fn grow(runtime: Runtime, plan: &Plan, key: Key, out: NodeArrays) -> Result<usize> {
    let budget = out.points.len();
    let sizes = [out.parents.len(), out.births.len(), out.orders.len(), out.alive.len()];
    require(sizes == [budget; 4] && budget < 1 << 31, "the outputs must be of one size")?;
    require(!plan.stages.is_empty(), "there must be a stage")?;
    require(plan.roots.len() <= budget, "the roots must fit")?;

    let mut tree = Tree::default();
    for &[x0, y0, x1, y1, weight] in plan.walls {
        tree.index.insert(Edge { start: [x0, y0], end: [x1, y1], weight })?;
        runtime.check_interrupt()?;
    }
    plan.roots.iter().try_for_each(|&root| tree.add_root(root))?;
    let ring = SampleRing::new();
    let lines = plan.stages.iter().map(|s| s.growth_bias.line.len() + s.branch_bias.line.len());
    let is_costly = plan.walls.len() + plan.roots.len() + lines.sum::<usize>() > 10_000;
    let (front, size, iteration) = (Vec::new(), 0, 0);
    let mut growth =
        Growth { runtime, plan, key, budget, ring, tree, front, size, iteration, is_costly };

    let mut fan = plan.fan;
    loop {
        growth.update_front()?;
        if growth.size == budget || growth.front.is_empty() {
            break;
        }
        growth.iteration += 1;
        match fan.take_if(|fan| fan.after <= growth.size) {
            Some(fan) => growth.add_fan(fan)?,
            None => growth.iterate()?,
        }
        runtime.progress(growth.size as u64, budget as u64)?;
    }

    for (id, node) in growth.tree.nodes.iter().enumerate() {
        out.points[id] = node.position;
        out.parents[id] = if node.parent == NO_PARENT { -1 } else { node.parent.into() };
        (out.births[id], out.orders[id], out.alive[id]) = (node.birth as i32, node.order as i32, 0);
    }
    for (&id, alive) in growth.front.iter().zip(growth.map_front(|id| growth.is_alive(id))?) {
        out.alive[id as usize] = alive.into();
    }
    Ok(growth.size)
}

#[derive(Clone, Copy, Default)]
enum Decision {
    #[default]
    Wait,
    Finish,
    Grow(Step),
    /// The node was probed, and branches if `draw` is under `headroom` times its gap factor.
    TryBranch {
        step: Step,
        headroom: f64,
        draw: f64,
    },
}

struct Growth<'a> {
    runtime: Runtime<'a>,
    plan: &'a Plan<'a>,
    key: Key,
    budget: usize,
    ring: SampleRing,
    tree: Tree,
    /// The nodes that may yet grow or branch, in order.
    front: Vec<u32>,
    /// The number of nodes when this iteration began.
    size: usize,
    iteration: u32,
    /// Whether a node may have to look at very many pieces of wall, roots or points that pull.
    is_costly: bool,
}

impl Growth<'_> {
    fn stage(&self, node: &Node) -> &Stage {
        self.plan.stage(node.position, self.size)
    }

    /// Checks for a stop at one node in many, or at every node if one can be much work.
    fn poll_interrupt(&self, count: usize) -> Result {
        if self.is_costly || count.is_multiple_of(1024) {
            self.runtime.check_interrupt()
        } else {
            Ok(())
        }
    }

    /// Brings the front up to date. When a stage begins, every node gets a fresh start.
    fn update_front(&mut self) -> Result {
        let (mut known, size) = (self.size, self.tree.nodes.len());
        if self.plan.stages.iter().any(|stage| (known + 1..=size).contains(&stage.after)) {
            for node in &mut self.tree.nodes {
                (node.finished, node.headroom) = (false, 1.0);
            }
            self.front.clear();
            known = 0;
        }
        self.size = size;
        let mut front = std::mem::take(&mut self.front);
        memory::reserve(&mut front, size - known)?;
        front.extend(known as u32..size as u32);
        front.retain(|&id| {
            let node = &self.tree.nodes[id as usize];
            // Only a growing tip can widen a gap.
            !node.finished
                && (self.tree.is_open(node) || self.tree.gap_factor(node, self.stage(node)) > 0.0)
        });
        self.front = front;
        Ok(())
    }

    fn map_front<T>(&self, each: impl Fn(u32) -> T + Sync) -> Result<Vec<T>>
    where
        T: Clone + Default + Send,
    {
        let mut results = memory::filled(self.front.len(), T::default())?;
        let tasks = self.front.chunks(64).zip(results.chunks_mut(64));
        self.runtime.for_each(500 * self.front.len(), tasks, |(ids, results)| {
            for (&id, result) in ids.iter().zip(results) {
                *result = each(id);
                self.poll_interrupt(id as usize)?;
            }
            Ok(())
        })?;
        Ok(results)
    }

    /// The field at a node, its headroom and its step's length, unless the node is crowded.
    fn probe(&self, node: &Node, stage: &Stage) -> Option<(Densities, f64, f64)> {
        let pull =
            if node.is_tip { &stage.growth_bias } else { &stage.branch_bias }.pull(node.position);
        let field =
            dispatch!(self.runtime, _ => self.ring.probe(&self.tree.index, node.position, pull));
        let factor = self.plan.guide.map_or(1.0, |guide| guide.factor(node.position));
        let min_density = field.min_density();
        let share = |limit: f64| (limit * factor - min_density) / (limit * factor);
        let length = share(stage.density_limit);
        let headroom = if node.is_tip { length } else { share(stage.branch_density_limit) };
        (headroom >= MIN_HEADROOM && length >= MIN_HEADROOM).then_some((field, headroom, length))
    }

    fn is_alive(&self, id: u32) -> bool {
        let node = &self.tree.nodes[id as usize];
        let stage = self.stage(node);
        (node.is_tip || self.tree.gap_factor(node, stage) > 0.0)
            && self.probe(node, stage).is_some()
    }

    fn decide(&self, id: u32) -> Decision {
        let node = &self.tree.nodes[id as usize];
        let stage = self.stage(node);
        let gaps = self.tree.gap_factor(node, stage);
        if !node.is_tip && gaps == 0.0 {
            return Decision::Wait;
        }
        let source =
            Source { key: self.key, purpose: Purpose::GROWTH, item: self.iteration.into() };
        let [draw, turn, ..] =
            source.at(id.into()).map(|word| (word >> 11) as f64 / (1u64 << 53) as f64);
        if !node.is_tip && draw >= node.headroom * gaps {
            return Decision::Wait;
        }
        let Some((field, headroom, length)) = self.probe(node, stage) else {
            return Decision::Finish;
        };
        let (gradient, wander) = (field.gradient(), stage.wander * (2.0 * turn - 1.0));
        if node.is_tip {
            let heading = blend_headings(node.heading, stage.persistence, gradient) + wander;
            return Decision::Grow(Step { heading, length });
        }
        let side = if wrap_degrees(gradient.0 - node.heading) < 0.0 { -1.0 } else { 1.0 };
        let standard = node.heading + side * stage.branch_angle;
        let heading = blend_headings(standard, stage.branch_persistence, gradient) + wander;
        Decision::TryBranch { step: Step { heading, length }, headroom, draw }
    }

    fn iterate(&mut self) -> Result {
        for (k, decision) in self.map_front(|id| self.decide(id))?.into_iter().enumerate() {
            if self.tree.nodes.len() == self.budget {
                break;
            }
            self.poll_interrupt(k)?;
            let id = self.front[k];
            let is_active = match decision {
                Decision::Wait => true,
                Decision::Finish => false,
                Decision::Grow(step) => {
                    self.tree.extend(id, step, Joint::Growth, self.iteration)?
                }
                Decision::TryBranch { step, headroom, draw } => {
                    self.tree.nodes[id as usize].headroom = headroom;
                    // A branch made earlier in this iteration may have narrowed the gaps.
                    let node = &self.tree.nodes[id as usize];
                    draw >= headroom * self.tree.gap_factor(node, self.stage(node))
                        || self.tree.extend(id, step, Joint::Branch, self.iteration)?
                }
            };
            self.tree.nodes[id as usize].finished = !is_active;
        }
        Ok(())
    }

    /// Makes the fan at the growing tip of each main axis.
    fn add_fan(&mut self, fan: Fan) -> Result {
        for &id in &self.front {
            let Node { is_tip: true, order: 0, heading, .. } = self.tree.nodes[id as usize] else {
                continue;
            };
            for k in -fan.pairs..=fan.pairs {
                if self.tree.nodes.len() < self.budget {
                    let step = Step { heading: heading + f64::from(k) * fan.angle, length: 1.0 };
                    let joint = if k == 0 { Joint::Axis } else { Joint::Branch };
                    self.tree.extend(id, step, joint, self.iteration)?;
                    self.runtime.check_interrupt()?;
                }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::growth::Bias;

    fn points(runtime: Runtime, nodes: usize) -> Vec<Point> {
        let none = || Bias { strength: 0.0, heading: 0.0, line: Vec::new() };
        let stage = Stage {
            after: 0,
            centre: [0.0; 2],
            within: f64::INFINITY,
            density_limit: 5.0,
            branch_density_limit: 5.0,
            persistence: 0.0,
            branch_persistence: 0.0,
            branch_angle: 90.0,
            base_gap: 1.0,
            apex_gap: 1.0,
            wander: 0.0,
            max_order: u32::MAX,
            open_only: false,
            growth_bias: none(),
            branch_bias: none(),
        };
        let plan = Plan {
            stages: &[stage],
            roots: &[[0.0, 0.0, 90.0]],
            walls: &[],
            fan: None,
            guide: None,
        };
        let mut points = vec![[0.0; 2]; nodes];
        let out = NodeArrays {
            points: &mut points,
            parents: &mut vec![0; nodes],
            births: &mut vec![0; nodes],
            orders: &mut vec![0; nodes],
            alive: &mut vec![0; nodes],
        };
        assert_eq!(grow(runtime, &plan, [1, 2], out), Ok(nodes));
        points
    }

    /// The second tip sees one unit of branch, one unit from every sample: (5 - 1) / 5 is left.
    #[test]
    fn the_first_steps_follow_the_growth_equation() {
        let [_, first, [x, y]] = points(Runtime::all().next().unwrap(), 3)[..] else { panic!() };
        assert_eq!(first, [0.0, 1.0]);
        assert!(x.abs() < 1e-9 && (y - 1.8).abs() < 1e-9);
    }

    #[test]
    fn every_backend_grows_the_same_tree() {
        let trees: Vec<_> = Runtime::all().map(|runtime| points(runtime, 3000)).collect();
        assert!(trees.iter().all(|tree| *tree == trees[0]));
    }
}
