//! Grids of one shape that are advanced in one call, and how threads share them.

use crate::error::require;
use crate::{Grid, GridMut, Result, Runtime};

/// About how long a task of small items should take, in nanoseconds.
const TASK_NANOS: usize = 100_000;

/// Grids end to end, and where their results go.
pub struct Batch<'a> {
    pub(super) cells: &'a [u8],
    pub(super) rows: usize,
    pub(super) cols: usize,
    /// Each item's result, which is a grid or a history.
    pub(super) out: &'a mut [u8],
    /// For each item, the cells that are not 0 in generations 1, 2, 3, ...; or else empty.
    pub(super) counts: &'a mut [u64],
}

impl<'a> Batch<'a> {
    /// Views `cells` as grids of `rows` by `cols`.
    pub fn new(
        cells: &'a [u8],
        (rows, cols): (usize, usize),
        out: &'a mut [u8],
        counts: &'a mut [u64],
    ) -> Result<Self> {
        let is_whole = !cells.is_empty() && cells.len().is_multiple_of(rows * cols);
        require(is_whole, "a batch has whole grids")?;
        require(
            !out.is_empty() && out.len().is_multiple_of(cells.len()),
            "each item has a result",
        )?;
        Ok(Self { cells, rows, cols, out, counts })
    }

    /// The cells in one item.
    pub(super) fn size(&self) -> usize {
        self.rows * self.cols
    }

    /// The number of items.
    pub(super) fn len(&self) -> usize {
        self.cells.len() / self.size()
    }

    /// Fails unless each item gets one grid, and a count for each of `steps` or for none.
    pub(super) fn require_results(&self, steps: u64) -> Result {
        require(self.out.len() == self.cells.len(), "input and output must be of one shape")?;
        let is_counted = self.counts.len() as u128 == self.len() as u128 * u128::from(steps);
        require(self.counts.is_empty() || is_counted, "each step gets a count")
    }

    /// The only item.
    pub(super) fn single(self) -> Result<(Grid<'a>, GridMut<'a>, &'a mut [u64])> {
        Ok((Grid::new(self.cells, self.cols)?, GridMut::new(self.out, self.cols)?, self.counts))
    }

    /// Runs of `group` items, each with the number of its first.
    pub(super) fn groups(self, group: usize) -> impl Iterator<Item = (usize, Self)> {
        let (len, size) = (self.len(), self.size());
        let Self { cells, rows, cols, mut out, mut counts } = self;
        let (out_each, counts_each) = (out.len() / len, counts.len() / len);
        (0..len).step_by(group).map(move |first| {
            let items = group.min(len - first);
            let out = out.split_off_mut(..items * out_each).unwrap_or_default();
            let counts = counts.split_off_mut(..items * counts_each).unwrap_or_default();
            (first, Self { cells: &cells[first * size..][..items * size], rows, cols, out, counts })
        })
    }

    /// Calls `work` on each run of `group` items, of which one item takes about `nanos`.
    /// If there are too few runs to keep the threads busy, each run gets them all in turn.
    pub(super) fn for_each_group(
        self,
        runtime: Runtime,
        group: usize,
        nanos: usize,
        work: impl Fn(Runtime, usize, Batch) -> Result + Sync,
    ) -> Result {
        let len = self.len();
        if len <= group {
            return work(runtime, 0, self);
        }
        let each = nanos.saturating_mul(group).max(1);
        let (total, task) = (nanos.saturating_mul(len), group * TASK_NANOS.div_ceil(each));
        let is_few = group == 1 && len < 4 * runtime.threads_for(total) && self.size() >> 17 > 0;
        let (outer, inner) =
            if is_few { (runtime.serial(), runtime) } else { (runtime, runtime.serial()) };
        outer.for_each(total, self.groups(task), |(start, task)| {
            for (first, some) in task.groups(group) {
                work(inner.without_progress(), start + first, some)?;
            }
            runtime.progress(start as u64, len as u64)
        })
    }
}

/// The nanoseconds for `steps` that each take `nanos`, with packing and unpacking as `more` steps.
pub(super) fn estimate(nanos: usize, steps: u64, more: u64) -> usize {
    nanos.saturating_mul(steps.saturating_add(more).min(1 << 30) as usize)
}
