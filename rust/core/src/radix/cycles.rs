//! Finding every cycle of the quotient map in a box about zero.

use super::{Point, System};
use crate::error::require;
use crate::{GridMut, Result, Runtime, memory};

/// Where `z` is in a raster of `rows` by `cols` numbers that has zero in its middle and +w up.
#[inline]
pub(super) fn locate([x, y]: Point, rows: usize, cols: usize) -> Option<usize> {
    let (row, col) = ((rows as i64 / 2 - y) as u64, (cols as i64 / 2 + x) as u64);
    (row < rows as u64 && col < cols as u64).then(|| row as usize * cols + col as usize)
}

/// Labels the raster's cycles 1, 2, 3, ... by their first points in reading order, and the rest 0.
pub fn label_cycles(runtime: Runtime, system: &System, labels: GridMut<u32>) -> Result {
    let GridMut { cells: labels, rows, cols } = labels;
    require(labels.len() < u32::MAX as usize, "the box is too large")?;
    require(system.ring.is_planar || rows == 1, "the integers are a single row")?;
    let mut steps = 0u64;
    let mut next = |at: usize| {
        steps += 1;
        if steps.is_multiple_of(1 << 16) {
            runtime.check_interrupt()?;
        }
        let z = [(at % cols) as i64 - cols as i64 / 2, rows as i64 / 2 - (at / cols) as i64];
        Ok(locate(system.divide(z).0, rows, cols))
    };

    // Walk from every point, marking the way with the walk's number. A walk that meets its own
    // mark has closed a cycle.
    let mut on_cycles = Vec::new();
    labels.fill(0);
    for (start, walk) in (0..labels.len()).zip(1..) {
        let mut here = Some(start);
        while let Some(at) = here.filter(|&at| labels[at] == 0) {
            labels[at] = walk;
            here = next(at)?;
        }
        if let Some(entry) = here.filter(|&at| labels[at] == walk) {
            let mut first = entry;
            while let Some(at) = next(here.unwrap_or(entry))?.filter(|&at| at != entry) {
                (first, here) = (first.min(at), Some(at));
            }
            memory::push(&mut on_cycles, first)?;
        }
    }

    on_cycles.sort_unstable();
    labels.fill(0);
    for (first, label) in on_cycles.into_iter().zip(1..) {
        let mut here = Some(first);
        while let Some(at) = here.filter(|&at| labels[at] == 0) {
            labels[at] = label;
            here = next(at)?;
        }
    }
    Ok(())
}
