//! Glider textures: each cell is a weighted sum of earlier cells, modulo the number of levels.
//!
//! A cell that is "uniformly random with probability 1 - s" is, in distribution, the rule's value
//! plus a defect that is uniform with probability 1 - s and otherwise 0. Drawing the defects first
//! leaves a linear recurrence, which can be solved a whole row at a time.

mod binary;
mod defects;
mod multilevel;
mod narrow;
mod ternary;

use self::defects::Defects;
use super::border::{Border, Margins};
use super::{Batch, Recurrence};
use crate::error::require;
use crate::random::{Key, Purpose, Source};
use crate::{Result, Runtime};

/// The randomness of a batch.
#[derive(Clone, Copy)]
pub struct Noise<'a> {
    /// The seed.
    pub key: Key,
    /// The number of the batch's first item.
    pub first: u64,
    /// The cumulative distribution of a defect, in units of 2⁻⁶⁴. Empty if there are none.
    pub defects: &'a [u64],
}

impl Noise<'_> {
    fn source(&self, purpose: Purpose, item: usize) -> Source {
        Source { key: self.key, purpose, item: self.first.wrapping_add(item as u64) }
    }
}

/// Fills a batch with glider textures.
///
/// Cells with an input outside the grid take the states in `border`, in reading order, or random
/// states if there is none.
pub fn glider(
    runtime: Runtime,
    rule: Recurrence,
    noise: Noise,
    border: Option<&[u8]>,
    batch: Batch,
) -> Result {
    rule.validate()?;
    let outcomes = noise.defects.len() + 1;
    require(outcomes == 1 || outcomes == rule.levels.into(), "a defect must be a state")?;
    let margins = Margins::new(rule.inputs, batch.rows, batch.cols);
    let border = |item| match border {
        Some(states) => Border::given(margins, states, rule.levels),
        None => Border::random(runtime, margins, noise.source(Purpose::BORDER, item), rule.levels),
    };
    let source = |item| noise.source(Purpose::DEFECTS, item);
    let (defects, has_defects) = (Defects::new(noise.defects)?, outcomes > 1);

    if narrow::applies(rule, &batch, has_defects) {
        let plan = narrow::Plan::new(rule, margins, has_defects)?;
        batch.for_each(runtime, |runtime, item, mut out| {
            defects.write(runtime, source(item), &mut out)?;
            plan.generate(runtime, &border(item)?, out)
        })
    } else if rule.levels == 2 {
        batch.for_each(runtime, |runtime, item, out| {
            let flips = defects.bits(runtime, source(item), &out)?;
            binary::generate(runtime, rule, &border(item)?, &flips, out)
        })
    } else if !has_defects && ternary::applies(rule) {
        batch.for_each(runtime, |runtime, item, out| {
            ternary::generate(runtime, rule, &border(item)?, out)
        })
    } else {
        let plan = multilevel::Plan::new(rule);
        batch.for_each(runtime, |runtime, item, mut out| {
            defects.write(runtime, source(item), &mut out)?;
            multilevel::generate(runtime, (rule, &plan), &border(item)?, has_defects, out)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::textures::Input;

    #[test]
    fn every_inner_cell_obeys_the_rule() {
        let (rows, cols) = (6, 200);
        let shapes: [&[(usize, isize)]; 3] =
            [&[(1, 0), (1, 1), (0, -1)], &[(2, -2), (0, -2)], &[(0, -1), (0, -3), (1, 2)]];
        for runtime in Runtime::all() {
            for (levels, shape) in [2, 3, 7].into_iter().flat_map(|l| shapes.map(|s| (l, s))) {
                let weight = levels / 2 + levels % 2;
                let inputs =
                    Vec::from_iter(shape.iter().map(|&(up, right)| Input { up, right, weight }));
                let rule = Recurrence { inputs: &inputs, constant: 1, levels };
                let noise = Noise { key: [1, 2], first: 0, defects: &[] };
                let mut cells = vec![99; rows * cols];
                glider(runtime, rule, noise, None, Batch { cells: &mut cells, rows, cols })
                    .unwrap();
                for at in (2 * cols..rows * cols).filter(|at| (3..cols - 2).contains(&(at % cols)))
                {
                    let input = |i: &Input| cells[(at - i.up * cols).wrapping_add_signed(i.right)];
                    let sum: u8 = inputs.iter().map(|i| weight * input(i)).sum();
                    assert_eq!(cells[at], (sum + 1) % levels);
                }
            }
        }
    }
}
