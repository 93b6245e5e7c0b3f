//! How often each mini-texture occurs.

use std::sync::{Mutex, PoisonError};

use crate::error::require;
use crate::grid::task_rows;
use crate::simd::dispatch;
use crate::{Grid, Result, Runtime, memory};

/// Up to this many counts, each task keeps its own, so that threads do not wait for each other.
const PRIVATE: usize = 1 << 16;

/// Counts the patches of shape `(height, width)` at every place in items of `rows` rows.
///
/// A patch's number is the sum of its states times rising powers of `levels`, in reading order.
pub fn census(
    runtime: Runtime,
    items: Grid,
    rows: usize,
    (height, width): (usize, usize),
    levels: u32,
    counts: &mut [i64],
) -> Result {
    require((1..=rows).contains(&height) && (1..=items.cols).contains(&width), "no patch fits")?;
    require(items.rows.is_multiple_of(rows), "a batch has whole items")?;
    let size = u32::try_from(height * width).ok().and_then(|cells| levels.checked_pow(cells));
    require(size.is_some_and(|size| size as usize == counts.len()), "each patch needs a count")?;
    counts.fill(0);
    let (size, band, shared) = (counts.len(), 4 * task_rows(items.cols), Mutex::new(counts));
    let lock = || shared.lock().unwrap_or_else(PoisonError::into_inner);

    runtime.for_each(items.cells.len(), (0..items.rows).step_by(band), |first| {
        let mut numbers = memory::filled(items.cols - width + 1, 0u32)?;
        let mut own = memory::filled(if size <= PRIVATE { size } else { 0 }, 0)?;
        for top in (first..items.rows.min(first + band)).filter(|top| top % rows + height <= rows) {
            dispatch!(runtime, _ => {
                numbers.fill(0);
                for cell in (0..height * width).rev() {
                    let states = &items.row(top + cell / width)[cell % width..];
                    for (number, &state) in numbers.iter_mut().zip(states) {
                        *number = number.wrapping_mul(levels).wrapping_add(state.into());
                    }
                }
            });
            if own.is_empty() { tally(&numbers, &mut lock()) } else { tally(&numbers, &mut own) }
        }
        lock().iter_mut().zip(own).for_each(|(count, own)| *count += own);
        Ok(())
    })
}

fn tally(numbers: &[u32], counts: &mut [i64]) {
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
            census(runtime, items, 2, (2, 1), 2, &mut counts).unwrap();
            assert_eq!(counts, [0, 1, 0, 1]);
        }
    }
}
