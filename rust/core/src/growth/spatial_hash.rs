//! A spatial hash of the edges of branches and walls, in square cells.

use rustc_hash::FxHashMap;

use super::Point;
use super::geometry::intersects;
use crate::{Error, Result, memory};

/// The side of a cell.
const CELL_SIZE: f64 = 6.0;

/// A straight piece of branch or wall, at most one unit long. Its weight in the field is at `end`.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub start: Point,
    pub end: Point,
    pub weight: f64,
}

#[derive(Default)]
pub(super) struct SpatialHash {
    cells: FxHashMap<(i32, i32), Vec<Edge>>,
}

fn cell(coordinate: f64) -> i32 {
    (coordinate / CELL_SIZE).floor() as i32
}

impl SpatialHash {
    pub fn insert(&mut self, edge: Edge) -> Result {
        self.cells.try_reserve(1).map_err(|_| Error::OutOfMemory(64 * self.cells.len()))?;
        memory::push(self.cells.entry((cell(edge.end[0]), cell(edge.end[1]))).or_default(), edge)
    }

    /// The cells that hold every edge that ends within `radius` of a point, and others besides.
    #[inline(always)]
    pub fn near(&self, [x, y]: Point, radius: f64) -> impl Iterator<Item = &[Edge]> {
        // The margin covers the rounding of these sums.
        let span = move |middle: f64| cell(middle - radius - 1e-6)..=cell(middle + radius + 1e-6);
        let keys = span(x).flat_map(move |column| span(y).map(move |row| (column, row)));
        keys.filter_map(|key| self.cells.get(&key).map(Vec::as_slice))
    }

    /// Whether a step would touch any edge but those that meet where it starts.
    pub fn collides(&self, step: [Point; 2]) -> bool {
        let middle = [0, 1].map(|axis| (step[0][axis] + step[1][axis]) / 2.0);
        self.near(middle, 1.5).flatten().any(|edge| {
            intersects(step, [edge.start, edge.end]) && edge.start != step[0] && edge.end != step[0]
        })
    }
}
