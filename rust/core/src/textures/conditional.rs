//! Textures in which each cell is drawn from a table, given the four neighbours before it.

use super::Batch;
use crate::error::require;
use crate::grid::task_rows;
use crate::random::{Key, Purpose, Source, Stream, split_le};
use crate::simd::dispatch;
use crate::{Grid, Result, Runtime, memory};

/// Fills a batch with textures, the first of which is item number `first`.
///
/// A row of `table` is a cumulative distribution of the states, in units of 2⁻³² and without its
/// last entry. There is one for each state of the cells up-left, up, up-right and left, with the last
/// changing fastest. A cell outside the grid has one state more than the highest.
pub fn conditional(
    runtime: Runtime,
    table: Grid<u64>,
    key: Key,
    first: u64,
    batch: Batch,
) -> Result {
    let (outside, base) = (table.cols + 1, table.cols + 2);
    require(base <= 256 && table.rows == base.pow(4), "the table must have a row for each case")?;
    batch.for_each_with_cost(runtime, 4, |runtime, item, out| {
        let source = Source { key, purpose: Purpose::CONDITIONAL, item: first.wrapping_add(item as u64) };
        let mut above = memory::filled(out.cols + 2, outside as u8)?;
        let mut words = memory::filled(out.cols.div_ceil(16) * 8, 0)?;
        dispatch!(runtime, simd => {
            let mut stream = Stream::new(simd, source, 0);
            for (row, cells) in out.cells.chunks_mut(out.cols).enumerate() {
                stream.fill(&mut words);
                let mut left = outside;
                for ((cell, near), &draw) in cells.iter_mut().zip(above.windows(3)).zip(split_le::<u32>(&mut words)) {
                    let case = near.iter().fold(0, |case, &state| (case + usize::from(state)) * base);
                    left = table.row(case + left).iter().filter(|&&edge| edge <= draw.into()).count();
                    *cell = left as u8;
                }
                above[1..=out.cols].copy_from_slice(cells);
                if row.is_multiple_of(task_rows(out.cols)) {
                    runtime.check_interrupt()?;
                }
            }
            Ok(())
        })
    })
}
