//! The growth loop. In each iteration every node decides against the same pattern, and then the
//! steps are taken in the order of the nodes.
//!
//! Only the growing front is visited, and a node is probed only when its random draw is under a
//! bound on its chance, so the time is linear in the size of the pattern.

use super::field::{Field, Ring, blend};
use super::geometry::shortest;
use super::index::Piece;
use super::tree::{Joint, NONE, Node, Step, Tree};
use super::{Fan, Place, Plan, Stage};
use crate::error::require;
use crate::random::{Key, Purpose, Source};
use crate::simd::dispatch;
use crate::{Result, Runtime, memory};

/// A node with less than this share of a density limit left is crowded.
const LEAST_ROOM: f64 = 0.1;

/// Where a pattern is written: one entry for each node that is asked for.
pub struct Grown<'a> {
    /// Its place.
    pub points: &'a mut [Place],
    /// The node that it grew from, or -1.
    pub parents: &'a mut [i64],
    /// The iteration that made it.
    pub births: &'a mut [i32],
    /// How many side branches lie between it and its root.
    pub orders: &'a mut [i32],
    /// 1 if it could still grow or branch.
    pub alive: &'a mut [u8],
}

/// Grows until `out` is full or nothing can grow, and returns the number of nodes.
pub fn grow(runtime: Runtime, plan: &Plan, key: Key, out: Grown) -> Result<usize> {
    let wanted = out.points.len();
    let sizes = [out.parents.len(), out.births.len(), out.orders.len(), out.alive.len()];
    require(sizes == [wanted; 4] && wanted < 1 << 31, "the outputs must be of one size")?;
    require(!plan.stages.is_empty(), "there must be a stage")?;
    require(plan.roots.len() <= wanted, "the roots must fit")?;

    let mut tree = Tree::default();
    for &[x0, y0, x1, y1, weight] in plan.walls {
        tree.index.insert(Piece { start: [x0, y0], end: [x1, y1], weight })?;
        runtime.check()?;
    }
    plan.roots.iter().try_for_each(|&root| tree.plant(root))?;
    let ring = Ring::new();
    let lines = plan.stages.iter().map(|s| s.growth_bias.line.len() + s.branch_bias.line.len());
    let is_laborious = plan.walls.len() + plan.roots.len() + lines.sum::<usize>() > 10_000;
    let (front, size, iteration) = (Vec::new(), 0, 0);
    let mut growth =
        Growth { runtime, plan, key, wanted, ring, tree, front, size, iteration, is_laborious };

    let mut fan = plan.fan;
    loop {
        growth.take_stock()?;
        if growth.size == wanted || growth.front.is_empty() {
            break;
        }
        growth.iteration += 1;
        match fan.take_if(|fan| fan.after <= growth.size) {
            Some(fan) => growth.spread(fan)?,
            None => growth.iterate()?,
        }
        runtime.progress(growth.size as u64, wanted as u64)?;
    }

    for (id, node) in growth.tree.nodes.iter().enumerate() {
        out.points[id] = node.place;
        out.parents[id] = if node.parent == NONE { -1 } else { node.parent.into() };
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
    Rest,
    Finish,
    Grow(Step),
    /// The node was probed, and branches if `draw` is under `room` times its gap factor.
    Try {
        step: Step,
        room: f64,
        draw: f64,
    },
}

struct Growth<'a> {
    runtime: Runtime<'a>,
    plan: &'a Plan<'a>,
    key: Key,
    wanted: usize,
    ring: Ring,
    tree: Tree,
    /// The nodes that may yet grow or branch, in order.
    front: Vec<u32>,
    /// The number of nodes when this iteration began.
    size: usize,
    iteration: u32,
    /// Whether a node may have to look at very many pieces of wall, roots or points that pull.
    is_laborious: bool,
}

