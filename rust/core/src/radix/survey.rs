//! Rasters of a property of each number's orbit.
//!
//! Dividing k times by m is dividing once by M = mᵏ, and adding a multiple λ of M to a number
//! adds λ/M to that quotient. So a table of the quotients of one period gives every quotient in a
//! window. They fill a window |M|² times smaller, which is surveyed first, in the same way; each
//! cell then costs one look-up.
//!
//! A window may be at any distance. Its centre is given as Σ carry[j]·mʲ, and a number is held as
//! a small offset from the centre's quotient, which takes up one carry at each division.

use super::cycles::locate;
use super::system::{Modulus, multiply, require_small};
use super::{Point, System};
use crate::error::require;
use crate::{Error, Grid, GridMut, Result, Runtime, memory};

/// The largest part of a digit or carry, which leaves room for any window beside it.
const LARGEST: i64 = 1 << 56;
/// The least length of a row of the table, so that a row of output is made in long runs.
const RUN: i64 = 256;

/// What a survey records of each number.
#[derive(Clone, Copy)]
pub enum Measure<'a> {
    /// How many divisions bring it to a point labelled by [`label_cycles`](super::label_cycles).
    Depth(Grid<'a, u32>),
    /// That point's label, less one.
    Cycle(Grid<'a, u32>),
    /// The place in the list of digits of its digit at this position.
    Digit(usize),
    /// Where its quotient after `level` divisions is, in a square raster of `side` cells about
    /// the centre's quotient.
    #[allow(missing_docs)]
    Tile { level: usize, side: usize },
}

/// Fills `out` with the measure of each number of a window, with +i up. The number at
/// `[rows / 2, cols / 2]` is Σ `carries[j]`·baseʲ; only its last carry may bring it near a cycle.
pub fn survey<T>(
    runtime: Runtime,
    system: &System,
    carries: &[Point],
    measure: Measure,
    out: GridMut<T>,
) -> Result
where
    T: Copy + Default + PartialEq + Into<u32> + TryFrom<u32> + Send + Sync,
{
    require_small(carries, LARGEST)?;
    system.require_small_digits(LARGEST)?;
    let real = out.rows == 1 && carries.iter().all(|carry| carry[1] == 0);
    require(system.gaussian || real, "the integers are a single row")?;
    let mut surveyor = Surveyor { runtime, system, carries, measure, centre: [0; 2] };
    if let Measure::Tile { level, .. } = measure {
        surveyor.centre = surveyor.divide([0; 2], 0, level);
    }
    surveyor.fill([-(out.cols as i64 / 2), out.rows as i64 / 2], 0, out)
}

struct Surveyor<'a> {
    runtime: Runtime<'a>,
    system: &'a System,
    carries: &'a [Point],
    measure: Measure<'a>,
    /// For tiles, the centre's own quotient.
    centre: Point,
}

fn narrow<T: TryFrom<u32>>(value: u32) -> Result<T> {
    T::try_from(value).map_err(|_| Error::Invalid("a result is too large for the raster's type"))
}

impl Surveyor<'_> {
    #[inline]
    fn carried(&self, [x, y]: Point, level: usize) -> Point {
        self.carries.get(level).map_or([x, y], |carry| [x + carry[0], y + carry[1]])
    }

    /// What an offset at level `from` has become at level `to`.
    #[inline]
    fn divide(&self, offset: Point, from: usize, to: usize) -> Point {
        (from..to).fold(offset, |offset, level| self.system.divide(self.carried(offset, level)).0)
    }

    /// The measure of one number, given as an offset at `level`.
    fn follow(&self, mut offset: Point, level: usize) -> Result<u32> {
        match self.measure {
            Measure::Depth(labels) | Measure::Cycle(labels) => {
                for depth in 0..=labels.cells.len() + (1 << 17) {
                    let z = self.carried(offset, level + depth);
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
                Ok(self.system.divide(self.carried(self.divide(offset, level, last), last)).1)
            }
            Measure::Tile { level: last, side } => {
                let [x, y] = self.divide(offset, level, last);
                // A corner of a coarse window may be off the raster, but then nothing reads it.
                let at = locate([x - self.centre[0], y - self.centre[1]], side, side);
                Ok(at.map_or(u32::MAX, |at| at as u32))
            }
        }
    }

    /// Surveys the window whose top left number is the offset `corner` at `level`.
    fn fill<T>(&self, corner: Point, level: usize, out: GridMut<T>) -> Result
    where
        T: Copy + Default + PartialEq + Into<u32> + TryFrom<u32> + Send + Sync,
    {
        let follow = |row: usize, col: usize| {
            if col.is_multiple_of(16) {
                self.runtime.check()?;
            }
            narrow(self.follow([corner[0] + col as i64, corner[1] - row as i64], level)?)
        };
        let (rows, cols) = (out.rows, out.cols);
        let Some(period) = Period::new(self, corner, level, rows, cols)? else {
            let tasks = (0..).step_by(256).zip(out.cells.chunks_mut(256));
            return self.runtime.for_each(200 * rows * cols, tasks, |(first, cells)| {
                for (at, cell) in (first..).zip(cells) {
                    *cell = follow(at / cols, at % cols)?;
                }
                Ok(())
            });
        };

        let mut coarse = memory::filled(period.rows * period.cols, T::default())?;
        self.fill(period.corner, level + period.steps, GridMut::new(&mut coarse, period.cols)?)?;
        // A quotient on a cycle keeps depth 0, which marks the numbers that may have got there in
        // fewer steps and must be followed one by one.
        let is_depth = matches!(self.measure, Measure::Depth(_));
        let has_marks = is_depth && coarse.contains(&T::default());
        for depth in coarse.iter_mut().filter(|depth| is_depth && **depth != T::default()) {
            *depth = narrow((*depth).into() + period.steps as u32)?;
        }

        self.runtime.for_each(rows * cols / 2, out.bands(), |(first, band)| {
            for (row, cells) in (first..).zip(band.chunks_mut(cols)) {
                period.expand(&coarse, row, cells);
                if has_marks && cells.contains(&T::default()) {
                    for (col, cell) in cells.iter_mut().enumerate() {
                        if *cell == T::default() {
                            *cell = follow(row, col)?;
                        }
                    }
                }
            }
            Ok(())
        })
    }
}

