//! A spatial index of the pieces of branch and wall: a hash table of square cells.

use rustc_hash::FxHashMap;

use super::Place;
use super::geometry::touch;
use crate::{Error, Result, memory};

/// The side of a cell.
const CELL: f64 = 6.0;

/// A straight piece, at most one unit long. Its weight in the field sits at `end`.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub start: Place,
    pub end: Place,
    pub weight: f64,
}

#[derive(Default)]
pub(super) struct Index {
    cells: FxHashMap<(i32, i32), Vec<Piece>>,
}

fn cell(coordinate: f64) -> i32 {
    (coordinate / CELL).floor() as i32
}

impl Index {
    pub fn insert(&mut self, piece: Piece) -> Result {
        self.cells.try_reserve(1).map_err(|_| Error::OutOfMemory(64 * self.cells.len()))?;
        memory::push(self.cells.entry((cell(piece.end[0]), cell(piece.end[1]))).or_default(), piece)
    }

    /// The cells that hold every piece that ends within `radius` of a place, and others besides.
    #[inline(always)]
    pub fn near(&self, [x, y]: Place, radius: f64) -> impl Iterator<Item = &[Piece]> {
        // The margin covers the rounding of these sums.
        let span = move |middle: f64| cell(middle - radius - 1e-6)..=cell(middle + radius + 1e-6);
        let keys = span(x).flat_map(move |column| span(y).map(move |row| (column, row)));
        keys.filter_map(|key| self.cells.get(&key).map(Vec::as_slice))
    }

    /// Whether a step would touch any piece but those that meet where it starts.
    pub fn blocks(&self, step: [Place; 2]) -> bool {
        let middle = [0, 1].map(|axis| (step[0][axis] + step[1][axis]) / 2.0);
        self.near(middle, 1.5).flatten().any(|piece| {
            touch(step, [piece.start, piece.end]) && piece.start != step[0] && piece.end != step[0]
        })
    }
}
