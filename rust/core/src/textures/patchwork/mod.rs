//! Textures with a rule for each tile.
//!
//! All the rules together are one rule whose weights vary along the row. They are laid out once for
//! each row of tiles, with a weight of 0 wherever a rule lacks an input. A cell with an input
//! outside the grid has no weights at all, and its own state as its constant.

mod binary;
mod rule_map;

use self::rule_map::{NO_SUCH_RULE, RuleMap};
use super::Recurrence;
use super::border::Margins;
use crate::error::require;
use crate::grid::task_rows;
use crate::math::FastMod;
use crate::simd::dispatch;
use crate::{Grid, GridMut, Result, Runtime, memory};

/// A row of up to so many cells is quicker a cell at a time than by laying out its rules.
const MAX_NARROW_COLS: usize = 32;

/// Sets each cell, in reading order, by the rule that `choices` names for its tile.
/// Cells with an input outside the grid keep their states.
pub fn patchwork(runtime: Runtime, rules: &[Recurrence], choices: Grid, out: GridMut) -> Result {
    rules.iter().try_for_each(Recurrence::validate)?;
    let levels = rules.first().map(|rule| rule.levels).ok_or(NO_SUCH_RULE)?;
    require(rules.iter().all(|rule| rule.levels == levels), "rules must have the same levels")?;
    let is_whole = out.rows.is_multiple_of(choices.rows) && out.cols.is_multiple_of(choices.cols);
    require(is_whole, "tiles must be whole")?;
    if out.cols <= MAX_NARROW_COLS {
        return solve_by_cells(runtime, rules, choices, out);
    }
    let rule_map = RuleMap::new(rules, choices, out.rows, out.cols)?;
    if levels == 2 {
        binary::solve(runtime, rule_map, out)
    } else {
        solve(runtime, rule_map, levels, out)
    }
}

/// Solves a patchwork a cell at a time, straight from the rules.
fn solve_by_cells(runtime: Runtime, rules: &[Recurrence], choices: Grid, out: GridMut) -> Result {
    let GridMut { cells, rows, cols } = out;
    let (height, width) = (rows / choices.rows, cols / choices.cols);
    let margins = Vec::from_iter(rules.iter().map(|rule| Margins::new(rule.inputs, rows, cols)));
    let modulus = FastMod::new(rules[0].levels);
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
                cells[at] = modulus.reduce(u32::from(rule.constant) + terms.sum::<u32>());
            }
        }
        if row.is_multiple_of(1 << 13) {
            runtime.progress(row as u64, rows as u64)?;
        }
    }
    Ok(())
}

/// Solves a patchwork of any levels: earlier rows in vectors, then the row's own cells in turn.
fn solve(runtime: Runtime, mut rule_map: RuleMap, levels: u8, out: GridMut) -> Result {
    let GridMut { cells, rows, cols } = out;
    let mut tables = Vec::from_iter(rule_map.taps.iter().map(|&tap| rule_map.weights(tap)));
    tables.push(rule_map.constants());
    let mut gathered = memory::filled(tables.len().saturating_mul(cols), 0)?;
    let mut sums = memory::filled(cols, 0u32)?;
    let modulus = FastMod::new(levels);
    let taps = rule_map.taps.clone();
    let (beside, above) = taps.split_at(taps.partition_point(|&(up, _)| up == 0));

    for row in 0..rows {
        let is_new = rule_map.move_to(row)?;
        let (earlier, own) = cells[..(row + 1) * cols].split_at_mut(row * cols);
        for (table, out) in tables.iter().zip(gathered.chunks_mut(cols)).filter(|_| is_new) {
            dispatch!(runtime, _ => rule_map.gather_inner(table, out));
            if cols > task_rows(1) {
                runtime.check_interrupt()?;
            }
        }
        let weights = |tap: usize| &gathered[tap * cols..][..cols];
        dispatch!(runtime, _ => {
            let kept = own.iter().zip(&rule_map.is_inner).map(|(state, is_inner)| state & is_inner.wrapping_sub(1));
            for (sum, (kept, constant)) in sums.iter_mut().zip(kept.zip(weights(taps.len()))) {
                *sum = (kept | constant).into();
            }
            for (tap, &(up, right)) in (beside.len()..).zip(above).filter(|(_, (up, _))| *up <= row) {
                let (skip, from) = (right.min(0).unsigned_abs().min(cols), right.max(0).unsigned_abs().min(cols));
                let terms = weights(tap)[skip..].iter().zip(&earlier[(row - up) * cols..][from..cols]);
                for (sum, (&weight, &state)) in sums[skip..].iter_mut().zip(terms) {
                    *sum += u32::from(u16::from(weight) * u16::from(state));
                }
            }
            own.iter_mut().zip(&sums).for_each(|(cell, &sum)| *cell = modulus.reduce(sum));
        });
        for first in (0..cols).step_by(task_rows(1)) {
            let end = cols.min(first + task_rows(1));
            match *beside {
                [] => {}
                [(_, -1)] => {
                    // The cell to the left stays in a register.
                    let mut left = own[first.saturating_sub(1)];
                    for (cell, &weight) in own[first..end].iter_mut().zip(&weights(0)[first..]) {
                        left =
                            modulus.reduce(u32::from(*cell) + u32::from(weight) * u32::from(left));
                        *cell = left;
                    }
                }
                _ => {
                    for col in first..end {
                        let terms = beside.iter().enumerate().filter_map(|(tap, &(_, right))| {
                            Some(
                                u32::from(weights(tap)[col])
                                    * u32::from(own[col.checked_add_signed(right)?]),
                            )
                        });
                        own[col] = modulus.reduce(u32::from(own[col]) + terms.sum::<u32>());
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
