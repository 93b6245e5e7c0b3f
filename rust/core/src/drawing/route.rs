//! An order for a pen to draw segments in: greedy matching of odd vertices, then an Euler trail.
//!
//! A pen can draw a connected figure without lifting if at most two of its points have an odd
//! number of segments. So the odd points are joined in pairs by moves, shortest first, until one
//! figure with two ends is left; and that is walked as Euler would.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::FxHashMap;

use crate::error::require;
use crate::{Error, Result, Runtime, memory};

/// Fills `out` with twice the number of each segment in turn, plus 1 if it is drawn backward.
pub fn route(runtime: Runtime, segments: &[[f64; 4]], out: &mut [i64]) -> Result {
    require(out.len() == segments.len(), "each segment gets a place in the order")?;
    require(segments.len() < 1 << 29, "there are too many segments")?;
    require(segments.as_flattened().iter().all(|x| x.abs() < 1e100), "points must be finite")?;
    let mut graph = Graph::new(runtime, segments)?;
    let Some(start) = graph.add_pen_moves(runtime)? else { return Ok(()) };
    let arcs = graph.euler_trail(runtime, start)?.into_iter().rev();
    let drawn = arcs.filter(|&arc| arc < 2 * segments.len() as u32);
    out.iter_mut().zip(drawn).for_each(|(out, arc)| *out = arc.into());
    Ok(())
}

/// Segments and pen moves as a graph. Arc 2k runs along edge k, and arc 2k + 1 runs back.
struct Graph {
    points: Vec<[f64; 2]>,
    /// The point from which each arc leaves.
    origins: Vec<u32>,
    /// The union–find forest of the connected figures. A root is its own parent.
    parents: Vec<u32>,
}

fn poll_interrupt(runtime: Runtime, step: usize) -> Result {
    if step.is_multiple_of(1 << 12) { runtime.check_interrupt() } else { Ok(()) }
}

fn find_root(parents: &mut [u32], mut point: u32) -> usize {
    while parents[point as usize] != point {
        parents[point as usize] = parents[parents[point as usize] as usize];
        point = parents[point as usize];
    }
    point as usize
}

impl Graph {
    fn new(runtime: Runtime, segments: &[[f64; 4]]) -> Result<Self> {
        let mut graph = Self { points: Vec::new(), origins: Vec::new(), parents: Vec::new() };
        let mut numbers = FxHashMap::default();
        for (step, &place) in segments.as_flattened().as_chunks::<2>().0.iter().enumerate() {
            numbers.try_reserve(1).map_err(|_| Error::OutOfMemory(48 * numbers.len()))?;
            let next = graph.points.len() as u32;
            // The low bits of a round number are all 0, and the hash wants them varied.
            let number =
                *numbers.entry(place.map(|x| (x + 0.0).to_bits().swap_bytes())).or_insert(next);
            if number == next {
                memory::push(&mut graph.points, place)?;
                memory::push(&mut graph.parents, next)?;
            }
            memory::push(&mut graph.origins, number)?;
            if step % 2 == 1 {
                let [a, b] =
                    [graph.origins[step - 1], number].map(|at| find_root(&mut graph.parents, at));
                graph.parents[a.max(b)] = a.min(b) as u32;
            }
            poll_interrupt(runtime, step)?;
        }
        Ok(graph)
    }

    /// The point of each end, and how many ends each figure has. A closed one has two at its root.
    fn odd_vertices(&mut self) -> Result<(Vec<u32>, Vec<u32>)> {
        let mut is_odd = memory::filled(self.points.len(), false)?;
        self.origins.iter().for_each(|&point| is_odd[point as usize] ^= true);
        let (mut ends, mut counts) = (Vec::new(), memory::filled(self.points.len(), 0)?);
        for point in (0..self.points.len() as u32).filter(|&point| is_odd[point as usize]) {
            memory::push(&mut ends, point)?;
            counts[find_root(&mut self.parents, point)] += 1;
        }
        for (point, count) in (0..).zip(&mut counts) {
            if self.parents[point as usize] == point && *count == 0 {
                memory::reserve(&mut ends, 2)?;
                ends.extend([point; 2]);
                *count = 2;
            }
        }
        Ok((ends, counts))
    }

