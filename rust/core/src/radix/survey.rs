//! Rasters of a property of each number's orbit.
//!
//! Dividing k times by m is dividing once by M = mᵏ, and adding a multiple λ of M to a number
//! adds λ/M to that quotient. So a table of the quotients of one period gives every quotient in a
//! window. They fill a window |M|² times smaller, which is surveyed first, in the same way; each
//! cell then costs one look-up. The quotients of a thin window lie along a slanting line, and leave
//! most of their own window empty, so those are followed only as they are met.
//!
//! A window may be at any distance. Its centre is given as Σ `carry[j]`·mʲ, and a number is held as
//! a small offset from the centre's quotient, which takes up one carry at each division.

use super::orbit::{Measure, Orbits};
use super::period::PeriodTable;
use super::system::require_bounded;
use super::{Point, System};
use crate::error::require;
use crate::{Error, GridMut, Result, Runtime, memory};

/// The largest part of a digit or carry, which leaves room for any window beside it.
const MAX_CARRY: i64 = 1 << 56;
/// How many of a thin window's quotients are remembered.
const CACHE_SLOTS: usize = 256;

/// Fills `out` with the measure of each number of a window, with +w up.
/// The number at `[rows / 2, cols / 2]` is Σ `carries[j]`·baseʲ; only its last carry may bring it
/// near a cycle.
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
    require_bounded(carries, system.ring.limit(MAX_CARRY))?;
    system.require_bounded_digits(system.ring.limit(MAX_CARRY))?;
    let real = out.rows == 1 && carries.iter().all(|carry| carry[1] == 0);
    require(system.ring.is_planar || real, "the integers are a single row")?;
    let mut orbits = Orbits { system, carries, measure, centre: [0; 2] };
    if let Measure::Tile { level, .. } = measure {
        orbits.centre = orbits.divide([0; 2], 0, level);
    }
    fill(runtime, &orbits, [-(out.cols as i64 / 2), out.rows as i64 / 2], 0, out)
}

fn try_narrow<T: TryFrom<u32>>(value: u32) -> Result<T> {
    T::try_from(value).map_err(|_| Error::Invalid("a result is too large for the raster's type"))
}

/// Surveys the window whose top left number is the offset `corner` at `level`.
fn fill<T>(
    runtime: Runtime,
    orbits: &Orbits,
    corner: Point,
    level: usize,
    out: GridMut<T>,
) -> Result
where
    T: Copy + Default + PartialEq + Into<u32> + TryFrom<u32> + Send + Sync,
{
    let follow = |row: usize, col: usize| {
        if col.is_multiple_of(16) {
            runtime.check_interrupt()?;
        }
        try_narrow(orbits.follow([corner[0] + col as i64, corner[1] - row as i64], level)?)
    };
    let (rows, cols) = (out.rows, out.cols);
    let Some(period) = PeriodTable::new(orbits, corner, level, rows, cols)? else {
        let tasks = (0..).step_by(256).zip(out.cells.chunks_mut(256));
        return runtime.for_each(200 * rows * cols, tasks, |(first, cells)| {
            let (mut row, mut col) = (first / cols, first % cols);
            for cell in cells {
                *cell = follow(row, col)?;
                (row, col) = if col + 1 == cols { (row + 1, 0) } else { (row, col + 1) };
            }
            Ok(())
        });
    };

    // A quotient on a cycle keeps depth 0, which marks the numbers that may have got there in
    // fewer steps and must be followed one by one.
    let is_depth = matches!(orbits.measure, Measure::Depth(_));
    let raised =
        |value: u32| try_narrow(value + u32::from(is_depth && value > 0) * period.steps as u32);
    let is_dense = period.rows.saturating_mul(period.cols) <= rows * cols / 2;
    let mut coarse = Vec::new();
    if is_dense {
        coarse = memory::filled(period.rows * period.cols, T::default())?;
        fill(
            runtime,
            orbits,
            period.corner,
            level + period.steps,
            GridMut::new(&mut coarse, period.cols)?,
        )?;
        for value in &mut coarse {
            *value = raised((*value).into())?;
        }
    }
    let has_zeros = is_depth && (!is_dense || coarse.contains(&T::default()));

    runtime.for_each(rows * cols / 2, out.bands(), |(first, band)| {
        let (mut cache, mut followed) = ([(usize::MAX, T::default()); CACHE_SLOTS], 0u64);
        let mut cached = |place: usize| {
            let slot = &mut cache[place.wrapping_mul(0x9e37_79b9) / (1 << 16) % CACHE_SLOTS];
            if slot.0 != place {
                followed += 1;
                if followed % 16 == 0 {
                    runtime.check_interrupt()?;
                }
                *slot =
                    (place, raised(orbits.follow(period.quotient(place), level + period.steps)?)?);
            }
            Ok(slot.1)
        };
        for (row, cells) in (first..).zip(band.chunks_mut(cols)) {
            if is_dense {
                period.expand(row, cells, |place| Ok(coarse[place]))?;
            } else {
                period.expand(row, cells, &mut cached)?;
            }
            if has_zeros && cells.contains(&T::default()) {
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
