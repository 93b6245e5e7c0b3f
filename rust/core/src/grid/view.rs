//! Borrowed two-dimensional arrays, stored row by row.

use crate::Result;
use crate::error::require;

/// About how many cells make one task: long enough to hide the queue, short enough to interrupt.
const TASK_CELLS: usize = 1 << 18;

fn count_rows(cells: usize, cols: usize) -> Result<usize> {
    require(cells > 0 && cols > 0 && cells.is_multiple_of(cols), "a grid has whole rows")?;
    Ok(cells / cols)
}

/// How many rows of `cols` cells make one task.
pub(crate) fn task_rows(cols: usize) -> usize {
    TASK_CELLS.div_ceil(cols)
}

/// A grid to read. It is never empty.
#[derive(Clone, Copy)]
pub struct Grid<'a, T = u8> {
    pub(crate) cells: &'a [T],
    pub(crate) rows: usize,
    pub(crate) cols: usize,
}

impl<'a, T> Grid<'a, T> {
    /// Views `cells` as rows of `cols`.
    pub fn new(cells: &'a [T], cols: usize) -> Result<Self> {
        Ok(Self { rows: count_rows(cells.len(), cols)?, cells, cols })
    }

    pub(crate) fn row(&self, row: usize) -> &'a [T] {
        &self.cells[row * self.cols..][..self.cols]
    }
}

/// A grid to fill. It is never empty.
pub struct GridMut<'a, T = u8> {
    pub(crate) cells: &'a mut [T],
    pub(crate) rows: usize,
    pub(crate) cols: usize,
}

impl<'a, T> GridMut<'a, T> {
    /// Views `cells` as rows of `cols`.
    pub fn new(cells: &'a mut [T], cols: usize) -> Result<Self> {
        Ok(Self { rows: count_rows(cells.len(), cols)?, cells, cols })
    }

    /// Task-sized runs of whole rows, each with the number of its first row.
    pub(crate) fn bands(self) -> impl Iterator<Item = (usize, &'a mut [T])> {
        let rows = task_rows(self.cols);
        (0..).step_by(rows).zip(self.cells.chunks_mut(rows * self.cols))
    }
}
