//! Textures with a rule for each tile.
//!
//! All the rules together are one rule whose weights vary along the row. They are laid out once for
//! each row of tiles, with a weight of 0 wherever a rule lacks an input. A cell with an input
//! outside the grid has no weights at all, and its own state as its constant.

mod binary;
mod layout;

use self::layout::{Layout, NO_SUCH_RULE};
use super::Recurrence;
use super::border::Margins;
use crate::error::require;
use crate::grid::task_rows;
use crate::math::Remainders;
use crate::simd::dispatch;
use crate::{Grid, GridMut, Result, Runtime, memory};

/// A row of up to so many cells is quicker a cell at a time than by laying out its rules.
const NARROW: usize = 32;

/// Sets each cell, in reading order, by the rule that `choices` names for its tile. Cells with an
/// input outside the grid keep their states.
pub fn patchwork(runtime: Runtime, rules: &[Recurrence], choices: Grid, out: GridMut) -> Result {
    rules.iter().try_for_each(Recurrence::validate)?;
    let levels = rules.first().map(|rule| rule.levels).ok_or(NO_SUCH_RULE)?;
    require(rules.iter().all(|rule| rule.levels == levels), "rules must have the same levels")?;
    let is_whole = out.rows.is_multiple_of(choices.rows) && out.cols.is_multiple_of(choices.cols);
    require(is_whole, "tiles must be whole")?;
    if out.cols <= NARROW {
        return by_cells(runtime, rules, choices, out);
    }
    let layout = Layout::new(rules, choices, out.rows, out.cols)?;
    if levels == 2 {
        binary::solve(runtime, layout, out)
    } else {
        solve(runtime, layout, levels, out)
    }
}

/// Straight from the rules.
fn by_cells(runtime: Runtime, rules: &[Recurrence], choices: Grid, out: GridMut) -> Result {
    let GridMut { cells, rows, cols } = out;
    let (height, width) = (rows / choices.rows, cols / choices.cols);
    let margins = Vec::from_iter(rules.iter().map(|rule| Margins::new(rule.inputs, rows, cols)));
    let modulus = Remainders::new(rules[0].levels);
    for row in 0..rows {
        for (tile, &choice) in choices.row(row / height).iter().enumerate() {
            let rule = rules.get(usize::from(choice)).ok_or(NO_SUCH_RULE)?;
            let Margins { top, left, right, .. } = margins[usize::from(choice)];
            let end = if row < top { 0 } else { ((tile + 1) * width).min(cols - right) };
            for at in row * cols + (tile * width).max(left)..row * cols + end {
                let terms = rule.inputs.iter().map(|input| {
                    let state = cells[(at - input.up * cols).wrapping_add_signed(input.right)];
                    u32::from(input.weight) * u32::from(state)
                });
                cells[at] = modulus.of(u32::from(rule.constant) + terms.sum::<u32>());
            }
        }
        if row.is_multiple_of(1 << 13) {
            runtime.progress(row as u64, rows as u64)?;
        }
    }
    Ok(())
}

/// Any number of levels. Earlier rows are summed in vectors, and then the row's own cells in turn.
fn solve(runtime: Runtime, mut layout: Layout, levels: u8, out: GridMut) -> Result {
    let GridMut { cells, rows, cols } = out;
    let mut tables = Vec::from_iter(layout.places.iter().map(|&place| layout.weights(place)));
    tables.push(layout.constants());
    let mut laid_out = memory::filled(tables.len().saturating_mul(cols), 0)?;
    let mut sums = memory::filled(cols, 0u32)?;
    let modulus = Remainders::new(levels);
    let places = layout.places.clone();
    let (beside, above) = places.split_at(places.partition_point(|&(up, _)| up == 0));

    for row in 0..rows {
        let is_new = layout.move_to(row)?;
        let (earlier, own) = cells[..(row + 1) * cols].split_at_mut(row * cols);
        for (table, out) in tables.iter().zip(laid_out.chunks_mut(cols)).filter(|_| is_new) {
            dispatch!(runtime, _ => layout.lay_out(table, out));
            if cols > task_rows(1) {
                runtime.check()?;
            }
        }
        let weights = |place: usize| &laid_out[place * cols..][..cols];
        dispatch!(runtime, _ => {
            let kept = own.iter().zip(&layout.is_inner).map(|(state, is_inner)| state & is_inner.wrapping_sub(1));
            for (sum, (kept, constant)) in sums.iter_mut().zip(kept.zip(weights(places.len()))) {
                *sum = (kept | constant).into();
            }
            for (place, &(up, right)) in (beside.len()..).zip(above).filter(|(_, (up, _))| *up <= row) {
                let (skip, from) = (right.min(0).unsigned_abs().min(cols), right.max(0).unsigned_abs().min(cols));
                let terms = weights(place)[skip..].iter().zip(&earlier[(row - up) * cols..][from..cols]);
                for (sum, (&weight, &state)) in sums[skip..].iter_mut().zip(terms) {
                    *sum += u32::from(u16::from(weight) * u16::from(state));
                }
            }
            own.iter_mut().zip(&sums).for_each(|(cell, &sum)| *cell = modulus.of(sum));
        });
        for first in (0..cols).step_by(task_rows(1)) {
            let end = cols.min(first + task_rows(1));
            match *beside {
                [] => {}
                [(_, -1)] => {
                    // The cell to the left stays in a register.
                    let mut left = own[first.saturating_sub(1)];
                    for (cell, &weight) in own[first..end].iter_mut().zip(&weights(0)[first..]) {
                        left = modulus.of(u32::from(*cell) + u32::from(weight) * u32::from(left));
                        *cell = left;
                    }
                }
                _ => {
                    for col in first..end {
                        let terms = beside.iter().enumerate().filter_map(|(place, &(_, right))| {
                            Some(
                                u32::from(weights(place)[col])
                                    * u32::from(own[col.checked_add_signed(right)?]),
                            )
                        });
                        own[col] = modulus.of(u32::from(own[col]) + terms.sum::<u32>());
                    }
                }
            }
            if (row * cols + first) % task_rows(1) < cols {
                runtime.progress(row as u64, rows as u64)?;
            }
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::textures::Input;

    #[test]
    fn each_tile_follows_its_own_rule() {
        let inputs = &[Input { up: 0, right: -1, weight: 1 }];
        let rules = [0, 1].map(|constant| Recurrence { inputs, constant, levels: 3 });
        let (choices, mut cells) = (Grid::new(&[0, 1], 2).unwrap(), [2, 0, 0, 0]);
        let runtime = Runtime::all().next().unwrap();
        patchwork(runtime, &rules, choices, GridMut::new(&mut cells, 4).unwrap()).unwrap();
        assert_eq!(cells, [2, 2, 0, 1]);
    }
}
