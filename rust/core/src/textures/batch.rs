//! Batches of textures, and how threads share them.

use crate::error::require;
use crate::grid::task_rows;
use crate::{GridMut, Result, Runtime};

/// Textures of one shape, end to end.
pub struct Batch<'a> {
    /// Every cell of every item.
    pub cells: &'a mut [u8],
    /// The height of an item.
    pub rows: usize,
    /// The width of an item.
    pub cols: usize,
}

impl Batch<'_> {
    /// Calls `make` on each item with its index. A lone item gets all the threads.
    pub(super) fn for_each(
        self,
        runtime: Runtime,
        make: impl Fn(Runtime, usize, GridMut) -> Result + Sync,
    ) -> Result {
        self.for_each_with_cost(runtime, 0, make)
    }

    /// Calls `make` on each item, for work that takes about `nanos` more per cell than filling it.
    pub(super) fn for_each_with_cost(
        self,
        runtime: Runtime,
        nanos: usize,
        make: impl Fn(Runtime, usize, GridMut) -> Result + Sync,
    ) -> Result {
        let (size, cols) = (self.rows.saturating_mul(self.cols), self.cols);
        require(size > 0 && self.cells.len().is_multiple_of(size), "a batch has whole items")?;
        let (count, group) =
            (self.cells.len() / size, task_rows(size.saturating_mul(nanos.max(1))));
        if count == 1 {
            return make(runtime, 0, GridMut::new(self.cells, cols)?);
        }
        let nanos = self.cells.len().saturating_mul(nanos).saturating_add(self.cells.len() / 2);
        let tasks = (0..).step_by(group).zip(self.cells.chunks_mut(group * size));
        runtime.for_each(nanos, tasks, |(first, items)| {
            for (item, cells) in (first..).zip(items.chunks_mut(size)) {
                make(runtime.serial(), item, GridMut::new(cells, cols)?)?;
            }
            runtime.progress(first as u64, count as u64)
        })
    }
}