    /// Joins all the ends but two by greedy matching, and gives the first of those two.
    fn add_pen_moves(&mut self, runtime: Runtime) -> Result<Option<u32>> {
        let (ends, mut counts) = self.odd_vertices()?;
        memory::probe(256 * ends.len())?; // The tree and the heap cannot fail but by aborting.
        let entry = |end: usize| GeomWithData::new(self.points[ends[end] as usize], end);
        let mut open = RTree::bulk_load((0..ends.len()).map(entry).collect());
        let mut is_open = memory::filled(ends.len(), true)?;
        // Each open end has a move here that is no longer than its best. It is checked when it is
        // taken out, and its first is a mere placeholder. A positive float sorts as its bits do.
        let mut moves: BinaryHeap<_> =
            (0..ends.len()).map(|end| Reverse((0, [0; 2], end))).collect();
        for step in 0.. {
            let Some(Reverse((_, [a, b], end))) = moves.pop().filter(|_| open.size() > 2) else {
                break;
            };
            poll_interrupt(runtime, step)?;
            if !is_open[end] {
                continue;
            }
            // A move must not close a figure that has no other end.
            let mut may_join = |a: usize, b: usize| {
                let [one, other] = [a, b].map(|end| find_root(&mut self.parents, ends[end]));
                a != b && is_open[a] && is_open[b] && (one != other || counts[one] > 2)
            };
            if may_join(a, b) {
                let [one, other] = [a, b].map(|end| find_root(&mut self.parents, ends[end]));
                counts[one] += if one == other { 0 } else { counts[other] };
                (counts[one], self.parents[other]) = (counts[one] - 2, one as u32);
                for end in [a, b] {
                    is_open[end] = false;
                    open.remove(&entry(end));
                    memory::push(&mut self.origins, ends[end])?;
                }
                continue;
            }
            let mut best: Option<(u64, [usize; 2], usize)> = None;
            for (other, square) in open.nearest_neighbor_iter_with_distance_2(*entry(end).geom()) {
                let pen_move = (square.to_bits(), [end.min(other.data), end.max(other.data)], end);
                if best.is_some_and(|best| best.0 < pen_move.0) {
                    break;
                }
                if may_join(end, other.data) && best.is_none_or(|best| pen_move < best) {
                    best = Some(pen_move);
                }
            }
            moves.extend(best.map(Reverse));
        }
        Ok(is_open.iter().position(|&open| open).map(|end| ends[end]))
    }

    /// Every segment and pen move once, last first, by Hierholzer's algorithm.
    fn euler_trail(&self, runtime: Runtime, start: u32) -> Result<Vec<u32>> {
        const NONE: u32 = u32::MAX;
        let mut firsts = memory::filled(self.points.len(), NONE)?;
        let mut nexts = memory::filled(self.origins.len(), NONE)?;
        for (arc, &tail) in self.origins.iter().enumerate().rev() {
            nexts[arc] = std::mem::replace(&mut firsts[tail as usize], arc as u32);
        }
        let mut is_used = memory::filled(self.origins.len() / 2, false)?;
        let (mut trail, mut done, mut at) = (Vec::new(), Vec::new(), start as usize);
        for step in 0.. {
            poll_interrupt(runtime, step)?;
            let arc = firsts[at];
            if arc != NONE {
                firsts[at] = nexts[arc as usize];
                if !std::mem::replace(&mut is_used[arc as usize / 2], true) {
                    memory::push(&mut trail, arc)?;
                    at = self.origins[arc as usize ^ 1] as usize;
                }
            } else if let Some(arc) = trail.pop() {
                memory::push(&mut done, arc)?;
                at = self.origins[arc as usize] as usize;
            } else {
                break;
            }
        }
        Ok(done)
    }
}
