//! One period of the quotients of a window, from which all the others follow.

use super::Point;
use super::orbit::{Measure, Orbits};
use super::system::Modulus;
use crate::{Result, memory};

/// The least length of a row of the table, so that a row of output is made in long runs.
const MIN_RUN: i64 = 256;

/// The quotients of a window after several divisions, as indices into a coarse window.
pub(super) struct PeriodTable {
    pub steps: usize,
    modulus: Modulus,
    /// The top left number of the coarse window.
    pub corner: Point,
    pub rows: usize,
    pub cols: usize,
    /// The index of the quotient of the fine corner plus each point of the modulus's box.
    /// Rows are continued to `run` entries.
    table: Vec<isize>,
    run: usize,
    /// How far the indices move from one run to the next.
    advance: isize,
}

impl PeriodTable {
    /// The period for a window, unless following each number alone would be as quick.
    pub fn new(
        orbits: &Orbits,
        corner: Point,
        level: usize,
        rows: usize,
        cols: usize,
    ) -> Result<Option<Self>> {
        let last = match orbits.measure {
            Measure::Digit(last) | Measure::Tile { level: last, .. } => last,
            Measure::Depth(_) | Measure::Cycle(_) => usize::MAX,
        };
        let (base, area) = (orbits.system.base, (rows * cols) as i64);
        // Each row of a thin window follows its own quotients, about cols/√classes of them. With the
        // table's own cost, the total is least near area^⅔ classes.
        let for_thin =
            if cols > 64 * rows { (2.0 * area as f64).powf(2.0 / 3.0) as i64 } else { 0 };
        let classes = (area.isqrt() / 2).max(rows.max(cols) as i64 / 64).max(for_thin);
        let classes = classes.clamp(base.classes().min(1 << 16), 1 << 16).min(area / 8);
        let steps = (classes.max(1).ilog(base.classes()) as usize).min(last - level);
        if steps == 0 {
            return Ok(None);
        }
        let power =
            (0..steps).fold([1, 0], |power, _| orbits.system.ring.multiply(power, base.value));
        let modulus = Modulus::new(power, orbits.system.ring);

        let box_point = |at: i64| [at % modulus.width, at / modulus.width];
        let quotient =
            |[x, y]: Point| orbits.divide([corner[0] + x, corner[1] + y], level, level + steps);
        let origin = quotient([0, 0]);
        let mut quotients = memory::filled(modulus.classes() as usize, [0; 2])?;
        for (at, relative) in (0..).zip(&mut quotients) {
            let [x, y] = quotient(box_point(at));
            *relative = [x - origin[0], y - origin[1]];
        }

        // A quotient is offset/M plus an error that has the same period, so the quotients of the
        // window lie within the range of that error about the images of its four corners.
        let image =
            |z| modulus.times_conjugate(z).map(|part| part as i64 as f64 / modulus.norm as f64);
        let (right, bottom) = (cols as i64 - 1, 1 - rows as i64);
        let corners = [[0, 0], [right, 0], [0, bottom], [right, bottom]].map(image);
        let extent = |axis: usize, sign: f64| {
            let error =
                |(at, q): (i64, &Point)| sign * (q[axis] as f64 - image(box_point(at))[axis]);
            let error = (0..).zip(&quotients).map(error).fold(f64::MIN, f64::max);
            let reach = corners.iter().map(|z| sign * z[axis]).fold(f64::MIN, f64::max);
            (error + reach + 0.5).floor()
        };
        let (left, up) = (extent(0, -1.0), extent(1, 1.0));
        let (width, height) = (left + extent(0, 1.0) + 1.0, up + extent(1, -1.0) + 1.0);
        if width * height > if area < 256 { area as f64 / 2.0 } else { isize::MAX as f64 / 8.0 } {
            return Ok(None);
        }

        let (left, up) = (left as i64, up as i64);
        let run = (MIN_RUN.min(cols as i64) + modulus.width - 1) / modulus.width * modulus.width;
        let mut period = Self {
            steps,
            modulus,
            corner: [origin[0] - left, origin[1] + up],
            rows: height as usize,
            cols: width as usize,
            table: memory::filled((run * modulus.height) as usize, 0)?,
            run: run as usize,
            advance: 0,
        };
        period.advance = period.split([run, 0]).1;
        let start = period.index_offset([left, -up]);
        for at in 0..run * modulus.height {
            let ([x, y], moved) = period.split([at % run, at / run]);
            let index =
                start + moved + period.index_offset(quotients[(y * modulus.width + x) as usize]);
            period.table[at as usize] = index;
        }
        Ok(Some(period))
    }

    /// How far along the coarse window's cells a difference of quotients moves.
    fn index_offset(&self, [x, y]: Point) -> isize {
        (x - y * self.cols as i64) as isize
    }

    /// The number at an index in the coarse window.
    pub fn quotient(&self, index: usize) -> Point {
        [self.corner[0] + (index % self.cols) as i64, self.corner[1] - (index / self.cols) as i64]
    }

    /// The point of the box congruent to `z`, and how far `z`'s quotient is from that point's.
    fn split(&self, z: Point) -> (Point, isize) {
        let [x, y] = self.modulus.reduce(z);
        ([x, y], self.index_offset(self.modulus.divide_exactly([z[0] - x, z[1] - y])))
    }

    /// Fills one row of the fine window with the value at each index of the coarse one.
    #[inline(always)]
    pub fn expand<T>(
        &self,
        row: usize,
        mut cells: &mut [T],
        mut value: impl FnMut(usize) -> Result<T>,
    ) -> Result {
        let ([x, y], mut moved) = self.split([0, -(row as i64)]);
        let table = &self.table[y as usize * self.run..][..self.run];
        let mut indices = &table[x as usize..];
        while !cells.is_empty() {
            let (run, rest) = cells.split_at_mut(indices.len().min(cells.len()));
            for (cell, index) in run.iter_mut().zip(indices) {
                *cell = value((index + moved) as usize)?;
            }
            (cells, indices, moved) = (rest, table, moved + self.advance);
        }
        Ok(())
    }
}
