//! Textures with a rule for each tile.

use super::Recurrence;
use crate::error::require;
use crate::{Error, Grid, GridMut, Result, Runtime};

const NO_SUCH_RULE: Error = Error::Invalid("choices names no rule: did it change during the call?");

/// Sets each cell, in reading order, by the rule that `choices` names for its tile. Cells with an
/// input outside the grid keep their states.
pub fn patchwork(runtime: Runtime, rules: &[Recurrence], choices: Grid, out: GridMut) -> Result {
    let GridMut { cells, rows, cols } = out;
    rules.iter().try_for_each(Recurrence::validate)?;
    require(rows % choices.rows == 0 && cols % choices.cols == 0, "tiles must be whole")?;
    let (height, width) = (rows / choices.rows, cols / choices.cols);
    for row in 0..rows {
        for (tile, &choice) in choices.row(row / height).iter().enumerate() {
            // It is checked as it is used, since the caller may change it while we run.
            let rule = rules.get(usize::from(choice)).ok_or(NO_SUCH_RULE)?;
            for col in tile * width..(tile + 1) * width {
                if (row * cols + col).is_multiple_of(1 << 16) {
                    runtime.progress(row as u64, rows as u64)?;
                }
                let sum = rule.inputs.iter().try_fold(u32::from(rule.constant), |sum, input| {
                    let from = col.checked_add_signed(input.right).filter(|&from| from < cols)?;
                    let state = cells[row.checked_sub(input.up)? * cols + from];
                    Some(sum + u32::from(input.weight) * u32::from(state))
                });
                if let Some(sum) = sum {
                    cells[row * cols + col] = (sum % u32::from(rule.levels)) as u8;
                }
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