/// The quotients of a window after several divisions, as places in a coarse window.
struct Period {
    steps: usize,
    modulus: Modulus,
    /// The coarse window.
    corner: Point,
    rows: usize,
    cols: usize,
    /// The place of the quotient of the fine corner plus each point of the modulus's box, with
    /// rows continued to `run` entries.
    table: Vec<isize>,
    run: usize,
}

impl Period {
    /// The period for a window, unless following each number alone would be as quick.
    fn new(
        of: &Surveyor,
        corner: Point,
        level: usize,
        rows: usize,
        cols: usize,
    ) -> Result<Option<Self>> {
        let last = match of.measure {
            Measure::Digit(last) | Measure::Tile { level: last, .. } => last,
            Measure::Depth(_) | Measure::Cycle(_) => usize::MAX,
        };
        let (base, area) = (of.system.base, (rows * cols) as i64);
        let classes = (area.isqrt() / 2).clamp(base.classes().min(1 << 16), 1 << 16).min(area / 8);
        let steps = (classes.max(1).ilog(base.classes()) as usize).min(last - level);
        if steps == 0 {
            return Ok(None);
        }
        let power = (0..steps).fold([1, 0], |power, _| multiply(power, base.value));
        let modulus = Modulus::new(power, of.system.gaussian);

        let box_point = |at: i64| [at % modulus.width, at / modulus.width];
        let quotient =
            |[x, y]: Point| of.divide([corner[0] + x, corner[1] + y], level, level + steps);
        let origin = quotient([0, 0]);
        let mut quotients = memory::filled(modulus.classes() as usize, [0; 2])?;
        for (at, relative) in (0..).zip(&mut quotients) {
            let [x, y] = quotient(box_point(at));
            *relative = [x - origin[0], y - origin[1]];
        }

        // A quotient is offset/M plus an error that has the same period, so the quotients of the
        // window lie within the range of that error about the images of its four corners.
        let [a, b] = power.map(|part| part as f64);
        let image = |z: Point| {
            let [x, y] = z.map(|part| part as f64 / (a * a + b * b));
            [x * a + y * b, y * a - x * b]
        };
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
        if width * height > area as f64 / 2.0 {
            return Ok(None);
        }

        let (left, up) = (left as i64, up as i64);
        let run = (RUN.min(cols as i64) + modulus.width - 1) / modulus.width * modulus.width;
        let mut period = Self {
            steps,
            modulus,
            corner: [origin[0] - left, origin[1] + up],
            rows: height as usize,
            cols: width as usize,
            table: memory::filled((run * modulus.height) as usize, 0)?,
            run: run as usize,
        };
        let start = period.distance([left, -up]);
        for at in 0..run * modulus.height {
            let ([x, y], moved) = period.split([at % run, at / run]);
            let place =
                start + moved + period.distance(quotients[(y * modulus.width + x) as usize]);
            period.table[at as usize] = place;
        }
        Ok(Some(period))
    }

    /// How far along the coarse window's cells a difference of quotients moves.
    fn distance(&self, [x, y]: Point) -> isize {
        (x - y * self.cols as i64) as isize
    }

    /// The point of the box congruent to `z`, and how far `z`'s quotient is from that point's.
    fn split(&self, z: Point) -> (Point, isize) {
        let [x, y] = self.modulus.reduce(z);
        ([x, y], self.distance(self.modulus.divide_exactly([z[0] - x, z[1] - y])))
    }

    /// Fills one row of the fine window from the coarse one.
    fn expand<T: Copy>(&self, coarse: &[T], row: usize, mut cells: &mut [T]) {
        let ([x, y], mut moved) = self.split([0, -(row as i64)]);
        let advance = self.split([self.run as i64, 0]).1;
        let table = &self.table[y as usize * self.run..][..self.run];
        let mut places = &table[x as usize..];
        while !cells.is_empty() {
            let (run, rest) = cells.split_at_mut(places.len().min(cells.len()));
            for (cell, place) in run.iter_mut().zip(places) {
                *cell = coarse[(place + moved) as usize];
            }
            (cells, places, moved) = (rest, table, moved + advance);
        }
    }
}