impl Growth<'_> {
    fn stage(&self, node: &Node) -> &Stage {
        self.plan.stage(node.place, self.size)
    }

    /// Checks for a stop at one node in many, or at every node if one can be much work.
    fn pace(&self, count: usize) -> Result {
        if self.is_laborious || count.is_multiple_of(1024) { self.runtime.check() } else { Ok(()) }
    }

    /// Brings the front up to date. When a stage begins, every node gets a fresh start.
    fn take_stock(&mut self) -> Result {
        let (mut known, size) = (self.size, self.tree.nodes.len());
        if self.plan.stages.iter().any(|stage| (known + 1..=size).contains(&stage.after)) {
            for node in &mut self.tree.nodes {
                (node.finished, node.room) = (false, 1.0);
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
                self.pace(id as usize)?;
            }
            Ok(())
        })?;
        Ok(results)
    }

    /// The field at a node, the share of its own limit that is left, and its step's length.
    /// There is none if the node is crowded.
    fn probe(&self, node: &Node, stage: &Stage) -> Option<(Field, f64, f64)> {
        let pull =
            if node.is_tip { &stage.growth_bias } else { &stage.branch_bias }.pull(node.place);
        let field =
            dispatch!(self.runtime, _ => self.ring.probe(&self.tree.index, node.place, pull));
        let factor = self.plan.guide.map_or(1.0, |guide| guide.factor(node.place));
        let least = field.least();
        let share = |limit: f64| (limit * factor - least) / (limit * factor);
        let length = share(stage.density_limit);
        let room = if node.is_tip { length } else { share(stage.branch_density_limit) };
        (room >= LEAST_ROOM && length >= LEAST_ROOM).then_some((field, room, length))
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
            return Decision::Rest;
        }
        let source =
            Source { key: self.key, purpose: Purpose::GROWTH, item: self.iteration.into() };
        let [draw, turn, ..] =
            source.at(id.into()).map(|word| (word >> 11) as f64 / (1u64 << 53) as f64);
        if !node.is_tip && draw >= node.room * gaps {
            return Decision::Rest;
        }
        let Some((field, room, length)) = self.probe(node, stage) else {
            return Decision::Finish;
        };
        let (gradient, wander) = (field.gradient(), stage.wander * (2.0 * turn - 1.0));
        if node.is_tip {
            let heading = blend(node.heading, stage.persistence, gradient) + wander;
            return Decision::Grow(Step { heading, length });
        }
        let side = if shortest(gradient.0 - node.heading) < 0.0 { -1.0 } else { 1.0 };
        let standard = node.heading + side * stage.branch_angle;
        let heading = blend(standard, stage.branch_persistence, gradient) + wander;
        Decision::Try { step: Step { heading, length }, room, draw }
    }

    fn iterate(&mut self) -> Result {
        for (k, decision) in self.map_front(|id| self.decide(id))?.into_iter().enumerate() {
            if self.tree.nodes.len() == self.wanted {
                break;
            }
            self.pace(k)?;
            let id = self.front[k];
            let goes_on = match decision {
                Decision::Rest => true,
                Decision::Finish => false,
                Decision::Grow(step) => {
                    self.tree.extend(id, step, Joint::Growth, self.iteration)?
                }
                Decision::Try { step, room, draw } => {
                    self.tree.nodes[id as usize].room = room;
                    // A branch made earlier in this iteration may have narrowed the gaps.
                    let node = &self.tree.nodes[id as usize];
                    draw >= room * self.tree.gap_factor(node, self.stage(node))
                        || self.tree.extend(id, step, Joint::Branch, self.iteration)?
                }
            };
            self.tree.nodes[id as usize].finished = !goes_on;
        }
        Ok(())
    }

    /// Makes the fan at the growing tip of each main axis.
    fn spread(&mut self, fan: Fan) -> Result {
        for &id in &self.front {
            let Node { is_tip: true, order: 0, heading, .. } = self.tree.nodes[id as usize] else {
                continue;
            };
            for k in -fan.pairs..=fan.pairs {
                if self.tree.nodes.len() < self.wanted {
                    let step = Step { heading: heading + f64::from(k) * fan.angle, length: 1.0 };
                    let joint = if k == 0 { Joint::Axis } else { Joint::Branch };
                    self.tree.extend(id, step, joint, self.iteration)?;
                    self.runtime.check()?;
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

    fn points(runtime: Runtime, nodes: usize) -> Vec<Place> {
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
        let out = Grown {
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
