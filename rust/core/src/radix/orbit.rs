//! Following one number through repeated division, to measure its orbit.

use super::cycles::locate;
use super::{Point, System};
use crate::{Error, Grid, Result};

/// What a survey records of each number.
#[derive(Clone, Copy)]
pub enum Measure<'a> {
    /// How many divisions bring a number to a point of [`label_cycles`](super::label_cycles).
    Depth(Grid<'a, u32>),
    /// The label, less one, of the cycle that a number reaches.
    Cycle(Grid<'a, u32>),
    /// The index in the list of digits of a number's digit at this position.
    Digit(usize),
    /// Where the quotient after `level` divisions is, in a square of `side` about the centre's.
    #[allow(missing_docs)]
    Tile { level: usize, side: usize },
}

/// The orbits of the numbers about one centre, and what is measured of them.
pub(super) struct Orbits<'a> {
    pub system: &'a System,
    pub carries: &'a [Point],
    pub measure: Measure<'a>,
    /// For tiles, the centre's own quotient.
    pub centre: Point,
}

impl Orbits<'_> {
    #[inline]
    fn add_carry(&self, [x, y]: Point, level: usize) -> Point {
        self.carries.get(level).map_or([x, y], |carry| [x + carry[0], y + carry[1]])
    }

    /// What an offset at level `from` has become at level `to`.
    #[inline]
    pub fn divide(&self, offset: Point, from: usize, to: usize) -> Point {
        (from..to).fold(offset, |offset, level| self.system.divide(self.add_carry(offset, level)).0)
    }

    /// The measure of one number, given as an offset at `level`.
    pub fn follow(&self, mut offset: Point, level: usize) -> Result<u32> {
        match self.measure {
            Measure::Depth(labels) | Measure::Cycle(labels) => {
                for depth in 0..=labels.cells.len() + (1 << 17) {
                    let z = self.add_carry(offset, level + depth);
                    if level + depth + 1 >= self.carries.len()
                        && let Some(at) = locate(z, labels.rows, labels.cols)
                        && let Some(cycle) = labels.cells[at].checked_sub(1)
                    {
                        let is_depth = matches!(self.measure, Measure::Depth(_));
                        return Ok(if is_depth { depth as u32 } else { cycle });
                    }
                    offset = self.system.divide(z).0;
                }
                Err(Error::Invalid("the labels must mark every cycle"))
            }
            Measure::Digit(last) => {
                Ok(self.system.divide(self.add_carry(self.divide(offset, level, last), last)).1)
            }
            Measure::Tile { level: last, side } => {
                let [x, y] = self.divide(offset, level, last);
                // A corner of a coarse window may be off the raster, but then nothing reads it.
                let at = locate([x - self.centre[0], y - self.centre[1]], side, side);
                Ok(at.map_or(u32::MAX, |at| at as u32))
            }
        }
    }
}
