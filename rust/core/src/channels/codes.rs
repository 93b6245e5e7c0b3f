//! The errors of codes, and the search for better ones.

use crate::error::require;
use crate::simd::dispatch;
use crate::{Grid, GridMut, Result, Runtime, memory};

/// Sets `sums[w][k]` to the total distance from word w's point to those of words k bits away.
/// A distance is a sum of squared, or else of absolute, differences.
pub fn distance_sums(
    runtime: Runtime,
    points: Grid<u16>,
    squared: bool,
    sums: GridMut<u64>,
) -> Result {
    let (words, classes) = (sums.rows, sums.cols);
    let fits = classes <= 17 && words == 1 << (classes - 1) && points.cols == words;
    require(fits, "each channel must have a value for each word")?;
    // In a run of words that share their high bits, a lane's distance in bits is the run's plus its
    // own. So the inner loop only adds lanes, and they are sorted into classes once at the end.
    let lanes = words.min(64);
    let tasks = (0usize..).zip(sums.cells.chunks_mut(classes));
    runtime.for_each(points.cells.len() * words, tasks, |(word, sums)| {
        let mut by_run = [[0u64; 64]; 11];
        dispatch!(runtime, _ => for values in points.cells.chunks(words) {
            for (run, others) in values.chunks(lanes).enumerate() {
                let totals = &mut by_run[(run ^ (word / lanes)).count_ones() as usize];
                for (total, other) in totals.iter_mut().zip(others) {
                    let diff = u32::from(other.abs_diff(values[word]));
                    *total += u64::from(if squared { diff * diff } else { diff });
                }
            }
        });
        sums.fill(0);
        for (high, totals) in by_run.iter().enumerate().take(classes - lanes.ilog2() as usize) {
            for (lane, total) in totals[..lanes].iter().enumerate() {
                sums[high + (lane ^ (word % lanes)).count_ones() as usize] += total;
            }
        }
        runtime.progress(word as u64, words as u64)
    })
}

/// Improves each row of `codes` by the binary switching algorithm.
/// While swapping two values' words gains more than `min_gain`, it makes the swap that gains most.
///
/// The error of a code is the sum, over pairs of values, of their entry in `costs` times the entry
/// in `chances` for the XOR of their words. `costs` is symmetric, and zero on its diagonal.
pub fn switch_codes(
    runtime: Runtime,
    costs: Grid<f64>,
    chances: &[f64],
    min_gain: f64,
    codes: GridMut<u16>,
) -> Result {
    let size = chances.len();
    let fits = size.is_power_of_two() && [costs.rows, costs.cols, codes.cols] == [size; 3];
    require(fits && codes.cells.iter().all(|&word| usize::from(word) < size), "sizes must agree")?;
    runtime.for_each(size.pow(3) * codes.rows, codes.cells.chunks_mut(size), |code| {
        // `cost_as[x][y]` is the error of value x with all the others, were it to take y's word.
        let (mut cost_as, mut change) =
            (memory::filled(size * size, 0.0)?, memory::filled(size, 0.0)?);
        let chance = |code: &[u16], x: usize, y: usize| chances[usize::from(code[x] ^ code[y])];
        for other in 0..size {
            runtime.check_interrupt()?;
            (0..size).for_each(|y| change[y] = chance(code, y, other));
            dispatch!(runtime, _ => add_outer(&mut cost_as, |x| costs.row(other)[x], &change));
        }
        loop {
            runtime.check_interrupt()?;
            (0..size).for_each(|x| change[x] = cost_as[x * size + x]);
            let (mut best_gain, mut best) = (min_gain, None);
            for (a, row) in cost_as.chunks(size).enumerate() {
                for b in a + 1..size {
                    let between = costs.row(a)[b] * (chance(code, a, b) - chances[0]);
                    let gain =
                        change[a] + change[b] - row[b] - cost_as[b * size + a] - 2.0 * between;
                    if gain > best_gain {
                        (best_gain, best) = (gain, Some((a, b)));
                    }
                }
            }
            let Some((a, b)) = best else { return Ok(()) };
            (0..size).for_each(|y| change[y] = chance(code, y, b) - chance(code, y, a));
            let moved = |x| costs.row(a)[x] - costs.row(b)[x];
            dispatch!(runtime, _ => add_outer(&mut cost_as, moved, &change));
            code.swap(a, b);
            cost_as.chunks_mut(size).for_each(|row| row.swap(a, b));
        }
    })
}

#[inline(always)]
fn add_outer(matrix: &mut [f64], column: impl Fn(usize) -> f64, row: &[f64]) {
    for (x, sums) in matrix.chunks_mut(row.len()).enumerate() {
        let factor = column(x);
        sums.iter_mut().zip(row).for_each(|(sum, term)| *sum += factor * term);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_natural_code_of_two_bits() {
        for runtime in Runtime::all() {
            let (points, mut sums) = (Grid::new(&[0, 1, 2, 3], 4).unwrap(), [9; 12]);
            distance_sums(runtime, points, true, GridMut::new(&mut sums, 3).unwrap()).unwrap();
            assert_eq!(sums, [0, 5, 9, 0, 5, 1, 0, 5, 1, 0, 5, 9]);
        }
    }

    #[test]
    fn a_costly_pair_is_moved_apart() {
        let mut costs = [0.0; 16];
        (costs[1], costs[4]) = (1.0, 1.0);
        let (runtime, mut code) = (Runtime::all().next().unwrap(), [0, 1, 2, 3]);
        let (costs, codes) = (Grid::new(&costs, 4).unwrap(), GridMut::new(&mut code, 4).unwrap());
        switch_codes(runtime, costs, &[0.81, 0.09, 0.09, 0.01], 1e-9, codes).unwrap();
        assert_eq!(code[0] ^ code[1], 3);
    }
}
