//! How often each mini-texture occurs.

use std::sync::Mutex;

use crate::error::require;
use crate::runtime::lock;
use crate::simd::dispatch;
use crate::{Grid, Result, Runtime, memory};

/// Up to this many counts, each task keeps its own, so that threads do not wait for each other.
const MAX_LOCAL: usize = 1 << 16;
/// The positions in one task, and in one run of patch numbers.
const TASK_LEN: usize = 1 << 20;
const RUN_LEN: usize = 1 << 12;

/// Counts the patches at every place in items of `rows` rows.
///
/// A patch is some `cells`, each a row and column from its top left. Its number is the sum of
/// their states times rising powers of `levels`.
pub fn census(
    runtime: Runtime,
    items: Grid,
    rows: usize,
    cells: &[(usize, usize)],
    levels: u32,
    counts: &mut [i64],
) -> Result {
    let (down, right) = cells.iter().fold((0, 0), |(r, c), cell| (cell.0.max(r), cell.1.max(c)));
    require(down < rows && right < items.cols, "no patch fits")?;
    require(items.rows.is_multiple_of(rows), "a batch has whole items")?;
    let size = u32::try_from(cells.len()).ok().and_then(|cells| levels.checked_pow(cells));
    require(size.is_some_and(|size| size as usize == counts.len()), "each patch needs a count")?;
    counts.fill(0);
    let (size, cols, shared) = (counts.len(), items.cols, Mutex::new(counts));

    // Numbers are made along the cells as one long run, however short or long the rows are. Those
    // of patches that cross an edge are then left out.
    let places = items.cells.len() - down * cols - right;
    runtime.for_each(places, (0..places).step_by(TASK_LEN), |task| {
        let mut own =
            memory::filled(if size <= MAX_LOCAL && places > TASK_LEN { size } else { 0 }, 0)?;
        let mut numbers = [0u32; RUN_LEN];
        for first in (task..places.min(task + TASK_LEN)).step_by(RUN_LEN) {
            let numbers = &mut numbers[..RUN_LEN.min(places - first)];
            dispatch!(runtime, _ => {
                numbers.fill(0);
                for (row, col) in cells.iter().rev() {
                    let states = &items.cells[first + row * cols + col..];
                    for (number, &state) in numbers.iter_mut().zip(states) {
                        *number = number.wrapping_mul(levels).wrapping_add(state.into());
                    }
                }
            });
            let mut guard = own.is_empty().then(|| lock(&shared));
            let counts = guard.as_mut().map_or(&mut own[..], |shared| shared);
            let mut row_of_item = first / cols % rows;
            for start in (first - first % cols..first + numbers.len()).step_by(cols) {
                let [from, to] = [start, start + cols - right].map(|at| at.saturating_sub(first));
                if row_of_item + down < rows {
                    add_to_histogram(&numbers[from..to.min(numbers.len())], counts);
                }
                row_of_item = if row_of_item + 1 < rows { row_of_item + 1 } else { 0 };
            }
        }
        lock(&shared).iter_mut().zip(own).for_each(|(count, own)| *count += own);
        runtime.progress(task as u64, places as u64)
    })
}

fn add_to_histogram(numbers: &[u32], counts: &mut [i64]) {
    for &number in numbers {
        if let Some(count) = counts.get_mut(number as usize) {
            *count += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_patch_spans_two_items() {
        for runtime in Runtime::all() {
            let (items, mut counts) = (Grid::new(&[1, 0, 1, 1], 1).unwrap(), [9; 4]);
            census(runtime, items, 2, &[(0, 0), (1, 0)], 2, &mut counts).unwrap();
            assert_eq!(counts, [0, 1, 0, 1]);
        }
    }
}
